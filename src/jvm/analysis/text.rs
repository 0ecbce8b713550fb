//! Strings that are made from others: concatenation, formats, and the names of classes and enum constants.

use std::rc::Rc;

use super::Analysis;
use super::values::constant;
use crate::format::class::{Constant, Reference, decode, descriptor};
use crate::input::limits;
use crate::jvm::context::Point;
use crate::jvm::models::TextOp;
use crate::jvm::site::dotted;
use crate::jvm::value::{COMPUTED, Candidate, Key, Property, Value, Values, certain_if, differ, known, text, unknown};

const TO_STRING: Reference = Reference { owner: b"", name: b"toString", descriptor: b"()Ljava/lang/String;" };

impl<'p> Analysis<'p> {
    /// `None` if nothing is known of the result.
    pub(super) fn text(&self, call: Point<'p>, op: TextOp) -> Option<Values<'p>> {
        let called = call.called()?;
        let last = self.operands(call).len().checked_sub(1)?;
        let each = |convert: &dyn Fn(&Value<'p>) -> Option<Values<'p>>| {
            let converted =
                |it: &Candidate<'p>| it.leading_to(convert(&it.value).unwrap_or_else(|| unknown(it.value.reason())));
            self.values(call, 0).iter().filter(|it| !it.is_nothing()).flat_map(converted).collect()
        };
        let edit = |change: &dyn Fn(&str) -> Option<String>| {
            each(&|value| if let Value::Text(it) = value { change(it).map(text) } else { None })
        };
        let literal = |position| {
            let values = self.printed(call, position);
            Some(&values).filter(|it| !differ(it))?.first()?.text().map(str::to_owned)
        };
        Some(match op {
            TextOp::Print => {
                let printed = self.printed(call, last);
                // An object's own `toString` is no library's.
                Some(printed).filter(|it| {
                    called.name != b"toString" || it.iter().any(|it| !matches!(it.value, Value::Unknown(_)))
                })?
            }
            TextOp::Trim => each(&|value| match value {
                Value::Text(it) => Some(text(it.trim_matches(|it| it <= ' '))),
                Value::Prefix(start, _) if start.trim() == start => Some(known(value.clone())),
                _ => matches!(value, Value::Property(_)).then(|| known(value.clone())),
            }),
            TextOp::Lower => edit(&|it| it.is_ascii().then(|| it.to_ascii_lowercase())),
            TextOp::Upper => edit(&|it| it.is_ascii().then(|| it.to_ascii_uppercase())),
            TextOp::Concat => join(self.printed(call, 0), self.printed(call, 1)),
            TextOp::Replace => {
                let (from, to) = (literal(1)?, literal(2)?);
                edit(&|it| (it.len() * to.len().max(1) <= limits::NAME_BYTES).then(|| it.replace(&from, &to)))
            }
            TextOp::Format => self.format(call, &literal(last.checked_sub(1)?)?),
            TextOp::Join => {
                let separator = literal(0)?;
                let part =
                    |index| join(text(if index == 0 { "" } else { &separator }), self.printed_element(call, 1, index));
                (0..self.length(call, 1)?).map(part).fold(text(""), join)
            }
            TextOp::Interpolate => {
                let (values, texts) = (self.length(call, 1)?, self.length(call, 2)?);
                let parts = (0..texts).flat_map(|index| [(2, index), (1, index)]).take((values + texts) as usize);
                parts.map(|(position, index)| self.printed_element(call, position, index)).fold(text(""), join)
            }
            TextOp::Builder => self.print(self.contents(call, 0, &Key::Text), b""),
            TextOp::ClassName => each(&|value| match *value {
                Value::Class { name, is_exact: true } => self.class_name(name, called.name).map(text),
                _ => None,
            }),
            TextOp::EnumName => each(&|value| self.enum_name(value, called)),
        })
    }

    /// An operand of a call, as concatenation writes it.
    pub(super) fn printed(&self, call: Point<'p>, position: usize) -> Values<'p> {
        let kinds: Vec<_> = call.descriptor().into_iter().flat_map(descriptor::parameters).collect();
        let kind = (position + kinds.len()).checked_sub(self.operands(call).len()).and_then(|it| kinds.get(it));
        self.print(self.values(call, position), kind.copied().unwrap_or_default())
    }

    fn printed_element(&self, call: Point<'p>, position: usize, index: i32) -> Values<'p> {
        self.print(self.contents(call, position, &Key::Index(index)), b"")
    }

    fn print(&self, values: Values<'p>, kind: &[u8]) -> Values<'p> {
        let print = |it: &Candidate<'p>| match (&it.value, it.declared.unwrap_or(kind)) {
            (Value::Text(_) | Value::Prefix(..) | Value::Property(_), _) => Some(known(it.value.clone())),
            (Value::Null, _) => Some(text("null")),
            (Value::Integer(number), b"I" | b"S" | b"B" | b"java/lang/Integer") => Some(text(number.to_string())),
            (Value::Integer(number), b"Z" | b"java/lang/Boolean") => Some(text((*number != 0).to_string())),
            (Value::Integer(number), b"C" | b"java/lang/Character") => char::from_u32(*number as u32).map(text),
            (value, _) => self.enum_name(value, TO_STRING),
        };
        values.iter().flat_map(|it| it.leading_to(print(it).unwrap_or_else(|| unknown(it.value.reason())))).collect()
    }

    /// Knows `%s` and `%d`, with or without the argument's number.
    fn format(&self, call: Point<'p>, pattern: &str) -> Values<'p> {
        let arguments = self.operands(call).len() - 1;
        let (mut result, mut rest, mut next) = (text(""), pattern, 0..);
        while let Some((plain, specifier)) = rest.split_once('%') {
            let numbered =
                specifier.split_once('$').and_then(|(number, rest)| Some((number.parse::<u8>().ok()?, rest)));
            let conversion = numbered.map_or(specifier, |(_, rest)| rest);
            let part = match conversion.bytes().next() {
                Some(b'%') => text("%"),
                Some(b's' | b'd') => {
                    let index = numbered.map(|(number, _)| i32::from(number) - 1).or_else(|| next.next());
                    self.printed_element(call, arguments, index.unwrap_or_default())
                }
                _ => return join(join(result, text(plain)), known(Value::External(call))),
            };
            (result, rest) = (join(join(result, text(plain)), part), &conversion[1..]);
        }
        join(result, text(rest))
    }

    fn class_name(&self, class: &[u8], getter: &[u8]) -> Option<String> {
        let name = dotted(class);
        // A `$` may be part of a top-level class's name, and arrays have names of their own.
        let is_nested = |outer: &str| self.program.has_class(outer.replace('.', "/").as_bytes());
        match (getter, name.rsplit_once('$')) {
            _ if name.starts_with('[') => None,
            (b"getName", _) | (b"getCanonicalName", None) => Some(name),
            (b"getSimpleName", None) => name.rsplit('.').next().map(str::to_owned),
            (b"getSimpleName", Some((outer, inner))) if is_nested(outer) => {
                Some(inner.trim_start_matches(|it: char| it.is_ascii_digit()).to_owned())
            }
            _ => None,
        }
    }

    /// The name is the first argument of the constant's constructor. Only the class's own `toString` could differ.
    fn enum_name(&self, constant: &Value<'p>, called: Reference) -> Option<Values<'p>> {
        let (&Value::New(new), Some(class)) = (constant, constant.class()) else { return None };
        let is_enum = self.program.external_ancestors(class).contains(&&b"java/lang/Enum"[..]);
        let call =
            self.construction(new).filter(|_| is_enum && self.program.implementation(class, called).is_none())?;
        Some(self.values(call, 1))
    }

    /// For the `invokedynamic` by which Java 9 and later join strings.
    pub(super) fn concatenation(&self, point: Point<'p>) -> Option<Values<'p>> {
        let (bootstrap, pool) = (point.concatenation()?, point.method.owner.class.pool());
        let mut constants = bootstrap.arguments.iter();
        let recipe = match constants.next().map(|&index| pool.get(index)) {
            Some(Ok(Constant::String(recipe))) => decode(recipe).into_owned(),
            _ => "\u{1}".repeat(self.operands(point).len()),
        };
        let (mut result, mut positions) = (text(""), 0..self.operands(point).len());
        for part in recipe.split_inclusive(['\u{1}', '\u{2}']) {
            result = join(result, text(part.trim_end_matches(['\u{1}', '\u{2}'])));
            if part.ends_with('\u{1}') {
                result = join(result, self.printed(point, positions.next()?));
            } else if part.ends_with('\u{2}') {
                result = join(result, constant(pool, *constants.next()?));
            }
        }
        Some(result)
    }
}

/// Each left part with each right part. If both vary, they may vary together.
pub(super) fn join<'p>(left: Values<'p>, right: Values<'p>) -> Values<'p> {
    if left.len() * right.len() > limits::FLOW_ALTERNATIVES {
        return unknown(COMPUTED);
    }
    let pair = |a: &Candidate<'p>, b: &Candidate<'p>| a.leading_to(b.leading_to(known(joined(&a.value, &b.value))));
    let values = left.iter().flat_map(|a| right.iter().flat_map(|b| pair(a, b))).collect();
    certain_if(!(differ(&left) && differ(&right)), values)
}

fn joined<'p>(left: &Value<'p>, right: &Value<'p>) -> Value<'p> {
    let length = |it: &Value| match it {
        Value::Text(it) | Value::Prefix(it, _) => it.len(),
        Value::Property(it) => it.before.len() + it.after.len(),
        _ => 0,
    };
    match (left, right) {
        _ if length(left) + length(right) > limits::NAME_BYTES => Value::Unknown(Rc::new(COMPUTED.into())),
        (Value::Text(a), Value::Text(b)) => Value::Text(format!("{a}{b}")),
        (Value::Text(a), Value::Prefix(b, reason)) => Value::Prefix(format!("{a}{b}"), reason.clone()),
        (Value::Text(a), Value::Property(b)) => {
            Value::Property(Property { before: format!("{a}{}", b.before), ..Property::clone(b) }.into())
        }
        (Value::Text(a), _) if !a.is_empty() => Value::Prefix(a.clone(), right.reason().into()),
        (Value::Text(_), _) => Value::Unknown(right.reason().into()),
        (Value::Property(a), _) if a.rest.is_some() => left.clone(),
        (Value::Property(a), Value::Text(b)) => {
            Value::Property(Property { after: format!("{}{b}", a.after), ..Property::clone(a) }.into())
        }
        (Value::Property(a), _) => {
            Value::Property(Property { rest: Some(right.reason()), ..Property::clone(a) }.into())
        }
        (Value::Prefix(..), _) => left.clone(),
        _ => Value::Unknown(left.reason().into()),
    }
}
