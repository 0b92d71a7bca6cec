//! Loads a Tamarin model as a module.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::failure::Outcome;
use super::sources::Sources;
use super::{Shell, files};
use crate::module::Namespace;
use crate::syntax::ast::Item;
use crate::syntax::{Diagnostic, Next, Reader};
use crate::tamarin::{self, Translation};
use crate::util::Map;

/// The files of one model: the one that was named, and those that it includes.
struct ModelFiles<'a> {
    sources: &'a mut Sources,
    /// By source.
    paths: Map<u32, PathBuf>,
}

impl ModelFiles<'_> {
    fn open(&mut self, path: &Path) -> Result<tamarin::File, String> {
        let text: Rc<str> = files::read_text(path)?.into();
        let source = self.sources.add(&path.display().to_string(), text.clone(), 0);
        self.paths.insert(source, path.into());
        Ok(tamarin::File { source, name: path.file_name().unwrap_or_default().to_string_lossy().into(), text })
    }

    /// `name` is relative to the including file.
    fn include(&mut self, including: &tamarin::File, name: &str) -> Result<tamarin::File, String> {
        let folder = self.paths.get(&including.source).and_then(|path| path.parent());
        let path = files::resolve(name, folder.unwrap_or(Path::new("")));
        self.open(&path)
    }
}

impl Shell {
    pub(super) fn load_model(&mut self, path: &Path) -> Outcome {
        let mut files = ModelFiles { sources: &mut self.sources, paths: Map::default() };
        let file = files.open(path).map_err(Diagnostic::new)?;
        let model = tamarin::read(&file, &self.flags, &mut |including, name| files.include(including, name))?;
        for warning in &model.warnings {
            self.warn(warning);
        }
        let translation = Translation::new(model.into(), Vec::new());
        let module = translation.text();
        let source = self.sources.add(&format!("the module of {}", path.display()), module.as_str().into(), 0);
        let Next::Item(Item::Unit(unit), _) = Reader::new(&module, source, 0).read() else {
            let message = "a name in this model is a keyword of Maude's, so it cannot be written as a module";
            return Err(Diagnostic::new(message).into());
        };
        let name = unit.name.text.clone();
        let budget = self.budget();
        let declared = self.state.catalog.declare_model(*unit, translation, &budget);
        self.take_in(Namespace::Modules, name, declared)
    }
}
