//! Hostile inputs. On Linux they run under caps on memory and processor time, which other systems lack.

mod archives;
#[cfg(unix)]
mod disk;
mod documents;
#[cfg(target_os = "linux")]
mod faults;
mod page;
mod poms;
mod raw;
mod reach;
mod reports;
mod work;
mod writing;

use std::ops::Range;
use std::process::Command;

use testkit::{Jar, Package};

use crate::support::{Run, Sandbox, binary};

const AMENDED: &str = "org.apache.sling.serviceusermapping.impl.ServiceUserMapperImpl.amended";
/// A GiB of memory, and two minutes of processor time, which a busy machine does not use up any sooner.
const CAPS: &str = "ulimit -d 1048576 && ulimit -t 120 && ulimit -c 0";
/// Ends a run that waits for ever, and so uses no processor time.
const PATIENCE: &str = "900";

/// It has eight threads, whatever the machine.
fn command(sandbox: &Sandbox) -> Command {
    let mut command = if cfg!(target_os = "linux") { after(sandbox, ":") } else { sandbox.command() };
    command.env("RAYON_NUM_THREADS", "8");
    command
}

/// The binary under the caps, after a further shell command.
fn after(sandbox: &Sandbox, setup: &str) -> Command {
    let mut command = sandbox.command_of("timeout".as_ref());
    command.args([PATIENCE, "sh", "-c", &format!("{CAPS} && {setup} && exec \"$0\" \"$@\"")]).arg(binary());
    command
}

fn capped(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    Run::of(command(sandbox).args(arguments))
}

fn check(name: &str, bytes: impl AsRef<[u8]>) -> Run {
    capped(&Sandbox::new().file(name, bytes), &[name, "--format", "concise"])
}

fn check_jar(jar: &Jar) -> Run {
    check("b.jar", jar.bytes())
}

fn check_package(package: &Package) -> Run {
    check("p.zip", package.bytes())
}

/// A bundle that loads its folder `c` into `/apps/b`.
fn with_content() -> Jar {
    Jar::bundle("b").header("Sling-Initial-Content", "c;path:=/apps/b")
}

/// A `.cfg.json` on one line.
fn mappings(entries: impl IntoIterator<Item = String>) -> String {
    serde_json::json!({ "user.mapping": Vec::from_iter(entries) }).to_string()
}

fn repeated(numbers: Range<usize>, one: impl Fn(usize) -> String) -> String {
    numbers.map(one).collect()
}

/// Asserts that the input was checked to its end, with whatever findings.
#[track_caller]
fn accepted(run: &Run) {
    assert!(run.code < 2 && run.stderr.is_empty(), "exit {}: {}", run.code, run.stderr);
}

/// Asserts exit 2 and one line that names this file, these words and a limit.
#[track_caller]
fn over_limit(run: &Run, file: &str, words: &str) {
    let is_named = run.stderr.starts_with(&format!("error: {file}: ")) && run.stderr.lines().count() == 1;
    let is_explained = run.stderr.contains(words) && run.stderr.contains("the limit");
    assert!(run.code == 2 && is_named && is_explained, "exit {}: {:.2000}", run.code, run.stderr);
}
