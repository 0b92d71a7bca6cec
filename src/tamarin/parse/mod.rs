//! A grammar for each item of a model, by recursive descent. Each function has its grammar in its comment.
//!
//! There is no separate lexer: what a token is depends on the item, and a keyword is one only where an item can start.
//! Nor is there a generated parser, since the declarations so far decide how a term is read. A choice looks a few tokens
//! ahead and is never taken back, so the time is linear.

mod boundary;
mod cursor;
mod declaration;
mod directive;
mod formula;
mod guidance;
mod item;
mod lemma;
mod opaque;
mod parser;
mod process;
mod rule;
mod term;

pub use boundary::Start;
pub use cursor::Cursor;
pub use directive::{Branch, Nesting};
pub use item::Item;
pub use parser::{Dialect, Parsed, Parser};
