//! `--format gitlab`: a Code Quality report, which GitLab shows in a merge request.

use serde_json::{Value, json};

use super::{json, printable};
use crate::check::{Placed, Report, Repository};
use crate::finding::Severity;
use crate::input::InputError;
use crate::source::Origin;

pub fn render(report: &Report, repository: &Repository) -> String {
    let problems = report.app.problems.iter().map(|it| not_checked(it, repository));
    json::text(&problems.chain(report.findings.iter().map(|it| finding(it, repository))).collect())
}

fn finding(placed: &Placed, repository: &Repository) -> Value {
    let (file, inside) = repository.holder(placed.place().origin());
    let line = placed.region().filter(|_| inside.is_none()).map_or(1, |((line, _), _)| line);
    let description = [vec![placed.explained(inside.as_deref())], placed.other_places()].concat().join("\n");
    let severity = match placed.finding.severity {
        Severity::Error => "critical",
        Severity::Warning => "major",
        Severity::Note => "info",
    };
    json!({
        "check_name": placed.finding.rule,
        "description": description,
        "severity": severity,
        "fingerprint": placed.fingerprints.first(),
        "location": { "path": file.path(), "lines": { "begin": line } },
    })
}

/// The format has no place for a failed run, and an empty list would read as "all fixed".
fn not_checked(problem: &InputError, repository: &Repository) -> Value {
    let (file, _) = repository.holder(&Origin { artifact: problem.file.as_str().into(), entry: None, disk: None });
    let description = printable(&problem.to_string()).into_owned();
    json!({
        "check_name": "not-checked",
        "description": description,
        "severity": "blocker",
        "fingerprint": format!("not-checked {description}"),
        "location": { "path": file.path(), "lines": { "begin": 1 } },
    })
}
