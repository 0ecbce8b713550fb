//! Content in the jar that no entry loads.

use std::collections::BTreeMap;

use super::listing::Listing;
use super::{Entry, HeaderFault, InitialContent};
use crate::format::header;
use crate::jcr::path::{folder_of, is_at_or_below, last_segment};
use crate::sling::config::may_be_config;
use crate::sling::headers::Headers;
use crate::source::Place;

const HOME: &str = "SLING-INF";
/// By custom these hold nothing but initial content.
const CONTENT_FOLDERS: [&str; 2] = ["content", "initial-content"];
const CONFIG_ENDINGS: [&str; 5] = [".xml", ".json", ".config", ".cfg", ".properties"];

/// The files of one folder that are not loaded.
pub struct Undeclared {
    pub folder: String,
    pub is_content_folder: bool,
    /// The first config among them, else the first file.
    pub file: Place,
    pub is_config: bool,
}

/// Outside `SLING-INF`, only a file in a folder that has the name of a factory's config: a bare PID names much else.
pub fn may_be_content(path: &str) -> bool {
    let is_config = || {
        let (folder, name) = path.rsplit_once('/')?;
        let is_own_matter = ["OSGI-INF", "META-INF", "WEB-INF"].iter().any(|it| is_at_or_below(folder, it));
        Some(
            name.starts_with("org.apache.sling.") && name.contains(['~', '-']) && !is_own_matter && may_be_config(name),
        )
    };
    is_at_or_below(path, HOME) || !path.ends_with(".class") && is_config() == Some(true)
}

/// Returns an entry for each such config in `SLING-INF`, so that its own faults can still be found.
pub fn find(listing: &Listing, headers: &Headers, content: &mut InitialContent) -> Vec<Entry> {
    let served = bundle_resources(headers);
    let loaded = || content.entries.iter().map(|entry| &entry.path).chain(&served);
    let mut folders = BTreeMap::<&str, Undeclared>::new();
    let mut assumed = Vec::new();
    for file in listing.below("").iter().filter(|file| !file.is_directory() && may_be_content(&file.name)) {
        let (name, is_at_home) = (last_segment(&file.name), is_at_or_below(&file.name, HOME));
        let folder = file.name.split('/').nth(is_at_home.into()).unwrap_or_default();
        let is_config = may_be_config(name) && CONFIG_ENDINGS.iter().any(|ending| name.ends_with(ending));
        let is_content_folder = is_at_home && CONTENT_FOLDERS.contains(&folder);
        if !(is_config || is_content_folder)
            || name.starts_with('.')
            || loaded().any(|path| is_at_or_below(&file.name, path))
        {
            continue;
        }
        let place = Place::file(listing.jar.origin(file));
        if is_config && is_at_home {
            assumed.push(Entry {
                path: file.name.clone(),
                target: format!("/{}", folder_of(&file.name).splitn(3, '/').nth(2).unwrap_or("apps")),
                named: String::new(),
                clause: headers.place(),
                overwrite: None,
                overwrites_properties: false,
                ignored: vec!["cfg.json".to_owned()],
                is_faulty: true,
            });
        }
        if folders.get(folder).is_none_or(|first| is_config && !first.is_config) {
            let path = match (is_at_home, folder == name) {
                (true, true) => HOME.to_owned(),
                (true, false) => format!("{HOME}/{folder}"),
                (false, _) => folder.to_owned(),
            };
            folders.insert(folder, Undeclared { folder: path, is_content_folder, file: place, is_config });
        }
    }
    let hides_entries =
        |fault: &HeaderFault| matches!(fault, HeaderFault::Syntax(_) | HeaderFault::MissingComma { .. });
    if !content.header_faults.iter().any(|fault| hides_entries(&fault.value)) {
        content.undeclared = folders.into_values().collect();
    }
    assumed
}

/// The paths that `Sling-Bundle-Resources` serves straight from the jar.
fn bundle_resources(headers: &Headers) -> Vec<String> {
    let clauses = headers.get("Sling-Bundle-Resources").and_then(|it| header::parse(it.value).ok()).unwrap_or_default();
    let paths = clauses.iter().flat_map(|clause| {
        clause.paths.iter().map(|root| match clause.directive("path") {
            Some(path) => path.value.value.as_str(),
            None => root.value.rsplit('!').next().unwrap_or_default(),
        })
    });
    paths.take(crate::input::limits::CONTENT_HEADER_PARTS).map(|path| path.trim_matches('/').to_owned()).collect()
}
