//! The answers to questions about values.

use std::rc::Rc;
use std::sync::Arc;

use super::context::Point;
use super::method::{Instruction, LoadedClass, Method};
use super::models::Emptiness;
use super::site::named;
use crate::format::class::Op;
use crate::message::{Message, message, quote};

/// All that something can be.
pub type Values<'p> = Vec<Candidate<'p>>;

#[derive(Clone)]
pub struct Candidate<'p> {
    pub value: Value<'p>,
    /// False if the path that gives it may never run.
    pub is_certain: bool,
    /// It is a default, which an injector or another bundle can replace.
    pub is_replaceable: bool,
    /// The call that handed it to a helper, or the `return` of the override that gave it.
    pub stated_at: Option<Instruction<'p>>,
    /// The nearest class, other than `Object`, that it is declared to have.
    pub declared: Option<&'p [u8]>,
    /// It lies in a container that cannot be changed.
    pub(super) is_frozen: bool,
}

#[derive(Clone)]
pub enum Value<'p> {
    Null,
    /// Also a boolean or a character, boxed or not.
    Integer(i32),
    Text(String),
    /// How a text starts, and why the rest is not known.
    Prefix(String, Rc<Message>),
    Property(Arc<Property>),
    /// Unless it is exact, a subclass may stand in its place.
    Class {
        name: &'p [u8],
        is_exact: bool,
    },
    /// An object, an array or a lambda, by where it was made.
    New(Point<'p>),
    /// Some object of exactly this class.
    Instance(&'p LoadedClass),
    /// What a call or a field gives that cannot be followed further.
    External(Point<'p>),
    /// A parameter of a method that nothing on the class path calls.
    Parameter(Method<'p>),
    /// The container has nothing under the key. With the other keys that it was given.
    Absent(Vec<String>),
    /// With the reason, as a clause.
    Unknown(Rc<Message>),
}

/// A property of a component's OSGi configuration.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Property {
    /// The class whose method gets the configuration, with dots.
    pub class: String,
    pub name: String,
    /// What the code takes where nothing sets it.
    pub default: Option<String>,
    /// The texts that the code puts around it.
    pub before: String,
    pub after: String,
    /// Where more follows, why that is not known.
    pub rest: Option<Message>,
}

impl Property {
    /// The whole text, where the property has this value.
    pub fn text_with(&self, value: &str) -> Option<String> {
        self.rest.is_none().then(|| format!("{}{value}{}", self.before, self.after))
    }

    pub fn default_text(&self) -> Option<String> {
        self.text_with(self.default.as_ref()?)
    }
}

/// A place in a container: a map, an array, a list, an `Optional`, a pair or a string builder.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Entry(String),
    Index(i32),
    /// Any element or value.
    Any,
    /// A builder's text.
    Text,
}

pub(super) const COMPUTED: &str = "it is computed at run time";
pub(super) const TOO_FAR: &str = "it passes through more code than can be followed";

pub(super) fn known(value: Value<'_>) -> Values<'_> {
    vec![Candidate {
        value,
        is_certain: true,
        is_replaceable: false,
        stated_at: None,
        declared: None,
        is_frozen: false,
    }]
}

pub(super) fn text<'p>(text: impl Into<String>) -> Values<'p> {
    known(Value::Text(text.into()))
}

pub(super) fn unknown<'p>(reason: impl Into<Message>) -> Values<'p> {
    known(Value::Unknown(Rc::new(reason.into())))
}

/// An empty container has no "any element", and a builder starts with an empty text.
pub(super) fn absent<'p>(key: &Key) -> Values<'p> {
    match key {
        Key::Any => Vec::new(),
        Key::Text => text(""),
        _ => known(Value::Absent(Vec::new())),
    }
}

pub(super) fn with_other_keys<'p>(mut values: Values<'p>, keys: &[String]) -> Values<'p> {
    for it in &mut values {
        if let Value::Absent(others) = &mut it.value {
            others.extend_from_slice(keys);
        }
    }
    values
}

/// Takes away certainty unless `is_certain`.
pub(super) fn certain_if(is_certain: bool, mut values: Values<'_>) -> Values<'_> {
    values.iter_mut().for_each(|it| it.is_certain &= is_certain);
    values
}

pub(super) fn frozen_if(is_frozen: bool, mut values: Values<'_>) -> Values<'_> {
    values.iter_mut().for_each(|it| it.is_frozen = is_frozen);
    values
}

pub(super) fn differ(values: &[Candidate]) -> bool {
    values.array_windows().any(|[a, b]| !a.value.is_same(&b.value))
}

/// For alternatives of which it is not known that each can occur.
pub(super) fn doubt_if_several(values: Values<'_>) -> Values<'_> {
    certain_if(!differ(&values), values)
}

/// Whether the answer names every value that can occur.
pub fn is_complete(values: &[Candidate]) -> bool {
    values.iter().all(|it| !it.value.is_open() && !it.is_replaceable)
}

impl<'p> Candidate<'p> {
    /// What follows from this one is as doubtful as it is.
    pub(super) fn leading_to(&self, mut further: Values<'p>) -> Values<'p> {
        for it in &mut further {
            it.stated_at = it.stated_at.or(self.stated_at);
            it.is_replaceable |= self.is_replaceable;
        }
        certain_if(self.is_certain, further)
    }

    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.value.is_same(&other.value) && self.stated_at.map(Instruction::id) == other.stated_at.map(Instruction::id)
    }

    /// Takes in what another way to the same value adds.
    pub(super) fn absorb(&mut self, other: Self) {
        self.is_frozen &= other.is_frozen;
        self.is_replaceable |= other.is_replaceable;
    }

    /// The class of this object, as far as it is known.
    pub fn class(&self) -> Option<Value<'p>> {
        let exact = self.value.class().map(|name| Value::Class { name, is_exact: true });
        exact.or(self.declared.map(|name| Value::Class { name, is_exact: false }))
    }

    /// About how much memory it takes.
    pub(super) fn bytes(&self) -> usize {
        let texts = match &self.value {
            Value::Text(text) => text.len(),
            Value::Prefix(text, reason) => text.len() + 2 * reason.text.len(),
            Value::Unknown(reason) => 2 * reason.text.len(),
            Value::Property(it) => {
                [&it.class, &it.name, &it.before, &it.after].into_iter().chain(&it.default).map(String::len).sum()
            }
            Value::Absent(keys) => keys.iter().map(|it| size_of::<String>() + it.len()).sum(),
            _ => 0,
        };
        size_of::<Self>() + texts
    }

    pub fn class_literal(&self) -> Option<&'p [u8]> {
        if let Value::Class { name, is_exact: true } = self.value { Some(name) } else { None }
    }

    /// Whether a limit ended the search for it.
    pub fn is_too_far(&self) -> bool {
        matches!(&self.value, Value::Unknown(reason) if reason.text == TOO_FAR)
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    pub fn is_nothing(&self) -> bool {
        matches!(self.value, Value::Null | Value::Absent(_))
    }

    pub fn is_no_string(&self) -> bool {
        const BOXES: [&[u8]; 4] =
            [b"java/lang/Integer", b"java/lang/Long", b"java/lang/Boolean", b"java/lang/Character"];
        match self.value {
            // A new string is followed to its text.
            Value::Null | Value::Integer(_) | Value::Class { .. } | Value::Instance(_) | Value::New(_) => true,
            _ => self.declared.is_some_and(|class| BOXES.contains(&class)),
        }
    }
}

impl<'p> Value<'p> {
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) | (Self::Absent(_), Self::Absent(_)) => true,
            (Self::Integer(a), Self::Integer(b)) => a == b,
            (Self::Text(a), Self::Text(b)) | (Self::Prefix(a, _), Self::Prefix(b, _)) => a == b,
            (Self::Unknown(a), Self::Unknown(b)) => a == b,
            (Self::Property(a), Self::Property(b)) => a == b,
            (Self::Class { name: a, is_exact: x }, Self::Class { name: b, is_exact: y }) => (a, x) == (b, y),
            (Self::New(a), Self::New(b)) | (Self::External(a), Self::External(b)) => a.key() == b.key(),
            (Self::Instance(a), Self::Instance(b)) => a.id == b.id,
            (Self::Parameter(a), Self::Parameter(b)) => a.id() == b.id(),
            _ => false,
        }
    }

    /// It stands for values that are not known.
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Prefix(..) | Self::Property(_) | Self::External(_) | Self::Parameter(_) | Self::Unknown(_))
    }

    /// `None` if that is not known.
    pub(super) fn is(&self, emptiness: Emptiness) -> Option<bool> {
        match (self, emptiness) {
            (Self::Null | Self::Absent(_), _) => Some(true),
            (Self::Text(text), Emptiness::Empty) => Some(text.is_empty()),
            (Self::Text(text), Emptiness::Blank) => Some(text.trim().is_empty()),
            (Self::Prefix(start, _), _) => (!start.trim().is_empty()).then_some(false),
            (_, Emptiness::Null) => (!self.is_open()).then_some(false),
            _ => None,
        }
    }

    pub(super) fn key(&self) -> Option<Key> {
        match self {
            Self::Text(text) => Some(Key::Entry(text.clone())),
            Self::Integer(index) => Some(Key::Index(*index)),
            _ => None,
        }
    }

    /// The exact class of an object.
    pub fn class(&self) -> Option<&'p [u8]> {
        match self {
            Self::Instance(class) => Some(class.name()),
            Self::New(point) if matches!(point.op, Op::New { .. }) => point.result_type(),
            _ => None,
        }
    }

    /// Why this is no known text, as a clause that says where the trail ends.
    pub fn reason(&self) -> Message {
        match self {
            Self::Unknown(reason) | Self::Prefix(_, reason) => Message::clone(reason),
            Self::Property(property) => message!("it comes from the config property {}", quote::term(&property.name)),
            Self::Parameter(method) => {
                message!("it is passed to {}, which nothing in the bundle calls", named(method.reference()))
            }
            Self::External(point) => match (point.op, point.target()) {
                (Op::GetField { .. }, Some(field)) => {
                    message!("it is read from {}, which the bundle's code does not set", named(field))
                }
                (Op::Invoke { .. }, Some(called)) => message!("it comes from {} at run time", named(called)),
                (Op::GetElement, _) => "it is read from an array".into(),
                _ => COMPUTED.into(),
            },
            _ => COMPUTED.into(),
        }
    }
}
