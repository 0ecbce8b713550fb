//! Which model an instruction has.

use super::groovy::{CALL_SITE, DynamicCall, DynamicKind};
use super::method::Instruction;
use super::models::{Get, Model, Source, Write};
use super::program::Program;
use crate::format::class::{Op, Reference};

impl<'p> Program<'p> {
    /// For a call, a method reference or the read of a field. `None` if it is the class path's own, or not known.
    pub fn model(&self, instruction: Instruction<'p>) -> Option<Model> {
        let key = instruction.constant_index().map(|index| (instruction.method.owner.id, index));
        if let Some(known) = key.and_then(|key| self.models.borrow().get(&key).copied()) {
            return known;
        }
        let Some(target) = instruction.target().filter(|it| it.owner != CALL_SITE) else {
            let dynamic = |call: DynamicCall| match call.kind {
                DynamicKind::Cast => Some(Model::Same),
                // Its receiver may be of any class, and its operands lie elsewhere.
                DynamicKind::Method => self.field_model(b"", call.name).filter(|it| *it == Model::ReadsOrThrows),
                _ => None,
            };
            return match instruction.op {
                Op::GetElement => Some(Model::Gets(Get::Keyed)),
                Op::PutElement => Some(Model::Writes(Write::Put)),
                Op::NewArray => Some(Model::Makes(Source::Empty)),
                _ => self.dynamic_call(instruction).and_then(dynamic),
            };
        };
        let model = self.model_of(target);
        self.models.borrow_mut().extend(key.map(|key| (key, model)));
        model
    }

    fn model_of(&self, target: Reference<'p>) -> Option<Model> {
        let models = self.classes.models;
        if !self.has_class(target.owner) {
            return models.of(target).copied();
        }
        // A library may be embedded. Otherwise a class of ours may inherit the method from a library's.
        if let Some(&model) = models.of_named_class(target) {
            return Some(model);
        }
        let is_field = !target.descriptor.starts_with(b"(");
        if is_field || self.ancestors(target.owner).into_iter().any(|id| self.method_in(id, target).is_some()) {
            return None;
        }
        let mut external = self.external_ancestors(target.owner).into_iter();
        external.find_map(|owner| models.of(Reference { owner, ..target }).copied())
    }

    /// For a field of a library that Groovy reads by its name.
    pub(super) fn field_model(&self, owner: &[u8], name: &[u8]) -> Option<Model> {
        self.classes.models.of(Reference { owner, name, descriptor: b"" }).copied()
    }
}
