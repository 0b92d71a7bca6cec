//! Tests what variant narrowing assumes of a theory: termination, confluence, coherence and sort-decreasingness.
//!
//! The prelude's equations are taken to be right among themselves. A `No` always carries a witness.

mod confluence;
mod extension;
mod interpretation;
mod path_order;
mod sorts;
mod termination;

use std::sync::Arc;

pub use confluence::{Doubt, Peak};
pub use extension::Extension;
pub use interpretation::Linear;
pub use sorts::Ascent;
pub use termination::{Cycle, Measure};

use crate::budget::{Budget, Halt, Limited};
use crate::rewrite::{EquationId, Rewriter, Theory};
use crate::signature::Builtin;
use crate::term::{Store, TermId};

pub enum Finding<Proof, Witness> {
    Yes(Proof),
    No(Witness),
    Unknown(Unsure),
}

/// Why there is no answer.
pub enum Unsure {
    Halted(Halt),
    /// This equation has a condition or is `owise`.
    Conditional(EquationId),
    /// This equation calls a built-in operation.
    Builtin(EquationId),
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
    own: Vec<EquationId>,
}

/// `user_equations` says which equations are not the prelude's. Only an interrupt is an error.
pub fn check(theory: &Arc<Theory>, user_equations: &[bool], budget: &Budget) -> Limited<Report> {
    let own =
        theory.equation_ids().filter(|&number| user_equations[number] && theory.equations[number].executable).collect();
    let mut checker =
        Checker { theory: theory.clone(), store: theory.store.clone(), rewriter: Rewriter::new(theory.clone()), own };
    let ascents = checker.ascents(&budget.share(4));
    let ascents = ascents.as_deref().map_err(|&halt| halt);
    let sort_decreasing = settle(ascents.map(|ascents| checker.sort_decreasing(ascents)))?;
    let coherent = settle(checker.coherent(&budget.share(3)))?;
    let terminating = settle(checker.terminating(&budget.share(2)))?;
    let confluent = settle(ascents.and_then(|ascents| checker.confluent(terminating.is_yes(), ascents, budget)))?;
    Ok(Report { store: checker.store, terminating, confluent, coherent, sort_decreasing })
}

fn settle<Proof, Witness>(outcome: Limited<Finding<Proof, Witness>>) -> Limited<Finding<Proof, Witness>> {
    outcome.or_else(|halt| if halt == Halt::Interrupt { Err(halt) } else { Ok(Finding::Unknown(Unsure::Halted(halt))) })
}

impl Checker {
    fn is_conditional(&self, number: EquationId) -> bool {
        !self.theory.equations[number].condition.is_empty() || self.theory.equations[number].owise
    }

    /// Whether the term calls a built-in operation.
    fn computes(&mut self, term: TermId) -> bool {
        let builtin = |store: &Store, call: TermId| store.signature().op(store.op(call)).builtin;
        self.store.subterms(&[term]).into_iter().any(|call| {
            self.store.arity(call) > 0 && builtin(&self.store, call).is_some_and(|own| own != Builtin::Successor)
        })
    }
}
