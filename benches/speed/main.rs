//! slingcheck against its peers, and against itself on more input. `cargo bench -- PART` runs one part.

mod application;
mod archives;
mod binaries;
mod growth;
mod inflate;
mod maven;
mod memory;
mod peers;
mod timing;

// The floor is measured with the very code that slingcheck reads archives with.
#[allow(dead_code, unused_imports)]
#[path = "../../src/input/mod.rs"]
mod input;
#[allow(dead_code)]
#[path = "../../src/source.rs"]
mod source;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

const PARTS: [(&str, fn()); 8] = [
    ("bundles", peers::bundles),
    ("corpus", peers::corpus),
    ("binaries", binaries::run),
    ("archives", archives::run),
    ("growth", growth::run),
    ("memory", memory::run),
    ("maven", maven::archetype),
    ("modules", maven::modules),
];
/// The benchmark runs itself with one of these flags and a folder.
const READERS: [(&str, Reader); 2] = [(inflate::FLAG, inflate::folder), (archives::FLAG, archives::folder)];

type Reader = fn(&Path);

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).filter(|it| it != "--bench").collect();
    if let [flag, folder] = &arguments[..]
        && let Some((_, read)) = READERS.iter().find(|(name, _)| name == flag)
    {
        read(Path::new(folder));
        return ExitCode::SUCCESS;
    }
    if let Some(unknown) = arguments.iter().find(|it| PARTS.iter().all(|(name, _)| name != it)) {
        eprintln!("there is no part `{unknown}`; there are {}", PARTS.map(|(name, _)| name).join(", "));
        return ExitCode::FAILURE;
    }
    for (_, run) in PARTS.iter().filter(|(name, _)| arguments.is_empty() || arguments.iter().any(|it| it == name)) {
        run();
    }
    ExitCode::SUCCESS
}

/// With all rules on. Findings are expected, so only an input that is not checked makes it fail.
fn check_with(binary: &Path, input: &Path) -> Command {
    let mut command = Command::new(binary);
    command.args(["--fail-on", "never"]).arg(input);
    command
}

fn check(input: &Path) -> Command {
    check_with(&binaries::SHIPPED, input)
}

fn slingcheck(arguments: &[&str], input: &Path) -> Command {
    let mut command = Command::new(&*binaries::SHIPPED);
    command.args(arguments).arg(input);
    command
}

/// An empty folder.
fn scratch(name: &str) -> PathBuf {
    let folder = testkit::root().join("target/bench").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}
