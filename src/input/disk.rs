//! Loose files and folders.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::{InputError, limits};
use crate::source::Origin;

/// Reads a file that is parsed as a whole, such as a pom.
pub fn read(path: &Path) -> Result<Vec<u8>, InputError> {
    read_up_to(path, limits::FILE_BYTES)
}

pub(super) fn read_up_to(path: &Path, limit: u64) -> Result<Vec<u8>, InputError> {
    read_regular(path, length_up_to(path, limit)?, limit)
}

/// Reads what is known to be a regular file of about this length.
pub(super) fn read_regular(path: &Path, length: u64, limit: u64) -> Result<Vec<u8>, InputError> {
    let read = || {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(length as usize)?;
        File::open(path)?.take(limit).read_to_end(&mut bytes).map(|_| bytes)
    };
    read().map_err(|error| io_error(path, &error))
}

/// A regular file, and its length.
pub(super) fn open_up_to(path: &Path, limit: u64) -> Result<(File, u64), InputError> {
    let length = length_up_to(path, limit)?;
    Ok((File::open(path).map_err(|error| io_error(path, &error))?, length))
}

/// Asked before opening, as opening a named pipe would wait for ever.
fn length_up_to(path: &Path, limit: u64) -> Result<u64, InputError> {
    let metadata = fs::metadata(path).map_err(|error| io_error(path, &error))?;
    if !metadata.is_file() {
        let cause = if metadata.is_dir() { "is a folder, not a file" } else { "is not a regular file" };
        return Err(InputError::new(name(path), cause));
    }
    if metadata.len() > limit {
        return Err(InputError::new(name(path), too_large(metadata.len(), limit)));
    }
    Ok(metadata.len())
}

pub fn is_link(path: &Path) -> bool {
    path.is_symlink()
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

/// 0 for a file that is not there.
pub fn length(path: &Path) -> u64 {
    path.metadata().map_or(0, |it| it.len())
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// What a folder holds directly, sorted by name.
pub fn children(folder: &Path) -> Result<Vec<PathBuf>, InputError> {
    let listed = fs::read_dir(or_current(folder))
        .and_then(|entries| entries.map(|entry| Ok(folder.join(entry?.file_name()))).collect::<io::Result<Vec<_>>>());
    let mut paths = listed.map_err(|error| io_error(folder, &error))?;
    paths.sort();
    Ok(paths)
}

/// The files of one kind anywhere below a folder, sorted. Hidden folders and `node_modules` are left out.
pub fn files_below(folder: &Path, is_of_kind: impl Fn(&Path) -> bool, problems: &mut Vec<InputError>) -> Vec<PathBuf> {
    search(folder, is_of_kind, |_| false, problems)
}

/// The same, and the folders that are wanted whole, which are not entered.
pub fn search(
    folder: &Path,
    is_of_kind: impl Fn(&Path) -> bool,
    is_wanted_whole: impl Fn(&Path) -> bool,
    problems: &mut Vec<InputError>,
) -> Vec<PathBuf> {
    let (mut walk, mut paths) = (walk(folder), Vec::new());
    while let Some(found) = walk.next() {
        match found {
            Ok(entry) if !entry.file_type().is_dir() => {
                paths.extend(is_of_kind(entry.path()).then(|| entry.into_path()))
            }
            Ok(entry) if is_wanted_whole(entry.path()) => {
                walk.skip_current_dir();
                paths.push(entry.into_path());
            }
            Ok(_) => {}
            Err(error) => problems.push(walk_error(folder, &error)),
        }
    }
    paths
}

/// Whether any such file lies below a folder.
pub fn holds(folder: &Path, is_of_kind: impl Fn(&Path) -> bool) -> bool {
    walk(folder).flatten().any(|entry| !entry.file_type().is_dir() && is_of_kind(entry.path()))
}

fn walk(folder: &Path) -> walkdir::FilterEntry<impl FnMut(&DirEntry) -> bool> {
    // Links that lead to the same folders, level after level, double the ways through them each time.
    let mut linked = HashSet::new();
    WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().filter_entry(move |entry| {
        let name = entry.file_name().to_string_lossy();
        (entry.depth() == 0 || !(name.starts_with('.') || name == "node_modules"))
            && (!is_folder_link(entry) || linked.insert(identity(entry.path())))
    })
}

/// The folder above, also for `.` and `..`.
pub fn above(folder: &Path) -> PathBuf {
    folder.parent().filter(|_| folder.file_name().is_some()).map_or_else(|| folder.join(".."), Path::to_owned)
}

pub(super) fn is_folder_link(entry: &DirEntry) -> bool {
    entry.path_is_symlink() && entry.file_type().is_dir()
}

pub(super) fn walk_error(root: &Path, error: &walkdir::Error) -> InputError {
    let path = error.path().unwrap_or(root);
    match (error.loop_ancestor(), error.io_error()) {
        (Some(above), _) => InputError::new(name(path), format!("is a link back to {}, which is a loop", name(above))),
        (None, Some(error)) => io_error(path, error),
        (None, None) => InputError::new(name(path), error),
    }
}

pub fn is_archive(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("jar") || extension.eq_ignore_ascii_case("zip"))
}

/// One spelling for all paths that lead to the same file.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(or_current(path)).unwrap_or_else(|_| path.to_owned())
}

pub fn origin(path: &Path) -> Origin {
    Origin { artifact: name(path).into(), entry: None, disk: Some(path.to_owned()) }
}

/// A path as reports show it: with `/` on every system, and no leading `./`.
pub fn name(path: &Path) -> String {
    let path = or_current(path.strip_prefix(".").unwrap_or(path));
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// `Path::parent` gives the empty path for a bare file name, which the system does not accept.
fn or_current(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}

pub(super) fn io_error(path: &Path, error: &io::Error) -> InputError {
    match error.kind() {
        io::ErrorKind::NotFound => InputError::new(name(path), "no such file or folder"),
        io::ErrorKind::PermissionDenied => InputError::new(name(path), "permission denied"),
        _ => InputError::new(name(path), error),
    }
}

pub(super) fn too_large(size: u64, limit: u64) -> String {
    format!("is too large: {size} bytes, and the limit is {} MiB", limit >> 20)
}
