//! What a read of a field gives. Objects are kept apart by where they were made.

use std::hash::Hash;

use super::values::constant;
use super::{Analysis, Query};
use crate::format::class::Reference;
use crate::jvm::body::Operand;
use crate::jvm::context::Point;
use crate::jvm::method::{Instruction, Method};
use crate::jvm::site::named;
use crate::jvm::value::{Candidate, Value, Values, certain_if, differ, doubt_if_several, known, unknown};
use crate::message::message;

impl<'p> Analysis<'p> {
    pub(super) fn field(&self, read: Point<'p>, query: Query) -> Values<'p> {
        read.target().map_or_else(Vec::new, |field| self.field_named(read, field, query))
    }

    pub(super) fn field_named(&self, read: Point<'p>, field: Reference<'p>, query: Query) -> Values<'p> {
        let Some((home, member)) = self.program.field(field) else { return known(Value::External(read)) };
        if let Some(index) = home.class.constant_value(member).filter(|_| member.is_static()) {
            return constant(home.class.pool(), index);
        }
        let stores = self.program.stores(field);
        if stores.is_empty() {
            return known(Value::External(read));
        }
        let of = |object: Option<&Value<'p>>| {
            let question = (home.class.reference_to(member), query.key);
            let stored = || {
                let stored = self.guarded(question, || self.stored(read, &stores, object, query));
                stored.unwrap_or_else(|| unknown(message!("{} is set from its own earlier value", named(field))))
            };
            self.remembered((question, read.method.id(), object.map(identity)), stored)
        };
        let mut values = of(None);
        // Asking which object it is costs much, and pays only where it makes a difference.
        let is_constructed = stores.iter().all(|it| it.method.name() == b"<init>");
        let has_own_object = || {
            let is_made_there = |it: &Candidate| matches!(it.value, Value::New(new) if new.method.name() == b"<init>");
            is_constructed
                && values.iter().any(is_made_there)
                && stores.iter().any(|it| self.callers(it.method).len() > 1)
        };
        if self.is_exact() && !member.is_static() && (differ(&values) || has_own_object()) {
            let of_object = |object: &Candidate<'p>| match object.value {
                Value::Null => Vec::new(),
                Value::New(_) => object.leading_to(of(Some(&object.value))),
                Value::Instance(_) if is_constructed => object.leading_to(doubt_if_several(of(Some(&object.value)))),
                _ => certain_if(!is_constructed || !differ(&values), values.clone()),
            };
            values = self.values(read, 0).iter().flat_map(of_object).collect();
        }
        // What the code stores is only a default where an injector, or another bundle, can replace it.
        if !member.access().is_final() && (member.access().is_open() || home.class.is_annotated(member)) {
            values.iter_mut().for_each(|it| (it.is_certain, it.is_replaceable) = (false, true));
        }
        values
    }

    /// What the stores leave in the field of this object, or of any.
    fn stored(
        &self,
        read: Point<'p>,
        stores: &[Instruction<'p>],
        object: Option<&Value<'p>>,
        query: Query,
    ) -> Values<'p> {
        let at = |store: Point<'p>| {
            let owners = object.map(|object| (object, self.values(store, 0)));
            if owners.as_ref().is_some_and(|(object, owners)| !owners.iter().any(|it| may_be(&it.value, object))) {
                return Vec::new();
            }
            match self.operands(store).last() {
                Some(&Operand::NULL) => known(Value::Null),
                Some(operand) => self.resolve(store, operand, query.kept_if(true)),
                None => Vec::new(),
            }
        };
        let left_by = |store: Instruction<'p>| {
            self.remembered((store.id(), query.key, object.map(identity)), || self.in_each_context(store, at))
        };
        let each = stores.iter().map(|&store| (store, left_by(store)));
        let (stores, values): (Vec<_>, Vec<_>) = each.filter(|(_, values)| !values.is_empty()).unzip();
        let mut values = values.concat();
        // Clearing a field when its component stops is no way to ask for something.
        if values.iter().any(|it| !it.is_nothing()) && stores.iter().any(|&it| self.is_cleanup(it)) {
            values.retain(|it| !matches!(it.value, Value::Null));
        }
        // A setter may be called for several objects, or several times for one.
        if !matches!(stores[..], [only] if self.is_initialiser(only.method)) {
            values = doubt_if_several(values);
        }
        let sets_first =
            |it: Method<'p>| it.id() == read.method.id() || self.is_initialiser(it) && !self.can_skip(it, &stores);
        if !stores.iter().any(|store| sets_first(store.method)) {
            let is_flag = read.target().is_some_and(|it| it.descriptor.len() == 1);
            values.extend(certain_if(false, known(if is_flag { Value::Integer(0) } else { Value::Null })));
        }
        values
    }

    fn is_cleanup(&self, store: Instruction<'p>) -> bool {
        matches!(store.method.name(), b"deactivate" | b"destroy" | b"dispose" | b"close")
            && self.program.operands(store).last() == Some(&Operand::NULL)
    }

    /// Whether a method has run before its object, or its class, is put to use.
    pub(super) fn is_initialiser(&self, method: Method<'p>) -> bool {
        let is_entry = |method: Method| {
            matches!(method.name(), b"<init>" | b"<clinit>" | b"activate")
                || self
                    .program
                    .components_of(method.owner.name())
                    .iter()
                    .any(|it| it.activate.as_bytes() == method.name())
        };
        let is_own_entry = |call: &Instruction| call.method.owner.id == method.owner.id && is_entry(call.method);
        is_entry(method) || self.program.callers(method).iter().any(is_own_entry)
    }
}

/// All that [`may_be`] looks at.
fn identity<'p>(object: &Value<'p>) -> impl Hash + use<'p> {
    (if let Value::New(new) = object { Some(new.key()) } else { None }, object.class())
}

fn may_be<'p>(owner: &Value<'p>, object: &Value<'p>) -> bool {
    match (owner, object) {
        (Value::Null, _) => false,
        (Value::New(a), Value::New(b)) => a.may_be(*b),
        _ => owner.class().zip(object.class()).is_none_or(|(a, b)| a == b),
    }
}
