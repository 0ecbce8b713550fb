//! What an input names is neither written nor fetched.

use std::fs::{self, File, FileTimes};
use std::io::ErrorKind;
use std::net::TcpListener;
use std::time::SystemTime;

use testkit::{Jar, Package};

use super::poms::{BND, module, pom};
use super::raw::{Zip, admin_class};
use super::{AMENDED, accepted, capped, command, mappings, with_content};
use crate::support::{Run, Sandbox};

const SECRET: &str = "the-secret-word";

/// A file and a port on the loopback interface, which notice being opened.
struct Bait {
    sandbox: Sandbox,
    listener: TcpListener,
}

impl Bait {
    fn new() -> Self {
        let sandbox = Sandbox::new().file("bait", format!("Bundle-SymbolicName: {SECRET}"));
        let bait = Self { sandbox, listener: TcpListener::bind("127.0.0.1:0").unwrap() };
        bait.listener.set_nonblocking(true).unwrap();
        bait
    }

    fn urls(&self) -> [String; 2] {
        let file = format!("file://{}", self.sandbox.path("bait").display());
        [file, format!("http://{}/bait", self.listener.local_addr().unwrap())]
    }

    /// A file system that keeps no access times still shows the file's text in the output.
    #[track_caller]
    fn assert_untouched_by(&self, run: impl FnOnce() -> Run) -> Run {
        let file = self.sandbox.path("bait");
        File::open(&file).unwrap().set_times(FileTimes::new().set_accessed(SystemTime::UNIX_EPOCH)).unwrap();
        let run = run();
        assert_eq!(fs::metadata(&file).unwrap().accessed().unwrap(), SystemTime::UNIX_EPOCH, "the file was read");
        assert_eq!(self.listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
        assert!(!run.stdout.contains(SECRET) && !run.stderr.contains(SECRET), "{run:#?}");
        run
    }
}

/// Each way in which XML can name another file, as what goes before the root element and into it.
fn references(url: &str) -> [(String, String); 5] {
    let schema = format!("xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:schemaLocation='u {url}'");
    [
        (format!("<!DOCTYPE a SYSTEM '{url}'>"), String::new()),
        (format!("<!DOCTYPE a [<!ENTITY e SYSTEM '{url}'>]>"), "<name>&e;</name>".to_owned()),
        (format!("<!DOCTYPE a [<!ENTITY % e SYSTEM '{url}'>%e;]>"), String::new()),
        (format!("<?xml-stylesheet type='text/xsl' href='{url}'?>"), format!("<a {schema}/>")),
        (String::new(), format!("<include xmlns='http://www.w3.org/2001/XInclude' parse='text' href='{url}'/>")),
    ]
}

#[test]
fn no_xml_leads_to_another_file() {
    let bait = Bait::new();
    for (before, inside) in bait.urls().iter().flat_map(|url| references(url)) {
        let xml = |root: &str, attributes: &str| format!("{before}<{root} {attributes}>{inside}</{root}>");
        let jar = (with_content().header("Service-Component", "c.xml"))
            .file("c/n.xml", xml("node", ""))
            .file("c.xml", xml("component", ""))
            .file("META-INF/maven/g/b/pom.xml", xml("project", ""));
        let package = Package::new("p")
            .entry("META-INF/vault/properties.xml", xml("properties", ""))
            .entry("META-INF/vault/filter.xml", xml("workspaceFilter", ""))
            .file("home/users/.content.xml", xml("jcr:root", testkit::package::NAMESPACES));
        let sandbox = Sandbox::new().file("b.jar", jar.bytes()).file("p.zip", package.bytes());
        testkit::write(&sandbox.home().join(".m2/settings.xml"), xml("settings", ""));
        let run = bait.assert_untouched_by(|| capped(&sandbox, &["b.jar", "p.zip", "--format=json"]));
        assert_eq!(run.value()["artifacts"].as_array().unwrap().len(), 2);
    }
}

#[test]
fn no_url_in_a_project_is_opened() {
    let bait = Bait::new();
    for url in bait.urls() {
        let missing = "<groupId>g</groupId><artifactId>missing</artifactId><version>1</version>";
        let body = format!(
            "<parent>{missing}<relativePath>{url}</relativePath></parent>{BND}\
             <repositories><repository><id>r</id><url>{url}</url></repository></repositories>"
        );
        let sandbox =
            module(&body).file("b/bnd.bnd", format!("-include: {url}\nSling-Initial-Content: ${{cat;{url}}}"));
        let settings =
            format!("<settings><mirrors><mirror><mirrorOf>*</mirrorOf><url>{url}</url></mirror></mirrors></settings>");
        testkit::write(&sandbox.home().join(".m2/settings.xml"), settings);
        accepted(&bait.assert_untouched_by(|| capped(&sandbox, &["b"])));
    }
}

#[test]
fn an_archive_leads_to_no_url_and_no_file_on_disk() {
    let bait = Bait::new();
    let path = bait.sandbox.path("bait").display().to_string();
    for target in bait.urls().into_iter().chain([format!("{}{path}", "../".repeat(20)), path]) {
        let bnd = format!("<configuration><bnd>-include: {target}</bnd></configuration></plugin>");
        let file = format!("<nt:file xmlns:nt='http://www.jcp.org/jcr/nt/1.0' src='{target}'/>");
        let repoinit = "c/config/org.apache.sling.jcr.repoinit.RepositoryInitializer-b.config";
        let jar = (with_content().header("Bundle-ClassPath", &target).header("Service-Component", &target))
            .file("META-INF/maven/g/b/pom.xml", pom("b", &BND.replace("</plugin>", &bnd)))
            .file("c/n.xml", format!("<node>{file}</node>"))
            .file(repoinit, format!("references=[\"raw:{target}\"]"));
        let sandbox = Sandbox::new().file("b.jar", jar.bytes());
        accepted(&bait.assert_untouched_by(|| capped(&sandbox, &["b.jar"])));
    }
}

#[test]
fn the_name_of_an_entry_is_never_written_to() {
    let sandbox = module("");
    let outside = sandbox.path("..").canonicalize().unwrap();
    let absolute = format!("{}/out", outside.display());
    let starts = ["../out", "a/../../out", &absolute, "C:/out", "C:\\out", "..\\out", "jcr_root/../../out"];
    let inner = Jar::bundle("inner").file("../A.class", admin_class("../A", 1)).bytes();
    let jar = starts.iter().fold(Zip::bundle(), |zip, start| {
        zip.file(&format!("{start}/A.class"), &admin_class(&format!("{start}/A"), 1))
            .file(&format!("{start}/in.jar"), &inner)
    });
    let package = starts.iter().fold(Zip::default(), |zip, start| {
        zip.file(
            &format!("jcr_root/{start}/config/{AMENDED}-p.cfg.json"),
            mappings(["b=[admin]".to_owned()]).as_bytes(),
        )
        .file(&format!("jcr_root/{start}/in.jar"), &inner)
    });
    let sandbox = sandbox.file("b/target/b-1.jar", jar.bytes()).file("p.zip", package.bytes());
    let listing = || {
        let all = walkdir::WalkDir::new(&outside).sort_by_file_name().into_iter().map(Result::unwrap);
        Vec::from_iter(all.map(|entry| (fs::read(entry.path()).ok(), entry.into_path())))
    };
    let before = listing();
    for arguments in
        [&["check", "--output=report"][..], &["release", "--output=report"], &["logins", "--output=report"]]
    {
        let run = Run::of(command(&sandbox).env("TMPDIR", &outside).args(arguments).args(["b", "p.zip"]));
        assert_eq!(run.stderr, "");
        fs::remove_file(sandbox.path("report")).unwrap();
    }
    let run = capped(&sandbox, &["b", "p.zip", "--update-baseline", "--baseline=report", "--format=json"]);
    assert!(run.value()["excused"].as_array().unwrap().len() > starts.len());
    fs::remove_file(sandbox.path("report")).unwrap();
    assert!(listing() == before);
}
