//! Where the settings and the baseline lie. The search starts at the project, never at the working directory.

use std::path::{Path, PathBuf};

use crate::input::{disk, limits};
use crate::maven::{Poms, Project, reactor};

const CONFIG: &str = "slingcheck.toml";
const BASELINE: &str = "slingcheck-baseline.json";

pub fn config(input: &Path) -> Option<PathBuf> {
    nearest(input, CONFIG)
}

/// Beside the settings, else at the root of the build. One that is there already wins.
pub fn baseline(config: Option<&Path>, input: &Path, poms: &Poms) -> PathBuf {
    let beside = config.map(|config| config.with_file_name(BASELINE));
    if let Some(path) = beside.as_ref().filter(|path| disk::is_file(path)) {
        return path.clone();
    }
    let root = root_pom(input, poms);
    let at_root = folder_of(root.as_deref().unwrap_or(input)).join(BASELINE);
    beside.filter(|_| !disk::is_file(&at_root)).unwrap_or(at_root)
}

/// The outermost pom whose modules lead to the input.
pub fn root_pom(input: &Path, poms: &Poms) -> Option<PathBuf> {
    let aggregator = |pom: &PathBuf| {
        let project = poms.on_disk(pom).ok();
        let parents = project.iter().flat_map(|it| it.parents_on_disk()).map(Path::to_owned);
        let above = upward(pom).skip(1).map(|folder| folder.join("pom.xml"));
        let lists_it = |outer: &PathBuf| poms.on_disk(outer).is_ok_and(|it| reactor::lists(&it, pom));
        above.chain(parents).filter(|outer| disk::is_file(outer)).find(lists_it)
    };
    std::iter::successors(nearest(input, "pom.xml"), aggregator).take(limits::POM_DEPTH).last()
}

/// The identities of the poms that a project lists as its modules.
pub fn module_poms(project: &Project) -> Vec<PathBuf> {
    project.modules().iter().map(|pom| disk::identity(pom)).collect()
}

pub fn nearest(start: &Path, name: &str) -> Option<PathBuf> {
    upward(start).map(|folder| folder.join(name)).find(|file| disk::is_file(file))
}

/// The folders from a path up to the root of the file system, spelled as the user would.
fn upward(start: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let above = |(folder, real): &(PathBuf, PathBuf)| {
        let real = real.parent()?.to_owned();
        let is_plain = folder.file_name().is_some() && !disk::is_link(folder);
        let spellings = [folder.parent().map(Path::to_owned), Some(folder.join(".."))];
        // Above a link, the spelling would lead elsewhere.
        let spelled = spellings.into_iter().flatten().find(|it| is_plain || disk::identity(it) == real);
        Some((spelled.unwrap_or_else(|| real.clone()), real))
    };
    let start = folder_of(start);
    let real = disk::identity(&start);
    std::iter::successors(Some((start, real)), above).map(|(folder, _)| folder).take(limits::DOCUMENT_DEPTH)
}

pub fn folder_of(path: &Path) -> PathBuf {
    path.parent().filter(|_| !disk::is_folder(path)).unwrap_or(path).to_owned()
}

/// The way from one identity to another, with `/`.
pub fn relative(from: &Path, to: &Path) -> String {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| "..".into());
    let down = to.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}
