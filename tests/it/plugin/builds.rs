//! One real build of the plugin. It is deployed to a folder, and maven-invoker-plugin runs
//! `maven-wrapper/src/it/shop/invoker.properties` with it. The tests read what those builds left.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use serde_json::Value;
use testkit::root;

use crate::support::Sandbox;
use crate::verify::mock::{self, Mock};

const BINARY: &str = env!("CARGO_BIN_EXE_slingcheck");
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
pub const FOLDER: &str = "slingcheck/slingcheck-maven-plugin";

pub static WORK: LazyLock<PathBuf> = LazyLock::new(|| {
    let work = root().join("target/plugin-test");
    let _lock = testkit::lock(&work.with_extension("lock"));
    // The rest of the repository is other people's artifacts, which the next run can use again.
    for stale in ["plugin", "team", "repository/slingcheck"] {
        let _ = fs::remove_dir_all(work.join(stale));
    }
    let sources = root().join("maven-wrapper");
    fs::create_dir_all(work.join("plugin")).unwrap();
    fs::copy(sources.join("pom.xml"), work.join("plugin/pom.xml")).unwrap();
    for (name, content) in testkit::files(&sources.join("src")) {
        testkit::write(&work.join("plugin/src").join(name), content);
    }
    let folders = env::split_paths(&env::var_os("PATH").unwrap()).collect::<Vec<_>>();
    let name = Path::new(BINARY).file_name().unwrap();
    let without = folders.into_iter().filter(|folder| !folder.join(name).exists()).collect::<Vec<_>>();
    let with = env::join_paths([&[Path::new(BINARY).parent().unwrap().to_owned()], &*without].concat()).unwrap();
    let team = url(&work.join("team"));
    let instance = Mock::start(mock::sling);
    let maven = || {
        let mut maven = testkit::maven::mvn();
        maven.current_dir(work.join("plugin")).env("PATH", env::join_paths(&without).unwrap());
        maven.arg(format!("-Dmaven.repo.local={}", work.join("repository").display()));
        maven.arg(format!("-Dit.seed={}", url(&env::home_dir().unwrap().join(".m2/repository"))));
        maven.arg(format!("-Dit.path={}", with.display()));
        maven.arg(format!("-Dit.url={}", instance.url));
        maven
    };
    let deploy = ["deploy".to_owned(), format!("-Dbinary={BINARY}"), format!("-DaltDeploymentRepository=team::{team}")];
    let output = maven().args(deploy).output().unwrap();
    let logs = fs::read_dir(work.join("plugin/target/it builds/shop")).into_iter().flatten().flatten();
    let logs = logs.map(|it| it.path()).filter(|it| it.extension().is_some_and(|it| it == "log"));
    let last = logs.max_by_key(|it| it.metadata().unwrap().modified().unwrap()).map(|it| fs::read(it).unwrap());
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    assert!(output.status.success(), "{}\n{}", text(&output.stdout), text(&last.unwrap_or_default()));

    testkit::write(&work.join("plugin/other.exe"), "for another platform");
    let other = ["deploy:deploy-file@binary", "-Dbinary=other.exe", "-Dbinary.classifier=other-x86_64"];
    testkit::stdout(maven().args(other).arg(format!("-Durl={team}")));
    work
});

pub fn url(folder: &Path) -> String {
    format!("file:///{}", folder.to_str().unwrap().replace('\\', "/").trim_start_matches('/').replace(' ', "%20"))
}

fn shop(name: &str) -> PathBuf {
    WORK.join("plugin/target/it builds/shop").join(name)
}

fn read(name: &str) -> String {
    String::from_utf8_lossy(&fs::read(shop(name)).expect(name)).into_owned()
}

#[track_caller]
fn holds(name: &str, words: &[&str]) -> String {
    let text = read(name);
    assert!(words.iter().all(|it| text.contains(it)), "expected {words:?} in {name}:\n{text}");
    text
}

fn lines<'a>(log: &'a str, word: &str) -> Vec<&'a str> {
    log.lines().filter(|line| line.contains(word)).collect()
}

#[test]
fn the_plugin_has_the_version_of_the_binary() {
    for file in ["maven-wrapper/pom.xml", "docs/maven.md"] {
        let text: String = fs::read_to_string(root().join(file)).unwrap().split_whitespace().collect();
        assert!(text.contains(&format!("slingcheck-maven-plugin</artifactId><version>{VERSION}<")), "{file}");
    }
    assert!(fs::read_to_string(root().join("README.md")).unwrap().contains(&format!("-plugin:{VERSION}:init")));
}

#[test]
fn a_parallel_build_logs_a_finding_once_as_a_link() {
    let log = holds("parallel.log", &["BUILD SUCCESS", "Not repeated: ", "for aem-cloud"]);
    let found = lines(&log, " [admin-login]");
    assert_eq!(found.len(), 1, "{log}");
    let (file, _) = found[0].strip_prefix("[ERROR] ").and_then(|it| it.split_once(":[9,24] ")).expect(&log);
    let source = shop("legacy/src/java/com/example/reports/Reports.java");
    assert!(Path::new(file).is_absolute(), "{file}");
    assert_eq!(fs::canonicalize(file).unwrap(), fs::canonicalize(source).unwrap());
    assert!(
        !log.contains("[login-unmapped]")
            && lines(&log, "slingcheck-maven-plugin").iter().all(|it| !it.contains("WARN"))
    );
}

#[test]
fn a_finding_that_is_not_repeated_still_counts() {
    for (module, expected) in [("core", 0), ("legacy", 1), ("all", 1)] {
        let report: Value = serde_json::from_str(&read(&format!("{module}/target/findings.json"))).unwrap();
        let findings = report["findings"].as_array().into_iter().flatten();
        assert_eq!(findings.filter(|it| it["rule"] == "admin-login").count(), expected, "{module}");
    }
}

#[test]
fn the_goal_alone_fails_on_a_finding_and_knows_the_resolved_api() {
    let log = holds("alone.log", &["MojoFailureException: slingcheck failed: 2 errors", "[admin-login]"]);
    assert!(lines(&log, "[sling-api-version]")[0].contains("`org.apache.sling.api` 2.4.2 is too old"), "{log}");
}

#[test]
fn a_baseline_from_a_parallel_build_lets_every_module_pass() {
    holds("update-baseline.log", &["[INFO] recorded 1 finding in known.baseline"]);
    holds("known.baseline", &["admin-login"]);
    let log = holds("parameter.log", &["BUILD SUCCESS", "removed 0 findings from known.baseline: 1 left."]);
    assert!(
        log.contains("1 in the baseline") && !log.contains(" [admin-login]") && !log.contains("[waiver-unused]"),
        "{log}"
    );
}

#[test]
fn the_checklist_is_written_once_for_the_build() {
    for log in ["parallel.log", "parameter.log"] {
        assert_eq!(lines(&read(log), "The checklist is in").len(), 1, "{}", read(log));
    }
    for format in ["html", "md", "json"] {
        holds(&format!("target/slingcheck/release.{format}"), &["shop.core-1.0.0.jar", "shop.legacy-1.0.0.jar"]);
    }
    holds("parameter.log", &["--previous=core/target/shop.core-1.0.0.jar"]);
}

#[test]
fn a_url_adds_the_step_deployed() {
    // The mock tells nothing to anybody but this user, with the password from the environment.
    holds("deployed.log", &["The release checklist failed", "Deployed", "`1.0.0` is not installed"]);
    assert!(!read("parameter.log").contains("Deployed"));
    assert!(!(read("deployed.log") + &read("target/slingcheck/release.json")).contains(mock::PASSWORD));
}

#[test]
fn the_binary_comes_from_the_parameter() {
    holds("parameter.log", &[&format!("[{}, check,", Path::new(BINARY).display())]);
}

#[test]
fn the_binary_from_the_path_runs_and_not_checked_is_an_execution_error() {
    holds("path.log", &["MojoExecutionException: slingcheck could not check (exit code 2)", "missing.toml: no such"]);
}

#[test]
fn without_a_binary_the_build_says_how_to_get_one() {
    let log = holds("absent.log", &["There is no slingcheck binary for none", "mvn -f maven-wrapper install"]);
    assert!(!log.contains("at org.apache.maven"), "{log}");
}

#[test]
fn modules_with_nothing_to_check_are_passed_over() {
    for log in ["parallel.log", "alone.log"] {
        assert_eq!(lines(&read(log), "skipped: the module makes no").len(), 2, "{}", read(log));
    }
}

#[test]
fn the_jar_of_an_earlier_build_is_not_taken_for_this_one() {
    holds("early.log", &["slingcheck:check runs before the module's jar is made"]);
}

#[test]
fn skip_needs_no_binary() {
    let log = holds("skip.log", &["BUILD SUCCESS"]);
    assert_eq!(lines(&log, "skipped: slingcheck.skip is set").len(), 12, "two goals in six modules:\n{log}");
}

#[test]
fn a_team_repository_holds_several_platforms_under_one_version() {
    let files = testkit::files(&WORK.join("team").join(FOLDER).join(VERSION));
    let ending = |end: &str| files.iter().filter(|(name, _)| name.ends_with(end)).map(|it| &it.1).collect::<Vec<_>>();
    assert_eq!(ending("-other-x86_64.exe"), [b"for another platform"]);
    assert!(ending(".exe").len() == 2 && ending(".exe").contains(&&fs::read(BINARY).unwrap()));
    assert_eq!(ending(".jar").len(), 1);
    let published = fs::read_to_string(WORK.join("plugin/target/.flattened-pom.xml")).unwrap();
    assert!(ending(".pom") == [published.as_bytes()]);
    assert!(published.contains("<maven>3.3.9</maven>") && !published.contains("<build>"), "{published}");
}

/// Maven in a sandbox, with the repository that the plugin is installed in.
pub fn maven(sandbox: &Sandbox) -> Command {
    let mut maven = sandbox.maven("");
    maven.arg(format!("-Dmaven.repo.local={}", WORK.join("repository").display()));
    maven
}

#[test]
fn the_plugin_guards_every_module_of_the_archetype() {
    crate::projects::whole_archetype::guards_every_module(|sandbox| {
        let mut maven = maven(sandbox);
        maven.arg("-Pplugin");
        maven
    });
}

#[test]
fn the_plugin_passes_over_modules_that_make_no_jar() {
    let sandbox = Sandbox::new().project("", "without-jars");
    let pom = fs::read_to_string(sandbox.path("pom.xml")).unwrap();
    let (before, after) = pom.rsplit_once("</plugins>").unwrap();
    let plugin = format!(
        "<plugin><groupId>slingcheck</groupId><artifactId>slingcheck-maven-plugin</artifactId><version>{VERSION}</version>\
         <executions><execution><goals><goal>check</goal></goals></execution></executions></plugin>"
    );
    let sandbox = sandbox.file("pom.xml", format!("{before}{plugin}</plugins>{after}"));
    for goal in ["package", "slingcheck:check"] {
        let log = testkit::stdout(maven(&sandbox).args([goal, "-Dexec.skip"]));
        assert_eq!(lines(&log, "classified-1.0.0-lib.jar for sling: 1 class").len(), 1, "{log}");
    }
}

/// Builds a copy of the shop, whose module `legacy` fails its check, over the checklist of an earlier build.
fn failing_release(arguments: &[&str]) -> (String, Option<String>) {
    const PAGE: &str = "target/slingcheck/release.html";
    let sandbox = Sandbox::new().folder("", &shop("")).file(PAGE, "Release checklist: passed");
    let output = maven(&sandbox).args(arguments).output().unwrap();
    let log = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(!output.status.success() && log.contains("[admin-login]"), "{log}");
    (log, fs::read_to_string(sandbox.path(PAGE)).ok())
}

#[test]
fn a_release_that_fails_its_check_leaves_the_failing_checklist() {
    let (log, page) = failing_release(&["package", "slingcheck:release"]);
    assert!(log.contains("The release checklist failed"), "{log}");
    assert!(page.expect(&log).contains("<title>Release checklist: failed · shop 1.0.0</title>"));
}

#[test]
fn a_failed_check_fails_the_build_even_if_the_checklist_is_skipped() {
    let pom = read("pom.xml").replace(
        "<goal>release</goal>",
        "</goals></execution><execution><id>skipped</id><configuration><skip>true</skip></configuration>\
         <goals><goal>release</goal>",
    );
    let sandbox = Sandbox::new().folder("", &shop("")).file("pom.xml", pom);
    let output = maven(&sandbox).arg("verify").output().unwrap();
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(!output.status.success() && log.contains("slingcheck:check failed in shop.all, shop.legacy"), "{log}");
    assert!(!sandbox.path("target/slingcheck/release.html").exists());
}

#[test]
fn a_build_that_would_publish_stops_in_the_check_and_leaves_no_checklist() {
    let (log, page) = failing_release(&["install", "slingcheck:release", "-Dmaven.install.skip"]);
    assert!(log.contains("slingcheck failed: 1 error") && !log.contains("The build goes on"), "{log}");
    assert_eq!(page, None);
}
