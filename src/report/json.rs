//! `--format json`. Keys with no value are left out.

use std::iter::{once, repeat};

use serde_json::{Map, Value, json};

use super::{Pieces, steers, whole, without_log_commands};
use crate::check::{Placed, Report};
use crate::input::InputError;
use crate::sling::Artifact;
use crate::source::Place;
use crate::suppress::Excuse;

const SCHEMA: u32 = 1;

pub fn render(report: &Report) -> String {
    document(json!({
        "target": report.app.target.name(),
        "artifacts": report.app.artifacts.iter().map(artifact).collect::<Value>(),
        "findings": report.findings.iter().map(finding).collect::<Value>(),
        "excused": unless_empty(report.excused.iter().map(finding)),
        "problems": problems(&report.app.problems),
    }))
}

/// One top-level object, with its schema number first.
pub fn document(body: Value) -> String {
    streamed(body, Vec::new()).collect()
}

/// The items of a list that can be far larger than the input, made one at a time.
pub type Items<'a> = Box<dyn Iterator<Item = Value> + 'a>;

/// A [`document`] in which each of the `lists` takes the place of the empty list under its key.
pub fn streamed<'a>(body: Value, mut lists: Vec<(&'static str, Items<'a>)>) -> Pieces<'a> {
    let members = if let Value::Object(members) = compact(body) { members } else { Map::new() };
    let member = move |(key, value): (String, Value)| {
        let items = lists.extract_if(.., |(name, _)| *name == key).next().map(|(_, items)| items.peekable());
        let value: Pieces = match items.and_then(|mut items| items.peek().is_some().then_some(items)) {
            Some(items) => {
                let marks = once('[').chain(repeat(','));
                let items = marks.zip(items).map(|(mark, item)| format!("{mark}\n    {}", indented(&item, "\n    ")));
                Box::new(items.chain(once("\n  ]".to_owned())))
            }
            None => whole(indented(&value, "\n  ")),
        };
        once(format!(",\n  \"{key}\": ")).chain(value)
    };
    let opening = format!("{{\n  \"schema\": {SCHEMA}");
    Box::new(once(opening).chain(members.into_iter().flat_map(member)).chain(once("\n}\n".to_owned())))
}

fn indented(value: &Value, line_break: &str) -> String {
    text(value).trim_end().replace('\n', line_break)
}

/// What could steer a terminal or a build server is written as an escape, which leaves the values as they are.
pub(super) fn text(value: &Value) -> String {
    let plain = format!("{value:#}\n");
    let is_escaped = |c: char| c != '\n' && steers(c);
    let mut text = String::with_capacity(plain.len());
    let mut rest = 0;
    for (at, found) in plain.match_indices(is_escaped) {
        text += &plain[rest..at];
        text.extend(found.chars().map(|c| format!("\\u{:04x}", u32::from(c))));
        rest = at + found.len();
    }
    text += &plain[rest..];
    if text.contains("##") { without_log_commands(&text, "\\u0023") } else { text }
}

pub fn artifact(artifact: &Artifact) -> Value {
    compact(json!({ "path": artifact.path, "sha256": artifact.sha256, "symbolic_name": artifact.symbolic_name }))
}

pub fn finding(placed: &Placed) -> Value {
    let finding = &placed.finding;
    let site = finding.code.as_ref().map(|code| &code.site);
    let explaining = finding.related.iter().map(|(place, label)| related(place, place.position().unzip(), label));
    let repeats = placed
        .repeats
        .iter()
        .map(|it| related(&it.built, (it.line, it.place().position().map(|(_, column)| column)), &it.label));
    compact(json!({
        "rule": finding.rule,
        "severity": finding.severity.name(),
        "message": finding.message,
        "help": finding.help,
        "artifact": *finding.place.origin().artifact,
        "entry": finding.place.origin().entry,
        "class": site.map(|site| &site.class),
        "method": site.map(|site| &site.method),
        "source": placed.source(),
        "line": placed.line(),
        "column": placed.column(),
        "count": Some(1 + finding.repeats.len()).filter(|&count| count > 1),
        "related": unless_empty(explaining.chain(repeats)),
        "excuse": placed.excuse.as_ref().map(excuse),
    }))
}

fn excuse(excuse: &Excuse) -> Value {
    match excuse {
        Excuse::Waiver { reason, expires } => {
            compact(json!({ "kind": "waiver", "reason": reason, "expires": expires }))
        }
        Excuse::Baseline => json!({ "kind": "baseline" }),
    }
}

fn related(place: &Place, (line, column): (Option<u32>, Option<u32>), label: &str) -> Value {
    let origin = place.origin();
    compact(
        json!({ "label": label, "artifact": *origin.artifact, "entry": origin.entry, "line": line, "column": column }),
    )
}

pub fn problems(problems: &[InputError]) -> Option<Vec<Value>> {
    unless_empty(problems.iter().map(|problem| json!({ "file": problem.file, "cause": problem.cause })))
}

pub fn unless_empty(items: impl Iterator<Item = Value>) -> Option<Vec<Value>> {
    Some(items.collect::<Vec<_>>()).filter(|items| !items.is_empty())
}

/// The object without its null members.
pub fn compact(mut object: Value) -> Value {
    if let Some(members) = object.as_object_mut() {
        members.retain(|_, value| !value.is_null());
    }
    object
}
