//! Arguments, commands and exit codes.

mod access;
mod arguments;
mod baseline;
pub mod build_facts;
mod check;
mod completions;
mod destinations;
mod exec_step;
mod explain;
mod inputs;
mod instance;
mod logins;
mod new_service_user;
mod output;
mod privileges;
mod progress;
mod release;
mod resident;
mod signals;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::CommandFactory;

use crate::input::{InputError, isolated};
use arguments::{Arguments, Command};

/// Runs the command line; the first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    signals::survive_size_limit();
    let words = Vec::from_iter(arguments);
    let outcome = match &words[..] {
        [program, flag] if flag == resident::FLAG => {
            resident::run(|words| run_command([vec![program.clone()], words].concat(), false))
                .unwrap_or_else(|problem| Outcome::of(true, &[problem]))
        }
        _ => run_command(words, true),
    };
    ExitCode::from(outcome as u8)
}

fn run_command(words: Vec<OsString>, is_last: bool) -> Outcome {
    let arguments = Arguments::read(words);
    let command = || match arguments.command.unwrap_or(Command::Check(arguments.check)) {
        Command::Check(check) => check::run(&check, is_last),
        Command::Access(arguments) => access::run(&arguments),
        Command::Logins(logins) => logins::run(&logins),
        Command::Privileges(arguments) => privileges::run(&arguments),
        Command::Release(arguments) => release::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::NewServiceUser(arguments) => new_service_user::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments, Arguments::command()),
        Command::Explain { rule } => explain::run(rule.as_deref()),
    };
    isolated("the run", command).flatten().unwrap_or_else(|problem| Outcome::of(true, &[problem]))
}

/// The exit codes.
#[derive(Clone, Copy)]
enum Outcome {
    Passed = 0,
    Failed = 1,
    NotChecked = 2,
}

impl Outcome {
    /// Prints the problems. They outrank any finding, as the findings may be incomplete.
    fn of(passed: bool, problems: &[InputError]) -> Self {
        problems.iter().for_each(output::complain);
        match (problems, passed) {
            ([], true) => Self::Passed,
            ([], false) => Self::Failed,
            _ => Self::NotChecked,
        }
    }
}
