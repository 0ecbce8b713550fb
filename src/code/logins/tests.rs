//! The analysis against the JVM: the fixtures run on a factory that records what it is asked for.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use testkit::{Jar, java, maven};

use super::{Asked, Login, Subservice};
use crate::code::{Lifecycle, analyse};
use crate::input::Container;

fn libraries() -> Vec<PathBuf> {
    [java::sling_api(), vec![maven::artifact("com.google.guava:guava:33.5.0-jre")]].concat()
}

fn logins(classes: &Path, components: &[Lifecycle]) -> Vec<Login> {
    let jar = Container::from_bytes("b.jar".to_owned(), Jar::new().folder(classes).bytes(), 0).unwrap();
    let mut problems = Vec::new();
    let logins = analyse(&jar, None, crate::code::Followed::Admin, || components.to_vec(), &mut problems).logins;
    assert!(problems.is_empty(), "{problems:?}");
    logins
}

/// By the class that is nested in `Exact`, `Doubtful` or `Unknown`.
fn by_example(logins: Vec<Login>) -> BTreeMap<String, Vec<Asked>> {
    let mut examples = BTreeMap::<_, Vec<_>>::new();
    for login in logins {
        let example = login.call.site.class.split('$').take(2).collect::<Vec<_>>().join("$");
        examples.entry(example).or_default().extend(login.asked);
    }
    examples
}

fn compile(fixtures: &[&str], release: &str) -> PathBuf {
    let folders = fixtures.iter().chain(&["logins-recorder"]).map(|it| testkit::root().join("tests/java").join(it));
    java::compile(
        &Vec::from_iter(folders.flat_map(|folder| testkit::files(&folder))),
        &libraries(),
        &["--release", release],
    )
}

fn agrees_with_the_jvm(classes: &Path, classpath: &[PathBuf], holders: &[&str]) -> BTreeMap<String, Vec<Asked>> {
    let mut recorded = BTreeMap::<_, BTreeSet<_>>::new();
    for line in testkit::stdout(java::java(classes, classpath, "Recorder").args(holders)).lines() {
        let (example, name) = line.split_once(' ').unwrap();
        let subservice = if name == "-" { Subservice::Bare } else { Subservice::Named(name.to_owned()) };
        recorded.entry(example.to_owned()).or_default().insert(subservice);
    }
    let examples = by_example(logins(classes, &[]));
    assert!(recorded.keys().eq(examples.keys()), "{:?}\n{:?}", recorded.keys(), examples.keys());
    let mut faults = Vec::new();
    for ((example, asked), real) in examples.iter().zip(recorded.values()) {
        let (unresolved, named): (Vec<_>, Vec<_>) =
            asked.iter().partition(|it| matches!(it.subservice, Subservice::Unresolved(_)));
        let all: BTreeSet<_> = named.iter().map(|it| it.subservice.clone()).collect();
        let certain: BTreeSet<_> = named.iter().filter(|it| it.certain).map(|it| it.subservice.clone()).collect();
        let is_right = match example.split(['.', '$']).nth(1).unwrap() {
            "Exact" => unresolved.is_empty() && all == *real && certain == *real,
            "Doubtful" => unresolved.is_empty() && all.is_superset(real) && certain.is_subset(real),
            _ => !unresolved.is_empty() && certain.is_subset(real),
        };
        let found: Vec<_> = asked.iter().map(|it| (&it.subservice, it.certain)).collect();
        faults.extend((!is_right).then(|| format!("{example}: ran {real:?}, found {found:?}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    examples
}

const HOLDERS: [&str; 3] = ["idioms.Exact", "idioms.Doubtful", "idioms.Unknown"];

/// Java 8 has synthetic accessors, and concatenates with `StringBuilder`.
#[test]
fn java_8_agrees_with_the_jvm() {
    let examples = agrees_with_the_jvm(&compile(&["logins-idioms"], "8"), &libraries(), &HOLDERS);
    let wrong_keys = examples
        .iter()
        .flat_map(|(name, asked)| asked.iter().filter_map(move |it| Some((&**name, it.wrong_key.as_deref()?))));
    assert_eq!(
        Vec::from_iter(wrong_keys),
        [("idioms.Exact$WrongKey", "subservice"), ("idioms.Exact$WrongKeyPut", "user.name")]
    );
    let reason = |example: &str| format!("{:?}", examples[example].iter().map(|it| &it.subservice).collect::<Vec<_>>());
    assert!(reason("idioms.Unknown$NoCaller").contains("which nothing in the bundle calls"));
    let stated =
        |example: &str| Vec::from_iter(examples[example].iter().map(|it| it.stated_at.as_ref()?.method.as_deref()));
    assert_eq!(stated("idioms.Exact$NameHelper"), [Some("run"), Some("run")]);
    assert_eq!(stated("idioms.Exact$Returned"), [None]);
}

#[test]
fn java_17_agrees_with_the_jvm() {
    let classes = compile(&["logins-idioms", "logins-modern"], "17");
    agrees_with_the_jvm(&classes, &libraries(), &[&HOLDERS[..], &["modern.Exact"]].concat());
}

/// A compiler's jars, and all that the examples in its language need.
fn classpath_with(compiler: &[&str]) -> Vec<PathBuf> {
    [maven::artifacts(compiler), libraries(), vec![compile(&["logins-idioms"], "8")]].concat()
}

#[test]
fn kotlin_agrees_with_the_jvm() {
    let classpath = classpath_with(&[
        "org.jetbrains.kotlin:kotlin-compiler:2.2.21",
        "org.jetbrains.kotlin:kotlin-stdlib:2.2.21",
        "org.jetbrains.kotlin:kotlin-script-runtime:2.2.21",
        "org.jetbrains.kotlin:kotlin-reflect:2.2.21",
        "org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.8.0",
        "org.jetbrains:annotations:23.0.0",
    ]);
    let libraries = java::join(&classpath[1..]);
    let options = ["-no-stdlib", "-no-reflect", "-cp", libraries.to_str().unwrap()];
    let classes =
        java::compile_with(&classpath, "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler", "logins-kotlin", &options);
    agrees_with_the_jvm(&classes, &classpath, &["kotlinidioms.Exact"]);
}

/// Up to 3 it calls through arrays of call sites, from 4 on through `invokedynamic`.
#[test]
fn groovy_agrees_with_the_jvm() {
    for compiler in ["org.codehaus.groovy:groovy:3.0.25", "org.apache.groovy:groovy:4.0.28"] {
        let classpath = classpath_with(&[compiler]);
        let classes =
            java::compile_with(&classpath, "org.codehaus.groovy.tools.FileSystemCompiler", "logins-groovy", &[]);
        agrees_with_the_jvm(&classes, &classpath, &["groovyidioms.Exact"]);
    }
}

#[test]
fn a_factory_is_foreign_only_if_another_bundle_may_have_obtained_it() {
    let classes = java::compile_fixture("logins-factories", &java::sling_api(), &[]);
    let component = Lifecycle {
        class: "Factories".to_owned(),
        activate: "start".to_owned(),
        init: 1,
        binds: vec!["use".to_owned()],
        ..Lifecycle::default()
    };
    let logins = logins(&classes, &[component]);
    assert_eq!(logins.len(), 10);
    for login in logins {
        let method = login.call.site.method.unwrap();
        assert_eq!(login.foreign_factory, method.starts_with("foreign"), "{method}");
    }
}

#[test]
fn a_default_that_others_can_replace_is_only_possible() {
    let source = r#"public class Fields {
        org.apache.sling.jcr.api.SlingRepository repository;
        @Deprecated private String injected = "injected";
        public String open = "open";
        private String own = "own";
        void run() throws Exception {
            repository.loginService(injected, null);
            repository.loginService(open, null);
            repository.loginService(own, null);
        }
    }"#;
    let classes = java::compile(&[("Fields.java", source)], &java::sling_api(), &[]);
    let certain: Vec<_> = logins(&classes, &[]).iter().map(|login| login.asked[0].certain).collect();
    assert_eq!(certain, [false, false, true]);
}
