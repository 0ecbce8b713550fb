//! What a running Maven knows of a module, which outranks what we derive from its pom.

use std::path::PathBuf;

use super::{MavenVersion, Project};

#[derive(Clone, Default)]
pub struct Resolved {
    pub artifact: Option<PathBuf>,
    pub source_roots: Vec<PathBuf>,
    /// What the main code compiles against, in order, with the transitive dependencies.
    pub classpath: Vec<OnClasspath>,
}

#[derive(Clone)]
pub struct OnClasspath {
    pub group: String,
    pub artifact: String,
    pub version: MavenVersion,
    /// For a transitive dependency, the group and artifact of the direct one that brings it.
    pub through: Option<(String, String)>,
}

impl Project {
    pub(super) fn with(mut self, resolved: &Resolved) -> Self {
        self.source_roots.splice(..0, resolved.source_roots.iter().cloned());
        Self { resolved: resolved.clone(), ..self }
    }
}
