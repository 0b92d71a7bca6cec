//! Why a command failed, in words for the user.

use std::io;

use crate::answer::{Halted, Stuck};
use crate::budget::{Culprit, Halt};
use crate::module::Module;
use crate::narrow::Task;
use crate::signature::OpId;
use crate::syntax::{Diagnostic, LONGEST_TEXT, TooLong};
use crate::view::rules::{rule_name, rule_text};
use crate::view::{Fault, VariableSorts, equation_name, equation_text};

/// An equation in a note is cut off after this many characters on each side.
const LONGEST_SIDE: usize = 200;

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
        described(halt).into()
    }
}

impl From<Halted> for Failure {
    fn from(halted: Halted) -> Self {
        explained(&halted).into()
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

fn described(halt: Halt) -> Diagnostic {
    let unfinished = Diagnostic::new(format!("{halt} before the command was finished"));
    match halt {
        Halt::Time => unfinished.note("`set timeout SECONDS .` changes the limit"),
        Halt::Memory => unfinished.note("`set memory MIB .` changes the limit"),
        _ => Diagnostic::new(halt.to_string()),
    }
}

/// A halt, with the operator or the rewriting that caused it.
pub fn explained(halted: &Halted) -> Diagnostic {
    let operator = |culprit: Culprit| halted.module.theory.signature().op(OpId::from(culprit));
    match halted.halt {
        Halt::Missing(culprit) => {
            let name = &operator(culprit).name;
            Diagnostic::new(format!("evaluating `{name}` is not supported: glints has no floats or rationals"))
        }
        Halt::Unsupported(culprit) => {
            let name = &operator(culprit).name;
            let axioms = if operator(culprit).axioms.idem { "`idem`" } else { "`assoc` with an identity on one side" };
            Diagnostic::new(format!("unification modulo {axioms} is not supported, and this needs it for `{name}`"))
        }
        _ => with_rewriting(halted),
    }
}

fn with_unification(error: Diagnostic, module: &Module, Stuck { state, task }: &Stuck) -> Diagnostic {
    let error = match *task {
        Task::Rule(rule) => {
            let text = rule_text(module, rule, VariableSorts::Hidden, LONGEST_SIDE);
            error
                .note(format!("the unification for a step from {state}, had not ended, and may never"))
                .note(format!("with the rule [{}] {text}", rule_name(module, rule)))
        }
        Task::Goal => error.note(format!("the unification of the goal with {state}, had not ended, and may never")),
        Task::Variants => {
            error.note(format!("the variants that `vfold` needs at {state}, had not ended, and may never"))
        }
    };
    error.note("`check fvp .` tests whether the equations have the finite variant property, with which it always ends")
}

fn with_rewriting(Halted { halt, module, runaway, stuck }: &Halted) -> Diagnostic {
    let Some(runaway) = runaway else {
        return match stuck {
            Some(stuck) if *halt != Halt::Loop => with_unification(described(*halt), module, stuck),
            _ => described(*halt),
        };
    };
    let term = &runaway.term;
    let mut error = match halt {
        Halt::Loop => Diagnostic::new(format!("rewriting loops: {term} rewrites to a term that holds it again")),
        _ => described(*halt).note(format!("the rewriting of {term} had not ended, and may never")),
    };
    for &equation in &runaway.equations {
        let text = equation_text(module, equation, VariableSorts::Hidden, LONGEST_SIDE);
        error = error.note(format!("by [{}] {text}", equation_name(module, equation)));
    }
    error.note("`check theory .` tests whether the equations terminate")
}
