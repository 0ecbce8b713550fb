//! The binary that is shipped, against the same code on glibc and against the first release.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use testkit::{maven, root};

use crate::check_with;
use crate::peers::{LARGE, ORDINARY, corpus_folder};
use crate::timing::{heading, medians, row};

const ON_GLIBC: &str = env!("CARGO_BIN_EXE_slingcheck");
const FIRST_RELEASE: &str = "0f45899";

pub static SHIPPED: LazyLock<PathBuf> = LazyLock::new(|| {
    if let Some(given) = std::env::var_os("SLINGCHECK_BINARY") {
        return given.into();
    }
    let system = format!("linux-{}", std::env::consts::ARCH.replace("aarch64", "aarch_64"));
    if Command::new(root().join("dist/build")).arg(&system).status().is_ok_and(|it| it.success()) {
        return root().join("target/dist/bin").join(system).join("slingcheck");
    }
    println!("The static binary cannot be built here, so all figures are those of cargo's own build.");
    ON_GLIBC.into()
});

pub fn run() {
    let first = first_release();
    let inputs =
        [(ORDINARY, maven::artifact(ORDINARY)), (LARGE, maven::artifact(LARGE)), ("The corpus", corpus_folder())];
    for (name, input) in inputs {
        let with = |binary: &Path| (check_with(binary, &input), 0);
        let crowded = |binary: &Path| {
            let (mut command, code) = with(binary);
            command.env("RAYON_NUM_THREADS", "16");
            (command, code)
        };
        let (shipped, glibc) = (&**SHIPPED, Path::new(ON_GLIBC));
        let [time, on_glibc, many, many_on_glibc, at_first] =
            medians(9, [with(shipped), with(glibc), crowded(shipped), crowded(glibc), with(&first)]);
        let share = |ours: f64, other: f64| format!("the shipped one takes {:.2} times as long", ours / other);
        heading(name);
        row("shipped", time, "");
        row("cargo's build, on glibc", on_glibc, &share(time, on_glibc));
        row("shipped, 16 threads", many, "");
        row("on glibc, 16 threads", many_on_glibc, &share(many, many_on_glibc));
        row(&format!("the first release, {FIRST_RELEASE}"), at_first, &share(time, at_first));
    }
}

fn first_release() -> PathBuf {
    let folder = testkit::cached(&[FIRST_RELEASE.as_bytes()], |folder| {
        let run = |program: &str, arguments: &[&str]| {
            testkit::stdout(Command::new(program).args(arguments).current_dir(folder).env_remove("CARGO_TARGET_DIR"))
        };
        run("git", &["clone", "--no-checkout", root().to_str().unwrap(), "."]);
        run("git", &["checkout", FIRST_RELEASE]);
        run("cargo", &["build", "--release", "--locked"]);
    });
    folder.join("target/release/slingcheck")
}
