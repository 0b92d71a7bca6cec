//! Maude's sentences: a text is cut into commands and declarations, and `grammar.pest` parses each. Terms stay runs of
//! tokens, since their syntax is the user's.

pub mod ast;
mod command;
mod cursor;
mod declaration;
mod expression;
mod glued;
mod operator;
mod phrase;
mod reader;
mod slips;
mod unit;

pub use command::read_request;
pub use reader::{Next, Reader};
