//! `--resident`: one process checks all modules of a build, as starting one costs more than a small module does.
//! Each check reads its inputs anew; `docs/maintainers/plugin.md` has the protocol.

use std::ffi::OsString;
use std::sync::mpsc;
use std::time::Duration;
use std::{io, thread};

use super::{Outcome, output};
use crate::input::InputError;
use crate::load;

pub const FLAG: &str = "--resident";

/// A Maven daemon outlives its build, and does not close the input of one that failed.
const PATIENCE: Duration = Duration::from_secs(20);

pub fn run(command: impl Fn(Vec<OsString>) -> Outcome) -> Result<Outcome, InputError> {
    // The first module says nothing of the size of the others.
    load::use_all_cores();
    let (sender, requests) = mpsc::channel();
    thread::spawn(move || std::iter::from_fn(read_request).try_for_each(|request| sender.send(request)));
    while let Ok(words) = requests.recv_timeout(PATIENCE) {
        output::print([format!("exit\t{}\n", command(words?) as u8)])?;
    }
    Ok(Outcome::Passed)
}

/// A word a line, up to an empty line.
fn read_request() -> Option<Result<Vec<OsString>, InputError>> {
    let mut words = Vec::new();
    for line in io::stdin().lines() {
        match line {
            Ok(word) if word.is_empty() => return Some(Ok(words)),
            Ok(word) => words.push(word.into()),
            Err(error) => return Some(Err(InputError::new("standard input", error))),
        }
    }
    (!words.is_empty()).then(|| Err(InputError::new("standard input", "ends in the middle of a request")))
}
