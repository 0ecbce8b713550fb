//! From the other end: which entries of a bundle in the inputs its code can reach.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use super::faults::arrives;
use super::similar::Name;
use super::{Chain, Via};
use crate::code::{Asked, Login, Subservice};
use crate::format::mapping::Mapping;
use crate::sling::{Application, Bundle};

pub struct Reach<'a> {
    app: &'a Application,
    services: BTreeMap<&'a str, Service<'a>>,
}

/// A bundle with its fragments.
#[derive(Default)]
struct Service<'a> {
    bundles: Vec<&'a Bundle>,
    /// Its sound entries that reach the mapper, each with its index.
    entries: Vec<(usize, &'a Mapping)>,
    reached: BTreeSet<Option<&'a str>>,
    /// Some code may ask for any subservice.
    is_open: bool,
    subservices: OnceCell<Subservices<'a>>,
}

/// Those that a service's entries name, each with its entry's index.
struct Subservices<'a> {
    all: Vec<(Name<'a>, usize)>,
    unreached: Vec<(Name<'a>, usize)>,
}

impl<'a> Reach<'a> {
    pub fn new(app: &'a Application) -> Self {
        let entries = &app.configs.mapper.entries;
        let mut services: BTreeMap<_, Service> = BTreeMap::new();
        for (name, bundle) in app.bundles.iter().filter_map(|it| Some((it.service_name()?, &*it.part))) {
            services.entry(name).or_default().bundles.push(bundle);
        }
        for (index, entry) in entries.iter().enumerate() {
            let Some(mapping) = entry.sound().filter(|_| arrives(&app.configs.all[entry.config], "user.mapping"))
            else {
                continue;
            };
            services.entry(&mapping.service).and_modify(|service| service.entries.push((index, mapping)));
        }
        let is_bare =
            |via| matches!(via, Via::Entry(it) if entries[it].sound().is_some_and(|it| it.subservice.is_none()));
        for chain in &app.chains.all {
            let Some(service) = app.bundles[chain.bundle].service_name().and_then(|it| services.get_mut(it)) else {
                continue;
            };
            service.reached.insert(chain.subservice.as_deref());
            // A bare entry that another bare one shadows is a conflict, so reaching one counts for all.
            if chain.outcomes.iter().flat_map(|it| &it.resolution.attempts).any(|attempt| is_bare(attempt.via)) {
                service.reached.insert(None);
            }
        }
        let logins = app.bundles.iter().flat_map(|bundle| &bundle.code.logins);
        let lent: Vec<_> = logins.filter(|login| login.foreign_factory).collect();
        services
            .values_mut()
            .filter(|service| !service.entries.is_empty())
            .for_each(|service| service.add_other_uses(app, &lent));
        Self { app, services }
    }

    /// The entries of a service that nothing in the inputs asks for.
    pub fn unreached(&self, service: &str) -> impl Iterator<Item = (usize, &'a Mapping)> + use<'_, 'a> {
        self.services.get(service).into_iter().flat_map(|service| {
            service.entries.iter().copied().filter(|(_, it)| !service.reached.contains(&it.subservice.as_deref()))
        })
    }

    /// The services whose every use of a mapping is known.
    pub fn closed_services(&self) -> impl Iterator<Item = &'a str> {
        self.services.iter().filter(|(_, service)| !service.is_open).map(|(&name, _)| name)
    }

    /// The entry whose subservice the login's is probably a typo for, or the reverse.
    pub fn typo(&self, chain: &Chain) -> Option<(&'a str, usize)> {
        let (name, asked) = (self.app.bundles[chain.bundle].service_name()?, chain.subservice.as_deref()?);
        let entries = &self.app.configs.mapper.entries;
        let is_exact =
            |via| matches!(via, Via::Entry(it) if entries[it].sound().is_none_or(|it| it.subservice.is_some()));
        let is_named = |outcome: &super::Outcome| {
            outcome.resolution.fault.is_some()
                || outcome.resolution.attempts.iter().any(|attempt| is_exact(attempt.via))
        };
        if chain.outcomes.iter().all(is_named) {
            return None;
        }
        let service = self.services.get(name)?;
        let named = |(index, mapping): (usize, &'a Mapping)| Some((Name::new(mapping.subservice.as_deref()?), index));
        let Subservices { all, unreached } = service.subservices.get_or_init(|| Subservices {
            all: service.entries.iter().copied().filter_map(named).collect(),
            unreached: self.unreached(name).filter_map(named).collect(),
        });
        let closest = |among: &[(Name<'a>, usize)]| Name::new(asked).closest(among.iter().map(|(it, at)| (it, *at)));
        let is_nowhere_named = || self.app.configs.mapper.entries_for(name, Some(asked)).next().is_none();
        closest(unreached).or_else(|| is_nowhere_named().then(|| closest(all)).flatten())
    }
}

impl<'a> Service<'a> {
    /// Scripts, `ServiceUserMapped` targets, and libraries that log in with the factory that they are handed.
    fn add_other_uses(&mut self, app: &'a Application, lent: &[&'a Login]) {
        // A config that is not in the inputs may name any subservice.
        let is_open = |it: &Asked| it.property.is_some() || matches!(it.subservice, Subservice::Unresolved(_));
        let is_unresolved = |login: &Login| login.asked.iter().any(is_open);
        let has_code = |it: &&Bundle| it.code.classes > 0 && it.headers.get("Fragment-Host").is_none();
        self.is_open = !self.bundles.iter().any(has_code);
        // A script in the repository can get hold of any bundle's context.
        let in_packages = app.packages.iter().flat_map(|package| &package.script_logins);
        self.reached.extend(in_packages.filter_map(|script| script.subservice.as_deref()).map(Some));
        for &bundle in &self.bundles {
            self.is_open |= bundle.code.logins.iter().any(|login| login.foreign_factory || is_unresolved(login));
            for script in bundle.script_logins.iter().filter(|script| !script.api.is_admin()) {
                self.is_open |= script.subservice.is_none();
                self.reached.extend([None, script.subservice.as_deref()]);
            }
            let markers = bundle.components.iter().flat_map(|component| &component.markers);
            let targeted: Vec<_> = markers.filter(|marker| marker.target.is_some()).collect();
            let steps = targeted.iter().map(|marker| marker.steps()).sum();
            for (_, Mapping { service, subservice, .. }) in &self.entries {
                let subservice = subservice.as_deref();
                if !self.reached.contains(&subservice)
                    && app.configs.steps.spend(steps)
                    && targeted.iter().any(|it| it.accepts(service, subservice) != Some(false))
                {
                    self.reached.insert(subservice);
                }
            }
            // A reference with no target needs some mapping, whichever.
            let needs_any = bundle.components.iter().flat_map(|it| &it.markers).any(|it| it.target.is_none());
            let is_reached = |(_, it): &(usize, &Mapping)| self.reached.contains(&it.subservice.as_deref());
            self.is_open |= needs_any && !self.entries.iter().any(is_reached);
            let imports = bundle.headers.get("Import-Package").map_or("", |header| header.value);
            let imports: BTreeSet<_> = imports.split([',', ';']).map(str::trim).collect();
            let is_imported = |it: &&&Login| {
                it.call.site.class.rsplit_once('.').is_some_and(|(package, _)| imports.contains(package))
            };
            for login in lent.iter().filter(is_imported) {
                self.is_open |= is_unresolved(login);
                self.reached.insert(None);
                self.reached.extend(login.asked.iter().map(|asked| match &asked.subservice {
                    Subservice::Named(name) => Some(name.as_str()),
                    _ => None,
                }));
            }
        }
    }
}
