//! What the operands of a call say about its place, and about the conditions of its row.

use super::place::{Place, Step};
use super::row::{At, Condition, Position, Relative, Start};
use super::walk::Walk;
use crate::jcr::location::{Location, Reach};
use crate::jvm::{Candidate, Definition, Key, Operand, Point, Value, Values};

const TYPE_KEYS: [&str; 2] = ["jcr:primaryType", "jcr:mixinTypes"];
/// More alternatives than this are as good as none.
const MOST_PLACES: usize = 16;

impl<'p> Walk<'_, 'p> {
    /// Never empty. `None` while it depends on an object that has not been seen there yet.
    pub(super) fn places(&self, call: Point<'p>, this: &Place, At(start, relative): At) -> Option<Vec<Place>> {
        let object = |position| -> Option<Vec<&Place>> {
            if position == 0 && !call.is_static() { Some(vec![this]) } else { self.seen_at(call, position) }
        };
        let stated = match start {
            Start::This => vec![this.clone()],
            Start::Object(position) => return Some(few(object(position)?.into_iter().cloned(), relative)),
            Start::Absolute(position) => self.absolute(call, position)?,
            Start::Relative(from, name) => {
                let (parents, names) = (object(from)?, self.texts(call, name));
                return Some(few(names.iter().flat_map(|name| children(&parents, name)), relative));
            }
            Start::Query(position) => self.searched(call, position),
            Start::Tree(path) => vec![Place::tree(path)],
            Start::Root => vec![Place::Known(Location::new("/", Reach::Node))],
            Start::Repository => vec![Place::Known(Location::repository())],
            Start::Anywhere => Vec::new(),
        };
        Some(few(stated.into_iter(), relative))
    }

    fn texts(&self, call: Point<'p>, position: Position) -> Values<'p> {
        let mut values = self.analysis.values(call, position);
        values.retain(|it| !it.is_nothing());
        values
    }

    pub(super) fn absolute(&self, call: Point<'p>, position: Position) -> Option<Vec<Place>> {
        if let Some(passed) = self.parameter_from_outside(call, position) {
            return Some(passed);
        }
        let mut places = Vec::new();
        for it in self.texts(call, position) {
            match it.value {
                Value::External(source) if source.called().is_some_and(|it| it.name == b"getPath") => {
                    places.extend(self.seen_at(source, 0)?.into_iter().cloned());
                }
                Value::New(_) => places
                    .extend(self.analysis.contents(call, position, &Key::Any).iter().map(|it| Place::of(&it.value))),
                _ => places.push(Place::of(&it.value)),
            }
            places.extend(it.is_replaceable.then_some(Place::Unknown));
        }
        Some(places)
    }

    /// What the other bundle passes, if the operand is a parameter that is handed down as it is.
    fn parameter_from_outside(&self, call: Point<'p>, mut position: Position) -> Option<Vec<Place>> {
        let (entry, link) = self.entry?;
        for point in call.outward() {
            let &Operand::One(Definition::Parameter(parameter)) = self.analysis.operands(point).get(position)? else {
                return None;
            };
            position = parameter.into();
            if std::ptr::eq(point.context, entry) {
                return link.paths.get(position).cloned();
            }
        }
        None
    }

    /// The one tree that a statement, or the predicate `path` of AEM's query builder, is limited to.
    fn searched(&self, call: Point<'p>, position: Position) -> Vec<Place> {
        let of = |value: &Value<'p>| match *value {
            Value::Text(ref statement) | Value::Prefix(ref statement, _) => {
                vec![root_of(statement, matches!(value, Value::Text(_)))]
            }
            Value::External(group)
                if group.called().is_some_and(|it| it.name == b"create" && it.owner.ends_with(b"/PredicateGroup")) =>
            {
                let paths = self.analysis.contents(group, 0, &Key::Entry("path".to_owned()));
                paths.iter().map(|it| Place::of(&it.value).then(Step::Descendants)).collect()
            }
            _ => vec![Place::Unknown],
        };
        self.texts(call, position).iter().flat_map(|it| of(&it.value)).collect()
    }

    /// `None` if it may or may not hold.
    pub(super) fn holds(&self, call: Point<'p>, condition: Condition) -> Option<bool> {
        let is_type_key = |key: &str| TYPE_KEYS.contains(&key);
        let under = |position, key: &str| self.analysis.contents(call, position, &Key::Entry(key.to_owned()));
        let is_there = |value: &Value| match value {
            Value::Null | Value::Absent(_) => Some(false),
            Value::Text(_) | Value::Prefix(..) | Value::New(_) => Some(true),
            _ => None,
        };
        match condition {
            Condition::NotNull(position) => agreed(&self.analysis.values(call, position), is_there),
            Condition::HasType(position) => match TYPE_KEYS.map(|key| agreed(&under(position, key), is_there)) {
                answers if answers.contains(&Some(true)) => Some(true),
                [primary, mixins] => primary.and(mixins),
            },
            // No map has the empty key, so the answer lists the others.
            Condition::HasProperty(position) => agreed(&under(position, ""), |value| match value {
                Value::Absent(keys) => Some(keys.iter().any(|it| !is_type_key(it))),
                _ => is_there(value).filter(|is_there| !is_there),
            }),
            Condition::IsTypeKey(position) => agreed(&self.analysis.values(call, position), |value| match value {
                Value::Text(key) => Some(is_type_key(key)),
                Value::Prefix(start, _) => {
                    (!TYPE_KEYS.iter().any(|it| it.starts_with(start.as_str()))).then_some(false)
                }
                _ => None,
            }),
            Condition::NamesNodeType(position) => agreed(&self.analysis.values(call, position), names_node_type),
            Condition::HasNodeTypeAsResourceType(position) => {
                agreed(&under(position, "sling:resourceType"), names_node_type)
            }
            Condition::IsVersionable(position) => agreed(&self.analysis.values(call, position), |value| match value {
                Value::Text(mixin) => Some(mixin.ends_with(":versionable") || mixin.ends_with("}versionable")),
                _ => None,
            }),
            Condition::IsDelete(position) => agreed(&self.analysis.values(call, position), |value| match value {
                Value::External(read) if read.called().is_none() => Some(read.target()?.name == b"DELETE"),
                _ => None,
            }),
        }
    }
}

/// Each place once, after the step. The places are made only until there are too many.
fn few(all: impl Iterator<Item = Place>, relative: Relative) -> Vec<Place> {
    let step = match relative {
        Relative::Itself => None,
        Relative::Parent => Some(Step::Parent),
        Relative::Children => Some(Step::Child(String::new(), true)),
        Relative::Tree => Some(Step::Descendants),
        Relative::Content => Some(Step::Child("jcr:content".to_owned(), false)),
    };
    let mut places = Vec::new();
    for place in all.map(|it| step.clone().map(|step| it.then(step)).unwrap_or(it)) {
        if !places.contains(&place) {
            places.push(place);
        }
        if places.len() > MOST_PLACES {
            return vec![Place::Unknown];
        }
    }
    if places.is_empty() { vec![Place::Unknown] } else { places }
}

fn children<'a>(parents: &'a [&Place], name: &'a Candidate) -> impl Iterator<Item = Place> + 'a {
    let (text, is_open) = match &name.value {
        _ if name.is_replaceable => ("", true),
        Value::Text(text) => (text.as_str(), false),
        Value::Prefix(start, _) => (start.as_str(), true),
        _ => ("", true),
    };
    let absolute = text.starts_with('/').then(|| Place::at(text, is_open));
    let (parents, relative) = (if absolute.is_some() { &[] } else { parents }, text.strip_prefix("./").unwrap_or(text));
    absolute.into_iter().chain(parents.iter().map(move |it| it.then(Step::Child(relative.to_owned(), is_open))))
}

fn names_node_type(value: &Value) -> Option<bool> {
    match value {
        Value::Null | Value::Absent(_) => Some(false),
        Value::Text(name) => Some(name.contains(':') && !name.contains('/')),
        Value::Prefix(start, _) if start.contains('/') => Some(false),
        _ => None,
    }
}

fn agreed<'p>(values: &Values<'p>, test: impl Fn(&Value<'p>) -> Option<bool>) -> Option<bool> {
    let first = test(&values.first()?.value)?;
    values.iter().all(|it| test(&it.value) == Some(first) && !it.is_replaceable).then_some(first)
}

/// Of a statement that is not whole, the rest is taken only to narrow it.
fn root_of(statement: &str, is_whole: bool) -> Place {
    let lower = statement.to_ascii_lowercase();
    let marks = ["isdescendantnode", "ischildnode", "/jcr:root"];
    let mut found = marks.iter().flat_map(|mark| lower.match_indices(mark).map(|(at, mark)| at + mark.len()));
    let is_combined = [" join ", " union ", " or ", " not ", "|"].iter().any(|it| lower.contains(it));
    let (Some(after), None, false) = (found.next(), found.next(), is_combined) else { return Place::Unknown };
    let Some(rest) = statement[after..].split(')').next().and_then(|it| Some(&statement[after + it.find('/')?..]))
    else {
        return Place::Unknown;
    };
    let ends = ["//", "/*", "/element(", "[", "]", "'", "\"", ")"].iter().filter_map(|it| rest.find(it));
    match ends.min() {
        _ if rest.contains("_x00") => Place::Unknown,
        Some(end) => Place::at(&rest[..end], false).then(Step::Descendants),
        None => Place::at(rest, !is_whole).then(Step::Descendants),
    }
}
