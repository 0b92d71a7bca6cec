//! Folding variant narrowing, and what is computed from variants. Nothing here is text.
//!
//! `folder` and `nodes` keep the most general rows of terms in a tree, and do not know where those come from. `step`
//! finds the narrowing steps from one variant, `expand` takes them, and `grow` decides which node is next. Variant
//! unification (`unifiers`), variant matching (`matchers`) and constructor variants are read off a grown tree.
//! `rules` grows the same tree with rules in place of equations.

mod constructor;
mod expand;
mod folded;
mod folder;
mod grow;
mod guards;
mod instances;
mod matchers;
mod moves;
mod node;
mod nodes;
mod overlap;
mod product;
#[cfg(test)]
mod properties;
mod redexes;
mod rules;
mod step;
mod tree;
mod unifiers;

pub use constructor::ConstructorVariants;
pub use folded::{FoldedStep, FoldedSteps, Reason};
pub use folder::Folder;
pub use grow::{Decision, Goal, Stop};
pub use matchers::variant_matchers;
pub use node::{Fate, Law, Node, NodeId, NodeNumber, StartId, State, Step, TreeId};
pub use overlap::overlap;
pub use product::{Factors, Product};
pub use rules::{Arrow, Fold, Meeting, Options, Progress, Search, Target, Task, Unfinished, below_the_top};
pub use step::{Narrower, Purpose};
pub use tree::{Query, Tree};
pub use unifiers::filter_unifiers;
