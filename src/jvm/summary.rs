//! What is kept of a class: enough to tell whether a question needs it read again.

use std::sync::Mutex;

use crate::format::class::{Class, Member, Reference};
use crate::input::{Container, Entry};

/// Bits by which a client finds the classes that concern it.
pub type Marks = u16;

/// Is asked about everything in every class, so it must be quick.
pub trait Marker {
    fn of_reference(member: Reference) -> Marks;
    fn of_string(text: &[u8]) -> Marks;
    fn of_field(field: &Member, descriptor: &[u8]) -> Marks;
}

pub struct Summary<'a> {
    pub jar: &'a Container,
    pub entry: &'a Entry,
    pub marks: Marks,
    /// Its own name, then those of its supertypes, each after its length in two bytes.
    names: Box<[u8]>,
    /// The [`signature`] of each field and method that it declares, then the [`reference`] of each that it uses.
    prints: Box<[Print]>,
    declared: usize,
    /// Where a question is likely to need it, until one does.
    pub(super) kept: Mutex<Option<Box<Class<'static>>>>,
}

impl<'a> Summary<'a> {
    pub fn of<M: Marker>(class: &Class, jar: &'a Container, entry: &'a Entry) -> Self {
        let (used, declared) = (class.pool().members(), class.fields().len() + class.methods().len());
        let mut prints = Vec::with_capacity(declared + used.size_hint().1.unwrap_or(0));
        let mut marks = class.pool().strings().fold(0, |marks, text| marks | M::of_string(text));
        for field in class.fields() {
            let (name, descriptor) = class.signature(field);
            prints.push(signature(name, descriptor));
            marks |= M::of_field(field, descriptor);
        }
        prints.extend(class.methods().iter().map(|it| class.signature(it)).map(|(name, kinds)| signature(name, kinds)));
        for member in used {
            prints.push(reference(print(member.owner), signature(member.name, member.descriptor)));
            marks |= M::of_reference(member);
        }
        Self { jar, entry, marks, names: packed_names(class), prints: prints.into(), declared, kept: Mutex::default() }
    }

    pub fn name(&self) -> &[u8] {
        self.names().next().unwrap_or_default()
    }

    pub fn supertypes(&self) -> impl Iterator<Item = &[u8]> {
        self.names().skip(1)
    }

    pub fn declared(&self) -> &[Print] {
        &self.prints[..self.declared]
    }

    pub fn references(&self) -> &[Print] {
        &self.prints[self.declared..]
    }

    fn names(&self) -> impl Iterator<Item = &[u8]> {
        let mut rest = &*self.names;
        std::iter::from_fn(move || {
            let (length, more) = rest.split_first_chunk()?;
            let name;
            (name, rest) = more.split_at_checked(u16::from_ne_bytes(*length).into())?;
            Some(name)
        })
    }
}

fn packed_names(class: &Class) -> Box<[u8]> {
    let names = || std::iter::once(class.name()).chain(class.supertypes());
    let mut packed = Vec::with_capacity(names().map(|name| 2 + name.len()).sum());
    for name in names() {
        packed.extend((name.len() as u16).to_ne_bytes());
        packed.extend(name);
    }
    packed.into()
}

/// A quick hash. A collision costs only the reading of a class that was not needed.
pub type Print = u32;

#[inline]
pub fn print(text: &[u8]) -> Print {
    let word = |at: usize| u64::from(text.get(at).copied().unwrap_or(0));
    let length = text.len();
    let (start, middle, end) = match (text.first_chunk(), text[length.saturating_sub(8) / 2..].first_chunk()) {
        (Some(start), Some(middle)) => (start, middle, text.last_chunk().unwrap_or(start)),
        _ => return mix(word(0) | word(length / 2) << 8 | word(length.wrapping_sub(1)) << 16, length as u64),
    };
    let [start, middle, end] = [start, middle, end].map(|bytes| u64::from_le_bytes(*bytes));
    mix(start ^ middle.rotate_left(29), end.wrapping_add(length as u64))
}

#[inline]
pub fn signature(name: &[u8], descriptor: &[u8]) -> Print {
    print(name) ^ print(descriptor).rotate_left(13)
}

#[inline]
pub fn reference(owner: Print, signature: Print) -> Print {
    owner ^ signature.rotate_left(7)
}

#[inline]
fn mix(a: u64, b: u64) -> Print {
    let product = u128::from(a ^ 0x9E37_79B9_7F4A_7C15) * u128::from(b ^ 0xD6E8_FEB8_6659_FD93);
    let folded = (product >> 64) as u64 ^ product as u64;
    (folded ^ folded >> 32) as Print
}
