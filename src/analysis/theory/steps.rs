//! All single rewrite steps from a term, at every position and with every matcher.

use super::checker::{ByTop, Checker};
use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Receiver, Want};
use crate::term::{Store, TermId};
use crate::util::{Flow, Short, deep};

/// The unconditional equations in scope.
pub struct Steps {
    sides: ByTop<[TermId; 2]>,
    matcher: Matcher,
}

impl Steps {
    pub fn new(checker: &Checker) -> Self {
        let usable = checker.scope.equations.iter().filter(|&&id| checker.is_unconditional(id));
        let equations = usable.map(|&id| &checker.theory.equations[id]);
        let sides = ByTop::new(&checker.store, equations.map(|equation| (equation.lhs, [equation.lhs, equation.rhs])));
        Self { sides, matcher: Matcher::default() }
    }

    /// The sides of the equations that may apply at the top of `term`.
    pub fn candidates(&self, store: &Store, term: TermId) -> Vec<[TermId; 2]> {
        self.sides.matching(store, term)
    }

    /// Some may be listed twice. The inner levels of a tower are not tried.
    pub fn successors(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<Vec<TermId>> {
        budget.tick()?;
        let mut found = self.at_top(store, term, budget)?;
        let arguments = Short::from_slice(store.args(term));
        for (place, &argument) in arguments.iter().enumerate() {
            for successor in deep(|| self.successors(store, argument, budget))? {
                let mut changed = arguments.clone();
                changed[place] = successor;
                found.push(store.remake(term, &changed));
            }
        }
        store.keep();
        Ok(found)
    }

    fn at_top(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<Vec<TermId>> {
        let mut found = Vec::new();
        for [lhs, rhs] in self.candidates(store, term) {
            let receiver: &mut Receiver = &mut |store, solution| {
                let [before, after] = solution.extension;
                let contractum = store.apply(rhs, solution.bindings);
                if before.is_empty() && after.is_empty() {
                    found.push(contractum);
                } else {
                    found.push(store.remake(term, &[before, &[contractum], after].concat()));
                }
                store.keep();
                Ok(Flow::Continue(()))
            };
            let _all = self.matcher.solve_within(store, (lhs, term), Want::All, budget, receiver)?;
        }
        Ok(found)
    }
}
