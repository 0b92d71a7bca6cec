//! Terms in the user's mixfix syntax: runs of tokens to terms, and terms back to text.
//!
//! Each operator's `notation` gives productions of the `grammar` for `parse`, and a `layout` for `print`. A module's
//! `table` holds both. `read` is the way in for the terms of a command or a statement.

mod clashes;
mod clause;
mod grammar;
mod layout;
mod notation;
mod parse;
mod prefix;
mod print;
#[cfg(test)]
mod properties;
mod read;
mod table;

pub use clause::{Clause, Phrase, Scope, Shape, Unknowns};
pub use notation::{Gather, Notation, holes, op_name};
pub use print::{LONGEST_TEXT, Naming, Printer, TooLong};
pub use read::AMBIGUOUS;
pub use table::Syntax;
