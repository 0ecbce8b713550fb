//! What a container holds under a key.
//!
//! A tracker finds all that is done to it. Those changes whose order is known are gone through backward, along
//! every path, to the last one. The others may come at any time: they add their values, and take away certainty.

use super::containers::Effect;
use super::tracker::{Escape, Tracker, Trail, Use};
use super::{Analysis, Query};
use crate::format::class::{Op, Reference};
use crate::jvm::body::{Definition, Direction, Operand};
use crate::jvm::context::Point;
use crate::jvm::method::Method;
use crate::jvm::models::{Model, Source, Write};
use crate::jvm::value::{
    COMPUTED, Key, TOO_FAR, Value, Values, absent, certain_if, differ, doubt_if_several, frozen_if, unknown,
    with_other_keys,
};

const OWN_CLASS: &str = "the map is of a class that cannot be followed";

/// One question, in one method.
struct Search<'a, 'p> {
    analysis: &'a Analysis<'p>,
    /// The variable that holds the container, and the one of its definitions that is being followed.
    variable: &'a Operand,
    definition: Definition,
    /// The instruction that is that definition.
    source: Option<Point<'p>>,
    key: &'a Key,
    is_kept: bool,
    /// The writes that happen while the method runs.
    writes: Vec<Use<'p, ()>>,
}

/// What a walk backward has met.
#[derive(Default)]
struct Walk<'p> {
    values: Values<'p>,
    other_keys: Vec<String>,
    /// How many places gave values.
    sources: usize,
    /// Some write may or may not have hit this container.
    is_doubtful: bool,
    has_met_call: bool,
}

impl<'p> Analysis<'p> {
    pub(super) fn contents_of(
        &self,
        point: Point<'p>,
        variable: &Operand,
        mut definition: Definition,
        key: &Key,
        is_kept: bool,
    ) -> Values<'p> {
        while let Some((inner, is_view)) = self.wrapped(point, definition) {
            match *inner {
                Operand::One(inner) if !is_view && self.spend(1) => definition = inner,
                _ => {
                    let values = self.resolve(point, inner, Query { key: Some(key), is_kept });
                    return if is_view { frozen_if(true, values) } else { values };
                }
            }
        }
        let source = match definition {
            Definition::Null => return absent(key),
            Definition::Parameter(_) => None,
            Definition::Result(index) => self.point(point.context, index),
            _ => return unknown(COMPUTED),
        };
        match source.filter(|&it| matches!(self.model(it), Some(Model::MakesFrozen(_)))) {
            Some(call) => self.initial_contents(call, key).unwrap_or_default(),
            None => {
                Search { analysis: self, variable, definition, source, key, is_kept, writes: Vec::new() }.run(point)
            }
        }
    }

    /// The container that a definition is another name for, and whether it only shows that.
    fn wrapped(&self, point: Point<'p>, definition: Definition) -> Option<(&'p Operand, bool)> {
        let Definition::Result(index) = definition else { return None };
        let source = self.point(point.context, index)?;
        let call = if matches!(source.op, Op::New { .. }) { self.construction(source)? } else { source };
        let (position, is_view) = match self.model(call)? {
            Model::Same | Model::Checks => (0, false),
            Model::Writes(_) if call.returns_receiver() => (0, false),
            Model::Makes(Source::Wrapper) => (1, false),
            Model::MakesFrozen(Source::View) => (0, true),
            _ => return None,
        };
        // A variable may be assigned its own wrapper, which then adds no source.
        self.operands(call).get(position).filter(|it| !it.may_be(definition)).map(|it| (it, is_view))
    }

    /// Keeps a use that writes to the container, and follows the others. Gives what may happen out of sight.
    fn sort_use(
        &self,
        tracker: &mut Tracker<'_, 'p, ()>,
        used: Use<'p, ()>,
        writes: &mut Vec<Use<'p, ()>>,
    ) -> Values<'p> {
        match self.model(used.point).filter(|_| used.position == 0) {
            Some(Model::Writes(_)) => writes.push(used),
            Some(Model::Makes(_)) if used.point.is_constructor_call() => writes.push(used),
            Some(Model::Exposes) if removes_anything(used.point.method) => {
                return unknown("the map may be changed through its keys or entries");
            }
            _ => {}
        }
        match tracker.follow(used) {
            Some(Escape::Container(it)) if *it.op == Op::PutElement => {
                unknown("the map is put in an array, and may be changed through it")
            }
            Some(Escape::Call(it) | Escape::Container(it)) => unknown(it.may_change()),
            Some(Escape::TooFar) => unknown(TOO_FAR),
            Some(Escape::Field(_) | Escape::Return) | None => Vec::new(),
        }
    }

    /// What a write may leave, whenever it runs.
    fn written(&self, write: Point<'p>, key: &Key) -> Values<'p> {
        match self.effect(write, key, None) {
            Effect::Sets(values) | Effect::Adds(values) => values,
            Effect::Misses(_) => Vec::new(),
        }
    }
}

impl<'p> Search<'_, 'p> {
    fn run(mut self, point: Point<'p>) -> Values<'p> {
        let (analysis, body) = (self.analysis, self.analysis.body(point.context));
        if !analysis.spend(3 * body.size()) {
            return unknown(TOO_FAR);
        }
        let is_store = self.is_kept && matches!(point.op, Op::PutField { .. });
        // A new round of a loop makes a new container.
        let later = self.is_kept.then(|| body.later(point.index, self.read().is_none().then_some(self.definition)));
        let is_later = |index| {
            later.as_ref().is_some_and(|it| it.contains(index)) && !matches!(body.op(index), Some(Op::Return { .. }))
        };
        let earlier = body.earlier(point.index);
        let mut tracker = Tracker::new(analysis, point.context);
        tracker.start_names(point.context, self.definition, Trail::new(()));
        let mut outside = Vec::new();
        while let Some(used) = tracker.next_in_order() {
            let counts = |(index, _)| earlier.contains(index) || is_later(index) || is_store && index == point.index;
            if used.trail.departure.is_some_and(counts) {
                outside.extend(analysis.sort_use(&mut tracker, used, &mut self.writes));
            }
        }
        let mut values = self.walk(point);
        if !values.is_empty() && values.iter().all(|it| it.is_frozen) {
            return values;
        }
        let afterwards = self.writes.iter().filter(|it| it.trail.departure.is_some_and(|(index, _)| is_later(index)));
        let afterwards: Values = afterwards.flat_map(|it| analysis.written(it.point, self.key)).collect();
        if is_store && !afterwards.is_empty() {
            // Nothing reads a field before the method that sets it up has finished.
            let is_reached = |exit: Point| later.as_ref().is_some_and(|it| it.contains(exit.index));
            values =
                analysis.at_exits(point.context, |exit| if is_reached(exit) { self.walk(exit) } else { Vec::new() });
        } else {
            outside.extend(afterwards);
        }
        if let Some(field) = self.read().and_then(|it| it.target()).filter(|_| self.is_kept) {
            tracker.start_loads(field, |it| it.method.id() != point.method.id(), Trail::new(()));
        }
        let (changes, is_set_up) = self.unordered_changes(tracker);
        if is_set_up {
            values.retain(|it| !matches!(it.value, Value::Absent(_)));
        }
        outside.extend(changes);
        if outside.is_empty() { values } else { doubt_if_several([values, outside].concat()) }
    }

    /// What the rest of a tracker's uses may leave, and whether one of them always sets the key before any use.
    fn unordered_changes(&self, mut tracker: Tracker<'_, 'p, ()>) -> (Values<'p>, bool) {
        let analysis = self.analysis;
        let (mut values, mut writes, mut is_set_up) = (Vec::new(), Vec::new(), false);
        while let Some(used) = tracker.next() {
            values.extend(analysis.sort_use(&mut tracker, used, &mut writes));
        }
        for Use { point, .. } in writes {
            let written = analysis.written(point, self.key);
            let always_runs = || point.outward().all(|it| !analysis.can_skip(it.method, &[*it]));
            let is_initial = || point.outward().last().is_some_and(|it| analysis.is_initialiser(it.method));
            is_set_up |= written.iter().any(|it| !it.is_nothing()) && is_initial() && always_runs();
            values.extend(written);
        }
        values.extend(if tracker.is_complete() { Vec::new() } else { unknown(TOO_FAR) });
        (values, is_set_up)
    }

    fn read(&self) -> Option<Point<'p>> {
        self.source.filter(|it| matches!(it.op, Op::GetField { .. }))
    }

    fn query(&self) -> Query<'_> {
        Query { key: Some(self.key), is_kept: self.is_kept }
    }

    fn walk(&self, from: Point<'p>) -> Values<'p> {
        let (analysis, body) = (self.analysis, self.analysis.body(from.context));
        let (mut walk, mut met) = (Walk::default(), vec![None; body.length()]);
        let reached = body.search(from.index, Direction::Backward, |edge| {
            let step = || analysis.point(from.context, edge.from).is_some_and(|it| self.step(it, &mut walk));
            let is_last_write = *met[edge.from as usize].get_or_insert_with(step);
            // What threw made no container, and may have written nothing.
            !is_last_write || edge.is_exceptional && self.definition != Definition::Result(edge.from)
        });
        if from.index == 0 || reached.contains(0) {
            match (self.definition, self.read()) {
                (Definition::Parameter(position), _) => {
                    walk.add(analysis.parameter(from.context, position.into(), self.query()))
                }
                (_, Some(read)) => walk.add(analysis.field(read, self.query())),
                // On this path the variable holds another container.
                _ => {}
            }
        }
        let values = if walk.sources > 1 { analysis.choice(&[from], walk.values) } else { walk.values };
        with_other_keys(certain_if(!(walk.is_doubtful && differ(&values)), values), &walk.other_keys)
    }

    /// Notes what an instruction leaves in the container, and tells whether that hides all before it.
    fn step(&self, point: Point<'p>, walk: &mut Walk<'p>) -> bool {
        match self.read() {
            Some(read) if self.step_for_field(read, point, walk) => return true,
            None if self.definition == Definition::Result(point.index) => {
                if !matches!(point.op, Op::New { .. }) || walk.sources == 0 {
                    walk.add(self.when_made(point));
                }
                return true;
            }
            _ => {}
        }
        let here: Vec<_> =
            self.writes.iter().filter(|it| it.trail.departure.is_some_and(|(index, _)| index == point.index)).collect();
        let Some((_, position)) = here.first().and_then(|it| it.trail.departure) else {
            self.note_write_by_other_name(point, walk);
            return false;
        };
        let analysis = self.analysis;
        let effect = match analysis.model(point) {
            Some(_) => analysis.effect(point, self.key, Some(&|| analysis.contents(point, 0, self.key))),
            None => self.effect_of_callee(point, position, &here),
        };
        let is_sure =
            here.iter().any(|it| it.trail.left_surely) || analysis.operands(point).get(position) == Some(self.variable);
        let hides = is_sure && matches!(effect, Effect::Sets(_));
        match effect {
            Effect::Misses(keys) => walk.other_keys.extend(keys),
            Effect::Sets(values) | Effect::Adds(values) => {
                walk.is_doubtful |= !hides;
                walk.add(values);
            }
        }
        hides
    }

    fn when_made(&self, source: Point<'p>) -> Values<'p> {
        let analysis = self.analysis;
        let returned = |exit| analysis.argument(exit, None, 0, self.query());
        let values = match (analysis.model(source), analysis.program.dynamic_call(*source)) {
            _ if matches!(source.op, Op::New { .. }) => Some(unknown(OWN_CLASS)),
            (Some(Model::ComponentProperties), _) => analysis.component_properties(source, self.key),
            (Some(Model::Gets(_) | Model::Fallback(_)), _) => {
                let result = Operand::One(self.definition);
                Some(analysis.inside(analysis.resolve(source, &result, Query::VALUE), self.query()))
            }
            (Some(_), _) => analysis.initial_contents(source, self.key),
            (_, Some(call)) => analysis.dynamic_property(source, &call, self.query()),
            _ => analysis.config_element(source, Some(self.key)).or_else(|| analysis.each_return(source, returned)),
        };
        values.unwrap_or_else(|| unknown(Value::External(source).reason()))
    }

    /// A store to the field, or a call that may reach one.
    fn step_for_field(&self, read: Point<'p>, point: Point<'p>, walk: &mut Walk<'p>) -> bool {
        let (analysis, program) = (self.analysis, self.analysis.program);
        let Some((field, target)) = read.target().zip(point.target()) else { return false };
        if let (Op::PutField { .. }, Some(stored)) = (point.op, analysis.operands(point).last())
            && target.name == field.name
            && program.declared(target) == program.declared(field)
        {
            // A store after the read leaves the container that was read as it is.
            let precedes = analysis.body(point.context).earlier(read.index).contains(point.index);
            if precedes {
                walk.add(analysis.resolve(point, stored, Query { is_kept: false, ..self.query() }));
            }
            let hides = precedes && analysis.is_same_object(read, point);
            walk.is_doubtful |= !hides;
            return hides;
        }
        let is_own_call = point.called().is_some() && program.has_class(target.owner);
        if is_own_call && !std::mem::replace(&mut walk.has_met_call, true) && self.is_set_elsewhere(read, field) {
            walk.is_doubtful = true;
            walk.values.extend(analysis.field(read, self.query()));
        }
        false
    }

    /// Whether another method, which any call might reach, sets the field or changes its container.
    fn is_set_elsewhere(&self, read: Point<'p>, field: Reference<'p>) -> bool {
        let is_other = |it: Method| it.id() != read.method.id() && !matches!(it.name(), b"<init>" | b"<clinit>");
        let mut tracker = Tracker::new(self.analysis, read.context);
        tracker.start_loads(field, |it| is_other(it.method), Trail::new(()));
        self.analysis.program.stores(field).iter().any(|it| is_other(it.method))
            || !self.unordered_changes(tracker).0.is_empty()
    }

    /// Goes on at the exits of a method of the class path that constructs or changes the container.
    fn effect_of_callee(&self, call: Point<'p>, position: usize, writes: &[&Use<'p, ()>]) -> Effect<'p> {
        let analysis = self.analysis;
        let constructs = call.is_constructor_call() && position == 0;
        let written: Values = writes.iter().flat_map(|it| analysis.written(it.point, self.key)).collect();
        if constructs && call.called().is_some_and(|it| self.overrides_map_methods(it.owner)) {
            return Effect::Sets(unknown(OWN_CLASS));
        }
        if written.is_empty() && !constructs {
            return Effect::Misses(Vec::new());
        }
        let at_exit = |exit: Point<'p>| match exit.context.run {
            Some(_) => unknown(COMPUTED),
            None => analysis.resolve(exit, &Operand::parameter(position), Query { is_kept: false, ..self.query() }),
        };
        analysis.each_return(call, at_exit).map_or(Effect::Adds(written), Effect::Sets)
    }

    fn overrides_map_methods(&self, class: &[u8]) -> bool {
        let program = self.analysis.program;
        let mut methods = program.load_all(program.ancestors(class)).into_iter().flat_map(|it| it.methods());
        methods.any(|it| {
            matches!(it.name(), b"get" | b"entrySet" | b"put" | b"putAll" | b"putIfAbsent" | b"remove" | b"clear")
        })
    }

    /// A container that was made elsewhere may have reached the method twice, as two parameters or two results.
    fn note_write_by_other_name(&self, point: Point<'p>, walk: &mut Walk<'p>) {
        let analysis = self.analysis;
        let is_new = self.source.is_some_and(|it| matches!(it.op, Op::New { .. } | Op::NewArray));
        let is_other_kind = |write| (write == Write::Append) != (*self.key == Key::Text);
        if is_new || !matches!(analysis.model(point), Some(Model::Writes(write)) if !is_other_kind(write)) {
            return;
        }
        let theirs = analysis.values(point, 0);
        let ours = analysis.resolve(point, &Operand::One(self.definition), Query::VALUE);
        let is_object = |it: &Value| matches!(it, Value::New(_) | Value::External(_));
        if ours.iter().any(|it| is_object(&it.value) && theirs.iter().any(|other| it.value.is_same(&other.value))) {
            let written = analysis.written(point, self.key);
            walk.is_doubtful |= !written.is_empty();
            walk.values.extend(written);
        }
    }
}

impl<'p> Walk<'p> {
    fn add(&mut self, values: Values<'p>) {
        self.sources += 1;
        self.values.extend(values);
    }
}

fn removes_anything(method: Method) -> bool {
    let removes =
        |it: Reference| it.name.starts_with(b"remove") || matches!(it.name, b"retainAll" | b"clear" | b"setValue");
    method.links().filter_map(|it| it.called()).any(removes)
}
