//! Cycles and long chains in poms and bnd files.

use testkit::Jar;

use super::{accepted, capped, over_limit, repeated};
use crate::support::{Run, Sandbox};

fn coordinates(artifact: &str) -> String {
    format!("<groupId>g</groupId><artifactId>{artifact}</artifactId><version>1</version>")
}

pub fn pom(artifact: &str, body: &str) -> String {
    format!("<project>{}{body}</project>", coordinates(artifact))
}

/// The built module `b`.
pub fn module(body: &str) -> Sandbox {
    Sandbox::new().file("b/pom.xml", pom("b", body)).file("b/target/b-1.jar", Jar::bundle("b").bytes())
}

pub const BND: &str = "<build><plugins><plugin><groupId>biz.aQute.bnd</groupId><artifactId>bnd-maven-plugin</artifactId>\
                       <executions><execution><goals><goal>bnd-process</goal></goals></execution></executions>\
                       </plugin></plugins></build>";

fn check(sandbox: &Sandbox) -> Run {
    capped(sandbox, &["b", "--format=json"])
}

fn api(version: &str) -> String {
    let coordinates = "<groupId>org.apache.sling</groupId><artifactId>org.apache.sling.api</artifactId>";
    format!("<dependencies><dependency>{coordinates}{version}</dependency></dependencies>")
}

/// The API's version is `${p0}`, which the last property makes one that is too old.
fn with_properties(last: usize, value: impl Fn(usize) -> String) -> Run {
    let properties = repeated(0..last, |at| format!("<p{at}>{}</p{at}>", value(at)));
    check(&module(&format!(
        "<properties>{properties}<p{last}>2.4.2</p{last}></properties>{}",
        api("<version>${p0}</version>")
    )))
}

fn reference(number: usize) -> String {
    format!("${{p{number}}}")
}

#[test]
fn parents() {
    let parent =
        |at| format!("<parent>{}<relativePath>../p{at}</relativePath></parent>", coordinates(&format!("p{at}")));
    let chain = |count: usize, last: &str| {
        let add = |sandbox: Sandbox, at: usize| {
            let body = if at == count { last.to_owned() } else { parent(at + 1) };
            sandbox.file(&format!("p{at}/pom.xml"), pom(&format!("p{at}"), &body))
        };
        check(&(1..=count).fold(module(&parent(1)), add))
    };
    accepted(&chain(64, ""));
    over_limit(&chain(65, ""), "p64/pom.xml", "more than 64 parents");
    chain(3, &parent(1)).refuses(&["p3/pom.xml: line 1", "its parents form a cycle"]);
}

#[test]
fn properties_that_name_properties() {
    with_properties(63, |at| reference(at + 1)).fires("sling-api-version", "warning", "2.4.2");
    over_limit(&with_properties(64, |at| reference(at + 1)), "b/pom.xml", "more than 64 properties");
    over_limit(&with_properties(40, |at| reference(at + 1).repeat(2)), "b/pom.xml", "1000 property references");
    let long = |at| if at == 0 { reference(1).repeat(900) } else { "a".repeat(2 << 20) };
    over_limit(&with_properties(2, long), "b/pom.xml", "grows past 1 MiB");
}

#[test]
fn a_cycle_of_properties_is_refused_where_its_value_is_needed() {
    with_properties(3, |at| reference((at + 1) % 3))
        .refuses(&["b/pom.xml: its properties form a cycle: `p0`, `p1`, `p2`"]);
    let cycle = "<properties><a>${b}</a><b>${a}</b></properties>";
    check(&module(&format!("{cycle}<packaging>${{a}}</packaging>")))
        .refuses(&["b/pom.xml: its properties form a cycle"]);
    accepted(&check(&module(cycle)));
    accepted(&with_properties(1, reference));
}

#[test]
fn many_values_count_together() {
    let run = |count| {
        let resources = "<resource><directory>r${a}</directory></resource>".repeat(count);
        let properties = format!("<properties><e/><a>{}</a></properties>", "${e}".repeat(900));
        check(&module(&format!("{properties}<build><resources>{resources}</resources></build>")))
    };
    accepted(&run(100));
    over_limit(&run(4000), "b/pom.xml", "more than 500000 steps");
}

#[test]
fn a_list_has_5000_items_at_most() {
    let run =
        |count| check(&module(&format!("<properties>{}</properties>", repeated(0..count, |at| format!("<p{at}/>")))));
    accepted(&run(5000));
    over_limit(&run(5001), "b/pom.xml", "5000");
}

#[test]
fn modules_that_list_each_other_are_read_once() {
    let listing = "<modules><module>.</module><module>..</module><module>../b</module><module>self</module></modules>";
    let root = pom("root", "<packaging>pom</packaging><modules><module>b</module><module>.</module></modules>");
    let sandbox = module(listing).file("pom.xml", root);
    #[cfg(unix)]
    std::os::unix::fs::symlink(".", sandbox.path("b/self")).unwrap();
    #[cfg(not(unix))]
    let sandbox = sandbox.file("b/self/pom.xml", pom("self", "<packaging>pom</packaging>"));
    let run = check(&sandbox);
    accepted(&run);
    assert_eq!(run.value()["artifacts"].as_array().unwrap().len(), 1);
}

#[test]
fn boms() {
    let managing = |what: &str| format!("<dependencyManagement>{what}</dependencyManagement>");
    let importing = |at| {
        let bom = coordinates(&format!("bom{at}")) + "<type>pom</type><scope>import</scope>";
        managing(&format!("<dependencies><dependency>{bom}</dependency></dependencies>"))
    };
    let chain = |count: usize, last: &str| {
        let sandbox = module(&(importing(1) + &api("")));
        for at in 1..=count {
            let body = if at == count { last.to_owned() } else { importing(at + 1) };
            let file = sandbox.home().join(format!(".m2/repository/g/bom{at}/1/bom{at}-1.pom"));
            testkit::write(&file, pom(&format!("bom{at}"), &body));
        }
        check(&sandbox)
    };
    let old = managing(&api("<version>2.4.2</version>"));
    chain(64, &old).fires("sling-api-version", "warning", "2.4.2");
    over_limit(&chain(65, &old), "b/pom.xml", "more than 64 deep");
    accepted(&chain(3, &importing(1)));
}

#[test]
fn bnd_includes() {
    let chain = |count: usize, last: &str| {
        let add = |sandbox: Sandbox, at| sandbox.file(&format!("b/{at}.bnd"), format!("-include: {}.bnd", at + 1));
        let first = module(BND).file("b/bnd.bnd", "-include: 2.bnd");
        check(&(2..count).fold(first, add).file(&format!("b/{count}.bnd"), last))
    };
    chain(64, "Bundle-SymbolicName: other").fires("pom-mismatch", "error", "other");
    over_limit(&chain(65, ""), "b/pom.xml", "more than 64 files");
    over_limit(&chain(2, "-include: bnd.bnd, 2.bnd"), "b/pom.xml", "include each other");
}
