//! Matching under an operator that is not associative: commutative, with an identity on either side, or idempotent.
//! There are at most five ways to see the subject as an application, and each is tried.

use std::ops::ControlFlow::{Break, Continue};

use super::goal::{Goal, Progress};
use super::matcher::{Matcher, Pair, Search};
use crate::budget::Limited;
use crate::term::{Store, TermId};
use crate::util::{Flow, Short};

/// The left and right arguments with which the pattern's operator would give the subject.
fn views(store: &Store, (pattern, subject): Pair) -> Short<[TermId; 2]> {
    let op = store.op(pattern);
    let axioms = store.axioms(pattern);
    let mut views = Short::new();
    if store.op(subject) == op {
        let [left, right] = [store.arg(subject, 0), store.arg(subject, 1)];
        views.push([left, right]);
        if axioms.comm {
            views.push([right, left]);
        }
    }
    if let Some(identity) = store.identity(op) {
        if axioms.right_id {
            views.push([subject, identity]);
        }
        if axioms.left_id {
            views.push([identity, subject]);
        }
    }
    if axioms.idem {
        views.push([subject, subject]);
    }
    views
}

impl Matcher {
    /// The ways to pair the pattern's two arguments with values, as far as their top symbols tell.
    fn sides(&self, store: &Store, goal: Goal) -> Short<[Pair; 2]> {
        let pattern = self.lists[goal.patterns][0];
        let subject = self.lists[goal.subjects][0];
        let mut sides = Short::new();
        for [left, right] in views(store, (pattern, subject)) {
            let pairs = [(store.arg(pattern, 1), right), (store.arg(pattern, 0), left)];
            if pairs.iter().all(|&pair| self.may_match(store, pair)) && !sides.contains(&pairs) {
                sides.push(pairs);
            }
        }
        sides
    }

    fn may_match(&self, store: &Store, (pattern, subject): Pair) -> bool {
        match self.known(store, pattern) {
            Some(value) => value == subject,
            None if store.is_variable(pattern) => store.fits(subject, store.sort(pattern)),
            None => store.is_collapsible(pattern) || store.op(pattern) == store.op(subject),
        }
    }

    pub(super) fn simplify_binary(&mut self, store: &Store, goal: Goal) -> Progress {
        match self.sides(store, goal)[..] {
            [] => Progress::Failed,
            [pairs] => {
                self.pairs.extend(pairs);
                Progress::Solved
            }
            _ => Progress::Stuck,
        }
    }

    pub(super) fn choose_sides(&mut self, search: &mut Search, frame: usize, index: usize) -> Limited<Flow> {
        for pairs in self.sides(search.store, self.goals[index]) {
            let choose = |matcher: &mut Self, _: &mut Store| matcher.pairs.extend(pairs);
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
    fn a_constant_is_an_application_with_the_identity_on_either_side() {
        let mut example = Example::new("sort S . ops a e : -> S . op u : S S -> S [id: e] . vars X Y : S .");
        assert_eq!(example.matchers("u(X, Y)", "a"), ["a, e", "e, a"]);
    }
}
