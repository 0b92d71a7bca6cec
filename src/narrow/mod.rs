//! Folding variant narrowing: one step, folding, the tree, and what is computed from variants. Nothing here is text.

mod constructor;
mod folded;
mod folder;
mod grow;
mod instances;
mod profile;
#[cfg(test)]
mod properties;
mod solve;
mod step;
mod tree;
mod trie;

pub use constructor::ConstructorVariants;
pub use folded::{FoldedSteps, Reason};
pub use folder::Folder;
pub use grow::{Decision, Goal, Stop};
pub use solve::{filter_unifiers, variant_matchers};
pub use step::{Narrower, Purpose, overlap};
pub use tree::{Fate, Node, NodeId, NodeNumber, Query, State, Step, Tree, TreeId};
