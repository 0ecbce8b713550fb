//! One thing on disk that is going to be read.

use std::path::PathBuf;
use std::sync::Arc;

use crate::maven::{Dependency, PackageLayout, Project};
use crate::sling::run_modes::RunModes;
use crate::sling::target::Target;
use crate::sling::{Shipping, Standing};

/// Something on disk, and the project that it belongs to if that is available.
pub struct Found {
    /// Its path, as reports show it.
    pub name: String,
    pub what: What,
    pub project: Option<Arc<Project>>,
    pub standing: Standing,
    /// The user gave this very file or folder, so it is a mistake if it holds nothing to check.
    pub is_named: bool,
    /// Nothing else is read with it.
    pub is_alone: bool,
    /// For each package that the module builds, what it embeds.
    pub variants: Vec<Variant>,
    /// What the other modules' artifacts are called, without version and extension.
    pub module_names: Arc<[String]>,
}

pub enum What {
    Archive(PathBuf),
    /// Read from its sources, which are there before it is built and never stale.
    PackageSources(Arc<PackageLayout>),
    Feature(PathBuf),
    /// The initial content of a sibling bundle that is not built yet.
    BundleSources,
    /// A bundle that is not built here, and is read where a built package embeds it.
    Copy,
}

pub struct Variant {
    pub classifier: Option<String>,
    pub modules: Vec<EmbeddedModule>,
    /// What it embeds from outside the project, and in which folder.
    pub foreign: Vec<(Dependency, String)>,
}

pub struct EmbeddedModule {
    /// Its index among all that was found.
    pub found: usize,
    /// The folder in the repository.
    pub target: String,
    /// Some other package, or another folder of this one, has it too.
    pub is_repeated: bool,
    /// Where the package gives it another.
    pub file_name: Option<String>,
    pub run_modes: RunModes,
}

impl Found {
    /// The one that its own pom shows.
    pub fn target(&self) -> Option<Target> {
        Target::of(self.project.as_ref()?)
    }

    /// Of all that it holds, given that nothing embeds it.
    pub fn shipping(&self) -> Shipping {
        let (What::PackageSources(layout), Some(project)) = (&self.what, &self.project) else {
            return Shipping::Untold;
        };
        let is_container = layout.jcr_root.is_none() || project.package_type().is_some_and(|it| it == "container");
        match layout.variants.is_empty() {
            _ if self.standing == Standing::Context => Shipping::Untold,
            true => Shipping::Loose,
            false if is_container => Shipping::In(project.artifact_id.clone()),
            false => Shipping::Untold,
        }
    }

    /// Whether something gets to the instance only by being embedded in this folder.
    pub fn depends_on_target(&self, folder: &str) -> bool {
        self.variants.iter().any(|variant| {
            variant.foreign.iter().any(|(_, target)| target == folder)
                || variant.modules.iter().any(|it| it.target == folder && !it.is_repeated)
        })
    }

    /// Whether an entry of the built package is a copy of another module's artifact, however it got there.
    pub fn is_module_artifact(&self, entry: &str) -> bool {
        let mut renamed = self.variants.iter().flat_map(|it| &it.modules).filter_map(|it| it.file_name.as_deref());
        renamed.any(|name| entry.rsplit('/').next() == Some(name))
            || self.module_names.iter().any(|name| is_artifact_of(name, entry))
    }
}

/// Whether an archive's entry has this name, with any version or none.
pub fn is_artifact_of(name: &str, entry: &str) -> bool {
    let is_version = |rest: &str| rest.strip_prefix('-').is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()));
    let stem = entry.strip_suffix(".jar").or_else(|| entry.strip_suffix(".zip"));
    let rest = stem.and_then(|stem| stem.rsplit('/').next()?.strip_prefix(name));
    rest.is_some_and(|rest| rest.is_empty() || is_version(rest))
}
