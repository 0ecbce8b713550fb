//! What each service's code needs, held against what its users may do.

mod doubts;
mod draft;
pub mod least;
mod unused;
mod verdict;

use std::collections::{BTreeMap, BTreeSet};

pub use draft::Draft;
pub use unused::Unused;
pub use verdict::Verdict;

use super::chain::Chain;
use super::users::access::Access;
use super::{Application, Standing};
use crate::code::needs::{Certainty, End, Need, Opening, Place, Usage};
use crate::code::{Asked, Login, Site, Subservice};
use crate::format::mapping::Account;
use crate::jcr::privilege::Privileges;

#[derive(Default)]
pub struct Needs {
    /// One for each chain, in their order.
    pub services: Vec<Service>,
    /// By principal name, in lower case.
    pub holders: BTreeMap<String, Holder>,
}

pub struct Service {
    /// An index into `Application::bundles`.
    pub bundle: usize,
    /// As a mapping names it.
    pub id: String,
    pub subservice: Option<String>,
    /// Whom it logs in as, on one instance or another.
    pub accounts: Vec<Account>,
    /// Their keys in [`Needs::holders`].
    holders: BTreeSet<String>,
    /// With the declared paths in the place of unknown ones.
    pub needs: Vec<Need>,
    /// One for each need.
    pub verdicts: Vec<Verdict>,
    pub ends: Vec<End>,
    /// Each login, and whether all that is done with its session was followed.
    pub logins: Vec<(Site, bool)>,
    /// Why it may hold more than we see, as a clause.
    pub blind_spot: Option<String>,
}

/// A user that services log in as.
pub struct Holder {
    pub name: String,
    /// Indices into the services.
    pub services: Vec<usize>,
    /// Why more than its services' needs may be done as it, as a clause.
    pub doubt: Option<String>,
    pub unused: Vec<Unused>,
}

impl Needs {
    pub fn new(app: &Application) -> Self {
        if app.chains.all.is_empty() {
            return Self::default();
        }
        let access = Access::new(app);
        let mut services: Vec<_> = app.chains.all.iter().map(|chain| Service::new(app, chain)).collect();
        verdict::judge(app, &access, &mut services);
        let mut holders: BTreeMap<String, Holder> = BTreeMap::new();
        for (index, service) in services.iter_mut().enumerate() {
            for name in service.accounts.iter().flat_map(Account::names) {
                let name = access.directory.principal(name);
                let new = || Holder { name: name.to_owned(), services: Vec::new(), doubt: None, unused: Vec::new() };
                if service.holders.insert(name.to_lowercase()) {
                    holders.entry(name.to_lowercase()).or_insert_with(new).services.push(index);
                }
            }
        }
        doubts::add(app, &access.directory, &services, &mut holders);
        for holder in holders.values_mut().filter(|it| it.doubt.is_none()) {
            holder.unused = unused::of(app, &access.directory, holder, &services);
        }
        Self { services, holders }
    }

    pub fn holders_of(&self, service: usize) -> impl Iterator<Item = &Holder> {
        self.services[service].holders.iter().map(|key| &self.holders[key])
    }

    /// The indices of the checked bundles' services.
    pub fn checked(&self, app: &Application) -> impl Iterator<Item = usize> {
        (0..self.services.len()).filter(|&at| app.bundles[self.services[at].bundle].standing == Standing::Checked)
    }
}

impl Service {
    fn new(app: &Application, chain: &Chain) -> Self {
        let bundle = &app.bundles[chain.bundle];
        let name = bundle.service_name().unwrap_or(bundle.origin.file_name());
        let id = chain.subservice.as_ref().map_or(name.to_owned(), |it| format!("{name}:{it}"));
        let (mut usage, mut logins) = (Usage::default(), Vec::new());
        for (login, asked) in chain.askers(app) {
            let own = usage_of(bundle.code.openings_of(&login.call), login, asked);
            logins.push((login.call.site.clone(), own.ends.is_empty()));
            usage.absorb(own);
        }
        let is_unresolved = |it: &&Login| it.asked.iter().any(|it| matches!(it.subservice, Subservice::Unresolved(_)));
        for login in bundle.code.logins.iter().filter(is_unresolved) {
            usage.absorb(Usage::ending(
                &login.call.site,
                "this login may be for it too, as its subservice is not known",
            ));
        }
        let Usage { mut needs, mut ends, .. } = usage;
        if let Some(declared) = app.service_paths.get(&id).filter(|it| !it.is_empty()) {
            for need in needs.iter_mut().filter(|it| it.places.contains(&Place::Unknown)) {
                need.places.retain(|it| *it != Place::Unknown);
                need.places.extend(declared.iter().cloned().map(Place::Known));
            }
        }
        let sessions = chain.outcomes.iter().filter_map(|it| it.resolution.session());
        let mut accounts: Vec<_> = sessions.map(|it| it.account.clone()).collect();
        needs.sort();
        // The surer comes first.
        needs.dedup_by(|a, b| {
            (&a.site, &a.call, &a.places, a.privileges) == (&b.site, &b.call, &b.places, b.privileges)
        });
        ends.sort();
        ends.dedup();
        accounts.sort();
        accounts.dedup();
        let (bundle, subservice) = (chain.bundle, chain.subservice.clone());
        let (holders, verdicts) = Default::default();
        Self { bundle, id, subservice, accounts, holders, needs, verdicts, ends, logins, blind_spot: None }
    }

    /// Without the entries that only say which nodes are made.
    pub fn judged(&self) -> impl Iterator<Item = (&Need, Verdict)> {
        self.needs.iter().zip(self.verdicts.iter().copied()).filter(|(need, _)| need.privileges != Privileges::NONE)
    }

    /// Whether every use of its sessions was followed, and every path is known.
    pub fn is_complete(&self) -> bool {
        self.ends.is_empty() && self.judged().all(|(need, _)| !need.places.contains(&Place::Unknown))
    }
}

fn usage_of(openings: &[Opening], login: &Login, asked: &Asked) -> Usage {
    let is_same =
        |it: &Asked| it.subservice == asked.subservice || it.property.is_some() && it.property == asked.property;
    let mut own = openings.iter().filter(|it| it.asked.is_empty() || it.asked.iter().any(is_same)).peekable();
    if own.peek().is_none() {
        return Usage::ending(&login.call.site, "its session could not be followed");
    }
    let mut usage = Usage::default();
    own.for_each(|it| usage.absorb(it.usage.clone()));
    if (asked.certain || asked.is_named()) && !login.foreign_factory { usage } else { usage.in_doubt() }
}

/// Whether the call is sure to take the privileges, on an instance that has only what the inputs bring.
fn is_sure(app: &Application, need: &Need) -> bool {
    match &need.certainty {
        Certainty::Sure => true,
        Certainty::IfAbsent(nodes) => nodes.iter().all(|it| it.location().is_some_and(|it| !least::exists(app, it))),
        Certainty::Perhaps => false,
    }
}
