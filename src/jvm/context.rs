//! A method together with the calls that lead to it, so that a helper is worked out for each caller apart.

use std::cell::Cell;
use std::hash::{BuildHasher, Hash};
use std::ops::Deref;

use super::body::Body;
use super::method::{Instruction, LoadedClass, Method};

pub struct Context<'p> {
    pub method: Method<'p>,
    /// The call, or the making of the lambda. A root has none.
    pub caller: Option<Point<'p>>,
    /// For a lambda, the call that runs it, if that is known.
    pub run: Option<Point<'p>>,
    /// For a root, the class of `this`, if that is known.
    pub receiver: Option<&'p LoadedClass>,
    /// Equal for equal chains of calls.
    pub(super) key: u64,
    pub(super) depth: usize,
    pub(super) callers: Cell<Callers>,
    pub(super) flow: Cell<Flow<'p>>,
}

/// A place among the things that an analysis has open, the outermost first.
pub(super) type Level = usize;

/// The control flow that is left once constants have decided what they can.
#[derive(Clone, Copy)]
pub(super) enum Flow<'p> {
    Unasked,
    Deciding(Level),
    Decided(&'p Body),
}

/// What happens when a question reaches a parameter of a root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Callers {
    /// It gets what any caller passes.
    Merged,
    /// It is going to be asked again for each caller, once it has shown that it depends on them.
    Apart { is_wanted: bool, level: Level },
    /// It is not known.
    Outside,
}

/// An instruction in a context.
#[derive(Clone, Copy)]
pub struct Point<'p> {
    pub context: &'p Context<'p>,
    pub instruction: Instruction<'p>,
}

impl<'p> Context<'p> {
    pub(super) fn new(method: Method<'p>, caller: Option<Point<'p>>, run: Option<Point<'p>>) -> Self {
        let key = hash((method.id(), caller.map(Point::key), run.map(Point::key)));
        let depth = caller.iter().chain(&run).map(|it| it.context.depth + 1).max().unwrap_or(0);
        let (callers, flow) = (Cell::new(Callers::Merged), Cell::new(Flow::Unasked));
        Self { method, caller, run, receiver: None, key, depth, callers, flow }
    }

    /// The calls that lead to it, the innermost first.
    pub fn calls(&self) -> impl Iterator<Item = Point<'p>> + use<'p> {
        std::iter::successors(self.caller, |call| call.context.caller)
    }
}

impl<'p> Point<'p> {
    pub fn key(self) -> (u64, u32) {
        (self.context.key, self.index)
    }

    /// Unlike the key, it tells two roots of one method apart.
    pub(super) fn identity(self) -> (*const Context<'p>, u32) {
        (self.context, self.index)
    }

    /// The context that its chain of calls starts in.
    pub(super) fn root(self) -> &'p Context<'p> {
        self.outward().last().unwrap_or(self).context
    }

    /// This instruction, then the calls that lead to it.
    pub fn outward(self) -> impl Iterator<Item = Self> {
        std::iter::once(self).chain(self.context.calls())
    }

    /// Whether the two are one instruction, reached in one way as far as both ways are known.
    pub fn may_be(self, other: Self) -> bool {
        self.outward().zip(other.outward()).all(|(a, b)| a.id() == b.id())
    }

    /// Whether this call is already among those that lead to it.
    pub fn is_recursive(self) -> bool {
        self.context.calls().any(|outer| outer.id() == self.id())
    }
}

impl<'p> Deref for Point<'p> {
    type Target = Instruction<'p>;

    fn deref(&self) -> &Instruction<'p> {
        &self.instruction
    }
}

pub(super) fn hash(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}
