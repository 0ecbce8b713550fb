//! Inputs that cannot be checked: each is named with its cause, and the exit code is 2.

use testkit::Jar;

use crate::support::{Sandbox, check, sample};

#[test]
fn a_file_that_is_no_readable_jar_is_refused() {
    let whole = sample("migrated");
    let cases: [(&[u8], &str); 4] = [
        (b"", "is empty"),
        (b"<html>Proxy error</html>", "is not a jar or zip archive"),
        (&whole[..whole.len() / 2], "is a truncated zip archive"),
        (&Jar::new().file("notes.txt", "").bytes(), "nothing to check"),
    ];
    for (bytes, cause) in cases {
        Sandbox::new().file("bad.jar", bytes).run(&["bad.jar"]).refuses(&[&format!("bad.jar: {cause}")]);
    }
    Sandbox::new().run(&["gone.jar"]).refuses(&["gone.jar: no such file"]);
}

#[test]
fn the_other_inputs_are_still_checked() {
    let run = Sandbox::new().file("a.jar", "").file("b.jar", sample("legacy")).json(&["a.jar", "gone.jar", "b.jar"]);
    run.refuses(&["a.jar: is empty", "gone.jar: no such file"]);
    assert_eq!(run.errors(), ["admin-login"]);
    assert_eq!(run.value()["problems"][0], serde_json::json!({ "file": "a.jar", "cause": "is empty" }));
}

#[test]
fn never_failing_does_not_pass_what_was_not_checked() {
    let run = Sandbox::new().run(&["gone.jar", "--fail-on", "never"]);
    run.refuses(&["gone.jar"]);
    assert!(run.stdout.starts_with("incomplete:"), "{run:#?}");
}

#[test]
fn a_flipped_bit_in_an_entry_is_noticed() {
    let mut bytes = sample("legacy");
    let name = bytes.windows(13).position(|window| window == b"Reports.class").unwrap();
    bytes[name + 200] ^= 4;
    Sandbox::new()
        .file("bad.jar", bytes)
        .run(&["bad.jar"])
        .refuses(&["bad.jar!/com/example/reports/Reports.class", "is damaged"]);
}

#[test]
fn a_malformed_manifest_is_refused_with_its_line() {
    let jar = Jar::new().file("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\nBundle-SymbolicName=a\n");
    check(&jar, &[]).refuses(&["MANIFEST.MF: line 2"]);
}

#[test]
fn a_malformed_pom_does_not_hide_the_jar() {
    let sandbox = Sandbox::new().file("a.jar", sample("legacy")).file("pom.xml", "<project>\n<name></project>");
    let run = sandbox.json(&["a.jar", "--pom", "pom.xml"]);
    run.refuses(&["pom.xml: line 2"]);
    assert_eq!(run.errors(), ["admin-login"]);
}

#[test]
fn a_folder_with_nothing_to_check_is_refused() {
    Sandbox::new().run(&[]).refuses(&[".: nothing to check"]);
    Sandbox::new().file("lib/a-sources.jar", sample("migrated")).run(&["lib"]).refuses(&["lib: nothing to check"]);
    Sandbox::new().project("", "legacy").run(&[]).refuses(&["mvn package"]);
}

#[test]
fn one_pom_cannot_describe_two_jars() {
    let sandbox =
        Sandbox::new().project("p", "legacy").file("a.jar", sample("legacy")).file("b.jar", sample("migrated"));
    sandbox.run(&["a.jar", "b.jar", "--pom", "p/pom.xml"]).refuses(&["--pom describes one bundle"]);
}

/// Only a debug build can be made to panic.
#[cfg(debug_assertions)]
#[test]
fn a_panic_costs_only_the_input_that_caused_it() {
    let all = testkit::package::Package::new("all")
        .file("apps/a/install/bad.jar", sample("migrated"))
        .file("apps/a/install/legacy.jar", sample("legacy"));
    let sandbox = Sandbox::new().file("jars/bad.jar", sample("migrated")).file("jars/legacy.jar", sample("legacy"));
    let sandbox = sandbox.file("all.zip", all.bytes());
    for (paths, name) in [
        (&["jars"][..], "jars/bad.jar"),
        (&["jars/bad.jar", "jars/legacy.jar"], "jars/bad.jar"),
        (&["all.zip"], "all.zip!/jcr_root/apps/a/install/bad.jar"),
    ] {
        let mut command = sandbox.debug_command();
        let output = command.env("SLINGCHECK_PANIC_ON", name).args(paths).args(["--format", "json"]).output().unwrap();
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!((output.status.code(), &report["problems"][0]["file"]), (Some(2), &name.into()), "{report:#}");
        assert!(report["findings"].as_array().unwrap().iter().any(|it| it["rule"] == "admin-login"), "{report:#}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(&format!("{name}: is not checked, because of a bug")));
    }
}
