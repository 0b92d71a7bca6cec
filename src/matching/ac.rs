//! Matching modulo associativity and commutativity, with or without identity: both sides are sorted multisets.
//!
//! Known arguments are subtracted, and each rigid alien is tried against the subject's arguments with its top symbol.
//! What is left can take any number of arguments, and goes to `distribute`.

use super::{EXTENSION, Goal, Matcher, Progress, Search};
use crate::budget::Limited;
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::Short;

fn is_alien(store: &Store, op: OpId, pattern: TermId) -> bool {
    pattern != EXTENSION && store.is_rigid(pattern) && !store.may_vanish_under(op, pattern)
}

impl Matcher {
    pub(super) fn simplify_sum(&mut self, store: &mut Store, goal: &mut Goal) -> Progress {
        if !self.subtract_known(store, goal) {
            return Progress::Failed;
        }
        let (patterns, subjects) = (&self.lists[goal.patterns.range()], &self.lists[goal.subjects.range()]);
        let (mut least, mut exact) = (0, true);
        for &pattern in patterns {
            least += usize::from(pattern != EXTENSION && !store.may_vanish_under(goal.op, pattern));
            exact = exact && pattern != EXTENSION && store.is_one_summand(goal.op, pattern);
        }
        if least > subjects.len() || (exact && least < subjects.len()) {
            return Progress::Failed;
        }
        match *patterns {
            [] => {}
            [EXTENSION] => self.extension[1] = goal.subjects,
            [only] => self.pairs.push((only, store.make(goal.op, subjects))),
            [first, .., last] if first == last => {
                let copies = patterns.len();
                if subjects.chunks(copies).any(|run| run.len() < copies || run[0] != run[copies - 1]) {
                    return Progress::Failed;
                }
                let share: Short<TermId> = subjects.iter().copied().step_by(copies).collect();
                self.pairs.push((first, store.make(goal.op, &share)));
            }
            _ => return Progress::Stuck,
        }
        Progress::Solved
    }

    fn subtract_known(&mut self, store: &Store, goal: &mut Goal) -> bool {
        let is_known = |&pattern: &TermId| pattern != EXTENSION && self.known(store, pattern).is_some();
        if !self.lists[goal.patterns.range()].iter().any(is_known) {
            return true;
        }
        self.removed.clear();
        let op = goal.op;
        goal.patterns = self.filtered(goal.patterns, |matcher, _, pattern| {
            let value = if pattern == EXTENSION { None } else { matcher.known(store, pattern) };
            value.map(|value| matcher.removed.extend_from_slice(store.summands(op, &value))).is_none()
        });
        self.removed.sort_unstable();
        let mut found = 0;
        goal.subjects = self.filtered(goal.subjects, |matcher, _, subject| {
            let cancels = matcher.removed.get(found) == Some(&subject);
            found += usize::from(cancels);
            !cancels
        });
        found == self.removed.len()
    }

    /// The alien with the fewest places to go, and their number: none if its top symbol is too rare in the subject.
    pub(super) fn easiest_alien(&self, store: &Store, goal: Goal) -> Option<(usize, TermId)> {
        let mut tops: Short<(TermId, usize)> = Short::new();
        for &pattern in self.lists[goal.patterns.range()].iter().filter(|&&pattern| is_alien(store, goal.op, pattern)) {
            match tops.iter_mut().find(|(alien, _)| store.op(*alien) == store.op(pattern)) {
                Some((alien, count)) => {
                    // A larger pattern fails sooner.
                    *alien = if store.size(pattern) > store.size(*alien) { pattern } else { *alien };
                    *count += 1;
                }
                None => tops.push((pattern, 1)),
            }
        }
        let choices = tops.into_iter().map(|(alien, needed)| {
            let offered =
                self.lists[goal.subjects.range()].iter().filter(|&&subject| store.op(subject) == store.op(alien));
            let offered = offered.count();
            (if offered < needed { 0 } else { offered }, alien)
        });
        choices.min()
    }

    pub(super) fn place_alien(
        &mut self,
        search: &mut Search,
        frame: usize,
        index: usize,
        alien: TermId,
    ) -> Limited<bool> {
        let goal = self.goals[index];
        let copies = self.lists[goal.patterns.range()].iter().filter(|&&pattern| pattern == alien).count();
        let subjects = goal.subjects.range();
        for place in subjects.start..subjects.end + 1 - copies {
            let subject = self.lists[place];
            let repeated = place > subjects.start && self.lists[place - 1] == subject;
            if repeated
                || self.lists[place + copies - 1] != subject
                || search.store.op(subject) != search.store.op(alien)
            {
                continue;
            }
            let choose = |matcher: &mut Self, _: &mut Store| {
                let patterns = matcher.filtered(goal.patterns, |_, _, pattern| pattern != alien);
                let subjects = matcher.filtered(goal.subjects, |_, at, _| !(place..place + copies).contains(&at));
                matcher.goals.push(Goal { patterns, subjects, ..goal });
                matcher.pairs.push((alien, subject));
            };
            if self.attempt(search, frame, |other, _| other != index, choose)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
