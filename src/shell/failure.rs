//! Why a command failed, in words for the user.

use std::io;

use crate::budget::Halt;
use crate::module::Module;
use crate::rewrite::Rewriter;
use crate::signature::OpId;
use crate::syntax::{Diagnostic, LONGEST_TEXT, Naming, Printer, TooLong};
use crate::term::Store;
use crate::view::{Fault, equation_name, equation_text};

pub enum Failure {
    Errors(Vec<Diagnostic>),
    /// Standard output cannot be written, so nothing more can be done.
    Output(io::Error),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl From<Vec<Diagnostic>> for Failure {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Self::Errors(errors)
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Errors(vec![error])
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        halted(halt).into()
    }
}

impl From<TooLong> for Failure {
    fn from(_: TooLong) -> Self {
        Diagnostic::new(format!("a term is too large to print: the limit is {} MiB of text", LONGEST_TEXT >> 20)).into()
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Halted(halt) => halt.into(),
            Fault::TooLong => TooLong.into(),
            Fault::Io(error) => error.into(),
        }
    }
}

fn halted(halt: Halt) -> Diagnostic {
    match halt {
        Halt::Time => Diagnostic::new(format!("{halt} before the command was finished"))
            .note("`set timeout SECONDS .` changes the limit"),
        Halt::Memory => Diagnostic::new(format!("{halt} before the command was finished"))
            .note("`set memory MIB .` changes the limit"),
        _ => Diagnostic::new(halt.to_string()),
    }
}

/// A halt of a computation in `module`, with the operator or the rewriting that caused it.
pub fn explained(halt: Halt, module: &Module, rewriting: Option<(&Rewriter, &Store, Naming)>) -> Diagnostic {
    let operator = |index: u32| module.theory.signature().op(OpId::new(index as usize));
    if let Halt::Missing(index) = halt {
        return Diagnostic::new(format!(
            "evaluating `{}` is not supported: glints has no floats or rationals",
            operator(index).name
        ));
    }
    if let Halt::Unsupported(index) = halt {
        let operator = operator(index);
        let axioms = if operator.axioms.idem { "`idem`" } else { "`assoc` with an identity on one side" };
        return Diagnostic::new(format!(
            "unification modulo {axioms} is not supported, and this needs it for `{}`",
            operator.name
        ));
    }
    let Some((runaway, store, naming)) =
        rewriting.and_then(|(rewriter, store, naming)| Some((rewriter.runaway.as_ref()?, store, naming)))
    else {
        return halted(halt);
    };
    let term = Printer::new(&module.syntax, naming).elided(store, runaway.term, 200);
    let mut error = match halt {
        Halt::Loop => Diagnostic::new(format!("rewriting loops: {term} rewrites to a term that holds it again")),
        _ => halted(halt).note(format!("the rewriting of {term} had not ended, and may never")),
    };
    for &number in &runaway.equations {
        error =
            error.note(format!("by [{}] {}", equation_name(module, number), equation_text(module, number, false, 200)));
    }
    error.note("`check theory .` tests whether the equations terminate")
}
