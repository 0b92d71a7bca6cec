//! The narrowing steps from one variant (Escobar, Sasse and Meseguer 2012).
//!
//! A step unifies a non-variable subterm, the *redex*, with a variant equation's left side. Only unifiers that leave the
//! variant's substitution irreducible count, and among those only the most general on the term's variables.
//!
//! The same redex comes up in many variants. So its unifiers are computed once (`collect`, `memory`), with its variables
//! numbered from 0, and are then placed into each variant, where those of different redexes compete (`rivalry`). The
//! parts of the substitution that the redex's variables alone decide are its *guards*. They prune its unifiers.

mod collect;
mod memory;
#[cfg(test)]
mod properties;
mod rivalry;

use std::ops::ControlFlow::Break;
use std::sync::Arc;
use std::time::Duration;

use super::moves::Move;
use super::overlap::overlap;
use super::redexes::{equations_for, redexes};
use crate::budget::{Budget, Halt, Limited};
use crate::rewrite::{EquationId, Rewriter, Theory};
use crate::term::{Store, TermId};
use crate::unify::{Coverage, Receiver};
use crate::util::Map;
use memory::Memory;
use rivalry::{Rivalry, Site};

/// What a term is narrowed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Variants,
    /// The term is a unification problem, whose solutions are steps too.
    Unifiers,
}

/// Finds steps for the terms of one store.
pub struct Narrower {
    pub rewriter: Rewriter,
    purpose: Purpose,
    memory: Memory,
    rivalry: Rivalry,
    /// The answers of [`Self::unifies`], by a redex with its variables numbered from 0.
    narrowable: Map<TermId, bool>,
    pub coverage: Coverage,
    /// By equation: the time spent on unifying with it.
    pub time: Vec<Duration>,
}

impl Narrower {
    pub fn new(theory: Arc<Theory>, purpose: Purpose) -> Self {
        Self {
            time: vec![Duration::ZERO; theory.equations.len()],
            rewriter: Rewriter::new(theory),
            purpose,
            memory: Memory::default(),
            rivalry: Rivalry::default(),
            narrowable: Map::default(),
            coverage: Coverage::Complete,
        }
    }

    /// The most general steps from `term` that may leave the terms `irreducible` so, in breadth-first and then module
    /// order. The indices of the variant's variables are below `bound`.
    pub(super) fn moves(
        &mut self,
        store: &mut Store,
        term: TermId,
        irreducible: &[TermId],
        bound: usize,
        budget: &Budget,
    ) -> Limited<Vec<Move>> {
        // A unification problem is a redex itself: the step there solves it.
        let mut redexes = redexes(self.rewriter.theory(), store, term, budget)?;
        if self.purpose == Purpose::Unifiers {
            redexes.insert(0, term);
        }

        // Each most general unifier of each redex is a step, unless it is an instance of a step at another.
        let mut sites = Vec::with_capacity(redexes.len());
        for redex in redexes {
            let variables = store.variables(&[redex]);
            let found = self.unifiers_of(store, redex, &variables, irreducible, budget)?;
            sites.push(Site { redex, variables, found });
        }
        self.rivalry.moves(store, &sites, bound, budget)
    }

    /// Whether the unifiers that guards or rivals would prune can be told apart cheaply, and by declared sorts.
    fn takes_shortcuts(&self) -> bool {
        let theory = self.rewriter.theory();
        theory.memberships.is_empty() && theory.store.units().is_empty()
    }

    /// Whether `redex` itself unifies with a variant equation's left side. If that cannot be decided, it may.
    pub fn unifies(&mut self, store: &mut Store, redex: TermId, budget: &Budget) -> Limited<bool> {
        let theory = self.rewriter.theory();
        let equations = equations_for(theory, store, redex);
        if equations.is_empty() {
            return Ok(false);
        }
        let mut renamed = [redex];
        let variables = store.renumber(&mut renamed);
        store.keep();
        let [redex] = renamed;
        if let Some(&known) = self.narrowable.get(&redex) {
            return Ok(known);
        }
        let unifies = may_overlap(store, theory, redex, &variables, &equations, budget)?;
        self.narrowable.insert(redex, unifies);
        Ok(unifies)
    }
}

/// False only if `redex` has no unifier with the left side of any of these equations.
fn may_overlap(
    store: &mut Store,
    theory: &Theory,
    redex: TermId,
    variables: &[TermId],
    equations: &[EquationId],
    budget: &Budget,
) -> Limited<bool> {
    for &equation in equations {
        let mut has_unifier = false;
        let receiver: &mut Receiver = &mut |_, _| {
            has_unifier = true;
            Ok(Break(()))
        };
        match overlap(store, theory, (redex, Some(equation)), variables, None, budget, receiver) {
            Ok(Coverage::Complete) if !has_unifier => {}
            Ok(_) | Err(Halt::Unsupported(_)) => return Ok(true),
            Err(halt) => return Err(halt),
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Example, XOR};

    /// The values of `X` in the steps from `X + a`.
    fn steps(irreducible: &[&str]) -> Vec<String> {
        let mut example = Example::new(XOR);
        let [term, x] = ["X + a", "X"].map(|text| example.term(text));
        let irreducible: Vec<TermId> = irreducible.iter().map(|text| example.term(text)).collect();
        let mut store = example.store.clone();
        let mut narrower = Narrower::new(example.module.theory.clone(), Purpose::Variants);
        let moves = narrower.moves(&mut store, term, &irreducible, 1, &Budget::default()).unwrap();
        let values: Vec<TermId> = moves.iter().map(|step| step.instances(&mut store, &[x])[0]).collect();
        values.iter().map(|&value| example.show(&store, &[value])).collect()
    }

    #[test]
    fn only_the_most_general_irreducible_unifiers_are_steps() {
        assert_eq!(steps(&[]), ["0", "a", "a + #1:M"]);
    }

    #[test]
    fn a_guard_rules_out_the_steps_that_make_it_reducible() {
        assert_eq!(steps(&["X + b"]), ["a", "a + #1:M"]);
    }
}
