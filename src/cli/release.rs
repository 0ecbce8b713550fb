//! `slingcheck release`.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};

use super::baseline::Baseline;
use super::check::FailOn;
use super::destinations::Destinations;
use super::inputs::{Inputs, Survey};
use super::instance::Instance;
use super::output::ReportFile;
use super::{Outcome, progress};
use crate::finding::Severity;
use crate::input::InputError;
use crate::load::{self, Build, Extras, Request};
use crate::release::{Changes, Checklist, Status, step_ids};
use crate::report::release;
use crate::report::whole;
use crate::sling::Inspection;

#[derive(Args)]
#[command(
    after_help = "Exit codes: 0 passed, 1 a step failed, 2 an input could not be read or a step was not checked."
)]
pub struct Release {
    /// How to print the checklist
    #[arg(long, value_name = "NAME", default_value = "human")]
    format: Format,
    /// Write that format to this file, and print the human form
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a further report, such as html=target/release.html (repeatable)
    #[arg(long, value_name = "FORMAT=FILE")]
    report: Vec<ReportFile<Format>>,
    /// The release before: list what this one gains and loses (repeatable)
    #[arg(long, value_name = "PATH")]
    previous: Vec<PathBuf>,
    /// The lowest severity that fails a step. With `never`, no step changes the exit code
    #[arg(long, value_name = "SEVERITY", default_value = "error")]
    fail_on: FailOn,
    /// Exit with 0 even if this step is not checked; the checklist still says so (repeatable)
    #[arg(long, value_name = "STEP", value_delimiter = ',', value_parser = PossibleValuesParser::new(step_ids()))]
    accept_unchecked: Vec<String>,
    #[command(flatten)]
    instance: Instance,
    #[command(flatten)]
    baseline: Baseline,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    Markdown,
    Json,
    Html,
}

pub fn run(arguments: &Release) -> Result<Outcome, InputError> {
    let Release { format, output, report, previous, .. } = arguments;
    let destinations = Destinations::new(*format, Format::Human, output.as_deref(), report)?;
    let access = arguments.instance.access()?;
    let survey = arguments.inputs.survey(Extras { needs: true, checksums: true })?;
    let baseline = survey.settings.baseline_path(arguments.baseline.baseline.as_deref());
    let others: Vec<_> = previous.iter().chain([&baseline]).map(PathBuf::as_path).collect();
    destinations.spare(&survey, &others)?;
    let report = arguments.baseline.report(&survey)?;
    let changes = (!previous.is_empty()).then(|| Changes::new(&survey.inspection, &load(previous, &survey), previous));
    let failing = arguments.fail_on.lowest_failing();
    let mut checklist = Checklist::new(&report, &survey.request, &survey.settings, failing, changes);
    if let Some(access) = &access {
        checklist.add_deployment(crate::verify::verify(&survey.inspection, access), failing);
    }
    let written = destinations.write(|format| match format {
        Format::Human => whole(release::human::render(&checklist)),
        Format::Markdown => whole(release::markdown::render(&checklist)),
        Format::Json => release::json::render(&checklist),
        Format::Html => whole(release::html::render(&checklist)),
    });
    let outcome = arguments.outcome(&checklist);
    written.map(|()| outcome)
}

/// Reads the previous release under this one's settings, and without what describes only this build.
fn load(previous: &[PathBuf], survey: &Survey) -> Inspection {
    let (paths, build) = (previous.to_vec(), Build::default());
    let request = Request { paths, pom: None, extras: Extras::default(), build, ..survey.request.clone() };
    progress::during(|progress| load::load(&request, progress))
}

impl Release {
    fn outcome(&self, checklist: &Checklist) -> Outcome {
        let counting = || checklist.all_steps().filter(|_| self.fail_on.covers(Severity::Error));
        let passed = counting().all(|step| step.status() != Status::Failed);
        let mut unchecked = counting().filter(|step| step.status() == Status::NotChecked);
        match Outcome::of(passed, &checklist.problems) {
            Outcome::Passed if unchecked.any(|step| !self.accept_unchecked.iter().any(|id| id == step.id)) => {
                Outcome::NotChecked
            }
            outcome => outcome,
        }
    }
}
