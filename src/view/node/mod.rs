//! Everything about one node: its step, its derivation, and the steps from it that were folded.

mod derivation;
mod fields;
mod folded;

pub use derivation::{path, show};
pub use folded::{Extent, Folded};
