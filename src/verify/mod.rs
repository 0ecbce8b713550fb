//! Whether a running instance has what the inputs hold. All use of the network is here, and it only reads.

mod address;
mod certificate;
mod compare;
mod console;
mod credentials;
mod http;
pub mod summary;

use std::time::Duration;

pub use address::Address;
pub use certificate::Certificate;
pub use credentials::Credentials;

use crate::input::InputError;
use crate::sling::Inspection;
use console::Console;
use http::Client;

/// An instance, and the way in.
pub struct Access {
    pub address: Address,
    pub credentials: Credentials,
    /// Trusted in place of the system's store.
    pub certificate: Option<Certificate>,
    /// For each request.
    pub timeout: Duration,
}

pub struct Verification {
    pub url: String,
    /// `None` where the instance does not tell.
    pub run_modes: Option<Vec<String>>,
    /// Of the inputs' alternatives, the one that the instance is closest to.
    pub application: Option<String>,
    /// By topic.
    pub checks: Vec<Check>,
    /// What kept the instance from being read to the end.
    pub problem: Option<InputError>,
}

/// One question to the instance, and its answer.
pub struct Check {
    pub topic: Topic,
    pub subject: String,
    pub status: Status,
    /// Continues the subject. Names stand in backticks.
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Bundle,
    Config,
    Login,
    User,
    AllowList,
}

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Passed,
    /// It is for run modes that the instance lacks.
    NotExpected,
    Warning,
    NotChecked,
    Failed,
}

pub fn verify(inspection: &Inspection, access: &Access) -> Verification {
    let url = access.address.to_string();
    let stopped = |cause: String| Verification {
        url: url.clone(),
        run_modes: None,
        application: None,
        checks: Vec::new(),
        problem: Some(InputError::new(&url, cause)),
    };
    if inspection.applications.is_empty() {
        return stopped("was not asked, as no input could be read".to_owned());
    }
    let client = Client::new(access);
    let console = match Console::open(&client) {
        Ok(console) => console,
        Err(cause) => return stopped(client.with_route(cause)),
    };
    let compared = inspection.applications.iter().map(|app| (app.name.clone(), compare::all(app, &console)));
    let (application, checks) = compared.min_by_key(|(_, checks)| count(checks, Status::Failed)).unwrap_or_default();
    let is_idle = count(&checks, Status::NotExpected) == checks.len();
    let idle = || is_idle.then(|| "nothing to verify: the inputs hold no bundle, config or user for it".to_owned());
    let cause = client.stopped_by().map(|cause| client.with_route(cause)).or_else(idle);
    let problem = cause.map(|cause| InputError::new(&url, cause));
    Verification { run_modes: console.quoted_run_modes(), application, checks, problem, url }
}

impl Verification {
    pub fn count(&self, status: Status) -> usize {
        count(&self.checks, status)
    }
}

fn count(checks: &[Check], status: Status) -> usize {
    checks.iter().filter(|check| check.status == status).count()
}
