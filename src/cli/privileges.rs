//! `slingcheck privileges`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::inputs::Inputs;
use super::{Outcome, output};
use crate::input::{InputError, disk};
use crate::load::Extras;
use crate::report::privileges::{human, json};
use crate::report::whole;

#[derive(Args)]
pub struct Privileges {
    #[command(flatten)]
    pub inputs: Inputs,
    /// How to print it; `repoinit` is the least grants alone
    #[arg(long, value_name = "NAME", default_value = "human")]
    format: Format,
    /// Write it to this file
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Human,
    Json,
    Repoinit,
}

pub fn run(arguments: &Privileges) -> Result<Outcome, InputError> {
    let survey = arguments.inputs.survey(Extras { needs: true, checksums: false })?;
    let (inspection, settings) = (&survey.inspection, &survey.settings);
    let views = crate::privileges::views(inspection);
    let text = match arguments.format {
        Format::Human => whole(human::render(&views)),
        Format::Json => json::render(inspection, &views),
        Format::Repoinit => whole(crate::report::privileges::repoinit(&views)),
    };
    let mut problems = inspection.problems.clone();
    // A declaration for a service that its bundle does not have would be lost without a word.
    let is_stray = |id: &&String| {
        views.iter().any(|it| id.split(':').next() == Some(it.bundle)) && !views.iter().any(|it| it.service.id == **id)
    };
    for (file, id) in
        settings.service_paths.keys().filter(is_stray).filter_map(|id| Some((settings.file.as_ref()?, id)))
    {
        problems.push(InputError::new(
            disk::name(file),
            format!("`[service-paths]` names `{id}`, which no login asks for"),
        ));
    }
    output::deliver(arguments.output.as_deref(), text)?;
    Ok(Outcome::of(true, &problems))
}
