//! The term store, canonical forms modulo axioms, and substitutions. Nothing here knows about equations.

mod canonical;
mod collect;
mod describe;
mod id;
mod import;
mod inspect;
mod intern;
mod memo;
mod node;
mod order;
mod parts;
mod position;
mod store;
mod substitution;
mod table;
mod variable;
mod walk;

pub use collect::{Moves, Region, Survivors};
pub use id::TermId;
pub use position::Position;
pub use store::{Note, Store};
pub use substitution::overwrite;
pub use variable::{VarId, Variable};
pub use walk::Visit;
