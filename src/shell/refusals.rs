//! What is left of a unit that could not be entered: its name stands for the failure.
//!
//! Otherwise the next command would run in an older module of that name, or in the module before it, and its answer
//! would look like one about the module that the user has just written.

use std::path::Path;

use super::{Shell, files};
use crate::module::Namespace;
use crate::syntax::UNIT_WORDS;

impl Shell {
    /// A module becomes the current one, as it would have without its errors.
    pub(super) fn refuse(&mut self, namespace: Namespace, name: &str) {
        self.state.catalog.refuse(namespace, name);
        if namespace == Namespace::Modules {
            self.state.module = Some(name.into());
        }
    }

    /// `text` starts with an item that could not be read to its end. That may be a unit.
    pub(super) fn refuse_unreadable(&mut self, text: &str) {
        let mut words = text.trim_start_matches('(').split_whitespace();
        let Some(keyword) = words.next().filter(|word| UNIT_WORDS.contains(word)) else { return };
        let Some(header) = words.next() else { return };
        let name = header.split('{').next().unwrap_or(header);
        self.refuse(if keyword == "view" { Namespace::Views } else { Namespace::Modules }, name);
    }

    /// Under its theory's name, or the file's if it shows none.
    pub(super) fn refuse_model(&mut self, path: &Path) {
        let text = files::read_text(path).unwrap_or_default();
        let name = theory_name(&text).map_or_else(|| path.display().to_string(), String::from);
        self.refuse(Namespace::Modules, &name);
    }

    /// Whether a module of this name was entered, whatever became of it.
    pub(super) fn was_entered(&mut self, name: &str) -> bool {
        let is_refused = self.state.catalog.refused().any(|refused| refused == (Namespace::Modules, name));
        is_refused || self.state.catalog.find(name, Namespace::Modules).is_some()
    }
}

/// The name in `theory NAME begin`, in a model that does not parse. Comments may speak of a theory too.
fn theory_name(text: &str) -> Option<&str> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let starts_body = |word: &str| word.starts_with("begin") || word.starts_with("configuration");
    if let Some(header) = words.windows(3).find(|words| words[0] == "theory" && starts_body(words[2])) {
        return Some(header[1]);
    }
    text.lines().find_map(|line| line.strip_prefix("theory ")?.split_whitespace().next())
}
