//! The local variables and the stack at one instruction.

use super::operand::{Definition, Operand};
use crate::format::class::{Class, Constant, Dispatch, Member, Op, Pool, descriptor};

/// A long or a double fills two slots with the same value.
#[derive(Clone, Default)]
pub struct Frame {
    pub locals: Vec<Operand>,
    pub stack: Vec<Operand>,
}

impl Frame {
    pub fn on_entry(class: &Class, method: &Member, max_locals: u16) -> Option<Self> {
        let mut frame = Self { locals: vec![Operand::UNKNOWN; max_locals.into()], stack: Vec::new() };
        let declared = descriptor::parameters(class.reference_to(method).descriptor).map(descriptor::slots);
        let mut local = 0;
        for (position, size) in (!method.is_static()).then_some(1).into_iter().chain(declared).enumerate() {
            frame.store(local, size, Operand::One(Definition::parameter(position)))?;
            local += u16::from(size);
        }
        Some(frame)
    }

    /// Runs the instruction with this index, and adds those that matter to `operands`. `None` for code that no JVM
    /// accepts.
    pub fn execute(&mut self, index: u32, op: &Op, pool: Pool, operands: &mut Vec<Operand>) -> Option<()> {
        let one = |definition| Operand::One(definition);
        match *op {
            Op::Null => self.push(Operand::NULL, 1),
            Op::Integer(number) => self.push(one(Definition::Integer(number)), 1),
            Op::Constant { index, size } => self.push(one(Definition::Constant(index)), size),
            Op::Subroutine(_) => self.push(one(Definition::ReturnAddress(index + 1)), 1),
            Op::SubroutineReturn { local } => self.locals.get(usize::from(local)).map(|it| operands.push(it.clone())),
            Op::Load { local, size } => self.push(self.locals.get(usize::from(local))?.clone(), size),
            Op::Store { local, size } => self.pop(size).and_then(|value| self.store(local, size, value)),
            Op::Increment { local } => self.store(local, 1, Operand::UNKNOWN),
            Op::Duplicate { size, under } => {
                let below = self.stack.len().checked_sub((size + under).into())?;
                self.stack.extend_from_within(below + usize::from(under)..);
                self.stack.get_mut(below..).map(|top| top.rotate_right(size.into()))
            }
            Op::Swap => self.stack.last_chunk_mut::<2>().map(|top| top.reverse()),
            Op::Throw => self.discard(1),
            Op::Compute { pops, pushes } => self.discard(pops).and_then(|()| self.push(Operand::UNKNOWN, pushes)),
            Op::Goto(_) | Op::Return { size: 0 } => Some(()),
            _ => self.consume(index, op, pool, operands),
        }
    }

    fn consume(&mut self, index: u32, op: &Op, pool: Pool, operands: &mut Vec<Operand>) -> Option<()> {
        let kind = |index| pool.member(index).ok().map(|it| it.descriptor);
        // How many operands of one slot come first, the method whose parameters follow, and the size of a last one.
        let (singles, method, last, result): (u8, &[u8], u8, u8) = match *op {
            Op::Invoke { index, dispatch } => ((dispatch != Dispatch::Static).into(), kind(index)?, 0, 0),
            Op::InvokeDynamic { index } => match pool.get(index) {
                Ok(Constant::Dynamic { descriptor, .. }) => (0, descriptor, 0, 0),
                _ => return None,
            },
            Op::GetField { index, is_static } => ((!is_static).into(), b"", 0, descriptor::slots(kind(index)?)),
            Op::PutField { index, is_static } => ((!is_static).into(), b"", descriptor::slots(kind(index)?), 0),
            Op::New { .. } => (0, b"", 0, 1),
            Op::NewArray => (1, b"", 0, 1),
            Op::GetElement | Op::And => (2, b"", 0, 1),
            Op::PutElement => (3, b"", 0, 0),
            Op::Return { size } => (0, b"", size, 0),
            Op::Compare { pops, .. } => (pops, b"", 0, 0),
            _ => (1, b"", 0, 0),
        };
        let (mut parameters, mut read) = (0, 0);
        for kind in descriptor::parameters(method) {
            (parameters, read) = (parameters + usize::from(descriptor::slots(kind)), read + kind.len());
        }
        let is_call = matches!(op, Op::Invoke { .. } | Op::InvokeDynamic { .. });
        let result = if is_call { descriptor::slots(method.get(read + 2..).unwrap_or_default()) } else { result };
        let first = self.stack.len().checked_sub(usize::from(singles) + parameters + usize::from(last))?;
        let sizes = std::iter::repeat_n(1, singles.into()).chain(descriptor::parameters(method).map(descriptor::slots));
        let mut end = first;
        for size in sizes.chain((last > 0).then_some(last)) {
            end += usize::from(size);
            operands.push(self.stack.get(end.checked_sub(1)?)?.clone());
        }
        self.stack.truncate(first);
        self.push(Operand::One(Definition::Result(index)), result)
    }

    pub fn slots(&self) -> impl Iterator<Item = &Operand> {
        self.locals.iter().chain(&self.stack)
    }

    fn push(&mut self, value: Operand, size: u8) -> Option<()> {
        self.stack.extend(std::iter::repeat_n(value, size.into()));
        (self.stack.len() <= u16::MAX.into()).then_some(())
    }

    fn pop(&mut self, size: u8) -> Option<Operand> {
        let value = self.stack.last()?.clone();
        self.discard(size).map(|()| value)
    }

    fn discard(&mut self, slots: u8) -> Option<()> {
        self.stack.len().checked_sub(slots.into()).map(|length| self.stack.truncate(length))
    }

    fn store(&mut self, local: u16, size: u8, value: Operand) -> Option<()> {
        let first = usize::from(local);
        self.locals.get_mut(first..first + usize::from(size)).map(|slots| slots.fill(value))
    }
}
