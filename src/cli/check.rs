//! `slingcheck check`.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::Outcome;
use super::baseline::Updatable;
use super::destinations::Destinations;
use super::inputs::Inputs;
use super::output::ReportFile;
use crate::check::{OtherModules, Placed, Report, Repository};
use crate::finding::Severity;
use crate::input::InputError;
use crate::load::Extras;
use crate::report;
use crate::report::sarif::Excused;
use crate::sling::Inspection;
use crate::sling::target::Target;
use crate::suppress::Settings;

#[derive(Args)]
pub struct Check {
    /// How to print the findings
    #[arg(long, value_name = "NAME", default_value = "human")]
    pub format: Format,
    /// Write that format to this file, and print the human report
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write a further report, such as sarif=target/slingcheck.sarif (repeatable)
    #[arg(long, value_name = "FORMAT=FILE")]
    pub report: Vec<ReportFile<Format>>,
    /// The lowest severity that makes the exit code 1
    #[arg(long, value_name = "SEVERITY", default_value = "error")]
    pub fail_on: FailOn,
    #[command(flatten)]
    pub baseline: Updatable,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Human,
    Concise,
    Json,
    Sarif,
    SarifOpen,
    Junit,
    Github,
    Gitlab,
    Maven,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FailOn {
    Error,
    Warning,
    Never,
}

impl FailOn {
    /// What a report shows as failed. `never` changes only the exit code.
    pub fn lowest_failing(self) -> Severity {
        if self.covers(Severity::Warning) { Severity::Warning } else { Severity::Error }
    }

    pub fn covers(self, severity: Severity) -> bool {
        match self {
            Self::Error => severity >= Severity::Error,
            Self::Warning => severity >= Severity::Warning,
            Self::Never => false,
        }
    }
}

/// `is_last`: the process ends next.
pub fn run(check: &Check, is_last: bool) -> Result<Outcome, InputError> {
    let destinations = Destinations::new(check.format, Format::Human, check.output.as_deref(), &check.report)?;
    let inputs = &check.inputs;
    let given = inputs.paths.iter().chain(&inputs.with).chain(&inputs.pom).chain(&inputs.config);
    destinations.spare_files(given.map(PathBuf::as_path))?;
    let subject = inputs.subject();
    if subject.as_ref().is_ok_and(|subject| subject.is_empty) {
        return check.publish_nothing(&destinations, Vec::new());
    }
    let extras = Extras { checksums: destinations.formats().any(|format| format == Format::Json), needs: false };
    let survey = match subject.and_then(|subject| inputs.survey_of(subject, extras)) {
        Ok(survey) => survey,
        Err(problem) => return check.publish_nothing(&destinations, vec![problem]),
    };
    destinations.spare(&survey, &[])?;
    let outcome = match check.baseline.report(&survey) {
        Ok(report) => check.publish(&destinations, &report, &survey.settings),
        Err(problem) => check.publish_nothing(&destinations, vec![problem]),
    };
    if is_last {
        // Freeing a large application piece by piece takes time.
        std::mem::forget(survey);
    }
    outcome
}

impl Check {
    fn publish(&self, to: &Destinations<Format>, report: &Report, settings: &Settings) -> Result<Outcome, InputError> {
        let fails = |severity| self.fail_on.covers(severity);
        let passed = !report.findings.iter().any(|placed| fails(placed.finding.severity));
        let repository = LazyCell::new(|| Repository::around(&self.inputs.paths[0]));
        let others = LazyCell::new(|| OtherModules::around(&self.inputs.exec_step_pom()?));
        let is_printed_elsewhere =
            |it: &Placed| !fails(it.finding.severity) && others.as_ref().is_some_and(|others| others.print(it));
        let is_skipped = report.app.applications.is_empty() && report.app.problems.is_empty();
        let render = |format| match format {
            Format::Human | Format::Maven if is_skipped => {
                "skipped: the module makes no bundle, content package or feature.\n".to_owned()
            }
            Format::Human => report::human::render(report, passed, is_printed_elsewhere),
            Format::Concise => report::concise::render(report),
            Format::Json => report::json::render(report),
            Format::Sarif => report::sarif::render(report, &repository, Excused::Suppressed),
            Format::SarifOpen => report::sarif::render(report, &repository, Excused::LeftOut),
            Format::Gitlab => report::gitlab::render(report, &repository),
            Format::Junit => report::junit::render(report, &repository, settings, fails),
            Format::Github => report::github::render(report, &repository, passed),
            Format::Maven => report::maven::render(report, passed),
        };
        let written = to.write(|format| report::whole(render(format)));
        let outcome = Outcome::of(passed, &report.app.problems);
        written.map(|()| outcome)
    }

    /// A run that checks nothing still writes its reports, or a build server would show those of the run before.
    fn publish_nothing(&self, to: &Destinations<Format>, problems: Vec<InputError>) -> Result<Outcome, InputError> {
        to.spare_files(problems.iter().map(|problem| Path::new(&problem.file)))?;
        let target = self.inputs.target.unwrap_or(Target::Sling);
        let inspection = Inspection { target, artifacts: Vec::new(), applications: Vec::new(), problems };
        self.publish(to, &Report::new(&inspection, Vec::new()), &Settings::default())
    }
}
