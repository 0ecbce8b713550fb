//! Which format goes where: standard output, `--output` and `--report`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::inputs::Survey;
use super::output::{self, ReportFile};
use crate::input::{InputError, disk};
use crate::report::Pieces;

pub struct Destinations<F> {
    printed: F,
    files: Vec<ReportFile<F>>,
}

impl<F: ValueEnum + Copy> Destinations<F> {
    /// With `--output`, that file gets `format`, and standard output gets `for_people`.
    pub fn new(format: F, for_people: F, output: Option<&Path>, reports: &[ReportFile<F>]) -> Result<Self, InputError> {
        let output = output.map(|path| ReportFile { format, path: path.to_owned() });
        let default = if output.is_some() { for_people } else { format };
        let mut files: Vec<_> = output.into_iter().chain(reports.iter().cloned()).collect();
        let mut taken = Vec::new();
        for file in files.iter().filter(|file| !is_device(&file.path) || is_standard_output(&file.path)) {
            let place = Some(&file.path).filter(|path| !is_standard_output(path)).map(|path| output::resolved(path));
            if taken.contains(&place) {
                return Err(InputError::new(disk::name(&file.path), "is named for two reports"));
            }
            taken.push(place);
        }
        let printed = files.iter().position(|file| is_standard_output(&file.path)).map(|at| files.remove(at).format);
        Ok(Self { printed: printed.unwrap_or(default), files })
    }

    pub fn formats(&self) -> impl Iterator<Item = F> {
        self.files.iter().map(|file| file.format).chain([self.printed])
    }

    /// Refuses a file that the run reads. `also_read` are those that the survey does not know, such as the baseline.
    pub fn spare(&self, survey: &Survey, also_read: &[&Path]) -> Result<(), InputError> {
        if self.files.is_empty() {
            return Ok(());
        }
        let request = &survey.request;
        let given = request.paths.iter().chain(&request.with).chain(&request.pom).chain(&survey.settings.file);
        let found = survey.inspection.artifacts.iter().map(|artifact| Path::new(&artifact.path));
        let unread = survey.inspection.problems.iter().map(|problem| Path::new(&problem.file));
        let baseline = survey.settings.baseline_path(None);
        self.spare_files(
            given.chain([&baseline]).map(PathBuf::as_path).chain(found).chain(unread).chain(also_read.iter().copied()),
        )?;
        let bundles = survey.inspection.applications.iter().flat_map(|app| &app.bundles);
        let projects = bundles.filter_map(|bundle| bundle.project.as_deref());
        // A resource root can be a whole module, and then holds the build's folder too.
        let roots = (projects.flat_map(|project| project.source_roots.iter().chain(&project.resource_roots)))
            .filter(|root| !disk::is_file(&root.join("pom.xml")));
        self.refuse(|path, place| {
            disk::is_file(path) && roots.clone().any(|root| place.starts_with(output::resolved(root)))
        })
    }

    /// Refuses these files, and any that is named like an input.
    pub fn spare_files<'a>(&self, read: impl Iterator<Item = &'a Path> + Clone) -> Result<(), InputError> {
        self.files.iter().try_for_each(|file| output::refuse_input_name(&file.path))?;
        self.refuse(|_, place| read.clone().any(|input| output::resolved(input) == place))
    }

    fn refuse(&self, is_read: impl Fn(&Path, &Path) -> bool) -> Result<(), InputError> {
        match self.files.iter().find(|file| is_read(&file.path, &output::resolved(&file.path))) {
            Some(file) => {
                Err(InputError::new(disk::name(&file.path), "is read by this run, so no report is written to it"))
            }
            None => Ok(()),
        }
    }

    /// One destination that fails does not cost the others.
    pub fn write<'a>(&self, render: impl Fn(F) -> Pieces<'a>) -> Result<(), InputError> {
        let printed = output::print(render(self.printed));
        let saved = self.files.iter().map(|file| output::save_report(&file.path, render(file.format)));
        let mut failures: Vec<_> = [printed].into_iter().chain(saved).filter_map(Result::err).collect();
        let last = failures.pop();
        failures.iter().for_each(output::complain);
        last.map_or(Ok(()), Err)
    }
}

fn is_device(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// `-`, a name such as `/dev/stdout`, or the file that the shell redirects to.
fn is_standard_output(path: &Path) -> bool {
    // Opening a named pipe to compare it would wait for a writer, so devices are compared by name.
    let is_redirected_to = || {
        let handles = same_file::Handle::from_path(path).ok().zip(same_file::Handle::stdout().ok());
        handles.is_some_and(|(file, stdout)| file == stdout)
    };
    ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == Path::new(name))
        || disk::is_file(path) && is_redirected_to()
}
