//! One warning in the place of many, when a file has many units that glints cannot use.

use super::Shell;
use crate::module::SET_ASIDE;
use crate::syntax::Diagnostic;

/// Up to this many units that are set aside get a warning each.
const MOST_SINGLE: usize = 3;
/// The summary names this many.
const MOST_NAMED: usize = 3;

/// The warnings that wait for the end of the files that are being read, or for a command that prints.
#[derive(Default)]
pub struct Held {
    /// The name of each unit that is set aside, and its warning.
    units: Vec<(String, Diagnostic)>,
}

impl Shell {
    pub(super) fn warn_about_unit(&mut self, name: &str, warning: Diagnostic) {
        if !self.loading.is_empty() && warning.message.ends_with(SET_ASIDE) {
            self.held.units.push((name.into(), warning));
        } else {
            self.warn(&warning);
        }
    }

    /// Before an error: a few warnings keep their place, and many still wait.
    pub(super) fn release_few_warnings(&mut self) {
        if self.held.units.len() <= MOST_SINGLE {
            self.release_warnings();
        }
    }

    pub(super) fn release_warnings(&mut self) {
        let units = std::mem::take(&mut self.held.units);
        if units.len() <= MOST_SINGLE {
            return units.iter().for_each(|(_, warning)| self.warn(warning));
        }
        let names: Vec<&str> = units.iter().take(MOST_NAMED).map(|(name, _)| name.as_str()).collect();
        let summary = format!("{} modules need what glints does not support, and are set aside", units.len());
        let note = format!(
            "they are {} and {} more; using one says what it needs",
            names.join(", "),
            units.len() - MOST_NAMED
        );
        self.warn(&Diagnostic::new(summary).note(note));
    }
}
