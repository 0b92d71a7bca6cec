//! Reads a Tamarin model as Tamarin does, and writes its equational theory as a Maude module.
//!
//! `parse` has a grammar for each item, and gives the values of `tree`. `reader` goes from item to item, follows the
//! directives, and gathers a [`Model`]. `theory` checks its declarations and equations, and `maude` spells them.

mod builtins;
mod expand;
mod file;
mod maude;
mod model;
mod parse;
mod reader;
mod signature;
#[cfg(test)]
mod tests;
mod theory;
mod translation;
mod tree;

pub use file::File;
pub use reader::read;
pub use translation::Translation;
pub use tree::Infix;
