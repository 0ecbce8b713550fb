//! One jar, as the framework and the content loader see it.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::component::{self, Component};
use super::content::{self, InitialContent};
use super::headers::Headers;
use super::script::{self, ScriptLogin};
use super::target::Target;
use super::unreadable::{FileKind, Unreadable};
use crate::code::{self, Code, Followed};
use crate::input::{Container, InputError};
use crate::maven::Project;
use crate::source::{Located, Origin, Spanned};

pub struct Bundle {
    /// The jar itself.
    pub origin: Origin,
    pub headers: Headers,
    /// Without its directives. A plain jar has none.
    pub symbolic_name: Option<Located<String>>,
    pub project: Option<Arc<Project>>,
    /// As asked for, else from its own pom; jars that are checked together can differ.
    pub target: Target,
    pub code: Code,
    pub content: InitialContent,
    pub components: Vec<Component>,
    pub script_logins: Vec<ScriptLogin>,
    /// The packages whose classes lie directly in the jar, with `/`, and that belong to Sling.
    pub sling_packages: Vec<String>,
    pub unreadable: Vec<Located<Unreadable>>,
}

/// A bundle's pom, and the target that is asked for or that the pom shows.
pub type Build = (Option<Arc<Project>>, Option<Target>);

impl Bundle {
    /// `build` is worked out while other threads start on the classes. `followed` holds unless it brings content.
    pub fn read(
        jar: &Container,
        headers: Headers,
        followed: Followed,
        build: impl FnOnce(&mut Vec<InputError>) -> Build + Send,
        problems: &mut Vec<InputError>,
    ) -> (Self, Option<Target>) {
        let encoding_error = headers.manifest.encoding_error.clone().filter(|_| headers.symbolic_name().is_some());
        let fault = |it: Spanned<_>| headers.source.at(it.span).holding(Unreadable::Text(FileKind::Manifest, it.value));
        let mut unreadable = Vec::from_iter(encoding_error.map(fault));
        let (mut components, mut component_problems, mut code_problems) = (Vec::new(), Vec::new(), Vec::new());
        let files = || {
            let (project, target) = build(problems);
            let content = content::load(jar, &headers, (target.unwrap_or(Target::Sling), project.as_deref()), problems);
            (project, target, content, script::logins(jar, problems), sling_packages(jar))
        };
        let lifecycles = || {
            components = component::read(jar, &headers, &mut unreadable, &mut component_problems);
            components.iter().map(|it| it.lifecycle.clone()).collect()
        };
        let followed = if content::may_have(jar, &headers) { Followed::All } else { followed };
        let class_path = headers.get("Bundle-ClassPath").map(|header| header.value);
        let ((project, target, content, script_logins, sling_packages), code) =
            rayon::join(files, || code::analyse(jar, class_path, followed, lifecycles, &mut code_problems));
        problems.extend(component_problems.into_iter().chain(code_problems));
        let bundle = Self {
            origin: jar.own_origin(),
            symbolic_name: headers.symbolic_name(),
            headers,
            project,
            target: target.unwrap_or(Target::Sling),
            code,
            content,
            components,
            script_logins,
            sling_packages,
            unreadable,
        };
        (bundle, target)
    }

    /// A jar that a package ships and does not install, such as an install hook. Only its admin logins count.
    pub fn carried(jar: &Container, target: Target, problems: &mut Vec<InputError>) -> Self {
        let Code { classes, admin_uses, admin_credentials, .. } =
            code::analyse(jar, None, Followed::Admin, Vec::new, problems);
        Self {
            origin: jar.own_origin(),
            headers: Headers::parse(jar.own_origin(), b"", problems),
            symbolic_name: None,
            project: None,
            target,
            code: Code { classes, admin_uses, admin_credentials, ..Code::default() },
            content: InitialContent::default(),
            components: Vec::new(),
            script_logins: Vec::new(),
            sling_packages: Vec::new(),
            unreadable: Vec::new(),
        }
    }
}

fn sling_packages(jar: &Container) -> Vec<String> {
    let classes =
        jar.entries().iter().filter(|it| it.name.starts_with("org/apache/sling/") && it.name.ends_with(".class"));
    let packages: BTreeSet<&str> = classes.filter_map(|entry| Some(entry.name.rsplit_once('/')?.0)).collect();
    packages.into_iter().map(str::to_owned).collect()
}
