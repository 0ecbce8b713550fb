//! Which release this is: the name, version and commit of what was given.

use std::path::Path;

use crate::input::{disk, git};
use crate::load::Request;
use crate::sling::Inspection;

#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Identity {
    pub name: Option<String>,
    pub version: Option<String>,
    /// Of the checkout that it lies in. Uncommitted changes are not looked for.
    pub commit: Option<String>,
}

/// One for each path of which anything is known.
pub fn list(request: &Request, inspection: &Inspection) -> Vec<Identity> {
    let of = |path: &Path| {
        let named = of_project(path, request).or_else(|| of_archive(path, inspection));
        let (name, version) = named.unzip();
        let stated = |text: Option<String>| text.map(|it| it.trim().to_owned()).filter(|it| !it.is_empty());
        Identity { name: stated(name), version: stated(version.flatten()), commit: git::commit(path) }
    };
    let mut all: Vec<_> = request.paths.iter().map(|it| of(it)).filter(|it| *it != Identity::default()).collect();
    all.sort();
    all.dedup();
    all
}

/// A pom that cannot be read is a problem of the inspection already.
fn of_project(path: &Path, request: &Request) -> Option<(String, Option<String>)> {
    let pom = if disk::is_folder(path) { path.join("pom.xml") } else { path.to_owned() };
    let project = request.poms.on_disk(Some(&pom).filter(|it| it.extension().is_some_and(|it| it == "xml"))?).ok()?;
    let told = request.build.version.clone().filter(|_| request.build.project.as_deref() == Some(path));
    Some((project.name(), told.or_else(|| project.property("project.version"))))
}

fn of_archive(path: &Path, inspection: &Inspection) -> Option<(String, Option<String>)> {
    let name = disk::name(path);
    let mut packages = inspection.applications.iter().flat_map(|app| &app.packages);
    if let Some(package) = packages.find(|it| *it.origin.artifact == name) {
        return package.id.as_ref().map(|id| (id.name.clone(), Some(id.version.clone())));
    }
    let bundle = inspection.bundles().find(|it| *it.origin.artifact == name)?;
    let version = bundle.headers.get("Bundle-Version").map(|it| it.value.to_owned());
    Some((bundle.symbolic_name.as_ref()?.value.clone(), version))
}

impl Identity {
    /// Such as `shop 1.5.0`.
    pub fn label(&self) -> Option<String> {
        let name = self.name.as_ref()?;
        Some(self.version.as_ref().map_or_else(|| name.clone(), |version| format!("{name} {version}")))
    }
}
