//! Why a unit cannot be used, and what else there is to say about it.

use super::code::Missing;
use crate::budget::Halt;
use crate::syntax::ast::{Name, Unit};
use crate::syntax::{Diagnostic, Span, quoted};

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
                let unit = quoted(&name.text);
                let message = format!("{unit} cannot be used: it needs {what}, which glints does not support");
                vec![Diagnostic::at(name.span, message)]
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
pub struct Messages {
    pub errors: Vec<Diagnostic>,
    /// Errors that leave a usable theory. A saved session may hold such a unit, and must still open.
    pub objections: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

pub fn refuse<T>(span: Span, message: impl Into<String>) -> Result<T, Failure> {
    Err(Diagnostic::at(span, message).into())
}

pub fn halted(halt: Halt, span: Span) -> Diagnostic {
    Diagnostic::at(span, format!("{halt} while reading this module")).our_limit()
}

pub fn lost(Missing(name): Missing, importer: &Unit) -> Diagnostic {
    let name = quoted(&name);
    let message =
        format!("an imported statement needs {name}, which a renaming or a view has not mapped to anything that fits");
    Diagnostic::at(importer.name.span, message)
}
