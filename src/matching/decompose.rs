//! Takes a pattern and its subject apart at the top: into a binding, pairs of arguments, or a goal.

use super::goal::{Clash, Goal, Shape, require};
use super::matcher::{Matcher, Pair};
use crate::term::{Store, TermId};

/// Patterns of this size may be small as graphs, so their pairs are remembered.
const MAYBE_SHARED: u32 = 256;

impl Matcher {
    #[inline]
    pub(super) fn decompose(&mut self, store: &mut Store, pair: Pair) -> Result<(), Clash> {
        let (pattern, subject) = pair;
        if let Some(value) = self.known(store, pattern) {
            return require(value == subject);
        }
        if let Some(variable) = store.as_variable(pattern) {
            self.bind(variable, subject);
            return require(store.fits(subject, store.sort(pattern)));
        }
        if store.is_collapsible(pattern) {
            self.defer(store, pair, &[]);
            return require(store.kind(pattern) == store.kind(subject));
        }

        // Any other pattern keeps its top symbol. Unless something in it can vanish, it does not shrink either.
        let op = store.op(pattern);
        let size = store.size(pattern);
        require(op == store.op(subject))?;
        require(size <= store.size(subject) || !store.units().is_empty() || !store.is_stable(pattern))?;
        if size >= MAYBE_SHARED && store.arity(pattern) > 1 && !self.is_new(pair) {
            return Ok(());
        }

        let axioms = store.axioms(pattern);
        if axioms.assoc || axioms.comm {
            self.defer(store, pair, &[]);
        } else if axioms.iter {
            // What stands under the pattern's tower takes the lower part of the subject's.
            let own = store.count(pattern);
            let whole = store.count(subject);
            require(own <= whole)?;
            let rest = store.iterate(op, whole - own, store.arg(subject, 0));
            self.pairs.push((store.arg(pattern, 0), rest));
        } else {
            self.push_pairs(store.args(pattern), store.args(subject));
        }
        Ok(())
    }

    /// Makes a goal of the pair. `margin` is empty, or the extension that an associative pattern has at its open ends.
    pub(super) fn defer(&mut self, store: &Store, (pattern, subject): Pair, margin: &[TermId]) {
        let op = store.op(pattern);
        let axioms = store.axioms(pattern);
        let goal = if axioms.is_ac() {
            let patterns = self.list([store.args(pattern), margin]);
            let subjects = self.list([store.summands(op, &subject)]);
            Goal { op, shape: Shape::Sum, patterns, subjects, firm: None }
        } else if axioms.assoc {
            self.word_goal(store, (pattern, subject), margin)
        } else {
            let patterns = self.list([&[pattern]]);
            let subjects = self.list([&[subject]]);
            Goal { op, shape: Shape::Binary, patterns, subjects, firm: None }
        };
        self.goals.push(goal);
    }

    fn word_goal(&mut self, store: &Store, (pattern, subject): Pair, margin: &[TermId]) -> Goal {
        let op = store.op(pattern);
        let axioms = store.axioms(pattern);
        let patterns = self.list([margin, store.args(pattern), margin]);
        let subjects = self.list([store.summands(op, &subject)]);
        let mut goal = Goal { op, shape: Shape::Word, patterns, subjects, firm: None };
        // A left identity stays when it is the last letter, and a right identity when it is the first.
        if axioms.left_id != axioms.right_id {
            let places = patterns.places();
            let firm = if axioms.left_id { places.end - 1 - margin.len() } else { places.start + margin.len() };
            goal.firm = Some(firm as u32);
            if subjects.is_empty() {
                goal.subjects = self.list([&[subject]]);
            }
        }
        goal
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn a_variable_under_a_tower_takes_the_rest_of_a_higher_one() {
        let mut example = Example::new("sort N . op z : -> N . op s : N -> N [iter] . var X : N .");
        assert_eq!(example.matchers("s(s(X))", "s(s(s(z)))"), ["s(z)"]);
        assert!(example.matchers("s(s(X))", "s(z)").is_empty());
    }
}
