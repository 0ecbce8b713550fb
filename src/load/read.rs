//! From what was found to bundles and packages, with the archives nested in them.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::Request;
use super::found::{Found, What};
use crate::code::Followed;
use crate::input::{Container, InputError, disk, isolated, limits};
use crate::jcr::path::folder_of;
use crate::maven::{PackageLayout, Project};
use crate::sling::config::Installer;
use crate::sling::headers::Headers;
use crate::sling::package::{self, Embedded};
use crate::sling::run_modes::RunModes;
use crate::sling::target::Target;
use crate::sling::{Artifact, Bundle, Package, Standing, content, unreadable};

/// One bundle or package.
pub struct Piece {
    pub part: Part,
    pub artifact: Artifact,
    /// Equal for archives with equal entries. Sources have none.
    pub fingerprint: Option<u64>,
    pub target: Option<Target>,
    /// Those of the install folders that it is nested in.
    pub run_modes: RunModes,
}

pub enum Part {
    Bundle(Arc<Bundle>),
    Package(Arc<Package>),
}

impl Part {
    pub fn package(&self) -> Option<&Package> {
        if let Self::Package(package) = self { Some(package) } else { None }
    }
}

/// A piece, then all that is nested in it.
#[derive(Default)]
pub struct Read {
    pub pieces: Vec<Piece>,
    pub problems: Vec<InputError>,
    /// The one that it was read for.
    pub installer: Installer,
}

impl Read {
    /// Whether reading it for the other installer could give something else.
    pub fn depends_on_installer(&self) -> bool {
        self.pieces.iter().any(|piece| match &piece.part {
            Part::Package(it) => it.depends_on_installer || !it.unreadable.is_empty(),
            Part::Bundle(it) => !it.unreadable.is_empty(),
        })
    }

    fn failed(problem: InputError) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }

    /// Keeps nothing of an input that runs out of its allowance.
    fn within_allowance(
        &mut self,
        input: &Container,
        read: impl FnOnce(&mut Self) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        let result = read(self);
        input.allowance().check().inspect_err(|_| *self = Self::default()).and(result)
    }
}

pub fn read(found: &Found, installer: Installer, request: &Request) -> Read {
    let read = isolated(&found.name, || read_all(found, installer, request));
    Read { installer, ..read.unwrap_or_else(Read::failed) }
}

fn read_all(found: &Found, installer: Installer, request: &Request) -> Read {
    let target = request.target.or_else(|| found.target());
    let (bytes, entries, unhashed) = Default::default();
    let reader = Reader { found, request, target, installer, bytes, entries, unhashed };
    let mut read = Read::default();
    let result = match &found.what {
        What::Archive(path) => Container::open_archive(path)
            .and_then(|archive| read.within_allowance(&archive, |read| reader.archive(&archive, true, read))),
        What::PackageSources(layout) => reader.package_sources(layout, &mut read),
        What::Feature(path) => reader.feature(path, &mut read),
        What::BundleSources => reader.bundle_sources(&mut read),
        What::Copy => Ok(()),
    };
    read.problems.extend(result.err().into_iter().chain(reader.unhashed.get().cloned()));
    let project = found.project.as_ref().filter(|_| found.standing != Standing::Sibling);
    read.problems.extend(project.and_then(|project| project.check().err()));
    if let (true, Some(outer)) = (reader.is_exhausted(), read.pieces.first()) {
        let (mebibytes, entries) = (limits::ARCHIVE_BYTES >> 20, limits::ENTRIES);
        let cause = format!("the archives in it pass {mebibytes} MiB or {entries} entries, which is the limit");
        return Read::failed(InputError::new(&outer.artifact.path, cause));
    }
    // A parallel build may be writing a sibling's archive at this moment.
    if found.standing == Standing::Sibling && matches!(found.what, What::Archive(_)) {
        read.problems.clear();
    }
    read
}

struct Reader<'a> {
    found: &'a Found,
    request: &'a Request,
    target: Option<Target>,
    installer: Installer,
    /// Of all nested archives together.
    bytes: AtomicU64,
    entries: AtomicU64,
    /// Only the archive on disk can fail to give its checksum.
    unhashed: OnceLock<InputError>,
}

impl Reader<'_> {
    fn archive(&self, archive: &Container, is_outermost: bool, read: &mut Read) -> Result<(), InputError> {
        let headers = Headers::read(archive, &mut read.problems);
        let name = headers.symbolic_name().map(|name| name.value);
        let is_bundle = name.is_some() && archive.own_origin().file_name().ends_with(".jar");
        // FileVault itself opens what is in `/etc/packages`, and so does the cloud's build with everything.
        let is_stored =
            archive.own_origin().artifact.rsplit("!/").next().is_some_and(|it| it.contains("etc/packages/"));
        let by_installer = !is_outermost && !is_stored && !self.installer.converts();
        if !is_bundle && package::is_package(archive) {
            let (mut package, embedded) = package::of_archive(archive, self.installer, &mut read.problems);
            package.unreadable.extend(unreadable::of_archive(archive, true, by_installer));
            read.pieces.push(self.piece(Part::Package(Arc::new(package)), Some(archive)));
            self.nested(archive, embedded, read);
            return Ok(());
        }
        let build = |problems: &mut Vec<InputError>| {
            let own = || {
                self.request.poms.in_jar(archive, name.as_deref()).map_err(|it| problems.push(it)).ok()?.map(Arc::new)
            };
            let project: Option<Arc<Project>> = self.found.project.clone().filter(|_| is_outermost).or_else(own);
            let target = self.target.or_else(|| Target::of(project.as_ref()?));
            (project, target)
        };
        let followed = if self.request.extras.needs || !(is_outermost && self.found.is_alone) {
            Followed::All
        } else {
            Followed::Admin
        };
        let (mut bundle, target) = Bundle::read(archive, headers, followed, build, &mut read.problems);
        bundle.unreadable.extend(name.as_ref().and_then(|_| unreadable::of_archive(archive, false, by_installer)));
        let is_empty = bundle.code.classes == 0 && name.is_none() && bundle.content.nodes.is_empty();
        let is_mistake = is_outermost && self.found.is_named && !self.request.build.accept_empty;
        if !is_empty || !bundle.script_logins.is_empty() || self.request.build.accept_empty {
            read.pieces.push(Piece { target, ..self.piece(Part::Bundle(Arc::new(bundle)), Some(archive)) });
        } else if is_mistake && read.problems.is_empty() {
            let cause = "nothing to check: it holds no class, and is no OSGi bundle or content package";
            return Err(InputError::new(&bundle.origin, cause));
        }
        Ok(())
    }

    fn nested<'a>(&self, parent: &Container, embedded: Vec<Embedded<'a>>, read: &mut Read) {
        let open = |Embedded { entry, run_modes, is_hidden, is_deep }| {
            // A package seldom shows whether it is meant for AEM, so only a stated target counts.
            let run_modes = run_modes.filter(|_| !is_deep || self.target != Some(Target::Sling));
            let mut inner = Read::default();
            let is_code = entry.name.ends_with(".jar") || is_hidden;
            self.bytes.fetch_add(entry.size.min(limits::ARCHIVE_BYTES), Ordering::Relaxed);
            if self.is_exhausted() || run_modes.is_none() && !is_code {
                return inner;
            }
            let opened = parent.open_nested(entry);
            self.entries.fetch_add(opened.as_ref().map_or(0, |it| it.entries().len() as u64), Ordering::Relaxed);
            match (opened, run_modes) {
                (Ok(archive), Some(outer)) => {
                    self.archive(&archive, false, &mut inner).unwrap_or_else(|problem| inner.problems.push(problem));
                    for (at, piece) in inner.pieces.iter_mut().enumerate() {
                        piece.run_modes =
                            if at == 0 { outer.clone() } else { self.installer.nest(&piece.run_modes, &outer) };
                        if piece.run_modes.term_count() > limits::RUN_MODE_TERMS {
                            let cause = format!(
                                "its folders name more than {} run modes, which is the limit",
                                limits::RUN_MODE_TERMS
                            );
                            inner.problems.push(InputError::new(&piece.artifact.path, cause));
                            piece.run_modes = RunModes::always();
                        }
                    }
                }
                (Ok(jar), None) => {
                    let bundle = Bundle::carried(&jar, self.target(), &mut inner.problems);
                    inner.pieces.push(self.piece(Part::Bundle(Arc::new(bundle)), Some(&jar)));
                }
                // Content may be called `.jar` and be anything.
                (Err(_), None) if parent.read(entry).is_ok_and(|bytes| !bytes.starts_with(b"PK")) => {}
                (Err(problem), _) => inner.problems.push(problem),
            }
            inner
        };
        // A large archive keeps all threads busy by itself, and several at once would multiply the temporary files.
        let (large, small): (Vec<_>, Vec<_>) =
            embedded.into_iter().enumerate().partition(|(_, it)| it.entry.size > limits::NESTED_MEMORY_BYTES);
        let open = |(place, embedded): (usize, Embedded<'a>)| {
            (place, isolated(parent.origin(embedded.entry), || open(embedded)).unwrap_or_else(Read::failed))
        };
        let mut all: Vec<(usize, Read)> = small.into_par_iter().map(open).collect();
        all.extend(large.into_iter().map(open));
        all.sort_by_key(|&(place, _)| place);
        for (_, inner) in all {
            read.pieces.extend(inner.pieces);
            read.problems.extend(inner.problems);
        }
    }

    fn package_sources(&self, layout: &Arc<PackageLayout>, read: &mut Read) -> Result<(), InputError> {
        let project = self.found.project.as_ref();
        let folder = package::open_sources(layout, project)?;
        let sources = |read: &mut Read| {
            let (mut package, embedded) = package::of_sources(
                folder.as_ref(),
                layout,
                project.map(|it| &**it),
                self.installer,
                &mut read.problems,
            );
            // Older archetypes leave an `<embedded>` in `ui.content` that does nothing, and is not needed.
            package
                .archives
                .retain(|it| it.origin.entry.is_some() || self.found.depends_on_target(folder_of(&it.path)));
            read.pieces.push(self.piece(Part::Package(Arc::new(package)), None));
            folder.iter().zip([embedded]).for_each(|(folder, embedded)| self.nested(folder, embedded, read));
            Ok(())
        };
        match &folder {
            Some(folder) => read.within_allowance(folder, sources)?,
            None => sources(read)?,
        }
        // Only the built package holds what the module embeds from outside the project, or has another plugin copy.
        let archive = match layout.built.as_deref().map(Container::open_archive) {
            None => return Ok(()),
            Some(Err(_)) if self.found.standing == Standing::Sibling || layout.variants.is_empty() => return Ok(()),
            Some(opened) => opened?,
        };
        if let Some(own) = read.pieces.first_mut().filter(|_| layout.jcr_root.is_none()) {
            own.artifact = self.artifact(archive.own_origin().to_string(), Some(&archive), None);
        }
        let is_in_sources = |name: &str| {
            folder.as_ref().zip(name.strip_prefix("jcr_root/")).is_some_and(|(it, name)| it.find(name).is_some())
        };
        let is_new = |name: &str| !self.found.is_module_artifact(name) && !is_in_sources(name);
        if !archive.entries().iter().any(|it| disk::is_archive(it.name.as_ref()) && is_new(&it.name)) {
            return Ok(());
        }
        let (_, mut embedded) = package::of_archive(&archive, self.installer, &mut Vec::new());
        embedded.retain(|it| is_new(&it.entry.name));
        read.within_allowance(&archive, |read| {
            self.nested(&archive, embedded, read);
            Ok(())
        })
    }

    fn bundle_sources(&self, read: &mut Read) -> Result<(), InputError> {
        let Some(project) = &self.found.project else { return Ok(()) };
        let Some(stated) = &project.stated.initial_content else { return Ok(()) };
        let Some(root) = project.resource_roots.iter().find(|root| disk::is_folder(root)) else { return Ok(()) };
        let folder = Container::open_folder(root)?;
        let headers = Headers::stating(folder.own_origin(), content::HEADER, &stated.value);
        let nodes = content::load(&folder, &headers, (self.target(), Some(project)), &mut read.problems).nodes;
        read.pieces.push(self.piece(Part::Package(Arc::new(Package::of_nodes(folder.own_origin(), nodes))), None));
        Ok(())
    }

    fn feature(&self, path: &std::path::Path, read: &mut Read) -> Result<(), InputError> {
        match package::of_feature(path, &mut read.problems) {
            Some(feature) => read.pieces.push(self.piece(Part::Package(Arc::new(feature)), None)),
            None if self.found.is_named && read.problems.is_empty() => {
                return Err(InputError::new(disk::name(path), "nothing to check: it is no Sling feature"));
            }
            None => {}
        }
        Ok(())
    }

    fn piece(&self, part: Part, archive: Option<&Container>) -> Piece {
        let artifact = match &part {
            Part::Bundle(it) => {
                self.artifact(it.origin.to_string(), archive, it.symbolic_name.as_ref().map(|it| it.value.clone()))
            }
            Part::Package(it) => self.artifact(it.origin.to_string(), archive, None),
        };
        let fingerprint = archive.map(Container::fingerprint);
        Piece { part, artifact, fingerprint, target: self.target, run_modes: RunModes::always() }
    }

    fn artifact(&self, path: String, archive: Option<&Container>, symbolic_name: Option<String>) -> Artifact {
        let hashed = archive.filter(|_| self.request.extras.checksums).map(Container::sha256);
        let sha256 = hashed.and_then(|it| it.map_err(|problem| _ = self.unhashed.set(problem)).ok()?);
        Artifact { path, sha256, symbolic_name }
    }

    fn target(&self) -> Target {
        self.target.unwrap_or(Target::Sling)
    }

    fn is_exhausted(&self) -> bool {
        self.bytes.load(Ordering::Relaxed) > limits::ARCHIVE_BYTES
            || self.entries.load(Ordering::Relaxed) > limits::ENTRIES as u64
    }
}
