//! Objects in a library's containers, and the callbacks that those hand them to.

use super::table::{CALLBACKS, COLLECTIONS};
use super::walk::{Held, Walk, gives_object};
use crate::format::class::descriptor;
use crate::jvm::models::{Model, Source};
use crate::jvm::{Use, Value};

impl<'p> Walk<'_, 'p> {
    pub(super) fn in_collection(&mut self, used: Use<'p, Held>) {
        let (Use { point, position, trail }, analysis) = (used, self.analysis);
        let model = analysis.model(point);
        let is_callback = |&at: &usize| {
            let types = point
                .called()
                .into_iter()
                .flat_map(|it| descriptor::parameters(it.descriptor))
                .filter_map(|it| descriptor::class(it).or(Some(it)));
            at.checked_sub(usize::from(!point.is_static()))
                .and_then(|at| types.into_iter().nth(at))
                .is_some_and(|it| CALLBACKS.contains(it))
        };
        let callbacks = (0..analysis.operands(point).len()).filter(|&at| at != position).filter(is_callback);
        for callback in callbacks.flat_map(|at| analysis.values(point, at)) {
            self.call_back(used, &callback.value);
        }
        let gives_others = model.and_then(Model::source) == Some(Source::Mapped)
            || point.target().is_some_and(|it| it.name == b"getKey");
        let is_foreign = |value: &Value| match value {
            Value::New(_) | Value::Null | Value::Absent(_) => false,
            Value::External(source) => {
                source.target().is_none_or(|it| !COLLECTIONS.contains(it.owner) || CALLBACKS.contains(it.owner))
            }
            _ => true,
        };
        let is_stored = position > 0 && matches!(model, Some(Model::Writes(_)));
        if point.is_lambda() || is_stored && analysis.values(point, 0).iter().any(|it| is_foreign(&it.value)) {
            self.end_at_call(used);
        } else if !self.tracker.follow_container(used) && !gives_others && point.called().is_some_and(gives_object) {
            self.tracker.start_result(point, trail);
        } else if position > 0 && model.is_none() {
            self.tracker.start_operand(point, 0, trail);
        }
    }

    fn call_back(&mut self, used: Use<'p, Held>, callback: &Value<'p>) {
        let Value::New(creation) = *callback else { return self.end_at_call(used) };
        let captured = self.analysis.operands(creation).len();
        match (self.analysis.lambda(creation, Some(used.point)), creation.target().filter(|_| creation.is_lambda())) {
            (Some(body), _) => {
                let count = descriptor::parameters(body.method.reference().descriptor).count()
                    + usize::from(!body.method.member.is_static());
                (captured..count).for_each(|at| self.tracker.start_parameter(body, at, used.trail));
            }
            (None, Some(method)) => match self.row(method) {
                Some(row) => _ = self.apply(Use { point: creation, ..used }, row),
                // Such as `list::add`.
                None if COLLECTIONS.contains(method.owner) && captured == 1 => {
                    self.tracker.start_operand(creation, 0, used.trail)
                }
                None if COLLECTIONS.contains(method.owner) || method.owner == b"java/lang/Object" => {}
                None => self.end_at_call(Use { point: creation, ..used }),
            },
            _ => self.end_at_call(used),
        }
    }
}
