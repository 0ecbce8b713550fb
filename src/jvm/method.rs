//! A class that a question has needed, its methods and their instructions.

use std::sync::OnceLock;

use super::body::Body;
use super::site::{Locator, Site, named};
use crate::format::class::{Bootstrap, Class, Constant, Damage, Dispatch, Member, Op, Pool, Reference, descriptor};
use crate::message::{Message, message};
use crate::source::Origin;

pub struct LoadedClass {
    pub id: usize,
    pub class: Class<'static>,
    pub origin: Origin,
    pub bootstraps: Vec<Bootstrap>,
    /// The method, index and operation of each call, use of a field and load of a constant.
    links: Vec<(u32, u32, Op)>,
    /// For each link the constant that is its [`Instruction::target`], else 0.
    targets: Vec<u16>,
    pub(super) bodies: Vec<OnceLock<Body>>,
}

#[derive(Clone, Copy)]
pub struct Method<'p> {
    pub owner: &'p LoadedClass,
    pub position: usize,
    pub member: &'p Member,
}

pub type MethodId = (usize, usize);

#[derive(Clone, Copy)]
pub struct Instruction<'p> {
    pub method: Method<'p>,
    /// Its place among the method's instructions.
    pub index: u32,
    pub op: &'p Op,
}

impl LoadedClass {
    pub(super) fn new(id: usize, class: Class<'static>, origin: Origin) -> Result<Self, Damage> {
        let mut links = Vec::new();
        for (position, method) in (0..).zip(class.methods()) {
            for (index, instruction) in (0..).zip(class.body(method)?.iter().flat_map(|body| body.instructions())) {
                let (_, op) = instruction?;
                let is_link = matches!(op, Op::Invoke { .. } | Op::InvokeDynamic { .. } | Op::Constant { .. });
                if is_link || matches!(op, Op::PutField { .. } | Op::GetField { .. }) {
                    links.push((position, index, op));
                }
            }
        }
        let bodies = class.methods().iter().map(|_| OnceLock::new()).collect();
        let bootstraps = class.bootstraps()?;
        let targets = links.iter().map(|(.., op)| target_index(op, class.pool(), &bootstraps).unwrap_or(0)).collect();
        Ok(Self { id, bootstraps, class, origin, links, targets, bodies })
    }

    pub fn name(&self) -> &[u8] {
        self.class.name()
    }

    pub fn methods(&self) -> impl Iterator<Item = Method<'_>> {
        self.class.methods().iter().enumerate().map(|(position, member)| Method { owner: self, position, member })
    }

    /// The calls, the uses of fields and the loads of constants, for which no method need be interpreted.
    pub fn links(&self) -> impl ExactSizeIterator<Item = Instruction<'_>> {
        (0..self.links.len()).map(|link| self.link(link))
    }

    /// Those whose target is wanted.
    pub(super) fn links_to(&self, is_wanted: impl Fn(Reference) -> bool) -> impl Iterator<Item = Instruction<'_>> {
        let wanted = self.class.pool().members_where(is_wanted);
        let found = self.targets.iter().enumerate().filter(move |(_, target)| wanted.binary_search(target).is_ok());
        found.map(|(link, _)| self.link(link))
    }

    pub(super) fn link(&self, link: usize) -> Instruction<'_> {
        let (position, index, ref op) = self.links[link];
        let position = position as usize;
        Instruction { method: Method { owner: self, position, member: &self.class.methods()[position] }, index, op }
    }
}

impl<'p> Method<'p> {
    pub fn id(self) -> MethodId {
        (self.owner.id, self.position)
    }

    pub fn reference(self) -> Reference<'p> {
        self.owner.class.reference_to(self.member)
    }

    pub fn name(self) -> &'p [u8] {
        self.owner.class.signature(self.member).0
    }

    pub fn has_code(self) -> bool {
        !self.member.is_abstract_or_native()
    }

    pub fn is_this(self, parameter: usize) -> bool {
        parameter == 0 && !self.member.is_static()
    }

    /// `this` counts as the first.
    pub fn parameter_type(self, parameter: usize) -> Option<&'p [u8]> {
        match parameter.checked_sub(usize::from(!self.member.is_static())) {
            Some(position) => descriptor::class(descriptor::parameters(self.reference().descriptor).nth(position)?),
            None => Some(self.owner.name()),
        }
    }

    /// Its part of [`LoadedClass::links`].
    pub fn links(self) -> impl Iterator<Item = Instruction<'p>> {
        let links = &self.owner.links;
        let start = |position: usize| links.partition_point(|link| (link.0 as usize) < position);
        (start(self.position)..start(self.position + 1)).map(|link| self.owner.link(link))
    }
}

impl<'p> Instruction<'p> {
    pub fn id(self) -> (MethodId, u32) {
        (self.method.id(), self.index)
    }

    /// Its place among [`LoadedClass::links`].
    pub(super) fn link(self) -> usize {
        self.method.owner.links.partition_point(|link| (link.0 as usize, link.1) < (self.method.position, self.index))
    }

    /// The field or method that it names. For the making of a lambda that is the lambda's body, whose first
    /// parameters are the captured values.
    pub fn target(self) -> Option<Reference<'p>> {
        let LoadedClass { class, bootstraps, .. } = self.method.owner;
        class.pool().member(target_index(self.op, class.pool(), bootstraps)?).ok()
    }

    /// The constant that names its target. Instructions of one class that share it share what is known of that.
    pub(super) fn constant_index(self) -> Option<u16> {
        match *self.op {
            Op::Invoke { index, .. } | Op::InvokeDynamic { index } => Some(index),
            Op::GetField { index, .. } | Op::PutField { index, .. } => Some(index),
            _ => None,
        }
    }

    /// The method that it calls now, as opposed to the body of a lambda that it makes.
    pub fn called(self) -> Option<Reference<'p>> {
        matches!(self.op, Op::Invoke { .. }).then(|| self.target())?
    }

    pub fn is_lambda(self) -> bool {
        matches!(self.op, Op::InvokeDynamic { .. }) && self.target().is_some()
    }

    pub fn is_virtual(self) -> bool {
        matches!(self.op, Op::Invoke { dispatch: Dispatch::Virtual, .. })
    }

    pub fn is_static(self) -> bool {
        matches!(
            self.op,
            Op::Invoke { dispatch: Dispatch::Static, .. }
                | Op::GetField { is_static: true, .. }
                | Op::PutField { is_static: true, .. }
        )
    }

    /// As a builder's methods do.
    pub fn returns_receiver(self) -> bool {
        self.is_virtual() && self.called().map(|it| it.owner) == self.result_type()
    }

    /// Of a call, also a dynamic one.
    pub fn descriptor(self) -> Option<&'p [u8]> {
        match self.constant() {
            Some(Constant::Dynamic { descriptor, .. }) => Some(descriptor),
            _ => self.called().map(|it| it.descriptor),
        }
    }

    /// For the `invokedynamic` by which Java 9 and later join strings.
    pub(super) fn concatenation(self) -> Option<&'p Bootstrap> {
        let Some(Constant::Dynamic { bootstrap, .. }) = self.constant() else { return None };
        let bootstrap = self.method.owner.bootstraps.get(usize::from(bootstrap))?;
        let Ok(Constant::Handle(factory)) = self.method.owner.class.pool().get(bootstrap.method) else { return None };
        (factory.owner == b"java/lang/invoke/StringConcatFactory").then_some(bootstrap)
    }

    /// Why nothing is known of a container after this call, as a clause.
    pub(super) fn may_change(self) -> Message {
        let callee = self.target().map_or_else(|| "a dynamic call".into(), named);
        message!("the map is passed to {}, which may change it", callee)
    }

    pub fn is_constructor_call(self) -> bool {
        self.called().is_some_and(|it| it.name == b"<init>")
    }

    /// What an `ldc` loads, or the call site of an `invokedynamic`.
    pub fn constant(self) -> Option<Constant<'p>> {
        let (Op::Constant { index, .. } | Op::InvokeDynamic { index }) = *self.op else { return None };
        self.method.owner.class.pool().get(index).ok()
    }

    /// The class that its result is declared to have.
    pub fn result_type(self) -> Option<&'p [u8]> {
        match *self.op {
            Op::New { index } => self.method.owner.class.pool().class(index).ok(),
            Op::GetField { .. } => descriptor::class(self.target()?.descriptor),
            _ => descriptor::class(descriptor::result(self.descriptor()?)),
        }
    }

    pub fn site(self) -> Site {
        let Method { owner, position, member } = self.method;
        let body = owner.class.body(member).ok().flatten();
        let offset = body.and_then(|body| body.instructions().nth(self.index as usize)?.ok()).map_or(0, |(it, _)| it);
        Locator::new(&owner.class, owner.origin.clone()).site(position, offset)
    }
}

#[inline]
fn target_index(op: &Op, pool: Pool, bootstraps: &[Bootstrap]) -> Option<u16> {
    match *op {
        Op::Invoke { index, .. } | Op::GetField { index, .. } | Op::PutField { index, .. } => Some(index),
        Op::InvokeDynamic { index } => pool.lambda_target_index(bootstraps, index),
        _ => None,
    }
}
