//! The content loader: which nodes a bundle's `Sling-Initial-Content` makes.

mod descriptor;
mod directives;
mod entries;
mod file_fault;
mod header_fault;
mod listing;
pub(super) mod repository;
mod security;
#[cfg(test)]
mod tests;
mod undeclared;
mod vocabulary;
mod walk;

pub use entries::{Entry, HEADER, Missing};
pub use file_fault::FileFault;
pub use header_fault::HeaderFault;
pub use undeclared::Undeclared;

use std::collections::BTreeSet;

use super::config::Installer;
use super::headers::Headers;
use super::node::Node;
use super::target::Target;
use super::{Extent, cloud_sdk};
use crate::format::version::Version;
use crate::input::{Container, InputError};
use crate::maven::Project;
use crate::sling::api_need::is_built_before;
use crate::source::Located;
use listing::Listing;
use walk::{Faults, Walk};

const REGISTERING: [&str; 2] = ["Sling-Namespaces", "Sling-Nodetypes"];

#[derive(Default)]
pub struct InitialContent {
    /// Entry by entry, and by file name within one. Plain folders are left out.
    pub nodes: Vec<Node>,
    pub loader: Loader,
    /// Of the faults that the cloud's build does not have, as it extracts the content itself.
    pub extent_of_loader: Extent,
    /// As their author meant them, in the header's order.
    pub entries: Vec<Entry>,
    pub header_faults: Vec<Located<HeaderFault>>,
    pub missing: Vec<Located<Missing>>,
    pub file_faults: Vec<Located<FileFault>>,
    pub undeclared: Vec<Undeclared>,
}

impl InitialContent {
    /// Whether the load fails as a whole on some loader, or on an instance that is not prepared for it.
    pub fn may_fail(&self) -> bool {
        self.file_faults.iter().any(|fault| fault.value.may_be_fatal())
            || self.header_faults.iter().any(|fault| fault.value.may_be_fatal())
            || self.missing.iter().any(|missing| missing.value.is_empty_folder)
    }

    /// All entries share one save, so what is sure to fail the load takes every node with it.
    fn is_lost(&self) -> bool {
        let loader = if self.extent_of_loader == Extent::SdkOnly { Loader::StrictJson } else { self.loader };
        self.file_faults.iter().any(|fault| fault.value.is_fatal_from(loader))
            || loader == Loader::Current && self.missing.iter().any(|missing| missing.value.is_empty_folder)
    }

    /// Whether a later entry's `overwrite` deletes what this one loads.
    fn is_erased(&self, index: usize) -> bool {
        let erases =
            |later: &Entry| later.overwrite.is_some() && !later.is_faulty && later.covers_all_of(&self.entries[index]);
        self.loader == Loader::Current && self.entries.iter().skip(index + 1).any(erases)
    }
}

/// The oldest content loader that a target may have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loader {
    Any,
    /// 2.2.0 or newer, whose JSON parser is the strict one.
    StrictJson,
    /// 2.5.0 or newer.
    #[default]
    Current,
}

impl Loader {
    /// Plain Sling is taken to be current, unless the bundle is built for an API from before that.
    /// The Sling Starter 11 has the API 2.18.4 and the loader 2.2.6; the Starter 12 has 2.24.0 and 2.5.2.
    pub fn oldest(target: Target, is_built_before: impl Fn(Version) -> bool) -> Self {
        match target {
            Target::Sling if !is_built_before(Version(2, 24, 0)) => Self::Current,
            Target::Sling if !is_built_before(Version(2, 18, 4)) => Self::StrictJson,
            Target::AemCloud if cloud_sdk::bundle("org.apache.sling.jcr.contentloader") >= Version(2, 5, 0) => {
                Self::Current
            }
            Target::AemCloud | Target::AemLts => Self::StrictJson,
            _ => Self::Any,
        }
    }
}

pub fn may_have(jar: &Container, headers: &Headers) -> bool {
    entries::find_header(headers, &mut Vec::new()).is_some()
        || jar.entries().iter().any(|entry| undeclared::may_be_content(&entry.name))
}

pub fn load(
    jar: &Container,
    headers: &Headers,
    (target, project): (Target, Option<&Project>),
    problems: &mut Vec<InputError>,
) -> InitialContent {
    let mut content = InitialContent::default();
    let header = entries::find_header(headers, &mut content.header_faults);
    if !may_have(jar, headers) {
        return content;
    }
    content.loader = Loader::oldest(target, |release| is_built_before(release, headers, project));
    content.extent_of_loader = Installer::of(target).of_jcr_fault();
    let listing = Listing::new(jar);
    if let Some(header) = header {
        problems.extend(entries::read(&header, &listing, &mut content).err());
    }
    let uninstalled = undeclared::find(&listing, headers, &mut content);
    let mut faults = Faults::default();
    for (index, entry) in content.entries.iter().chain(&uninstalled).enumerate() {
        let first = content.nodes.len();
        Walk { listing: &listing, entry, nodes: &mut content.nodes, faults: &mut faults, problems }.run();
        if content.is_erased(index) {
            content.nodes[first..].iter_mut().for_each(|node| node.is_faulty = true);
        }
    }
    // AEM has many prefixes, and a bundle may register its own.
    let knows_prefixes = target == Target::Sling && REGISTERING.iter().all(|name| headers.get(name).is_none());
    let mut prefixes = BTreeSet::new();
    faults.list.retain(|fault| match &fault.value {
        FileFault::UnknownPrefix(prefix) => knows_prefixes && prefixes.insert(prefix.clone()),
        _ => true,
    });
    content.file_faults = faults.list;
    if content.is_lost() {
        content.nodes.iter_mut().for_each(|node| node.is_faulty = true);
    }
    content
}
