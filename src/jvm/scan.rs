//! The one pass over all classes.

use rayon::prelude::*;

use super::summary::{Marker, Summary};
use crate::format::class::Class;
use crate::input::{Container, Entry, InputError};

/// Of a class path below this size all classes are kept, and of any other the marked ones below the next.
const KEPT_PATH_BYTES: u64 = 1 << 20;
const KEPT_CLASS_BYTES: u64 = 64 << 10;

/// The summary of each class, and all that `inspect` finds in them while they are in memory.
pub fn scan<'a, M: Marker, T: Send>(
    jars: &[&'a Container],
    inspect: impl Fn(&Class, &Summary) -> Result<Vec<T>, InputError> + Sync,
    problems: &mut Vec<InputError>,
) -> (Vec<Summary<'a>>, Vec<T>) {
    let entries = jars.iter().flat_map(|&jar| jar.entries().iter().map(move |entry| (jar, entry)));
    let entries: Vec<_> = entries.filter(|(_, entry)| is_class(&entry.name)).collect();
    let is_small = entries.iter().map(|(_, entry)| entry.size).fold(0, u64::saturating_add) < KEPT_PATH_BYTES;
    let scan = |(jar, entry)| {
        let class = read(jar, entry)?;
        let mut summary = Summary::of::<M>(&class, jar, entry);
        let found = inspect(&class, &summary)?;
        let kept =
            (is_small || summary.marks != 0 && entry.size < KEPT_CLASS_BYTES).then(|| Box::new(class.into_owned()));
        summary.kept = kept.into();
        Ok((summary, found))
    };
    let results: Vec<_> = entries.into_par_iter().map(scan).collect();
    let (mut summaries, mut all) = (Vec::with_capacity(results.len()), Vec::new());
    for result in results {
        match result {
            Ok((summary, found)) => {
                summaries.push(summary);
                all.extend(found);
            }
            Err(problem) => problems.push(problem),
        }
    }
    (summaries, all)
}

/// macOS keeps the metadata of `A.class` in a file `._A.class`.
fn is_class(name: &str) -> bool {
    name.ends_with(".class") && !name[memchr::memrchr(b'/', name.as_bytes()).map_or(0, |at| at + 1)..].starts_with("._")
}

pub fn read<'a>(jar: &'a Container, entry: &Entry) -> Result<Class<'a>, InputError> {
    Class::parse(jar.read(entry)?).map_err(|damage| InputError::new(jar.origin(entry), damage))
}
