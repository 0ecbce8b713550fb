//! The scripts of `slingcheck privileges` on a running Sling: the code works, and fails without any one privilege.

mod ask;
mod probes;
mod record;
mod script;

use std::collections::BTreeSet;

use probes::Probe;
use record::{Outcome, WORKS};

use crate::support::Sandbox;

const COMMAND: &str = "RECORD=needs cargo test --test it needs::probes_run";

/// What the real binary would grant to each probe.
fn scripts(probes: &[Probe]) -> Vec<String> {
    let sandbox = Sandbox::new()
        .file("probes.jar", probes::bundle().bytes())
        .file("configuration.jar", probes::configuration(probes).bytes());
    let report = sandbox.json(&["privileges", "probes.jar", "configuration.jar"]).value();
    let services = report["services"].as_array().unwrap();
    let script = |probe: &Probe| {
        let service = services.iter().find(|it| it["bundle"] == probes::BUNDLE && it["subservice"] == probe.name);
        let service = service.unwrap_or_else(|| panic!("no service for {}", probe.name));
        assert_eq!(service["principals"], serde_json::json!([probe.principal()]));
        service["repoinit"].as_str().unwrap().to_owned()
    };
    probes.iter().map(script).collect()
}

/// A failure without `jcr:all` shows only that some part of it is needed.
fn is_necessary((grant, answer): &(&String, &String)) -> bool {
    *answer != WORKS && !grant.starts_with("jcr:all ")
}

/// Each privilege that was not shown to be necessary, with its probe.
fn spare(outcomes: &[Outcome]) -> BTreeSet<(&str, &str)> {
    let mut spare = BTreeSet::new();
    for outcome in outcomes {
        for (grant, _) in outcome.without.iter().filter(|it| !is_necessary(it)) {
            spare.insert((outcome.probe.as_str(), grant.split_once(' ').unwrap().0));
        }
    }
    spare
}

/// The same pairs, from the table that gives the reasons.
fn excused(docs: &str) -> BTreeSet<(&str, &str)> {
    fn quoted(cell: &str) -> impl Iterator<Item = &str> {
        cell.split('`').skip(1).step_by(2)
    }
    let table = docs.lines().skip_while(|line| !line.starts_with("| Probe | Not shown necessary |"));
    let rows = table.take_while(|line| line.starts_with('|')).map(|row| row.split('|').collect::<Vec<_>>());
    let mut pairs = BTreeSet::new();
    for cells in rows {
        pairs.extend(quoted(cells[1]).flat_map(|probe| quoted(cells[2]).map(move |privilege| (probe, privilege))));
    }
    pairs
}

#[test]
fn scripts_are_enough_and_least_by_the_record() {
    let (probes, outcomes) = (probes::all(), record::read());
    assert_eq!(outcomes.len(), probes.len(), "the record is stale: {COMMAND}");
    for ((probe, script), outcome) in probes.iter().zip(scripts(&probes)).zip(&outcomes) {
        assert_eq!((&probe.name, &script), (&outcome.probe, &outcome.script), "the record is stale: {COMMAND}");
    }
    let failing: Vec<_> = outcomes.iter().filter(|outcome| outcome.answer != WORKS).collect();
    assert!(failing.is_empty(), "these scripts grant too little: {failing:#?}");

    let docs = std::fs::read_to_string(testkit::root().join("docs/maintainers/agreement.md")).unwrap();
    let (spare, excused) = (spare(&outcomes), excused(&docs));
    let differing: Vec<_> = spare.symmetric_difference(&excused).collect();
    assert!(
        differing.is_empty(),
        "docs/maintainers/agreement.md must list just the privileges that are spare: {differing:?}"
    );

    let answers = || outcomes.iter().flat_map(|outcome| &outcome.without);
    let (working, needed) = (outcomes.len() - failing.len(), answers().filter(is_necessary).count());
    let figures = format!("| {} | {working} | {} | {needed} |", probes.len(), answers().count());
    assert!(docs.contains(&figures), "docs/maintainers/agreement.md lacks the row: {figures}");
}

#[test]
fn probes_run_as_recorded() {
    let probes = probes::all();
    let outcomes = ask::ask(&probes, &scripts(&probes));
    if std::env::var("RECORD").is_ok_and(|wanted| wanted == "needs") {
        record::write(&outcomes);
    }
    let recorded = record::read();
    assert_eq!(recorded.len(), outcomes.len(), "the record is stale: {COMMAND}");
    outcomes.iter().zip(&recorded).for_each(|(outcome, recorded)| assert_eq!(outcome, recorded));
}
