//! Follows one session, and the objects that come from it, through the table of calls.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::index;
use super::place::{Place, Step};
use super::row::{Classes, Found};
use super::table::{CALLBACKS, COLLECTIONS, PLAIN, SELF_CONTAINED};
use super::{Certainty, End, Link, Need, TOO_FAR, Usage};
use crate::format::class::{Op, Reference, decode, descriptor};
use crate::input::limits;
use crate::jcr::privilege::Privileges;
use crate::jvm::models::Names;
use crate::jvm::{Analysis, Context, Instruction, Method, MethodId, Point, Tracker, Trail, Use, simple_name};

/// They take the text or the class of what they are handed, or store a value.
static INERT: Classes = Classes::new(|| Names::new("*/StringUtils */ModifiableValueMap java/lang/Class"));

/// A container counts as the objects in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Held {
    pub kind: Kind,
    /// An index into the walk's places.
    pub place: usize,
    /// False where another session may be in its place, with the code depending on which it is.
    pub is_sure: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Plain,
    /// A `ModifiableValueMap`.
    Properties,
    Model,
}

type InstructionId = (MethodId, u32);

pub struct Walk<'a, 'p> {
    pub(super) analysis: &'a Analysis<'p>,
    pub(super) tracker: Tracker<'a, 'p, Held>,
    /// The method that another bundle calls, and how.
    pub(super) entry: Option<(&'p Context<'p>, &'a Link)>,
    /// Each with the calls that led to it, which show a loop.
    places: Vec<(Place, Vec<InstructionId>)>,
    indices: HashMap<Place, usize>,
    /// The objects that an operand was seen to hold.
    seen: HashMap<((u64, u32), usize), Vec<Held>>,
    /// Calls whose place depends on another of their operands.
    waiting: Vec<(Use<'p, Held>, Found)>,
    /// No further object is going to be seen.
    is_drained: bool,
    pub(super) usage: Usage,
    ended: HashSet<(InstructionId, String)>,
    /// By a call in its context, and the privileges.
    pub(super) needs: HashMap<((u64, u32), Privileges), Needed<'p>>,
}

/// A [`Need`] before its site is looked up. Many chains of callers give the same one.
pub struct Needed<'p> {
    pub at: Instruction<'p>,
    pub places: Vec<Place>,
    pub certainty: Certainty,
    pub is_unverified: bool,
}

impl<'a, 'p> Walk<'a, 'p> {
    fn new(analysis: &'a Analysis<'p>, home: &'p Context<'p>, place: &Place, is_sure: bool) -> (Self, Trail<Held>) {
        let (indices, seen, waiting, usage, ended, needs) = Default::default();
        let (tracker, places) = (Tracker::new(analysis, home), vec![(place.clone(), Vec::new())]);
        let walk = Self {
            analysis,
            tracker,
            entry: None,
            places,
            indices,
            seen,
            waiting,
            is_drained: false,
            usage,
            ended,
            needs,
        };
        (walk, Trail::new(Held { kind: Kind::Plain, place: 0, is_sure }))
    }

    pub fn from_result(analysis: &'a Analysis<'p>, call: Point<'p>, place: &Place, is_sure: bool) -> Self {
        let (mut walk, trail) = Self::new(analysis, call.context, place, is_sure);
        walk.tracker.start_result(call, trail);
        walk
    }

    pub fn from_parameter(
        analysis: &'a Analysis<'p>,
        method: Method<'p>,
        position: usize,
        link: &'a Link,
        is_sure: bool,
    ) -> Self {
        let context = analysis.entered_from_outside(method);
        let (mut walk, trail) = Self::new(analysis, context, &link.place, is_sure);
        walk.entry = Some((context, link));
        walk.tracker.start_parameter(context, position, trail);
        walk
    }

    /// `start` stands for the walk where it is cut short.
    pub fn run(mut self, start: Instruction<'p>) -> Usage {
        let (mut done, mut known) = (Vec::new(), 0);
        loop {
            while let Some(used) = self.tracker.next() {
                self.visit(used);
            }
            // An operand may have gained a place since its call was looked at.
            let seen = self.seen.values().map(Vec::len).sum();
            self.is_drained = std::mem::replace(&mut known, seen) == seen;
            if self.is_drained && self.waiting.is_empty() || self.analysis.has_given_up() {
                break;
            }
            let again = if self.is_drained { Vec::new() } else { std::mem::take(&mut done) };
            for (used, row) in std::mem::take(&mut self.waiting).into_iter().chain(again) {
                let list = if self.apply(used, row) { &mut done } else { &mut self.waiting };
                list.push((used, row));
            }
            self.is_drained = false;
        }
        if !self.tracker.is_complete() {
            self.end(start, TOO_FAR);
        }
        let mut usage = self.usage;
        if self.analysis.has_given_up() {
            // With no steps left, every call looks as if it had no body.
            usage.links.clear();
        }
        let mut distinct = BTreeMap::new();
        for ((_, privileges), Needed { at, mut places, certainty, is_unverified }) in self.needs {
            sort(&mut places);
            distinct.insert((at.id(), privileges, is_unverified, certainty, places), at);
        }
        for ((_, privileges, is_unverified, certainty, places), at) in distinct {
            let call = at.target().map(name_of).unwrap_or_default();
            usage.needs.push(Need { site: at.site(), call, places, privileges, certainty, is_unverified });
        }
        sort(&mut usage.needs);
        sort(&mut usage.ends);
        sort(&mut usage.links);
        usage
    }

    fn visit(&mut self, mut used: Use<'p, Held>) {
        // What else a trail records would only make the same use come again.
        used.trail = Trail::new(used.trail.tag);
        let Use { point, position, trail } = used;
        let seen = self.seen.entry((point.key(), position)).or_default();
        if seen.contains(&trail.tag) {
            return;
        }
        seen.push(trail.tag);
        used.trail.tag.is_sure &= !self.may_be_another(used);
        if trail.tag.kind == Kind::Model && self.read_model(used) {
            return;
        }
        let called = point.target().filter(|_| matches!(point.op, Op::Invoke { .. } | Op::InvokeDynamic { .. }));
        match (called, trail.tag.kind) {
            (None, _) if matches!(point.op, Op::Return { .. }) => self.returned(used),
            (None, _) if *point.op == Op::GetElement => self.tracker.start_result(point, used.trail),
            (Some(called), _) if is_text(point, called, position) || is_inert(called) && !used.is_receiver() => {}
            (Some(called), Kind::Properties) if used.is_receiver() => self.change_properties(used, called.name),
            (Some(called), Kind::Plain) if called.name == b"adaptTo" && position == 0 && !point.is_lambda() => {
                self.adapt(used, 1)
            }
            (Some(called), Kind::Plain) if called.name == b"createModel" && position == 1 => self.adapt(used, 2),
            (Some(called), Kind::Plain)
                if called.name == b"accept" && position == 1 && self.is_visitor(called.owner) =>
            {
                self.visit_tree(used)
            }
            (Some(called), kind) => match self.row(called).filter(|_| kind == Kind::Plain) {
                Some(_) if position > 0 && !point.is_static() && SELF_CONTAINED.contains(called.owner) => {}
                Some(row) if !point.is_lambda() && self.depends_on_operands(used, row) => {
                    self.waiting.push((used, row))
                }
                Some(row) => _ = self.apply(used, row),
                None if COLLECTIONS.contains(called.owner) && !CALLBACKS.contains(called.owner) => {
                    self.in_collection(used)
                }
                None => self.follow(used),
            },
            _ => self.follow(used),
        }
    }

    /// Projects use Adobe's package names too, and their own code is followed.
    pub(super) fn row(&self, called: Reference) -> Option<Found> {
        index::row_of(called).filter(|it| !it.is_unverified || !self.analysis.program.has_class(called.owner))
    }

    /// Whether another session may stand in its place: after a branch, or in a field that other callers fill too.
    fn may_be_another(&self, Use { point, position, trail }: Use<'p, Held>) -> bool {
        let (program, operands) = (self.analysis.program, self.analysis.operands(point));
        let objects =
            operands.get(position).map_or(0, |it| it.definitions().iter().filter(|it| it.is_object()).count());
        if objects > 1 && trail.tag.place == 0 {
            return true;
        }
        let (Op::PutField { .. }, Some(field)) = (point.op, point.target()) else { return false };
        let is_object = |it: &Instruction<'p>| {
            program.operands(*it).last().is_some_and(|it| it.definitions().iter().any(|it| it.is_object()))
        };
        let is_passed_in = self.analysis.producer(point, position).is_none();
        program.stores(field).iter().filter(|it| is_object(it)).any(|it| it.method.id() != point.method.id())
            || is_passed_in && self.analysis.callers(point.method).len() > 1
    }

    /// In a loop, such as one that walks down a tree, the places would never end.
    pub(super) fn intern(&mut self, mut place: Place, call: Instruction<'p>, from: Held) -> usize {
        let (earlier, calls) = &self.places[from.place];
        if calls.contains(&call.id()) {
            let is_deeper =
                matches!((earlier, &place), (Place::Known(a), Place::Known(b)) if b.text.starts_with(&a.text));
            let is_deeper =
                is_deeper || matches!(&place, Place::Configured(_, steps) if steps.last() != Some(&Step::Parent));
            place = if is_deeper { earlier.then(Step::Descendants) } else { Place::Unknown };
        }
        if self.places.len() > limits::FLOW_ALTERNATIVES {
            place = Place::Unknown;
        }
        if let Some(&known) = self.indices.get(&place) {
            return known;
        }
        let calls = [&calls[..], &[call.id()]].concat();
        self.indices.insert(place.clone(), self.places.len());
        self.places.push((place, calls));
        self.places.len() - 1
    }

    pub(super) fn place_of(&self, used: Use<'p, Held>) -> Place {
        self.places[used.trail.tag.place].0.clone()
    }

    pub(super) fn seen_at(&self, call: Point<'p>, position: usize) -> Option<Vec<&Place>> {
        let seen = self.seen.get(&(call.key(), position));
        let seen = seen.map(|all| all.iter().map(|it| &self.places[it.place].0).collect());
        seen.or_else(|| self.is_drained.then(|| vec![&Place::Unknown]))
    }

    pub(super) fn end_at_call(&mut self, used: Use<'p, Held>) {
        let name = used.point.target().map_or("code that is not known".to_owned(), |it| format!("`{}`", name_of(it)));
        self.end(*used.point, &format!("it is passed to {name}"));
    }

    pub(super) fn end(&mut self, at: Instruction<'p>, reason: &str) {
        if self.ended.insert((at.id(), reason.to_owned())) {
            self.usage.ends.push(End { site: at.site(), reason: reason.to_owned() });
        }
    }
}

/// A container counts as its objects, so its keys and other elements come along. Those that are texts are left out.
fn is_text(point: Point, called: Reference, position: usize) -> bool {
    let parameter = position
        .checked_sub(usize::from(!point.is_static()))
        .map(|at| descriptor::parameters(called.descriptor).nth(at));
    !point.is_lambda() && parameter.map_or(called.owner == b"java/lang/String", |it| it == Some(b"Ljava/lang/String;"))
}

fn is_inert(called: Reference) -> bool {
    INERT.contains(called.owner) && called.name != b"cast"
}

pub fn gives_object(called: Reference) -> bool {
    let result = descriptor::result(called.descriptor);
    let element = &result[result.iter().take_while(|&&it| it == b'[').count()..];
    descriptor::class(element).is_some_and(|class| !PLAIN.contains(class))
}

pub fn name_of(method: Reference) -> String {
    format!("{}.{}", simple_name(method.owner), decode(method.name))
}

fn sort<T: Ord>(items: &mut Vec<T>) {
    items.sort();
    items.dedup();
}
