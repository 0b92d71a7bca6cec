//! Matching under an operator that is not associative: commutative, with an identity on either side, or idempotent.
//! There are at most five ways to see the subject as an application, and each is tried.

use super::{Goal, Matcher, Progress, Search};
use crate::budget::Limited;
use crate::term::{Store, TermId};
use crate::util::Short;

impl Matcher {
    /// The values that the pattern's two arguments can take, as far as their top symbols tell.
    fn sides(&self, store: &Store, goal: Goal) -> Short<[(TermId, TermId); 2]> {
        let (pattern, subject) = (self.lists[goal.patterns.start as usize], self.lists[goal.subjects.start as usize]);
        let (axioms, identity) = (store.axioms(pattern), store.identity(goal.op));
        let own = (store.op(subject) == goal.op).then(|| [store.arg(subject, 0), store.arg(subject, 1)]);
        let views = [
            own,
            own.filter(|_| axioms.comm).map(|[left, right]| [right, left]),
            identity.filter(|_| axioms.right_id).map(|identity| [subject, identity]),
            identity.filter(|_| axioms.left_id).map(|identity| [identity, subject]),
            axioms.idem.then_some([subject, subject]),
        ];
        let fits = |&(pattern, subject): &(TermId, TermId)| match self.known(store, pattern) {
            Some(value) => value == subject,
            None if store.is_variable(pattern) => store.fits(subject, store.sort(pattern)),
            None => store.is_collapsible(pattern) || store.op(pattern) == store.op(subject),
        };
        let mut sides = Short::new();
        for [left, right] in views.into_iter().flatten() {
            let pairs = [(store.arg(pattern, 1), right), (store.arg(pattern, 0), left)];
            if pairs.iter().all(fits) && !sides.contains(&pairs) {
                sides.push(pairs);
            }
        }
        sides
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

    pub(super) fn choose_sides(&mut self, search: &mut Search, frame: usize, index: usize) -> Limited<bool> {
        for pairs in self.sides(search.store, self.goals[index]) {
            if self.attempt(search, frame, |other, _| other != index, |matcher, _| matcher.pairs.extend(pairs))? {
                return Ok(true);
            }
        }
        Ok(false)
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
