//! Makes contexts, and answers for a parameter with what the callers pass.

use super::{Analysis, Query};
use crate::format::class::Op;
use crate::input::limits;
use crate::jvm::body::Operand;
use crate::jvm::context::{Callers, Context, Point, hash};
use crate::jvm::method::{Instruction, LoadedClass, Method};
use crate::jvm::value::{TOO_FAR, Value, Values, doubt_if_several, known, unknown};

impl<'p> Analysis<'p> {
    /// A method as any of its callers runs it.
    pub fn root(&self, method: Method<'p>) -> &'p Context<'p> {
        self.context(method, None, None)
    }

    /// A method as it is run on an object of exactly this class.
    pub fn root_on(&self, receiver: &'p LoadedClass, method: Method<'p>) -> &'p Context<'p> {
        let key = hash((method.id(), receiver.id));
        self.arenas.contexts.alloc(Context { receiver: Some(receiver), key, ..Context::new(method, None, None) })
    }

    /// A method as code outside the class path runs it, so that what its own callers pass does not count.
    pub fn entered_from_outside(&self, method: Method<'p>) -> &'p Context<'p> {
        let context = self
            .arenas
            .contexts
            .alloc(Context { key: hash((method.id(), "outside")), ..Context::new(method, None, None) });
        context.callers.set(Callers::Outside);
        context
    }

    pub fn anywhere(&self, instruction: Instruction<'p>) -> Point<'p> {
        Point { context: self.root(instruction.method), instruction }
    }

    pub fn context(&self, method: Method<'p>, caller: Option<Point<'p>>, run: Option<Point<'p>>) -> &'p Context<'p> {
        let key = hash((method.id(), caller.map(Point::identity), run.map(Point::identity)));
        self.contexts
            .borrow_mut()
            .entry(key)
            .or_insert_with(|| self.arenas.contexts.alloc(Context::new(method, caller, run)))
    }

    /// Notes that an answer depends on a root's callers. False if they are to be merged.
    fn want_callers(&self, root: &Context) -> bool {
        if let Callers::Apart { level, .. } = root.callers.get() {
            self.questions.borrow_mut().assume(level);
            root.callers.set(Callers::Apart { is_wanted: true, level });
        }
        root.callers.get() != Callers::Merged
    }

    pub fn point(&self, context: &'p Context<'p>, index: u32) -> Option<Point<'p>> {
        Some(Point { context, instruction: self.program.instruction(context.method, index)? })
    }

    /// The instructions that can run.
    pub fn points(&self, context: &'p Context<'p>) -> impl Iterator<Item = Point<'p>> + use<'p> {
        let (method, body) = (context.method, self.body(context));
        let live = body.live().take(if self.spend(body.size() / 4) { usize::MAX } else { 0 });
        live.map(move |(index, op)| Point { context, instruction: Instruction { method, index, op } })
    }

    /// The `return`s among them.
    pub(super) fn exits(&self, context: &'p Context<'p>) -> impl Iterator<Item = Point<'p>> {
        let body = self.body(context);
        let affordable = body.returns().take(if self.spend(body.size() / 4) { usize::MAX } else { 0 });
        affordable.filter_map(move |index| self.point(context, index))
    }

    pub fn operands(&self, point: Point<'p>) -> &'p [Operand] {
        self.body(point.context).operands(point.index)
    }

    /// The one instruction that gives an operand.
    pub fn producer(&self, point: Point<'p>, position: usize) -> Option<Point<'p>> {
        self.point(point.context, self.operands(point).get(position)?.producer()?)
    }

    /// False if constants keep the instruction, or a call that leads to it, from running.
    pub fn can_run(&self, point: Point<'p>) -> bool {
        point.outward().all(|it| self.body(it.context).is_live(it.index))
    }

    /// The same for all callers, also those that only a test of a parameter tells apart.
    pub fn can_ever_run(&self, instruction: Instruction<'p>) -> bool {
        let (runs, is_complete) = self.each_context(instruction, |point| {
            let root = point.root();
            if point.context.depth < 2 && !self.tested_parameters(root).is_empty() {
                self.want_callers(root);
            }
            vec![self.can_run(point)]
        });
        runs.contains(&true) || !is_complete
    }

    /// Asks in the method alone and, as far as the answer depends on them, again for each chain of callers. With
    /// whether all of those were asked.
    pub fn each_context<T>(&self, instruction: Instruction<'p>, ask: impl Fn(Point<'p>) -> Vec<T>) -> (Vec<T>, bool) {
        let (mut answers, mut is_complete) = (Vec::new(), true);
        // The innermost instruction comes first.
        let mut chains = vec![vec![instruction]];
        while let Some(chain) = chains.pop() {
            let Some((&outermost, inner)) = chain.split_last() else { continue };
            let root = &*self.arenas.contexts.alloc(Context::new(outermost.method, None, None));
            let enter = |call, &instruction: &Instruction<'p>| Point {
                context: self.context(instruction.method, Some(call), None),
                instruction,
            };
            let answer = self.provisionally(|level| {
                root.callers.set(Callers::Apart { is_wanted: false, level });
                ask(inner.iter().rev().fold(Point { context: root, instruction: outermost }, enter))
            });
            let is_wanted = matches!(root.callers.replace(Callers::Merged), Callers::Apart { is_wanted: true, .. });
            if !self.spend(64) {
                return (Vec::new(), false);
            }
            let mut callers = if is_wanted { self.callers(root.method) } else { Vec::new() };
            if callers.is_empty() {
                answers.extend(answer);
            } else if chain.len() > limits::FLOW_DEPTH {
                is_complete = false;
            } else {
                callers.retain(|call| chain[1..].iter().all(|known| known.id() != call.id()));
                chains.extend(callers.into_iter().rev().map(|call| [&chain[..], &[call]].concat()));
            }
        }
        (answers, is_complete)
    }

    /// [`Self::each_context`] for values, where the instruction can run.
    pub fn in_each_context(&self, instruction: Instruction<'p>, ask: impl Fn(Point<'p>) -> Values<'p>) -> Values<'p> {
        // Asked first, as a caller's constant that switches it off matters only where that caller gives the value.
        let if_it_runs = |point| Some(ask(point)).filter(|_| self.can_run(point)).unwrap_or_default();
        let (mut values, is_complete) = self.each_context(instruction, if_it_runs);
        values.extend(if is_complete { Vec::new() } else { unknown(TOO_FAR) });
        values
    }

    /// A bridge is one more way in only if something calls it, or if nothing else calls the method.
    pub fn callers(&self, method: Method<'p>) -> Vec<Instruction<'p>> {
        let mut callers = self.program.callers(method);
        let is_idle =
            |call: &Instruction<'p>| call.method.member.is_bridge() && self.program.callers(call.method).is_empty();
        if !callers.iter().all(is_idle) {
            callers.retain(|call| !is_idle(call));
        }
        callers
    }

    pub(super) fn parameter(&self, context: &'p Context<'p>, position: usize, query: Query) -> Values<'p> {
        let method = context.method;
        let from = |call: Point<'p>| {
            let mut values = self.argument(call, context.run, position, query);
            if !method.member.is_synthetic() {
                values.iter_mut().for_each(|it| it.stated_at = it.stated_at.or(Some(call.instruction)));
            }
            values
        };
        let is_this = method.is_this(position) && query.key.is_none();
        let passed = match (context.caller, context.receiver) {
            (Some(call), _) => from(call),
            (None, Some(class)) if is_this => known(Value::Instance(class)),
            _ => {
                let is_apart = self.want_callers(context);
                let mut callers = if is_apart || is_this { Vec::new() } else { self.callers(method) };
                callers.retain(|&call| !self.hands_on(call, method, position));
                match callers.is_empty() {
                    true => self.configured(method, query.key).unwrap_or_else(|| known(Value::Parameter(method))),
                    false => doubt_if_several(callers.into_iter().flat_map(|it| from(self.anywhere(it))).collect()),
                }
            }
        };
        if is_this { self.receivers(context, passed) } else { self.doubt_if_tested(context, position, passed) }
    }

    /// A method that calls itself with what it was given adds no value.
    fn hands_on(&self, call: Instruction<'p>, method: Method, position: usize) -> bool {
        call.method.id() == method.id()
            && self.program.operands(call).get(position) == Some(&Operand::parameter(position))
    }

    /// What a call passes. What a lambda does not capture comes from where it is run.
    pub(super) fn argument(
        &self,
        call: Point<'p>,
        run: Option<Point<'p>>,
        position: usize,
        query: Query,
    ) -> Values<'p> {
        let operands = self.operands(call);
        let is_lambda = matches!(call.op, Op::InvokeDynamic { .. }) && call.is_lambda();
        let is_constructor_reference = is_lambda && call.target().is_some_and(|it| it.name == b"<init>");
        let Some(position) = position.checked_sub(is_constructor_reference.into()) else {
            return unknown("its object is made through a constructor reference");
        };
        match (operands.get(position), run) {
            (Some(operand), _) => self.resolve(call, operand, query.kept_if(is_lambda)),
            (None, _) if !self.body(call.context).is_live(call.index) => Vec::new(),
            (None, Some(run)) => self.argument_of_run(run, position - operands.len(), query),
            (None, None) if is_lambda => {
                self.each_run(call, |run| self.argument_of_run(run, position - operands.len(), query))
            }
            (None, None) => known(Value::Null),
        }
    }
}
