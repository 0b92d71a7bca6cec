//! The term store, canonical forms modulo axioms, and substitutions. Nothing here knows about equations.

mod canonical;
mod order;
mod store;
mod substitution;
mod table;
mod variable;
mod walk;

pub use store::{Note, Store, TermId};
pub use substitution::overwrite;
pub use variable::{VarId, Variable};
pub use walk::Visit;
