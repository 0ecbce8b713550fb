//! Carries out a row of the table at one call.

use std::collections::hash_map::Entry;

use super::Certainty;
use super::place::Place;
use super::row::{self, Condition, Effect, Found};
use super::walk::{Held, Kind, Needed, Walk, gives_object};
use crate::jcr::location::Reach;
use crate::jcr::privilege::Privileges;
use crate::jvm::{Point, Use, Value};

impl<'p> Walk<'_, 'p> {
    pub(super) fn depends_on_operands(&self, used: Use<'p, Held>, row: Found) -> bool {
        fn of_operand(effect: &Effect) -> Option<row::At> {
            match *effect {
                Effect::Needs(_, at) | Effect::Perhaps(_, at) | Effect::Gives(at) | Effect::Makes(at) => Some(at),
                Effect::NeedsIf(.., at) | Effect::NeedsIfAbsent(_, at, _) => Some(at),
                Effect::When(_, effect) => of_operand(effect),
                Effect::Ends => None,
            }
        }
        row.effects.iter().filter_map(of_operand).any(|at| match at.0 {
            row::Start::Object(_) => true,
            row::Start::Relative(from, _) => from != 0 || used.point.is_static(),
            row::Start::Absolute(position) => {
                let is_path_of_object = |value: &Value| matches!(value, Value::External(it) if it.called().is_some_and(|it| it.name == b"getPath"));
                self.analysis.values(used.point, position).iter().any(|it| is_path_of_object(&it.value))
            }
            _ => false,
        })
    }

    /// False if it has to wait for another operand.
    pub(super) fn apply(&mut self, used: Use<'p, Held>, Found { effects, is_unverified }: Found) -> bool {
        let this = self.place_of(used);
        // A method reference has no operands yet.
        let places = |walk: &Self, at| {
            if used.point.is_lambda() { Some(vec![Place::Unknown]) } else { walk.places(used.point, &this, at) }
        };
        // Code looks before it makes a node of a fixed path, or it would work only once.
        let made = effects.iter().find_map(|it| if let Effect::Makes(at) = *it { places(self, at) } else { None });
        let is_fixed = |it: &Place| it.location().map_or(*it != Place::Unknown, |it| it.reach == Reach::Node);
        let sure = made.filter(|it| it.iter().all(is_fixed)).map_or(Certainty::Sure, Certainty::IfAbsent);
        for effect in effects {
            let applied = match *effect {
                Effect::Needs(privileges, at) => {
                    places(self, at).map(|it| self.need(used, privileges, it, sure.clone(), is_unverified))
                }
                Effect::Perhaps(privileges, at) => {
                    places(self, at).map(|it| self.need(used, privileges, it, Certainty::Perhaps, is_unverified))
                }
                Effect::NeedsIf(condition, privileges, at) => places(self, at).map(|it| {
                    if let Some(certainty) = self.certainty(used.point, condition, &sure) {
                        self.need(used, privileges, it, certainty, is_unverified);
                    }
                }),
                Effect::NeedsIfAbsent(privileges, at, node) => (places(self, at).zip(places(self, node)))
                    .map(|(it, node)| self.need(used, privileges, it, Certainty::IfAbsent(node), is_unverified)),
                Effect::When(condition, effect) => {
                    let holds = if used.point.is_lambda() { None } else { self.holds(used.point, condition) };
                    let used = used.with(Held { is_sure: used.trail.tag.is_sure && holds.is_some(), ..used.trail.tag });
                    let row = Found { effects: std::slice::from_ref(effect), is_unverified };
                    (holds == Some(false) || self.apply(used, row)).then_some(())
                }
                Effect::Gives(at) => places(self, at).map(|it| self.give(used, it)),
                Effect::Makes(at) => places(self, at).map(|it| {
                    self.need(used, Privileges::NONE, it.clone(), Certainty::Perhaps, is_unverified);
                    self.give(used, it);
                }),
                Effect::Ends => {
                    self.end_at_call(used);
                    Some(())
                }
            };
            if applied.is_none() {
                return false;
            }
        }
        true
    }

    pub(super) fn give(&mut self, Use { point, trail, .. }: Use<'p, Held>, places: Vec<Place>) {
        if !point.target().is_some_and(gives_object) {
            return;
        }
        let is_sure = trail.tag.is_sure && places.len() == 1;
        for place in places {
            let trail = trail.with(Held { kind: Kind::Plain, place: self.intern(place, *point, trail.tag), is_sure });
            let runs = if point.is_lambda() {
                self.analysis.runs(point).0.iter().map(|it| it.point).collect()
            } else {
                vec![point]
            };
            runs.into_iter().for_each(|run| self.tracker.start_result(run, trail));
        }
    }

    pub(super) fn need(
        &mut self,
        used: Use<'p, Held>,
        privileges: Privileges,
        places: Vec<Place>,
        certainty: Certainty,
        is_unverified: bool,
    ) {
        let mut certainty = if used.trail.tag.is_sure { certainty } else { Certainty::Perhaps };
        let writes = privileges != Privileges::ALL && !(privileges & Privileges::WRITE).is_empty();
        if writes && places.iter().all(Place::is_in_index) {
            // A save asks for this one instead, but Sling may test the usual ones before that.
            let certainty = std::mem::replace(&mut certainty, Certainty::Perhaps);
            self.need(used, Privileges::INDEXES, places.clone(), certainty, is_unverified);
        }
        self.analysis.spend(64);
        // The objects that one operand can be are alternatives, of which some may never come.
        let known = match self.needs.entry((used.point.key(), privileges)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                slot.insert(Needed { at: *used.point, places, certainty, is_unverified });
                return;
            }
        };
        for place in places {
            if !known.places.contains(&place) {
                known.places.push(place);
            }
        }
        known.certainty = match (std::mem::replace(&mut known.certainty, Certainty::Perhaps), certainty) {
            (Certainty::IfAbsent(some), Certainty::IfAbsent(more)) => Certainty::IfAbsent([some, more].concat()),
            (a, b) => a.max(b),
        };
    }

    /// `None` if the condition does not hold.
    pub(super) fn certainty(&self, call: Point<'p>, condition: Condition, sure: &Certainty) -> Option<Certainty> {
        let holds = if call.is_lambda() { None } else { self.holds(call, condition) };
        holds.map_or(Some(Certainty::Perhaps), |it| it.then(|| sure.clone()))
    }
}
