//! Reads a Tamarin model as Tamarin does, and writes its equational theory as a Maude module.
//!
//! `parse` has a grammar for each item, and gives the values of `tree`. `reader` goes from item to item, follows the
//! directives, and gathers a [`Model`]. `theory` checks its declarations and equations, and `maude` spells them.
//! `acceptance` says what Tamarin would refuse of a model that glints can read.

mod acceptance;
mod builtins;
mod expand;
mod file;
mod maude;
mod model;
mod parse;
mod reader;
mod roles;
mod signature;
mod terms;
#[cfg(test)]
mod tests;
mod theory;
mod translation;
pub mod tree;

pub use file::File;
pub use model::Model;
pub use reader::read;
pub use terms::TermReader;
pub use translation::{Extra, Translation};
pub use tree::Infix;
