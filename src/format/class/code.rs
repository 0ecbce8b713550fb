//! The `Code` attribute.

use super::cursor::Cursor;
use super::{Damage, Op, Pool, attributes_named, instruction, skip_attributes};

pub struct Body<'a> {
    pub max_locals: u16,
    code: &'a [u8],
    handlers: &'a [u8],
    attributes: Cursor<'a>,
    pool: Pool<'a>,
}

/// A row of the exception table; `end` is exclusive.
pub struct Handler {
    pub start: u32,
    pub end: u32,
    pub target: u32,
    /// The index of a class; 0 for any.
    pub catches: u16,
}

/// The first offset of each source line's code, sorted.
pub struct Lines(Vec<(u16, u16)>);

impl<'a> Body<'a> {
    pub(super) fn parse(mut cursor: Cursor<'a>, pool: Pool<'a>) -> Result<Self, Damage> {
        cursor.take(2)?;
        let max_locals = cursor.u16()?;
        let length = cursor.u32()?;
        if length > u16::MAX.into() {
            return Err(Damage::Code(u16::MAX.into()));
        }
        let code = cursor.take(length as usize)?;
        let rows = cursor.u16()?;
        let handlers = cursor.take(usize::from(rows) * 8)?;
        let attributes = cursor;
        skip_attributes(&mut cursor, pool)?;
        Ok(Self { max_locals, code, handlers, attributes, pool })
    }

    /// In bytes.
    pub fn length(&self) -> usize {
        self.code.len()
    }

    /// Each instruction with its offset. Ends after the first error.
    pub fn instructions(&self) -> impl Iterator<Item = Result<(u32, Op), Damage>> + use<'a> {
        let mut cursor = Cursor::new(self.code);
        std::iter::from_fn(move || {
            let offset = cursor.position() as u32;
            let op = (cursor.remaining() > 0).then(|| instruction::read(&mut cursor))?;
            if op.is_err() {
                cursor = Cursor::new(&[]);
            }
            Some(op.map(|op| (offset, op)).map_err(|_| Damage::Code(offset)))
        })
    }

    pub fn handlers(&self) -> impl Iterator<Item = Handler> + use<'a> {
        let offset = |high, low| u16::from_be_bytes([high, low]).into();
        let rows = self.handlers.as_chunks().0.iter();
        rows.map(move |&[a, b, c, d, e, f, g, h]| Handler {
            start: offset(a, b),
            end: offset(c, d),
            target: offset(e, f),
            catches: u16::from_be_bytes([g, h]),
        })
    }

    /// A method may have several tables, in any order.
    pub fn lines(&self) -> Lines {
        let mut rows = Vec::new();
        for mut table in attributes_named(self.attributes, self.pool, b"LineNumberTable") {
            let count = table.u16().unwrap_or(0);
            rows.extend((0..count).map_while(|_| table.u16().ok().zip(table.u16().ok())));
        }
        rows.sort_by_key(|&(start, _)| start);
        Lines(rows)
    }
}

impl Lines {
    pub fn at(&self, offset: u32) -> Option<u32> {
        let after = self.0.partition_point(|&(start, _)| u32::from(start) <= offset);
        self.0.get(after.checked_sub(1)?).map(|&(_, line)| line.into()).filter(|&line| line > 0)
    }
}
