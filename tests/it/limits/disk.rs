//! Links, named pipes and devices.

use std::os::unix::fs::symlink;
use std::process::Command;

use super::poms::{BND, module};
use super::{AMENDED, accepted, capped, over_limit};
use crate::support::{Sandbox, sample};

fn make_pipe(sandbox: &Sandbox, name: &str) {
    std::fs::create_dir_all(sandbox.path(name).parent().unwrap()).unwrap();
    testkit::stdout(Command::new("mkfifo").arg(sandbox.path(name)));
}

#[test]
fn a_loop_of_links_is_refused() {
    for folder in ["lib", "jcr_root"] {
        let sandbox = Sandbox::new().file(&format!("{folder}/a/b.jar"), sample("migrated"));
        symlink("..", sandbox.path(&format!("{folder}/a/up"))).unwrap();
        capped(&sandbox, &[folder]).refuses(&[&format!("{folder}/a/up: is a link back to {folder}, which is a loop")]);
    }
    let sandbox = Sandbox::new();
    symlink("b.jar", sandbox.path("a.jar")).unwrap();
    symlink("a.jar", sandbox.path("b.jar")).unwrap();
    for path in ["a.jar", "."] {
        let run = capped(&sandbox, &[path]);
        let in_musls_words = "a.jar: Symbolic link loop";
        let is_musl = run.stderr.contains(in_musls_words);
        run.refuses(&[if is_musl { in_musls_words } else { "a.jar: Too many levels of symbolic links" }]);
    }
}

#[test]
fn links_that_double_the_ways_at_each_level_are_not_all_followed() {
    let doubling = |start: &str, levels: usize| {
        let sandbox = Sandbox::new().file(&format!("{levels}/b.jar"), sample("migrated"));
        for level in 0..levels {
            let folder = sandbox.path(&if level == 0 { start.to_owned() } else { level.to_string() });
            std::fs::create_dir(&folder).unwrap();
            ["a", "b"].iter().for_each(|name| symlink(format!("../{}", level + 1), folder.join(name)).unwrap());
        }
        capped(&sandbox, &[start])
    };
    accepted(&doubling("lib", 30));
    accepted(&doubling("jcr_root", 4));
    over_limit(&doubling("jcr_root", 30), "jcr_root", "more than 1000 links");
}

#[test]
fn a_pipe_or_a_device_is_never_opened() {
    let config = format!("jcr_root/apps/p/config/{AMENDED}-p.config");
    let cases: [(&str, &[&str]); 8] = [
        ("x.jar", &["x.jar"]),
        ("lib/x.jar", &["lib"]),
        ("f.json", &["f.json"]),
        (&config, &["jcr_root"]),
        ("x.xml", &["b.jar", "--pom=x.xml"]),
        ("x.toml", &["b.jar", "--config=x.toml"]),
        ("x.jar", &["b.jar", "--with=x.jar"]),
        ("slingcheck-baseline.json", &["b.jar"]),
    ];
    for (name, arguments) in cases {
        let sandbox = Sandbox::new().file("b.jar", sample("migrated"));
        let refusal = format!("{name}: is not a regular file");
        make_pipe(&sandbox, name);
        capped(&sandbox, arguments).refuses(&[&refusal]);
        std::fs::remove_file(sandbox.path(name)).unwrap();
        symlink("/dev/zero", sandbox.path(name)).unwrap();
        capped(&sandbox, arguments).refuses(&[&refusal]);
    }
}

#[test]
fn a_pipe_that_a_project_leads_to_counts_as_missing() {
    let parent = "<parent><groupId>g</groupId><artifactId>p</artifactId><version>1</version></parent>";
    let sandbox = module(&format!("{parent}{BND}")).file("b/bnd.bnd", "-include: pipe.bnd");
    ["pom.xml", "b/pipe.bnd", "b/.mvn/maven.config"].iter().for_each(|name| make_pipe(&sandbox, name));
    accepted(&capped(&sandbox, &["b"]));
}
