//! The crate's public items: a session that runs scripts, and answers questions with plain data.

mod session;
mod terms;

pub use session::{Error, Session};
pub use terms::{Reduced, Unifier, Unifiers, Variant, Variants};
