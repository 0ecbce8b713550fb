//! `--build-facts` and `--format maven`, without Maven.

use testkit::Jar;

use crate::support::{Run, Sandbox};

const API: &str = "sling-api-version";
const SLING_API: &str = "org.apache.sling:org.apache.sling.api";
const ADMIN: &str = "getAdministrativeResourceResolver";
const HEAD: &str = "project=core/pom.xml\ncheck=core/pom.xml\nartifact=core/out/odd name.jar\n";

fn source(method: &str) -> String {
    format!(
        "package com.acme;\nclass Job {{ Object run(org.apache.sling.api.resource.ResourceResolverFactory factory) \
         throws Exception {{\n  return factory.{method}(null); }} }}"
    )
}

fn calling(method: &str) -> Jar {
    let classes = testkit::java::compile(&[("com/acme/Job.java", source(method))], &testkit::java::sling_api(), &[]);
    Jar::bundle("com.acme.core").folder(&classes)
}

/// A module with one dependency, on line 2, whose jar lies where only Maven would know.
fn module(dependency: &str, jar: &Jar) -> Sandbox {
    let parts = ["groupId", "artifactId", "version"].iter().zip(dependency.split(':'));
    let dependency: String = parts.map(|(tag, it)| format!("<{tag}>{it}</{tag}>")).collect();
    let pom = format!(
        "<project><groupId>com.acme</groupId><artifactId>core</artifactId><version>1</version>\n\
         <dependencies><dependency>{dependency}</dependency></dependencies></project>"
    );
    Sandbox::new().file("core/pom.xml", pom).file("core/out/odd name.jar", jar.bytes())
}

fn told(sandbox: Sandbox, facts: &str) -> Run {
    sandbox.file("facts", format!("{HEAD}{facts}")).json(&["core/pom.xml", "--build-facts", "facts"])
}

#[test]
fn the_resolved_version_outranks_the_pom_and_settles_a_range() {
    let run = |stated: &str, resolved: &str| {
        let sandbox = module(&format!("{SLING_API}:{stated}"), &calling("getServiceResourceResolver"));
        told(sandbox, &format!("dependency={SLING_API}:{resolved}"))
    };
    assert_eq!(run("2.22.0", "2.4.2").fires(API, "error", "2.4.2 is too old")["line"], 2);
    assert_eq!(run("[2.4,3)", "2.4.2").fires(API, "error", "2.4.2 is too old")["line"], 2);
    run("2.4.2", "2.22.0").quiet(API);
    run("[2.4,3)", "2.22.0").quiet(API);
}

#[test]
fn a_transitive_api_counts_where_the_bundle_uses_it() {
    let run = |jar: &Jar, version: &str| {
        let facts = format!("dependency=com.acme:base:1\ndependency={SLING_API}:{version} com.acme:base");
        told(module("com.acme:base:1", jar), &facts)
    };
    let found = run(&calling(ADMIN), "2.4.2").of_rule(API);
    assert!(
        found[0]["message"].as_str().unwrap().contains("2.4.2, from `base`,") && found[0]["line"] == 2,
        "{found:?}"
    );
    assert!(run(&calling(ADMIN), "2.5.0").of_rule(API).is_empty());
    run(&Jar::bundle("com.acme.core"), "2.4.2").quiet(API);
    // It compiled, so a newer API came first under another name.
    run(&calling("getServiceResourceResolver"), "2.4.2").quiet(API);
}

#[test]
fn a_module_that_only_maven_knows_is_a_sibling() {
    let config = "conf/jcr_root/apps/a/config/org.apache.sling.serviceusermapping.impl.ServiceUserMapperImpl.amended-a";
    let run = |facts| {
        let pom = "<project><groupId>com.acme</groupId><artifactId>conf</artifactId><version>1</version>\
                   <packaging>content-package</packaging></project>";
        let sandbox = module("com.acme:base:1", &calling("getServiceResourceResolver")).file("conf/pom.xml", pom);
        told(sandbox.file(&format!("{config}.config"), r#"user.mapping=["com.acme.core\=[reader]"]"#), facts)
    };
    run("").fires("login-unmapped", "warning", "com.acme.core");
    run("sibling=conf/pom.xml").quiet("login-unmapped");
}

#[test]
fn the_poms_lead_to_further_siblings_unless_only_the_listed_ones_are_wanted() {
    let run = |facts| {
        let pom =
            |rest| format!("<project><groupId>com.acme</groupId><version>1</version><artifactId>{rest}</project>");
        let config =
            "conf/jcr_root/apps/a/config/org.apache.sling.serviceusermapping.impl.ServiceUserMapperImpl.amended-a";
        let sandbox = module("com.acme:base:1", &calling("getServiceResourceResolver"))
            .file("pom.xml", pom("root</artifactId><modules><module>core</module><module>conf</module></modules>"))
            .file("conf/pom.xml", pom("conf</artifactId><packaging>content-package</packaging>"));
        told(sandbox.file(&format!("{config}.config"), r#"user.mapping=["com.acme.core\=[reader]"]"#), facts)
    };
    run("").quiet("login-unmapped");
    run("siblings=listed").fires("login-unmapped", "warning", "com.acme.core");
}

#[test]
fn each_line_has_a_level_and_a_finding_links_to_its_source() {
    let sandbox = module("com.acme:base:1", &calling(ADMIN))
        .file("core/généré/com/acme/Job.java", source(ADMIN))
        .file("facts", format!("{HEAD}source-root=core/généré"));
    let run = sandbox.run(&["core/pom.xml", "--build-facts=facts", "--format=maven"]);
    let lines: Vec<_> = run.stdout.lines().map(|line| line.strip_prefix("error\t").expect(line)).collect();
    let (file, rest) = lines[0].split_once(":[3,18] ").expect(lines[0]);
    let file = std::path::Path::new(file);
    assert!(file.is_absolute() && file.is_file() && rest.ends_with("[admin-login]"), "{run:#?}");
    assert!(lines[1].starts_with("  help: ") && lines.last().unwrap().starts_with("failed: 1 error"), "{run:#?}");
}

#[test]
fn facts_that_are_not_understood_are_refused() {
    let sandbox = || module("com.acme:base:1", &Jar::bundle("com.acme.core"));
    told(sandbox(), "colour=red").refuses(&["facts", "line 4"]);
    told(sandbox(), "dependency=base").refuses(&["facts", "line 4"]);
    told(sandbox(), "artifact=core/gone.jar").refuses(&["gone.jar"]);
    sandbox().file("facts", "").run(&["core", "--build-facts=facts"]).refuses(&["`check` line"]);
    sandbox().run(&["core", "--build-facts=facts"]).refuses(&["no such file"]);
}
