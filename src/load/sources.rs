//! What a project's sources define, whether it is built or not. A jar would miss what was added since its build.

use std::path::Path;
use std::sync::Arc;

use crate::input::{Container, InputError, disk};
use crate::maven::Project;
use crate::sling::config::Installer;
use crate::sling::config::{self, Configs};
use crate::sling::headers::Headers;
use crate::sling::node::Node;
use crate::sling::run_modes::RunModes;
use crate::sling::target::Target;
use crate::sling::users::Users;
use crate::sling::{content, package};

pub struct Sources {
    pub configs: Configs,
    pub users: Users,
    /// What the bundles' initial content makes.
    pub initial_content: Vec<Node>,
}

/// The two headers of a built jar that say whose logins it makes, and what it installs.
#[derive(Default)]
pub struct Built {
    pub symbolic_name: Option<String>,
    pub initial_content: Option<String>,
}

impl Sources {
    /// Each module comes with its `Sling-Initial-Content`.
    pub fn read<'a>(
        modules: impl Iterator<Item = (&'a Arc<Project>, Option<&'a str>)>,
        target: Target,
    ) -> Result<Self, InputError> {
        let (mut initial_content, mut packaged, mut problems) = (Vec::new(), Vec::new(), Vec::new());
        for (project, header) in modules {
            if let Some(layout) = project.package_layout() {
                let folder = package::open_sources(layout, Some(project))?;
                packaged.extend(
                    package::of_sources(folder.as_ref(), layout, Some(project), Installer::of(target), &mut problems)
                        .0
                        .nodes,
                );
                continue;
            }
            for root in project.resource_roots.iter().filter(|root| disk::is_folder(root)) {
                let folder = Container::open_folder(root)?;
                // With no header, the loader's model still reads `SLING-INF/content` as it is meant.
                let (name, value) = header.map_or(("Manifest-Version", "1.0"), |value| (content::HEADER, value));
                let headers = Headers::stating(folder.own_origin(), name, value);
                initial_content.extend(content::load(&folder, &headers, (target, Some(project)), &mut problems).nodes);
            }
            for file in package::feature_files(project, &mut problems) {
                packaged.extend(package::of_feature(&file, &mut problems).into_iter().flat_map(|it| it.nodes));
            }
        }
        let always = RunModes::always();
        let nodes = || initial_content.iter().chain(&packaged).map(|node| (node, &always));
        let configs = config::install(nodes(), target, &mut problems);
        let users = Users::new(nodes(), &configs, target, &mut problems);
        problems.into_iter().next().map_or(Ok(Self { configs, users, initial_content }), Err)
    }
}

impl Built {
    pub fn read(jar: &Path) -> Result<Self, InputError> {
        let mut problems = Vec::new();
        let headers = Headers::read(&Container::open_archive(jar)?, &mut problems);
        let built = Self {
            symbolic_name: headers.symbolic_name().map(|name| name.value),
            initial_content: headers.get(content::HEADER).map(|header| header.value.to_owned()),
        };
        problems.into_iter().next().map_or(Ok(built), Err)
    }
}
