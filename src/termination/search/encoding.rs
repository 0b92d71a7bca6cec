//! What the search asks of a family of orders.

use super::circuit::{Circuit, Lit};
use crate::budget::{Budget, Limited};
use crate::termination::check::Order;
use crate::termination::terms::{Pair, Symbol, Terms};

/// Beyond this size a circuit is not extended: what is compared then does not decrease.
pub const LARGEST_CIRCUIT: usize = 120_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monotonicity {
    /// A decrease in an argument is a decrease of the whole: the order can remove rules.
    Strict,
    /// Arguments may be ignored, which is enough for dependency pairs.
    Weak,
}

/// If a literal holds, the first term is greater than the second, or at least as great, in all instances.
#[derive(Clone, Copy)]
pub struct Comparison {
    pub strict: Lit,
    pub weak: Lit,
}

/// An unknown order on the terms over some symbols. Each model of the circuit is one order of the family.
pub trait Encoding {
    /// Requires nothing, so a caller is free to ask for as many decreases as it can get.
    fn compare(&mut self, circuit: &mut Circuit, terms: &mut Terms, pair: Pair, budget: &Budget)
    -> Limited<Comparison>;

    /// Whether this argument of the symbol can make a difference.
    fn regards(&self, circuit: &mut Circuit, symbol: Symbol, place: usize) -> Lit;

    /// The order in the circuit's last model.
    fn decode(&self, circuit: &Circuit) -> Order;
}
