//! `slingcheck completions`.

use clap::{Args, Command};
use clap_complete::Shell;

use super::{Outcome, output};
use crate::input::InputError;
use crate::rules::RULES;

#[derive(Args)]
pub struct Completions {
    shell: Shell,
}

pub fn run(completions: &Completions, program: Command) -> Result<Outcome, InputError> {
    // Only here are the rules a closed list: `explain` itself answers a typo with the rule that was meant.
    let ids: Vec<_> = RULES.iter().map(|rule| rule.id).collect();
    let mut command = program.mut_subcommand("explain", |explain| explain.mut_arg("rule", |it| it.value_parser(ids)));
    let mut script = Vec::new();
    clap_complete::generate(completions.shell, &mut command, "slingcheck", &mut script);
    output::print([String::from_utf8_lossy(&script)])?;
    Ok(Outcome::Passed)
}
