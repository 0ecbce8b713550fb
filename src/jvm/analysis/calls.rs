//! Which methods a call runs, by what is known of its receiver, and where a lambda is run.

use super::tracker::{Escape, Tracker, Trail, Use};
use super::{Analysis, Query};
use crate::format::class::{Constant, Op, descriptor};
use crate::jvm::body::{Definition, Operand};
use crate::jvm::context::{Context, Point};
use crate::jvm::method::{Instruction, Method};
use crate::jvm::models::Model;
use crate::jvm::site::named;
use crate::jvm::value::{Key, TOO_FAR, Value, Values, certain_if, doubt_if_several, known, unknown};
use crate::message::message;

/// Library interfaces that the class path's own lambdas implement.
const FUNCTIONS: [&[u8]; 5] = [
    b"java/util/function/",
    b"java/util/concurrent/Callable",
    b"java/lang/Runnable",
    b"kotlin/jvm/functions/",
    b"com/google/common/base/",
];

#[derive(Default)]
pub struct Callees<'p> {
    /// Each with whether it surely can be entered.
    pub contexts: Vec<(&'p Context<'p>, bool)>,
    /// For some receiver the class path has no code.
    pub leaves: bool,
    /// For some receiver another bundle's class may stand in the place of ours.
    pub may_leave: bool,
}

impl<'p> Analysis<'p> {
    pub fn callees(&self, call: Point<'p>) -> Callees<'p> {
        let outside = || Callees { leaves: true, ..Callees::default() };
        let Some(target) = call.called() else { return outside() };
        let enter = |callee| self.context(callee, Some(call), None);
        let bodies = self.program.callees(call.instruction);
        let declared = self.program.implementation(target.owner, target).filter(|it| it.has_code());
        if !call.is_virtual() || declared.is_some() && bodies.len() == 1 {
            let contexts = bodies.first().map(|&it| vec![(enter(it), true)]);
            return contexts.map_or_else(outside, |contexts| Callees { contexts, ..Callees::default() });
        }
        let is_function = FUNCTIONS.iter().any(|it| target.owner.starts_with(it));
        if bodies.is_empty() && !is_function && !self.program.has_class(target.owner) {
            return outside();
        }
        let mut callees = Callees::default();
        for receiver in self.values(call, 0) {
            let callee = match (&receiver.value, receiver.value.class()) {
                (Value::Null, _) => continue,
                (&Value::New(lambda), _) if lambda.is_lambda() && !receiver.is_replaceable => {
                    declared.map(enter).or_else(|| self.lambda(lambda, Some(call)).filter(|_| runs(*call, *lambda)))
                }
                (_, Some(class)) if !receiver.is_replaceable => {
                    self.program.implementation(class, target).filter(|it| it.has_code()).map(enter)
                }
                _ => {
                    let is_service = |it: &Method| !self.program.components_of(it.owner.name()).is_empty();
                    callees.contexts.extend(bodies.iter().map(|&it| (enter(it), false)));
                    callees.leaves |= bodies.is_empty();
                    callees.may_leave |= declared.is_none() && !bodies.iter().all(is_service);
                    continue;
                }
            };
            callees.leaves |= callee.is_none();
            callees.contexts.extend(callee.map(|it| (it, receiver.is_certain)));
        }
        callees.contexts.sort_by_key(|(it, is_certain)| (it.method.id(), it.key, !is_certain));
        callees.contexts.dedup_by_key(|(it, _)| it.key);
        callees
    }

    /// The body of a lambda, or the one method that a method reference can run.
    pub fn lambda(&self, creation: Point<'p>, run: Option<Point<'p>>) -> Option<&'p Context<'p>> {
        creation.target().filter(|it| creation.is_lambda() && it.name != b"<init>")?;
        let [body] = self.program.callees(creation.instruction)[..] else { return None };
        Some(self.context(body, Some(creation), run))
    }

    /// Asks at each `return` of each method that a call can run. `None` if those are not on the class path.
    pub(super) fn each_return(&self, call: Point<'p>, ask: impl Fn(Point<'p>) -> Values<'p>) -> Option<Values<'p>> {
        let callees = Some(self.callees(call)).filter(|it| !it.leaves)?;
        if call.is_recursive() {
            return Some(unknown("it comes from a method that calls itself"));
        }
        let from = |&(context, is_certain): &(&'p Context<'p>, bool)| {
            let Method { owner, member, .. } = context.method;
            let is_other_class = call.target().is_some_and(|it| it.owner != owner.name());
            let is_override = is_other_class && !member.is_static() && !member.is_synthetic();
            let stated = |exit: Point<'p>| {
                let mut values = ask(exit);
                values.iter_mut().for_each(|it| it.stated_at = it.stated_at.or(is_override.then_some(*exit)));
                values
            };
            certain_if(is_certain, self.at_exits(context, stated))
        };
        let mut values: Values = callees.contexts.iter().flat_map(from).collect();
        values.iter_mut().for_each(|it| it.is_replaceable |= callees.may_leave);
        Some(values)
    }

    pub(super) fn at_exits(&self, context: &'p Context<'p>, ask: impl Fn(Point<'p>) -> Values<'p>) -> Values<'p> {
        let exits: Vec<_> = self.exits(context).collect();
        let values = exits.iter().flat_map(|&exit| ask(exit)).collect();
        if exits.len() > 1 { self.choice(&exits, values) } else { values }
    }

    /// What the callback gives that a library's method is handed as its second operand.
    pub(super) fn callback_results(&self, call: Point<'p>) -> Values<'p> {
        let results = |lambda: &Value<'p>| match *lambda {
            Value::New(creation) => Some(self.at_exits(self.lambda(creation, Some(call))?, |it| self.values(it, 0))),
            _ => None,
        };
        let outside = || known(Value::External(call));
        self.values(call, 1).iter().flat_map(|it| it.leading_to(results(&it.value).unwrap_or_else(outside))).collect()
    }

    /// What `this` can be, given what callers pass: an unknown object is one of the classes that run the method.
    pub(super) fn receivers(&self, context: &'p Context<'p>, passed: Values<'p>) -> Values<'p> {
        let method = context.method;
        let is_overridable = !method.member.is_private() && method.name() != b"<init>";
        let is_dispatched = is_overridable && context.caller.is_none_or(|call| call.is_virtual());
        let runs_it = |class: &[u8]| match is_dispatched {
            true => self.program.implementation(class, method.reference()).is_some_and(|it| it.id() == method.id()),
            false => self.program.ancestors(class).contains(&method.owner.id),
        };
        let mut found = Vec::new();
        for object in passed.into_iter().filter(|it| !it.is_nothing()) {
            if let Some(class) = object.value.class() {
                found.extend(runs_it(class).then_some(object));
                continue;
            }
            let family = self.program.concrete_classes(method.owner).into_iter().filter(|it| runs_it(it.name()));
            let instances: Values = family.flat_map(|it| known(Value::Instance(it))).collect();
            match (instances.is_empty(), context.caller.is_some()) {
                (true, _) => found.push(object),
                (false, true) => found.extend(doubt_if_several(instances)),
                (false, false) => found.extend(instances),
            }
        }
        found
    }

    /// The call of a constructor on the object that a `new` makes.
    pub fn construction(&self, new: Point<'p>) -> Option<Point<'p>> {
        let uses = self.body(new.context).uses(Definition::Result(new.index)).filter(|&(_, position)| position == 0);
        uses.filter_map(|(index, _)| self.point(new.context, index)).find(|it| it.is_constructor_call())
    }

    /// The calls that run a lambda, and the first place where it goes out of sight.
    pub fn runs(&self, creation: Point<'p>) -> (Vec<Use<'p, ()>>, Option<Escape<'p>>) {
        let search = || {
            let mut tracker = Tracker::new(self, creation.context);
            tracker.start_result(creation, Trail::new(()));
            let (mut found, mut escape) = (Vec::new(), None);
            while let Some(used) = tracker.next() {
                let is_callback = used.position > 0 && self.model(used.point).is_some_and(Model::runs_callback);
                match is_callback || used.position == 0 && runs(*used.point, *creation) {
                    true => found.push(used),
                    false => escape = escape.or(tracker.follow(used)),
                }
            }
            (found, escape.or((!tracker.is_complete()).then_some(Escape::TooFar)))
        };
        self.guarded(("runs", creation.key()), search).unwrap_or((Vec::new(), Some(Escape::TooFar)))
    }

    pub(super) fn each_run(&self, creation: Point<'p>, ask: impl Fn(Point<'p>) -> Values<'p>) -> Values<'p> {
        let (runs, escape) = self.runs(creation);
        let mut values: Values = runs.iter().flat_map(|run| ask(run.point)).collect();
        if runs.iter().any(|run| !run.trail.is_sure) {
            values = doubt_if_several(values);
        }
        values.extend(match escape.map(|it| (it, it.target())) {
            None => Vec::new(),
            Some((Escape::TooFar, _)) => unknown(TOO_FAR),
            Some((_, Some(to))) => unknown(message!("it is passed to a function that is handed to {}", named(to))),
            Some(_) => unknown("it is passed to a function from outside the method"),
        });
        values
    }

    /// `position` counts among the parameters of the interface's method.
    pub(super) fn argument_of_run(&self, run: Point<'p>, position: usize, query: Query) -> Values<'p> {
        let Some(model) = self.model(run).filter(|it| it.runs_callback()) else {
            return self.operands(run).get(position + 1).map_or_else(Vec::new, |it| self.resolve(run, it, query));
        };
        let takes_pairs =
            run.called().is_some_and(|it| descriptor::parameters(it.descriptor).any(|it| it.ends_with(b"BiConsumer;")));
        let elements = match model.passes_elements() && !takes_pairs {
            true => self.element(run, &Key::Any),
            false => known(Value::External(run)),
        };
        self.inside(elements.into_iter().filter(|it| !it.is_nothing()).collect(), query)
    }

    /// What a library does at this call. A method reference does nothing yet.
    pub fn model(&self, point: Point<'p>) -> Option<Model> {
        self.program.model(point.instruction).filter(|_| !point.is_lambda())
    }

    /// Whether two uses of one field are on one object, such as `this` or the outer `this`.
    pub(super) fn is_same_object(&self, a: Point<'p>, b: Point<'p>) -> bool {
        let object = |it: Point<'p>| -> Option<&'p Operand> { self.operands(it).first() };
        let is_same_read = |(a, b): (Point<'p>, Point<'p>)| {
            matches!(a.op, Op::GetField { .. }) && a.op == b.op && self.operands(a) == self.operands(b)
        };
        a.is_static()
            || object(a) == object(b)
            || self.producer(a, 0).zip(self.producer(b, 0)).is_some_and(is_same_read)
    }
}

/// Whether a call is of the one method that a lambda implements.
fn runs(call: Instruction, creation: Instruction) -> bool {
    let Some(Constant::Dynamic { name, .. }) = creation.constant() else { return false };
    call.is_virtual() && call.target().is_some_and(|it| it.name == name)
}
