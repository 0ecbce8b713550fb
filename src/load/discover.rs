//! From the user's paths to the archives, source folders and feature files to read.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::found::{Found, What};
use super::{Module, Request, embedding};
use crate::input::{InputError, disk, isolated};
use crate::maven::{self, PackageLayout, Poms, Project, as_pom, reactor};
use crate::sling::{Standing, package};

/// Where Maven, Gradle and IDEs put copies of the sources.
const OUTPUT_FOLDERS: [&str; 4] = ["target", "build", "out", "bin"];

pub struct Discovery {
    pub found: Vec<Found>,
    /// The other modules of the same builds. Nothing of them is read, but they can name the platform.
    pub others: Vec<Arc<Project>>,
}

/// Each thing once, however many paths lead to it.
pub fn find(request: &Request, problems: &mut Vec<InputError>) -> Discovery {
    let poms = &request.poms;
    let (seen, reached, found, others) = Default::default();
    let mut search = Search { poms, problems, standing: Standing::Checked, seen, reached, found, others };
    request.build.modules.iter().for_each(|module| _ = poms.in_build(&module.pom, &module.resolved));
    let mut modules: &[Module] = &[];
    for path in &request.paths {
        if request.build.project.as_deref().is_some_and(|it| it == path || disk::identity(it) == disk::identity(path)) {
            modules = &request.build.modules;
            search.checked(modules);
        } else {
            search.isolated(path);
        }
    }
    if let Some(pom) = &request.pom {
        search.assign(pom);
    }
    search.standing = Standing::Sibling;
    search.siblings(modules, request.build.is_partial);
    search.standing = Standing::Context;
    request.with.iter().for_each(|path| search.isolated(path));
    let Search { mut found, others, .. } = search;
    if let [only] = &mut found[..] {
        only.is_alone = true;
    }
    embedding::link(&mut found, &others, problems);
    Discovery { found, others }
}

struct Search<'a> {
    poms: &'a Poms,
    problems: &'a mut Vec<InputError>,
    standing: Standing,
    /// Files, and the poms of modules.
    seen: HashSet<PathBuf>,
    /// Counts what was seen before too.
    reached: usize,
    found: Vec<Found>,
    others: Vec<Arc<Project>>,
}

impl Search<'_> {
    fn isolated(&mut self, path: &Path) {
        let problem = isolated(disk::name(path), || self.path(path)).err();
        self.problems.extend(problem);
    }

    fn path(&mut self, path: &Path) {
        let before = (self.reached, self.problems.len());
        if disk::is_file(&path.join("pom.xml")) || path.ends_with("pom.xml") {
            for module in reactor::modules(as_pom(path.to_owned()), self.poms) {
                module.and_then(|project| self.module(project)).unwrap_or_else(|problem| self.problems.push(problem));
            }
        } else if disk::is_folder(path) {
            self.folder(path);
        } else if path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("json") || it.eq_ignore_ascii_case("slingosgifeature"))
        {
            self.add(path, What::Feature(path.to_owned()), None, true);
        } else {
            self.archive(path, true);
        }
        if before == (self.reached, self.problems.len()) {
            let cause = "nothing to check: it holds no jar or package, and no module that builds one";
            self.problems.push(InputError::new(disk::name(path), cause));
        }
    }

    /// Maven has said which modules are meant, so none is looked for below them.
    fn checked(&mut self, modules: &[Module]) {
        for module in modules.iter().filter(|module| module.is_checked) {
            let project = self.poms.on_disk(&module.pom);
            project.and_then(|project| self.module(project)).unwrap_or_else(|problem| self.problems.push(problem));
        }
    }

    /// One with no pom of its own.
    fn folder(&mut self, folder: &Path) {
        let is_feature = |path: &Path| path.extension().is_some_and(|it| it == "slingosgifeature");
        let is_root = |path: &Path| path.ends_with("jcr_root");
        if let Some(root) =
            [folder.to_owned(), folder.join("jcr_root")].iter().find(|it| is_root(it) && disk::is_folder(it))
        {
            return self.add(root, What::PackageSources(Arc::new(PackageLayout::around(root))), None, true);
        }
        let is_sources = |path: &Path| is_root(path) && is_main_source(path.strip_prefix(folder).unwrap_or(path));
        for path in disk::search(folder, |it| disk::is_archive(it) || is_feature(it), is_sources, self.problems) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if is_feature(&path) {
                self.add(&path, What::Feature(path.clone()), None, false);
            } else if let Some(project) = self.package_module(&path, folder) {
                self.module(project).unwrap_or_else(|problem| self.problems.push(problem));
            } else if is_root(&path) {
                self.add(&path, What::PackageSources(Arc::new(PackageLayout::around(&path))), None, false);
            } else if !maven::is_by_product(&name) && name != "gradle-wrapper.jar" {
                self.archive(&path, false);
            }
        }
    }

    /// The Maven module below `folder` that has this as its sources or as its package.
    fn package_module(&self, path: &Path, folder: &Path) -> Option<Arc<Project>> {
        let mut poms = path.ancestors().skip(1).take_while(|it| *it != folder).map(|it| it.join("pom.xml"));
        let project = self.poms.on_disk(&poms.find(|pom| disk::is_file(pom))?).ok()?;
        let PackageLayout { jcr_root, built, .. } = &**project.package_layout()?;
        let is_own = [jcr_root, built].into_iter().flatten().any(|it| disk::identity(it) == disk::identity(path));
        is_own.then_some(project)
    }

    fn module(&mut self, project: Arc<Project>) -> Result<(), InputError> {
        let Some(pom) = &project.pom.disk else { return Ok(()) };
        for file in package::feature_files(&project, self.problems) {
            self.add(&file, What::Feature(file.clone()), None, false);
        }
        let users = reactor::users_module(&project).map(|pom| self.poms.on_disk(&pom)).transpose()?;
        let (path, what) = match (project.package_layout(), project.main_jar()) {
            (Some(layout), _) => match (&layout.jcr_root, &layout.built) {
                (None, Some(zip)) if layout.variants.is_empty() => (zip.clone(), What::Archive(zip.clone())),
                _ => (pom.clone(), What::PackageSources(Arc::clone(layout))),
            },
            (None, Ok(Some(jar))) => (jar.clone(), What::Archive(jar)),
            (None, Ok(None)) => {
                self.others.extend((self.standing != Standing::Context).then_some(project));
                return Ok(());
            }
            (None, Err(problem)) if self.standing == Standing::Checked => return Err(problem),
            (None, Err(_)) => (pom.clone(), What::BundleSources),
        };
        self.add(&path, what, Some(Arc::clone(&project)), false);
        users.filter(|it| it.package_layout().is_some()).map_or(Ok(()), |users| self.module(users))
    }

    fn archive(&mut self, path: &Path, is_named: bool) {
        self.add(path, What::Archive(path.to_owned()), self.builder_of(path), is_named);
    }

    /// The project one folder up, if this is its main artifact.
    fn builder_of(&self, archive: &Path) -> Option<Arc<Project>> {
        let pom = Some(disk::above(archive.parent()?).join("pom.xml")).filter(|pom| disk::is_file(pom))?;
        let project = self.poms.on_disk(&pom).ok()?;
        let built = project.package_layout().map_or_else(|| project.main_jar().ok()?, |layout| layout.built.clone())?;
        (disk::identity(&built) == disk::identity(archive)).then_some(project)
    }

    /// `--pom`.
    fn assign(&mut self, pom: &Path) {
        let project = self.poms.on_disk(pom).map_err(|problem| self.problems.push(problem)).ok();
        let mut archives = self.found.iter_mut().filter(|it| matches!(it.what, What::Archive(_)));
        match (archives.next(), archives.count()) {
            (Some(only), 0) => {
                only.project = project;
                self.seen.insert(disk::identity(pom));
            }
            (Some(_), others) => {
                let cause = format!("--pom describes one bundle, but {} were given", others + 1);
                self.problems.push(InputError::new(disk::name(pom), cause));
            }
            (None, _) => {}
        }
    }

    /// A sibling whose pom cannot be read is passed over: its own build says so.
    fn siblings(&mut self, given: &[Module], only_given: bool) {
        let (poms, siblings) = (self.poms, given.iter().filter(|module| !module.is_checked));
        let told = siblings.filter_map(|module| poms.on_disk(&module.pom).ok());
        let mut met: HashSet<_> = given.iter().filter(|it| it.is_checked).map(|it| Some(it.pom.clone())).collect();
        // Maven started in one module knows nothing of the others, so the poms are followed as well.
        let all = told.chain(if only_given { Vec::new() } else { self.around() });
        for project in all.filter(|it| met.insert(it.pom.disk.clone())) {
            self.module(project).unwrap_or_else(|problem| self.problems.push(problem));
        }
    }

    /// The modules of the builds that what was found is part of.
    fn around(&mut self) -> Vec<Arc<Project>> {
        // A package that embeds the other modules is the whole application already.
        let is_whole = |it: &Found, project: &Project| {
            matches!(it.what, What::Archive(_)) && project.package_layout().is_some_and(|it| !it.variants.is_empty())
        };
        let (whole, parts): (Vec<_>, Vec<_>) = (self.found.iter().filter_map(|it| Some((it, it.project.as_deref()?))))
            .partition(|(it, project)| is_whole(it, project));
        self.others.extend(reactor::around(whole.into_iter().map(|(_, it)| it), self.poms));
        reactor::around(parts.into_iter().map(|(_, it)| it), self.poms)
    }

    fn add(&mut self, path: &Path, what: What, project: Option<Arc<Project>>, is_named: bool) {
        self.reached += 1;
        let is_pom = project.as_ref().is_some_and(|it| it.pom.disk.as_deref() == Some(path));
        let pom = project.as_ref().and_then(|it| it.identity()).map(Path::to_owned);
        let names = Vec::from_iter((!is_pom).then(|| disk::identity(path)).into_iter().chain(pom));
        if names.iter().all(|name| !self.seen.contains(name)) {
            self.seen.extend(names);
            let (variants, module_names) = Default::default();
            self.found.push(Found {
                name: disk::name(path),
                what,
                project,
                standing: self.standing,
                is_named,
                is_alone: false,
                variants,
                module_names,
            });
        }
    }
}

/// Not a test's content, and no copy that a build made.
fn is_main_source(way: &Path) -> bool {
    let mut from_src = way.iter().skip_while(|name| *name != "src").skip(1);
    match from_src.next().and_then(|name| name.to_str()) {
        Some("main") => true,
        Some(name) if name == "it" || name.to_lowercase().ends_with("test") => false,
        _ => !way.iter().any(|name| OUTPUT_FOLDERS.iter().any(|it| name == *it)),
    }
}
