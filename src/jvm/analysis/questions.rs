//! The questions that wait for an answer, and the answers so far.
//!
//! An answer may rest on something that is still open: a question that it led back to, the branches of a method that
//! are being decided, or a root whose callers are kept apart. It is then kept only until that is closed.

use foldhash::HashMap;

use crate::input::limits;
use crate::jvm::context::Level;
use crate::jvm::value::{Candidate, Values};

/// A bit for each level.
pub(super) type Levels = u128;

/// Between two questions, at most a few other items are opened.
const MOST_OPEN: usize = Levels::BITS as usize - 8;

#[derive(Default)]
pub(super) struct Questions<'p> {
    open: Vec<Open>,
    /// How many of those are questions.
    depth: usize,
    /// What the answer that is being worked out rests on.
    assumed: Levels,
    answers: HashMap<u64, (Values<'p>, Levels)>,
    bytes: usize,
}

struct Open {
    question: Option<u64>,
    /// The answers that end with it.
    provisional: Vec<u64>,
}

impl<'p> Questions<'p> {
    pub fn is_idle(&self) -> bool {
        self.depth == 0
    }

    /// False if it is open already, or too many are.
    pub fn may_ask(&mut self, question: u64) -> bool {
        let is_too_deep = self.depth == limits::QUESTION_DEPTH || self.open.len() >= MOST_OPEN;
        let cycle = self.open.iter().position(|it| it.question == Some(question));
        let obstacle = cycle.or_else(|| is_too_deep.then(|| self.open.len() - 1));
        obstacle.inspect(|&level| self.assume(level)).is_none()
    }

    pub fn open(&mut self, question: Option<u64>) -> Level {
        self.depth += usize::from(question.is_some());
        self.open.push(Open { question, provisional: Vec::new() });
        self.open.len() - 1
    }

    pub fn close(&mut self) {
        let Some(Open { question, provisional }) = self.open.pop() else { return };
        self.depth -= usize::from(question.is_some());
        self.assumed &= !(1 << self.open.len());
        provisional.iter().for_each(|key| _ = self.answers.remove(key));
    }

    pub fn assume(&mut self, level: Level) {
        self.assumed |= 1 << level;
    }

    /// The answer, or else what [`Self::keep`] needs once it has been worked out.
    pub fn recall(&mut self, key: u64) -> Result<Values<'p>, Levels> {
        let Some((values, assumed)) = self.answers.get(&key) else { return Err(std::mem::take(&mut self.assumed)) };
        self.assumed |= assumed;
        Ok(values.clone())
    }

    /// With no `answer`, it was cut short.
    pub fn keep(&mut self, key: u64, answer: Option<&Values<'p>>, earlier: Levels) {
        if let Some(values) = answer.filter(|_| self.bytes < limits::KEPT_ANSWER_BYTES) {
            self.bytes += size_of::<Values>() + values.iter().map(Candidate::bytes).sum::<usize>();
            self.answers.insert(key, (values.clone(), self.assumed));
            if let Some(innermost) = self.assumed.checked_ilog2() {
                self.open[innermost as Level].provisional.push(key);
            }
        }
        self.assumed |= earlier;
    }
}
