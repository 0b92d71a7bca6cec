//! Matching modulo associativity, with or without identity: both sides are words.
//!
//! Patterns of known length are taken off both ends. Then the first pattern tries each prefix of the subject.

use std::ops::ControlFlow::{Break, Continue};

use super::goal::{Clash, EXTENSION, Goal, List, Progress, require};
use super::matcher::{Matcher, Search};
use crate::budget::Limited;
use crate::term::{Store, TermId};
use crate::util::{Flow, Short};

/// How many letters a pattern can take.
#[derive(Clone, Copy)]
struct Extent {
    /// 0 or 1.
    least: usize,
    /// If not, at most one.
    many: bool,
}

#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

impl End {
    /// The `count` entries at this end of the list, and the others.
    fn take(self, list: List, count: usize) -> Result<(List, List), Clash> {
        require(count <= list.len())?;
        match self {
            Self::Front => Ok(list.split_at(count)),
            Self::Back => {
                let (others, taken) = list.split_at(list.len() - count);
                Ok((taken, others))
            }
        }
    }
}

impl Matcher {
    fn extent(&self, store: &Store, goal: &Goal, place: usize) -> Extent {
        match self.lists[place] {
            EXTENSION => Extent { least: 0, many: true },
            pattern => Extent {
                least: usize::from(goal.is_firm(place) || !store.may_vanish_under(goal.op, pattern)),
                many: !store.is_rigid(pattern) && store.signature().summands(goal.op, store.sort(pattern)).many,
            },
        }
    }

    /// The fewest letters that these patterns of the goal take together.
    fn least_length(&self, store: &Store, goal: &Goal, patterns: List) -> usize {
        patterns.places().map(|place| self.extent(store, goal, place).least).sum()
    }

    /// Under a one-sided identity, a value can have it on the side where only the neighbouring argument removes it.
    fn may_hide_identity(&self, store: &Store, goal: &Goal, place: usize) -> bool {
        goal.firm.is_some() && !goal.is_firm(place) && self.extent(store, goal, place).many
    }

    pub(super) fn simplify_word(&mut self, store: &mut Store, goal: &mut Goal) -> Progress {
        for end in [End::Front, End::Back] {
            if let Err(Clash) = self.strip(store, goal, end) {
                return Progress::Failed;
            }
        }
        if self.least_length(store, goal, goal.patterns) > goal.subjects.len() {
            return Progress::Failed;
        }
        // A pattern that is alone takes all that is left.
        match self.lists[goal.patterns] {
            [] if goal.subjects.is_empty() => {}
            [] => return Progress::Failed,
            [EXTENSION] => self.extension.after = goal.subjects,
            [only] if !self.may_hide_identity(store, goal, goal.patterns.places().start) => {
                self.pairs.push((only, store.make(goal.op, &self.lists[goal.subjects])));
            }
            _ => return Progress::Stuck,
        }
        Progress::Solved
    }

    /// Takes patterns off one end, with their letters, as long as their length is known.
    fn strip(&mut self, store: &Store, goal: &mut Goal, end: End) -> Result<(), Clash> {
        while let Ok((outermost, patterns)) = end.take(goal.patterns, 1) {
            let place = outermost.places().start;
            let pattern = self.lists[place];
            if let Some(value) = self.known_entry(store, pattern) {
                let word = spell(store, goal, place, value);
                let (letters, subjects) = end.take(goal.subjects, word.len())?;
                require(self.lists[letters] == *word)?;
                goal.subjects = subjects;
            } else if let Extent { least: 1, many: false } = self.extent(store, goal, place) {
                let (letter, subjects) = end.take(goal.subjects, 1)?;
                self.pairs.push((pattern, self.lists[letter][0]));
                goal.subjects = subjects;
            } else {
                break;
            }
            goal.patterns = patterns;
        }
        Ok(())
    }

    /// Tries each prefix of the subject for the first pattern, shortest first.
    pub(super) fn split_word(&mut self, search: &mut Search, frame: usize, index: usize) -> Limited<Flow> {
        let goal = self.goals[index];
        let place = goal.patterns.places().start;
        let first = self.lists[place];
        let (_, patterns) = goal.patterns.split_at(1);

        // The other patterns need some letters for themselves.
        let extent = self.extent(search.store, &goal, place);
        let available = goal.subjects.len() - self.least_length(search.store, &goal, patterns);
        let most = if extent.many { available } else { available.min(1) };

        // Each prefix is tried as it is, and then with a hidden identity if it can have one.
        let may_hide = first != EXTENSION && self.may_hide_identity(search.store, &goal, place);
        let hidden: &[_] = if may_hide { &[None, search.store.identity(goal.op)] } else { &[None] };
        for length in extent.least..=most {
            let (prefix, subjects) = goal.subjects.split_at(length);
            for &identity in hidden {
                let choose = |matcher: &mut Self, store: &mut Store| {
                    matcher.goals.push(Goal { patterns, subjects, ..goal });
                    matcher.give_prefix(store, &goal, prefix, identity);
                };
                if self.attempt(search, frame, |other, _| other != index, choose)?.is_break() {
                    return Ok(Break(()));
                }
            }
        }
        Ok(Continue(()))
    }

    /// Pairs the goal's first pattern with a prefix, which may have an identity on the side where that stays.
    fn give_prefix(&mut self, store: &mut Store, goal: &Goal, prefix: List, identity: Option<TermId>) {
        let first = self.lists[goal.patterns][0];
        if first == EXTENSION {
            self.extension.before = prefix;
            return;
        }
        let mut word = Short::from_slice(&self.lists[prefix]);
        if let Some(identity) = identity {
            let stays_last = store.signature().op(goal.op).axioms.left_id;
            word.insert(if stays_last { word.len() } else { 0 }, identity);
        }
        self.pairs.push((first, store.make(goal.op, &word)));
    }
}

/// The letters that `value` gives when it stands at this place among the goal's patterns.
fn spell(store: &Store, goal: &Goal, place: usize, value: TermId) -> Short<TermId> {
    let mut word = Short::from_slice(store.summands(goal.op, &value));
    if !goal.is_firm(place) {
        word.retain(|letter| Some(*letter) != store.identity(goal.op));
    } else if word.is_empty() {
        word.push(value);
    }
    word
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn a_letter_between_two_variables_finds_each_of_its_places() {
        let mut example = Example::new("sort S . ops a b n : -> S . op __ : S S -> S [assoc id: n] . vars X Y : S .");
        assert_eq!(example.matchers("X a Y", "a b a"), ["a b, n", "n, b a"]);
    }
}
