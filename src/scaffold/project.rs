//! The modules of the build, and the bundle that is meant.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::spec;
use crate::input::{InputError, disk};
use crate::load::sources::Built;
use crate::maven::reactor::{self, USERS_MODULE};
use crate::maven::{Poms, Project};
use crate::sling::target::Target;

pub struct Reactor {
    /// The outermost first; never empty.
    pub modules: Vec<Module>,
}

pub struct Module {
    pub project: Arc<Project>,
    /// Its `Sling-Initial-Content`.
    pub header: Option<String>,
    pub is_built: bool,
    symbolic_name: Option<String>,
    is_bundle: bool,
    /// It is the project that the user named, or one of its modules.
    is_near: bool,
}

impl Reactor {
    pub fn around(folder: &Path) -> Result<Self, InputError> {
        let (poms, pom) = (Poms::default(), crate::maven::as_pom(folder.to_owned()));
        if !disk::is_file(&pom) {
            return Err(InputError::new(
                disk::name(&pom),
                "no such file; run this in a Maven project, or give --project",
            ));
        }
        let near = reactor::modules(pom, &poms).into_iter().collect::<Result<Vec<_>, _>>()?;
        let near_poms: Vec<_> = near.iter().map(|it| it.identity().map(Path::to_owned)).collect();
        let mut all = Some(reactor::around(near.iter().take(1).map(Arc::as_ref), &poms))
            .filter(|it| !it.is_empty())
            .unwrap_or(near);
        // It counts even before it is listed as a module.
        let users = all.first().map(|root| folder_of(root).join(USERS_MODULE).join("pom.xml"));
        let is_new = |pom: &PathBuf| all.iter().all(|it| it.identity() != Some(&disk::identity(pom)));
        if let Some(pom) = users.filter(|pom| disk::is_file(pom) && is_new(pom)) {
            all.push(poms.on_disk(&pom)?);
        }
        let module = |project: Arc<Project>| {
            Module::new(near_poms.iter().any(|it| it.as_deref() == project.identity()), project)
        };
        Ok(Self { modules: all.into_iter().map(module).collect::<Result<_, _>>()? })
    }

    pub fn root(&self) -> &Project {
        &self.modules[0].project
    }

    /// The symbolic name to map, and its module if that is known.
    pub fn bundle(&self, asked: Option<&str>) -> Result<(String, Option<&Module>), InputError> {
        let all: Vec<_> = self.modules.iter().filter(|it| it.is_bundle).collect();
        let near: Vec<_> = all.iter().copied().filter(|it| it.is_near).collect();
        let candidates = if near.is_empty() { &all } else { &near };
        let refuse = |cause: String, modules: &[&Module]| {
            let list: Vec<_> = modules.iter().map(|module| module.label()).collect();
            Err(InputError::new(&self.root().pom, format!("{cause}: {}", list.join(", "))))
        };
        let Some(asked) = asked else {
            return match candidates.as_slice() {
                [only @ Module { symbolic_name: Some(name), .. }] => {
                    spec::word("the symbolic name", name, "-_.").map(|()| (name.clone(), Some(*only)))
                }
                [] => Err(InputError::new(&self.root().pom, "builds no bundle; name the one to map with --bundle")),
                [_] => refuse("give the symbolic name with --bundle, or run `mvn package` first".into(), candidates),
                _ => refuse("builds several bundles; choose one with --bundle".into(), candidates),
            };
        };
        let named = all.iter().find(|it| it.symbolic_name.as_deref() == Some(asked));
        let unnamed: Vec<_> = candidates.iter().filter(|it| it.symbolic_name.is_none()).collect();
        match (named, unnamed.as_slice()) {
            (Some(&module), _) | (None, &[&module]) => Ok((asked.to_owned(), Some(module))),
            (None, []) if !all.is_empty() && all.iter().all(|it| it.symbolic_name.is_some()) => {
                refuse(format!("builds no bundle `{asked}`; --bundle takes one of"), &all)
            }
            _ => Ok((asked.to_owned(), None)),
        }
    }

    /// The bundle's, else the newest that a module names, as `check` has it.
    pub fn target(&self, bundle: Option<&Module>) -> Target {
        let of = |module: &Module| Target::of(&module.project);
        bundle.and_then(of).or_else(|| self.modules.iter().filter_map(of).max()).unwrap_or(Target::Sling)
    }

    /// A name for the application's own folders in the repository.
    pub fn own_name(&self) -> String {
        let words = self.root().artifact_id.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        let name = words.collect::<Vec<_>>().join("-");
        match name.as_str() {
            // These mean something to the platform, or to the installer.
            "" | "sling" | "internal" | "system" | "cq" | "config" | "install" => format!("{name}app"),
            _ => name,
        }
    }
}

impl Module {
    fn new(is_near: bool, project: Arc<Project>) -> Result<Self, InputError> {
        let built = project.main_jar().ok().flatten().map(|jar| Built::read(&jar)).transpose()?;
        let is_built = built.is_some();
        let Built { symbolic_name, initial_content } = built.unwrap_or_default();
        // The pom may have changed since the build.
        let stated = project.stated.initial_content.as_ref().map(|it| it.value.lines().map(str::trim).collect());
        let symbolic_name = symbolic_name.or_else(|| project.coming_symbolic_name().filter(|_| !is_built));
        let is_bundle = symbolic_name.is_some() || !is_built && project.bundle_plugin().is_some();
        Ok(Self { project, header: stated.or(initial_content), is_built, symbolic_name, is_bundle, is_near })
    }

    fn label(&self) -> String {
        let unsure = || format!("that of the module `{}`, which its pom does not settle", self.project.artifact_id);
        self.symbolic_name.as_ref().map_or_else(unsure, |name| format!("`{name}`"))
    }
}

pub fn folder_of(project: &Project) -> PathBuf {
    project.folder.clone().unwrap_or_default()
}

pub fn pom_of(project: &Project) -> PathBuf {
    project.pom.disk.clone().unwrap_or_default()
}
