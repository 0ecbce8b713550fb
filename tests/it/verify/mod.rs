//! `slingcheck verify`, and the release step `deployed`.

mod allow_list;
mod answers;
mod certificate;
mod checklist;
mod connection;
mod live;
pub mod mock;
mod secrets;

use serde_json::{Value, json};
use testkit::package::Package;
use testkit::{Jar, java};

use crate::support::{Run, Sandbox};
use mock::{Mock, PASSWORD, USER};

const AMENDMENT: &str = "org.apache.sling.serviceusermapping.impl.ServiceUserMapperImpl.amended";
const REPOINIT: &str = "org.apache.sling.jcr.repoinit.RepositoryInitializer";
const CORE: &str = "com.example.core";
const LOGIN: &str = "com.example.core:reports";
const MAPPING: &str = "com.example.core:reports=[report-reader]";
const SCRIPT: &str = "create service user report-reader with path system/reports\ncreate path /content/reports\n\
                      set ACL for report-reader\n  allow jcr:read on /content/reports\nend";

/// It logs in with the subservice `reports`.
fn bundle(name: &str, version: &str) -> Jar {
    let classes = testkit::files(&java::compile_fixture("chain-logins", &java::sling_api(), &["--release", "8"]));
    let jar = Jar::bundle(name).header("Bundle-Version", version);
    let jar = jar.header("Import-Package", "org.apache.sling.jcr.api;version=\"[2.3,3)\"");
    let wanted = classes.into_iter().filter(|(file, _)| file.starts_with("reports"));
    wanted.fold(jar, |jar, (file, content)| jar.file(&file, content))
}

/// A whole chain. [`mock::sling`] has it installed.
fn release() -> Package {
    let package = Package::new("all").root("/apps/x").file("apps/x/install/core.jar", bundle(CORE, "1.2").bytes());
    let package = with_config(package, &format!("config/{AMENDMENT}~x"), json!({ "user.mapping": [MAPPING] }));
    with_config(package, &format!("config/{REPOINIT}~x"), json!({ "scripts": [SCRIPT] }))
}

fn with_config(package: Package, path: &str, properties: Value) -> Package {
    package.file(&format!("apps/x/{path}.cfg.json"), properties.to_string())
}

fn sandbox(package: &Package) -> Sandbox {
    Sandbox::new().file("all.zip", package.bytes())
}

fn run_as(sandbox: &Sandbox, (user, password): (&str, &str), url: &str, arguments: &[&str]) -> Run {
    let mut command = sandbox.command();
    Run::of(command.args(arguments).args(["--url", url, "--user", user]).env("SLINGCHECK_PASSWORD", password))
}

/// Runs against a mock, and asserts that the password is in neither stream.
#[track_caller]
fn run(sandbox: &Sandbox, url: &str, arguments: &[&str]) -> Run {
    let run = run_as(sandbox, (USER, PASSWORD), url, arguments);
    mock::assert_no_secret(&format!("{}{}", run.stdout, run.stderr));
    run
}

#[track_caller]
fn verify(package: &Package, mock: &Mock) -> Run {
    run(&sandbox(package), &mock.url, &["verify", "all.zip", "--format", "json"])
}

fn checks(run: &Run) -> Vec<Value> {
    run.value()["checks"].as_array().unwrap().clone()
}

/// Asserts that there is one check of this kind and subject, with this status and these words.
#[track_caller]
fn says(run: &Run, kind: &str, subject: &str, status: &str, words: &str) {
    let found: Vec<_> = checks(run).into_iter().filter(|it| it["kind"] == kind && it["subject"] == subject).collect();
    let fits = matches!(&found[..], [it] if it["status"] == status && it["detail"].as_str().unwrap().contains(words));
    assert!(fits, "expected {kind} {subject} {status} {words:?}:\n{}{}", run.stdout, run.stderr);
}

#[track_caller]
fn exits(run: &Run, code: i32) {
    assert_eq!(run.code, code, "{}{}", run.stdout, run.stderr);
}
