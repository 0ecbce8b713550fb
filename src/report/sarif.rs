//! `--format sarif` and `sarif-open`: SARIF 2.1.0, for code scanning.

use serde_json::{Value, json};

use super::json::{self, compact, unless_empty};
use super::printable;
use crate::check::{File, Placed, Region, Report, Repository, region};
use crate::finding::Severity;
use crate::input::InputError;
use crate::rules::{RULES, Rule, Weakness};
use crate::source::Place;
use crate::suppress::Excuse;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ROOT: &str = "%SRCROOT%";

/// What becomes of waived and baselined findings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Excused {
    Suppressed,
    /// For readers that ignore suppressions, as GitHub does.
    LeftOut,
}

pub fn render(report: &Report, repository: &Repository, excused: Excused) -> String {
    let problems = &report.app.problems;
    let shown = report.findings.iter().chain(report.excused.iter().filter(|_| excused == Excused::Suppressed));
    let results = shown.map(|placed| result(placed, repository, excused));
    json::text(&json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "slingcheck",
                "version": env!("CARGO_PKG_VERSION"),
                "semanticVersion": env!("CARGO_PKG_VERSION"),
                "rules": RULES.iter().map(rule).collect::<Value>(),
            }},
            "invocations": [compact(json!({
                "executionSuccessful": problems.is_empty(),
                "toolExecutionNotifications": unless_empty(problems.iter().map(notification)),
            }))],
            // Without a `uri`, so that the report is the same wherever the checkout lies.
            "originalUriBaseIds": { ROOT: { "description": { "text": "The root of the repository." } } },
            "columnKind": "unicodeCodePoints",
            "results": results.collect::<Value>(),
            "properties": { "target": report.app.target.name() },
        }],
    }))
}

fn rule(rule: &Rule) -> Value {
    let page = rule.page.replace("\r\n", "\n");
    json!({
        "id": rule.id,
        "shortDescription": { "text": rule.summary() },
        "fullDescription": { "text": rule.summary() },
        "help": { "text": page, "markdown": page },
        "defaultConfiguration": { "level": rule.severity.name() },
        "properties": properties(rule),
    })
}

/// As GitHub's code scanning reads them.
fn properties(rule: &Rule) -> Value {
    let severity = if rule.severity == Severity::Note { "recommendation" } else { rule.severity.name() };
    let Some(Weakness { cwe, score }) = rule.weakness else {
        return json!({ "tags": ["reliability"], "problem.severity": severity });
    };
    json!({
        "tags": ["security", format!("external/cwe/cwe-{cwe:03}")],
        "problem.severity": severity,
        "security-severity": format!("{score:.1}"),
    })
}

fn result(placed: &Placed, repository: &Repository, excused: Excused) -> Value {
    let finding = &placed.finding;
    let (file, inside) = repository.holder(placed.place().origin());
    let kind = finding.code.as_ref().map(|code| if code.site.method.is_some() { "member" } else { "type" });
    let location = compact(json!({
        "physicalLocation": physical(&file, placed.region().filter(|_| inside.is_none())),
        "logicalLocations": placed.member().map(|name| [json!({ "fullyQualifiedName": name, "kind": kind })]),
    }));
    let repeats = placed.repeats.iter().map(|repeat| (repeat.place(), &repeat.label));
    let places = finding.related.iter().map(|(place, label)| (place, label)).chain(repeats);
    let related = places.zip(1..).map(|((place, label), id)| related(id, place, label, repository));
    compact(json!({
        "ruleId": finding.rule,
        "ruleIndex": RULES.iter().position(|rule| rule.id == finding.rule),
        "level": finding.severity.name(),
        "message": message(&placed.explained(inside.as_deref())),
        "locations": [location],
        "relatedLocations": unless_empty(related),
        "partialFingerprints": fingerprints(placed),
        // Either every result has this list or none has.
        "suppressions": (excused == Excused::Suppressed).then(|| placed.excuse.iter().map(suppression).collect::<Value>()),
    }))
}

/// A finding that gathers several keeps the fingerprint of each.
fn fingerprints(placed: &Placed) -> Value {
    let key = |number| if number == 1 { "slingcheck/v1".to_owned() } else { format!("slingcheck/place{number}/v1") };
    (1usize..).map(key).zip(placed.fingerprints.iter().map(String::as_str)).collect()
}

fn related(id: usize, place: &Place, label: &str, repository: &Repository) -> Value {
    let (file, inside) = repository.holder(place.origin());
    let line = place.position().map_or(String::new(), |(line, _)| format!(":{line}"));
    let label = inside.as_ref().map_or_else(|| label.to_owned(), |inside| format!("{label} (in {inside}{line})"));
    let location = physical(&file, region(place).filter(|_| inside.is_none()));
    json!({ "id": id, "physicalLocation": location, "message": message(&printable(&label)) })
}

fn physical(file: &File, region: Option<Region>) -> Value {
    let base = matches!(file, File::InRepository(_)).then_some(ROOT);
    let region = match region {
        Some(((line, column), (end_line, end_column))) => {
            json!({ "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column })
        }
        // Code scanning wants a line even for a whole file.
        None => json!({ "startLine": 1 }),
    };
    json!({ "artifactLocation": compact(json!({ "uri": file.uri(), "uriBaseId": base })), "region": region })
}

fn suppression(excuse: &Excuse) -> Value {
    let justification = match excuse {
        Excuse::Waiver { reason, expires: Some(date) } => format!("{reason} (until {date})"),
        Excuse::Waiver { reason, expires: None } => reason.clone(),
        Excuse::Baseline => "in the baseline".to_owned(),
    };
    json!({ "kind": "external", "status": "accepted", "justification": justification })
}

fn notification(problem: &InputError) -> Value {
    json!({ "level": "error", "message": message(&printable(&problem.to_string())) })
}

/// Even in plain text, SARIF reads `{0}` as a placeholder and `[a](b)` as a link.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    // Not every viewer takes the backslashes out again, so `bundle=[user]` alone gets none.
    if text.contains("](") {
        text = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    }
    json!({ "text": text })
}
