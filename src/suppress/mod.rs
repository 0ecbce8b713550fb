//! A team's own decisions: `slingcheck.toml`, its waivers, and the baseline.

mod baseline;
mod config;
pub mod date;
mod identity;
mod location;
pub mod pattern;
mod stable_name;
mod tally;
mod view;
mod waiver;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub use baseline::Baseline;
pub use config::api_version;
pub use tally::Update;

use crate::finding::{Finding, Severity};
use crate::input::{InputError, disk};
use crate::jcr::location::Location;
use crate::maven::Poms;
use crate::rules::Rule;
use crate::sling::Inspection;
use crate::sling::target::Target;
use identity::Identity;
use view::View;
use waiver::Waiver;

const UNUSED: &str = "waiver-unused";

#[derive(Default)]
pub struct Settings {
    pub target: Option<Target>,
    pub min_sling_api: Option<String>,
    pub platform_users: Vec<String>,
    pub service_paths: BTreeMap<String, Vec<Location>>,
    pub self_contained: bool,
    pub with: Vec<PathBuf>,
    /// The file that was read.
    pub file: Option<PathBuf>,
    /// Those of the inputs, which show where the baseline lies.
    pub poms: Poms,
    baseline: Option<PathBuf>,
    /// `None` switches the rule off.
    severities: BTreeMap<&'static str, Option<Severity>>,
    waivers: Vec<Waiver>,
    inputs: Vec<PathBuf>,
}

/// A finding with the team's severity.
pub struct Judged {
    pub finding: Finding,
    /// Its own, then those of the findings that it has absorbed. Each is the same from build to build, whatever moves
    /// or is renumbered, and different for any two findings of a run.
    pub fingerprints: Vec<String>,
    /// Why it does not count.
    pub excuse: Option<Excuse>,
}

impl Judged {
    pub fn absorb(&mut self, other: Self) {
        self.finding.absorb(other.finding);
        self.fingerprints.extend(other.fingerprints);
    }
}

pub enum Excuse {
    Waiver { reason: String, expires: Option<String> },
    Baseline,
}

/// A finding on its way to a verdict.
struct Case {
    finding: Finding,
    identity: Identity,
    excuse: Option<Excuse>,
}

impl Settings {
    /// The given file, else the nearest one above the first input.
    pub fn find(given: Option<&Path>, inputs: &[PathBuf]) -> Result<Self, InputError> {
        let file = given.map(Path::to_owned).or_else(|| location::config(inputs.first()?));
        let settings = file.as_deref().map(config::read).transpose()?.unwrap_or_default();
        Ok(Self { file, inputs: inputs.to_vec(), ..settings })
    }

    /// Whether the team has switched this rule off.
    pub fn turns_off(&self, rule: &str) -> bool {
        self.severities.get(rule) == Some(&None)
    }

    /// The given file, else the one that the settings name, else the default, which need not exist.
    pub fn baseline_path(&self, given: Option<&Path>) -> PathBuf {
        let input = self.inputs.first().map_or(Path::new(""), |it| it);
        let default = || location::baseline(self.file.as_deref(), input, &self.poms);
        given.or(self.baseline.as_deref()).map_or_else(default, Path::to_owned)
    }

    pub fn judge(
        &self,
        inspection: &Inspection,
        findings: Vec<Finding>,
        baseline: Option<&Path>,
    ) -> Result<Vec<Judged>, InputError> {
        let (path, is_named) = (self.baseline_path(baseline), baseline.is_some() || self.baseline.is_some());
        if is_named && !disk::is_file(&path) && !disk::is_folder(&path) {
            return Err(InputError::new(disk::name(&path), "no such baseline; `--update-baseline` writes it"));
        }
        let baseline = Baseline::read(&path)?;
        if findings.is_empty() && self.waivers.is_empty() && baseline.findings() == 0 {
            return Ok(Vec::new());
        }
        let view = View::new(inspection, self);
        let (cases, unused) = self.apply(&view, findings)?;
        Ok(self.against(&baseline, &view, cases, unused))
    }

    /// Puts the findings into the baseline, which then excuses them all.
    pub fn record(
        &self,
        inspection: &Inspection,
        findings: Vec<Finding>,
        baseline: &mut Baseline,
    ) -> Result<(Vec<Judged>, Update), InputError> {
        let view = View::new(inspection, self);
        let (mut cases, unused) = self.apply(&view, findings)?;
        let update = tally::record(baseline, &mut cases, &view);
        // No baseline holds these, and they must not fail the run that records.
        let as_note = |finding| self.case(&view, Finding { severity: Severity::Note, ..finding });
        cases.extend(unused.into_iter().filter_map(as_note));
        Ok((verdicts(cases), update))
    }

    /// Takes what is fixed out of the baseline, and says how many findings that were.
    pub fn prune(
        &self,
        inspection: &Inspection,
        findings: Vec<Finding>,
        baseline: &mut Baseline,
    ) -> Result<(Vec<Judged>, usize), InputError> {
        let view = View::new(inspection, self);
        let (cases, unused) = self.apply(&view, findings)?;
        let removed = tally::prune(baseline, &cases, &view);
        Ok((self.against(baseline, &view, cases, unused), removed))
    }

    /// Excuses what the baseline holds. Its stale entries are reported after the `unused` waivers.
    fn against(&self, baseline: &Baseline, view: &View, mut cases: Vec<Case>, mut unused: Vec<Finding>) -> Vec<Judged> {
        unused.extend(tally::excuse(baseline, &mut cases, view));
        cases.extend(unused.into_iter().filter_map(|finding| self.case(view, finding)));
        verdicts(cases)
    }

    /// Applies severities and waivers. Also gives the findings about the waivers themselves.
    fn apply(&self, view: &View, findings: Vec<Finding>) -> Result<(Vec<Case>, Vec<Finding>), InputError> {
        let mut cases: Vec<Case> = findings.into_iter().filter_map(|finding| self.case(view, finding)).collect();
        let folder = self.file.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let unused = waiver::excuse(&self.waivers, folder, &mut cases, view)?;
        Ok((cases, unused))
    }

    fn case(&self, view: &View, mut finding: Finding) -> Option<Case> {
        if let Some(&chosen) = self.severities.get(finding.rule) {
            // A finding below its rule's usual severity is in doubt, and no setting removes the doubt.
            let is_in_doubt = Rule::named(finding.rule).is_ok_and(|rule| finding.severity < rule.severity);
            finding.severity = if is_in_doubt { chosen?.min(finding.severity) } else { chosen? };
        }
        Some(Case { identity: Identity::of(&finding, view), finding, excuse: None })
    }
}

fn verdicts(cases: Vec<Case>) -> Vec<Judged> {
    let fingerprints = identity::fingerprints(cases.iter().map(|case| &case.identity));
    let judged =
        |(Case { finding, excuse, .. }, fingerprint)| Judged { finding, fingerprints: vec![fingerprint], excuse };
    cases.into_iter().zip(fingerprints).map(judged).collect()
}
