//! `mapping-unused`: a mapping of a bundle in the inputs that none of its logins can reach.

use std::collections::{BTreeMap, BTreeSet};

use crate::code::Use;
use crate::finding::{Finding, Severity};
use crate::format::mapping::Mapping;
use crate::message::{message, quote};
use crate::sling::Application;
use crate::sling::chain::{Chain, Reach};

pub fn check(app: &Application, findings: &mut Vec<Finding>) {
    let reach = Reach::new(app);
    let (chains, lost) = (&app.chains.all, with_lost_logins(app));
    let typos: BTreeSet<_> = chains
        .iter()
        .filter(|chain| app.bundles[chain.bundle].service_name().is_some_and(|it| !lost.contains(it)))
        .filter_map(|chain| Some((app.bundles[chain.bundle].service_name()?, reach.typo(chain)?.0)))
        .collect();
    let admin_logins: BTreeMap<_, _> =
        app.bundles.iter().filter_map(|it| Some((it.service_name()?, it.code.admin_uses.first()?))).collect();
    for service in reach.closed_services().filter(|service| !lost.contains(service)) {
        for (index, mapping) in reach.unreached(service) {
            let reason = match mapping.subservice.as_deref() {
                Some(name) if typos.contains(&(service, name)) => continue,
                Some(name) => message!("no login of that bundle asks for {}", quote::service(name)),
                None => "no login of that bundle falls back on it".into(),
            };
            let help = help(mapping, admin_logins.get(service).copied());
            let place = &app.configs.mapper.entries[index].text.place;
            let message = message!("the mapping {} is unused: {}", quote::term(mapping), reason);
            let summary = format!("mappings are unused, as no login of `{service}` reaches them");
            findings.push(Finding::new(Severity::Warning, place, message, help).sharing(
                "",
                summary,
                mapping.service_id(),
            ));
        }
    }
}

/// In a migration the mapping comes first, and the login that uses it next.
fn help(mapping: &Mapping, admin_login: Option<&Use>) -> String {
    let Some(Use { site, .. }) = admin_login else {
        return "remove it, unless the bundle hands its factory or repository to a library that logs in with it".into();
    };
    let asking = mapping.subservice.as_ref().map_or("with no subservice".to_owned(), |name| format!("for `{name}`"));
    format!(
        "keep it if it is to replace an admin login, such as that in {}: edit the Java to log in as a service {asking}",
        site.written_in().text
    )
}

/// Whether an unused mapping may go unreported, so that the lack of a finding says nothing.
pub fn holds_back(app: &Application) -> bool {
    let (lost, entries) = (with_lost_logins(app), &app.configs.mapper.entries);
    entries.iter().filter_map(|entry| entry.sound()).any(|mapping| lost.contains(mapping.service.as_str()))
}

/// An entry that a lost login was meant for is the other end of that login's finding.
fn with_lost_logins(app: &Application) -> BTreeSet<&str> {
    let is_lost = |chain: &&Chain| {
        chain.askers(app).any(|(_, asked)| asked.wrong_key.is_some() || asked.certain && chain.is_unmapped())
    };
    app.chains.all.iter().filter(is_lost).filter_map(|it| app.bundles[it.bundle].service_name()).collect()
}
