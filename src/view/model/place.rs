//! Where something stands in the user's files.

use crate::syntax::Span;

/// Lines and columns count from 1, and a column is a character.
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

/// Only the shell has the texts.
pub type Locate<'a> = &'a dyn Fn(Span) -> Option<Location>;
