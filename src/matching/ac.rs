//! Matching modulo associativity and commutativity, with or without identity: both sides are sorted multisets.
//!
//! Known arguments are subtracted, and each rigid alien is tried against the subject's arguments with its top symbol.
//! What is left can take any number of arguments, and goes to `distribute`.

use std::ops::ControlFlow::{Break, Continue};

use super::goal::{Clash, EXTENSION, Goal, Progress, require};
use super::matcher::{Matcher, Search};
use crate::budget::Limited;
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Flow, Short};

/// Whether the pattern is exactly one argument of `op`, with a top symbol of its own.
fn is_alien(store: &Store, op: OpId, pattern: TermId) -> bool {
    pattern != EXTENSION && store.is_rigid(pattern) && !store.may_vanish_under(op, pattern)
}

/// Whether the patterns can take `count` arguments between them.
#[inline]
fn can_take(store: &Store, op: OpId, patterns: &[TermId], count: usize) -> bool {
    let mut least = 0;
    let mut can_take_more = false;
    for &pattern in patterns {
        least += usize::from(pattern != EXTENSION && !store.may_vanish_under(op, pattern));
        can_take_more = can_take_more || pattern == EXTENSION || !store.is_one_summand(op, pattern);
    }
    least == count || (least < count && can_take_more)
}

/// The multiset of which `subjects` is so many copies.
fn divide(subjects: &[TermId], copies: usize) -> Option<Short<TermId>> {
    let is_even = subjects.chunks(copies).all(|run| run.len() == copies && run[0] == run[copies - 1]);
    is_even.then(|| subjects.iter().copied().step_by(copies).collect())
}

/// The aliens of a sum that have one top symbol.
struct Aliens {
    /// It fails soonest.
    largest: TermId,
    count: usize,
}

impl Matcher {
    pub(super) fn simplify_sum(&mut self, store: &mut Store, goal: &mut Goal) -> Progress {
        if let Err(Clash) = self.subtract_known(store, goal) {
            return Progress::Failed;
        }
        let patterns = &self.lists[goal.patterns];
        let subjects = &self.lists[goal.subjects];
        if !can_take(store, goal.op, patterns, subjects.len()) {
            return Progress::Failed;
        }
        // A pattern that is alone, or beside its own copies, takes all that is left.
        match *patterns {
            [] => {}
            [EXTENSION] => self.extension.after = goal.subjects,
            [only] => self.pairs.push((only, store.make(goal.op, subjects))),
            [first, .., last] if first == last => {
                let Some(share) = divide(subjects, patterns.len()) else { return Progress::Failed };
                self.pairs.push((first, store.make(goal.op, &share)));
            }
            _ => return Progress::Stuck,
        }
        Progress::Solved
    }

    /// Takes the patterns whose instances are known off the one side, and those instances off the other.
    fn subtract_known(&mut self, store: &Store, goal: &mut Goal) -> Result<(), Clash> {
        if self.lists[goal.patterns].iter().all(|&pattern| self.known_entry(store, pattern).is_none()) {
            return Ok(());
        }
        let op = goal.op;
        self.subtrahend.clear();
        goal.patterns = self.filtered(goal.patterns, |matcher, _, pattern| {
            let Some(value) = matcher.known_entry(store, pattern) else { return true };
            matcher.subtrahend.extend_from_slice(store.summands(op, &value));
            false
        });

        // Both lists are sorted, so one pass cancels them.
        self.subtrahend.sort_unstable();
        let mut cancelled = 0;
        goal.subjects = self.filtered(goal.subjects, |matcher, _, subject| {
            let cancels = matcher.subtrahend.get(cancelled) == Some(&subject);
            cancelled += usize::from(cancels);
            !cancels
        });
        require(cancelled == self.subtrahend.len())
    }

    /// The fewest places that an alien has to go to, and that alien. It has none if its top symbol is too rare.
    pub(super) fn easiest_alien(&self, store: &Store, goal: Goal) -> Option<(usize, TermId)> {
        let mut groups: Short<Aliens> = Short::new();
        for &alien in self.lists[goal.patterns].iter().filter(|&&pattern| is_alien(store, goal.op, pattern)) {
            let Some(group) = groups.iter_mut().find(|group| store.op(group.largest) == store.op(alien)) else {
                groups.push(Aliens { largest: alien, count: 1 });
                continue;
            };
            group.count += 1;
            if store.size(alien) > store.size(group.largest) {
                group.largest = alien;
            }
        }
        let options = |group: &Aliens| {
            let top = store.op(group.largest);
            let offered = self.lists[goal.subjects].iter().filter(|&&subject| store.op(subject) == top).count();
            if offered < group.count { 0 } else { offered }
        };
        groups.iter().map(|group| (options(group), group.largest)).min()
    }

    /// Tries `alien` against each distinct argument of the subject that occurs as often as it does.
    pub(super) fn place_alien(
        &mut self,
        search: &mut Search,
        frame: usize,
        index: usize,
        alien: TermId,
    ) -> Limited<Flow> {
        let goal = self.goals[index];
        let copies = self.lists[goal.patterns].iter().filter(|&&pattern| pattern == alien).count();
        let places = goal.subjects.places();
        for place in places.start..places.end + 1 - copies {
            let subject = self.lists[place];
            let already_tried = place > places.start && self.lists[place - 1] == subject;
            let too_few = self.lists[place + copies - 1] != subject;
            if already_tried || too_few || search.store.op(subject) != search.store.op(alien) {
                continue;
            }
            let choose = |matcher: &mut Self, _: &mut Store| {
                let patterns = matcher.filtered(goal.patterns, |_, _, pattern| pattern != alien);
                let subjects = matcher.filtered(goal.subjects, |_, at, _| !(place..place + copies).contains(&at));
                matcher.goals.push(Goal { patterns, subjects, ..goal });
                matcher.pairs.push((alien, subject));
            };
            if self.attempt(search, frame, |other, _| other != index, choose)?.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn an_alien_tries_each_argument_with_its_top_symbol() {
        let mut example =
            Example::new("sort S . ops a b : -> S . op g : S -> S . op _+_ : S S -> S [assoc comm] . vars X Y : S .");
        assert_eq!(example.matchers("g(X) + Y", "a + g(a) + g(b)"), ["a, a + g(b)", "b, a + g(a)"]);
    }
}
