//! The search for a loop: a term that rewrites to one with an instance of itself inside.

mod narrowing;
mod replay;
mod rewriting;

pub use replay::Loop;
pub use rewriting::loop_by_identity;

use self::narrowing::Direction;
use super::rule::{Effort, Rule};
use crate::budget::{Budget, Limited};
use crate::term::Store;

/// A loop that respects sorts, axioms and strategies. Its terms stay in `store`. The full search does not repeat the
/// part of the glance that only rewrites.
pub fn find_loop(store: &mut Store, rules: &[Rule], effort: Effort, budget: &Budget) -> Limited<Option<Loop>> {
    let fuel = match effort {
        Effort::Glance => 1500,
        Effort::Full => 40_000,
    };
    if effort == Effort::Glance
        && let Some(found) = rewriting::search(store, rules, budget)?
    {
        return Ok(Some(found));
    }
    for direction in [Direction::Forward, Direction::Backward, Direction::ForwardIntoVariables] {
        if let Some(found) = narrowing::search(store, rules, direction, fuel, budget)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
