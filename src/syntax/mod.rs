//! Text to commands and terms, and terms back to text. Nothing here knows about the session.

mod diagnostic;
mod keywords;
mod lexer;
mod mixfix;
mod sentence;
mod token;

pub use diagnostic::{Diagnostic, quoted};
pub use keywords::UNIT_WORDS;
pub use mixfix::{
    AMBIGUOUS, Clause, Gather, LONGEST_TEXT, Naming, Notation, Phrase, Printer, Scope, Shape, Syntax, TooLong,
    Unknowns, holes, op_name,
};
pub use sentence::{Next, Reader, ast, read_request};
pub use token::{Span, Token};
