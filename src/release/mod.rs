//! The release checklist: what each step covers, and whether it has passed.

mod artifacts;
mod changes;
mod claims;
mod coverage;
mod deployed;
mod facts;
mod held_rights;
mod identity;
mod principals;
mod services;
mod step;
mod steps;

pub use artifacts::Shipped;
pub use changes::Changes;
pub use coverage::named;
pub use identity::Identity;
pub use principals::{Account, Principal, Principals, Supply};
pub use services::Services;
pub use step::{Gap, Remark, Status, Step};
pub use steps::ids as step_ids;

use crate::check::{Report, Verdict};
use crate::finding::Severity;
use crate::input::InputError;
use crate::load::Request;
use crate::logins::{self, ApplicationView};
use crate::sling::Inspection;
use crate::suppress::Settings;
use crate::verify::Verification;

pub struct Checklist<'a> {
    pub inspection: &'a Inspection,
    pub projects: Vec<Identity>,
    pub steps: Vec<Step<'a>>,
    /// Holds the findings that belong to no step. It is shown only if there are any.
    pub general: Option<Step<'a>>,
    pub artifacts: Vec<Shipped>,
    pub logins: Vec<ApplicationView>,
    pub services: Services<'a>,
    /// One for each of `logins`.
    pub principals: Vec<Principals<'a>>,
    pub changes: Option<Changes>,
    pub deployment: Option<Verification>,
    pub problems: Vec<InputError>,
}

impl<'a> Checklist<'a> {
    /// A finding of at least the severity `failing` fails its step.
    pub fn new(
        report: &'a Report,
        request: &Request,
        settings: &Settings,
        failing: Severity,
        changes: Option<Changes>,
    ) -> Self {
        let inspection = report.app;
        let logins = logins::view(inspection);
        let mut problems = inspection.problems.clone();
        let artifacts = artifacts::list(inspection, &request.poms, &mut problems);
        problems.extend(changes.iter().flat_map(|it| it.problems.iter().cloned()));
        let steps = steps::judge(report, &logins, settings, failing);
        let general = steps::general(report, failing);
        let (projects, services) = (identity::list(request, inspection), Services::new(inspection));
        let principals =
            inspection.applications.iter().zip(&logins).map(|(app, it)| Principals::new(app, it)).collect();
        Self {
            inspection,
            projects,
            steps,
            general,
            artifacts,
            logins,
            services,
            principals,
            changes,
            deployment: None,
            problems,
        }
    }

    pub fn add_deployment(&mut self, verification: Verification, failing: Severity) {
        self.steps.push(deployed::step(&verification, !self.inspection.problems.is_empty(), failing));
        self.problems.extend(verification.problem.clone());
        self.deployment = Some(verification);
    }

    pub fn all_steps(&self) -> impl Iterator<Item = &Step<'a>> {
        self.steps.iter().chain(&self.general)
    }

    pub fn verdict(&self) -> Verdict {
        match self.all_steps().map(Step::status).max() {
            _ if !self.problems.is_empty() => Verdict::Incomplete,
            Some(Status::Failed) => Verdict::Failed,
            Some(Status::NotChecked) => Verdict::Incomplete,
            Some(Status::Waived | Status::Baselined) => Verdict::Excused,
            _ => Verdict::Passed,
        }
    }
}
