//! Equational closedness with respect to a root term (Alpuente, Cuenca-Ortega, Escobar and Meseguer).
//!
//! A variable is closed. So is a term that unifies with no variant equation's left side and has closed arguments, and
//! an instance of the root whose bindings are closed.

use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Want};
use crate::narrow::Narrower;
use crate::term::{Store, TermId};
use crate::util::{Map, Short, deep, stop_if};

/// Remembers its answers, for the terms of one store.
pub struct Closedness {
    root: TermId,
    known: Map<TermId, bool>,
}

impl Closedness {
    pub fn new(root: TermId) -> Self {
        Self { root, known: Map::default() }
    }

    pub fn is_closed(
        &mut self,
        store: &mut Store,
        narrower: &mut Narrower,
        term: TermId,
        budget: &Budget,
    ) -> Limited<bool> {
        if store.is_variable(term) {
            return Ok(true);
        }
        if let Some(&known) = self.known.get(&term) {
            return Ok(known);
        }
        // A root that collapses can bind a variable to the whole term, which proves nothing.
        store.keep();
        self.known.insert(term, false);
        let outcome = deep(|| self.decide(store, narrower, term, budget));
        match outcome {
            Ok(closed) => self.known.insert(term, closed),
            Err(_) => self.known.remove(&term),
        };
        outcome
    }

    fn decide(&mut self, store: &mut Store, narrower: &mut Narrower, term: TermId, budget: &Budget) -> Limited<bool> {
        budget.spend(1 + store.arity(term))?;
        // A term at which no equation can ever apply is no call, so only its arguments matter.
        let arguments = Short::from_slice(store.args(term));
        if !narrower.unifies(store, term, budget)? && self.all_closed(store, narrower, &arguments, budget)? {
            return Ok(true);
        }
        // A call must be covered by the root, under some matcher whose bindings are closed in turn.
        let search =
            Matcher::default().solve(store, (self.root, term), Want::All, budget, &mut |store, solution| {
                self.all_closed(store, narrower, solution.bindings, budget).map(stop_if)
            })?;
        Ok(search.is_break())
    }

    fn all_closed(
        &mut self,
        store: &mut Store,
        narrower: &mut Narrower,
        terms: &[TermId],
        budget: &Budget,
    ) -> Limited<bool> {
        for &term in terms.iter().filter(|&&term| term != TermId::NONE) {
            if !self.is_closed(store, narrower, term, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::narrow::Purpose;
    use crate::testing::Example;

    #[test]
    fn each_call_must_be_an_instance_of_the_root() {
        let mut example =
            Example::new("sort S . op a : -> S . ops c f g : S -> S . eq f(a) = a [variant] . eq g(a) = a [variant] .");
        let mut closedness = Closedness::new(example.term("f(X:S)"));
        let mut narrower = Narrower::new(example.module.theory.clone(), Purpose::Variants);
        for (text, closed) in [("c(f(f(Y:S)))", true), ("f(g(Y:S))", false)] {
            let term = example.term(text);
            assert_eq!(closedness.is_closed(&mut example.store, &mut narrower, term, &Budget::default()), Ok(closed));
        }
    }
}
