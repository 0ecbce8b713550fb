//! Sentences for the user, and the names in them.
//!
//! A [`Message`] keeps its names as data beside its text. They are a finding's subject, so the words around them are
//! free to change, and nothing has to parse them.

use std::collections::HashSet;

/// Names that a list spells out.
const MOST_LISTED: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Message {
    /// Shows each name in backticks.
    pub text: String,
    pub names: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name {
    pub kind: Kind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// A class or method, without its package.
    Method,
    /// A bundle, a subservice, or `bundle:subservice`.
    Service,
    /// A user, group or principal.
    User,
    /// In the repository or in an archive.
    Path,
    /// Any other name or value, such as a property, a keyword or a mapping.
    Term,
    /// What a parser or an analysis quotes in its own diagnostic.
    Detail,
}

/// Like `format!`. Each `{}` takes a [`Message`], such as one from [`quote`]; a `{variable}` is mere words.
macro_rules! message {
    ($template:literal $(, $part:expr)* $(,)?) => {
        $crate::message::Message::compose([$($part.into()),*], |#[allow(unused_mut, unused_variables)] mut texts| {
            format!($template $(, $crate::message::message!(@next texts $part))*)
        })
    };
    (@next $texts:ident $part:expr) => {
        $texts.next().unwrap_or_default()
    };
}
pub(crate) use message;

impl Message {
    /// For [`message!`].
    pub fn compose<const N: usize>(
        parts: [Self; N],
        format: impl FnOnce(std::array::IntoIter<&str, N>) -> String,
    ) -> Self {
        let text = format(parts.each_ref().map(|part| part.text.as_str()).into_iter());
        let backticks = |text: &str| text.matches('`').count();
        let quoted: usize = parts.iter().map(|part| backticks(&part.text)).sum();
        debug_assert_eq!(backticks(&text), quoted, "each name is to come from `quote`: {text}");
        Self { text, names: parts.into_iter().flat_map(|part| part.names).collect() }
    }

    pub fn join(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        parts.into_iter().reduce(|all, next| message!("{}{separator}{}", all, next)).unwrap_or_default()
    }

    /// The first few names, each once, as in `` `a`, `b` and `c` ``.
    pub fn list<'a>(names: impl Iterator<Item = &'a str>, quote: fn(&'a str) -> Self) -> Self {
        let mut seen = HashSet::new();
        let mut items: Vec<_> = names.filter(|name| seen.insert(*name)).take(MOST_LISTED + 1).map(quote).collect();
        if let Some(further) = items.get_mut(MOST_LISTED) {
            *further = "more".into();
        }
        let last = items.pop().unwrap_or_default();
        if items.is_empty() { last } else { message!("{} and {}", Self::join(items, ", "), last) }
    }
}

impl From<&'static str> for Message {
    fn from(words: &'static str) -> Self {
        message!("{words}")
    }
}

/// A name as part of a [`message!`].
pub mod quote {
    use std::fmt::Display;

    use super::{Kind, Message, Name};

    pub fn service(name: impl Display) -> Message {
        named(Kind::Service, name)
    }

    pub fn user(name: impl Display) -> Message {
        named(Kind::User, name)
    }

    pub fn path(name: impl Display) -> Message {
        named(Kind::Path, name)
    }

    pub fn term(name: impl Display) -> Message {
        named(Kind::Term, name)
    }

    pub fn class(name: impl Display) -> Message {
        named(Kind::Method, name)
    }

    /// A method of the class with this qualified name, as the subject of a sentence.
    pub fn method(class: &str, method: &str) -> Message {
        let simple = class.rsplit('.').next().unwrap_or(class);
        match method {
            "<init>" => message!("the constructor of {}", self::class(simple)),
            "<clinit>" => message!("the static initialiser of {}", self::class(simple)),
            _ => named(Kind::Method, format_args!("{simple}.{method}")),
        }
    }

    /// Text that comes ready-made, as a parser's error does. What it quotes is part of a fingerprint.
    pub fn diagnostic(text: impl Display) -> Message {
        let text = text.to_string();
        let name = |quoted: &str| Name { kind: Kind::Detail, text: quoted.to_owned() };
        Message { names: text.split('`').skip(1).step_by(2).map(name).collect(), text }
    }

    fn named(kind: Kind, name: impl Display) -> Message {
        Message { text: format!("`{name}`"), names: vec![Name { kind, text: name.to_string() }] }
    }
}

/// `1 error`, `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_keep_their_kinds_through_nested_messages() {
        let (verb, who) = ("reads", message!("the user {}", quote::user("u")));
        let Message { text, names } = message!("{} {verb} {}", who, quote::path("/a"));
        assert_eq!(text, "the user `u` reads `/a`");
        assert_eq!(
            Vec::from_iter(names.iter().map(|it| (it.kind, &*it.text))),
            [(Kind::User, "u"), (Kind::Path, "/a")]
        );
    }

    #[test]
    fn a_long_list_is_cut() {
        let list = |names: &'static str| Message::list(names.split(' '), quote::user).text;
        assert_eq!([list("a a"), list("a b c")], ["`a`", "`a`, `b` and `c`"]);
        assert_eq!(list("a b c d e f"), "`a`, `b`, `c`, `d` and more");
    }
}
