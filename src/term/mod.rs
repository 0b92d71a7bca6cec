//! The term store, canonical forms modulo axioms, and substitutions. Nothing here knows about equations.

mod canonical;
mod order;
mod store;
mod substitution;
mod table;
mod walk;

pub use store::{Note, Store, TermId};

use crate::signature::SortId;

/// A variable as the user wrote it. In a list of these, entry `i` names the variable with index `i`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// Without the sort: `X` for `X:Nat`.
    pub name: String,
    pub sort: SortId,
    /// It was neither declared nor written with a sort, and has the kind of its place.
    pub inferred: bool,
}
