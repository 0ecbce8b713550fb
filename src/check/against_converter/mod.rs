//! The cloud's installer model, held against Adobe's converter. `docs/maintainers/agreement.md` has the method.

mod packages;

use std::collections::BTreeSet;
use std::path::PathBuf;

use rayon::prelude::*;
use serde_json::{Value, json};
use testkit::oracle::{self, Random};

use packages::Style;

use crate::finding::Severity;
use crate::load::{self, Request};
use crate::rules;
use crate::sling::Application;
use crate::sling::chain::arrives;
use crate::sling::run_modes::Active;
use crate::sling::target::Target;
use crate::sling::users::{AccountKind, Grant, When};

const RECORD: &str = "src/check/against_converter/answers.jsonl";
const INSTANCES: [&str; 6] =
    ["author.dev", "author.stage", "author.prod", "publish.dev", "publish.stage", "publish.prod"];
/// A seed, how many packages it gives, and what they are like.
const SETS: [(u64, usize, Style); 2] = [
    (1, 500, Style { most_parts: 4, one_unusual_in: 4, has_rare: false }),
    (2, 300, Style { most_parts: 7, one_unusual_in: 12, has_rare: true }),
];
/// One package in so many is in the live sample.
const SAMPLE_STEP: usize = 20;

struct Case {
    /// What it holds, for a reader.
    parts: String,
    zip: Vec<u8>,
}

fn cases() -> Vec<Case> {
    let set = |(seed, count, style)| {
        let mut random = Random::new(seed);
        (0..count).map(move |_| packages::generate(&mut random, style))
    };
    SETS.into_iter().flat_map(set).collect()
}

/// `"fails"`, or each thing that arrives with a letter for each instance that gets it.
fn by_instance(arrivals: impl Fn(&str) -> BTreeSet<String>) -> Value {
    let each = INSTANCES.map(arrivals);
    let letters = |line: &String| {
        each.iter().zip("dspDSP".chars()).filter(|(it, _)| it.contains(line)).map(|it| it.1).collect::<String>()
    };
    each.iter().flatten().map(|line| (line.clone(), letters(line))).collect()
}

fn ask_converter(cases: &[&Case]) -> Vec<Value> {
    let libraries = testkit::maven::with_dependencies("com.adobe.aem:aemanalyser-maven-plugin:1.6.16");
    let zips: Vec<_> = cases.iter().map(|it| &it.zip).collect();
    let answers = oracle::ask("cloud-converter", &libraries, "com.adobe.aem.analyser.Conversion.convert", &zips);
    let line = |(answer, case): (Result<String, String>, &&Case)| {
        let answer = answer.map_or(json!("fails"), |text| {
            let instances: Value = text.parse().unwrap();
            by_instance(|name| serde_json::from_value(instances[name].clone()).unwrap())
        });
        json!({ "package": digest(case), "answer": answer })
    };
    answers.into_iter().zip(cases).map(line).collect()
}

fn digest(case: &Case) -> String {
    testkit::sha256(case.parts.as_bytes())[..10].to_owned()
}

fn recorded() -> Vec<Value> {
    let text = std::fs::read_to_string(testkit::root().join(RECORD)).unwrap();
    text.lines().map(|line| line.parse().unwrap()).collect()
}

fn arrivals(app: &Application, instance: &str) -> BTreeSet<String> {
    let active: Active = instance.split('.').collect();
    let (configs, defined) = (&app.configs, &app.users.defined);
    let holds = |when: &When| {
        !when.is_faulty
            && when.run_modes.matches(&active).is_some()
            && when.config.is_none_or(|it| configs.in_force(it, &active))
    };
    let bundles =
        app.bundles.iter().filter(|it| it.run_modes.matches(&active).is_some()).filter_map(|it| it.service_name());
    let mappings = configs
        .mapper
        .entries
        .iter()
        .filter(|it| arrives(&configs.all[it.config], "user.mapping") && configs.in_force(it.config, &active));
    let users = defined.accounts.iter().filter(|it| it.kind == AccountKind::SystemUser && holds(&it.when));
    // What stays in a package is FileVault's business, and is not in the converter's answer.
    let grants = defined.grants.iter().filter(|it| holds(&it.when) && it.principal != packages::OUTSIDER);
    let grant = |Grant { principal, allows, privileges, path, restrictions, .. }: &Grant| {
        let restrictions: String =
            restrictions.iter().map(|it| format!(" {}={}", it.name, it.values.join(","))).collect();
        format!(
            "grant {principal} {} {} {path}{restrictions}",
            if *allows { "allow" } else { "deny" },
            privileges.join(",")
        )
    };
    (bundles.map(|it| format!("bundle {it}")).chain(mappings.map(|it| format!("mapping {}", it.text.value))))
        .chain(users.map(|it| format!("user {}", it.id.value)))
        .chain(grants.map(grant))
        .collect()
}

/// The errors, and what arrives.
fn predict(zip: PathBuf) -> (Vec<String>, Value) {
    let request = Request { paths: vec![zip], target: Some(Target::AemCloud), ..Request::default() };
    let inspection = load::load(&request, &|_, _| ());
    assert!(inspection.problems.is_empty(), "{:?}", inspection.problems);
    // The others are about what happens on an instance.
    let of_build =
        ["config-ignored", "config-syntax", "mapping-syntax", "repoinit-syntax", "user-node", "acl-ineffective"];
    let errors = rules::check(&inspection)
        .unwrap()
        .into_iter()
        .filter(|it| it.severity == Severity::Error && of_build.contains(&it.rule));
    (errors.map(|it| it.message).collect(), by_instance(|instance| arrivals(&inspection.applications[0], instance)))
}

/// An error is right if the build fails, or if it is about something that the package meant to bring and does not.
fn disagreement(case: &Case, answer: &Value, folder: &std::path::Path) -> Option<String> {
    let zip = folder.join(format!("{}.zip", digest(case)));
    testkit::write(&zip, &case.zip);
    let (errors, ours) = predict(zip);
    let agrees = match answer.as_object() {
        None => !errors.is_empty(),
        Some(real) => {
            let meant = case.parts.lines().filter_map(|line| line.split_once(" => ")).map(|it| it.1);
            let lost = meant.filter(|it| !real.contains_key(*it)).count();
            ours == *answer && !errors.iter().any(|it| it.contains("build fails")) && (errors.is_empty() || lost > 0)
        }
    };
    (!agrees).then(|| format!("{}  real: {answer}\n  ours: {ours}\n  errors: {errors:?}\n", case.parts))
}

#[test]
fn we_agree_with_the_recorded_converter() {
    let (cases, record) = (cases(), recorded());
    let digests = Vec::from_iter(record.iter().map(|it| it["package"].as_str().unwrap()));
    assert_eq!(
        Vec::from_iter(cases.iter().map(digest)),
        digests,
        "stale: RECORD=converter cargo test --lib converter_answers"
    );
    let judge =
        |(case, line): (&Case, &Value)| disagreement(case, &line["answer"], tempfile::tempdir().unwrap().path());
    let faults: Vec<String> = cases.par_iter().zip(&record).filter_map(judge).collect();
    assert!(
        faults.is_empty(),
        "{} of {} differ:\n{}",
        faults.len(),
        cases.len(),
        faults[..faults.len().min(15)].join("\n")
    );
    let failing = record.iter().filter(|it| it["answer"] == "fails").count();
    let figures = format!("{} generated packages, of which {failing} fail", cases.len());
    let docs = std::fs::read_to_string(testkit::root().join("docs/maintainers/agreement.md")).unwrap();
    assert!(docs.contains(&figures), "docs/maintainers/agreement.md lacks: {figures}");
}

/// A sample, unless `RECORD=converter` asks for the record to be rewritten.
#[test]
fn the_converter_answers_as_recorded() {
    let cases = cases();
    if std::env::var("RECORD").is_ok_and(|it| it == "converter") {
        let all = Vec::from_iter(&cases);
        let answers = all.par_chunks(all.len().div_ceil(2)).flat_map_iter(ask_converter);
        testkit::write(&testkit::root().join(RECORD), answers.map(|it| format!("{it}\n")).collect::<String>());
    }
    let sample = ask_converter(&Vec::from_iter(cases.iter().step_by(SAMPLE_STEP)));
    assert_eq!(sample, Vec::from_iter(recorded().into_iter().step_by(SAMPLE_STEP)));
}
