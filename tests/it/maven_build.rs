//! Real `mvn package` runs over `test-bundles/`, with the exec step.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use testkit::root;

use crate::support::{Run, Sandbox};

struct Build {
    sandbox: Sandbox,
    run: Run,
}

/// In a folder with a space in its name, as on many Windows machines.
fn package(project: &str) -> Build {
    let sandbox = Sandbox::new().project("my project", project);
    let run = Run::of(sandbox.maven("my project").args(["--fail-at-end", "package"]));
    Build { sandbox, run }
}

static LEGACY: LazyLock<Build> = LazyLock::new(|| package("legacy"));
static MIGRATED: LazyLock<Build> = LazyLock::new(|| package("migrated"));
static BND: LazyLock<Build> = LazyLock::new(|| package("bnd"));

#[test]
fn the_legacy_bundle_fails_the_build_at_its_source_line() {
    let log = &LEGACY.run.stdout;
    assert_eq!(LEGACY.run.code, 1, "{log}");
    assert!(
        log.contains("error[admin-login]") && log.contains("src/main/java/com/example/reports/Reports.java:15:50"),
        "{log}"
    );
    assert!(log.contains(&"^".repeat("getAdministrativeResourceResolver".len())), "{log}");
}

#[test]
fn its_migrated_twin_passes() {
    assert_eq!(MIGRATED.run.code, 0, "{}", MIGRATED.run.stdout);
    assert!(MIGRATED.run.stdout.contains("passed: 0 errors, 0 warnings."), "{}", MIGRATED.run.stdout);
}

#[test]
fn in_a_parent_pom_the_step_judges_each_module() {
    let log = &BND.run.stdout;
    let result = |module: &str| log.lines().find(|line| line.starts_with(&format!("[INFO] {module} .."))).expect(log);
    assert!(result("bnd-parent").contains("SUCCESS"), "{log}");
    assert!(result("adobe-setup").contains("SUCCESS"), "{log}");
    assert!(result("method-reference").contains("FAILURE") && log.contains("error[admin-login]"), "{log}");
}

#[test]
fn the_set_up_that_adobe_documents_passes_on_every_target() {
    for target in ["sling", "aem-6.5", "aem-lts", "aem-cloud"] {
        let run = BND.sandbox.json(&["my project/adobe-setup", "--target", target]);
        assert_eq!(run.code, 0, "{run:#?}");
        // The warning shows that the mapping was read. Adobe's converter makes no config of such a descriptor.
        let rule = if target == "aem-cloud" { "config-ignored" } else { "mapping-deprecated" };
        assert_eq!(run.of_rule(rule).len(), 1, "{run:#?}");
    }
}

#[test]
fn a_jar_its_folder_and_its_pom_lead_to_the_same_report() {
    let (jar, pom) = ("my project/target/legacy-1.0.0.jar", "my project/pom.xml");
    let expected = LEGACY.sandbox.json(&["my project"]);
    let finding = expected.fires("admin-login", "error", "getAdministrativeResourceResolver");
    assert_eq!(finding["source"], "my project/src/main/java/com/example/reports/Reports.java");
    for paths in [&[jar][..], &[pom], &[jar, "--pom", pom], &["my project", jar]] {
        assert_eq!(LEGACY.sandbox.json(paths).stdout, expected.stdout, "{paths:?}");
    }
}

#[test]
fn a_reactor_is_checked_from_its_root() {
    let run = BND.sandbox.json(&["my project"]);
    assert_eq!(run.value()["artifacts"].as_array().unwrap().len(), 2);
    assert_eq!(run.errors(), ["admin-login"]);
}

#[test]
fn the_test_bundles_use_the_published_snippet() {
    let read = |file: &str| std::fs::read_to_string(root().join(file)).unwrap().split_whitespace().collect::<String>();
    let snippet = read("maven-wrapper/exec-snippet.xml");
    for file in [
        "test-bundles/legacy/pom.xml",
        "test-bundles/migrated/pom.xml",
        "test-bundles/bnd/pom.xml",
        "test-bundles/archetype/pom.xml",
        "test-bundles/whole-archetype/pom.xml",
        "test-bundles/without-jars/pom.xml",
        "test-bundles/maven4/pom.xml",
    ] {
        assert!(read(file).contains(&snippet), "{file}");
    }
}

#[test]
fn the_samples_are_what_their_sources_build() {
    for (name, build) in [("legacy", &*LEGACY), ("migrated", &*MIGRATED)] {
        let built = build.sandbox.path(&format!("my project/target/{name}-1.0.0.jar"));
        assert_eq!(essence(&root().join(format!("samples/{name}.jar"))), essence(&built), "run samples/rebuild");
    }
}

/// A jar's files, less what depends on the JDK that built it.
fn essence(jar: &Path) -> BTreeMap<String, Vec<String>> {
    let sandbox = Sandbox::new();
    testkit::stdout(Command::new("jar").arg("xf").arg(jar).current_dir(sandbox.path("")));
    let lines = |(name, bytes): (String, Vec<u8>)| {
        let text = match name.ends_with(".class") {
            true => testkit::stdout(Command::new("javap").args(["-c", "-p"]).arg(sandbox.path(&name))),
            false => String::from_utf8(bytes).unwrap(),
        };
        let stable = text.lines().filter(|line| !line.starts_with('#') && !line.starts_with("Build-Jdk"));
        // javap puts what an instruction refers to behind `//`, and its place in the constant pool before.
        (name, stable.map(|line| line.split_once(" // ").map_or(line, |(_, meaning)| meaning).to_owned()).collect())
    };
    testkit::files(&sandbox.path("")).into_iter().map(lines).collect()
}
