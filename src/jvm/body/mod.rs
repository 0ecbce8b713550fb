//! A method's control-flow graph, with exception edges and the definitions of each operand.

mod frame;
mod interpreter;
mod operand;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;

pub use operand::{Definition, Operand};

use crate::format::class::{Damage, Op};
use crate::input::limits;

/// Instructions go by their index.
#[derive(Default)]
pub struct Body {
    nodes: Vec<Node>,
    handlers: Vec<Handler>,
    has_overflow: bool,
    /// The operands of all nodes.
    operands: Vec<Operand>,
    branches: Vec<u32>,
    returns: Vec<u32>,
    /// Sorted by where they lead, and where those to each node start.
    edges: OnceLock<(Vec<Edge>, Vec<u32>)>,
    /// Each definition with an instruction that uses it, and as which operand, in one number. Sorted.
    uses: OnceLock<Vec<u128>>,
}

struct Node {
    /// Its jumps hold indexes.
    op: Op,
    /// For calls, returns, conditions, and all that touches a field or an array of objects. A receiver comes first.
    operands: Range<u32>,
    is_live: bool,
    /// To a handler of this method.
    may_throw: bool,
    /// Its one successor is the next instruction, as for most.
    only_goes_on: bool,
    /// For a conditional jump that can go only one way, whether it jumps.
    decision: Option<bool>,
}

struct Handler {
    covers: Range<u32>,
    target: u32,
    catches: Option<u16>,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    /// The instruction threw, and so may not have had its effect.
    pub is_exceptional: bool,
    /// The constant that names the class which is caught; `None` for a `finally` and for `Throwable`.
    pub catches: Option<u16>,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Forward,
    Backward,
}

/// For the indexes of conditional jumps that can go only one way, whether they jump.
pub type Decisions = BTreeMap<u32, bool>;

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Damaged(#[from] Damage),
    #[error("following the values in its code takes more than {} steps, which is the limit", limits::FLOW_STEPS)]
    TooComplex,
}

/// A set of instructions.
pub struct Reached(Vec<bool>);

impl Reached {
    pub fn contains(&self, index: u32) -> bool {
        self.0.get(index as usize) == Some(&true)
    }

    pub fn into_indexes(self) -> impl Iterator<Item = u32> {
        (0..).zip(self.0).filter(|(_, is_in)| *is_in).map(|(index, _)| index)
    }
}

impl Body {
    /// In instructions.
    pub fn length(&self) -> usize {
        self.nodes.len()
    }

    /// What a search can cost.
    pub fn size(&self) -> usize {
        self.nodes.len() * (1 + self.handlers.len() / 4)
    }

    /// Whether some operand has more definitions than are kept.
    pub fn has_overflow(&self) -> bool {
        self.has_overflow
    }

    pub fn op(&self, index: u32) -> Option<&Op> {
        self.nodes.get(index as usize).map(|node| &node.op)
    }

    /// Dead code has none.
    pub fn operands(&self, index: u32) -> &[Operand] {
        self.nodes.get(index as usize).map_or(&[], |node| self.operands_of(node))
    }

    fn operands_of(&self, node: &Node) -> &[Operand] {
        &self.operands[node.operands.start as usize..node.operands.end as usize]
    }

    pub fn is_live(&self, index: u32) -> bool {
        self.nodes.get(index as usize).is_some_and(|node| node.is_live)
    }

    /// The instructions that can run.
    pub fn live(&self) -> impl Iterator<Item = (u32, &Op)> {
        (0..).zip(&self.nodes).filter(|(_, node)| node.is_live).map(|(index, node)| (index, &node.op))
    }

    pub fn returns(&self) -> impl Iterator<Item = u32> {
        self.returns.iter().copied()
    }

    /// The conditional jumps that can go either way.
    pub fn branches(&self) -> &[u32] {
        &self.branches
    }

    pub fn branches_at(&self, index: u32) -> bool {
        self.nodes.get(index as usize).is_some_and(|it| it.is_live && it.op.is_conditional() && it.decision.is_none())
    }

    /// The instructions that may have the definition as an operand, and as which.
    pub fn uses(&self, definition: Definition) -> impl Iterator<Item = (u32, usize)> {
        let uses = self.uses.get_or_init(|| {
            let mut uses = Vec::with_capacity(self.operands.len() * 5 / 4);
            for (index, node) in (0u32..).zip(&self.nodes) {
                for (position, operand) in (0u32..).zip(self.operands_of(node)) {
                    let place = u128::from(index) << 32 | u128::from(position);
                    operand.definitions().iter().for_each(|it| uses.push(u128::from(it.number()) << 64 | place));
                }
            }
            uses.sort_unstable();
            uses
        });
        let wanted = u128::from(definition.number());
        let own = uses[uses.partition_point(|it| it >> 64 < wanted)..].iter().take_while(move |&it| it >> 64 == wanted);
        own.map(|&it| ((it >> 32) as u32, it as u32 as usize))
    }

    pub fn successors(&self, from: u32) -> impl Iterator<Item = Edge> {
        let node = &self.nodes[from as usize];
        let jumps = node.op.jumps().iter().copied().filter(|_| node.decision != Some(false));
        let next = (node.op.falls_through() && node.decision != Some(true)).then_some(from + 1);
        let is_ret = matches!(node.op, Op::SubroutineReturn { .. });
        let addresses = if is_ret { self.operands(from).first().map_or(&[][..], Operand::definitions) } else { &[] };
        let resumptions = addresses.iter().filter_map(|it| it.return_address());
        let normal =
            jumps.chain(next).chain(resumptions).map(move |to| Edge { from, to, is_exceptional: false, catches: None });
        let mut is_caught = false;
        let covering =
            if node.may_throw { &self.handlers[..] } else { &[] }.iter().filter(move |it| it.covers.contains(&from));
        let reached = covering.take_while(move |it| !std::mem::replace(&mut is_caught, it.catches.is_none()));
        normal.chain(reached.map(move |it| Edge { from, to: it.target, is_exceptional: true, catches: it.catches }))
    }

    /// The same, and quicker.
    #[inline]
    fn each_successor(&self, from: u32, mut visit: impl FnMut(Edge)) {
        match self.nodes[from as usize].only_goes_on {
            true => visit(Edge { from, to: from + 1, is_exceptional: false, catches: None }),
            false => self.successors(from).for_each(visit),
        }
    }

    pub fn predecessors(&self, to: u32) -> &[Edge] {
        let (edges, starts) = self.edges.get_or_init(|| {
            let mut edges = Vec::with_capacity(2 * self.nodes.len());
            self.live().for_each(|(index, _)| self.each_successor(index, |edge| edges.push(edge)));
            edges.sort_by_key(|edge| edge.to);
            let mut starts = vec![0; self.nodes.len() + 1];
            edges.iter().for_each(|edge| starts[edge.to as usize + 1] += 1);
            (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
            (edges, starts)
        });
        let own = starts.get(to as usize..).and_then(<[u32]>::first_chunk);
        own.map_or(&[], |&[start, end]| &edges[start as usize..end as usize])
    }

    /// The instructions that the edges lead to which `crosses` accepts. `start` is among them only in a loop.
    pub fn search(&self, start: u32, direction: Direction, mut crosses: impl FnMut(Edge) -> bool) -> Reached {
        let mut reached = vec![false; self.nodes.len()];
        let mut pending = Vec::from_iter(self.is_live(start).then_some(start));
        while let Some(index) = pending.pop() {
            let mut visit = |edge: Edge, next: u32| {
                if crosses(edge) && !std::mem::replace(&mut reached[next as usize], true) && next != start {
                    pending.push(next);
                }
            };
            match direction {
                Direction::Forward => self.each_successor(index, |edge| visit(edge, edge.to)),
                Direction::Backward => self.predecessors(index).iter().for_each(|&edge| visit(edge, edge.from)),
            }
        }
        Reached(reached)
    }

    /// The instructions that can run after `start`, before a loop makes `definition` anew.
    pub fn later(&self, start: u32, definition: Option<Definition>) -> Reached {
        self.search(start, Direction::Forward, |edge| definition != Some(Definition::Result(edge.to)))
    }

    pub fn earlier(&self, start: u32) -> Reached {
        self.search(start, Direction::Backward, |_| true)
    }
}
