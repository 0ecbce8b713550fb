//! The two solvers. Backward, `values` says what an operand can be and `contents` what a container holds. Forward,
//! a `tracker` says where an object goes. Both work on demand, in `contexts`, and within one budget.

mod branches;
mod calls;
mod config;
mod containers;
mod contents;
mod contexts;
mod fields;
mod questions;
mod text;
mod tracker;
mod values;

use std::cell::{Cell, RefCell};
use std::hash::Hash;

use foldhash::HashMap;
use questions::Questions;
pub use tracker::{Escape, Tracker, Trail, Use};
use typed_arena::Arena;

use super::body::{Body, Decisions};
use super::context::{Context, Level, hash};
use super::method::MethodId;
use super::program::Program;
use super::value::{Key, TOO_FAR, Values, unknown};
use crate::input::limits;

/// Holds what an analysis makes, so that its answers can point into it.
#[derive(Default)]
pub struct Arenas<'p> {
    contexts: Arena<Context<'p>>,
    bodies: Arena<Body>,
    names: Arena<Vec<u8>>,
}

pub struct Analysis<'p> {
    pub program: &'p Program<'p>,
    arenas: &'p Arenas<'p>,
    precision: Precision,
    /// `None` once it is overdrawn.
    steps_left: Cell<Option<usize>>,
    /// What one outermost question may take of that.
    question_steps: Option<usize>,
    questions: RefCell<Questions<'p>>,
    /// By their method and the points that they are entered from.
    contexts: RefCell<HashMap<u64, &'p Context<'p>>>,
    narrowed: RefCell<HashMap<(MethodId, Decisions), &'p Body>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// Branches and objects are told apart, and so are the values that surely occur.
    Certain,
    /// The same values for less, but their certainty means nothing.
    Exact,
    /// Far cheaper. Answers hold more, and their certainty means nothing.
    Coarse,
}

/// What is asked of an operand: its value, or what it holds under a key.
#[derive(Clone, Copy, Hash)]
struct Query<'k> {
    key: Option<&'k Key>,
    /// The container is used later, so what happens to it after the instruction counts too.
    is_kept: bool,
}

impl<'k> Query<'k> {
    const VALUE: Self = Self { key: None, is_kept: false };

    fn kept_if(self, is_kept: bool) -> Self {
        Self { is_kept: self.is_kept || is_kept && self.key.is_some(), ..self }
    }
}

impl<'p> Analysis<'p> {
    pub fn new(program: &'p Program<'p>, arenas: &'p Arenas<'p>, precision: Precision) -> Self {
        let (questions, contexts, narrowed) = Default::default();
        Self {
            program,
            arenas,
            precision,
            steps_left: Cell::new(Some(limits::QUESTION_STEPS)),
            question_steps: None,
            questions,
            contexts,
            narrowed,
        }
    }

    /// Leaves only the budget of the class path.
    pub fn without_budget(self) -> Self {
        Self { steps_left: Cell::new(Some(usize::MAX)), ..self }
    }

    /// For a client with many questions: one that is too hard gets no answer, and leaves steps for the others.
    pub fn with_small_questions(self) -> Self {
        let steps_left = Cell::new(Some(limits::SESSION_STEPS));
        Self { precision: Precision::Exact, question_steps: Some(limits::SMALL_QUESTION_STEPS), steps_left, ..self }
    }

    /// Gives the next question a budget of its own.
    pub fn renew_budget(&self) {
        self.steps_left.set(Some(self.question_steps.map_or(limits::QUESTION_STEPS, |_| limits::SESSION_STEPS)));
    }

    /// From then on no answer is complete.
    pub fn has_given_up(&self) -> bool {
        self.steps_left.get().is_none() || self.program.has_given_up()
    }

    pub fn spend(&self, steps: usize) -> bool {
        self.steps_left.set(self.steps_left.get().and_then(|left| left.checked_sub(steps)));
        !self.has_given_up() && self.program.spend(steps)
    }

    fn is_exact(&self) -> bool {
        self.precision != Precision::Coarse
    }

    /// Whether it pays to look for reasons to doubt these.
    fn may_doubt(&self, values: &Values) -> bool {
        self.precision == Precision::Certain && values.iter().any(|it| it.is_certain)
    }

    /// Works an answer out once.
    fn remembered(&self, question: impl Hash, ask: impl FnOnce() -> Values<'p>) -> Values<'p> {
        let key = hash(question);
        let recalled = self.questions.borrow_mut().recall(key);
        match recalled {
            Ok(values) if self.spend(1 + values.len()) => values,
            Ok(_) => unknown(TOO_FAR),
            Err(earlier) => {
                let values = ask();
                self.questions.borrow_mut().keep(key, Some(&values).filter(|_| !self.has_given_up()), earlier);
                values
            }
        }
    }

    /// For work during which something is assumed that answers must not outlast.
    fn provisionally<T>(&self, work: impl FnOnce(Level) -> T) -> T {
        let level = self.questions.borrow_mut().open(None);
        let result = work(level);
        self.questions.borrow_mut().close();
        result
    }

    /// Asks a question that may lead to further ones. `None` if it leads back to itself, or too far.
    fn guarded<T>(&self, question: impl Hash, ask: impl FnOnce() -> T) -> Option<T> {
        let question = hash(question);
        if !self.questions.borrow_mut().may_ask(question) || !self.spend(16) {
            return None;
        }
        let share = self.question_steps.filter(|_| self.questions.borrow().is_idle());
        let reserve = share.and_then(|share| self.steps_left.get()?.checked_sub(share));
        self.steps_left.set(reserve.and(share).or(self.steps_left.get()));
        self.questions.borrow_mut().open(Some(question));
        let answer = ask();
        self.questions.borrow_mut().close();
        let Some(reserve) = reserve else { return Some(answer) };
        let left = self.steps_left.get();
        self.steps_left.set(Some(reserve + left.unwrap_or(0)));
        left.map(|_| answer)
    }

    /// Each value once for each place that states it.
    fn distinct(&self, mut values: Values<'p>) -> Values<'p> {
        if values.len() < 2 {
            return values;
        }
        if values.len() > limits::FLOW_ALTERNATIVES || !self.spend(values.len() * values.len() / 8) {
            return unknown(TOO_FAR);
        }
        values.sort_by_key(|it| !it.is_certain);
        let mut distinct = Values::new();
        for next in values {
            match distinct.iter_mut().find(|it| it.is_same(&next)) {
                Some(known) => known.absorb(next),
                None => distinct.push(next),
            }
        }
        distinct
    }
}
