//! Questions about terms as values, and their answers as values. Nothing here knows a console or a session.
//!
//! A [`Problem`] holds a command's terms. A command with one answer is a function of it, such as [`reduce`]. A command
//! with many is a [`Question`]: asking it gives a [`Search`], whose [`Source`] finds answers for as long as somebody
//! takes them.

mod constructor_variants;
mod enumeration;
mod halted;
mod harvest;
mod matchers;
pub mod model;
mod problem;
mod reachability;
mod reduce;
mod relations;
mod search;
mod solutions;
mod solver;
mod source;
mod unifiers;
mod unreachability;
mod variant_matchers;
mod variant_unifiers;
mod variants;
mod worker;

pub use constructor_variants::GetConstructorVariants;
pub use enumeration::Enumeration;
pub use halted::{Halted, Stuck};
pub use harvest::Harvest;
pub use matchers::Match;
pub use problem::{Form, Problem};
pub use reachability::Reachability;
pub use reduce::{Reduction, reduce};
pub use relations::{embeds, is_closed};
pub use search::{Legend, Method, Minimality, Noun, Question, RewriteCounts, Search};
pub use solutions::{Event, Extent, Solution, Solutions, frontier, most_general};
pub use source::{Answer, Ending, Source};
pub use unifiers::Unify;
pub use unreachability::{Gap, gaps};
pub use variant_matchers::VariantMatch;
pub use variant_unifiers::VariantUnify;
pub use variants::GetVariants;
