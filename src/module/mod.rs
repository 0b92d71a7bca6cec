//! From declarations to a flat theory: imports, module operations and the prelude. Nothing here knows about trees.
//!
//! The `catalog` holds the units. To use one, `expression` evaluates its imports to a `presentation`, with a `morphism`
//! for each `renaming`, `view` and `instance`. Then `flatten` adds its own declarations, and makes the theory.

mod attributes;
mod catalog;
mod code;
mod declarations;
mod definition;
mod directory;
mod expression;
mod failure;
mod flat;
mod flatten;
mod identities;
mod instance;
mod model;
mod morphism;
mod outline;
mod prelude;
mod presentation;
mod renaming;
mod rules;
mod signature;
mod spelling;
mod statement;
mod term_table;
mod view;

pub use catalog::{Catalog, Includes, SET_ASIDE};
pub use code::TypeName;
pub use definition::{Definition, Namespace};
pub use flat::Module;
pub use model::with_extras;
pub use prelude::is_library_file;
pub use term_table::{TermTable, Writer as TableWriter};
