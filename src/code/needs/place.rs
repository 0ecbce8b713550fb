//! Where an object lies, before the configs are known.

use std::sync::Arc;

use crate::jcr::location::{Location, Reach};
use crate::jvm::{Property, Value};

/// Gives a property's values, and whether its default never counts.
pub type Configured<'a> = dyn Fn(&Property) -> (Vec<String>, bool) + 'a;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Known(Location),
    /// The text of a config property, and the steps from there.
    Configured(Arc<Property>, Vec<Step>),
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// A relative path, and whether more follows it.
    Child(String, bool),
    Parent,
    Descendants,
}

impl Place {
    pub fn tree(path: &str) -> Self {
        Self::Known(Location::new(path, Reach::Tree))
    }

    /// What a text stands for as an absolute path.
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Text(text) => Self::at(text, false),
            Value::Prefix(start, _) => Self::at(start, true),
            Value::Property(property) => Self::Configured(property.clone(), Vec::new()),
            _ => Self::Unknown,
        }
    }

    pub fn at(text: &str, is_open: bool) -> Self {
        // Below `/mnt`, Sling merges resources from several places.
        let is_in_repository = text.starts_with('/') && !text.starts_with("/mnt/");
        Self::known(is_in_repository.then(|| Location::new(text, if is_open { Reach::Prefix } else { Reach::Node })))
    }

    fn known(location: Option<Location>) -> Self {
        location.and_then(Location::checked).map_or(Self::Unknown, Self::Known)
    }

    pub(super) fn is_in_index(&self) -> bool {
        self.location().is_some_and(|it| it.text.split('/').any(|name| name == "oak:index"))
    }

    pub fn then(&self, step: Step) -> Self {
        match (self, step) {
            (Self::Known(it), Step::Child(relative, is_open)) => Self::known(Some(it.child(&relative, is_open))),
            (Self::Known(it), Step::Parent) => Self::known(it.parent()),
            (Self::Known(it), Step::Descendants) => Self::known(Some(it.with_descendants())),
            // Once it is a whole tree, going down changes nothing that matters.
            (Self::Configured(_, steps), Step::Child(..) | Step::Descendants)
                if steps.last() == Some(&Step::Descendants) =>
            {
                self.clone()
            }
            (Self::Configured(property, steps), step) => {
                Self::Configured(property.clone(), [&steps[..], &[step]].concat())
            }
            (Self::Unknown, _) => Self::Unknown,
        }
    }

    pub fn location(&self) -> Option<&Location> {
        if let Self::Known(location) = self { Some(location) } else { None }
    }

    /// Where it is with its property's default and configured values.
    pub(super) fn configured(&self, values: &Configured) -> Vec<Self> {
        let Self::Configured(property, steps) = self else { return vec![self.clone()] };
        let Property { default, before, after, rest, .. } = &**property;
        let with = |value: &String| {
            let start = Self::at(&format!("{before}{value}{after}"), rest.is_some());
            steps.iter().cloned().fold(start, |it, step| it.then(step))
        };
        let (values, hides_default) = values(property);
        let default = (!hides_default || values.is_empty()).then(|| default.as_ref().map_or(Self::Unknown, with));
        values.iter().map(with).chain(default).collect()
    }
}
