//! `slingcheck logins`.

use std::path::PathBuf;

use clap::Args;

use super::inputs::Inputs;
use super::output::Format;
use super::{Outcome, output};
use crate::input::InputError;
use crate::load::Extras;
use crate::report::logins;
use crate::report::whole;

#[derive(Args)]
pub struct Logins {
    #[command(flatten)]
    pub inputs: Inputs,
    /// How to print the logins
    #[arg(long, value_name = "NAME", default_value = "human")]
    format: Format,
    /// Write them to this file
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Logins) -> Result<Outcome, InputError> {
    let inspection = arguments.inputs.survey(Extras::default())?.inspection;
    let view = crate::logins::view(&inspection);
    let text = match arguments.format {
        Format::Human => whole(logins::human::render(&inspection, &view)),
        Format::Json => logins::json::render(&inspection, &view),
    };
    let outcome = Outcome::of(true, &inspection.problems);
    output::deliver(arguments.output.as_deref(), text)?;
    Ok(outcome)
}
