//! A session, and its errors.

use crate::shell::{Console, Ending, Outcome, Shell, Status, printable, run_text};

/// Modules, trees and settings, as at the prompt.
///
/// The methods that return data work in the current module, and within the limits that `set timeout` and `set memory`
/// have set.
pub struct Session(Shell);

/// The messages of the commands that failed, as the shell prints them.
#[derive(Debug, thiserror::Error)]
#[error("{messages}")]
pub struct Error {
    messages: String,
    output: String,
}

impl Error {
    /// What the commands printed all the same.
    pub fn output(&self) -> &str {
        &self.output
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A session with only the prelude.
    pub fn new() -> Self {
        Self(Shell::new(Console::in_memory()))
    }

    /// Runs modules and commands as a script, and gives what they print. Warnings are dropped unless a command fails.
    ///
    /// # Errors
    /// If a command fails. The others are still run.
    pub fn run(&mut self, script: &str) -> Result<String, Error> {
        run_text(&mut self.0, "input", &printable(script), Ending::Argument);
        let status = self.0.status;
        let printed = self.reset();
        if status == Status::Failed { Err(printed) } else { Ok(printed.output) }
    }

    /// Does a piece of work in the shell, and puts its failure into words. `input` is a source for the work to point into.
    pub(super) fn attempt<T>(
        &mut self,
        input: &str,
        work: impl FnOnce(&mut Shell, u32) -> Outcome<T>,
    ) -> Result<T, Error> {
        let source = self.0.sources.add("input", input.into(), 0);
        let result = work(&mut self.0, source).map_err(|failure| self.0.report(failure, None));
        self.0.sources.discard(source);
        let printed = self.reset();
        result.map_err(|()| printed)
    }

    /// Makes the shell ready for the next call, and gives what it has printed.
    fn reset(&mut self) -> Error {
        self.0.finished = false;
        self.0.status = Status::Whole;
        let transcript = self.0.console.take();
        Error {
            messages: String::from_utf8_lossy(&transcript.messages).into(),
            output: String::from_utf8_lossy(&transcript.results).into(),
        }
    }
}
