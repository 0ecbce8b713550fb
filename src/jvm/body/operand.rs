//! Where the value of a local variable, or of a place on the stack, comes from.

use std::sync::Arc;

use crate::input::limits;

/// A small set of definitions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    One(Definition),
    /// Sorted.
    Several(Arc<[Definition]>),
}

/// In the terms of one method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Definition {
    Unknown,
    /// The instruction that a `ret` goes back to.
    ReturnAddress(u32),
    Null,
    /// An index into the constant pool.
    Constant(u16),
    /// `this` is the first.
    Parameter(u16),
    /// What the call, field read, element read or `new` with this index gives.
    Result(u32),
    Integer(i32),
}

impl Definition {
    pub fn parameter(position: usize) -> Self {
        u16::try_from(position).map_or(Self::Unknown, Self::Parameter)
    }

    /// Null and the like stand for many values, and hold nothing.
    pub fn is_object(self) -> bool {
        matches!(self, Self::Parameter(_) | Self::Result(_))
    }

    pub fn is_constant(self) -> bool {
        matches!(self, Self::Null | Self::Constant(_) | Self::Integer(_))
    }

    /// Different for any two.
    pub(super) fn number(self) -> u64 {
        let (kind, detail): (u64, u32) = match self {
            Self::Unknown => (0, 0),
            Self::ReturnAddress(index) => (1, index),
            Self::Null => (2, 0),
            Self::Constant(index) => (3, index.into()),
            Self::Parameter(position) => (4, position.into()),
            Self::Result(index) => (5, index),
            Self::Integer(number) => (6, number.cast_unsigned()),
        };
        kind << 32 | u64::from(detail)
    }

    pub(super) fn return_address(self) -> Option<u32> {
        if let Self::ReturnAddress(index) = self { Some(index) } else { None }
    }
}

impl Operand {
    pub const UNKNOWN: Self = Self::One(Definition::Unknown);
    pub const NULL: Self = Self::One(Definition::Null);

    pub fn parameter(position: usize) -> Self {
        Self::One(Definition::parameter(position))
    }

    pub fn definitions(&self) -> &[Definition] {
        match self {
            Self::One(definition) => std::slice::from_ref(definition),
            Self::Several(definitions) => definitions,
        }
    }

    pub fn may_be(&self, definition: Definition) -> bool {
        self.definitions().contains(&definition)
    }

    /// The one instruction that gives it.
    pub fn producer(&self) -> Option<u32> {
        if let Self::One(Definition::Result(index)) = *self { Some(index) } else { None }
    }

    /// Adds what `other` can be, and tells whether that changed anything. A set that outgrows the limit
    /// keeps its lowest definitions and `Unknown`, so joining always comes to an end.
    #[inline]
    pub(super) fn join(&mut self, other: &Self) -> bool {
        let is_known = |it| self.definitions().binary_search(it).is_ok();
        self != other && !other.definitions().iter().all(is_known) && self.widen(other)
    }

    fn widen(&mut self, other: &Self) -> bool {
        if let (&Self::One(a), &Self::One(b)) = (&*self, other) {
            *self = Self::Several([a.min(b), a.max(b)].into());
            return true;
        }
        let mut all = [self.definitions(), other.definitions()].concat();
        all.sort();
        all.dedup();
        if all.len() > limits::FLOW_ALTERNATIVES {
            all.insert(0, Definition::Unknown);
            all.dedup();
            all.truncate(limits::FLOW_ALTERNATIVES);
        }
        let changed = all != self.definitions();
        if changed {
            *self = Self::Several(all.into());
        }
        changed
    }
}
