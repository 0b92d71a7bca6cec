//! Text to commands and terms, and terms back to text. Nothing here knows about the session.

pub mod ast;
mod clashes;
mod command;
mod lexer;
mod mixfix;
mod notation;
mod phrase;
mod prefix;
mod print;
#[cfg(test)]
mod properties;
mod reader;
mod sentence;
pub mod spthy;
mod table;
mod token;
mod unit;

pub use notation::{Gather, Notation, holes, op_name};
pub use print::{LONGEST_TEXT, Naming, Printer, TooLong};
pub use reader::{Next, Reader};
pub use sentence::{AMBIGUOUS, Clause, Phrase, Scope, Shape, Unknowns};
pub use table::Syntax;
pub use token::{Diagnostic, Span, Token, quoted};
