//! Follows the sessions that leave their bundle into the other bundles of the inputs.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use rayon::prelude::*;

use crate::code;
use crate::code::needs::{Link, Opening, Usage};
use crate::input::{Container, isolated, limits};
use crate::sling::Bundle;

/// Gives each bundle's openings what other bundles do with their sessions. A link that none takes up ends the trail.
pub fn follow(bundles: &[&Bundle], openings: &mut [Vec<Opening>]) {
    let mut open: Vec<(&mut Usage, Vec<(usize, Link)>)> = Vec::new();
    for (home, own) in openings.iter_mut().enumerate() {
        for usage in own.iter_mut().map(|it| &mut it.usage).filter(|it| !it.links.is_empty()) {
            let links = std::mem::take(&mut usage.links).into_iter().map(|it| (home, it)).collect();
            open.push((usage, links));
        }
    }
    if open.is_empty() {
        return;
    }
    let sharers = sharers(bundles);
    let name = |at: usize| bundles[at].symbolic_name.as_ref().map(|it| &it.value);
    let takers = |&(from, ref link): &(usize, Link)| -> Vec<usize> {
        let wired: BTreeSet<usize> = link.packages().filter_map(|it| sharers.get(&*it)).flatten().copied().collect();
        // Another version of the bundle has the same packages, and runs in its place.
        let is_other = |&at: &usize| at != from && (name(at).is_none() || name(at) != name(from));
        wired.into_iter().filter(is_other).collect()
    };
    for _ in 0..limits::BUNDLE_HOPS {
        for (usage, links) in &mut open {
            links.sort();
            links.dedup();
            // Mostly such a crowd shares a platform's API, and reading it again would cost more than the whole check.
            let are_too_many = links.len() > limits::SESSION_LINKS;
            let lost = links.extract_if(.., |it| are_too_many || takers(it).len() > limits::LINKED_BUNDLES);
            usage.ends.extend(lost.map(|(_, link)| link.cut_short()));
        }
        let mut asked: BTreeMap<usize, BTreeSet<&Link>> = BTreeMap::new();
        for link in open.iter().flat_map(|(_, links)| links) {
            let likely = takers(link).into_iter().filter(|&at| link.1.may_go_on_in(&bundles[at].code.outline));
            likely.for_each(|at| _ = asked.entry(at).or_default().insert(&link.1));
        }
        let ask = |(at, links): (usize, BTreeSet<&Link>)| {
            let links = Vec::from_iter(links);
            let usages = take_up(bundles[at], &links);
            Vec::from_iter(links.into_iter().zip(usages).filter_map(|(link, it)| Some(((at, link.clone()), it?))))
        };
        let answers: BTreeMap<_, _> = asked.into_par_iter().flat_map_iter(ask).collect();
        for (usage, links) in &mut open {
            for link in std::mem::take(links) {
                let found = takers(&link).into_iter().filter_map(|at| Some((at, answers.get(&(at, link.1.clone()))?)));
                let found: Vec<_> = found.collect();
                usage.ends.extend(link.1.end.filter(|_| found.is_empty()));
                for &(at, more) in &found {
                    links.extend(more.links.iter().map(|it| (at, it.clone())));
                    let more = Usage { links: Vec::new(), ..more.clone() };
                    // Which of several implementations runs is decided on the instance.
                    usage.absorb(if found.len() > 1 && link.1.position.is_some() { more.in_doubt() } else { more });
                }
            }
        }
    }
    for (usage, links) in open {
        usage.ends.extend(links.into_iter().map(|(_, link)| link.cut_short()));
    }
}

/// For each Java package that a bundle exports, the bundles that export or import it.
fn sharers(bundles: &[&Bundle]) -> HashMap<String, Vec<usize>> {
    let packages = |header: &str| -> Vec<(String, usize)> {
        let paths = |at: usize| bundles[at].headers.clauses(header).into_iter().flat_map(|it| it.value.paths);
        (0..bundles.len()).into_par_iter().flat_map_iter(|at| paths(at).map(move |it| (it.value, at))).collect()
    };
    let mut sharers: HashMap<_, Vec<_>> = HashMap::new();
    packages("Export-Package").into_iter().for_each(|(name, at)| sharers.entry(name).or_default().push(at));
    packages("Import-Package").into_iter().for_each(|(name, at)| _ = sharers.get_mut(&name).map(|it| it.push(at)));
    sharers
}

/// The jar is opened again, since keeping every jar for this rare case would cost memory in every run.
fn take_up(bundle: &Bundle, links: &[&Link]) -> Vec<Option<Usage>> {
    let mut names = bundle.origin.artifact.split("!/");
    let outer = names.next().and_then(|it| Container::open_archive(Path::new(it)).ok());
    let jar = outer.and_then(|it| names.try_fold(it, |outer, name| outer.open_nested(outer.find(name)?).ok()));
    let class_path = bundle.headers.get("Bundle-ClassPath").map(|header| header.value);
    let components: Vec<_> = bundle.components.iter().map(|it| it.lifecycle.clone()).collect();
    let usages =
        jar.and_then(|jar| isolated(&bundle.origin, || code::take_up(&jar, class_path, &components, links)).ok());
    usages.unwrap_or_default()
}
