//! `load`, and the files of the command line.

use std::path::{Path, PathBuf};

use super::failure::Outcome;
use super::input::{Ending, FrontEnd, run_text};
use super::{Shell, files, npa};
use crate::module::is_library_file;
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, quoted};

const DEEPEST_LOAD: usize = 100;
const EXTENSIONS: [&str; 4] = ["", ".maude", ".glints", ".spthy"];

pub fn load(front: &mut dyn FrontEnd, name: &Name) -> Outcome {
    let shell = front.shell();
    let candidates = EXTENSIONS.map(|extension| shell.locate(&format!("{}{extension}", name.text)));
    let found = candidates.iter().find(|path| path.exists() && !path.is_dir());
    if found.is_none() && is_library_file(&name.text) {
        let file = quoted(&name.text);
        let message = format!("{file} is a library of Maude's that glints does not support; it is not loaded");
        shell.warn(&Diagnostic::at(name.span, message));
        return Ok(());
    }
    // The sorts that a protocol needs of it are supplied when it asks for them.
    if found.is_none() && npa::is_framework_file(&name.text) {
        let message = format!("{} is not found; a protocol's algebra is read without it", quoted(&name.text));
        shell.warn(&Diagnostic::new(message));
        return Ok(());
    }
    load_file(front, found.unwrap_or(&candidates[0]))
}

pub fn load_file(front: &mut dyn FrontEnd, path: &Path) -> Outcome {
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("spthy")) {
        let outcome = front.shell().load_model(path);
        if outcome.is_err() {
            front.shell().refuse_model(path);
        }
        return outcome;
    }
    let name = path.display().to_string();
    let text = files::read_text(path).map_err(Diagnostic::new)?;
    if front.shell().is_loading(path) {
        return Err(Diagnostic::new(format!("load cycle: `{name}` is already being loaded")).into());
    }
    front.shell().loading.push(path.into());
    run_text(front, &name, &text, Ending::File);
    let shell = front.shell();
    shell.loading.pop();
    shell.aside.end_file();
    if shell.loading.is_empty() {
        shell.release_warnings();
    }
    Ok(())
}

impl Shell {
    /// A path in a command is relative to the file that has the command.
    pub(super) fn locate(&self, name: &str) -> PathBuf {
        let folder = self.loading.last().and_then(|file| file.parent());
        files::resolve(name, folder.unwrap_or(Path::new("")))
    }

    /// A very deep nesting counts too: not every cycle shows in the paths.
    fn is_loading(&self, path: &Path) -> bool {
        if self.loading.len() >= DEEPEST_LOAD {
            return true;
        }
        let Ok(real) = path.canonicalize() else { return false };
        self.loading.iter().any(|outer| outer.canonicalize().is_ok_and(|outer| outer == real))
    }
}
