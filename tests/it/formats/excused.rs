//! Waived and baselined findings.

use serde_json::json;

use super::junit::{cases, with};
use crate::support::{Sandbox, sample};

pub fn waived() -> Sandbox {
    let waiver = "[[waivers]]\nrule = 'admin-login'\nclass = 'com.example.reports.*'\nreason = 'goes <soon>'\n";
    Sandbox::new().file("legacy.jar", sample("legacy")).file("slingcheck.toml", waiver)
}

#[test]
fn every_format_sets_excused_findings_apart() {
    let baselined = Sandbox::new().file("legacy.jar", sample("legacy"));
    assert_eq!(baselined.run(&["--update-baseline"]).code, 0);
    let sandboxes = [waived(), baselined];
    let junit = cases(sandboxes.each_ref().map(|sandbox| sandbox.run(&["--format", "junit"])));
    let expected = [
        ("1 waived", json!({ "kind": "waiver", "reason": "goes <soon>" }), "goes <soon>"),
        ("1 in the baseline", json!({ "kind": "baseline" }), "in the baseline"),
    ];
    for ((sandbox, cases), (count, excuse, reason)) in sandboxes.iter().zip(junit).zip(expected) {
        let run = |format| sandbox.run(&["--format", format]);
        for format in ["human", "github"] {
            assert!(run(format).stdout.starts_with(&format!("passed: 0 errors, 0 warnings, {count}. ")), "{format}");
        }
        assert_eq!(run("concise").stdout, "");
        let json = run("json").value();
        assert_eq!((&json["findings"], &json["excused"][0]["excuse"]), (&json!([]), &excuse));
        let suppression = json!({ "kind": "external", "status": "accepted", "justification": reason });
        assert_eq!(run("sarif").value()["runs"][0]["results"][0]["suppressions"], json!([suppression]));
        assert_eq!(run("sarif-open").value()["runs"][0]["results"], json!([]));
        assert_eq!(run("gitlab").value(), json!([]));
        assert!(with(&cases, "skipped")[0]["children"][0]["message"].as_str().unwrap().ends_with(reason));
    }
}
