//! From the user's paths to applications: `discover` finds the inputs, `read` opens them, and `assembly` says
//! which are deployed together.

mod assembly;
mod configure;
mod discover;
mod embedding;
mod found;
mod links;
mod overlap;
mod read;
pub mod sources;
mod threads;
mod unread;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use crate::format::version::Version;
use crate::input::{InputError, disk, limits};
use crate::jcr::location::Location;
use crate::maven::{Poms, Project, Resolved};
use crate::sling::api::Api;
use crate::sling::api_use::ApiUse;
use crate::sling::chain::Chains;
use crate::sling::config::Installer;
use crate::sling::target::Target;
use crate::sling::users::Users;
use crate::sling::{Application, Deployed, Inspection, Standing, config, nodes};
use assembly::{Assembly, Deployment};
use discover::Discovery;
use found::{Found, What};
use read::{Part, Piece, Read};
pub use threads::use_all_cores;

#[derive(Clone, Default)]
pub struct Request {
    pub paths: Vec<PathBuf>,
    pub pom: Option<PathBuf>,
    /// Context, which is read and not reported on.
    pub with: Vec<PathBuf>,
    pub target: Option<Target>,
    pub min_sling_api: String,
    pub platform_users: Vec<String>,
    pub service_paths: BTreeMap<String, Vec<Location>>,
    pub self_contained: bool,
    pub extras: Extras,
    pub build: Build,
    pub poms: Poms,
}

/// What costs time, and few outputs show.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub checksums: bool,
    /// What each service's code needs, even where there is no user to hold that against.
    pub needs: bool,
}

/// What a build step knows.
#[derive(Clone, Default)]
pub struct Build {
    /// The pom that stands for the build among the paths. Other paths are searched as ever.
    pub project: Option<PathBuf>,
    /// That project's, which the command line may have set.
    pub version: Option<String>,
    pub modules: Vec<Module>,
    /// A build step meets modules that hold only tests; by hand, an empty jar is a mistake.
    pub accept_empty: bool,
    /// Only the listed modules are read. The step holds the result against the whole build later.
    pub is_partial: bool,
}

#[derive(Clone)]
pub struct Module {
    pub pom: PathBuf,
    /// Else it is a sibling.
    pub is_checked: bool,
    pub resolved: Resolved,
}

/// Is told how many inputs have been read, and how many there are.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

pub fn load(request: &Request, progress: Progress) -> Inspection {
    let mut problems = Vec::new();
    let Discovery { found, others } = discover::find(request, &mut problems);
    threads::start(&found);
    let done = AtomicUsize::new(0);
    progress(0, found.len());
    let of_poms = own_projects(&found, &others).filter_map(Target::of).max();
    let read = |one: &Found| {
        let likeliest = request.target.or_else(|| one.target()).or(of_poms).unwrap_or(Target::Sling);
        let read = read::read(one, Installer::of(likeliest), request);
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, found.len());
        read
    };
    let mut reads: Vec<_> = found.par_iter().with_max_len(1).map(read).collect();
    if request.target.or(of_poms).is_none() {
        follow_bundles(&found, &mut reads, request);
    }
    let installers: Vec<_> = reads.iter().map(|it| it.installer).collect();
    let (pieces, more): (Vec<_>, Vec<_>) = reads.into_iter().map(|it| (it.pieces, it.problems)).unzip();
    let Assembly { mut pieces, deployments } = assembly::assemble(&found, pieces, &installers, &mut problems);
    configure::logins(&mut pieces);
    // A module that is not built yet, or lies in a package, may be the only one that names the platform.
    let unbuilt = found
        .iter()
        .filter(|it| matches!(it.what, What::BundleSources | What::Copy) && it.standing != Standing::Context);
    let unread = unbuilt.filter_map(|it| it.project.as_ref()).chain(&others);
    let least = request.target.or_else(|| unread.filter_map(|it| Target::of(it)).max());
    let projects: Vec<&Project> = own_projects(&found, &others).collect();
    let mut applications: Vec<_> =
        deployments.into_iter().map(|it| deploy(it, &pieces, least, &projects, request, &mut problems)).collect();
    // A sibling's own check reports what cannot be read in it; here that matters only if a chain may lead there.
    let has_chains = applications.iter().any(Application::checks_logins_or_mappings);
    let counted = found.iter().zip(more).filter(|(it, _)| it.standing != Standing::Sibling || has_chains);
    problems.extend(counted.flat_map(|(_, problems)| problems));
    let unread =
        problems.first().map(|_| "an input that could not be read".to_owned()).or_else(|| unread::first(&found));
    applications.iter_mut().for_each(|app| app.unread.clone_from(&unread));
    applications.retain(|app| app.check().map_err(|problem| problems.push(problem)).is_ok());
    if applications.is_empty() && problems.is_empty() {
        let cause = "nothing to check: it holds no class, bundle or content package";
        problems.extend(request.paths.iter().map(|path| InputError::new(disk::name(path), cause)));
    }
    problems.sort();
    problems.dedup();
    if let Some(InputError { file, .. }) =
        problems.get(limits::PROBLEMS).filter(|_| problems.len() > limits::PROBLEMS + 1)
    {
        let rest =
            InputError::new(file, format!("is not checked, nor are {} more", problems.len() - limits::PROBLEMS - 1));
        problems.splice(limits::PROBLEMS.., [rest]);
    }
    let checked = pieces.into_iter().filter(|(_, standing)| *standing == Standing::Checked);
    Inspection {
        target: applications.iter().map(|app| app.target).max().or(request.target).unwrap_or(Target::Sling),
        artifacts: checked.map(|(piece, _)| piece.artifact).collect(),
        applications,
        problems,
    }
}

fn own_projects<'a>(found: &'a [Found], others: &'a [Arc<Project>]) -> impl Iterator<Item = &'a Project> {
    let own = found.iter().filter(|it| it.standing != Standing::Context).filter_map(|it| it.project.as_deref());
    own.chain(others.iter().map(|it| &**it))
}

/// With no pom on disk, only those in the bundles show the target, and they are read last.
fn follow_bundles(found: &[Found], reads: &mut [Read], request: &Request) {
    let shown = |read: &Read| read.pieces.iter().filter_map(|piece| piece.target).max();
    let own = found.iter().zip(&*reads).filter(|(it, _)| it.standing != Standing::Context);
    let of_all = own.filter_map(|(_, read)| shown(read)).max();
    for (one, read) in found.iter().zip(reads) {
        let installer = shown(read).or(of_all).map_or(read.installer, Installer::of);
        if installer != read.installer && read.depends_on_installer() {
            *read = read::read(one, installer, request);
        }
        read.installer = installer;
    }
}

fn deploy(
    Deployment { name, members, mut shipping }: Deployment,
    pieces: &[(Piece, Standing)],
    least_target: Option<Target>,
    projects: &[&Project],
    request: &Request,
    problems: &mut Vec<InputError>,
) -> Application {
    let own = members.keys().map(|&index| &pieces[index]).filter(|(_, standing)| *standing != Standing::Context);
    let target = own.filter_map(|(piece, _)| piece.target).chain(least_target).max().unwrap_or(Target::Sling);
    let (mut bundles, mut packages) = (Vec::new(), Vec::new());
    for (index, run_modes) in members {
        let (standing, shipping) = (pieces[index].1, shipping.remove(&index).unwrap_or_default());
        match &pieces[index].0.part {
            Part::Bundle(part) => bundles.push(Deployed { part: Arc::clone(part), run_modes, standing, shipping }),
            Part::Package(part) => packages.push(Deployed { part: Arc::clone(part), run_modes, standing, shipping }),
        }
    }
    let of_bundles = bundles.iter().map(|it| (&it.origin, it.standing));
    let of_packages =
        packages.iter().flat_map(|it| it.descriptors.iter().chain([&it.origin]).map(|origin| (origin, it.standing)));
    let standings =
        of_bundles.chain(of_packages).map(|(origin, standing)| (Arc::clone(&origin.artifact), standing)).collect();
    let in_jars = bundles.iter().filter(|it| it.standing != Standing::Context).filter_map(|it| it.project.as_deref());
    let service_pack = target.service_pack(projects.iter().copied().chain(in_jars));
    let configs = config::install(nodes(&bundles, &packages), target, problems);
    let refusals = Installer::of(target).refusals(
        nodes(&bundles, &packages).map(|(node, _)| node),
        configs.all.iter().chain(&configs.unreached),
        packages.iter().flat_map(|it| &it.archives),
        packages.iter().filter(|it| !it.has_filter).map(|it| &it.origin),
    );
    let users = Users::new(nodes(&bundles, &packages), &configs, target, problems);
    let checked = bundles.par_iter().filter(|it| it.standing == Standing::Checked);
    let api_uses: Vec<_> = checked.map(|it| ApiUse::of(&it.part)).collect();
    // A pom's values are worked out on demand, so only now does it show whether they pass a limit.
    problems.extend(api_uses.iter().filter_map(|it| it.bundle.project.as_ref()?.check().err()));
    let mut app = Application {
        name,
        target,
        service_pack,
        min_sling_api: Version::parse(&request.min_sling_api).unwrap_or(Api::Resource.service_login().1),
        api_uses,
        api_exports: bundles.iter().flat_map(|bundle| bundle.api_exports()).collect(),
        platform_users: request.platform_users.clone(),
        service_paths: request.service_paths.clone(),
        needs: OnceLock::new(),
        needs_aem: OnceLock::new(),
        self_contained: request.self_contained && !request.build.is_partial,
        unread: None,
        bundles,
        packages,
        configs,
        refusals,
        users,
        chains: Chains::default(),
        standings,
    };
    app.chains = Chains::new(&app);
    app
}
