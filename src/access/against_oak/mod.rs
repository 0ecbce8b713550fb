//! `slingcheck access`, held against Oak on seeded sets of entries.

mod ask;
mod record;
mod world;

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde_json::json;

use super::{Question, Subject, answer};
use crate::jcr::privilege::Privileges;
use crate::load::{self, Request};
use ask::Answers;
use world::{LEAVES, SERVICE, World};

const WORLDS: usize = 48;
/// So many have each kind of login between them.
const LIVE_WORLDS: usize = 4;
const COMMAND: &str = "RECORD=acl cargo test --lib oak_grants";

#[derive(Default)]
struct Tally {
    answers: usize,
    with_privileges: usize,
    with_maybe: usize,
    /// The first for each set.
    disagreements: BTreeMap<String, String>,
}

#[test]
fn access_agrees_with_the_record() {
    let worlds = Vec::from_iter((0..WORLDS).map(World::new));
    let tallies: Vec<Tally> = worlds.par_iter().map(judge).collect();
    let sets: usize = worlds.iter().map(|it| it.sets.len()).sum();
    let faults = Vec::from_iter(tallies.iter().flat_map(|it| it.disagreements.values()).map(String::as_str));
    assert!(faults.is_empty(), "{} of {sets} sets differ:\n{}", faults.len(), faults[..faults.len().min(8)].join("\n"));
    let sum = |count: fn(&Tally) -> usize| tallies.iter().map(count).sum::<usize>();
    let (all, granting, open) = (sum(|it| it.answers), sum(|it| it.with_privileges), sum(|it| it.with_maybe));
    let row = format!("| {sets} | {all} | {granting} | {open} | 0 |");
    let docs = std::fs::read_to_string(testkit::root().join("docs/maintainers/agreement.md")).unwrap();
    assert!(docs.replace(',', "").contains(&row), "docs/maintainers/agreement.md lacks the row: {row}");
}

/// A sample, unless `RECORD=acl` asks for the record to be rewritten.
#[test]
fn oak_grants_as_recorded() {
    if std::env::var("RECORD").is_ok_and(|it| it == "acl") {
        let worlds = Vec::from_iter((0..WORLDS).map(World::new));
        return record::write(&worlds, &ask::ask(&worlds));
    }
    let worlds = Vec::from_iter((0..LIVE_WORLDS).map(World::new));
    assert!(ask::ask(&worlds) == Vec::from_iter(worlds.iter().map(recorded)), "Sling no longer answers as recorded");
}

fn recorded(world: &World) -> Answers {
    record::read(world).unwrap_or_else(|| panic!("the record is stale: {COMMAND}"))
}

fn judge(world: &World) -> Tally {
    let feature = json!({ "id": "example:acl:1", "configurations": {
        "org.apache.sling.jcr.repoinit.RepositoryInitializer~acl": { "scripts": [world.script()] },
        "org.apache.sling.serviceusermapping.impl.ServiceUserMapperImpl.amended~acl":
            { "user.mapping": Vec::from_iter(world.mappings()) },
    }});
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("acl.slingosgifeature");
    testkit::write(&file, feature.to_string());
    let inspection = load::load(&Request { paths: vec![file], ..Request::default() }, &|_, _| {});
    assert_eq!(inspection.problems, []);
    let (paths, mut tally) = (world.paths(), Tally::default());
    for ((subservice, account), answers) in world.logins.iter().zip(recorded(world)) {
        let subject = Subject::Service { bundle: SERVICE.to_owned(), subservice: Some(subservice.clone()) };
        let question =
            Question { subject, paths: paths.iter().map(|&it| it.to_owned()).collect(), run_modes: Vec::new() };
        let rows = answer(&inspection, &question).unwrap().rows;
        assert!(rows.len() == paths.len() && answers.len() == paths.len());
        let questions = world.sets.iter().flat_map(|set| set.paths.iter().map(move |path| (set, path)));
        for (((set, path), row), real) in questions.zip(rows).zip(answers) {
            let (granted, maybe) = (bits(row.rights.granted), bits(row.rights.maybe));
            let may_be_open = set.script.contains("rep:ntNames");
            if real & !maybe != granted || maybe != 0 && !may_be_open {
                let fault =
                    format!("{account} at {path}: Oak {real:x}, we {granted:x}, maybe {maybe:x}\n{}", set.script);
                tally.disagreements.entry(set.paths[0].clone()).or_insert(fault);
            }
            tally.answers += 1;
            tally.with_privileges += usize::from(real != 0);
            tally.with_maybe += usize::from(maybe != 0);
        }
    }
    tally
}

fn bits(privileges: Privileges) -> u32 {
    privileges.leaves().map(|(name, _)| 1 << LEAVES.iter().position(|leaf| *leaf == name).unwrap()).sum()
}
