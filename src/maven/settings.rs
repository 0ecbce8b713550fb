//! What Maven is told outside the pom: `.mvn/maven.config`, `MAVEN_OPTS` and `settings.xml`.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use super::file::written;
use super::version::{MavenVersion, Requirement};
use crate::format::{text, xml};
use crate::input::disk;
use crate::source::{Located, Source, Span};

const REPOSITORY_PROPERTY: &str = "maven.repo.local";

#[derive(Default)]
pub struct Settings {
    /// The `-D` options of `.mvn/maven.config`, which outrank the pom's properties.
    pub properties: BTreeMap<String, Located<String>>,
    /// Its `-P` options: switched on or off, by id.
    pub profiles: BTreeMap<String, bool>,
    repository: Option<PathBuf>,
}

impl Settings {
    /// `top` is the folder that holds `.mvn`.
    pub fn read(top: Option<&Path>, user_repository: Option<&Path>) -> Self {
        let mut settings = Self { repository: user_repository.map(Path::to_owned), ..Self::default() };
        let Some(top) = top else { return settings };
        let path = top.join(".mvn/maven.config");
        let source = Source::new(disk::origin(&path), text::detect(&disk::read(&path).unwrap_or_default()));
        for definition in options(&source.text, "-D", "--define") {
            let (name, value) = definition.split_once('=').unwrap_or((definition, "true"));
            let place = source.at(Span::of(definition, &source.text));
            settings.properties.insert(name.to_owned(), place.holding(value.trim_matches('"').to_owned()));
        }
        for id in options(&source.text, "-P", "--activate-profiles").into_iter().flat_map(|ids| ids.split(',')) {
            settings
                .profiles
                .insert(id.trim_start_matches(['!', '-', '+', '?']).to_owned(), !id.starts_with(['!', '-']));
        }
        if let Some(repository) = settings.properties.get(REPOSITORY_PROPERTY) {
            let rest = repository.value.strip_prefix("${maven.multiModuleProjectDirectory}/");
            settings.repository = Some(top.join(expand(rest.unwrap_or(&repository.value))));
        }
        settings
    }

    /// Where the local repository keeps a pom. Of a range, the newest version that is there.
    pub fn repository_pom(&self, group: &str, artifact: &str, version: &str) -> Option<PathBuf> {
        if [group, artifact, version].iter().any(|part| part.contains(['/', '\\', ':']) || part.starts_with('.')) {
            return None;
        }
        let folder = self.repository.as_ref()?.join(group.replace('.', "/")).join(artifact);
        let pom = |version: &str| folder.join(version).join(format!("{artifact}-{version}.pom"));
        let Some(range) = Requirement::range(version) else { return Some(pom(version)) };
        (disk::children(&folder).ok()?.iter())
            .filter_map(|child| child.file_name()?.to_str().map(MavenVersion::new))
            .filter(|version| range.admits(version) && disk::is_file(&pom(version.as_str())))
            .max()
            .map(|version| pom(version.as_str()))
    }
}

/// The local repository of a project that does not choose its own.
pub fn user_repository() -> Option<PathBuf> {
    let from_variable = |variable| {
        let text = env::var(variable).ok()?;
        let mut chosen = options(&text, "-D", "--define").into_iter().filter_map(|it| it.split_once('='));
        chosen.rfind(|(name, _)| *name == REPOSITORY_PROPERTY).map(|(_, path)| expand(path.trim_matches('"')))
    };
    from_variable("MAVEN_ARGS").or_else(|| from_variable("MAVEN_OPTS")).or_else(|| {
        let m2 = env::home_dir()?.join(".m2");
        let chosen = || {
            let text = text::xml(&disk::read(&m2.join("settings.xml")).ok()?).ok()?;
            written(xml::parse_leniently(&text).ok()?.roots.first()?, "localRepository").filter(|it| !it.is_empty())
        };
        Some(chosen().map_or_else(|| m2.join("repository"), |path| expand(&path)))
    })
}

/// The nearest folder, from this one up, that holds `.mvn`; spelled from the same start.
pub fn top_folder(folder: &Path) -> Option<PathBuf> {
    let steps = disk::identity(folder).ancestors().position(|above| disk::is_folder(&above.join(".mvn")))?;
    Some(super::path::resolve(folder, &"../".repeat(steps)))
}

/// The values of an option on a command line, whether joined to it or the next word.
fn options<'a>(text: &'a str, short: &str, long: &str) -> Vec<&'a str> {
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let mut words = lines.flat_map(str::split_whitespace).map(|word| word.trim_matches('"'));
    let mut values = Vec::new();
    while let Some(word) = words.next() {
        match word.strip_prefix(short).or_else(|| word.strip_prefix(long)) {
            Some("") => values.extend(words.next()),
            Some(value) => values.push(value.trim_start_matches('=')),
            None => {}
        }
    }
    values
}

/// A path that may start with `${user.home}` or `${env.NAME}`.
fn expand(path: &str) -> PathBuf {
    let expanded = || {
        let (name, rest) = path.strip_prefix("${")?.split_once('}')?;
        let start = match name {
            "user.home" => env::home_dir()?,
            _ => env::var_os(name.strip_prefix("env.")?)?.into(),
        };
        Some(start.join(rest.trim_start_matches(['/', '\\'])))
    };
    expanded().unwrap_or_else(|| path.into())
}
