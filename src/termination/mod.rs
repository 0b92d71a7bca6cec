//! Proves that rules terminate modulo the axioms, or finds a loop. `docs/termination.md` states the theorems.
//!
//! The searches (`search`, `loops`) only propose. A [`Proof`] comes from `check` alone, and a [`Loop`] from
//! `loops::replay`. Nothing here knows about conditions, built-in operations or memberships.

mod check;
mod loops;
mod polynomial;
#[cfg(test)]
mod properties;
mod rule;
mod search;
mod system;
mod terms;

pub use check::{Domain, Entry, Filter, Interpretation, KnuthBendix, Order, PathOrder, Proof, Status, Step};
pub use loops::{Loop, find_loop, loop_by_identity};
pub use polynomial::{Monomial, Polynomial};
pub use rule::{Effort, Rule};
pub use search::{Family, Orienter};
pub use system::Sorting;
pub use terms::{Name, Symbol};

use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};

/// A proof that no term, well-sorted or not, has an infinite sequence of steps by `rules` modulo the axioms.
pub fn prove(
    store: &Store,
    rules: &[Rule],
    sorting: Sorting,
    effort: Effort,
    budget: &Budget,
) -> Limited<Option<Proof>> {
    let sides: Vec<[TermId; 2]> = rules.iter().map(|rule| [rule.lhs, rule.rhs]).collect();
    if let Some(proof) = Proof::by_size(store, &sides, sorting) {
        return Ok(Some(proof));
    }
    match check::RuleChecker::new(store, &sides, sorting, budget)? {
        Some(checker) => search::search(checker, effort, budget),
        None => Ok(None),
    }
}
