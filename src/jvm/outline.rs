//! What is left of a class path once it is closed: enough to tell that a question about it would find nothing.

use super::summary::{Print, Summary, print, reference, signature};
use crate::format::class::Reference;

/// A Bloom filter of its classes, their supertypes and the members that they use.
#[derive(Debug, Default)]
pub struct Outline(Box<[u64]>);

impl Outline {
    pub fn of(classes: &[Summary]) -> Self {
        // Most references recur, so each distinct one gets over ten bits.
        let references: usize = classes.iter().map(|it| it.references().len() + 8).sum();
        let mut words: Box<[u64]> = vec![0; (references / 8).next_power_of_two()].into();
        let mut add = |print: Print| words[print as usize & (words.len() - 1)] |= bits(print);
        for class in classes {
            add(print(class.name()));
            class.supertypes().for_each(|name| add(print(name)));
            class.references().iter().copied().for_each(&mut add);
        }
        Self(words)
    }

    /// The class itself, or one that extends or implements it.
    pub fn may_have(&self, class: &[u8]) -> bool {
        self.may_hold(print(class))
    }

    pub fn may_use(&self, member: Reference) -> bool {
        self.may_hold(reference(print(member.owner), signature(member.name, member.descriptor)))
    }

    fn may_hold(&self, print: Print) -> bool {
        self.0.get(print as usize & self.0.len().wrapping_sub(1)).is_some_and(|word| word & bits(print) == bits(print))
    }
}

fn bits(print: Print) -> u64 {
    1 << (print >> 26) | 1 << (print >> 20 & 63)
}
