//! A pom as Maven reads it, and the layout of its project.
//!
//! No merged pom is built. A [`model::Model`] is the list of poms and profiles in Maven's order of
//! precedence, and each question walks it, so a run pays only for what it asks.

mod build_setup;
mod dependency;
mod file;
mod headers;
mod instructions;
mod jar;
mod layout;
mod model;
mod modules;
mod path;
mod plugin;
mod profile;
pub mod reactor;
mod resolved;
mod settings;
mod store;
mod value;
mod vault;
pub mod version;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub use build_setup::BundlePlugin;
pub use dependency::{Declared, Dependency};
pub use headers::{Stated, StatedHeaders};
pub use jar::is_by_product;
pub use modules::as_pom;
pub use resolved::{OnClasspath, Resolved};
pub use value::{Doubt, Unknown};
pub use vault::{Embed, PackageLayout, Variant};
pub use version::MavenVersion;

use crate::input::{Container, Entry, InputError, disk};
use crate::source::{Located, Origin};
use file::PomFile;
use model::Model;
use store::{Memo, Store};

/// One module's effective pom.
pub struct Project {
    pub pom: Origin,
    /// `None` for a pom inside a jar.
    pub folder: Option<PathBuf>,
    pub artifact_id: String,
    pub packaging: String,
    /// Where Java and other sources lie; empty for a pom inside a jar.
    pub source_roots: Vec<PathBuf>,
    /// The folders whose files are copied to the root of the jar.
    pub resource_roots: Vec<PathBuf>,
    /// What the build is told to write into the manifest.
    pub stated: StatedHeaders,
    /// Empty unless a build step hands it over.
    pub resolved: Resolved,
    model: Model,
    dependencies: OnceLock<Vec<Dependency>>,
    identity: OnceLock<Option<PathBuf>>,
    modules: OnceLock<Vec<PathBuf>>,
    package_layout: OnceLock<Option<Arc<PackageLayout>>>,
}

/// Reads each pom of a run once. Usable from any thread, and its clones share what is read.
#[derive(Clone, Default)]
pub struct Poms {
    store: Arc<Store>,
    projects: Arc<Memo<PathBuf, Result<Arc<Project>, InputError>>>,
}

impl Poms {
    pub fn on_disk(&self, pom: &Path) -> Result<Arc<Project>, InputError> {
        self.in_build(pom, &Resolved::default())
    }

    /// What a build knows of a module counts only if this is the first question for its pom.
    pub fn in_build(&self, pom: &Path, resolved: &Resolved) -> Result<Arc<Project>, InputError> {
        let read = || Ok(Arc::new(self.project(self.store.project_file(pom)?)?.with(resolved)));
        self.projects.get(path::normalize(pom), read)
    }

    /// The jar's own pom from `META-INF/maven`, not that of a library it inlines.
    pub fn in_jar(&self, jar: &Container, symbolic_name: Option<&str>) -> Result<Option<Project>, InputError> {
        let Some(entry) = own_pom(jar, symbolic_name) else { return Ok(None) };
        let file = PomFile::parse(jar.origin(entry), &jar.read_to_parse(entry)?, file::Home::Jar)?;
        self.project(Arc::new(file)).map(Some)
    }

    fn project(&self, file: Arc<PomFile>) -> Result<Project, InputError> {
        let settings = self.store.settings(file.folder());
        let model = Model::build(Arc::clone(&file), Arc::clone(&self.store), settings)?;
        let own = |name| file.root.child(name).map(|element| model.value(&file, element).text);
        let packaging = own("packaging").unwrap_or_else(|| "jar".to_owned());
        let project = Project {
            pom: file.source.origin.clone(),
            folder: file.folder().map(Path::to_owned),
            artifact_id: own("artifactId").unwrap_or_default(),
            stated: StatedHeaders::of(&model, &packaging),
            packaging,
            source_roots: layout::source_roots(&model),
            resource_roots: layout::resource_roots(&model),
            resolved: Resolved::default(),
            dependencies: OnceLock::new(),
            identity: OnceLock::new(),
            modules: OnceLock::new(),
            package_layout: OnceLock::new(),
            model,
        };
        project.check().map(|()| project)
    }
}

impl Project {
    /// Fails if a value that was asked for so far passed a limit.
    pub fn check(&self) -> Result<(), InputError> {
        self.model.check()
    }

    /// The [`disk::identity`] of its pom.
    pub fn identity(&self) -> Option<&Path> {
        self.identity.get_or_init(|| self.pom.disk.as_deref().map(disk::identity)).as_deref()
    }

    /// The poms of the modules that this pom aggregates.
    pub fn modules(&self) -> &[PathBuf] {
        self.modules.get_or_init(|| modules::of(&self.model))
    }

    /// The main jar in the build folder. `None` if the module never makes one; an error if it is not built.
    pub fn main_jar(&self) -> Result<Option<PathBuf>, InputError> {
        match &self.resolved.artifact {
            Some(jar) if jar.extension().is_some_and(|it| it == "jar") => Ok(Some(jar.clone())),
            _ => jar::main_jar(self),
        }
    }

    /// `None` unless the packaging is `content-package`.
    pub fn package_layout(&self) -> Option<&Arc<PackageLayout>> {
        self.package_layout.get_or_init(|| vault::layout(self).map(Arc::new)).as_ref()
    }

    /// The folder of its Sling features, if it has one.
    pub fn features(&self) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join("src/main/features")).filter(|folder| disk::is_folder(folder))
    }

    pub fn build_folder(&self) -> Option<PathBuf> {
        layout::build_folder(&self.model)
    }

    /// Its `<name>`, which is not inherited, else its artifactId.
    pub fn name(&self) -> String {
        let file = self.model.own();
        let stated = file.root.child("name").map(|it| self.model.value(file, it)).filter(|it| it.doubt.is_none());
        stated.map(|it| it.text).filter(|it| !it.is_empty()).unwrap_or_else(|| self.artifact_id.clone())
    }

    pub fn group_id(&self) -> String {
        self.model.coordinate("groupId").map(|(file, it)| self.model.value(file, it).text).unwrap_or_default()
    }

    /// What `${name}` stands for, if that is sure.
    pub fn property(&self, name: &str) -> Option<String> {
        Some(self.model.expand(&format!("${{{name}}}"))).filter(|it| it.doubt.is_none()).map(|it| it.text)
    }

    pub fn source_encoding(&self) -> Option<String> {
        self.model.get(&["properties", "project.build.sourceEncoding"]).map(|it| it.text)
    }

    /// The parent poms that lie in the project, the nearest first.
    pub fn parents_on_disk(&self) -> impl Iterator<Item = &Path> {
        let in_project = self.model.parents.iter().filter(|parent| parent.folder().is_some());
        in_project.filter_map(|parent| parent.source.origin.disk.as_deref())
    }

    /// What the main code compiles against, in the order of the classpath. Direct dependencies only.
    pub fn dependencies(&self) -> &[Dependency] {
        self.dependencies.get_or_init(|| self.declared().into_iter().map(|it| it.dependency).collect())
    }

    /// The same, with what decides how they travel.
    pub fn declared(&self) -> Vec<Declared> {
        dependency::declared(&self.model)
    }

    /// The BOMs that the pom and its parents import.
    pub fn imports(&self) -> Vec<Dependency> {
        dependency::imports(&self.model)
    }

    /// A dependency's version, its own or the managed one. BOMs are read only now.
    pub fn version_of(&self, dependency: &Dependency) -> Result<Located<MavenVersion>, Doubt> {
        dependency::version(&self.model, dependency)
    }
}

impl fmt::Debug for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Project({})", self.pom)
    }
}

/// Of the poms in a jar, the one whose coordinates fit the jar's names best.
fn own_pom<'a>(jar: &'a Container, symbolic_name: Option<&str>) -> Option<&'a Entry> {
    let poms: Vec<(&str, &str, &Entry)> = (jar.entries().iter())
        .filter_map(|entry| {
            let folder = entry.name.strip_prefix("META-INF/maven/")?.strip_suffix("/pom.xml")?;
            folder.split_once('/').map(|(group, artifact)| (group, artifact, entry))
        })
        .collect();
    let origin = jar.own_origin();
    let file_name = origin.file_name();
    let name = symbolic_name.unwrap_or_default().replace('-', ".");
    let fit = |group: &str, artifact: &str| {
        let (group, dotted) = (group.replace('-', "."), artifact.replace('-', "."));
        let names_file = file_name.strip_prefix(artifact).is_some_and(|rest| {
            rest == ".jar" || rest.strip_prefix('-').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        });
        let in_group = name.starts_with(&group);
        let names_bundle = name == dotted || (in_group && name.ends_with(&format!(".{dotted}")));
        (names_bundle, names_file, in_group, name.split('.').next_back() == dotted.split('.').next_back())
    };
    let best = poms.iter().map(|(group, artifact, _)| fit(group, artifact)).max()?;
    // A pom that fits no name is a library's.
    if best == Default::default() && symbolic_name.is_some() {
        return None;
    }
    let mut fitting = poms.iter().filter(|(group, artifact, _)| fit(group, artifact) == best);
    match (fitting.next(), fitting.next()) {
        (Some((.., entry)), None) => Some(entry),
        _ => None,
    }
}
