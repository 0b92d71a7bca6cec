//! Session state, dispatch, the prompt and help. Only this layer touches files, the terminal and signals.

mod archive;
mod cli;
mod console;
mod failure;
mod files;
mod help;
mod input;
mod library;
mod modules;
mod prompt;
mod questions;
mod session;
mod sources;
mod streams;
mod trees;
mod verdicts;

pub use cli::main;
pub use library::{Error, Session, Variant, Variants};
