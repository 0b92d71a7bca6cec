//! From the user's equations, read as laws, to an equivalent presentation that is convergent and coherent and has the
//! finite variant property. `docs/repair.md` has the method and its limits.
//!
//! The `search` tries many `plan`s. Each is a run of `completion`, which gets its `directions` from an order, rewrites
//! with a `system`, and finds new equations in `overlaps`. A run that ends gives a `candidate`. None of that is trusted:
//! the ordinary checks judge a candidate, and `replay` checks the derivation of every `fact` in it.

mod candidate;
mod completion;
mod directions;
mod fact;
mod grade;
mod index;
mod laws;
mod outcome;
mod overlaps;
mod plan;
#[cfg(test)]
mod properties;
mod proposal;
mod replay;
mod schedule;
mod search;
mod system;
mod workspace;

pub use fact::Sides;
pub use laws::Laws;
pub use outcome::{Equation, Failure, Origin, Outcome, Repair};
pub use proposal::{Change, Joining, Proposal, proposals};
pub use search::repair;
