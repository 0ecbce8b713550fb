//! What a bundle's bytecode does about logins: the questions that are put to the engine in `jvm`, a module each.

mod activation;
mod api;
mod by_name;
mod credentials;
mod direct;
mod jars;
mod logins;
mod marker;
mod marks;
pub mod needs;
mod platform;
mod role;
mod sessions;
mod users;

use std::collections::BTreeSet;
use std::sync::LazyLock;

pub use activation::Activation;
pub use api::Api;
pub use credentials::{AdminCredentials, HttpCredentials, Key};
use jars::JarGroup;
pub use logins::{Asked, Login, Subservice};
pub use role::Role;
pub use sessions::{ClosedListener, Handle, Leak, LeakKind, SharedField, Sharing};
pub use users::CreatedUser;

use crate::format::class::Class;
use crate::input::{Container, InputError, limits};
use crate::jvm::models::Models;
use crate::jvm::{self, ClassPath, Instruction, Outline, Program, Summary};
pub use crate::jvm::{Component as Lifecycle, Property, Site};

static MODELS: LazyLock<Models> = LazyLock::new(|| Models::with(platform::ROWS));

#[derive(Debug, Default)]
pub struct Code {
    /// How many class files were read.
    pub classes: usize,
    /// Whether any of the bundle's own classes refers to a service login method.
    pub uses_service_login: bool,
    /// Which of `getServiceResourceResolver`, `loginService` and `impersonateFromService` they refer to.
    pub service_login_methods: BTreeSet<&'static str>,
    /// One for each instruction, sorted. Those in jars that the bundle merely carries are included.
    pub admin_uses: Vec<Use>,
    /// The service logins of the bundle's own classes, sorted.
    pub logins: Vec<Login>,
    pub activations: Vec<Activation>,
    pub admin_credentials: Vec<AdminCredentials>,
    pub http_credentials: Vec<HttpCredentials>,
    pub shared_fields: Vec<SharedField>,
    pub leaks: Vec<Leak>,
    pub closed_listeners: Vec<ClosedListener>,
    pub created_users: Vec<CreatedUser>,
    /// Of the [`Followed`] logins of the bundle's own class path, sorted by login.
    pub openings: Vec<needs::Opening>,
    /// Of the bundle's own class path.
    pub outline: Outline,
}

/// An instruction that refers to a login method.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    pub site: Site,
    /// The method's place in its class and the instruction's in the method: they tell apart uses on one line.
    instruction: (usize, u32),
    pub api: Api,
    pub route: Route,
    /// The method that is handed the name here and looks it up, as `Class.method`.
    pub helper: Option<String>,
    /// Set where the method is looked up on a class that is not on the class path, and so may be a namesake.
    pub unseen_class: Option<String>,
    /// What kind of class an admin login stands in.
    pub role: Option<Role>,
}

impl Use {
    fn new(site: Site, instruction: (usize, u32), api: Api, route: Route) -> Self {
        Self { site, instruction, api, route, helper: None, unseen_class: None, role: None }
    }

    fn instruction<'p>(&self, program: &Program<'p>) -> Option<Instruction<'p>> {
        let (position, index) = self.instruction;
        let versions = program.load_all(program.ids_named(self.site.class.replace('.', "/").as_bytes()));
        let class = versions.into_iter().find(|class| class.origin == self.site.origin)?;
        class.methods().nth(position)?.links().find(|it| it.index == index)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Route {
    Call,
    /// A method reference, a constant method handle, or Groovy's method pointer.
    Reference,
    Reflection,
    HandleLookup,
    GroovyCall,
}

/// The logins whose sessions are followed to what they need.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Followed {
    All,
    /// For a bundle whose services can have no user, unless its own code creates one.
    Admin,
}

/// Reads every class of a jar and of the jars it embeds. A damaged class costs only itself.
/// `components` is called once, while other threads start on the classes.
pub fn analyse(
    jar: &Container,
    bundle_class_path: Option<&str>,
    followed: Followed,
    mut components: impl FnMut() -> Vec<Lifecycle> + Send,
    problems: &mut Vec<InputError>,
) -> Code {
    let mut code = Code::default();
    jars::each_group(jar, bundle_class_path, problems, |JarGroup { jars, is_own }, problems| {
        let components = || if is_own { components() } else { Vec::new() };
        let (components, (summaries, uses)) =
            rayon::join(components, || jvm::scan::<marker::Marker, _>(jars, direct_uses, problems));
        code.classes += summaries.len();
        let classes = ClassPath::new(&summaries, &components, &MODELS);
        let outline = || {
            if is_own {
                code.outline = Outline::of(&summaries);
            }
        };
        let (mut found, ()) = rayon::join(|| ask(&classes, uses.clone(), is_own), outline);
        let steps = classes.steps_taken();
        if steps.is_some() {
            // Last, as what it spends must not take an answer away from the others.
            let services = found.logins.iter().filter(|_| followed == Followed::All || !found.created_users.is_empty());
            let logins = services.map(|it| &it.call).chain(&found.admin_uses).filter(|_| is_own);
            found.openings = needs::of_logins(&classes, &Vec::from_iter(logins));
            code.take_in(found);
            problems.extend(classes.into_problems());
        } else {
            code.admin_uses.extend(uses.into_iter().filter(|found| found.api.is_admin()));
            problems.extend(jars.first().map(|jar| InputError::new(jar.own_origin(), jvm::Failure::TooComplex)));
        }
        // Each carried jar has steps of its own, so many of them must not add up without end.
        problems.extend(jar.allowance().spend(steps.unwrap_or(limits::FLOW_STEPS)).err());
    });
    code.uses_service_login = !code.service_login_methods.is_empty();
    // An archive can hold the same entry twice.
    code.admin_uses.sort();
    code.admin_uses.dedup();
    code
}

/// What a bundle does with the sessions that others hand to it or return. Its faults were reported when it was read.
pub fn take_up(
    jar: &Container,
    bundle_class_path: Option<&str>,
    components: &[Lifecycle],
    links: &[&needs::Link],
) -> Vec<Option<needs::Usage>> {
    let mut usages = Vec::new();
    jars::each_group(jar, bundle_class_path, &mut Vec::new(), |JarGroup { jars, is_own }, problems| {
        if is_own {
            let (summaries, _) = jvm::scan::<marker::Marker, ()>(jars, |_, _| Ok(Vec::new()), problems);
            usages = needs::of_links(&ClassPath::new(&summaries, components, &MODELS), links);
        }
    });
    usages
}

fn direct_uses(class: &Class, summary: &Summary) -> Result<Vec<Use>, InputError> {
    if summary.marks & marks::LOGIN == 0 {
        return Ok(Vec::new());
    }
    let origin = summary.jar.origin(summary.entry);
    direct::uses(class, &origin, summary.jar.allowance()).map_err(|damage| InputError::new(&origin, damage))
}

/// Of a jar that is only carried, only the admin logins count.
fn ask(classes: &ClassPath, mut uses: Vec<Use>, is_own: bool) -> Code {
    let mut code = Code::default();
    let logins = || {
        uses.extend(classes.task(by_name::uses));
        let service: Vec<_>;
        (code.admin_uses, service) = uses.into_iter().partition(|found| found.api.is_admin());
        classes.task(|program| role::assign(program, &mut code.admin_uses));
        if is_own {
            code.service_login_methods.extend(service.iter().map(|found| found.api.name()));
            code.logins = logins::resolve(classes, &service);
            code.activations = activation::find(classes, &code.logins);
        }
    };
    let credentials = || {
        code.admin_credentials = classes.task(credentials::find);
        code.http_credentials = classes.task(credentials::over_http);
        code.created_users = classes.task(users::created);
    };
    let sessions = || {
        if is_own {
            (code.leaks, code.closed_listeners) = sessions::lifetimes(classes);
            code.shared_fields = sessions::shared_fields(classes);
        }
    };
    rayon::join(logins, || rayon::join(credentials, sessions));
    code
}

impl Code {
    pub fn openings_of(&self, login: &Use) -> &[needs::Opening] {
        let rest = &self.openings[self.openings.partition_point(|it| it.login < *login)..];
        &rest[..rest.partition_point(|it| it.login == *login)]
    }

    /// The bundle's own class path comes first, so the indexes in its activations stay right.
    fn take_in(&mut self, other: Self) {
        self.service_login_methods.extend(other.service_login_methods);
        self.admin_uses.extend(other.admin_uses);
        self.logins.extend(other.logins);
        self.activations.extend(other.activations);
        self.admin_credentials.extend(other.admin_credentials);
        self.http_credentials.extend(other.http_credentials);
        self.shared_fields.extend(other.shared_fields);
        self.leaks.extend(other.leaks);
        self.closed_listeners.extend(other.closed_listeners);
        self.created_users.extend(other.created_users);
        self.openings.extend(other.openings);
        self.openings.sort_by(|a, b| a.login.cmp(&b.login));
    }
}

#[cfg(test)]
mod tests {
    use testkit::{Jar, java};

    use super::*;

    #[test]
    fn service_logins_count_only_on_the_bundles_own_class_path() {
        let classes = java::compile_fixture("admin-direct", &java::sling_api(), &["--release", "8"]);
        let library = Jar::new().folder(&classes.join("innocent")).bytes();
        let jar = Container::from_bytes("b.jar".to_owned(), Jar::new().file("lib.jar", library).bytes(), 0).unwrap();
        let methods = |header| {
            Vec::from_iter(analyse(&jar, header, Followed::Admin, Vec::new, &mut Vec::new()).service_login_methods)
        };
        assert_eq!(methods(Some(".,lib.jar")), ["loginService"]);
        assert!(methods(None).is_empty());
    }
}
