//! The modules of a Maven project, downward from an aggregator and around one module.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Poms, Project};
use crate::input::disk::{self, above};
use crate::input::{InputError, limits};

/// How many folders lie between a module and its aggregator at most, as in `bundles/shop/core`.
const FARTHEST_AGGREGATOR: usize = 3;

/// The module that `new-service-user` makes for user nodes where the project has no package for them.
pub const USERS_MODULE: &str = "service-users";

/// A lone bundle cannot list it as a module, so it is known by its place.
pub fn users_module(project: &Project) -> Option<PathBuf> {
    let is_lone = !["pom", "content-package"].contains(&project.packaging.as_str());
    Some(project.folder.as_ref().filter(|_| is_lone)?.join(USERS_MODULE).join("pom.xml"))
        .filter(|pom| disk::is_file(pom))
}

/// A project and, in the order declared, the modules below it.
pub fn modules(root: PathBuf, poms: &Poms) -> Vec<Result<Arc<Project>, InputError>> {
    let (mut pending, mut visited, mut modules) = (vec![root], HashSet::new(), Vec::new());
    while let Some(pom) = pending.pop() {
        let project = poms.on_disk(&pom);
        let identity = project.as_ref().ok().and_then(|it| it.identity());
        if visited.insert(identity.map_or_else(|| disk::identity(&pom), Path::to_owned)) {
            pending.extend(project.iter().flat_map(|it| it.modules()).rev().cloned());
            modules.push(project);
        }
    }
    modules
}

/// All modules of the builds that these projects are part of.
pub fn around<'a>(projects: impl Iterator<Item = &'a Project>, poms: &Poms) -> Vec<Arc<Project>> {
    let (mut known, mut all) = (HashSet::new(), Vec::new());
    for project in projects {
        if project.identity().is_none_or(|pom| known.contains(pom)) {
            continue;
        }
        let outward = std::iter::successors(aggregator(project, poms), |inner| aggregator(inner, poms));
        let Some(root) = outward.take(limits::POM_DEPTH).last().and_then(|root| root.pom.disk.clone()) else {
            continue;
        };
        let found = modules(root, poms).into_iter().flatten();
        all.extend(found.filter(|module| module.identity().is_some_and(|pom| known.insert(pom.to_owned()))));
    }
    all
}

/// The project that lists this one as a module: its parent, or a pom in a folder above.
fn aggregator(project: &Project, poms: &Poms) -> Option<Arc<Project>> {
    let own = project.pom.disk.as_deref()?;
    let folders = std::iter::successors(project.folder.as_deref().map(above), |folder| Some(above(folder)));
    let above = folders.take(FARTHEST_AGGREGATOR).map(|folder| folder.join("pom.xml"));
    let candidates = project.parents_on_disk().map(Path::to_owned).chain(above).filter(|pom| disk::is_file(pom));
    let lists_it = |it: &Arc<Project>| lists(it, own);
    candidates.filter_map(|pom| poms.on_disk(&pom).ok()).find(lists_it)
}

pub fn lists(aggregator: &Project, pom: &Path) -> bool {
    let (listed, own) = (aggregator.modules(), LazyCell::new(|| disk::identity(pom)));
    listed.iter().any(|it| it == pom) || listed.iter().any(|it| disk::identity(it) == *own)
}
