//! `save session` and `restore session`.
//!
//! Units are saved as their text, and trees node by node with their terms by name, so nothing is narrowed again.

mod format;
mod model;
mod restore;
mod save;
mod search;

use std::path::Path;

use super::failure::Outcome;
use super::{Shell, files};
use crate::syntax::Diagnostic;
use crate::syntax::ast::Name;

impl Shell {
    pub(super) fn save(&mut self, file: &Name) -> Outcome {
        let session = save::session(&self.state);
        let path = files::resolve(&file.text, Path::new(""));
        let written = files::write_whole(&path, |out| format::write(out, &session));
        Ok(written.map_err(|error| files::cannot_write(file, &error))?)
    }

    /// If it fails, the session is as it was.
    pub(super) fn restore(&mut self, file: &Name) -> Outcome {
        let refused = |reason| Diagnostic::at(file.span, format!("cannot restore `{}`: {reason}", file.text));
        // `save` writes into the working folder, so that comes before the folder of the running script.
        let mut path = files::resolve(&file.text, Path::new(""));
        if !path.exists() {
            path = self.locate(&file.text);
        }
        let bytes = files::read_bytes(&path, files::LARGEST_SESSION).map_err(refused)?;
        let text = files::decode(&bytes).map_err(refused)?;
        let session = format::read(&text).map_err(refused)?;
        let budget = self.budget();
        let restored = restore::state(session, &file.text, &mut self.sources, &budget);
        self.state = restored.map_err(|refusal| match refusal {
            restore::Refusal::Damage(damage) => refused(format::damaged(&damage)),
            restore::Refusal::Halt(halt) => refused(halt.to_string()),
        })?;
        self.paused = None;
        Ok(())
    }
}
