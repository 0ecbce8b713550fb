//! From an admin login to its service user.

use super::{LOGIN, job};
use crate::scaffold::{plugin, pom};
use crate::support::Sandbox;

const BODY: &str = r#"r.getResource("/content/zoo"); r.adaptTo(Session.class).getNode("/var/zoo").addNode("log").setProperty("a", 1);"#;

fn project(body: &str, login: &str) -> Sandbox {
    let header = "<Sling-Initial-Content>SLING-INF/content;path:=/apps/zoo;overwrite:=true</Sling-Initial-Content>";
    let build = plugin(
        "maven-bundle-plugin",
        &format!("<instructions><Bundle-SymbolicName>zoo.core</Bundle-SymbolicName>{header}</instructions>"),
    );
    let jar = job(body, "").replace(LOGIN, login).jar();
    Sandbox::new().file("pom.xml", pom("zoo", "bundle", &build)).file("target/zoo-1.jar", jar.bytes())
}

fn admin(body: &str) -> Sandbox {
    project(body, "f.getAdministrativeResourceResolver(null)")
}

fn help(sandbox: &Sandbox) -> String {
    sandbox.json(&["target/zoo-1.jar"]).of_rule("admin-login")[0]["help"].as_str().unwrap().to_owned()
}

#[test]
fn the_help_gives_a_command_with_the_real_paths_that_runs() {
    let sandbox = admin(BODY);
    let help = help(&sandbox);
    let command = help.lines().find_map(|it| it.trim().strip_prefix("slingcheck ")).unwrap();
    assert_eq!(command, "new-service-user my-user --subservice my-task --read /content/zoo --write /var/zoo");
    assert!(help.contains("`--for zoo.Job.run`"), "{help}");
    assert_eq!(sandbox.run(&Vec::from_iter(command.split(' '))).code, 0);
}

#[test]
fn a_user_made_for_the_code_lacks_nothing_and_has_nothing_unused() {
    for name in ["zoo.Job.run", "Job", "Job#run"] {
        let sandbox = admin(BODY);
        let run = sandbox.run(&["new-service-user", "zoo-feed", "--subservice", "feed", "--for", name]);
        assert_eq!(run.code, 0, "{run:#?}");
        let jar =
            job(BODY, "").with("Sling-Initial-Content", "SLING-INF/content;path:=/apps/zoo;overwrite:=true").jar();
        let jar = jar.folder(&sandbox.path("src/main/resources"));
        let sandbox = sandbox.file("migrated.jar", jar.bytes());
        let service = &sandbox.json(&["privileges", "migrated.jar"]).value()["services"][0];
        let is_held = service["needs"].as_array().unwrap().iter().all(|it| it["state"] == "held");
        assert!(is_held && service["complete"] == true && service["unused"] == serde_json::json!([]), "{service:#}");
    }
}

#[test]
fn the_build_before_the_java_is_edited_advises_nothing_but_that_edit() {
    let sandbox = admin(BODY);
    assert_eq!(sandbox.run(&["new-service-user", "zoo-feed", "--subservice=feed", "--for=Job"]).code, 0);
    let unedited = job(BODY, "").replace(LOGIN, "f.getAdministrativeResourceResolver(null)");
    let jar = unedited.with("Sling-Initial-Content", "SLING-INF/content;path:=/apps/zoo;overwrite:=true").jar();
    let jar = jar.folder(&sandbox.path("src/main/resources"));
    let run = sandbox.file("between.jar", jar.bytes()).json(&["between.jar"]);
    let help = run.of_rule("mapping-unused")[0]["help"].as_str().unwrap().to_owned();
    assert!(
        help.starts_with("keep it") && help.contains("`Job.run`: edit the Java") && help.ends_with("`feed`"),
        "{help}"
    );
    assert!(run.findings().iter().all(|it| !it["help"].as_str().unwrap().contains("remove")), "{}", run.stdout);
}

#[test]
fn says_what_it_cannot_take_from_the_code() {
    let unknown = admin("r.getResource(any);");
    assert!(help(&unknown).contains("it needs `jcr:read` at paths that are not known"));
    let command = ["new-service-user", "zoo-feed", "--dry-run", "--for", "Job"];
    unknown.run(&command).refuses(&["--for Job", "no folder that is known"]);
    let run = unknown.run(&[&command[..], &["--read", "/content/zoo"]].concat());
    assert!(run.code == 0 && run.stdout.contains("Not granted for `Job`"), "{run:#?}");
    unknown.run(&["new-service-user", "zoo-feed", "--for", "Jab"]).refuses(&["--for Jab", "no login lies there"]);
}
