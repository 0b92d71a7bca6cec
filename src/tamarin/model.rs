//! All that is known of a model once it is read.

use super::file::File;
use super::theory::Theory;
use super::tree::{Declaration, Equations, Macro, Outline, Rule, Word};
use crate::syntax::{Diagnostic, Span};

/// The lists hold what the model's own files say, in their order. The theory also has what the builtins stand for.
#[derive(Default)]
pub struct Model {
    pub name: String,
    /// The file that was named, and then one for each `#include`, in the order in which they were opened.
    pub files: Vec<File>,
    /// Those that were defined from outside.
    pub flags: Vec<String>,
    pub theory: Theory,
    pub builtins: Vec<Word>,
    pub declarations: Vec<Declaration>,
    pub equations: Vec<Equations>,
    pub macros: Vec<Macro>,
    pub rules: Vec<Rule>,
    pub outlines: Vec<Outline>,
    /// The text that was passed over with a warning.
    pub unread: Vec<Span>,
    /// The theory's `end`, unless it is missing.
    pub end: Option<Span>,
    pub warnings: Vec<Diagnostic>,
}
