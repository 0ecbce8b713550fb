//! Which branches constants decide, and whether the others can really go both ways.

use std::collections::BTreeSet;

use super::Analysis;
use crate::format::class::{Op, Reference};
use crate::input::limits;
use crate::jvm::body::{Body, Decisions, Definition, Direction, Operand};
use crate::jvm::context::{Callers, Context, Flow, Point};
use crate::jvm::method::{Instruction, Method};
use crate::jvm::models::{Emptiness, Model};
use crate::jvm::value::{Candidate, Value, Values, certain_if, differ};

/// What a condition rests on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Input<'p> {
    Parameter(usize),
    /// A field or a method, by name.
    Member(&'p [u8]),
    /// Arithmetic, or a variable that earlier branches set.
    Local,
}

impl<'p> Analysis<'p> {
    /// The control flow that is left once constants have decided what they can.
    pub fn body(&self, context: &'p Context<'p>) -> &'p Body {
        match context.flow.get() {
            Flow::Decided(body) => body,
            // The conditions are worked out on the whole body.
            Flow::Deciding(level) => {
                self.questions.borrow_mut().assume(level);
                self.program.body(context.method)
            }
            Flow::Unasked => {
                let body = self.decide(context);
                context.flow.set(if self.has_given_up() { Flow::Unasked } else { Flow::Decided(body) });
                body
            }
        }
    }

    fn decide(&self, context: &'p Context<'p>) -> &'p Body {
        let whole = self.program.body(context.method);
        if !self.is_exact() || whole.branches().is_empty() {
            return whole;
        }
        let decisions: Decisions = self.provisionally(|level| {
            context.flow.set(Flow::Deciding(level));
            self.branches(context).filter_map(|it| Some((it.index, self.jumps(it)?))).collect()
        });
        if decisions.is_empty() || !self.spend(4 * whole.size()) {
            return whole;
        }
        self.narrowed.borrow_mut().entry((context.method.id(), decisions)).or_insert_with_key(|(_, decisions)| {
            self.arenas.bodies.alloc(self.program.body_deciding(context.method, decisions))
        })
    }

    /// The conditional jumps that can go either way.
    fn branches(&self, context: &'p Context<'p>) -> impl Iterator<Item = Point<'p>> + use<'p> {
        let (method, body) = (context.method, self.body(context));
        let affordable = Some(body.branches()).filter(|it| self.spend(2 * it.len())).unwrap_or_default();
        let point =
            move |&index| Some(Point { context, instruction: Instruction { method, index, op: body.op(index)? } });
        affordable.iter().filter_map(point)
    }

    fn jumps(&self, branch: Point<'p>) -> Option<bool> {
        let (Op::Test { jumps_if, .. } | Op::IsNull { jumps_if, .. }) = *branch.op else { return None };
        self.operands(branch).first().filter(|it| self.is_simple(branch.context, it, 0))?;
        let holds = |it: &Candidate| match (branch.op, &it.value) {
            _ if it.is_replaceable => None,
            (Op::IsNull { .. }, _) => it.value.is(Emptiness::Null),
            (_, Value::Integer(number)) => Some(*number != 0),
            _ => None,
        };
        let values = self.values(branch, 0);
        let first = holds(values.first()?)?;
        values.iter().all(|it| holds(it) == Some(first)).then_some(first == jumps_if)
    }

    /// Whether an operand is worth asking about: it is made of constants, arguments and fields that hold constants.
    fn is_simple(&self, context: &'p Context<'p>, operand: &Operand, depth: usize) -> bool {
        let point = match *operand {
            Operand::One(Definition::Parameter(position)) => {
                return context.caller.is_some() && !context.method.is_this(position.into());
            }
            Operand::One(Definition::Result(index)) if depth < 4 => self.point(context, index),
            Operand::One(definition) => return definition.is_constant(),
            Operand::Several(_) => None,
        };
        let Some(point) = point else { return false };
        let gives_constant = |it: Instruction<'p>| matches!(self.program.operands(it).last(), Some(Operand::One(it)) if it.is_constant());
        match (point.op, point.target(), self.model(point)) {
            (Op::And, ..) | (.., Some(Model::Is(_) | Model::IsNot(_) | Model::Equals | Model::Same)) => {
                self.operands(point).iter().all(|it| self.is_simple(context, it, depth + 1))
            }
            (Op::GetField { .. }, Some(field), _) => {
                matches!(field.descriptor, b"Z" | b"Ljava/lang/String;")
                    && self.program.field(field).is_some_and(|(_, it)| it.is_private() || it.access().is_final())
                    && self.program.stores(field).into_iter().all(gives_constant)
            }
            (Op::Invoke { .. }, Some(Reference { descriptor: b"()Z", .. }), None) => {
                matches!(self.program.callees(*point)[..], [only] if self.program.body(only).size() == 2)
            }
            _ => false,
        }
    }

    /// For values that come along different paths to `points`. They stay certain only if each path can run:
    /// no exception is involved, no call on the way ends it, and the conditions on the way are unknown and have
    /// nothing to do with each other.
    pub(super) fn choice(&self, points: &[Point<'p>], values: Values<'p>) -> Values<'p> {
        let Some(context) = points.first().map(|it| it.context).filter(|_| self.is_exact() && differ(&values)) else {
            return values;
        };
        // The conditions are asked about in any case while it is open whether a caller may decide one.
        let may_want_callers = || matches!(points[0].root().callers.get(), Callers::Apart { is_wanted: false, .. });
        let mut is_free = self.may_doubt(&values);
        let body = self.body(context);
        if !is_free && !may_want_callers() || !self.spend(body.size() * points.len()) {
            return certain_if(false, values);
        }
        let earlier: BTreeSet<_> =
            points.iter().flat_map(|it| body.earlier(it.index).into_indexes().chain([it.index])).collect();
        is_free &= earlier.iter().all(|&index| body.predecessors(index).iter().all(|edge| !edge.is_exceptional));
        let mut seen = BTreeSet::from([Input::Local]);
        for point in earlier.iter().filter_map(|&index| self.point(context, index)) {
            is_free = is_free && !self.may_end_a_path(point);
            if body.branches_at(point.index) && (is_free || may_want_callers()) {
                is_free &= self.depends_on_outside(point, 0);
                is_free = is_free && self.inputs(point).into_iter().all(|input| seen.insert(input));
            }
        }
        certain_if(is_free, values)
    }

    /// A call that never returns, or one that may throw for some of the values that the paths bring.
    fn may_end_a_path(&self, point: Point<'p>) -> bool {
        let Some(called) = point.called() else { return false };
        let Some(callee) = self.program.implementation(called.owner, called).filter(|it| it.has_code()) else {
            return self.model(point) == Some(Model::Checks);
        };
        let body = self.program.body(callee);
        self.spend(body.size() / 8);
        let takes_merged_value = self.operands(point).iter().any(|it| matches!(it, Operand::Several(_)));
        body.returns().next().is_none() || takes_merged_value && body.live().any(|(_, op)| *op == Op::Throw)
    }

    /// A test of a field or a result, as in `if (name() != null)`, may keep some of its values from `point`.
    pub(super) fn doubt_if_guarded(&self, point: Point<'p>, definition: Definition, values: Values<'p>) -> Values<'p> {
        let matters = self.may_doubt(&values) && (differ(&values) || values.iter().any(Candidate::is_nothing));
        let (Definition::Result(index), true) = (definition, matters) else { return values };
        let Some(source) = self.point(point.context, index).and_then(|it| it.target()) else { return values };
        let earlier = self.body(point.context).earlier(point.index);
        let mut branches = self.branches(point.context).filter(|it| earlier.contains(it.index));
        certain_if(!branches.any(|it| self.inputs(it).contains(&Input::Member(source.name))), values)
    }

    /// A test that could not be decided may keep some of a parameter's values from being used.
    pub(super) fn doubt_if_tested(&self, context: &'p Context<'p>, position: usize, values: Values<'p>) -> Values<'p> {
        let tested = if self.may_doubt(&values) { self.tested_parameters(context) } else { return values };
        certain_if(!tested.contains(&position) && (tested.is_empty() || !differ(&values)), values)
    }

    /// The parameters that undecided conditions look at.
    pub(super) fn tested_parameters(&self, context: &'p Context<'p>) -> BTreeSet<usize> {
        let inputs = self.branches(context).flat_map(|it| self.inputs(it));
        inputs.filter_map(|it| if let Input::Parameter(position) = it { Some(position) } else { None }).collect()
    }

    /// Whether a method can return without running any of these instructions.
    pub(super) fn can_skip(&self, method: Method<'p>, instructions: &[Instruction]) -> bool {
        let body = self.program.body(method);
        let is_one = |index| instructions.iter().any(|it| it.id() == (method.id(), index));
        self.spend(body.size());
        let reached = body.search(0, Direction::Forward, |edge| !is_one(edge.to));
        !is_one(0) && body.returns().any(|exit| exit == 0 || reached.contains(exit))
    }

    /// Whether one of an instruction's operands depends on something outside the class path's code.
    fn depends_on_outside(&self, point: Point<'p>, depth: usize) -> bool {
        let is_outside = |it: &Candidate<'p>| match it.value {
            Value::Parameter(_) | Value::Property(_) => true,
            Value::External(source) if depth < limits::FLOW_DEPTH => {
                let is_pure =
                    source.called().is_some_and(depends_on_operands_alone) && !self.operands(source).is_empty();
                source.target().is_some() && (!is_pure || self.depends_on_outside(source, depth + 1))
            }
            _ => false,
        };
        // A variable that earlier branches set never counts, and asking for it would ask about this choice again.
        let mut single = (0..).zip(self.operands(point)).filter(|(_, it)| matches!(it, Operand::One(_)));
        single.any(|(position, _)| self.values(point, position).iter().any(is_outside))
    }

    fn inputs(&self, branch: Point<'p>) -> BTreeSet<Input<'p>> {
        let mut pending: Vec<_> = self.operands(branch).iter().collect();
        let (mut inputs, mut seen) = (BTreeSet::new(), BTreeSet::new());
        while let Some(operand) = pending.pop() {
            inputs.extend(matches!(operand, Operand::Several(_)).then_some(Input::Local));
            for &definition in operand.definitions().iter().filter(|&&it| seen.insert(it)) {
                inputs.extend(match definition {
                    Definition::Parameter(position) if branch.method.is_this(position.into()) => None,
                    Definition::Parameter(position) => Some(Input::Parameter(position.into())),
                    Definition::Result(index) => self.point(branch.context, index).and_then(|source| {
                        pending.extend(self.operands(source));
                        source.target().map(|it| Input::Member(it.name))
                    }),
                    _ => (definition == Definition::Unknown).then_some(Input::Local),
                });
            }
            if seen.len() > limits::FLOW_REACH || !self.spend(4) {
                inputs.insert(Input::Local);
                break;
            }
        }
        inputs
    }
}

fn depends_on_operands_alone(called: Reference) -> bool {
    let libraries = [&b"java/"[..], b"org/apache/commons/", b"com/google/common/"];
    let reads_property = matches!(called.name, b"getBoolean" | b"getInteger" | b"getLong");
    libraries.iter().any(|it| called.owner.starts_with(it)) && called.owner != b"java/lang/System" && !reads_property
}
