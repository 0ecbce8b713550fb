//! `slingcheck new-service-user`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::inputs::Inputs;
use super::{Outcome, output, signals};
use crate::input::{InputError, disk};
use crate::jcr::privilege::Privileges;
use crate::load::Extras;
use crate::message::counted;
use crate::report::printable;
use crate::scaffold::{self, Access, NewFile, Plan, UserSpec};
use crate::sling::target::Target;
use crate::suppress::Settings;

#[derive(Args)]
pub struct NewServiceUser {
    /// The user's name, such as shop-reader-service
    name: String,
    /// The subservice that the code logs in with [default: none, which maps the whole bundle]
    #[arg(long, value_name = "NAME")]
    subservice: Option<String>,
    /// A repository path that the user may read, with all below it (repeatable)
    #[arg(long, value_name = "PATH")]
    read: Vec<String>,
    /// A repository path below which it may also create, change and delete (repeatable)
    #[arg(long, value_name = "PATH")]
    write: Vec<String>,
    /// Take the paths and privileges from the logins in this class or method of the built project (repeatable)
    #[arg(long = "for", value_name = "CLASS[.METHOD]")]
    code: Vec<String>,
    /// The project's root, or the bundle's module
    #[arg(long, value_name = "DIR", default_value = ".")]
    project: PathBuf,
    /// The symbolic name of the bundle that logs in [default: the project's only bundle]
    #[arg(long, value_name = "BSN")]
    bundle: Option<String>,
    /// The platform that you deploy to [default: from the settings, else from the pom, else sling]
    #[arg(long, value_name = "NAME", value_parser = target())]
    target: Option<Target>,
    /// The settings [default: the nearest slingcheck.toml above the project]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Print the files, and write nothing
    #[arg(long)]
    dry_run: bool,
}

pub fn run(arguments: &NewServiceUser) -> Result<Outcome, InputError> {
    let NewServiceUser { name, subservice, read, write, code, project, bundle, target, config, dry_run } = arguments;
    let settings = Settings::find(config.as_deref(), std::slice::from_ref(project))?;
    let reads = read.iter().map(|path| Access::new("--read", path, Privileges::READ));
    let writes = write.iter().map(|path| Access::new("--write", path, Access::WRITING));
    let mut asked = reads.chain(writes).collect::<Result<Vec<_>, _>>()?;
    let (mut bundle, mut notes) = (bundle.clone(), Vec::new());
    if !code.is_empty() {
        let (paths, config) = (vec![project.clone()], config.clone());
        let survey = Inputs { paths, target: *target, config, ..Inputs::default() }
            .survey(Extras { needs: true, checksums: false })?;
        let found = scaffold::needs_of(&survey.inspection, code, bundle.as_deref(), !asked.is_empty())?;
        asked.extend(found.grants);
        (bundle, notes) = (found.bundle, found.notes);
    }
    let spec = UserSpec::new(name, subservice.as_deref(), bundle.as_deref(), asked, settings.platform_users.clone())?;
    let mut plan = scaffold::plan(&spec, project, target.or(settings.target))?;
    plan.notes.extend(notes);
    let checked_for = settings.target.unwrap_or(plan.target_of_poms);
    if checked_for != plan.target {
        let file = settings.file.as_deref().map_or("a `slingcheck.toml` beside the top pom".to_owned(), disk::name);
        let (now, meant) = (checked_for.name(), plan.target.name());
        plan.notes
            .push(format!("Builds are checked for {now}. To change that, start {file} with `target = \"{meant}\"`."));
    }
    if !dry_run {
        signals::uninterrupted(|| create_all(&plan.files))?;
    }
    output::print([describe(&plan, *dry_run)])?;
    Ok(Outcome::Passed)
}

fn target() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::ALL.map(Target::name))
        .try_map(|name| Target::named(&name).ok_or("unknown target"))
}

/// All files or none.
fn create_all(files: &[NewFile]) -> Result<(), InputError> {
    let mut made = Vec::new();
    for file in files {
        if let Err(error) = create(file, &mut made) {
            let left =
                made.iter().rev().filter(|path| fs::remove_file(path).or_else(|_| fs::remove_dir(path)).is_err());
            let left: Vec<_> = left.map(|path| disk::name(path)).collect();
            let state =
                if left.is_empty() { "nothing was written".to_owned() } else { format!("remove {}", left.join(", ")) };
            return Err(InputError::new(disk::name(&file.path), format!("cannot be written: {error}; {state}")));
        }
    }
    Ok(())
}

/// The file appears whole, and never in place of another. What is new is added to `made`, folders included.
fn create<'a>(file: &'a NewFile, made: &mut Vec<&'a Path>) -> io::Result<()> {
    let folder = file.path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let missing: Vec<_> = folder.ancestors().take_while(|it| !it.as_os_str().is_empty() && !it.is_dir()).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        made.push(folder);
    }
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    draft.write_all(file.text.as_bytes())?;
    draft.as_file().sync_all()?;
    draft.persist_noclobber(&file.path).map_err(|failed| failed.error)?;
    made.push(&file.path);
    Ok(())
}

fn describe(plan: &Plan, dry_run: bool) -> String {
    let indented = |text: &str| -> String {
        text.lines().map(|line| format!("    {}", printable(line)).trim_end().to_owned() + "\n").collect()
    };
    let name = |path: &Path| printable(&disk::name(path)).into_owned();
    let verb = if dry_run { "Would write" } else { "Wrote" };
    let (files, target) = (counted(plan.files.len(), "file"), plan.target.name());
    let mut text = format!("{verb} {files} for `{}` on {target}:\n\n", plan.mapping);
    for file in &plan.files {
        text += &format!("  {}\n", name(&file.path));
        if dry_run {
            text += &format!("\n{}\n", indented(&file.text));
        }
    }
    text = format!("{}\n\nLog in like this:\n\n{}", text.trim_end(), indented(&plan.java));
    for note in &plan.notes {
        text += &format!("\nNote: {}\n", printable(note));
    }
    // Last, so that it is what stays on the screen.
    for edit in &plan.edits {
        text += &format!("\nTo do: add this to {}, {}:\n\n{}", name(&edit.file), edit.place, indented(&edit.lines));
    }
    text
}
