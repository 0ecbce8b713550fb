//! Finds the row for a member, in any table whose rows name classes and members by patterns.

use foldhash::HashMap;

use crate::format::class::Reference;

/// A list of names with spaces. A `*` in a name stands for any text.
pub struct Names(Vec<Pattern>);

#[derive(Clone, Copy)]
struct Pattern {
    start: &'static [u8],
    /// What follows the `*`, if it has one.
    end: Option<&'static [u8]>,
}

/// A row for a whole name comes before one with a `*` in the member; otherwise the first row counts.
pub struct Table<T> {
    rows: Vec<(Names, T)>,
    by_name: HashMap<&'static [u8], Vec<Entry>>,
    broad: Vec<(Pattern, Entry)>,
}

/// The start of a descriptor, and the number of a row.
type Entry = (&'static [u8], usize);

impl Names {
    pub fn new(list: &'static str) -> Self {
        Self(list.split_ascii_whitespace().map(|it| Pattern::new(it.as_bytes())).collect())
    }

    pub fn contains(&self, name: &[u8]) -> bool {
        self.0.iter().any(|it| it.matches(name))
    }

    fn is_any(&self) -> bool {
        matches!(self.0[..], [Pattern { start: [], end: Some([]) }])
    }
}

impl Pattern {
    fn new(text: &'static [u8]) -> Self {
        let star = memchr::memchr(b'*', text);
        Self { start: &text[..star.unwrap_or(text.len())], end: star.map(|at| &text[at + 1..]) }
    }

    fn matches(self, name: &[u8]) -> bool {
        // The last byte tells most names apart without a call.
        let is = |part: Option<&[u8]>, wanted: &[u8]| {
            wanted.is_empty() || part.is_some_and(|it| it.last() == wanted.last() && it == wanted)
        };
        match self.end {
            Some(end) => {
                is(name.get(..self.start.len()), self.start) && is(name.get(name.len().wrapping_sub(end.len())..), end)
            }
            None => name == self.start,
        }
    }
}

impl<T> Table<T> {
    /// Each row has its classes and its members. A member may have the start of its descriptor after it.
    pub fn new(rows: impl IntoIterator<Item = (&'static str, &'static str, T)>) -> Self {
        let mut table = Self { rows: Vec::new(), by_name: HashMap::default(), broad: Vec::new() };
        for (number, (classes, members, row)) in rows.into_iter().enumerate() {
            table.rows.push((Names::new(classes), row));
            for member in members.split_ascii_whitespace().map(str::as_bytes) {
                let (name, descriptor) = member.split_at(memchr::memchr(b'(', member).unwrap_or(member.len()));
                match Pattern::new(name) {
                    Pattern { end: None, .. } => table.by_name.entry(name).or_default().push((descriptor, number)),
                    pattern => table.broad.push((pattern, (descriptor, number))),
                }
            }
        }
        table
    }

    pub fn of(&self, member: Reference) -> Option<&T> {
        let mut broad = self.broad.iter().filter(|(name, _)| name.matches(member.name));
        self.named(member).or_else(|| broad.find_map(|&(_, entry)| self.fitting(entry, member))).map(|it| &it.1)
    }

    /// By a row that names both its class and itself.
    pub(in crate::jvm) fn of_named_class(&self, member: Reference) -> Option<&T> {
        self.named(member).filter(|(classes, _)| !classes.is_any()).map(|it| &it.1)
    }

    /// Whether a row speaks of members of the class that it does not name.
    pub(in crate::jvm) fn covers(&self, owner: &[u8]) -> bool {
        let any_member = Reference { owner, name: b"", descriptor: b"" };
        self.broad.iter().any(|&(_, entry)| self.fitting(entry, any_member).is_some())
    }

    fn named(&self, member: Reference) -> Option<&(Names, T)> {
        self.by_name.get(member.name)?.iter().find_map(|&entry| self.fitting(entry, member))
    }

    fn fitting(&self, (descriptor, number): Entry, member: Reference) -> Option<&(Names, T)> {
        let fits = descriptor.is_empty() || member.descriptor.starts_with(descriptor);
        Some(&self.rows[number]).filter(|(classes, _)| fits && classes.contains(member.owner))
    }
}
