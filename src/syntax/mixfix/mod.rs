//! Terms in the user's mixfix syntax: runs of tokens to terms, and terms back to text.

mod clashes;
mod notation;
mod parser;
mod prefix;
mod print;
#[cfg(test)]
mod properties;
mod read;
mod table;

pub use notation::{Gather, Notation, holes, op_name};
pub use print::{LONGEST_TEXT, Naming, Printer, TooLong};
pub use read::{AMBIGUOUS, Clause, Phrase, Scope, Shape, Unknowns};
pub use table::Syntax;
