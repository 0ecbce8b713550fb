//! `slingcheck verify`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::Outcome;
use super::check::FailOn;
use super::destinations::Destinations;
use super::inputs::Inputs;
use super::instance::Instance;
use crate::check::Verdict;
use crate::finding::Severity;
use crate::input::InputError;
use crate::load::Extras;
use crate::report::verify::{human, json};
use crate::report::whole;
use crate::verify::summary::Verified;

#[derive(Args)]
#[command(mut_arg("url", |url| url.required(true)))]
#[command(after_help = "It only reads. Exit codes: 0 passed, 1 the instance differs, 2 something was not checked.")]
pub struct Verify {
    #[command(flatten)]
    instance: Instance,
    /// How to print the result
    #[arg(long, value_name = "NAME", default_value = "human")]
    format: Format,
    /// Write that format to this file, and print the human form
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// With `warning`, a warning fails too. With `never`, no check changes the exit code
    #[arg(long, value_name = "SEVERITY", default_value = "error")]
    fail_on: FailOn,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Human,
    Json,
}

pub fn run(arguments: &Verify) -> Result<Outcome, InputError> {
    let destinations = Destinations::new(arguments.format, Format::Human, arguments.output.as_deref(), &[])?;
    let access = arguments.instance.access()?.ok_or_else(|| InputError::new("--url", "is needed"))?;
    let survey = arguments.inputs.survey(Extras::default())?;
    destinations.spare(&survey, &[])?;
    let verification = crate::verify::verify(&survey.inspection, &access);
    let verified = Verified::new(&survey.inspection, &verification, arguments.fail_on.lowest_failing());
    let written = destinations.write(|format| match format {
        Format::Human => whole(human::render(&verified)),
        Format::Json => whole(json::render(&verified)),
    });
    let verdict = if arguments.fail_on.covers(Severity::Error) { verified.verdict } else { Verdict::Passed };
    let outcome = match Outcome::of(verdict != Verdict::Failed, &verified.problems) {
        Outcome::Passed if verdict == Verdict::Incomplete => Outcome::NotChecked,
        outcome => outcome,
    };
    written.map(|()| outcome)
}
