//! Released software.

use std::fs;

use testkit::{corpus, javap};

use crate::admin_login::call_site;
use crate::support::Sandbox;

#[test]
fn admin_call_sites_are_those_that_javap_shows() {
    let mut jars = Vec::new();
    for file in corpus::files() {
        collect_jars(file.file_name().unwrap().to_str().unwrap(), fs::read(&file).unwrap(), &mut jars);
    }
    let mut sandbox = Sandbox::new();
    let (mut names, mut suspects) = (Vec::new(), Vec::new());
    for (index, (name, jar)) in jars.iter().enumerate() {
        let name = format!("{index}-{name}");
        collect_suspects(&name, jar, &mut suspects);
        sandbox = sandbox.file(&name, jar);
        names.push(name);
    }
    let (places, classes): (Vec<_>, Vec<_>) = suspects.into_iter().unzip();
    let shown = places.into_iter().zip(javap::admin_call_sites(&classes));
    let mut expected: Vec<_> =
        shown.flat_map(|(place, sites)| sites.into_iter().map(move |site| (place.clone(), site))).collect();

    let run = sandbox.json(&names.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(run.code, 1, "{}", run.stderr);
    let place =
        |it: &serde_json::Value| format!("{}!/{}", it["artifact"].as_str().unwrap(), it["entry"].as_str().unwrap());
    let mut found: Vec<_> = run.of_rule("admin-login").iter().map(|it| (place(it), call_site(it))).collect();
    found.sort();
    expected.sort();
    println!("{} jars, {} classes given to javap, {} call sites", jars.len(), classes.len(), expected.len());
    assert!(!expected.is_empty());
    assert_eq!(found, expected);
}

/// A jar itself, or the jars in a content package and its subpackages.
fn collect_jars(name: &str, bytes: Vec<u8>, jars: &mut Vec<(String, Vec<u8>)>) {
    if name.ends_with(".jar") {
        jars.push((name.rsplit('/').next().unwrap().to_owned(), bytes));
    } else if name.ends_with(".zip") {
        corpus::unzip(&bytes).into_iter().for_each(|(name, bytes)| collect_jars(&name, bytes, jars));
    }
}

/// The classes whose bytes hold the word that all three methods have in their name.
fn collect_suspects(jar: &str, bytes: &[u8], suspects: &mut Vec<(String, Vec<u8>)>) {
    for (name, content) in corpus::unzip(bytes) {
        let place = format!("{jar}!/{name}");
        if name.ends_with(".jar") {
            collect_suspects(&place, &content, suspects);
        } else if name.ends_with(".class") && memchr::memmem::find(&content, b"Administrative").is_some() {
            suspects.push((place, content));
        }
    }
}

/// Each was confirmed against the release's source; `docs/maintainers/agreement.md` says how.
#[test]
fn the_errors_are_the_confirmed_ones() {
    let files = corpus::files();
    let (releases, platform) = files.split_at(corpus::RELEASES.len());
    let mut found = Vec::new();
    for inputs in releases.chunks(1).chain([platform]) {
        let run = Sandbox::new().json(&inputs.iter().map(|it| it.to_str().unwrap()).collect::<Vec<_>>());
        assert_ne!(run.code, 2, "{}", run.stderr);
        for error in run.findings().iter().filter(|it| it["severity"] == "error") {
            let name = |key: &str| error[key].as_str().unwrap().rsplit('/').next().unwrap().to_owned();
            found.push(format!("{} {} {}:{}", name("artifact"), name("rule"), name("entry"), error["line"]));
        }
    }
    found.sort();
    assert_eq!(found, include_str!("errors.txt").lines().collect::<Vec<_>>());
}
