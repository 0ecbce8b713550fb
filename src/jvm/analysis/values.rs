//! What an operand can be: through variables, parameters, results, fields and the libraries' models.

use super::{Analysis, Query};
use crate::format::class::{Constant, Op, Pool, decode};
use crate::jvm::body::{Definition, Operand};
use crate::jvm::context::Point;
use crate::jvm::groovy::{DynamicCall, DynamicKind};
use crate::jvm::models::{Emptiness, Get, Model};
use crate::jvm::value::{
    COMPUTED, Candidate, Key, Property, TOO_FAR, Value, Values, certain_if, differ, doubt_if_several, frozen_if, known,
    text, unknown,
};

impl<'p> Analysis<'p> {
    /// What the operand at `position` can be. For a method reference, what it is run with.
    pub fn values(&self, point: Point<'p>, position: usize) -> Values<'p> {
        self.argument(point, None, position, Query::VALUE)
    }

    /// What that operand holds under a key, before the instruction runs.
    pub fn contents(&self, point: Point<'p>, position: usize, key: &Key) -> Values<'p> {
        self.argument(point, None, position, Query { key: Some(key), is_kept: false })
    }

    pub(super) fn resolve(&self, point: Point<'p>, operand: &Operand, query: Query) -> Values<'p> {
        let ask = || {
            let each = |&definition: &Definition| {
                let values = match query.key {
                    None => self.definition(point, definition),
                    Some(key) => self.contents_of(point, operand, definition, key, query.is_kept),
                };
                self.doubt_if_guarded(point, definition, values)
            };
            let values = operand.definitions().iter().flat_map(each).collect();
            self.distinct(if operand.definitions().len() > 1 { self.choice(&[point], values) } else { values })
        };
        let answer = || self.guarded((point.key(), operand, query), ask).unwrap_or_else(|| unknown(TOO_FAR));
        self.remembered((point.identity(), operand, query), answer)
    }

    fn definition(&self, point: Point<'p>, definition: Definition) -> Values<'p> {
        let context = point.context;
        let (mut values, declared) = match definition {
            Definition::Null => return known(Value::Null),
            Definition::Integer(number) => return known(Value::Integer(number)),
            Definition::Constant(index) => return constant(point.method.owner.class.pool(), index),
            Definition::Parameter(position) => {
                (self.parameter(context, position.into(), Query::VALUE), point.method.parameter_type(position.into()))
            }
            Definition::Result(index) => match self.point(context, index) {
                Some(source) => {
                    (self.result(source).unwrap_or_else(|| known(Value::External(source))), self.declared_class(source))
                }
                None => return unknown(TOO_FAR),
            },
            Definition::Unknown | Definition::ReturnAddress(_) => return unknown(COMPUTED),
        };
        let declared = declared.filter(|&class| class != b"java/lang/Object");
        values.iter_mut().for_each(|it| it.declared = declared.or(it.declared));
        values
    }

    /// Groovy names the class of a conversion, or of a new object, in an operand.
    fn declared_class(&self, source: Point<'p>) -> Option<&'p [u8]> {
        let position = match self.program.dynamic_call(*source) {
            Some(DynamicCall { kind: DynamicKind::Constructor, receiver, .. }) => receiver,
            _ if source.called().is_some_and(|it| it.name == b"castToType") => 1,
            _ => return source.result_type(),
        };
        self.values(source, position).iter().find_map(Candidate::class_literal)
    }

    /// `None` if it cannot be followed.
    fn result(&self, source: Point<'p>) -> Option<Values<'p>> {
        match (source.op, self.model(source)) {
            (_, Some(model)) => self.modelled(source, model),
            (Op::New { .. }, _) => match self.construction(source).and_then(|call| Some((call, self.model(call)?))) {
                Some((call, Model::Text(op))) => self.text(call, op),
                _ => Some(known(Value::New(source))),
            },
            (Op::GetField { .. }, _) => Some(self.field(source, Query::VALUE)),
            (Op::And, _) => self.combine(source, |a, b| match (a, b) {
                (Value::Integer(a), Value::Integer(b)) => Some(Value::Integer(a & b)),
                _ => None,
            }),
            _ if source.is_lambda() => Some(known(Value::New(source))),
            _ => match self.program.dynamic_call(*source) {
                Some(call) => self.dynamic_property(source, &call, Query::VALUE),
                None if source.called().is_none() => self.concatenation(source),
                None => self.config_element(source, None).or_else(|| self.each_return(source, |it| self.values(it, 0))),
            },
        }
    }

    fn modelled(&self, call: Point<'p>, model: Model) -> Option<Values<'p>> {
        let boolean = |it: bool| Value::Integer(it.into());
        Some(match model {
            Model::Same => self.values(call, 0),
            Model::Writes(_) if call.returns_receiver() => self.values(call, 0),
            Model::Checks => self.values(call, 0).into_iter().filter(|it| !it.is_nothing()).collect(),
            Model::Fallback(emptiness) => fallback(self.values(call, 0), emptiness, || self.values(call, 1)),
            Model::Is(emptiness) => self.convert(call, 0, |it| it.value.is(emptiness).map(boolean))?,
            Model::IsNot(emptiness) => self.convert(call, 0, |it| it.value.is(emptiness).map(|it| boolean(!it)))?,
            Model::Equals => self.combine(call, |a, b| match (a, b) {
                (Value::Text(_) | Value::Null, Value::Text(_) | Value::Null) => Some(boolean(a.is_same(b))),
                _ => None,
            })?,
            Model::Text(op) => self.text(call, op)?,
            Model::Constant(constant) => text(constant),
            Model::Boolean(it) => known(boolean(it)),
            Model::PrimitiveClass => known(Value::Class { name: call.target()?.owner, is_exact: true }),
            Model::ClassOf => {
                let objects = self.values(call, 0).into_iter().filter(|it| !it.is_nothing());
                objects.flat_map(|it| it.leading_to(known(it.class().unwrap_or(Value::External(call))))).collect()
            }
            Model::ClassNamed(position) => self.convert(call, position, |it| {
                let name = self.arenas.names.alloc(it.text()?.replace('.', "/").into_bytes());
                Some(Value::Class { name, is_exact: true })
            })?,
            Model::Makes(_) | Model::MakesFrozen(_) => known(Value::New(call)),
            Model::Gets(get) => self.get(call, get),
            _ => return None,
        })
    }

    /// `None` unless each value of the operand has a result.
    fn convert(
        &self,
        call: Point<'p>,
        position: usize,
        convert: impl Fn(&Candidate<'p>) -> Option<Value<'p>>,
    ) -> Option<Values<'p>> {
        let values = self.values(call, position);
        values
            .iter()
            .map(|it| Some(it.leading_to(known(convert(it)?))))
            .collect::<Option<Vec<_>>>()
            .map(|it| it.concat())
    }

    /// The same for the first two operands, of which the second must have one value.
    fn combine(
        &self,
        point: Point<'p>,
        combine: impl Fn(&Value<'p>, &Value<'p>) -> Option<Value<'p>>,
    ) -> Option<Values<'p>> {
        let second = Some(self.values(point, 1)).filter(|it| !differ(it))?.into_iter().next()?;
        Some(second.leading_to(self.convert(point, 0, |first| combine(&first.value, &second.value))?))
    }

    /// A static field that Groovy reads by its name.
    pub(super) fn dynamic_property(&self, read: Point<'p>, call: &DynamicCall<'p>, query: Query) -> Option<Values<'p>> {
        let classes = self.values(read, Some(call.receiver).filter(|_| call.kind == DynamicKind::Property)?);
        let class = Some(&classes).filter(|it| !differ(it))?.first()?.class_literal()?;
        if let Some(Model::Constant(constant)) = self.program.field_model(class, call.name) {
            return Some(text(constant));
        }
        let home = self.program.classes.load(self.program.ids_named(class).next()?)?;
        let mut fields = home.class.fields().iter().filter(|it| it.is_static()).map(|it| home.class.reference_to(it));
        Some(self.field_named(read, fields.find(|it| it.name == call.name)?, query))
    }

    fn get(&self, call: Point<'p>, get: Get) -> Values<'p> {
        let count = self.operands(call).len();
        let elements = |key| self.element(call, &key);
        let present = |values: Values<'p>| values.into_iter().filter(|it| !it.is_nothing()).collect();
        match get {
            Get::Any => present(elements(Key::Any)),
            Get::At(index) => fallback(elements(Key::Index(index)), Emptiness::Null, || self.values(call, 1)),
            Get::FirstOrCall => fallback(elements(Key::Index(0)), Emptiness::Null, || self.callback_results(call)),
            Get::Keyed => {
                let keys = self.values(call, 1);
                let found = match keys.iter().map(|it| it.value.key()).collect::<Option<Vec<_>>>() {
                    Some(known) => keys.iter().zip(known).flat_map(|(it, key)| it.leading_to(elements(key))).collect(),
                    None => elements(Key::Any),
                };
                let is_list = call.called().is_some_and(|it| it.descriptor.starts_with(b"(I"));
                match count {
                    _ if is_list => present(found),
                    3 => fallback(found, Emptiness::Null, || self.values(call, 2)),
                    _ => fallback(found, Emptiness::Null, || known(Value::Null)),
                }
            }
        }
    }

    /// What a call takes out of its first operand. Where that is not known, the trail ends at the call.
    pub(super) fn element(&self, call: Point<'p>, key: &Key) -> Values<'p> {
        let mut values = frozen_if(false, self.contents(call, 0, key));
        for it in values.iter_mut().filter(|it| matches!(it.value, Value::Unknown(_))) {
            it.value = Value::External(call);
        }
        if *key == Key::Any { doubt_if_several(values) } else { values }
    }
}

/// Puts the default in the place of each value that is empty, and beside each that may be.
fn fallback<'p>(values: Values<'p>, emptiness: Emptiness, default: impl Fn() -> Values<'p>) -> Values<'p> {
    let default = std::cell::LazyCell::new(default);
    let each = |it: Candidate<'p>| match (&it.value, it.value.is(emptiness)) {
        (_, Some(false)) => vec![it],
        (_, Some(true)) => it.leading_to(default.clone()),
        (Value::Property(property), _) => match (&default[..], property.default.as_deref()) {
            (_, Some(own)) if Value::Text(own.to_owned()).is(emptiness) == Some(false) => vec![it],
            ([only], _) if only.text().is_some() || only.is_nothing() => {
                let default = only.text().map(str::to_owned);
                it.leading_to(known(Value::Property(Property { default, ..Property::clone(property) }.into())))
            }
            _ => [vec![it], certain_if(false, default.clone())].concat(),
        },
        // What is not known may be null in any case.
        _ => [it]
            .into_iter()
            .chain(certain_if(false, default.clone()).into_iter().filter(|it| !it.is_nothing()))
            .collect(),
    };
    values.into_iter().flat_map(each).collect()
}

pub(super) fn constant(pool: Pool<'_>, index: u16) -> Values<'_> {
    match pool.get(index) {
        Ok(Constant::String(bytes)) => text(decode(bytes)),
        Ok(Constant::Class(name)) => known(Value::Class { name, is_exact: true }),
        Ok(Constant::Integer(number)) => known(Value::Integer(number)),
        _ => unknown(COMPUTED),
    }
}
