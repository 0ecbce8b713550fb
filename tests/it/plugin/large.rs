//! In a large build a module is checked by itself first, and with all others after the last.

use testkit::{Jar, java};

use super::builds::{VERSION, maven};
use crate::support::{Run, Sandbox};

const MAPPER: &str = "org.apache.sling.serviceusermapping.impl.ServiceUserMapperImpl.amended";
const PASSED_SO_FAR: &str = "passed by itself";

/// Twenty bundles that are built already, of which `m0` is checked first. The others hold one class.
pub fn project() -> Sandbox {
    let own = "<groupId>g</groupId><artifactId>root</artifactId><version>1</version>";
    let pom = |body: String| format!("<project><modelVersion>4.0.0</modelVersion>{body}</project>");
    let plugin = format!(
        "<groupId>slingcheck</groupId><artifactId>slingcheck-maven-plugin</artifactId><version>{VERSION}</version>"
    );
    let modules: String = (0..20).map(|it| format!("<module>m{it}</module>")).collect();
    let root = format!(
        "{own}<packaging>pom</packaging><modules>{modules}</modules><build><plugins><plugin>{plugin}</plugin></plugins></build>"
    );
    (0..20).fold(Sandbox::new().file("pom.xml", pom(root)), |sandbox, it| {
        let sandbox = sandbox
            .file(&format!("m{it}/pom.xml"), pom(format!("<parent>{own}</parent><artifactId>m{it}</artifactId>")));
        sandbox.file(&format!("m{it}/target/m{it}-1.jar"), bundle(&format!("m{it}"), "").bytes())
    })
}

pub fn bundle(name: &str, statement: &str) -> Jar {
    let source = format!(
        "class Job {{ void run(org.apache.sling.jcr.api.SlingRepository it) throws Exception {{ {statement} }} }}"
    );
    Jar::bundle(name).folder(&java::compile(&[("Job.java", source)], &java::sling_api(), &[]))
}

pub fn mapping(jar: Jar, name: &str, entry: &str) -> Vec<u8> {
    let jar = jar.header("Sling-Initial-Content", "SLING-INF/content;path:=/apps/a/config;ignoreImportProviders:=json");
    jar.file(&format!("SLING-INF/content/{MAPPER}~{name}.cfg.json"), format!(r#"{{"user.mapping": ["{entry}"]}}"#))
        .bytes()
}

pub fn logging_in() -> Jar {
    bundle("m0", r#"it.loginService("task", null).logout();"#)
}

fn check(sandbox: Sandbox, more: &[&str]) -> Run {
    let sandbox = sandbox.file("slingcheck.toml", "self-contained = true\nplatform-users = ['a', 'b']");
    Run::of(maven(&sandbox).args(["-o", "slingcheck:check"]).args(more))
}

#[test]
fn a_mapping_in_a_far_module_is_found_before_anything_is_said() {
    let sandbox = project().file("m0/target/m0-1.jar", logging_in().bytes());
    let run = check(sandbox.file("m19/target/m19-1.jar", mapping(bundle("m19", ""), "far", "m0:task=[a]")), &["-T2"]);
    assert!(run.code == 0 && !run.stdout.contains("[login-unmapped]"), "{}", run.stdout);
    assert!(run.stdout.contains(PASSED_SO_FAR) && run.stdout.matches("together with all others").count() == 1);
}

#[test]
fn a_login_that_no_module_maps_fails_the_build_at_its_end() {
    let run = check(project().file("m0/target/m0-1.jar", logging_in().bytes()), &["-Dslingcheck.failOn=warning"]);
    assert!(run.code == 1 && run.stdout.contains("[login-unmapped]"), "{}", run.stdout);
    assert_eq!(run.stdout.matches(PASSED_SO_FAR).count(), 20, "{}", run.stdout);
}

#[test]
fn a_fault_between_far_modules_fails_the_build_at_its_end() {
    let conflicting = || {
        let sandbox = project().file("m0/target/m0-1.jar", mapping(logging_in(), "own", "m0:task=[a]"));
        sandbox.file("m19/target/m19-1.jar", mapping(bundle("m19", ""), "far", "m0:task=[b]"))
    };
    let run = check(conflicting(), &[]);
    assert!(run.code == 1 && run.stdout.contains("[mapping-conflict]"), "{}", run.stdout);
    assert_eq!(run.stdout.matches(PASSED_SO_FAR).count(), 20, "{}", run.stdout);
    // Each module's own report must be whole.
    let run = check(conflicting(), &["-Dslingcheck.reports=json=target/findings.json"]);
    assert!(run.code == 1 && run.stdout.contains("[mapping-conflict]") && !run.stdout.contains(PASSED_SO_FAR));
}

#[test]
fn a_module_that_fails_by_itself_stops_the_build_there() {
    let run = check(project().file("m3/target/m3-1.jar", bundle("m3", "it.loginAdministrative(null);").bytes()), &[]);
    assert!(run.code == 1 && run.stdout.contains("[admin-login]"), "{}", run.stdout);
    assert_eq!(run.stdout.matches(PASSED_SO_FAR).count(), 3);
}

/// The last module overwrites the first one's jar, which has passed by then.
#[test]
fn a_jar_that_changes_after_it_has_passed_is_read_again() {
    let sandbox = project().file("m19/late/m0-1.jar", bundle("m0", "it.loginAdministrative(null);").bytes());
    let copying = "<build><plugins><plugin><artifactId>maven-resources-plugin</artifactId><executions><execution>\
        <phase>validate</phase><goals><goal>copy-resources</goal></goals><configuration><overwrite>true</overwrite>\
        <outputDirectory>../m0/target</outputDirectory><resources><resource><directory>late</directory></resource>\
        </resources></configuration></execution></executions></plugin></plugins></build></project>";
    let pom = std::fs::read_to_string(sandbox.path("m19/pom.xml")).unwrap().replace("</project>", copying);
    let sandbox = sandbox.file("m19/pom.xml", pom);
    let log = Run::of(maven(&sandbox).args(["validate", "slingcheck:check"])).stdout;
    assert_eq!(log.matches(PASSED_SO_FAR).count(), 20, "{log}");
    assert!(log.contains("[admin-login]") && log.contains("BUILD FAILURE"), "{log}");
}
