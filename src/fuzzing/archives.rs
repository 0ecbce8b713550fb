//! Zips, classes, and whole applications. A fuzzer cannot guess checksums, so entries are zipped here.

use std::collections::BTreeMap;
use std::path::Path;

use memchr::memmem;

use super::{on_disk, spans};
use crate::check::{Report, Repository};
use crate::code::{self, Lifecycle};
use crate::finding::Severity;
use crate::format::class::{Class, decode, descriptor};
use crate::input::Container;
use crate::load::{self, Extras, Request};
use crate::release::Checklist;
use crate::report::{self, logins, release};
use crate::rules::{self};
use crate::suppress::Settings;

type File<'a> = (&'a [u8], &'a [u8]);

pub fn zip(bytes: &[u8]) -> bool {
    Container::from_bytes("a.zip".to_owned(), bytes.to_vec(), 0).is_ok_and(|archive| reads_all(&archive))
}

fn reads_all(archive: &Container) -> bool {
    let unread = archive.entries().iter().filter(|entry| match archive.read(entry) {
        Ok(bytes) if bytes.starts_with(b"PK") => !archive.open_nested(entry).is_ok_and(|inner| reads_all(&inner)),
        read => read.is_err(),
    });
    unread.count() == 0
}

/// Class files one after the other, each taken for a component.
pub fn class(bytes: &[u8]) -> bool {
    let mut cuts: Vec<usize> = memmem::find_iter(bytes, b"\xCA\xFE\xBA\xBE").collect();
    cuts.push(bytes.len());
    let (mut names, mut components) = (Vec::new(), Vec::new());
    for file in cuts.windows(2).map(|cut| &bytes[cut[0]..cut[1]]) {
        let Ok(class) = Class::parse(file.into()) else { continue };
        read_all_of(&class);
        let name = decode(class.name());
        names.push((format!("{name:.200}.class"), file));
        let (class, activate) = (name.replace('/', "."), "activate".to_owned());
        components.push(Lifecycle { class, activate, binds: vec!["bind".to_owned()], ..Lifecycle::default() });
    }
    let files: Vec<File> = names.iter().map(|(name, file)| (name.as_bytes(), *file)).collect();
    let mut problems = Vec::new();
    let code = code::analyse(&container(&files), None, code::Followed::All, || components.to_vec(), &mut problems);
    assert!(code.activations.iter().all(|it| it.component < components.len() && it.login < code.logins.len()));
    code.classes > 0 && problems.is_empty()
}

/// The reader is lazy, and the analysis asks only about methods near a login.
fn read_all_of(class: &Class) {
    class.pool().constants().count();
    class.supertypes().count();
    let _ = (class.source_file(), class.enclosing_method(), class.is_anonymous(), class.bootstraps());
    for member in class.fields().iter().chain(class.methods()) {
        descriptor::result(class.reference_to(member).descriptor);
        class.constant_value(member);
        let Ok(Some(body)) = class.body(member) else { continue };
        let lines = body.lines();
        for (offset, _) in body.instructions().flatten() {
            lines.at(offset);
        }
    }
}

/// A line `=== NAME` starts an entry. `a.jar!/NAME` is an entry of the nested archive `a.jar`.
pub fn application(listing: &[u8]) -> bool {
    let mut cuts: Vec<usize> = memmem::find_iter(listing, b"=== ").collect();
    cuts.retain(|&at| at == 0 || listing[at - 1] == b'\n');
    cuts.push(listing.len() + 1);
    let sections = cuts.windows(2).map(|cut| &listing[cut[0] + 4..cut[1] - 1]);
    let files: Vec<File> = sections.filter_map(|section| split(section, b"\n")).collect();
    let name = if files.iter().any(|(name, _)| name.starts_with(b"jcr_root/")) { "a.zip" } else { "a.jar" };
    on_disk(name, &nested(&files, 0), |archive| check(archive, libdeflater::crc32(listing)))
}

/// Every rule, and one report: all of them would take most of the time.
fn check(archive: &Path, choice: u32) -> bool {
    let request = Request {
        paths: vec![archive.to_owned()],
        min_sling_api: "2.5.0".to_owned(),
        extras: Extras { needs: true, checksums: false },
        ..Request::default()
    };
    let inspection = load::load(&request, &|_, _| {});
    let Ok(findings) = rules::check(&inspection) else { return false };
    for finding in &findings {
        spans::place(&finding.place);
        finding.related.iter().for_each(|(place, _)| spans::place(place));
    }
    let settings = Settings::default();
    let judged = settings.judge(&inspection, findings, None).unwrap();
    let (report, repository) = (Report::new(&inspection, judged), || Repository::around(archive));
    let view = || crate::logins::view(&inspection);
    let checklist = || Checklist::new(&report, &request, &settings, Severity::Error, None);
    let json = |text: String| serde_json::from_str::<serde::de::IgnoredAny>(&text).map(|_| text).unwrap();
    let text = match choice % 16 {
        0 => json(report::json::render(&report)),
        1 => json(report::sarif::render(&report, &repository(), report::sarif::Excused::Suppressed)),
        2 => json(logins::json::render(&inspection, &view()).collect()),
        3 => json(release::json::render(&checklist()).collect()),
        4 => report::concise::render(&report),
        5 => report::maven::render(&report, false),
        6 => report::github::render(&report, &repository(), false),
        7 => report::junit::render(&report, &repository(), &settings, |_| true),
        8 => logins::human::render(&inspection, &view()),
        9 => release::human::render(&checklist()),
        10 => release::markdown::render(&checklist()),
        11 => release::html::render(&checklist()),
        12 => json(report::gitlab::render(&report, &repository())),
        _ => report::human::render(&report, false, |_| false),
    };
    // Escapes are left out, as the reports for a terminal have their own.
    let control = text.bytes().find(|byte| *byte < b' ' && !b"\n\t\x1b".contains(byte));
    assert!(control.is_none(), "{control:?} from an input is in a report:\n{text}");
    inspection.problems.is_empty()
}

fn nested(files: &[File], depth: usize) -> Vec<u8> {
    let (mut own, mut inner) = (Vec::new(), BTreeMap::<_, Vec<File>>::new());
    for &(name, content) in files {
        match split(name, b"!/").filter(|_| depth <= crate::input::limits::ARCHIVE_DEPTH) {
            Some((archive, name)) => inner.entry(archive).or_default().push((name, content)),
            None => own.push((name, content)),
        }
    }
    let inner: Vec<_> = inner.into_iter().map(|(name, files)| (name, nested(&files, depth + 1))).collect();
    own.extend(inner.iter().map(|(name, bytes)| (*name, bytes.as_slice())));
    stored(&own)
}

fn split<'a>(bytes: &'a [u8], separator: &[u8]) -> Option<File<'a>> {
    memmem::find(bytes, separator).map(|at| (&bytes[..at], &bytes[at + separator.len()..]))
}

pub fn container(files: &[File]) -> Container {
    Container::from_bytes("a.jar".to_owned(), stored(files), 0).unwrap()
}

/// A zip without compression. Unlike a library's writer, it takes any name, and the same one twice.
fn stored(files: &[File]) -> Vec<u8> {
    let word = |number: usize| (number as u32).to_le_bytes();
    let (mut zip, mut list) = (Vec::new(), Vec::new());
    for &(name, content) in files {
        let name = &name[..name.len().min(u16::MAX.into())];
        let (crc, size) = (libdeflater::crc32(content).to_le_bytes(), word(content.len()));
        let header = [&[20, 0][..], &[0; 8], &crc, &size, &size, &word(name.len())].concat();
        list.extend([&b"PK\x01\x02\x14\0"[..], &header, &[0; 10], &word(zip.len()), name].concat());
        zip.extend([&b"PK\x03\x04"[..], &header, name, content].concat());
    }
    let count = (files.len() as u16).to_le_bytes();
    [&zip[..], &list, b"PK\x05\x06\0\0\0\0", &count, &count, &word(list.len()), &word(zip.len()), &[0; 2]].concat()
}
