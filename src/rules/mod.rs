//! One file a rule: the application goes in, findings come out. No I/O and no parsing.

mod acl_broad;
mod acl_ineffective;
mod admin_allow_list;
mod admin_credentials;
mod admin_login;
mod cloud_practice;
mod config_duplicate;
mod config_ignored;
mod config_syntax;
mod file_unreadable;
mod initial_content_descriptor;
mod initial_content_header;
mod initial_content_missing;
mod initial_content_overwrite;
mod initial_content_undeclared;
mod listener_closed;
mod login_unmapped;
mod login_unresolved;
mod mapping_admin;
mod mapping_conflict;
mod mapping_deprecated;
mod mapping_syntax;
mod mapping_unknown_bundle;
mod mapping_unused;
mod permission_missing;
mod permission_unused;
mod pom_mismatch;
mod repoinit_path;
mod repoinit_syntax;
mod service_user_mapped;
mod session_leak;
mod shared_session;
mod sling_api_version;
mod user_node;
mod user_undefined;

use rayon::prelude::*;

pub use mapping_unused::holds_back as holds_back_unused_mappings;

use crate::finding::{Finding, Severity, scope};
use crate::input::{InputError, limits};
use crate::sling::chain::similar;
use crate::sling::{Application, Inspection};

pub struct Rule {
    pub id: &'static str,
    /// What its findings usually have; its page says when they have another.
    pub severity: Severity,
    /// The rule's page in `docs/rules`: a title, a one-line summary, then the rest.
    pub page: &'static str,
    /// Set where what it finds can be abused. The other rules find what does not work.
    pub weakness: Option<Weakness>,
    /// `None` for a rule about the team's own files, whose findings `suppress` makes.
    check: Option<fn(&Application, &mut Vec<Finding>)>,
}

#[derive(Clone, Copy)]
pub struct Weakness {
    /// Its number in MITRE's Common Weakness Enumeration.
    pub cwe: u16,
    /// Our estimate, on the scale of CVSS: medium from 4, high from 7, critical from 9.
    pub score: f32,
}

const UNNECESSARY_PRIVILEGES: u16 = 250;
const LEAST_PRIVILEGE_VIOLATED: u16 = 272;
const DATA_OF_WRONG_SESSION: u16 = 488;
const INCORRECT_PERMISSIONS: u16 = 732;
const RESOURCE_NOT_RELEASED: u16 = 772;
const HARD_CODED_CREDENTIALS: u16 = 798;

macro_rules! rule {
    ($id:literal, $severity:ident, $module:ident, $cwe:ident, $score:literal) => {
        Rule { weakness: Some(Weakness { cwe: $cwe, score: $score }), ..rule!($id, $severity, $module) }
    };
    ($id:literal, $severity:ident, $module:ident) => {
        Rule { check: Some($module::check), ..rule!($id, $severity) }
    };
    ($id:literal, $severity:ident) => {
        Rule {
            id: $id,
            severity: Severity::$severity,
            page: include_str!(concat!("../../docs/rules/", $id, ".md")),
            weakness: None,
            check: None,
        }
    };
}

pub static RULES: &[Rule] = &[
    rule!("admin-login", Error, admin_login, UNNECESSARY_PRIVILEGES, 8.0),
    rule!("admin-credentials", Error, admin_credentials, HARD_CODED_CREDENTIALS, 9.0),
    rule!("admin-allow-list", Warning, admin_allow_list, UNNECESSARY_PRIVILEGES, 6.0),
    rule!("sling-api-version", Error, sling_api_version),
    rule!("pom-mismatch", Error, pom_mismatch),
    rule!("file-unreadable", Error, file_unreadable),
    rule!("initial-content-header", Error, initial_content_header),
    rule!("initial-content-missing", Error, initial_content_missing),
    rule!("initial-content-undeclared", Error, initial_content_undeclared),
    rule!("initial-content-descriptor", Error, initial_content_descriptor),
    rule!("initial-content-overwrite", Warning, initial_content_overwrite),
    rule!("config-syntax", Error, config_syntax),
    rule!("config-ignored", Error, config_ignored),
    rule!("config-duplicate", Error, config_duplicate),
    rule!("mapping-syntax", Error, mapping_syntax),
    rule!("mapping-deprecated", Warning, mapping_deprecated),
    rule!("mapping-admin", Error, mapping_admin, UNNECESSARY_PRIVILEGES, 8.0),
    rule!("mapping-conflict", Error, mapping_conflict),
    rule!("mapping-unknown-bundle", Error, mapping_unknown_bundle),
    rule!("mapping-unused", Warning, mapping_unused),
    rule!("login-unmapped", Error, login_unmapped),
    rule!("login-unresolved", Note, login_unresolved),
    rule!("service-user-mapped", Warning, service_user_mapped),
    rule!("user-undefined", Warning, user_undefined),
    rule!("user-node", Error, user_node),
    rule!("repoinit-syntax", Error, repoinit_syntax),
    rule!("repoinit-path", Warning, repoinit_path),
    rule!("acl-broad", Warning, acl_broad, INCORRECT_PERMISSIONS, 6.5),
    rule!("acl-ineffective", Warning, acl_ineffective),
    rule!("permission-missing", Warning, permission_missing),
    rule!("permission-unused", Warning, permission_unused, LEAST_PRIVILEGE_VIOLATED, 3.5),
    rule!("cloud-practice", Note, cloud_practice),
    rule!("shared-session", Warning, shared_session, DATA_OF_WRONG_SESSION, 4.0),
    rule!("session-leak", Warning, session_leak, RESOURCE_NOT_RELEASED, 3.5),
    rule!("listener-closed", Warning, listener_closed),
    rule!("waiver-unused", Warning),
];

impl Rule {
    /// The error says which rule may have been meant.
    pub fn named(id: &str) -> Result<&'static Self, String> {
        RULES.iter().find(|rule| rule.id == id).ok_or_else(|| {
            match RULES.iter().find(|rule| similar::near(rule.id, &id.to_lowercase()).is_some()) {
                Some(near) => format!("there is no rule `{id}`; did you mean `{}`?", near.id),
                None => format!("there is no rule `{id}`; `slingcheck explain` lists them"),
            }
        })
    }

    pub fn summary(&self) -> &'static str {
        self.page.lines().nth(2).unwrap_or_default()
    }
}

/// Every rule's findings, in an order that depends on nothing but the input.
pub fn check(inspection: &Inspection) -> Result<Vec<Finding>, InputError> {
    let mut room = limits::FINDINGS;
    let each = inspection.applications.iter().map(|app| Ok((app, check_one(app, &mut room)?)));
    let mut findings = scope::merge(each.collect::<Result<_, InputError>>()?);
    // A stable sort, and no removal of twins: two calls on one line are two findings.
    findings.sort_by(|a, b| order(a).cmp(&order(b)));
    Ok(findings)
}

/// `room` is how many more findings the run may have.
fn check_one(app: &Application, room: &mut usize) -> Result<Vec<Finding>, InputError> {
    let of_rule = |rule: &Rule| {
        let mut findings = Vec::new();
        rule.check.inspect(|check| check(app, &mut findings));
        findings.iter_mut().for_each(|finding| finding.rule = rule.id);
        findings
    };
    let mut findings: Vec<_> = RULES.par_iter().with_max_len(1).flat_map_iter(of_rule).collect();
    app.check()?;
    scope::narrow(app, &mut findings);
    if let Some(Finding { rule, place, .. }) = findings.get(*room) {
        let cause = format!("with `{rule}` the run has more than {} findings, which is the limit", limits::FINDINGS);
        return Err(InputError::new(place.origin(), cause));
    }
    *room -= findings.len();
    Ok(findings)
}

fn order(finding: &Finding) -> impl Ord {
    let Finding { place, rule, message, .. } = finding;
    (place.origin(), finding.line(), place.span, *rule, message)
}
