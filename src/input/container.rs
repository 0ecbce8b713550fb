//! An archive or a folder, seen as one list of named entries.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::WalkDir;

use super::archive::{Archive, Record};
use super::bytes::Bytes;
use super::{Allowance, InputError, disk, limits};
use crate::source::Origin;

/// Entries are read only when asked for, and from any thread.
pub struct Container {
    name: Arc<str>,
    entries: Vec<Entry>,
    store: Store,
    depth: usize,
    allowance: Arc<Allowance>,
}

enum Store {
    Archive(Archive),
    Folder(PathBuf, Option<Box<Rewrite>>),
}

/// From a file's name and bytes to what a build makes of them, where that differs.
type Rewrite = dyn Fn(&str, &[u8]) -> Option<Vec<u8>> + Send + Sync;

#[derive(Debug)]
pub struct Entry {
    /// Separated by `/`; a directory's ends with one. Archives need not list directories.
    pub name: String,
    pub size: u64,
    /// The archive spells the name with `\` or a leading `./`, and `name` is what was meant.
    pub is_misnamed: bool,
    record: Option<Record>,
}

impl Entry {
    pub fn is_directory(&self) -> bool {
        self.name.ends_with('/')
    }
}

impl Container {
    pub fn open_archive(path: &Path) -> Result<Self, InputError> {
        let (file, length) = disk::open_up_to(path, limits::ARCHIVE_BYTES)?;
        Self::of_archive(disk::name(path), Bytes::of_file(file, length), 0)
    }

    pub fn open_folder(root: &Path) -> Result<Self, InputError> {
        let name = disk::name(root);
        let (mut entries, mut links) = (Vec::new(), 0);
        for found in WalkDir::new(root).min_depth(1).follow_links(true).sort_by_file_name() {
            let found = found.map_err(|error| disk::walk_error(root, &error))?;
            links += usize::from(disk::is_folder_link(&found));
            if links > limits::FOLDER_LINKS {
                let cause = format!("leads through more than {} links to folders, which is the limit", links - 1);
                return Err(InputError::new(&name, cause));
            }
            if entries.len() == limits::ENTRIES {
                let cause = format!("has more than {} entries, which is the limit", limits::ENTRIES);
                return Err(InputError::new(&name, cause));
            }
            let mut entry = disk::name(found.path().strip_prefix(root).unwrap_or(found.path()));
            if found.file_type().is_dir() {
                entry.push('/');
            }
            let size = if found.file_type().is_file() { found.metadata().map_or(0, |it| it.len()) } else { 0 };
            entries.push(Entry { name: entry, size, is_misnamed: false, record: None });
        }
        let allowance = Allowance::for_input(&name, entries.iter().map(|it| it.size).fold(0, u64::saturating_add));
        Ok(Self { name: name.into(), entries, store: Store::Folder(root.to_owned(), None), depth: 0, allowance })
    }

    /// A folder as a build copies it.
    pub fn copied(mut self, takes: impl Fn(&str) -> bool, rewrite: Box<Rewrite>) -> Self {
        self.entries.retain(|entry| takes(&entry.name));
        if let Store::Folder(_, slot) = &mut self.store {
            *slot = Some(rewrite);
        }
        self
    }

    /// Opens an entry that is itself an archive.
    pub fn open_nested(&self, entry: &Entry) -> Result<Self, InputError> {
        let name = self.origin(entry).to_string();
        if self.depth == limits::ARCHIVE_DEPTH {
            let cause = format!("archives are nested more than {} deep, which is the limit", self.depth);
            return Err(InputError::new(name, cause));
        }
        let nested = Self::of_archive(name, self.nested_bytes(entry)?, self.depth + 1)?;
        // Whatever is said about an entry repeats the names of all the archives around it.
        self.allowance.spend(nested.entries.len().saturating_mul(size_of::<Entry>() + nested.name.len()))?;
        Ok(Self { allowance: Arc::clone(&self.allowance), ..nested })
    }

    fn nested_bytes(&self, entry: &Entry) -> Result<Bytes, InputError> {
        let is_large = (limits::NESTED_MEMORY_BYTES + 1..=limits::ARCHIVE_BYTES).contains(&entry.size);
        match (&self.store, &entry.record) {
            (Store::Archive(archive), Some(record)) if is_large => {
                self.allowance.spend(record.cost())?;
                let in_memory = || archive.read(record).map(|bytes| Bytes::Memory(bytes.into_owned()));
                archive.spill(record).map_or_else(in_memory, Ok).map_err(|it| InputError::new(self.origin(entry), it))
            }
            // A build filters only texts.
            (Store::Folder(root, _), _) if is_large => {
                let (file, length) = disk::open_up_to(&root.join(&entry.name), limits::ARCHIVE_BYTES)?;
                Ok(Bytes::of_file(file, length))
            }
            _ => Ok(Bytes::Memory(self.read_up_to(entry, limits::ARCHIVE_BYTES)?.into_owned())),
        }
    }

    #[cfg(any(test, fuzzing))]
    pub fn from_bytes(name: String, bytes: Vec<u8>, depth: usize) -> Result<Self, InputError> {
        Self::of_archive(name, Bytes::Memory(bytes), depth)
    }

    fn of_archive(name: String, bytes: Bytes, depth: usize) -> Result<Self, InputError> {
        let failed = |cause: String| InputError::new(&name, cause);
        let allowance = Allowance::for_input(&name, bytes.length());
        let archive = Archive::open(bytes).map_err(failed)?;
        let records = archive.records().map_err(failed)?;
        let entry = |(written, record): (String, Record)| {
            let meant = meant_name(&written);
            Entry {
                is_misnamed: meant.is_some(),
                name: meant.unwrap_or(written),
                size: record.size(),
                record: Some(record),
            }
        };
        let entries = records.into_iter().map(entry).collect();
        Ok(Self { name: name.into(), entries, store: Store::Archive(archive), depth, allowance })
    }

    /// In the archive's own order; a name can occur twice.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Of two entries with one name Java's `ZipFile` finds the last, and so does this.
    pub fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().rfind(|entry| entry.name == name)
    }

    pub fn read(&self, entry: &Entry) -> Result<Cow<'_, [u8]>, InputError> {
        self.read_up_to(entry, limits::FILE_BYTES)
    }

    /// For a text, of which a parser makes many times its size.
    pub fn read_to_parse(&self, entry: &Entry) -> Result<Cow<'_, [u8]>, InputError> {
        let bytes = self.read(entry)?;
        self.allowance.spend_on_parsing(&bytes).map(|()| bytes)
    }

    pub fn allowance(&self) -> &Allowance {
        &self.allowance
    }

    fn read_up_to(&self, entry: &Entry, limit: u64) -> Result<Cow<'_, [u8]>, InputError> {
        let failed = |cause: String| InputError::new(self.origin(entry), cause);
        match (&self.store, &entry.record) {
            _ if entry.size > limit => Err(failed(disk::too_large(entry.size, limit))),
            (Store::Archive(archive), Some(record)) => {
                self.allowance.spend(record.cost())?;
                archive.read(record).map_err(failed)
            }
            (Store::Folder(root, rewrite), _) => {
                let path = root.join(&entry.name);
                // Only what was listed as a regular file has a size.
                let bytes = match entry.size {
                    0 => disk::read_up_to(&path, limit)?,
                    size => disk::read_regular(&path, size, limit)?,
                };
                Ok(Cow::Owned(rewrite.as_ref().and_then(|it| it(&entry.name, &bytes)).unwrap_or(bytes)))
            }
            (Store::Archive(_), None) => Err(failed("is not in this archive".to_owned())),
        }
    }

    pub fn origin(&self, entry: &Entry) -> Origin {
        let disk = match &self.store {
            Store::Archive(_) => None,
            Store::Folder(root, _) => Some(root.join(&entry.name)),
        };
        Origin { artifact: Arc::clone(&self.name), entry: Some(entry.name.clone()), disk }
    }

    /// The container as a whole.
    pub fn own_origin(&self) -> Origin {
        Origin { artifact: Arc::clone(&self.name), entry: None, disk: None }
    }

    /// Equal for archives with the same entries, whatever their times and compression.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.entries.iter().for_each(|it| (&it.name, it.size, it.record.map(|it| it.crc)).hash(&mut hasher));
        hasher.finish()
    }

    /// Whether Java's `ZipInputStream` gets at the first entry: it starts the file, and if stored states its size.
    pub fn can_be_streamed(&self) -> bool {
        let Store::Archive(archive) = &self.store else { return false };
        let opening = archive.bytes().piece(0, 9).unwrap_or_default();
        matches!(*opening, [b'P', b'K', 3, 4, _, _, flags, _, method, ..] if method != 0 || flags & 8 == 0)
    }

    /// In lower-case hex; a folder has none.
    pub fn sha256(&self) -> Result<Option<String>, InputError> {
        let Store::Archive(archive) = &self.store else { return Ok(None) };
        archive.bytes().sha256().map(Some).map_err(|error| InputError::new(&self.name, error))
    }
}

/// Beside a `/`, a backslash is taken for part of a file's name.
fn meant_name(written: &str) -> Option<String> {
    match written.strip_prefix("./") {
        Some(rest) => (!rest.is_empty()).then(|| rest.to_owned()),
        None => {
            (written.contains('\\') && !written.trim_end_matches('/').contains('/')).then(|| written.replace('\\', "/"))
        }
    }
}
