//! The exec step runs once for each module, and several of those runs meet one finding. Each is to print its own.

use std::path::{Path, PathBuf};

use super::Placed;
use crate::input::disk;
use crate::maven::{Poms, Project, reactor};
use crate::source::Place;

/// Their findings lie in a configuration, and are found only once the bundle is built.
const NEEDING_A_JAR: [&str; 2] = ["mapping-unused", "mapping-unknown-bundle"];
/// Their findings about a bundle can lie in a parent pom.
const ABOUT_POMS: [&str; 2] = ["sling-api-version", "pom-mismatch"];

/// The modules of a build, as seen from one of them.
pub struct OtherModules {
    /// In the order declared.
    all: Vec<Module>,
    own: usize,
}

struct Module {
    folder: PathBuf,
    makes_jar: bool,
    /// It has the exec step, and makes something for it to check.
    is_checked: bool,
}

impl OtherModules {
    /// `None` for a project that is no module of another.
    pub fn around(pom: &Path) -> Option<Self> {
        let poms = Poms::default();
        let project = poms.on_disk(pom).ok()?;
        let all: Vec<_> =
            reactor::around([&*project].into_iter(), &poms).iter().filter_map(|it| Module::of(it)).collect();
        let folder = Module::of(&project)?.folder;
        Some(Self { own: all.iter().position(|it| it.folder == folder)?, all })
    }

    /// Whether the steps of other modules print this finding.
    pub fn print(&self, placed: &Placed) -> bool {
        let (own, rule) = (&self.all[self.own], placed.finding.rule);
        let is_theirs = |place: &Place| match self.owner(place) {
            Some(index) if self.all[index].is_checked => {
                index > self.own || index < self.own && !(own.makes_jar && NEEDING_A_JAR.contains(&rule))
            }
            _ => {
                !own.makes_jar && ABOUT_POMS.contains(&rule) && self.all.iter().all(|it| it.is_checked || !it.makes_jar)
            }
        };
        // An archive from outside the project is known only to the package that embeds it.
        let is_embedded_here =
            |place: &Place| !own.makes_jar && self.owner(place) == Some(self.own) && is_nested(place);
        is_theirs(placed.place())
            && placed.repeats.iter().all(|repeat| is_theirs(repeat.place()))
            && !placed.finding.related.iter().any(|(place, _)| is_embedded_here(place))
    }

    /// The innermost module that holds the file, or the archive that it lies in.
    fn owner(&self, place: &Place) -> Option<usize> {
        let origin = place.origin();
        let archive = || Path::new(origin.artifact.split("!/").next().unwrap_or_default());
        let file = disk::identity(origin.disk.as_deref().unwrap_or_else(archive));
        let holders = self.all.iter().enumerate().filter(|(_, module)| file.starts_with(&module.folder));
        holders.max_by_key(|(_, module)| module.folder.as_os_str().len()).map(|(index, _)| index)
    }
}

impl Module {
    fn of(project: &Project) -> Option<Self> {
        let makes_jar = ["jar", "bundle"].contains(&project.packaging.as_str()) && project.main_jar() != Ok(None);
        let makes_something = makes_jar || project.package_layout().is_some() || project.features().is_some();
        let folder = disk::identity(project.folder.as_deref()?);
        Some(Self { folder, makes_jar, is_checked: makes_something && project.has_exec_step() })
    }
}

fn is_nested(place: &Place) -> bool {
    place.origin().artifact.contains("!/")
}
