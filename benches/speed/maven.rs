//! What the plugin adds to a warm, offline `mvn clean package`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Instant;

use crate::application::{Size, bundle_name};
use crate::peers::forbidden_apis_step;
use crate::timing::{heading, mean_and_margin, median, row};
use crate::{binaries, scratch};

const ROUNDS: usize = 60;
const OURS: &str = "slingcheck";
const THEIRS: &str = "forbiddenapis";

/// For `<build><plugins>`, once the plugin is installed.
static STEP: LazyLock<String> = LazyLock::new(|| {
    let plugin = copy("maven-wrapper", "plugin", str::to_owned);
    testkit::stdout(mvn(&plugin).arg("install").arg(format!("-Dbinary={}", binaries::SHIPPED.display())));
    format!(
        "<plugin><groupId>slingcheck</groupId><artifactId>slingcheck-maven-plugin</artifactId><version>{}</version>\
         <executions><execution><goals><goal>check</goal></goals></execution></executions></plugin>",
        env!("CARGO_PKG_VERSION")
    )
});

/// In milliseconds.
#[derive(Clone, Copy)]
struct Build {
    whole: f64,
    /// From each start of the plugin's goal to the start of what follows it, by Maven's log.
    in_goal: f64,
}

pub fn archetype() {
    let project = |name: &str, step: &str, proof: &str| {
        let with_step = |pom: &str| pom.replacen("<build>", &format!("<build><plugins>{step}</plugins>"), 1);
        warm(copy("test-bundles/whole-archetype", name, with_step), proof)
    };
    let builds = [
        (project("bare", "", "BUILD SUCCESS"), OURS),
        (project("ours", &STEP, "passed: 0 errors"), OURS),
        (project("theirs", &forbidden_apis_step(), "for forbidden API invocations"), THEIRS),
    ];
    let round = |number: usize| {
        // Each goes first equally often.
        let mut times = [0, 1, 2].map(|turn| (turn + number) % 3).map(|at| (at, time(&builds[at].0, builds[at].1)));
        times.sort_by_key(|(at, _)| *at);
        times.map(|(_, build)| build)
    };
    let rounds: Vec<_> = (0..ROUNDS).map(round).collect();
    let bare = median(rounds.iter().map(|it| it[0].whole).collect());
    let show = |name: &str, of_round: &dyn Fn(&[Build; 3]) -> f64| {
        let (mean, margin) = mean_and_margin(&Vec::from_iter(rounds.iter().map(of_round)));
        row(name, mean, &format!("± {margin:.0}, {:.1}% of the build", 100.0 * mean / bare));
    };
    heading(&format!("The whole archetype, {ROUNDS} rounds"));
    row("the build with no check", bare, "");
    show("slingcheck adds", &|it| it[1].whole - it[0].whole);
    show("forbidden-apis adds", &|it| it[2].whole - it[0].whole);
    show("forbidden-apis adds more by", &|it| it[2].whole - it[1].whole);
    show("within slingcheck's goal", &|it| it[1].in_goal);
    show("within forbidden-apis' goal", &|it| it[2].in_goal);
    show("forbidden-apis' goal takes more by", &|it| it[2].in_goal - it[1].in_goal);
}

pub fn modules() {
    let [few, many] = [20, 200].map(|count| warm(write_modules(count), "passed: 0 errors, 0 warnings"));
    let rounds: Vec<_> = (0..3).map(|_| [&few, &many].map(|project| time(project, OURS).in_goal)).collect();
    let [short, long] = [0, 1].map(|at| median(rounds.iter().map(|it| it[at]).collect()));
    heading("Within the plugin's goal, for bundles with a login each and a package that maps them all");
    row("20 modules", short, "");
    row("200 modules", long, &format!("{:.1} times as long", long / short));
}

/// The classes are compiled already, which shortens the builds and is all the same to the plugin.
fn write_modules(count: usize) -> PathBuf {
    let (folder, size) = (scratch(&format!("{count}-modules")), Size { jars: count - 1, logins: 1, ..Size::SMALL });
    let own = "<groupId>bench</groupId><artifactId>root</artifactId><version>1</version>";
    let pom = |module: &str, body: String| {
        let text = format!("<project><modelVersion>4.0.0</modelVersion>{body}</project>");
        testkit::write(&folder.join(module).join("pom.xml"), text);
    };
    let module = |name: &str, packaging: &str, plugin: &str| {
        let build =
            format!("<packaging>{packaging}</packaging><build><plugins><plugin>{plugin}</plugin></plugins></build>");
        pom(name, format!("<parent>{own}</parent><artifactId>{name}</artifactId>{build}"));
        format!("<module>{name}</module>")
    };
    let (classes, mut modules) = (testkit::files(&size.classes()), String::new());
    for name in (0..size.jars).map(bundle_name) {
        let resources = folder.join(&name).join("src/main/resources");
        classes.iter().for_each(|(file, content)| testkit::write(&resources.join(file), content));
        let header = format!("<manifestEntries><Bundle-SymbolicName>{name}</Bundle-SymbolicName></manifestEntries>");
        let plugin = format!(
            "<artifactId>maven-jar-plugin</artifactId><configuration><archive>{header}</archive></configuration>"
        );
        modules += &module(&name, "jar", &plugin);
    }
    let content = folder.join("config/src/main/content");
    size.configs().iter().for_each(|(file, text)| testkit::write(&content.join("jcr_root").join(file), text));
    let filter = r#"<workspaceFilter version="1.0"><filter root="/apps/bench"/></workspaceFilter>"#;
    testkit::write(&content.join("META-INF/vault/filter.xml"), filter);
    let vault = "<groupId>org.apache.jackrabbit</groupId><artifactId>filevault-package-maven-plugin</artifactId>\
        <version>1.4.0</version><extensions>true</extensions><configuration><packageType>container</packageType></configuration>";
    modules += &module("config", "content-package", vault);
    pom(
        "",
        format!(
            "{own}<packaging>pom</packaging><modules>{modules}</modules><build><plugins>{}</plugins></build>",
            *STEP
        ),
    );
    folder
}

/// A first build fetches all, and must log `proof`.
fn warm(project: PathBuf, proof: &str) -> PathBuf {
    let log = testkit::stdout(mvn(&project).args(["clean", "package"]));
    assert!(log.contains(proof), "{log}");
    project
}

fn time(project: &Path, plugin: &str) -> Build {
    let start = Instant::now();
    // Each line then starts with the milliseconds since Maven's start.
    let arguments = ["--offline", "-Dorg.slf4j.simpleLogger.showDateTime=true", "clean", "package"];
    let log = testkit::stdout(mvn(project).args(arguments));
    let whole = start.elapsed().as_secs_f64() * 1000.0;
    let marks = log.lines().filter_map(|line| {
        let (time, text) = line.split_once(" [INFO] ")?;
        Some((time.parse::<f64>().ok()?, text)).filter(|_| text.starts_with("--"))
    });
    let (marks, opening) = (Vec::from_iter(marks), format!("--- {plugin}"));
    let in_goal = marks.windows(2).filter(|it| it[0].1.starts_with(&opening)).map(|it| it[1].0 - it[0].0).sum();
    Build { whole, in_goal }
}

fn copy(from: &str, name: &str, change_pom: impl Fn(&str) -> String) -> PathBuf {
    let folder = scratch(name);
    for (name, content) in testkit::files(&testkit::root().join(from)) {
        match name.as_str() {
            "pom.xml" => testkit::write(&folder.join(&name), change_pom(str::from_utf8(&content).unwrap())),
            _ if name.split('/').any(|part| part == "target") => {}
            _ => testkit::write(&folder.join(&name), content),
        }
    }
    folder
}

/// With a repository of its own, so that nothing is installed into the user's.
fn mvn(project: &Path) -> Command {
    let mut command = Command::new("mvn");
    let repository = testkit::root().join("target/bench/repository");
    command.arg("-B").arg(format!("-Dmaven.repo.local={}", repository.display())).current_dir(project);
    command
}
