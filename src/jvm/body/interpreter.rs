//! Runs one method on definitions until nothing changes. A branch on a constant goes one way only.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::frame::Frame;
use super::{Body, Decisions, Definition, Failure, Handler, Node, Operand};
use crate::format::class::{self, Class, Damage, Member, Op, Pool};
use crate::input::limits;

impl Body {
    /// `spend` is told each cost, and says whether it can be borne.
    pub fn of(
        class: &Class,
        method: &Member,
        decisions: &Decisions,
        spend: &dyn Fn(usize) -> bool,
    ) -> Result<Self, Failure> {
        let Some(code) = class.body(method)?.filter(|_| spend(1)) else { return Ok(Self::default()) };
        let (offsets, body) = decode(&code, class.pool())?;
        let jumps = body.nodes.iter().flat_map(|node| node.op.jumps()).copied();
        let resumptions =
            (1..).zip(&body.nodes).filter(|(_, it)| matches!(it.op, Op::Subroutine(_))).map(|(next, _)| next);
        let guarded = body.handlers.iter().flat_map(|it| [it.covers.start, it.covers.end, it.target]);
        let mut starts = Vec::from_iter(jumps.chain(resumptions).chain(guarded).chain([0]));
        starts.sort_unstable();
        starts.dedup();
        let blocks = starts.into_iter().map(|start| Block { start, frame: None, is_pending: false }).collect();
        let mut machine =
            Machine { body, offsets, pool: class.pool(), decisions, spend, blocks, pending: BinaryHeap::new() };
        machine.flow_to(0, &Frame::on_entry(class, method, code.max_locals).ok_or(Damage::Code(0))?)?;
        let mut frame = Frame::default();
        while let Some(Reverse(block)) = machine.pending.pop() {
            machine.run_block(block, &mut frame)?;
        }
        let body = machine.body;
        let has_overflow = body.operands.iter().any(|it| it.definitions().len() >= limits::FLOW_ALTERNATIVES);
        let branches = (0..body.nodes.len() as u32).filter(|&index| body.branches_at(index)).collect();
        let returns = body.live().filter(|(_, op)| matches!(op, Op::Return { .. })).map(|(index, _)| index).collect();
        Ok(Self { has_overflow, branches, returns, ..body })
    }
}

fn decode(code: &class::Body, pool: Pool) -> Result<(Vec<u32>, Body), Damage> {
    // Few methods have instructions of less than two bytes on average.
    let (mut offsets, mut nodes) = (Vec::with_capacity(code.length() / 2), Vec::with_capacity(code.length() / 2));
    let has_handlers = code.handlers().next().is_some();
    for instruction in code.instructions() {
        let (offset, op) = instruction?;
        let may_throw = has_handlers && may_throw(&op, pool);
        let only_goes_on = !may_throw && op.jumps().is_empty() && op.falls_through();
        offsets.push(offset);
        nodes.push(Node { op, operands: 0..0, is_live: false, may_throw, only_goes_on, decision: None });
    }
    let index = |offset: u32| offsets.binary_search(&offset).map(|it| it as u32).map_err(|_| Damage::Code(offset));
    for target in nodes.iter_mut().flat_map(|node| node.op.jumps_mut()) {
        *target = index(*target)?;
    }
    let handler = |it: class::Handler| {
        let catches = Some(it.catches).filter(|&class| class != 0 && pool.class(class) != Ok(b"java/lang/Throwable"));
        let end = offsets.partition_point(|&offset| offset < it.end) as u32;
        Ok(Handler { covers: index(it.start)?..end, target: index(it.target)?, catches })
    };
    let handlers = code.handlers().map(handler).collect::<Result<_, Damage>>()?;
    Ok((offsets, Body { operands: Vec::with_capacity(nodes.len() * 3 / 4), nodes, handlers, ..Body::default() }))
}

/// Moving values about never throws, and a map's `put` does not in code that works.
fn may_throw(op: &Op, pool: Pool) -> bool {
    match *op {
        Op::Invoke { index, .. } => {
            !pool.member(index).is_ok_and(|it| it.name == b"put" && it.owner.starts_with(b"java/util/"))
        }
        Op::Compute { pops, pushes } => (pops, pushes) != (1, 0),
        Op::InvokeDynamic { .. } | Op::GetField { .. } | Op::PutField { .. } | Op::Throw => true,
        Op::NewArray | Op::GetElement | Op::PutElement => true,
        _ => false,
    }
}

struct Machine<'a> {
    body: Body,
    offsets: Vec<u32>,
    pool: Pool<'a>,
    decisions: &'a Decisions,
    spend: &'a dyn Fn(usize) -> bool,
    /// In order.
    blocks: Vec<Block>,
    /// Places in `blocks`.
    pending: BinaryHeap<Reverse<usize>>,
}

struct Block {
    start: u32,
    /// At its start, once it has been reached.
    frame: Option<Frame>,
    is_pending: bool,
}

impl Machine<'_> {
    /// `frame` is only room to work in.
    fn run_block(&mut self, block: usize, frame: &mut Frame) -> Result<(), Failure> {
        let end = self.blocks.get(block + 1).map(|next| next.start);
        let &mut Block { start, frame: Some(ref first), ref mut is_pending } = &mut self.blocks[block] else {
            return Ok(());
        };
        *is_pending = false;
        frame.locals.clone_from(&first.locals);
        frame.stack.clone_from(&first.stack);
        // Handlers see only the locals, so they need to hear of a block once, and again after a store.
        let (mut locals_are_new, mut edges, mut thrown) = (true, Vec::new(), Vec::new());
        for index in start.. {
            let Body { nodes, operands, .. } = &mut self.body;
            let (node, known) = (nodes.get_mut(index as usize), operands.len());
            let Some(node) = node.filter(|it| frame.execute(index, &it.op, self.pool, operands).is_some()) else {
                return Err(self.invalid(index).into());
            };
            if node.op.is_conditional() {
                node.decision = decision(&node.op, &operands[known..]).or_else(|| self.decisions.get(&index).copied());
            }
            if node.is_live {
                // Frames only grow, so the last visit has seen the most.
                let (earlier, latest) = operands.split_at_mut(known);
                earlier[node.operands.start as usize..node.operands.end as usize].swap_with_slice(latest);
                operands.truncate(known);
            } else {
                node.operands = known as u32..operands.len() as u32;
            }
            node.is_live = true;
            let tells_handlers = node.may_throw && std::mem::take(&mut locals_are_new);
            locals_are_new |= matches!(node.op, Op::Store { .. } | Op::Increment { .. });
            let is_plain = !tells_handlers && node.op.jumps().is_empty() && node.op.falls_through();
            self.spend(1 + self.body.handlers.len() / 4)?;
            if is_plain && Some(index + 1) != end {
                continue;
            }
            let mut goes_on = false;
            self.body.each_successor(index, |edge| edges.push(edge));
            for edge in edges.drain(..) {
                match edge.is_exceptional {
                    true if tells_handlers => {
                        thrown.resize(1, Operand::UNKNOWN);
                        std::mem::swap(&mut frame.stack, &mut thrown);
                        self.flow_to(edge.to, frame)?;
                        std::mem::swap(&mut frame.stack, &mut thrown);
                    }
                    true => {}
                    false if edge.to == index + 1 && Some(edge.to) != end => goes_on = true,
                    false => self.flow_to(edge.to, frame)?,
                }
            }
            if !goes_on {
                break;
            }
        }
        Ok(())
    }

    fn flow_to(&mut self, start: u32, frame: &Frame) -> Result<(), Failure> {
        self.spend(1 + frame.slots().map(|value| value.definitions().len()).sum::<usize>())?;
        let block = self.blocks.binary_search_by_key(&start, |it| it.start).map_err(|_| self.invalid(start))?;
        let changed = match &mut self.blocks[block].frame {
            Some(known) if known.stack.len() != frame.stack.len() => return Err(self.invalid(start).into()),
            Some(known) => {
                let pairs = known.locals.iter_mut().chain(&mut known.stack).zip(frame.slots());
                pairs.fold(false, |changed, (known, more)| known.join(more) | changed)
            }
            unreached => {
                *unreached = Some(frame.clone());
                // A frame that is kept costs extra, so that the budget bounds memory too.
                self.spend(8 * frame.locals.len()).map(|()| true)?
            }
        };
        if changed && !std::mem::replace(&mut self.blocks[block].is_pending, true) {
            self.pending.push(Reverse(block));
        }
        Ok(())
    }

    fn spend(&self, steps: usize) -> Result<(), Failure> {
        (self.spend)(steps).then_some(()).ok_or(Failure::TooComplex)
    }

    fn invalid(&self, index: u32) -> Damage {
        Damage::Code(self.offsets.get(index as usize).or(self.offsets.last()).copied().unwrap_or(0))
    }
}

fn decision(op: &Op, operands: &[Operand]) -> Option<bool> {
    match (op, operands) {
        (&Op::Test { jumps_if, .. }, [Operand::One(Definition::Integer(number))]) => Some((*number != 0) == jumps_if),
        (&Op::IsNull { jumps_if, .. }, [Operand::One(Definition::Null)]) => Some(jumps_if),
        (&Op::IsNull { jumps_if, .. }, [Operand::One(Definition::Constant(_))]) => Some(!jumps_if),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A wrong stack effect shows as an empty stack, or as two heights where branches meet.
    #[test]
    fn runs_every_method_of_released_jars() {
        // The second is for Java 1.1, with `jsr` and `ret`.
        for jar in testkit::maven::artifacts(&["org.apache.commons:commons-math3:3.6.1", "junit:junit:3.8.1"]) {
            let files = testkit::corpus::unzip(&std::fs::read(jar).unwrap());
            let mut steps = 0;
            for (name, bytes) in files.iter().filter(|(name, _)| name.ends_with(".class")) {
                let class = Class::parse(bytes.into()).unwrap();
                for method in class.methods() {
                    let body = Body::of(&class, method, &Decisions::new(), &|_| true);
                    steps += body.unwrap_or_else(|failure| panic!("{name}: {failure}")).live().count();
                }
            }
            assert!(steps > 1000);
        }
    }
}
