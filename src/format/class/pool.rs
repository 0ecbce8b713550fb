//! The constant pool.

use std::borrow::Cow;

use super::slots::{
    CLASS, DYNAMIC, INTEGER, INVOKE_DYNAMIC, METHOD_HANDLE, NAME_AND_TYPE, STRING, Slot, Slots, UTF8, is_member,
    number_at,
};
use super::{Bootstrap, Damage};

#[derive(Clone, Copy)]
pub struct Pool<'a> {
    bytes: &'a [u8],
    slots: &'a Slots,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant<'a> {
    Integer(i32),
    String(&'a [u8]),
    Class(&'a [u8]),
    Member(Reference<'a>),
    Handle(Reference<'a>),
    /// A dynamic constant, or the call site of an `invokedynamic`.
    Dynamic {
        bootstrap: u16,
        name: &'a [u8],
        descriptor: &'a [u8],
    },
    Other,
}

/// A field or a method, by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reference<'a> {
    pub owner: &'a [u8],
    pub name: &'a [u8],
    pub descriptor: &'a [u8],
}

impl<'a> Pool<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8], slots: &'a Slots) -> Self {
        Self { bytes, slots }
    }

    pub fn get(self, index: u16) -> Result<Constant<'a>, Damage> {
        let slot = self.slot(index, |tag| tag != 0)?;
        Ok(match slot.tag {
            INTEGER => Constant::Integer(i32::from(slot.first) << 16 | i32::from(self.second(slot)?)),
            STRING => Constant::String(self.utf8(slot.first)?),
            CLASS => Constant::Class(self.utf8(slot.first)?),
            tag if is_member(tag) => Constant::Member(self.member(index)?),
            METHOD_HANDLE => Constant::Handle(self.member(self.handle(index)?)?),
            DYNAMIC | INVOKE_DYNAMIC => {
                let (name, descriptor) = self.name_and_type(self.second(slot)?)?;
                Constant::Dynamic { bootstrap: slot.first, name, descriptor }
            }
            _ => Constant::Other,
        })
    }

    pub fn constants(self) -> impl Iterator<Item = (u16, Constant<'a>)> {
        self.indexes().filter_map(move |index| Some((index, self.get(index).ok()?)))
    }

    /// The strings, a subset of [`Self::constants`] that is quicker to list.
    pub fn strings(self) -> impl Iterator<Item = &'a [u8]> {
        self.slots.strings.iter().filter_map(move |&index| self.utf8(self.slot(index, |_| true).ok()?.first).ok())
    }

    /// The fields and methods that the class refers to, likewise.
    pub fn members(self) -> impl Iterator<Item = Reference<'a>> {
        self.slots.members.iter().filter_map(move |&index| self.member(index).ok())
    }

    /// The indexes of those that are wanted, in order.
    pub fn members_where(self, is_wanted: impl Fn(Reference) -> bool) -> Vec<u16> {
        self.slots.members.iter().copied().filter(|&index| self.member(index).is_ok_and(&is_wanted)).collect()
    }

    pub fn string(self, index: u16) -> Option<&'a [u8]> {
        self.utf8(self.slot(index, |tag| tag == STRING).ok()?.first).ok()
    }

    /// The method that runs when the lambda made by this `invokedynamic` is called.
    pub fn lambda_target(self, bootstraps: &[Bootstrap], index: u16) -> Option<Reference<'a>> {
        self.member(self.lambda_target_index(bootstraps, index)?).ok()
    }

    pub fn lambda_target_index(self, bootstraps: &[Bootstrap], index: u16) -> Option<u16> {
        let site = self.slot(index, |tag| matches!(tag, DYNAMIC | INVOKE_DYNAMIC)).ok()?;
        let bootstrap = bootstraps.get(usize::from(site.first))?;
        let factory = self.member(self.handle(bootstrap.method).ok()?).ok()?;
        self.handle(*bootstrap.arguments.get(1)?)
            .ok()
            .filter(|_| factory.owner == b"java/lang/invoke/LambdaMetafactory")
    }

    /// The index of a method handle's member.
    fn handle(self, index: u16) -> Result<u16, Damage> {
        // One byte for the kind of handle comes first.
        number_at(self.bytes, self.slot(index, |tag| tag == METHOD_HANDLE)?.rest as usize - 1).ok_or(Damage::Truncated)
    }

    /// Whether the text occurs in any role, such as the type of an annotation.
    pub fn spells(self, text: &[u8]) -> bool {
        self.indexes().any(|index| self.utf8(index) == Ok(text))
    }

    #[inline(always)]
    pub fn member(self, index: u16) -> Result<Reference<'a>, Damage> {
        let slot = self.slot(index, is_member)?;
        let owner = self.class(slot.first)?;
        let (name, descriptor) = self.name_and_type(self.second(slot)?)?;
        Ok(Reference { owner, name, descriptor })
    }

    #[inline(always)]
    pub fn class(self, index: u16) -> Result<&'a [u8], Damage> {
        self.utf8(self.slot(index, |tag| tag == CLASS)?.first)
    }

    #[inline(always)]
    pub(super) fn name_and_type(self, index: u16) -> Result<(&'a [u8], &'a [u8]), Damage> {
        let slot = self.slot(index, |tag| tag == NAME_AND_TYPE)?;
        Ok((self.utf8(slot.first)?, self.utf8(self.second(slot)?)?))
    }

    #[inline(always)]
    pub(super) fn utf8(self, index: u16) -> Result<&'a [u8], Damage> {
        let Slot { rest, first: length, .. } = self.slot(index, |tag| tag == UTF8)?;
        self.bytes.get(rest as usize..rest as usize + usize::from(length)).ok_or(Damage::Truncated)
    }

    fn indexes(self) -> impl Iterator<Item = u16> {
        0..self.slots.all.len() as u16
    }

    #[inline(always)]
    fn second(self, slot: Slot) -> Result<u16, Damage> {
        number_at(self.bytes, slot.rest as usize).ok_or(Damage::Truncated)
    }

    #[inline(always)]
    fn slot(self, index: u16, is_of_kind: impl Fn(u8) -> bool) -> Result<Slot, Damage> {
        self.slots.all.get(usize::from(index)).copied().filter(|slot| is_of_kind(slot.tag)).ok_or(Damage::Index(index))
    }
}

/// Modified UTF-8 spells NUL with two bytes, and a character beyond 16 bits as two surrogates.
pub fn decode(mut bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let low_bits = |byte: u8| u16::from(byte & 0x3F);
    let units = std::iter::from_fn(|| {
        let unit;
        (unit, bytes) = match *bytes {
            [] => return None,
            [a @ 0..=0x7F, ref rest @ ..] => (a.into(), rest),
            [a @ 0xC0..=0xDF, b @ 0x80..=0xBF, ref rest @ ..] => (low_bits(a) << 6 | low_bits(b), rest),
            [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ref rest @ ..] => {
                (u16::from(a & 0x0F) << 12 | low_bits(b) << 6 | low_bits(c), rest)
            }
            [_, ref rest @ ..] => (0xFFFD, rest),
        };
        Some(unit)
    });
    char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
