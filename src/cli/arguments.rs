//! The command line. Its doc comments are the text of `--help`.

use std::ffi::OsString;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

use super::check::Check;
use crate::report::printable;
use crate::sling::chain::similar;

/// Guards Apache Sling and AEM builds: no admin logins, and service logins that will work.
#[derive(Parser)]
#[command(name = "slingcheck", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit codes: 0 passed, 1 findings at or above --fail-on, 2 could not check.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub check: Check,
}

impl Arguments {
    /// Exits on a mistake, and after `--help`.
    pub fn read(mut words: Vec<OsString>) -> Self {
        let arguments = Self::parse_from(&words);
        // After a flag, a command's name is read as a path. It is the command unless there is such a path.
        let first = arguments.check.inputs.paths.first().filter(|path| arguments.command.is_none() && !path.exists());
        let word = first.and_then(|path| path.to_str());
        let command = word.filter(|name| Command::has_subcommand(name));
        if let Some(word) = word.filter(|word| command.is_none() && !word.contains(['.', '/', '\\'])) {
            Self::refuse_typo(word);
        }
        let Some(at) = command.and_then(|name| words.iter().skip(1).position(|word| word == name)) else {
            return arguments;
        };
        words[1..=at + 1].rotate_right(1);
        Self::parse_from(words)
    }

    /// Exits if a word that is no path is nearly a command.
    fn refuse_typo(word: &str) {
        let mut program = Self::command();
        if let Some((near, ())) = similar::closest(word, program.get_subcommands().map(|it| (it.get_name(), ()))) {
            let message = format!("`{}` is no file, folder or command; did you mean `{near}`?", printable(word));
            program.error(ErrorKind::InvalidSubcommand, message).exit();
        }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Check jars, content packages and Maven projects (the default command)
    Check(Check),
    /// Show what a service may do on a path, and the entries that decide it
    Access(super::access::Access),
    /// Show the chain of every service login: call site, subservice, mapping, user and grants
    Logins(super::logins::Logins),
    /// Show what each service's code needs beside its grants, and write the least grants
    Privileges(super::privileges::Privileges),
    /// Go through the release checklist
    Release(super::release::Release),
    /// Ask a running instance whether the bundles, configurations and users have arrived
    Verify(super::verify::Verify),
    /// Write a service user, its grants and its mapping into the project
    NewServiceUser(super::new_service_user::NewServiceUser),
    /// Print the completions for a shell
    Completions(super::completions::Completions),
    /// Show a rule's page, or list the rules
    Explain {
        /// A rule's id, such as admin-login
        rule: Option<String>,
    },
}
