//! The keys and severities are those of GitLab's "Code Quality report format".

use serde_json::{Value, json};

use super::{SOURCE, call, checkout, twins};
use crate::support::Sandbox;

fn issues(sandbox: &Sandbox) -> Vec<Value> {
    sandbox.run(&["--format=gitlab"]).value().as_array().unwrap().clone()
}

#[test]
fn a_finding_has_its_line_in_the_repository() {
    let sandbox = checkout();
    let issues = sandbox.run(&["my app", "--format=gitlab"]).value();
    let issue = issues.as_array().unwrap().iter().find(|it| it["check_name"] == "admin-login").unwrap();
    assert_eq!(issue["location"], json!({ "path": SOURCE, "lines": { "begin": call(&sandbox).0 } }));
    assert!(issue["severity"] == "critical" && issue["description"].as_str().unwrap().contains("help: "), "{issue:#}");
}

#[test]
fn fingerprints_differ_within_a_report_and_stay_between_two() {
    let fingerprints =
        |sandbox| Vec::from_iter(issues(&sandbox).iter().map(|it| it["fingerprint"].as_str().unwrap().to_owned()));
    let before = fingerprints(twins("b-1.0.jar", ""));
    assert!(before.len() == 2 && before[0] != before[1]);
    assert_eq!(before, fingerprints(twins("b-1.1.jar", "\n\n")));
}

#[test]
fn an_input_that_is_not_checked_is_no_empty_report() {
    let issues = issues(&Sandbox::new().file("a.jar", "no zip"));
    assert!(
        issues.len() == 1 && issues[0]["severity"] == "blocker" && issues[0]["location"]["path"] == "a.jar",
        "{issues:?}"
    );
}
