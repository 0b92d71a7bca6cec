//! Prints terms so that Maude, and our own parser, read them back as the same term.
//!
//! Parentheses and sort qualifiers are added by the parent, so a subterm's own text is the same wherever it stands.
//! It is written once, and copied from there for each further occurrence, also in later terms.

mod forms;
mod naming;
mod page;
mod parentheses;
mod printer;

pub use naming::Naming;
pub use page::TooLong;
pub use printer::{LONGEST_TEXT, Printer};
