//! What Sling does with the inputs. The result is an [`Application`], which is all that rules see.

pub mod api;
pub mod api_need;
pub mod api_use;
mod bundle;
pub mod chain;
pub mod cloud_sdk;
pub mod component;
pub mod config;
pub mod content;
mod extent;
pub mod headers;
pub mod needs;
pub mod node;
pub mod ownership;
pub mod package;
pub mod run_modes;
pub mod script;
pub mod target;
pub mod unreadable;
pub mod users;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

pub use bundle::Bundle;
pub use extent::Extent;
pub use package::Package;

use crate::format::version::Version;
use crate::input::InputError;
use crate::jcr::location::Location;
use crate::source::{Located, Origin};
use config::mapper;
use node::Node;
use run_modes::RunModes;

/// All that one run has read.
pub struct Inspection {
    pub target: target::Target,
    pub artifacts: Vec<Artifact>,
    /// More than one where the inputs hold alternatives, such as a cloud package and a classic one.
    pub applications: Vec<Application>,
    /// What could not be checked.
    pub problems: Vec<InputError>,
}

/// What is deployed to one instance together.
pub struct Application {
    /// The archive or module that sets it apart from its alternatives, if it has any.
    pub name: Option<String>,
    pub target: target::Target,
    /// The least that the instance has; 0 where the poms do not tell.
    pub service_pack: u32,
    /// The oldest `org.apache.sling.api` artifact to accept.
    pub min_sling_api: Version,
    /// One for each checked bundle.
    pub api_uses: Vec<api_use::ApiUse>,
    /// The packages of the Sling APIs that its bundles export.
    pub api_exports: Vec<(String, Version)>,
    /// Users that the platform has beside those that slingcheck knows of.
    pub platform_users: Vec<String>,
    /// By service, the trees that the team declares for what its code does at unknown paths.
    pub service_paths: BTreeMap<String, Vec<Location>>,
    /// The team's word that no other project brings its mappings and users.
    pub self_contained: bool,
    /// Something that is deployed with it and was not read, as a noun phrase.
    pub unread: Option<String>,
    pub bundles: Vec<Deployed<Bundle>>,
    pub packages: Vec<Deployed<Package>>,
    pub configs: config::Configs,
    /// What stops the target's own build.
    pub refusals: Vec<Located<config::Refusal>>,
    pub users: users::Users,
    pub chains: chain::Chains,
    /// See [`Self::needs`].
    pub needs: OnceLock<needs::Needs>,
    pub needs_aem: OnceLock<bool>,
    pub standings: HashMap<Arc<str>, Standing>,
}

/// A bundle or a package as part of one application.
pub struct Deployed<T> {
    pub part: Arc<T>,
    /// Those of the install folders that it is nested in.
    pub run_modes: RunModes,
    pub standing: Standing,
    pub shipping: Shipping,
}

/// What a Maven project's poms say of how a part gets to an instance.
#[derive(Clone, Default, PartialEq, Eq)]
pub enum Shipping {
    #[default]
    Untold,
    /// In the container module, such as `all`, of this artifactId.
    In(String),
    /// It is a package module that no other embeds.
    Loose,
}

/// Why something was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Checked,
    /// Another module of the project. Its faults are reported where they break a checked bundle's chain.
    Sibling,
    /// Given with `--with`, and never reported on.
    Context,
}

/// An archive or a module that was checked.
pub struct Artifact {
    pub path: String,
    pub sha256: Option<String>,
    pub symbolic_name: Option<String>,
}

impl Inspection {
    /// The checked bundles, each once.
    pub fn bundles(&self) -> impl Iterator<Item = &Bundle> {
        let mut seen = HashSet::new();
        let all = self.applications.iter().flat_map(|app| &app.bundles);
        all.filter(move |it| it.standing == Standing::Checked && seen.insert(Arc::as_ptr(&it.part))).map(|it| &*it.part)
    }
}

impl Application {
    /// Worked out when first asked for, as it depends on what was not read.
    pub fn needs(&self) -> &needs::Needs {
        self.needs.get_or_init(|| needs::Needs::new(self))
    }

    pub fn installer(&self) -> config::Installer {
        config::Installer::of(self.target)
    }

    pub fn unreadable_in_packages(&self) -> impl Iterator<Item = &Located<unreadable::Unreadable>> {
        self.packages.iter().flat_map(|package| &package.unreadable).chain(&self.users.defined.unreadable)
    }

    /// Fails if what was asked about its mappings so far passed the limit.
    pub fn check(&self) -> Result<(), InputError> {
        let Some(config) = self.configs.all.first().filter(|_| self.configs.steps.has_run_out()) else { return Ok(()) };
        let limit = crate::input::limits::RUN_MODE_STEPS;
        let cause = format!("following the mappings through all run modes and bundles takes more than {limit} steps");
        Err(InputError::new(&config.place.origin().artifact, cause + ", which is the limit"))
    }

    /// Whether its mapper reads `[principal]`; `None` where that depends on a service pack that is not known.
    pub fn reads_principals(&self) -> Option<bool> {
        mapper::reads_principals(self.target, self.service_pack)
    }

    pub fn checks_logins_or_mappings(&self) -> bool {
        self.checked_bundles().any(|bundle| !bundle.code.logins.is_empty())
            || self.configs.mapper.entries.iter().any(|entry| self.checks(entry.text.place.origin()))
    }

    /// The mappings that the checked parts hold, and those of other parts for a checked bundle.
    pub fn own_mappings(&self) -> impl Iterator<Item = &mapper::Entry> {
        let bundles: HashSet<&str> =
            self.checked_bundles().filter_map(|it| Some(&*it.symbolic_name.as_ref()?.value)).collect();
        self.configs.mapper.entries.iter().filter(move |entry| {
            let service = entry.text.value.split([':', '=']).next().unwrap_or_default();
            self.checks(entry.text.place.origin()) || bundles.contains(service.trim())
        })
    }

    /// Whether the file belongs to a checked part.
    pub fn checks(&self, origin: &Origin) -> bool {
        self.part_with(origin) == Some(Standing::Checked)
    }

    /// Why the file was read. One that belongs to no part, such as a parent pom, counts as checked.
    pub fn standing_of(&self, origin: &Origin) -> Standing {
        self.part_with(origin).unwrap_or(Standing::Checked)
    }

    pub fn holds(&self, origin: &Origin) -> bool {
        self.part_with(origin).is_some()
    }

    /// The first node that may configure one of these PIDs.
    pub fn config_node(&self, pids: &[String]) -> Option<&Node> {
        nodes(&self.bundles, &self.packages).map(|(node, _)| node).find(|node| config::own::configures(node, pids))
    }

    fn part_with(&self, origin: &Origin) -> Option<Standing> {
        // A feature's `@file` script is a file of its own, and stands as the feature does.
        let feature_with_script = || {
            let mut features = self.configs.all.iter().filter(|it| it.carrier == config::Carrier::Feature);
            features.find(|it| it.values("scripts").any(|script| script.place.origin() == origin))
        };
        self.enclosing_part(origin).or_else(|| self.enclosing_part(feature_with_script()?.place.origin()))
    }

    fn enclosing_part(&self, origin: &Origin) -> Option<Standing> {
        let mut outward = std::iter::successors(Some(&*origin.artifact), |name| Some(name.rsplit_once("!/")?.0));
        outward.find_map(|name| self.standings.get(name).copied())
    }

    pub fn checked_bundles(&self) -> impl Iterator<Item = &Bundle> {
        self.bundles.iter().filter(|it| it.standing == Standing::Checked).map(|it| &*it.part)
    }
}

/// Every node, with the run modes of the bundle or package that brings it.
pub fn nodes<'a>(
    bundles: &'a [Deployed<Bundle>],
    packages: &'a [Deployed<Package>],
) -> impl Iterator<Item = (&'a Node, &'a RunModes)> + Clone {
    let initial = bundles.iter().flat_map(|it| it.content.nodes.iter().map(|node| (node, &it.run_modes)));
    initial.chain(packages.iter().flat_map(|it| it.nodes.iter().map(|node| (node, &it.run_modes))))
}

impl<T> Deref for Deployed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.part
    }
}
