//! What the checker asks of an order.

use crate::budget::{Budget, Limited};
use crate::termination::terms::{Pair, Symbol, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decrease {
    NotShown,
    Weak,
    Strict,
}

/// A well-founded order and a compatible quasi-order. Both respect the laws and are closed under substitution, and the
/// quasi-order is closed under contexts. They can be extended to a new symbol `c` with `c(x, y) ≥ x` and `c(x, y) ≥ y`.
pub trait ReductionPair {
    fn compare(&mut self, terms: &mut Terms, pair: Pair, budget: &Budget) -> Limited<Decrease>;

    /// Whether this argument of the symbol can make a difference.
    fn regards(&self, symbol: Symbol, place: usize) -> bool;

    /// Whether the strict order is closed under contexts too.
    fn is_monotone(&self, terms: &Terms) -> bool;
}
