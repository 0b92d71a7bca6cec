//! Unification under commutativity and identities, and the case splits that identities force on other theories.
//!
//! A term collapses when all its arguments but one become the identity. Each way to do so is a branch.

use std::ops::ControlFlow::{Break, Continue};

use super::problem::Pair;
use super::search::Search;
use crate::budget::Limited;
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Flow, Short};

impl Search<'_> {
    /// Tries each collapse of `term`, with the equation that `then` makes of the surviving argument.
    fn collapse(&mut self, stuck: &[Pair], term: TermId, then: impl Fn(&mut Store, TermId) -> Pair) -> Limited<Flow> {
        if !self.store.is_collapsible(term) {
            return Ok(Continue(()));
        }
        let Some(identity) = self.store.identity(self.store.op(term)) else { return Ok(Continue(())) };
        let axioms = self.store.axioms(term);
        let arguments = Short::from_slice(self.store.args(term));
        for (survivor, &argument) in arguments.iter().enumerate() {
            let others = (0..arguments.len()).filter(|&place| place != survivor);
            let may_vanish = |place: usize| {
                axioms.drops_identity_at(place, arguments.len()) && self.store.may_equal(arguments[place], identity)
            };
            let already_tried = axioms.comm && arguments[..survivor].contains(&argument);
            if already_tried || !others.clone().all(may_vanish) {
                continue;
            }
            let choose = |search: &mut Self| {
                search.pairs.push(then(search.store, argument));
                search.pairs.extend(others.map(|place| (arguments[place], identity)));
            };
            if self.attempt(stuck, choose)?.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }

    /// Solves an equation whose left side has a binary operator that is not associative.
    pub(super) fn solve_binary(&mut self, stuck: &[Pair], left: TermId, right: TermId) -> Limited<Flow> {
        // If both sides keep their top symbol, the arguments are equal in order or crosswise.
        if self.store.op(left) == self.store.op(right) {
            let [l0, l1] = [0, 1].map(|place| self.store.arg(left, place));
            let [r0, r1] = [0, 1].map(|place| self.store.arg(right, place));
            let in_order = [(l1, r1), (l0, r0)];
            let crosswise = [(l1, r0), (l0, r1)];
            let mut pairings = vec![in_order];
            if self.store.axioms(left).comm && l0 != l1 && r0 != r1 {
                pairings.push(crosswise);
            }

            // An argument that both sides have cancels: the other pairing gives only instances.
            if let Some(&cancelling) = pairings.iter().find(|pairs| pairs.iter().any(|(a, b)| a == b)) {
                pairings = vec![cancelling];
            }
            for pairs in pairings {
                if self.attempt(stuck, |search| search.pairs.extend(pairs))?.is_break() {
                    return Ok(Break(()));
                }
            }
        }

        // Otherwise one of the sides collapses.
        if self.collapse(stuck, left, |_, survivor| (survivor, right))?.is_break() {
            return Ok(Break(()));
        }
        self.collapse(stuck, right, |_, survivor| (left, survivor))
    }

    /// Solves `variable =? term` where the variable occurs in the term.
    pub(super) fn break_cycle(&mut self, stuck: &[Pair], variable: TermId, term: TermId) -> Limited<Flow> {
        // Either the term collapses,
        if self.collapse(stuck, term, |_, survivor| (survivor, variable))?.is_break() {
            return Ok(Break(()));
        }

        // or the variable disappears from it as a part of some identity.
        let units = self.store.units().to_vec();
        for part in self.store.subterms(&units) {
            if self.store.op(part) != self.store.op(term) || !self.store.has_sort(part, self.store.sort(variable)) {
                continue;
            }
            if self.attempt(stuck, |search| search.pairs.extend([(term, variable), (variable, part)]))?.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }

    /// Covers the unifiers of an equation under the associative `op` in which an alien argument collapses or vanishes.
    /// After it, every alien can be taken for exactly one argument.
    pub(super) fn collapse_aliens(&mut self, stuck: &[Pair], op: OpId, pair: Pair) -> Limited<Flow> {
        for alien in self.open_aliens(op, pair) {
            if self.assumed_rigid.contains(&alien) {
                continue;
            }
            self.require_support(alien)?;
            // Bindings turn the alien into what it collapses to. But an equation with a compound identity may need a
            // choice first, and the same split would be made again meanwhile. So then the alien is replaced at once.
            let is_compound = self.store.identity(self.store.op(alien)).is_some_and(|unit| self.store.arity(unit) > 0);
            let collapsed = |store: &mut Store, survivor| {
                if is_compound { replace(store, op, pair, alien, survivor) } else { pair }
            };
            if self.collapse(stuck, alien, collapsed)?.is_break() {
                return Ok(Break(()));
            }
            if let Some(identity) = self.identity_like(op, alien) {
                let vanish = |search: &mut Self| {
                    let rest = replace(search.store, op, pair, alien, identity);
                    search.pairs.extend([rest, (alien, identity)]);
                };
                if self.attempt(stuck, vanish)?.is_break() {
                    return Ok(Break(()));
                }
            }
            self.assumed_rigid.push(alien);
        }
        Ok(Continue(()))
    }

    /// Whether [`Self::collapse_aliens`] has nothing to do for this equation.
    pub(super) fn has_rigid_aliens(&self, op: OpId, pair: Pair) -> bool {
        self.open_aliens(op, pair).into_iter().all(|alien| {
            let is_rigid = self.store.is_rigid(alien) && self.identity_like(op, alien).is_none();
            (is_rigid && self.require_support(alien).is_ok()) || self.assumed_rigid.contains(&alien)
        })
    }

    /// The arguments under `op`, on both sides, that are neither variables nor ground.
    fn open_aliens(&self, op: OpId, (left, right): Pair) -> Short<TermId> {
        let store = &*self.store;
        let arguments = store.summands(op, &left).iter().chain(store.summands(op, &right));
        arguments.copied().filter(|&term| !store.is_variable(term) && !store.is_ground(term)).collect()
    }

    /// The identity of `op`, if it has the alien's top symbol.
    fn identity_like(&self, op: OpId, alien: TermId) -> Option<TermId> {
        self.store.identity(op).filter(|&identity| self.store.op(identity) == self.store.op(alien))
    }
}

/// The equation with `new` in the place of the argument `old` of `op`, on both sides.
fn replace(store: &mut Store, op: OpId, (left, right): Pair, old: TermId, new: TermId) -> Pair {
    let mut replaced = |side: TermId| {
        let arguments = store.summands(op, &side).iter().map(|&argument| if argument == old { new } else { argument });
        store.make(op, &arguments.collect::<Short<_>>())
    };
    (replaced(left), replaced(right))
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn a_term_collapses_to_either_argument() {
        let mut example = Example::new("sort S . ops a e : -> S . op u : S S -> S [id: e] . vars X Y : S .");
        assert_eq!(example.unifiers(&[("u(X, Y)", "a")]), ["a, e", "e, a"]);
    }

    #[test]
    fn an_alien_vanishes_as_an_identity_that_holds_a_sum() {
        let mut example = Example::new(
            "sort S . ops a b : -> S . op g : S -> S . op _*_ : S S -> S [assoc comm] .
             op _+_ : S S -> S [assoc comm id: g(a * b)] . vars X Y Z : S .",
        );
        assert_eq!(example.unifiers(&[("g(X * Y) + Z", "a")]), ["a, b, a", "b, a, a"]);
    }
}
