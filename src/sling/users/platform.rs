//! The users and folders that a platform ships.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use crate::format::header::{self, Clause};
use crate::jcr::path::is_at_or_below;
use crate::sling::target::Target;
use crate::sling::{Application, Bundle, cloud_sdk};

/// A line `[first..last]` names the targets that have the users below it, and may go on with `protected`.
const LIST: &str = include_str!("platform.txt");

/// The groups and people's accounts that Oak or AEM brings. The list holds for every target, as the default
/// target also stands for an AEM project whose pom is not in the inputs.
const BUILT_IN: &str = "everyone anonymous admin administrators user-administrators contributor contributors \
    content-authors template-authors dam-users tag-administrators workflow-users workflow-editors \
    workflow-administrators projects-users projects-administrators experience-fragments-editors forms-users \
    forms-power-users analytics-administrators target-activity-authors operators";

/// How the names of the Java packages start that only AEM exports.
const AEM_PACKAGES: [&str; 3] = ["com.day.cq.", "com.adobe.cq.", "com.adobe.granite."];

/// Those of any Oak and of the Sling Starter. With a `*`, all below it too.
const SLING_PATHS: &str =
    "/jcr:system* /oak:index* /libs* /apps /content /conf /etc /var /home /home/users /home/users/system /home/groups";
/// Not confirmed on a running AEM. A path here only spares a warning.
const AEM_PATHS: &str = "/tmp /apps/settings /content/dam /content/cq:tags /content/experience-fragments /content/campaigns /content/projects \
    /conf/global /conf/global/settings /var/workflow /var/workflow/models /var/workflow/instances /var/audit /var/eventing \
    /home/users/system/cq:services";
const AEM_6_PATHS: &str = "/etc/packages /etc/replication /etc/designs /etc/clientlibs /etc/cloudservices /etc/workflow /etc/workflow/models \
    /var/replication /var/dam /content/usergenerated /content/launches";

/// Whether the target has this node before any of a project's scripts runs.
pub fn has_path(app: &Application, path: &str) -> bool {
    let is_in =
        |list: &str| list.split(' ').any(|it| it.strip_suffix('*').map_or(it == path, |top| is_at_or_below(path, top)));
    let is_aem = || app.target != Target::Sling || needs_aem(app);
    is_in(SLING_PATHS) || (is_in(AEM_PATHS) || is_in(AEM_6_PATHS) && app.target != Target::AemCloud) && is_aem()
}

/// Whether the target has this system user, by our list or by the project's own.
pub fn provides(app: &Application, name: &str) -> bool {
    app.platform_users.iter().any(|user| user == name)
        || users(app.target).any(|user| user == name)
        || app.target == Target::Sling && is_of_aem(name) && needs_aem(app)
}

/// Whether some release of AEM has this system user.
pub fn is_of_aem(name: &str) -> bool {
    SECTIONS.iter().any(|section| *section.targets.end() != Some(Target::Sling) && section.users.contains(&name))
}

/// Whether ACS AEM Commons refuses to manage it, as one of AEM's own.
pub fn is_protected(name: &str) -> bool {
    SECTIONS.iter().any(|section| section.is_protected && section.users.contains(&name))
}

pub fn built_in_principals<'a>() -> impl Iterator<Item = &'a str> {
    BUILT_IN.split(' ')
}

/// A released package seldom holds the pom that would name its platform, but its imports show it.
fn needs_aem(app: &Application) -> bool {
    *app.needs_aem.get_or_init(|| app.bundles.iter().any(|bundle| imports_aem(bundle)))
}

fn imports_aem(bundle: &Bundle) -> bool {
    let clauses = bundle.headers.get("Import-Package").and_then(|it| header::parse(it.value).ok()).unwrap_or_default();
    let is_needed = |clause: &&Clause| clause.directive("resolution").is_none_or(|it| it.value.value != "optional");
    let mut packages = clauses.iter().filter(is_needed).flat_map(|clause| &clause.paths);
    packages.any(|package| AEM_PACKAGES.iter().any(|start| package.value.starts_with(start)))
}

/// The system users that we know a target to have.
pub fn users<'a>(target: Target) -> impl Iterator<Item = &'a str> {
    let sections = SECTIONS.iter().filter(move |section| section.targets.contains(&Some(target)));
    sections.flat_map(|section| section.users.iter().copied())
}

struct Section {
    targets: RangeInclusive<Option<Target>>,
    users: Vec<&'static str>,
    is_protected: bool,
}

static SECTIONS: LazyLock<Vec<Section>> = LazyLock::new(|| {
    let cloud = Some(Target::AemCloud);
    let mut sections =
        vec![Section { targets: cloud..=cloud, users: cloud_sdk::users().collect(), is_protected: false }];
    for line in LIST.lines().filter(|line| !line.starts_with('#')) {
        if let Some((first, last)) = line.strip_prefix('[').and_then(|it| it.split_once(']')?.0.split_once("..")) {
            let (targets, is_protected) = (Target::named(first)..=Target::named(last), line.ends_with("protected"));
            sections.push(Section { targets, users: Vec::new(), is_protected });
        } else if let Some(section) = sections.last_mut() {
            section.users.extend(line.split_ascii_whitespace());
        }
    }
    sections
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_target_has_its_own_users() {
        for (name, sling, aem_61, aem_65, cloud) in [
            ("sling-readall", true, false, false, false),
            ("authentication-service", false, true, true, true),
            ("content-reader-service", false, false, true, true),
            ("sling-distribution-importer", false, false, false, true),
            ("communities-user-admin", false, true, true, false),
            ("Authentication-Service", false, false, false, false),
            ("admin", false, false, false, false),
        ] {
            let targets = [Target::Sling, Target::Aem61, Target::Aem65, Target::AemCloud];
            assert_eq!(targets.map(|it| users(it).any(|user| user == name)), [sling, aem_61, aem_65, cloud], "{name}");
        }
    }
}
