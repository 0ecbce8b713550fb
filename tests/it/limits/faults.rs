//! A full disk and signals leave each file whole or as it was. Only Linux lets a test bring them about.

use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::Command;

use super::after;
use super::archives::around_a_large_package;
use super::writing::{WRITERS, files, project};
use crate::support::{Run, Sandbox};

/// Stands in for `fsync`, which comes between the writing of a temporary file and its renaming.
const FAULT_INJECTOR: &str = r#"
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

int fsync(int file) {
    int signal = atoi(getenv("SIGNAL"));
    if (signal == 0) return errno = ENOSPC, -1;
    kill(getpid(), signal);
    return 0;
}
"#;

fn fault_injector() -> PathBuf {
    let folder = testkit::cached(&[FAULT_INJECTOR.as_bytes()], |folder| {
        testkit::write(&folder.join("fault_injector.c"), FAULT_INJECTOR);
        testkit::stdout(
            Command::new("cc")
                .args(["-shared", "-fPIC", "-o", "fault_injector.so", "fault_injector.c"])
                .current_dir(folder),
        );
    });
    folder.join("fault_injector.so")
}

/// Signal 0 is a disk that turns out to be full.
fn with_faults(sandbox: &Sandbox, signal: i32) -> Command {
    let mut command = sandbox.debug_command();
    command.env("LD_PRELOAD", fault_injector()).env("SIGNAL", signal.to_string());
    command
}

#[test]
fn a_full_disk_leaves_the_earlier_file() {
    for (arguments, file) in WRITERS {
        let sandbox = project();
        let (before, refusal) = (files(&sandbox), format!("{file}: cannot be written"));
        let blocks = if arguments[0] == "logins" { 0 } else { 1 };
        Run::of(after(&sandbox, &format!("ulimit -f {blocks}")).args(arguments)).refuses(&[&refusal, "too large"]);
        Run::of(with_faults(&sandbox, 0).args(arguments)).refuses(&[&refusal, "No space left"]);
        assert!(files(&sandbox) == before, "{arguments:?}");
    }
}

#[test]
fn a_full_device_is_exit_2_and_costs_no_other_report() {
    let sandbox = project();
    let run = |setup, more| Run::of(after(&sandbox, setup).args(["b.jar", "--report=concise=report"]).args(more));
    for (setup, more, refusal) in [
        ("exec >/dev/full", None, "standard output: No space left"),
        (":", Some("--output=/dev/full"), "/dev/full: cannot be written: No space left"),
        ("exec >/dev/full 2>/dev/full", None, ""),
    ] {
        std::fs::remove_file(sandbox.path("report")).unwrap();
        run(setup, more).refuses(&[refusal]);
        assert_eq!(std::fs::read_to_string(sandbox.path("report")).unwrap().lines().count(), 20);
    }
    Run::of(after(&sandbox, "ulimit -f 1 && exec >log").arg("b.jar")).refuses(&["standard output: File too large"]);
}

#[test]
fn a_signal_in_the_middle_of_a_write_ends_the_run_once_the_file_is_whole() {
    const SIGINT: i32 = 2;
    const SIGTERM: i32 = 15;
    for (arguments, _) in WRITERS {
        let calm = project();
        calm.run(arguments);
        for signal in [SIGINT, SIGTERM] {
            let sandbox = project();
            assert_eq!(with_faults(&sandbox, signal).args(arguments).output().unwrap().status.signal(), Some(signal));
            assert!(files(&sandbox) == files(&calm), "{arguments:?}");
        }
    }
}

#[test]
fn a_new_service_user_gets_all_of_its_files_or_none() {
    let arguments = ["new-service-user", "reader-service", "--subservice=more", "--read=/content"];
    let project = || Sandbox::new().project("", "migrated");
    let (calm, full, interrupted) = (project(), project(), project());
    assert_eq!(calm.run(&arguments).code, 0);
    Run::of(with_faults(&full, 0).args(arguments)).refuses(&["No space left", "nothing was written"]);
    assert!(files(&full) == files(&project()));
    assert_eq!(with_faults(&interrupted, 15).args(arguments).output().unwrap().status.signal(), Some(15));
    assert!(files(&interrupted) == files(&calm));
}

#[test]
fn a_large_nested_package_needs_either_memory_or_a_disk_and_leaves_nothing() {
    let sandbox = around_a_large_package().file("temporary/other", "");
    let before = files(&sandbox);
    for setup in ["ulimit -d 32768", "ulimit -f 1000", "TMPDIR=missing"] {
        let run = Run::of(
            after(&sandbox, setup)
                .env("TMPDIR", "temporary")
                .env("RAYON_NUM_THREADS", "1")
                .args(["all.zip", "--format=json"]),
        );
        run.fires("admin-login", "error", "");
        assert!(files(&sandbox) == before, "{setup}");
    }
}

#[test]
fn a_temporary_file_has_no_name_that_a_killed_run_could_leave() {
    let sandbox = around_a_large_package().file("temporary/other", "");
    let before = files(&sandbox);
    // The test may be too late to see the file open, so it has several tries.
    let is_killed_with_the_file_open = |_| {
        let mut run = sandbox.debug_command().env("TMPDIR", "temporary").arg("all.zip").spawn().unwrap();
        let open_files = format!("/proc/{}/fd", run.id());
        while run.try_wait().unwrap().is_none() {
            let mut open = std::fs::read_dir(&open_files).into_iter().flatten().flatten();
            if open
                .any(|it| it.path().read_link().is_ok_and(|to| to.parent().is_some_and(|it| it.ends_with("temporary"))))
            {
                run.kill().unwrap();
                return run.wait().unwrap().signal().is_some();
            }
        }
        false
    };
    assert!((0..20).any(is_killed_with_the_file_open) && files(&sandbox) == before);
}
