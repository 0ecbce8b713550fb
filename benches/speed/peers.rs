//! Released jars: slingcheck against forbidden-apis and `unzip -tq`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use testkit::{corpus, java, maven};

use crate::timing::{heading, medians, on_cores, peak_memory, row};
use crate::{check, inflate, scratch, slingcheck};

pub const ORDINARY: &str = "org.apache.sling:org.apache.sling.event:4.0.0";
pub const LARGE: &str = "com.adobe.acs:acs-aem-commons-bundle:6.15.4";
const FORBIDDEN_APIS: &str = "de.thetaphi:forbiddenapis:3.11";
const SIGNATURES: &str = "\
org.apache.sling.jcr.api.SlingRepository#loginAdministrative(java.lang.String)
org.apache.sling.api.resource.ResourceResolverFactory#getAdministrativeResourceResolver(java.util.Map)
org.apache.sling.api.resource.ResourceProviderFactory#getAdministrativeResourceProvider(java.util.Map)
";

pub fn bundles() {
    bundle(ORDINARY, true);
    bundle(LARGE, false);
}

fn bundle(coordinates: &str, logs_in_as_admin: bool) {
    let (jar, folder) = (maven::artifact(coordinates), scratch("bundle"));
    let files = corpus::unzip(&fs::read(&jar).unwrap());
    for (name, content) in files.iter().filter(|(name, _)| name.ends_with(".class")) {
        testkit::write(&folder.join("target/classes").join(name), content);
    }
    testkit::write(&folder.join("signatures.txt"), SIGNATURES);
    let verdict = i32::from(logs_in_as_admin);
    let (ours, with_needs) = (|| check(&jar), || slingcheck(&["privileges"], &jar));
    let [time, one_core, two_cores, needs, cli, plugin, unzip] = medians(
        9,
        [
            (ours(), 0),
            (on_cores("0", &ours()), 0),
            (on_cores("0,1", &ours()), 0),
            (with_needs(), 0),
            (forbidden_apis(&folder), verdict),
            (forbidden_apis_plugin(&folder), verdict),
            (unzip(&jar), 0),
        ],
    );
    heading(coordinates);
    row("slingcheck", time, &format!("{:.0} MB", peak_memory(&ours())));
    row("forbidden-apis, command line", cli, &slower(cli, time));
    row("slingcheck privileges", needs, &format!("forbidden-apis takes {}", slower(cli, needs)));
    row("forbidden-apis, Maven plugin", plugin, &slower(plugin, time));
    row("unzip -tq", unzip, &slower(unzip, time));
    row("slingcheck on one core", one_core, &format!("{:.2} times the time on two", one_core / two_cores));
}

pub fn corpus_folder() -> PathBuf {
    let folder = scratch("corpus");
    for file in corpus::files() {
        fs::copy(&file, folder.join(file.file_name().unwrap())).unwrap();
    }
    folder
}

pub fn corpus() {
    let folder = corpus_folder();
    let (ours, floor) = (|| check(&folder), || inflate::command(&folder));
    let [time, one_core, two_cores, floor, floor_on_one, floor_on_two, unzip] = medians(
        9,
        [
            (ours(), 0),
            (on_cores("0", &ours()), 0),
            (on_cores("0,1", &ours()), 0),
            (floor(), 0),
            (on_cores("0", &floor()), 0),
            (on_cores("0,1", &floor()), 0),
            (unzip(&folder.join("*")), 0),
        ],
    );
    heading(&format!("A folder of {} releases", corpus::files().len()));
    row("slingcheck", time, &format!("{:.0} MB", peak_memory(&ours())));
    row("unzip -tq", unzip, &slower(unzip, time));
    row("only inflating", floor, &format!("slingcheck takes {:.2} times as long", time / floor));
    row("slingcheck on one core", one_core, &format!("{:.2} times the time on two", one_core / two_cores));
    row(
        "only inflating on one core",
        floor_on_one,
        &format!("{:.2} times the time on two", floor_on_one / floor_on_two),
    );
}

fn slower(theirs: f64, ours: f64) -> String {
    format!("{:.1} times as long", theirs / ours)
}

fn unzip(archives: &Path) -> Command {
    let mut command = Command::new("unzip");
    command.arg("-tq").arg(archives);
    command
}

fn forbidden_apis(folder: &Path) -> Command {
    let mut command = Command::new("java");
    command.arg("-jar").arg(maven::artifact(FORBIDDEN_APIS)).current_dir(folder);
    command.args(["--dir", "target/classes", "--signaturesfile", "signatures.txt", "--allowmissingclasses"]);
    command.arg("--classpath").arg(std::env::join_paths(java::sling_api()).unwrap());
    command
}

fn forbidden_apis_plugin(folder: &Path) -> Command {
    let dependency = |(artifact, version): (&str, &str)| {
        format!(
            "<dependency><groupId>org.apache.sling</groupId><artifactId>{artifact}</artifactId>\
             <version>{version}</version></dependency>"
        )
    };
    let pom = format!(
        "<project><modelVersion>4.0.0</modelVersion><groupId>b</groupId><artifactId>b</artifactId><version>1</version>\
         <dependencies>{}{}</dependencies><build><plugins>{}</plugins></build></project>",
        [("org.apache.sling.api", "2.27.6"), ("org.apache.sling.jcr.api", "2.4.2")].map(dependency).concat(),
        "<dependency><groupId>javax.jcr</groupId><artifactId>jcr</artifactId><version>2.0</version></dependency>",
        forbidden_apis_step(),
    );
    testkit::write(&folder.join("pom.xml"), pom);
    let mut command = Command::new("mvn");
    command.args(["-B", &format!("{FORBIDDEN_APIS}:check")]).current_dir(folder);
    // Maven exits with 1 for any failure, so see once that it gets as far as the check.
    let log = String::from_utf8_lossy(&command.output().unwrap().stdout).into_owned();
    assert!(log.contains("class file(s) for forbidden API invocations"), "{log}");
    command
}

/// For `<build><plugins>`.
pub fn forbidden_apis_step() -> String {
    let [group, artifact, version] = FORBIDDEN_APIS.split(':').collect::<Vec<_>>()[..] else { unreachable!() };
    format!(
        "<plugin><groupId>{group}</groupId><artifactId>{artifact}</artifactId><version>{version}</version>\
         <configuration><signatures>{SIGNATURES}</signatures><failOnMissingClasses>false</failOnMissingClasses>\
         <ignoreSignaturesOfMissingClasses>true</ignoreSignaturesOfMissingClasses></configuration>\
         <executions><execution><phase>package</phase><goals><goal>check</goal></goals></execution></executions>\
         </plugin>"
    )
}
