//! The baseline's flags, and the writing of it.

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::inputs::Survey;
use super::output;
use crate::check::Report;
use crate::input::{InputError, disk};
use crate::message::counted;
use crate::report::printable;
use crate::suppress::{self, Update};

/// New findings that an update names.
const MOST_NAMED: usize = 10;

#[derive(Args)]
pub struct Baseline {
    /// The findings that were there before, and do not count [default: slingcheck-baseline.json, if it is there]
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
}

#[derive(Args)]
pub struct Updatable {
    #[command(flatten)]
    baseline: Baseline,
    /// Record today's findings in the baseline, so that only new ones fail
    #[arg(long)]
    update_baseline: bool,
    /// Remove what is fixed from the baseline, and add nothing: new findings fail as ever
    #[arg(long, conflicts_with = "update_baseline")]
    prune_baseline: bool,
}

impl Baseline {
    pub fn report<'a>(&self, survey: &'a Survey) -> Result<Report<'a>, InputError> {
        let Survey { inspection, settings, .. } = survey;
        Ok(Report::new(inspection, settings.judge(inspection, survey.findings()?, self.baseline.as_deref())?))
    }
}

impl Updatable {
    /// Writes the baseline first, if that was asked for.
    pub fn report<'a>(&self, survey: &'a Survey) -> Result<Report<'a>, InputError> {
        let Survey { inspection, settings, .. } = survey;
        let path = || settings.baseline_path(self.baseline.baseline.as_deref());
        if !(self.update_baseline || self.prune_baseline && disk::is_file(&path())) {
            return self.baseline.report(survey);
        }
        let path = path();
        let (name, findings) = (disk::name(&path), survey.findings()?);
        if !inspection.problems.is_empty() {
            inspection.problems.iter().for_each(output::complain);
            return Err(InputError::new(name, "is not updated, as the check is incomplete"));
        }
        if disk::is_archive(&path) || path.ends_with("pom.xml") || path.ends_with("slingcheck.toml") {
            return Err(InputError::new(name, "is named like an input, so no baseline is written to it"));
        }
        let _lock = lock(&path).map_err(|error| InputError::new(&name, format!("cannot be locked: {error}")))?;
        let mut baseline = suppress::Baseline::read(&path)?;
        let before = baseline.text();
        let (judged, summary) = if self.prune_baseline {
            let (judged, removed) = settings.prune(inspection, findings, &mut baseline)?;
            (
                judged,
                vec![format!("removed {} from {name}: {} left.", counted(removed, "finding"), baseline.findings())],
            )
        } else {
            let is_first = baseline.findings() == 0;
            let (judged, update) = settings.record(inspection, findings, &mut baseline)?;
            (judged, describe(update, &name, baseline.findings(), is_first))
        };
        let text = baseline.text();
        if text != before || path.metadata().map_or(true, |file| file.len() == 0) {
            output::save(&path, [text])?;
        }
        // Standard output may be a report for a machine.
        let _ = summary.iter().try_for_each(|line| writeln!(io::stderr(), "{}", printable(line)));
        Ok(Report::new(inspection, judged))
    }
}

/// What joins an existing baseline is named, as it may be a fresh mistake.
fn describe(Update { recorded, added, removed, news }: Update, name: &str, all: usize, is_first: bool) -> Vec<String> {
    let recorded = counted(recorded, "finding");
    let mut lines = vec![format!("recorded {recorded} in {name}: {added} new, {removed} removed, {all} in all.")];
    if !is_first {
        lines.extend(news.iter().take(MOST_NAMED).map(|finding| format!("  now excused: {finding}")));
        lines.extend((news.len() > MOST_NAMED).then(|| format!("  and {} more", news.len() - MOST_NAMED)));
    }
    lines
}

/// Waits for the other modules of a parallel build. The baseline itself cannot carry the lock, as it is replaced.
fn lock(baseline: &Path) -> io::Result<File> {
    let baseline = disk::identity(baseline);
    let folder = disk::identity(baseline.parent().unwrap_or(&baseline));
    std::fs::create_dir_all(&folder)?;
    let locked = |file: File| file.lock().map(|()| file);
    // Windows and some network drives lock no folders. A file among the temporary ones leaves the project clean.
    File::open(&folder).and_then(locked).or_else(|_| {
        let mut hasher = DefaultHasher::new();
        disk::identity(&folder).hash(&mut hasher);
        let path = std::env::temp_dir().join(format!("slingcheck-{:016x}.lock", hasher.finish()));
        File::options().read(true).append(true).create(true).open(path).and_then(locked)
    })
}
