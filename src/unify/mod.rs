//! Order-sorted unification modulo axioms. `search` has the method, and each theory has a file.

mod ac;
mod assoc;
mod clash;
mod collapse;
mod decompose;
mod diophantine;
mod focus;
mod guards;
mod hilbert;
mod problem;
#[cfg(test)]
mod properties;
mod search;
mod sorts;
mod word_graph;
mod words;

pub use clash::may_unify;
pub use focus::Focus;
pub use problem::{Coverage, CoverageWatch, Problem, Receiver, Screen};
pub use search::{unify, unify_focused, unify_watched};
pub use sorts::{Declarations, Specialiser};
