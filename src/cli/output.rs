//! Everything that is written: the two streams, and files.

use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use anstyle::{AnsiColor, Style};
use clap::ValueEnum;

use super::signals;
use crate::input::{InputError, disk};
use crate::report::{Pieces, printable};
use crate::suppress::Baseline;

/// Of a command that lists what it finds.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Human,
    Json,
}

/// To the file, else to standard output.
pub fn deliver(file: Option<&Path>, report: Pieces) -> Result<(), InputError> {
    match file {
        Some(path) => save_report(path, report),
        None => print(report),
    }
}

/// A reader that has stopped listening, as `head` does, is no error.
pub fn print(pieces: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), InputError> {
    match write_all(anstream::stdout().lock(), pieces) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(InputError::new("standard output", error)),
        _ => Ok(()),
    }
}

fn write_all(mut to: impl Write, pieces: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
    pieces.into_iter().try_for_each(|piece| to.write_all(piece.as_ref().as_bytes()))?;
    to.flush()
}

pub fn complain(problem: &InputError) {
    tell("error", AnsiColor::Red, &problem.to_string());
}

pub fn warn(warning: &str) {
    tell("warning", AnsiColor::Yellow, warning);
}

fn tell(label: &str, colour: AnsiColor, text: &str) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // There is nowhere left to report a failure of this write.
    let _ = writeln!(anstream::stderr(), "{style}{label}{style:#}: {}", printable(text));
}

/// The value of `--report FORMAT=FILE`, for any command's formats.
#[derive(Clone)]
pub struct ReportFile<F> {
    pub format: F,
    pub path: PathBuf,
}

impl<F: ValueEnum> FromStr for ReportFile<F> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let expected = || {
            let values = F::value_variants().iter().filter_map(F::to_possible_value).filter(|it| !it.is_hide_set());
            let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
            format!("expected FORMAT=FILE, where FORMAT is one of {}", names.join(", "))
        };
        let (format, path) = text.split_once('=').filter(|(_, path)| !path.is_empty()).ok_or_else(expected)?;
        Ok(Self { format: F::from_str(format, false).map_err(|_| expected())?, path: path.into() })
    }
}

/// Saves a report without its colours.
pub fn save_report(path: &Path, report: Pieces) -> Result<(), InputError> {
    refuse_input_name(path)?;
    save(path, report.map(|piece| anstream::adapter::strip_str(&piece).to_string()))
}

/// A mistake such as `--output core.jar`, with the report's name forgotten, must not cost an input.
pub fn refuse_input_name(path: &Path) -> Result<(), InputError> {
    const NAMES: [&str; 4] = ["pom.xml", "slingcheck.toml", "slingcheck-baseline.json", "settings.xml"];
    const EXTENSIONS: [&str; 4] = ["slingosgifeature", "bnd", "java", "class"];
    let is_like_input = |path: &Path| {
        let in_package = path.ancestors().any(|it| it.ends_with("jcr_root") || it.ends_with("META-INF/vault"));
        disk::is_archive(path)
            || path.file_name().is_some_and(|name| NAMES.iter().any(|it| name.eq_ignore_ascii_case(it)))
            || path.extension().is_some_and(|name| EXTENSIONS.iter().any(|it| name.eq_ignore_ascii_case(it)))
            || in_package
    };
    if is_like_input(path) || is_like_input(&resolved(path)) {
        return Err(InputError::new(disk::name(path), "is named like an input, so no report is written to it"));
    }
    if path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0) && Baseline::read(path).is_ok() {
        return Err(InputError::new(disk::name(path), "is a baseline, so no report is written to it"));
    }
    Ok(())
}

/// One spelling for all paths that lead to the same file, even if it or its folders do not exist yet.
pub fn resolved(path: &Path) -> PathBuf {
    let mut place = if path.is_relative() { disk::identity(Path::new(".")) } else { PathBuf::new() };
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => _ = place.pop(),
            Component::Normal(name) => place = disk::identity(&place.join(name)),
            Component::Prefix(_) | Component::RootDir => place.push(part),
        }
    }
    place
}

/// The file appears whole or not at all.
pub fn save(path: &Path, pieces: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), InputError> {
    let write = || -> io::Result<()> {
        // Renaming over a device or a pipe, such as /dev/null, would replace it.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return write_all(std::fs::File::create(path)?, pieces);
        }
        let path = disk::identity(path);
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        signals::uninterrupted(|| {
            let mut file = tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
            write_all(&mut file, pieces)?;
            file.as_file().sync_all()?;
            file.persist(&path).map(drop).map_err(|failed| failed.error)
        })
    };
    write().map_err(|error| InputError::new(disk::name(path), format!("cannot be written: {error}")))
}
