//! `slingcheck access`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::inputs::Inputs;
use super::output::Format;
use super::{Outcome, output};
use crate::access::{Question, Subject};
use crate::input::{InputError, limits};
use crate::jcr::acl::REPOSITORY;
use crate::load::Extras;
use crate::report::access;
use crate::report::whole;
use crate::sling::run_modes::RunModes;

#[derive(Args)]
#[command(group = ArgGroup::new("subject").required(true))]
pub struct Access {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The service that logs in, as its mapping names it
    #[arg(long, value_name = "BSN[:SUB]", group = "subject", value_parser = service)]
    service: Option<String>,
    /// A login with just these principals, as by the mapping [NAME,NAME] (repeatable)
    #[arg(long, value_name = "NAME", group = "subject", num_args = 1.., value_delimiter = ',')]
    principal: Vec<String>,
    /// A node's absolute path, or :repository (repeatable)
    #[arg(long, value_name = "REPOSITORY_PATH", required = true, num_args = 1.., value_parser = repository_path)]
    at: Vec<String>,
    /// A run mode of the instance (repeatable) [default: every instance]
    #[arg(long, value_name = "MODE", value_delimiter = ',', value_parser = run_mode)]
    run_mode: Vec<String>,
    /// How to print the answer
    #[arg(long, value_name = "NAME", default_value = "human")]
    format: Format,
    /// Write it to this file
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Access) -> Result<Outcome, InputError> {
    let question = arguments.question()?;
    let inspection = arguments.inputs.survey(Extras::default())?.inspection;
    let answer = match crate::access::answer(&inspection, &question) {
        Ok(answer) => answer,
        // An input that was not read may be what holds the mapping.
        Err(refusal) => return Ok(Outcome::of(true, &[&inspection.problems[..], &[refusal]].concat())),
    };
    let text = match arguments.format {
        Format::Human => whole(access::human::render(&question.subject, &answer)),
        Format::Json => whole(access::json::render(&inspection, &answer)),
    };
    let outcome = Outcome::of(true, &inspection.problems);
    output::deliver(arguments.output.as_deref(), text)?;
    Ok(outcome)
}

impl Access {
    fn question(&self) -> Result<Question, InputError> {
        let (modes, limit) = (&self.run_mode, limits::RUN_MODE_TERMS);
        if modes.len() > limit {
            return Err(InputError::new("--run-mode", format!("more than {limit} are given, which is the limit")));
        } else if RunModes::just(modes, []).meetings(&RunModes::always()).next().is_none() {
            return Err(InputError::new("--run-mode", format!("no instance has all of `{}`", modes.join("`, `"))));
        }
        let subject = match self.service.as_deref().map(|it| it.split_once(':').ok_or(it)) {
            Some(Ok((bundle, name))) => Subject::Service { bundle: bundle.into(), subservice: Some(name.into()) },
            Some(Err(bundle)) => Subject::Service { bundle: bundle.into(), subservice: None },
            None => Subject::Principals(self.principal.clone()),
        };
        Ok(Question { subject, paths: self.at.clone(), run_modes: modes.clone() })
    }
}

fn service(text: &str) -> Result<String, &'static str> {
    match text.contains('=') || text.splitn(2, ':').any(str::is_empty) {
        true => Err("write a bundle's symbolic name, alone or with a subservice, as in `com.example.core:reader`"),
        false => Ok(text.to_owned()),
    }
}

fn repository_path(text: &str) -> Result<String, String> {
    let fault = match text {
        REPOSITORY => return Ok(text.to_owned()),
        _ if text.len() > limits::NAME_BYTES => &format!("it is longer than {} bytes", limits::NAME_BYTES),
        _ if !text.starts_with('/') => "write an absolute path, or `:repository`; the inputs go before `--at`",
        _ if text.contains("//") || text.split('/').any(|name| name == "." || name == "..") => {
            "write the path without `//`, `.` and `..`"
        }
        _ if text.contains(['*', '[', ']', '|']) => "name one node, with no `*`, `[`, `]` or `|`",
        _ => return Ok(text.to_owned()),
    };
    Err(fault.to_owned())
}

fn run_mode(text: &str) -> Result<String, &'static str> {
    match text.is_empty() || text.starts_with('-') || text.contains('.') {
        true => Err("name one run mode at a time, as in `--run-mode author --run-mode prod`"),
        false => Ok(text.to_owned()),
    }
}
