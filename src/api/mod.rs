//! The crate's public items: a session that runs scripts, and answers questions with plain data.

mod session;
mod terms;
mod verdicts;

pub use session::{Error, Session};
pub use terms::{Reduced, Unifier, Unifiers, Variant, Variants};
pub use verdicts::{FvpReport, TheoryReport, Verdict};
