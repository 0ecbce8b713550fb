//! Cases go to a running Sling, its answers into the record, and the record is held against the real binary.

mod answer;
mod ask;
mod case;
mod judge;
mod judge_tests;
mod prediction;
pub mod probes;
mod record;
mod rights;

use std::collections::BTreeSet;

use ask::Heard;
pub use case::{Case, Login, USUAL_MODES};
use judge::Trial;
use prediction::Prediction;
use rayon::prelude::*;
use record::Record;

const COMMAND: &str = "RECORD=changed cargo test --test it sling_answers";
/// One case in so many is in the live sample.
const SAMPLE_STEP: usize = 8;

/// Cases with one file in `records/` and one row in `docs/maintainers/agreement.md`.
pub struct Family {
    pub name: &'static str,
    pub cases: fn() -> Vec<Case>,
}

/// Judges the binary by the record, and holds the figures in the docs to the result.
pub fn replay(families: &[&Family]) {
    let docs = std::fs::read_to_string(testkit::root().join("docs/maintainers/agreement.md")).unwrap();
    let (mut complaints, mut names) = (String::new(), BTreeSet::new());
    for family in families {
        let (cases, record) = ((family.cases)(), Record::read(family.name));
        cases.iter().for_each(|case| assert!(names.insert(case.name.clone()), "two cases are named {}", case.name));
        let trials: Vec<Trial> = (cases.par_iter())
            .filter_map(|case| Some(Trial { case, answers: record.answers(case)?, ours: Prediction::of(case) }))
            .collect();
        if trials.len() != cases.len() || record.count() != cases.len() {
            complaints += &format!("the record of {} is stale: {COMMAND}\n", family.name);
        }
        for case in cases.iter().filter(|case| case.unknowable) {
            let name = case.name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('.');
            if !docs.contains(&format!("`{name}`")) {
                complaints += &format!("docs/maintainers/agreement.md does not say why `{name}` cannot be known\n");
            }
        }
        let disagreements = disagreements(&trials);
        complaints.extend(disagreements.iter().map(String::as_str));
        let logins: usize = trials.iter().map(|trial| trial.outcomes().count()).sum();
        let failing = trials.iter().filter(|trial| !trial.works()).count();
        let figures = format!("| {} | {failing} | {logins} | {} |", cases.len(), disagreements.len());
        if !docs.lines().any(|row| row.starts_with(&format!("| `{}` |", family.name)) && row.ends_with(&figures)) {
            complaints +=
                &format!("docs/maintainers/agreement.md lacks the row: | `{}` | ... {figures}\n", family.name);
        }
    }
    assert!(complaints.is_empty(), "{complaints}");
}

fn disagreements(trials: &[Trial]) -> Vec<String> {
    let sound = trials.iter().filter(|trial| trial.case.defect.is_none() && trial.works());
    let noise: Vec<_> = sound.flat_map(|trial| &trial.ours.findings).collect();
    let describe = |trial: &Trial| {
        let faults = Some(trial.faults(&noise)).filter(|faults| !faults.is_empty())?;
        let folder = format!("target/live-faults/{}", trial.case.name);
        for (name, content) in &trial.case.files {
            testkit::write(&testkit::root().join(&folder).join(name), content);
        }
        let findings = trial.ours.findings.iter().map(|it| format!("  {} {}: {}\n", it.severity, it.rule, it.message));
        let answers = serde_json::to_string(trial.answers).unwrap();
        Some(format!("{folder}: {faults:?}\n  Sling: {answers}\n{}", findings.collect::<String>()))
    };
    trials.iter().filter_map(describe).collect()
}

/// Asks one instance about some cases of each family. It must answer as recorded.
pub fn sample(families: &[&Family]) {
    let mut expected = Vec::new();
    for family in families {
        let record = Record::read(family.name);
        let fits = |case: &Case| case.room.is_none() && !case.tied && case.instances.iter().any(|it| it == USUAL_MODES);
        for case in (family.cases)().into_iter().filter(fits).step_by(SAMPLE_STEP) {
            let answers = record.answers(&case).unwrap_or_else(|| panic!("{} is stale: {COMMAND}", case.name));
            expected.push((answers[USUAL_MODES].clone(), case.on(&[USUAL_MODES])));
        }
    }
    let Heard { answers, bundles } = ask::ask(&expected.iter().map(|(_, case)| case).collect::<Vec<_>>(), |_| ());
    assert_eq!(bundles, record::bundles());
    for (recorded, case) in &expected {
        assert_eq!(&answers[&case.name][USUAL_MODES], recorded, "{}", case.name);
    }
}

/// Rewrites the record. `wanted` is `all`, `changed` (the cases that it lacks), or families with commas between.
pub fn record(families: &[&Family], wanted: &str) {
    let is_known = |word| ["all", "changed"].contains(&word) || families.iter().any(|family| family.name == word);
    assert!(wanted.split(',').all(is_known), "RECORD={wanted} names no family");
    let asks_for = |word: &str| wanted.split(',').any(|it| it == word);
    let mut chosen = Vec::new();
    for family in families {
        let afresh = asks_for("all") || asks_for(family.name);
        if afresh || asks_for("changed") {
            let record = Record::read(family.name);
            let kept = |case: &Case| record.answers(case).filter(|_| !afresh).cloned();
            chosen.push((family, (family.cases)().into_iter().map(|case| (kept(&case), case)).collect::<Vec<_>>()));
        }
    }
    // Written after each instance, so that `changed` can finish a run that was cut short.
    let write = |heard: &Heard| {
        for (family, cases) in &chosen {
            let fresh = |case: &Case| heard.answers.get(&case.name).filter(|it| it.len() == case.instances.len());
            let answered = cases.iter().filter_map(|(kept, case)| Some((case, kept.as_ref().or_else(|| fresh(case))?)));
            record::write(family.name, answered);
        }
    };
    let open = chosen.iter().flat_map(|(_, cases)| cases).filter(|(kept, _)| kept.is_none());
    let heard = ask::ask(&open.map(|(_, case)| case).collect::<Vec<_>>(), write);
    write(&heard);
    if !heard.answers.is_empty() {
        record::write_bundles(&heard.bundles);
    }
}
