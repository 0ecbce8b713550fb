//! The sources of a content package, as a place to add files to.

use std::path::{Path, PathBuf};

use super::project::Reactor;
use crate::format::vault_filter::{self, Filter};
use crate::format::{docview, text, xml};
use crate::input::{InputError, disk};
use crate::jcr::path::segments;
use crate::maven::Project;
use crate::source::Source;

pub struct PackageModule<'a> {
    pub project: &'a Project,
    pub jcr_root: PathBuf,
    /// `None` where the pom states the filter.
    pub filter_file: Option<PathBuf>,
    pub roots: Vec<String>,
    /// It embeds other modules.
    pub embeds: bool,
    filter: Option<Filter>,
}

impl<'a> PackageModule<'a> {
    pub fn all(reactor: &'a Reactor) -> Result<Vec<Self>, InputError> {
        reactor.modules.iter().filter_map(|module| Self::of(&module.project).transpose()).collect()
    }

    fn of(project: &'a Project) -> Result<Option<Self>, InputError> {
        let Some(layout) = project.package_layout() else { return Ok(None) };
        let Some(jcr_root) = layout.jcr_root.clone() else { return Ok(None) };
        let (mut filter, mut roots) = (None, Vec::new());
        let filter_file = layout.filter.file.clone().filter(|_| layout.filter.inline.is_empty());
        if let Some(file) = &filter_file {
            let text = text::xml(&disk::read(file)?).map_err(|cause| InputError::new(disk::name(file), cause))?;
            let source = Source::new(disk::origin(file), text);
            filter = Some(vault_filter::parse(&source.text).map_err(|error| error.refusal(&source))?);
            let sets = xml::parse(&source.text).map_err(|error| error.refusal(&source))?.children;
            roots.extend(sets.iter().filter_map(|set| Some(set.attribute("root")?.value.clone())));
        }
        let embeds = !layout.variants.is_empty();
        Ok(Some(Self { project, jcr_root, filter_file, roots, embeds, filter }))
    }

    /// `None` where the filter is not in the inputs.
    pub fn covers(&self, path: &str) -> Option<bool> {
        self.filter.as_ref().map(|filter| filter.is_empty() || filter.excluder(path).is_none())
    }

    /// The type that the package gives a node.
    pub fn type_of(&self, path: &str) -> Option<String> {
        if disk::is_file(&on_disk(&self.jcr_root, path)) {
            return Some("nt:file".to_owned());
        }
        // A file describes its own node, and may describe those below.
        let mut outward = std::iter::successors(Some(path), |path| Some(path.rsplit_once('/')?.0));
        outward.find_map(|root| {
            let files =
                [on_disk(&self.jcr_root, root).join(".content.xml"), on_disk(&self.jcr_root, &format!("{root}.xml"))];
            files.iter().find_map(|file| declared_type(file, root, path))
        })
    }
}

fn declared_type(file: &Path, root: &str, path: &str) -> Option<String> {
    let source = Source::new(disk::origin(file), text::xml(&disk::read(file).ok()?).ok()?);
    let document = docview::parse(&source.text).ok()?;
    let items = document.items(if root.is_empty() { "/" } else { root }).ok()?;
    let properties = items.iter().find(|item| item.path == path)?.properties(&source.text).ok()?;
    let (_, value) = properties.into_iter().find(|(name, _)| name.value == "jcr:primaryType")?;
    value.items.into_iter().next().map(|item| item.value)
}

/// Where FileVault keeps the node at a repository path.
pub fn on_disk(jcr_root: &Path, path: &str) -> PathBuf {
    let file_name = |name: &str| match name.split_once(':') {
        Some((prefix, _)) if prefix.contains('_') => name.replace(':', "%3a"),
        Some((prefix, local)) => format!("_{prefix}_{local}"),
        None if name.strip_prefix('_').is_some_and(|rest| rest.contains('_')) => format!("_{name}"),
        None => name.strip_suffix(".dir").map_or_else(|| name.to_owned(), |stem| format!("{stem}%2edir")),
    };
    segments(path).fold(jcr_root.to_owned(), |folder, name| folder.join(file_name(name)))
}
