use serde_json::{Value, json};

use super::{CALLED, call, checkout, hostile, read_in_java};
use crate::command_line::{samples, with_a_warning};
use crate::support::{Run, Sandbox, sample};

fn sarif(sandbox: &Sandbox, inputs: &[&str]) -> Run {
    sandbox.run(&[inputs, &["--format", "sarif"]].concat())
}

fn admin_login(run: &Run) -> Value {
    let results = run.value()["runs"][0]["results"].as_array().unwrap().clone();
    results.into_iter().find(|result| result["ruleId"] == "admin-login").unwrap()
}

#[test]
fn reports_are_valid_against_the_schema() {
    let samples = samples().file("warns.jar", with_a_warning().bytes());
    let runs = [sarif(&checkout(), &["my app"]), sarif(&hostile(), &[]), sarif(&super::excused::waived(), &[])];
    let more = ["migrated.jar", "warns.jar", "missing.jar"].map(|input| sarif(&samples, &[input]));
    let mut reports: Vec<_> = runs.into_iter().chain(more).map(|run| run.stdout).collect();
    reports.push(checkout().run(&["my app", "--format=sarif-open"]).stdout);
    reports.push(reports[0].replace("my%20app", "my app"));
    let mut violations = read_in_java("sarif", &reports);
    assert!(violations.pop().unwrap().contains("URI"), "the validator accepts anything");
    assert_eq!(violations.concat(), "");
}

#[test]
fn results_point_into_the_repository_from_any_folder() {
    let sandbox = checkout();
    let (line, column) = call(&sandbox);
    let run = sarif(&sandbox, &["my app"]);
    let result = admin_login(&run);
    let uri = "my%20app/src/main/java/com/example/reports/Reports.java";
    let end = column + CALLED.len();
    let expected = json!({
        "artifactLocation": { "uri": uri, "uriBaseId": "%SRCROOT%" },
        "region": { "startLine": line, "startColumn": column, "endLine": line, "endColumn": end },
    });
    assert_eq!(result["locations"][0]["physicalLocation"], expected);
    let rule = &run.value()["runs"][0]["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
    assert_eq!(rule["help"]["markdown"], sandbox.run(&["explain", "admin-login"]).stdout);
    let inside = Run::of(sandbox.command().current_dir(sandbox.path("my app")).args(["--format", "sarif"]));
    assert_eq!(inside.stdout, run.stdout);
    assert_eq!(sarif(&sandbox, &[sandbox.path("my app").to_str().unwrap()]).stdout, run.stdout);
}

#[test]
fn without_git_the_root_is_the_project() {
    let sandbox = checkout();
    std::fs::remove_file(sandbox.path(".git")).unwrap();
    let location = &admin_login(&sarif(&sandbox, &["my app"]))["locations"][0]["physicalLocation"];
    assert_eq!(location["artifactLocation"]["uri"], "src/main/java/com/example/reports/Reports.java");
}

#[test]
fn a_finding_in_an_archive_points_at_the_archive_and_names_the_rest() {
    let result = admin_login(&sarif(&Sandbox::new().file("out!/a.jar", sample("legacy")), &[]));
    let location = &result["locations"][0];
    assert_eq!(location["physicalLocation"]["artifactLocation"]["uri"], "out%21/a.jar");
    assert!(
        location["logicalLocations"][0]["fullyQualifiedName"].as_str().unwrap().starts_with("com.example.reports.")
    );
    assert!(result["message"]["text"].as_str().unwrap().contains("\nin com/example/reports/Reports.class, line "));
}

#[test]
fn hostile_names_make_no_link_and_no_placeholder() {
    let result = admin_login(&sarif(&hostile(), &["hostile.jar"]));
    assert!(result["message"]["text"].as_str().unwrap().contains(r"\[e\](f){{0}}%0A"), "{result:#}");
}

#[test]
fn a_problem_makes_the_execution_unsuccessful() {
    let invocation = |input| sarif(&samples(), &[input]).value()["runs"][0]["invocations"][0].clone();
    assert_eq!(invocation("legacy.jar"), json!({ "executionSuccessful": true }));
    let notification = json!({ "level": "error", "message": { "text": "missing.jar: no such file or folder" } });
    let expected = json!({ "executionSuccessful": false, "toolExecutionNotifications": [notification] });
    assert_eq!(invocation("missing.jar"), expected);
}

#[test]
fn open_findings_are_the_same_without_suppressions() {
    let sandbox = checkout();
    let mut expected = admin_login(&sarif(&sandbox, &["my app"]));
    assert_eq!(expected.as_object_mut().unwrap().shift_remove("suppressions"), Some(json!([])));
    assert_eq!(admin_login(&sandbox.run(&["my app", "--format=sarif-open"])), expected);
}

/// GitHub counts a result as one of security if its rule has the tag and a number in a string.
#[test]
fn only_the_rules_of_security_have_its_tag_and_a_score() {
    let report = sarif(&samples(), &["legacy.jar"]).value();
    let rules = report["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    for properties in rules.iter().map(|it| &it["properties"]) {
        let score = properties["security-severity"].as_str().map(|it| it.parse::<f32>().unwrap());
        assert_eq!(properties["tags"][0] == "security", score.is_some_and(|it| 0.0 < it && it <= 10.0), "{properties}");
    }
    let tags = |id: &str| &rules.iter().find(|it| it["id"] == id).unwrap()["properties"]["tags"];
    assert_eq!(*tags("admin-credentials"), json!(["security", "external/cwe/cwe-798"]));
    assert_eq!(*tags("config-syntax"), json!(["reliability"]));
}
