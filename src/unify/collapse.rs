//! Unification under commutativity and identities, and the case splits that identities force on other theories.
//!
//! A term collapses when all its arguments but one become the identity. Each way to do so is a branch.

use super::{Pair, Search};
use crate::budget::Limited;
use crate::signature::OpId;
use crate::term::TermId;
use crate::util::Short;

impl Search<'_, '_, '_, '_> {
    /// Tries each collapse of `term`, with the equation that `then` makes of the surviving argument.
    fn collapse(&mut self, stuck: &[Pair], term: TermId, then: impl Fn(TermId) -> Pair) -> Limited<bool> {
        let identity = self.store.is_collapsible(term).then(|| self.store.identity(self.store.op(term)));
        let Some(identity) = identity.flatten() else { return Ok(false) };
        let (axioms, arguments) = (self.store.axioms(term), Short::from_slice(self.store.args(term)));
        for (survivor, &argument) in arguments.iter().enumerate() {
            let others = || arguments.iter().copied().enumerate().filter(move |&(place, _)| place != survivor);
            let vanishes = |(place, other)| {
                axioms.drops_identity_at(place, arguments.len()) && self.store.may_equal(other, identity)
            };
            if arguments[..survivor].contains(&argument) && axioms.comm || !others().all(vanishes) {
                continue;
            }
            let choose = |search: &mut Self| {
                search.pairs.push(then(argument));
                search.pairs.extend(others().map(|(_, other)| (other, identity)));
            };
            if self.attempt(stuck, choose)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn solve_binary(&mut self, stuck: &[Pair], left: TermId, right: TermId) -> Limited<bool> {
        if self.store.op(left) == self.store.op(right) {
            let ([l0, l1], [r0, r1]) =
                ([0, 1].map(|i| self.store.arg(left, i)), [0, 1].map(|i| self.store.arg(right, i)));
            let swaps = self.store.axioms(left).comm && l0 != l1 && r0 != r1;
            if self.attempt(stuck, |search| search.pairs.extend([(l1, r1), (l0, r0)]))?
                || (swaps && self.attempt(stuck, |search| search.pairs.extend([(l1, r0), (l0, r1)]))?)
            {
                return Ok(true);
            }
        }
        Ok(self.collapse(stuck, left, |survivor| (survivor, right))?
            || self.collapse(stuck, right, |survivor| (left, survivor))?)
    }

    /// Solves `variable =? term` where the variable occurs in the term. Either the term collapses, or the variable
    /// disappears from it as a part of some identity.
    pub(super) fn break_cycle(&mut self, stuck: &[Pair], variable: TermId, term: TermId) -> Limited<bool> {
        if self.collapse(stuck, term, |survivor| (survivor, variable))? {
            return Ok(true);
        }
        let units = self.store.units().to_vec();
        for part in self.store.subterms(&units) {
            let fits =
                self.store.op(part) == self.store.op(term) && self.store.has_sort(part, self.store.sort(variable));
            if fits && self.attempt(stuck, |search| search.pairs.extend([(term, variable), (variable, part)]))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Covers the unifiers of an equation under the associative `op` in which an alien argument collapses or vanishes.
    /// After it, every alien can be taken for exactly one argument.
    pub(super) fn collapse_aliens(&mut self, stuck: &[Pair], op: OpId, pair: Pair) -> Limited<bool> {
        let sides = [self.store.summands(op, &pair.0), self.store.summands(op, &pair.1)];
        let is_alien = |&term: &TermId| !self.store.is_variable(term) && !self.store.is_ground(term);
        let aliens: Short<TermId> = sides.into_iter().flatten().copied().filter(is_alien).collect();
        for alien in aliens {
            if self.assumed_rigid.contains(&alien) {
                continue;
            }
            self.require_support(alien)?;
            if self.collapse(stuck, alien, |_| pair)? {
                return Ok(true);
            }
            if let Some(identity) = self.store.identity(op)
                && self.store.op(identity) == self.store.op(alien)
                && self.attempt(stuck, |search| search.pairs.extend([pair, (alien, identity)]))?
            {
                return Ok(true);
            }
            self.assumed_rigid.push(alien);
        }
        Ok(false)
    }
}
