//! From declarations to a flat theory: imports, module operations and the prelude. Nothing here knows about trees.

mod code;
mod expression;
mod flatten;
mod library;
mod prelude;
mod presentation;
mod renaming;
mod signature;
mod statement;
mod table;

use std::rc::Rc;
use std::sync::Arc;

pub use code::TypeName;
pub use library::Library;
pub use prelude::is_library_file;
pub use table::TermTable;

use crate::budget::Halt;
use crate::rewrite::Theory;
use crate::syntax::ast::{Name, Unit};
use crate::syntax::{Diagnostic, Span, Syntax, quoted};

/// A unit, with what its names meant when it was entered.
pub struct Definition {
    pub unit: Unit,
    /// The modules that `set include` made it import.
    pub includes: Vec<String>,
    /// The names of the prelude for which the user had units of their own.
    pub hidden: Vec<String>,
    pub prelude: bool,
}

pub struct Module {
    pub definition: Rc<Definition>,
    /// The user's units that it was made from, each after those that it needs.
    pub depends_on: Vec<Rc<Definition>>,
    pub theory: Arc<Theory>,
    pub syntax: Syntax,
    /// For each operator and each equation, whether it is from outside the prelude.
    pub user_ops: Vec<bool>,
    pub user_equations: Vec<bool>,
    presentation: presentation::Presentation,
}

impl Module {
    pub fn name(&self) -> &str {
        &self.definition.unit.name.text
    }
}

pub enum Failure {
    Errors(Vec<Diagnostic>),
    /// A feature of Maude's that is needed.
    Lacks(String),
}

impl Failure {
    /// The errors for a command that uses `name`.
    pub fn explain(self, name: &Name) -> Vec<Diagnostic> {
        match self {
            Self::Errors(errors) => errors,
            Self::Lacks(what) => {
                vec![Diagnostic::at(
                    name.span,
                    format!("{} cannot be used: it needs {what}, which glints does not support", quoted(&name.text)),
                )]
            }
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Errors(vec![error])
    }
}

#[derive(Default)]
struct Messages {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

fn halted(halt: Halt, span: Span) -> Diagnostic {
    Diagnostic::at(span, format!("{halt} while reading this module"))
}
