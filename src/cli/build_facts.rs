//! The flags by which a build step hands over what only Maven knows.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::input::{InputError, disk};
use crate::load::{Build, Module};
use crate::maven::{MavenVersion, OnClasspath, Resolved};

const HEADING: &str = "For build steps";

#[derive(Args, Default)]
pub struct BuildFacts {
    /// The module's packaging. With --pom, whatever the module makes is checked in place of its usual jar
    #[arg(long, value_name = "TYPE", help_heading = HEADING)]
    pub packaging: Option<String>,
    /// The build's modules, artifacts, source roots and dependencies, as the Maven plugin writes them
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(|path| read(&path)))]
    #[arg(help_heading = HEADING)]
    build_facts: Option<Build>,
}

impl BuildFacts {
    pub fn for_request(&self) -> Build {
        let accept_empty = self.packaging.is_some() || self.build_facts.is_some();
        Build { accept_empty, ..self.build_facts.clone().unwrap_or_default() }
    }
}

fn read(path: &Path) -> Result<Build, String> {
    parse(&disk::read(path).map_err(|problem: InputError| problem.to_string())?)
}

/// Lines of `key=value`. `check` and `sibling` name a module, which the lines after them describe.
pub fn parse(bytes: &[u8]) -> Result<Build, String> {
    let text = str::from_utf8(bytes).map_err(|_| "it is not UTF-8")?;
    let mut build = Build::default();
    for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()).filter(|(_, it)| !it.trim().is_empty())
    {
        add(line.trim_end_matches('\r'), &mut build)
            .ok_or(format!("line {number} is not understood; do the plugin and the binary have the same version?"))?;
    }
    match build.project.is_some() && build.modules.iter().any(|module| module.is_checked) {
        true => Ok(build),
        false => Err("it needs a `project` line and a `check` line".to_owned()),
    }
}

fn add(line: &str, build: &mut Build) -> Option<()> {
    let (key, value) = line.split_once('=')?;
    let path = PathBuf::from(value);
    match (key, build.modules.last_mut().map(|module| &mut module.resolved)) {
        ("project", _) => build.project = Some(path),
        ("version", _) => build.version = Some(value.to_owned()),
        ("siblings", _) if value == "listed" => build.is_partial = true,
        ("check" | "sibling", _) => {
            build.modules.push(Module { pom: path, is_checked: key == "check", resolved: Resolved::default() });
        }
        ("artifact", Some(module)) => module.artifact = Some(path),
        ("source-root", Some(module)) => module.source_roots.push(path),
        ("dependency", Some(module)) => module.classpath.push(dependency(value)?),
        _ => return None,
    }
    Some(())
}

/// `group:artifact:version`, and for a transitive one a space and the direct one's `group:artifact`.
fn dependency(text: &str) -> Option<OnClasspath> {
    let (group, rest) = text.split_once(':')?;
    let (artifact, rest) = rest.split_once(':')?;
    let direct = rest.rsplit_once(' ').and_then(|(version, direct)| Some((version, direct.split_once(':')?)));
    Some(OnClasspath {
        group: group.to_owned(),
        artifact: artifact.to_owned(),
        version: MavenVersion::new(direct.map_or(rest, |(version, _)| version).trim()),
        through: direct.map(|(_, (group, artifact))| (group.to_owned(), artifact.to_owned())),
    })
}
