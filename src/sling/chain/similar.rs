//! Names that were probably meant to be the same.

use std::borrow::Borrow;

use crate::input::limits;

const MOST_TYPOS: usize = 2;

/// A name that is ready to be compared with many others.
pub struct Name<'a> {
    pub text: &'a str,
    /// Case and separators cost nothing: `contentReader` is a typo for `content-reader`. `None` if it is too long.
    plain: Option<Vec<char>>,
}

impl<'a> Name<'a> {
    pub fn new(text: &'a str) -> Self {
        let plain = || text.to_lowercase().chars().filter(|c| !['-', '_', '.', ' '].contains(c)).collect();
        Self { text, plain: (text.len() <= limits::SUGGESTION_BYTES).then(plain) }
    }

    /// The candidate that it is most likely a typo for.
    pub fn closest<'b, N: Borrow<Name<'b>>, T>(
        &self,
        candidates: impl Iterator<Item = (N, T)>,
    ) -> Option<(&'b str, T)> {
        let mut best = None;
        let others = candidates.filter(|(other, _)| other.borrow().text != self.text);
        for (other, value) in others.take(limits::SUGGESTION_CANDIDATES) {
            // Only a closer one counts.
            let Some(most) = best.as_ref().map_or(Some(MOST_TYPOS), |(typos, _): &(usize, _)| typos.checked_sub(1))
            else {
                break;
            };
            best = self.typos(other.borrow(), most).map(|typos| (typos, (other.borrow().text, value))).or(best);
        }
        best.map(|(_, candidate)| candidate)
    }

    fn typos(&self, other: &Name, most: usize) -> Option<usize> {
        let (a, b) = (self.plain.as_ref()?, other.plain.as_ref()?);
        let allowed = match a.len().max(b.len()) {
            0..=3 => 0,
            4..=7 => 1,
            _ => MOST_TYPOS,
        };
        // Numbered names are a series.
        let is_letter = |c: &&char| !c.is_ascii_digit();
        let is_of_series = || a.iter().filter(is_letter).eq(b.iter().filter(is_letter));
        distance(a, b, allowed.min(most)).filter(|&typos| typos == 0 || !is_of_series())
    }
}

/// The candidate that `name` is most likely a typo for.
pub fn closest<'a, T>(name: &str, candidates: impl Iterator<Item = (&'a str, T)>) -> Option<(&'a str, T)> {
    Name::new(name).closest(candidates.map(|(other, value)| (Name::new(other), value)))
}

pub fn is_typo(a: &str, b: &str) -> bool {
    Name::new(a).typos(&Name::new(b), MOST_TYPOS).is_some()
}

/// The typos between two names as they are written, if they are at most two.
pub fn near(a: &str, b: &str) -> Option<usize> {
    if a.is_ascii() && b.is_ascii() {
        return distance(a.as_bytes(), b.as_bytes(), MOST_TYPOS);
    }
    distance(&Vec::from_iter(a.chars()), &Vec::from_iter(b.chars()), MOST_TYPOS)
}

/// How many letters are added, dropped, changed or swapped, if that is `most` or fewer. Unlike a library's table of
/// all distances, this gives up after a few steps.
fn distance<T: PartialEq>(a: &[T], b: &[T], most: usize) -> Option<usize> {
    if a.len().abs_diff(b.len()) > most {
        return None;
    }
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[same..], &b[same..]);
    if a.is_empty() || b.is_empty() {
        return Some(a.len().max(b.len()));
    }
    let rest = most.checked_sub(1)?;
    let is_swap = a.get(1) == b.first() && b.get(1) == a.first();
    let edits = [(1, 1), (1, 0), (0, 1), (2, 2)].into_iter().take(if is_swap { 4 } else { 3 });
    edits.filter_map(|(in_a, in_b)| distance(&a[in_a..], &b[in_b..], rest)).min().map(|typos| typos + 1)
}

#[cfg(test)]
mod tests {
    proptest::proptest! {
        #[test]
        fn the_distance_is_that_of_strsim(a in "[abé]{0,7}", b in "[abé]{0,7}") {
            assert_eq!(super::near(&a, &b), Some(strsim::osa_distance(&a, &b)).filter(|&it| it <= 2));
        }
    }
}
