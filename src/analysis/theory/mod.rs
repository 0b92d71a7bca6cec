//! Tests what variant narrowing assumes of a theory: termination, confluence, coherence and sort-decreasingness.
//!
//! Each `yes` and each `no` is the conclusion of a theorem, and a value that holds the theorem's premises. Only the
//! check of a premise can make it. `inventory` says what a theory contains, and each theorem names what it can handle.

mod cap;
mod cases;
mod checker;
mod coherence;
mod confluence;
mod error_terms;
mod finding;
mod inventory;
mod join;
mod overlaps;
mod report;
mod rule;
mod scope;
mod sorts;
mod steps;
mod termination;

pub use checker::ByTop;
pub use coherence::{Coherent, Incoherent, Remedy, missing_extensions};
pub use confluence::{LocallyConfluent, NotConfluent, NotLocallyConfluent};
pub use error_terms::{Ascent, Losses};
pub use finding::{Finding, Peak, Unsure, Verdict};
pub use inventory::{Feature, Handled, Place, Theorem, Use, computes};
pub use report::{Contents, Report, check};
pub use rule::Rule;
pub use scope::{Scope, Subject, ops_of, rewritten_ops, terms_of};
pub use sorts::{SortDecreasing, has_sorted_instance};
pub use termination::Terminating;

pub use crate::termination::Effort;
