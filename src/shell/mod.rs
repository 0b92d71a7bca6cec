//! The state of a session, the dispatch of its commands, the prompt and help. Only this layer touches files, the
//! terminal and signals.
//!
//! [`Shell`] is defined here. Each group of commands adds its methods in a file of its own, and `dispatch` calls them.

mod answers;
mod archive;
mod browse;
mod check;
mod cli;
mod client;
mod compare;
mod console;
mod dispatch;
mod expand;
mod failure;
mod files;
mod help;
mod input;
mod load;
mod models;
mod modules;
mod npa;
mod paused;
mod prompt;
mod questions;
mod refusals;
mod repair;
mod search;
mod settings;
mod sources;
mod state;
mod summary;
mod trees;
mod verdicts;

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use cli::main;
pub use console::Console;
pub use failure::Outcome;
pub use input::{Ending, run_text};
pub use sources::printable;

use crate::budget::Budget;
use crate::syntax::{Diagnostic, Span};
use browse::Keys;
use failure::Failure;
use paused::Resumable;
use sources::{Severity, Sources};
use state::State;

/// The worst that has happened to a command so far.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Whole,
    /// It gave answers, with a warning that some may be missing.
    Incomplete,
    Failed,
}

pub struct Shell {
    state: State,
    pub console: Console,
    pub sources: Sources,
    /// What `continue` goes on with.
    paused: Option<Resumable>,
    /// The files being read, outermost first.
    loading: Vec<PathBuf>,
    /// For `#ifdef` in Tamarin models.
    flags: Vec<String>,
    aside: npa::Aside,
    held: summary::Held,
    interrupt: Arc<AtomicBool>,
    /// A person types the commands.
    at_prompt: bool,
    keys: Keys,
    /// For the handler of Ctrl-C.
    browsing: Arc<AtomicBool>,
    pub status: Status,
    /// No more input is to be read.
    pub finished: bool,
}

impl Shell {
    pub fn new(console: Console) -> Self {
        Self {
            state: State::default(),
            console,
            sources: Sources::default(),
            paused: None,
            loading: Vec::new(),
            flags: Vec::new(),
            aside: npa::Aside::default(),
            held: summary::Held::default(),
            interrupt: Arc::default(),
            at_prompt: false,
            keys: Keys::Absent,
            browsing: Arc::default(),
            status: Status::Whole,
            finished: false,
        }
    }

    /// The limits of one command that starts now.
    pub fn budget(&self) -> Budget {
        self.state.settings.budget().with_interrupt(self.interrupt.clone())
    }

    /// The same for a command whose search need not end, such as `expand` or `check`. It has a time limit by default.
    pub fn exploring_budget(&self) -> Budget {
        self.state.settings.exploring_budget().with_interrupt(self.interrupt.clone())
    }

    fn warn(&mut self, warning: &Diagnostic) {
        self.console.message(&self.sources.render(warning, Severity::Warning, self.console.message_style));
    }

    fn note(&mut self, note: &Diagnostic) {
        self.console.message(&self.sources.render(note, Severity::Note, self.console.message_style));
    }

    fn warn_incomplete(&mut self) {
        self.status = self.status.max(Status::Incomplete);
        let message = "unification modulo associativity was incomplete here: some answers may have been missed";
        self.warn(&Diagnostic::new(message));
    }

    /// An error without a place of its own gets `place`.
    pub fn report(&mut self, failure: Failure, place: Option<Span>) {
        let errors = match failure {
            Failure::Errors(errors) => errors,
            Failure::Output(error) => {
                let was_finished = std::mem::replace(&mut self.finished, true);
                // A reader that leaves early, as `head` does, is no error.
                if was_finished || error.kind() == ErrorKind::BrokenPipe {
                    return;
                }
                vec![Diagnostic::new(format!("cannot write the output: {}", files::reason(&error)))]
            }
        };
        self.status = Status::Failed;
        self.release_few_warnings();
        for mut error in errors {
            error.span = error.span.or(place);
            self.console.message(&self.sources.render(&error, Severity::Error, self.console.message_style));
        }
    }

    fn flush(&mut self) {
        if let Err(error) = self.console.flush() {
            self.report(error.into(), None);
        }
    }
}
