//! The classes of one class path, and what has been worked out about them. Tasks on several threads share it.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::index::Index;
use super::method::LoadedClass;
use super::models::Models;
use super::scan;
use super::summary::{Marks, Summary, print};
use crate::format::class::Class;
use crate::input::{InputError, limits};

pub struct ClassPath<'a> {
    /// A class's id is its place here.
    pub summaries: &'a [Summary<'a>],
    pub components: &'a [Component],
    pub(super) models: &'a Models,
    loaded: Vec<OnceLock<Option<Box<LoadedClass>>>>,
    by_name: OnceLock<Index>,
    by_supertype: OnceLock<Index>,
    by_reference: OnceLock<Index>,
    components_by_name: OnceLock<Index>,
    pub(super) steps: AtomicUsize,
    problems: Mutex<BTreeSet<InputError>>,
}

/// A class that OSGi's Declarative Services make and call.
#[derive(Clone, Debug, Default)]
pub struct Component {
    /// With dots.
    pub class: String,
    pub activate: String,
    pub modified: Option<String>,
    /// How many parameters the constructor has.
    pub init: usize,
    /// The bind methods of its mandatory references.
    pub binds: Vec<String>,
    /// It has a mandatory reference that holds it back until it can log in.
    pub waits: bool,
}

impl Component {
    /// Whether a method of this name is handed its configuration.
    pub fn is_configured_by(&self, method: &[u8]) -> bool {
        method == b"<init>" || self.modified.iter().chain([&self.activate]).any(|it| it.as_bytes() == method)
    }

    pub fn is_of(&self, class: &[u8]) -> bool {
        self.class.len() == class.len() && self.class.bytes().zip(class).all(|(a, &b)| a == b || (a, b) == (b'.', b'/'))
    }
}

impl<'a> ClassPath<'a> {
    pub fn new(summaries: &'a [Summary<'a>], components: &'a [Component], models: &'a Models) -> Self {
        let loaded = summaries.iter().map(|_| OnceLock::new()).collect();
        let (by_name, by_supertype, by_reference, components_by_name, steps, problems) = Default::default();
        Self {
            summaries,
            components,
            models,
            loaded,
            by_name,
            by_supertype,
            by_reference,
            components_by_name,
            steps,
            problems,
        }
    }

    /// `None` past the limit. Then no answer counts, as it is chance which task was cut short.
    pub fn steps_taken(&self) -> Option<usize> {
        Some(self.steps.load(Relaxed)).filter(|&steps| steps <= limits::FLOW_STEPS)
    }

    pub fn into_problems(self) -> BTreeSet<InputError> {
        self.problems.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// The classes that have any of these marks.
    pub fn marked(&self, marks: Marks) -> Vec<usize> {
        (0..self.summaries.len()).filter(|&id| self.summaries[id].marks & marks != 0).collect()
    }

    pub(super) fn report(&self, problem: InputError) {
        self.problems.lock().unwrap_or_else(PoisonError::into_inner).insert(problem);
    }

    pub(super) fn by_name(&self) -> &Index {
        self.by_name.get_or_init(|| self.index(|class| std::iter::once(print(class.name()))))
    }

    pub(super) fn by_supertype(&self) -> &Index {
        self.by_supertype.get_or_init(|| self.index(|class| class.supertypes().map(print)))
    }

    pub(super) fn by_reference(&self) -> &Index {
        self.by_reference.get_or_init(|| self.index(|class| class.references().iter().copied()))
    }

    /// The places of the components of exactly this class.
    pub(super) fn components_named(&self, class: &[u8]) -> impl Iterator<Item = usize> {
        let prints = |at: usize| std::iter::once(print(self.components[at].class.replace('.', "/").as_bytes()));
        let index = self.components_by_name.get_or_init(|| Index::new(self.components.len(), prints));
        index.find(print(class)).0.filter(move |&at| self.components[at].is_of(class))
    }

    /// Takes the class that the scan has kept, or reads it again. Either happens once.
    pub fn load(&self, id: usize) -> Option<&LoadedClass> {
        let Summary { jar, entry, kept, .. } = self.summaries.get(id)?;
        let read = || {
            let origin = jar.origin(entry);
            let kept = kept.lock().unwrap_or_else(PoisonError::into_inner).take();
            let class = kept.map_or_else(|| scan::read(jar, entry).map(Class::into_owned), |it| Ok(*it))?;
            LoadedClass::new(id, class, origin.clone()).map_err(|damage| InputError::new(origin, damage))
        };
        self.loaded.get(id)?.get_or_init(|| read().map(Box::new).map_err(|it| self.report(it)).ok()).as_deref()
    }

    fn index<P: Iterator<Item = u32>>(&self, prints: impl Fn(&'a Summary) -> P) -> Index {
        Index::new(self.summaries.len(), |id| prints(&self.summaries[id]))
    }
}
