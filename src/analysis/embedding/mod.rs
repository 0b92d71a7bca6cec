//! Homeomorphic embedding modulo the axioms (Alpuente, Cuenca-Ortega, Escobar and Meseguer).
//!
//! A term embeds another if deleting symbols from a term equal to the first gives one equal to the second, with all
//! variables of a kind alike. Either their top symbols *couple*, and the arguments embed each other, or the search *dives*
//! into an argument of the larger term. Under associativity the arguments of a sum may be spread over nested sums:
//! `sums` decides that.

mod assignment;
mod sums;

use crate::budget::{Budget, Limited};
use crate::signature::OpId;
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, Short, deep};

/// Remembers its answers, for the terms of one store.
#[derive(Default)]
pub struct Embedding {
    erased: Map<TermId, TermId>,
    known: Map<(TermId, TermId), bool>,
    /// The most arguments of a sum under the operator that deletion can make of the term.
    capacities: Map<(OpId, TermId), usize>,
}

impl Embedding {
    pub fn embeds(&mut self, store: &mut Store, big: TermId, small: TermId, budget: &Budget) -> Limited<bool> {
        let big = self.erase(store, big);
        let small = self.erase(store, small);
        let outcome = self.holds(store, big, small, budget);
        store.keep();
        // The questions that were under way still have their provisional answer.
        if outcome.is_err() {
            self.known.clear();
        }
        outcome
    }

    /// The term with one variable for each kind.
    fn erase(&mut self, store: &mut Store, term: TermId) -> TermId {
        if store.is_ground(term) {
            return term;
        }
        if let Some(&erased) = self.erased.get(&term) {
            return erased;
        }
        let erased = if store.is_variable(term) {
            store.variable(VarId::new(store.kind(term).index()), store.kind(term))
        } else {
            let mut arguments: Short<TermId> = Short::from_slice(store.args(term));
            for argument in &mut arguments {
                *argument = deep(|| self.erase(store, *argument));
            }
            store.remake(term, &arguments)
        };
        self.erased.insert(term, erased);
        erased
    }

    fn holds(&mut self, store: &mut Store, big: TermId, small: TermId, budget: &Budget) -> Limited<bool> {
        if big == small {
            return Ok(true);
        }
        // Only an identity or idempotence can make a term larger.
        let keeps_size = store.units().is_empty() && store.is_stable(small) && !store.axioms(small).idem;
        if keeps_size && store.size(small) > store.size(big) {
            return Ok(false);
        }
        if let Some(&known) = self.known.get(&(big, small)) {
            return Ok(known);
        }
        budget.spend(1 + store.arity(big))?;
        // An identity with arguments can lead back to the same question.
        self.known.insert((big, small), false);
        let holds = deep(|| self.decide(store, big, small, budget))?;
        self.known.insert((big, small), holds);
        Ok(holds)
    }

    fn decide(&mut self, store: &mut Store, big: TermId, small: TermId, budget: &Budget) -> Limited<bool> {
        // The axioms can add identities to the larger term, and those may account for all or a part of the smaller.
        if self.comes_free(store, small, big, budget)? {
            return Ok(true);
        }
        if let Some(rest) = self.without_padding(store, small, budget)? {
            return self.holds(store, big, rest, budget);
        }
        // Idempotence can double the larger term, so each argument has the whole of it.
        let axioms = store.axioms(small);
        if axioms.idem {
            let wanted = Short::from_slice(store.args(small));
            return self.pairwise(store, &[big, big], &wanted, budget);
        }
        let same_top = store.op(small) == store.op(big) && store.arity(small) > 0;
        // Two towers cancel as far as the lower one goes. Diving could do no better.
        if same_top && axioms.iter {
            let left = store.count(small) - store.count(small).min(store.count(big));
            let rest = store.iterate(store.op(small), left, store.arg(small, 0));
            let foot = store.arg(big, 0);
            return self.holds(store, foot, rest, budget);
        }
        if same_top && self.couples(store, big, small, budget)? {
            return Ok(true);
        }
        self.dives(store, big, small, budget)
    }

    /// Whether an identity that the axioms can put beside `host` embeds `small`.
    fn comes_free(&mut self, store: &mut Store, small: TermId, host: TermId, budget: &Budget) -> Limited<bool> {
        if store.units().is_empty() || !store.is_ground(small) {
            return Ok(false);
        }
        let signature = store.signature().clone();
        let kind = store.kind(host);
        for op in signature.ops().filter(|&op| signature.op(op).range == kind) {
            if let Some(identity) = store.identity(op)
                && self.holds(store, identity, small, budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What is left of `small` without the arguments that its operator's identity embeds, if there are any.
    fn without_padding(&mut self, store: &mut Store, small: TermId, budget: &Budget) -> Limited<Option<TermId>> {
        let op = store.op(small);
        let axioms = store.axioms(small);
        if !axioms.has_identity() {
            return Ok(None);
        }
        let Some(identity) = store.identity(op) else { return Ok(None) };
        let wanted = Short::from_slice(store.args(small));
        let mut needed = Short::new();
        for (place, &argument) in wanted.iter().enumerate() {
            let is_padding =
                axioms.drops_identity_at(place, wanted.len()) && self.holds(store, identity, argument, budget)?;
            if !is_padding {
                needed.push(argument);
            }
        }
        if needed.len() == wanted.len() {
            return Ok(None);
        }
        Ok(Some(match needed[..] {
            [] => identity,
            [only] => only,
            _ => store.make(op, &needed),
        }))
    }

    /// Whether the arguments of `big` embed those of `small`, which has the same operator.
    fn couples(&mut self, store: &mut Store, big: TermId, small: TermId, budget: &Budget) -> Limited<bool> {
        let op = store.op(small);
        let axioms = store.axioms(small);
        let offered = Short::from_slice(store.args(big));
        let wanted = Short::from_slice(store.args(small));
        if axioms.is_ac() {
            return self.spread(store, op, &offered, &wanted, budget);
        }
        if axioms.assoc {
            return self.in_order(store, op, &offered, &wanted, budget);
        }
        if self.pairwise(store, &offered, &wanted, budget)? {
            return Ok(true);
        }
        Ok(axioms.comm && self.pairwise(store, &[offered[1], offered[0]], &wanted, budget)?)
    }

    /// Whether one argument of `big` embeds the whole of `small`.
    fn dives(&mut self, store: &mut Store, big: TermId, small: TermId, budget: &Budget) -> Limited<bool> {
        for argument in Short::from_slice(store.args(big)) {
            if self.holds(store, argument, small, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn pairwise(&mut self, store: &mut Store, offered: &[TermId], wanted: &[TermId], budget: &Budget) -> Limited<bool> {
        for (&big, &small) in offered.iter().zip(wanted) {
            if !self.holds(store, big, small, budget)? {
                return Ok(false);
            }
        }
        Ok(offered.len() == wanted.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_term_embeds_what_deletion_leaves_of_it() {
        let mut example = Example::new(
            "sort S . ops a b c : -> S . ops f g : S -> S . op _+_ : S S -> S [assoc comm] . op _;_ : S S -> S [assoc] .",
        );
        let rows = [
            ("f(g(X:S))", "f(Y:S)", true),
            ("f(g(a))", "g(f(a))", false),
            ("f(a + c) + b", "a + b + c", true),
            ("f(a ; c) + b", "a + b + c", false),
            ("a ; f(b ; c)", "a ; b ; c", true),
            ("a ; f(c ; b)", "a ; b ; c", false),
        ];
        for (big, small, holds) in rows {
            let [one, other] = [big, small].map(|text| example.term(text));
            let found = Embedding::default().embeds(&mut example.store, one, other, &Budget::default());
            assert_eq!(found, Ok(holds), "{big} and {small}");
        }
    }
}
