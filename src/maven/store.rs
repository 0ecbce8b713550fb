//! Poms on disk, each parsed once.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::file::{Home, PomFile};
use super::path::normalize;
use super::settings::{self, Settings};
use crate::input::{InputError, disk};

type Parsed = Result<Arc<PomFile>, InputError>;

#[derive(Default)]
pub struct Store {
    files: Memo<PathBuf, Parsed>,
    /// By the folder that holds `.mvn`.
    settings: Memo<Option<PathBuf>, Arc<Settings>>,
    user_repository: OnceLock<Option<PathBuf>>,
}

impl Store {
    pub fn project_file(&self, path: &Path) -> Parsed {
        let path = normalize(path);
        self.file(&path, Home::Folder(path.parent().unwrap_or(Path::new("")).to_owned()))
    }

    /// A damaged download counts as missing: it is not the user's to repair.
    pub fn repository_file(&self, path: &Path) -> Option<Arc<PomFile>> {
        self.file(path, Home::Repository).ok()
    }

    pub fn settings(&self, folder: Option<&Path>) -> Arc<Settings> {
        let top = folder.and_then(settings::top_folder);
        let user_repository = || self.user_repository.get_or_init(settings::user_repository).as_deref();
        self.settings.get(top.clone(), || Arc::new(Settings::read(top.as_deref(), user_repository())))
    }

    fn file(&self, path: &Path, home: Home) -> Parsed {
        self.files.get(path.to_owned(), || PomFile::parse(disk::origin(path), &disk::read(path)?, home).map(Arc::new))
    }
}

/// Values that are made once, while other threads go on with other keys.
pub struct Memo<K, V>(Mutex<HashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        let cell = Arc::clone(self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default());
        cell.get_or_init(make).clone()
    }
}
