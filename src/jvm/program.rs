//! One task's view of a class path: its classes and bodies, read when a question needs them, within a budget.

use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::body::{Body, Decisions, Definition, Failure, Operand};
use super::classes::ClassPath;
use super::context::hash;
use super::method::{Instruction, LoadedClass, Method, MethodId};
use super::models::Model;
use super::summary::Marks;
use crate::format::class::Op;
use crate::input::{InputError, limits};

pub struct Program<'p> {
    pub classes: &'p ClassPath<'p>,
    /// `None` once it is overdrawn.
    steps_left: Cell<Option<usize>>,
    /// By the hash of a search.
    found: RefCell<foldhash::HashMap<u64, Found>>,
    /// By a class and one of its constants.
    pub(super) models: RefCell<foldhash::HashMap<(usize, u16), Option<Model>>>,
}

/// Each a class, and a member or link of that.
pub(super) type Found = Rc<[(usize, usize)]>;

impl ClassPath<'_> {
    /// Runs a task on the steps that are left. Nothing is worked out twice, so the steps of all tasks add up to
    /// the same sum in any order.
    pub fn task<'p, T>(&'p self, task: impl FnOnce(&Program<'p>) -> T) -> T {
        let left = limits::FLOW_STEPS.saturating_sub(self.steps.load(Relaxed));
        let (found, models) = Default::default();
        let program = Program { classes: self, steps_left: Cell::new(Some(left)), found, models };
        let result = task(&program);
        self.steps.fetch_add(program.steps_left.get().map_or(left + 1, |still| left - still), Relaxed);
        result
    }

    /// Runs a task for each item in parallel, and joins the results in order.
    pub fn tasks<'p, I: Sync, T: Send>(
        &'p self,
        items: &[I],
        task: impl Fn(&Program<'p>, &I) -> Vec<T> + Sync,
    ) -> Vec<T> {
        let results: Vec<_> =
            items.par_iter().with_max_len(1).map(|it| self.task(|program| task(program, it))).collect();
        results.into_iter().flatten().collect()
    }
}

impl<'p> Program<'p> {
    /// False once the budget is used up.
    pub fn spend(&self, steps: usize) -> bool {
        self.steps_left.set(self.steps_left.get().and_then(|left| left.checked_sub(steps)));
        !self.has_given_up()
    }

    /// Following a session asks the same for each chain of callers.
    pub(super) fn once(&self, question: impl Hash, search: impl FnOnce() -> Found) -> Found {
        let key = hash(question);
        let known = self.found.borrow().get(&key).cloned();
        let found = known.unwrap_or_else(|| {
            let found = search();
            self.found.borrow_mut().insert(key, Rc::clone(&found));
            found
        });
        self.spend(1 + found.len());
        found
    }

    pub(super) fn method(&self, (id, position): MethodId) -> Option<Method<'p>> {
        let owner = self.classes.load(id)?;
        Some(Method { owner, position, member: &owner.class.methods()[position] })
    }

    /// From then on answers are incomplete.
    pub fn has_given_up(&self) -> bool {
        self.steps_left.get().is_none()
    }

    pub fn load_all(&self, ids: impl IntoIterator<Item = usize>) -> Vec<&'p LoadedClass> {
        ids.into_iter().take_while(|_| self.spend(1)).filter_map(|id| self.classes.load(id)).collect()
    }

    /// The calls, uses of fields and loads of constants in the classes that have any of these marks.
    pub fn links_in(&self, marks: Marks) -> impl Iterator<Item = Instruction<'p>> + use<'p> {
        self.load_all(self.classes.marked(marks)).into_iter().flat_map(LoadedClass::links)
    }

    /// Where those classes load a string that `pick` accepts, or read a constant field with one.
    pub fn strings_in<T>(
        &self,
        marks: Marks,
        pick: impl Fn(&[u8]) -> Option<T>,
    ) -> Vec<(Instruction<'p>, Definition, T)> {
        let mut found = Vec::new();
        for loaded in self.load_all(self.classes.marked(marks)) {
            let pick = |index| pick(loaded.class.pool().string(index)?);
            for link in loaded.links() {
                let Op::Constant { index, .. } = *link.op else { continue };
                found.extend(pick(index).map(|it| (link, Definition::Constant(index), it)));
            }
            for field in loaded.class.fields() {
                let Some(index) = loaded.class.constant_value(field).filter(|&it| pick(it).is_some()) else { continue };
                let loads = self.loads(loaded.class.reference_to(field)).into_iter();
                found.extend(loads.filter_map(|it| Some((it, Definition::Result(it.index), pick(index)?))));
            }
        }
        found
    }

    /// A method that cannot be interpreted is reported, and has no instructions.
    pub fn body(&self, method: Method<'p>) -> &'p Body {
        method.owner.bodies[method.position].get_or_init(|| self.body_deciding(method, &Decisions::new()))
    }

    /// Where some conditional jumps can go only one way.
    pub(super) fn body_deciding(&self, method: Method, decisions: &Decisions) -> Body {
        Body::of(&method.owner.class, method.member, decisions, &|steps| self.spend(steps)).unwrap_or_else(|failure| {
            if let Failure::Damaged(damage) = failure {
                self.classes.report(InputError::new(&method.owner.origin, damage));
            }
            Body::default()
        })
    }

    pub fn instruction(&self, method: Method<'p>, index: u32) -> Option<Instruction<'p>> {
        Some(Instruction { method, index, op: self.body(method).op(index)? })
    }

    pub fn operands(&self, instruction: Instruction<'p>) -> &'p [Operand] {
        self.body(instruction.method).operands(instruction.index)
    }
}
