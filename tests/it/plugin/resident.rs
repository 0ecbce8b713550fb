//! One process answers for all modules, and keeps nothing that it has read.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use super::large::{bundle, logging_in, mapping, project};
use crate::support::Sandbox;

struct Resident(Child, BufReader<ChildStdout>);

impl Resident {
    fn start(sandbox: &Sandbox) -> Self {
        let mut command = sandbox.command();
        command.arg("--resident").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        Self(child, output)
    }

    fn send(&mut self, bytes: &[u8]) {
        self.0.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    fn ask(&mut self, words: &[&str]) -> (String, i32) {
        self.send(format!("{}\n\n", words.join("\n")).as_bytes());
        let mut output = String::new();
        for line in (&mut self.1).lines().map(Result::unwrap) {
            match line.strip_prefix("exit\t") {
                Some(code) => return (output, code.parse().unwrap()),
                None => output += &(line + "\n"),
            }
        }
        panic!("no exit code after {output}");
    }

    fn end(self) -> (Option<i32>, String) {
        let output = self.0.wait_with_output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    }
}

/// Each file keeps its time, as a quick or reproducible build leaves it.
#[test]
fn each_change_of_an_input_shows_in_the_next_answer() {
    let mapped = |entry| mapping(bundle("m1", ""), "own", entry);
    let settings = "self-contained = true\nplatform-users = ['a']";
    let sandbox = project().file("m0/target/m0-1.jar", logging_in().bytes()).file("slingcheck.toml", settings);
    let sandbox = sandbox.file("m1/target/m1-1.jar", mapped("m0:task=[a]"));
    let pom = std::fs::read_to_string(sandbox.path("pom.xml")).unwrap();
    let changes: [(&str, Vec<u8>, i32); 5] = [
        ("m0/target/m0-1.jar", bundle("m0", "it.loginAdministrative(null);").bytes(), 1),
        ("m1/target/m1-1.jar", mapped("m0:tusk=[a]"), 1),
        ("slingcheck.toml", settings.replace("'a'", "'b'").into(), 1),
        ("pom.xml", pom.replace("<module>m1</module>", "<module>m2</module>").into(), 1),
        ("m0/pom.xml", "<project>".into(), 2),
    ];
    let (mut resident, words) = (Resident::start(&sandbox), ["check", "--format=maven", "m0"]);
    for (name, changed, code) in changes {
        let path = sandbox.path(name);
        let (original, time) = (std::fs::read(&path).unwrap(), path.metadata().unwrap().modified().unwrap());
        for (content, code) in [(&original, 0), (&changed, code), (&original, 0)] {
            std::fs::write(&path, content).unwrap();
            std::fs::File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
            assert_eq!(resident.ask(&words), (sandbox.run(&words).stdout, code), "{name}");
        }
    }
    assert_eq!(resident.end().0, Some(0));
}

#[test]
fn a_request_that_is_cut_short_or_no_text_is_refused() {
    for (request, cause) in [(&b"check\n"[..], "ends in the middle of a request"), (b"\xff\n\n", "UTF-8")] {
        let sandbox = Sandbox::new();
        let mut resident = Resident::start(&sandbox);
        resident.send(request);
        let (code, errors) = resident.end();
        assert!(code == Some(2) && errors.contains("standard input") && errors.contains(cause), "{errors}");
    }
}

#[cfg(unix)]
mod builds {
    use std::os::unix::fs::PermissionsExt;

    use super::*;
    use crate::plugin::builds::maven;
    use crate::support::Run;

    /// Runs a build through a script that starts with `prelude`, and counts the starts that got past that.
    fn through_script(sandbox: Sandbox, prelude: &str, threads: &str) -> (Run, usize) {
        let binary = crate::support::binary();
        let script = format!("#!/bin/sh\n{prelude}\necho >> starts\nexec '{}' \"$@\"\n", binary.display());
        let sandbox = sandbox.file("wrapper", script);
        std::fs::set_permissions(sandbox.path("wrapper"), PermissionsExt::from_mode(0o755)).unwrap();
        let run = Run::of(maven(&sandbox).args(["-o", threads, "slingcheck:check", "-Dslingcheck.executable=wrapper"]));
        (run, std::fs::read(sandbox.path("starts")).unwrap().len())
    }

    #[test]
    fn a_build_starts_the_binary_once_for_each_thread() {
        // In a parallel build, other modules may end after the last of the list, which dismisses the processes.
        for (threads, expected) in [("-T1", 1..=1), ("-T2", 1..=3)] {
            let (run, starts) = through_script(project(), "", threads);
            assert!(run.code == 0 && run.stdout.contains("passed: 0 errors"), "{}", run.stdout);
            assert!(expected.contains(&starts), "{starts} starts with {threads}");
        }
    }

    #[test]
    fn a_binary_that_cannot_be_resident_is_started_for_each_check() {
        let sandbox = project().file("m3/target/m3-1.jar", bundle("m3", "it.loginAdministrative(null);").bytes());
        let (run, starts) = through_script(sandbox, r#"[ "$1" = --resident ] && exit 0"#, "-T1");
        assert!(run.code == 1 && run.stdout.contains("[admin-login]"), "{}", run.stdout);
        // Four modules by themselves, and the last of those with all others.
        assert_eq!(starts, 5);
    }
}
