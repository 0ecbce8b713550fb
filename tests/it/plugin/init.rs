//! The goals `init` and `help`, and what a teammate gets.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::builds::{FOLDER, VERSION, WORK, maven, url};
use crate::support::{Run, Sandbox};

fn goal(sandbox: &Sandbox, name: &str) -> Run {
    // Offline, as the binaries of other systems are in no repository.
    Run::of(maven(sandbox).args(["-o", &format!("slingcheck:slingcheck-maven-plugin:{VERSION}:{name}")]))
}

fn init(sandbox: &Sandbox) -> String {
    let run = goal(sandbox, "init");
    assert_eq!(run.code, 0, "{}", run.stdout);
    run.stdout
}

fn text(sandbox: &Sandbox, name: &str) -> String {
    fs::read_to_string(sandbox.path(name)).unwrap()
}

fn files(sandbox: &Sandbox) -> Vec<(String, Vec<u8>)> {
    testkit::files(&sandbox.path(""))
}

fn pom(artifact: &str, rest: &str) -> String {
    format!(
        "<project><modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>{artifact}</artifactId>\
         <version>1</version><packaging>pom</packaging>{rest}</project>"
    )
}

#[test]
fn a_pom_keeps_its_encoding_line_ends_and_tabs_and_a_second_run_changes_nothing() {
    let start = "<?xml version='1.0' encoding='ISO-8859-1'?>\n<!-- <build><plugins> -->\n<project xmlns:a='>'>\n\
        \t<modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>a</artifactId><version>1</version>\n\
        \t<name>Caf\u{e9} <![CDATA[</project>]]></name>\n\
        \t<profiles><profile><id>p</id><build><plugins/></build></profile></profiles>\n\t<build>\n\t\t<plugins";
    let added = format!(
        ">\n\t\t\t<plugin>\n\t\t\t\t<groupId>slingcheck</groupId>\n\t\t\t\t<artifactId>slingcheck-maven-plugin</artifactId>\n\
         \t\t\t\t<version>{VERSION}</version>\n\t\t\t\t<executions>\n\t\t\t\t\t<execution>\n\t\t\t\t\t\t<goals>\n\
         \t\t\t\t\t\t\t<goal>check</goal>\n\t\t\t\t\t\t</goals>\n\t\t\t\t\t</execution>\n\t\t\t\t</executions>\n\
         \t\t\t</plugin>\n\t\t</plugins>\n\t</build>\n\t<pluginRepositories>\n"
    );
    let saved = |text: &str| Vec::from_iter(text.replace('\n', "\r\n").chars().map(|it| it as u8));
    let sandbox = Sandbox::new().file("pom.xml", saved(&format!("{start}/>\n\t</build>\n</project>")));
    let sandbox = sandbox.file(".mvn/maven.config", "-Down=1");
    let log = init(&sandbox);
    assert!(log.contains("No binary was found for ") && log.contains("osx-x86_64"), "{log}");
    let edited = fs::read(sandbox.path("pom.xml")).unwrap();
    let is_as_expected = edited.starts_with(&saved(&format!("{start}{added}")))
        && edited.ends_with(&saved("\n\t\t</pluginRepository>\n\t</pluginRepositories>\n</project>"));
    assert!(is_as_expected, "{}", String::from_utf8_lossy(&edited));
    assert!(text(&sandbox, ".mvn/maven.config").starts_with("-Down=1\n-D"));
    assert!(text(&sandbox, "slingcheck.toml").contains("\n# self-contained"));
    let before = files(&sandbox);
    assert!(init(&sandbox).contains("Nothing to change") && files(&sandbox) == before);
}

#[test]
fn an_upgrade_changes_the_version_where_it_is_stated_and_drops_the_old_files() {
    let stating = |version: &str| {
        let rest = format!(
            "<properties><guard><!-- 0.0.1 -->{version}</guard></properties><build><plugins><plugin>\
             <groupId>slingcheck</groupId><artifactId>slingcheck-maven-plugin</artifactId><version>${{guard}}</version>\
             <executions><execution><goals><goal>release</goal></goals></execution></executions></plugin></plugins></build>\
             <pluginRepositories><pluginRepository><id>slingcheck</id>\
             <url>file:${{maven.multiModuleProjectDirectory}}/.mvn/slingcheck</url></pluginRepository></pluginRepositories>"
        );
        pom("a", &rest)
    };
    let old = format!(".mvn/slingcheck/{FOLDER}/0.0.1");
    let sandbox = Sandbox::new().file("pom.xml", stating("0.0.1")).file(&format!("{old}/old.jar"), "");
    let sandbox = sandbox.file("slingcheck.toml", "# ours");
    init(&sandbox);
    assert_eq!((text(&sandbox, "pom.xml"), &*text(&sandbox, "slingcheck.toml")), (stating(VERSION), "# ours"));
    assert!(!sandbox.path(&old).exists());
}

#[test]
fn a_parent_that_is_not_the_root_gets_the_plugin_too() {
    let parent = "<parent><groupId>g</groupId><artifactId>parent</artifactId><version>1</version>\
                  <relativePath>../parent</relativePath></parent>";
    let sandbox = Sandbox::new()
        .file("pom.xml", pom("root", "<modules><module>parent</module><module>core</module></modules>"))
        .file("parent/pom.xml", pom("parent", ""))
        .file("core/pom.xml", pom("core", parent));
    init(&sandbox);
    assert_eq!(text(&sandbox, "core/pom.xml"), pom("core", parent));
    assert_eq!(testkit::stdout(maven(&sandbox).args(["-o", "package"])).matches("skipped: the module").count(), 3);
}

#[test]
fn a_failure_leaves_nothing() {
    // The pom is written last, and its new text cannot be put beside it.
    let sandbox = Sandbox::new().file("pom.xml", pom("a", "")).file("pom.xml.slingcheck-new/in the way", "");
    let (before, run) = (files(&sandbox), goal(&sandbox, "init"));
    assert!(run.code == 1 && run.stdout.contains("slingcheck:init failed"), "{}", run.stdout);
    assert!(files(&sandbox) == before && !sandbox.path(".mvn").exists());
}

#[test]
fn help_lists_the_goals() {
    let log = goal(&Sandbox::new(), "help").stdout;
    assert!(["check", "init", "release"].iter().all(|it| log.contains(&format!("slingcheck:{it}"))), "{log}");
}

/// With line ends as on Windows.
fn git(folder: &Path, arguments: &[&str]) -> String {
    let settings = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "core.autocrlf=true"];
    testkit::stdout(Command::new("git").args(settings).args(arguments).current_dir(folder))
}

/// Commits the project, and clones it into a folder with a space.
fn cloned(sandbox: &Sandbox) -> Sandbox {
    let git = |arguments: &[&str]| git(&sandbox.path(""), arguments);
    let clone = Sandbox::new();
    git(&["init"]);
    git(&["add", "."]);
    git(&["commit", "-m", "Add slingcheck"]);
    git(&["clone", ".", clone.path("my clone").to_str().unwrap()]);
    clone
}

/// With an empty local repository, and a mirror that has all that a build needs but slingcheck.
fn teammate(clone: &Sandbox, program: &Path, mirror_of: &str) -> Command {
    let mirror = clone.path("mirror");
    if !mirror.exists() {
        let all = testkit::files(&WORK.join("repository")).into_iter().filter(|(it, _)| !it.starts_with("slingcheck/"));
        all.for_each(|(name, content)| testkit::write(&mirror.join(name), content));
    }
    let entry = format!("<id>company</id><mirrorOf>{mirror_of}</mirrorOf><url>{}</url>", url(&mirror));
    testkit::write(
        &clone.path("settings.xml"),
        format!("<settings><mirrors><mirror>{entry}</mirror></mirrors></settings>"),
    );
    let _ = fs::remove_dir_all(clone.path("local"));
    let mut command = Command::new(program);
    command.args(testkit::maven::mvn().get_args()).env("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
    command.arg("-s").arg(clone.path("settings.xml")).arg("-gs").arg(clone.path("settings.xml"));
    command.arg(format!("-Dmaven.repo.local={}", clone.path("local").display())).current_dir(clone.path("my clone"));
    command
}

#[test]
fn a_fresh_clone_is_guarded_with_maven_alone() {
    let sandbox = Sandbox::new().project("", "whole-archetype").file(".gitignore", "*.jar\n*.exe\ntarget\n");
    // The plugin's profile would count as the team's own choice.
    let whole = text(&sandbox, "pom.xml");
    let sandbox = sandbox.file("pom.xml", format!("{}</project>\n", whole.split_once("  <profiles>").unwrap().0));
    testkit::stdout(maven(&sandbox).arg("package"));
    init(&sandbox);
    assert!(text(&sandbox, "slingcheck.toml").contains("\nself-contained = true"));
    let (clone, installed) = (cloned(&sandbox), testkit::maven::mvn().get_program().to_owned());
    let log = testkit::stdout(teammate(&clone, installed.as_ref(), "*,!slingcheck").arg("package"));
    assert_eq!(log.matches("passed: 0 errors").count(), 7, "{log}");

    // The mirror has only the plugins of the installed Maven, so this one checks what is built.
    fs::remove_dir_all(clone.path("my clone/ui.config/src/main/content/jcr_root/apps/zoo/osgiconfig/config")).unwrap();
    let mut behind_a_full_mirror = teammate(&clone, &testkit::maven::launcher("3.9.16"), "*");
    let run = Run::of(behind_a_full_mirror.current_dir(clone.path("my clone/core")).arg("slingcheck:check"));
    assert!(run.code == 1 && run.stdout.contains("[login-unmapped]"), "{}", run.stdout);
    assert_eq!(git(&clone.path("my clone"), &["status", "--short", ".mvn"]), "");
}

#[test]
fn a_binary_that_cannot_start_gives_way_to_the_path_or_says_what_to_do() {
    let repository = WORK.join("repository");
    let damaged = format!("{FOLDER}/{VERSION}/slingcheck-maven-plugin-{VERSION}-damaged.exe");
    testkit::write(&repository.join(damaged), b"\x7fELF\x02\x01\x01\0 and no more");
    let sandbox =
        Sandbox::new().project("", "legacy").file("target/legacy-1.0.0.jar", crate::support::sample("legacy"));
    let check = |mut maven: Command| {
        let goal = format!("slingcheck:slingcheck-maven-plugin:{VERSION}:check");
        Run::of(maven.args([&goal, "-Dslingcheck.classifier=damaged"])).stdout
    };
    let log = check(maven(&sandbox));
    assert!(["cannot start on ", "from the PATH", "[admin-login]"].iter().all(|it| log.contains(it)), "{log}");
    let mut without = maven(&sandbox);
    let folders = Vec::from_iter(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
    let name = crate::support::binary().file_name().unwrap().to_owned();
    without.env("PATH", std::env::join_paths(folders.iter().filter(|it| !it.join(&name).exists())).unwrap());
    let log = check(without);
    assert!(
        ["cannot start on ", "-Dslingcheck.executable", "BUILD FAILURE"].iter().all(|it| log.contains(it)),
        "{log}"
    );
}
