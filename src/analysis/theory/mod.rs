//! Tests what variant narrowing assumes of a theory: termination, confluence, coherence and sort-decreasingness.
//!
//! The prelude's equations are taken to be right among themselves. A `No` always carries a witness.

mod confluence;
mod extension;
mod interpretation;
mod path_order;
mod termination;

use std::sync::Arc;

pub use confluence::{Doubt, Peak};
pub use extension::Extension;
pub use interpretation::Linear;
pub use termination::{Cycle, Measure};

use crate::budget::{Budget, Halt, Limited};
use crate::rewrite::{Rewriter, Theory};
use crate::term::{Store, TermId};
use crate::unify::Specialiser;

pub enum Finding<Proof, Witness> {
    Yes(Proof),
    No(Witness),
    Unknown(Unsure),
}

/// Why there is no answer.
pub enum Unsure {
    Halted(Halt),
    /// This equation has a condition or is `owise`.
    Conditional(usize),
    /// This equation's right side calls a built-in operation.
    Builtin(usize),
    Memberships,
    NoOrderFound,
    Pairs(Doubt),
}

impl<Proof, Witness> Finding<Proof, Witness> {
    pub fn is_yes(&self) -> bool {
        matches!(self, Self::Yes(_))
    }

    pub fn is_no(&self) -> bool {
        matches!(self, Self::No(_))
    }
}

/// An instance of an equation, over its own variable indices, whose right side has a higher sort than its left.
pub struct Ascent {
    pub equation: usize,
    pub sides: [TermId; 2],
}

pub struct Report {
    /// Holds the witnesses.
    pub store: Store,
    pub terminating: Finding<Measure, Cycle>,
    /// With the number of critical pairs.
    pub confluent: Finding<usize, Peak>,
    /// With the number of equations that need an extension.
    pub coherent: Finding<usize, Vec<Extension>>,
    pub sort_decreasing: Finding<(), Ascent>,
}

impl Report {
    /// Whether counting variants proves nothing. A sort that goes up is no such fault: the paper's exclusive-or with
    /// an identity has one.
    pub fn has_fault(&self) -> bool {
        self.terminating.is_no() || self.confluent.is_no() || self.coherent.is_no()
    }
}

struct Checker {
    theory: Arc<Theory>,
    store: Store,
    rewriter: Rewriter,
    /// The user's executable equations.
    own: Vec<usize>,
}

/// `user_equations` says which equations are not the prelude's. Only an interrupt is an error.
pub fn check(theory: &Arc<Theory>, user_equations: &[bool], budget: &Budget) -> Limited<Report> {
    let own = (0..theory.equations.len())
        .filter(|&number| user_equations[number] && theory.equations[number].executable)
        .collect();
    let mut checker =
        Checker { theory: theory.clone(), store: theory.store.clone(), rewriter: Rewriter::new(theory.clone()), own };
    let sort_decreasing = settle(checker.sort_decreasing(&budget.share(4)))?;
    let coherent = settle(checker.coherent(&budget.share(3)))?;
    let terminating = settle(checker.terminating(&budget.share(2)))?;
    let confluent = settle(checker.confluent(terminating.is_yes(), budget))?;
    Ok(Report { store: checker.store, terminating, confluent, coherent, sort_decreasing })
}

fn settle<Proof, Witness>(outcome: Limited<Finding<Proof, Witness>>) -> Limited<Finding<Proof, Witness>> {
    outcome.or_else(|halt| if halt == Halt::Interrupt { Err(halt) } else { Ok(Finding::Unknown(Unsure::Halted(halt))) })
}

impl Checker {
    fn is_conditional(&self, number: usize) -> bool {
        !self.theory.equations[number].condition.is_empty() || self.theory.equations[number].owise
    }

    /// Sorts are monotone, so for each sort only the most general ways for the left side to have it need a look.
    fn sort_decreasing(&mut self, budget: &Budget) -> Limited<Finding<(), Ascent>> {
        let (signature, mut doubt) = (self.theory.signature(), None);
        for &equation in &self.own {
            let (lhs, rhs) = (self.theory.equations[equation].lhs, self.theory.equations[equation].rhs);
            for sort in signature.sorts.below(self.store.kind(lhs)) {
                for specialisation in Specialiser::new(&mut self.store, budget, false).solve(&[(lhs, sort)])? {
                    let sides = [lhs, rhs].map(|side| self.store.apply(side, &specialisation));
                    match () {
                        () if self.store.has_sort(sides[1], sort) => {}
                        () if !self.theory.memberships.is_empty() => doubt = Some(Unsure::Memberships),
                        () if self.is_conditional(equation) => doubt = Some(Unsure::Conditional(equation)),
                        () => {
                            self.store.keep();
                            return Ok(Finding::No(Ascent { equation, sides }));
                        }
                    }
                }
            }
        }
        Ok(doubt.map_or(Finding::Yes(()), Finding::Unknown))
    }
}
