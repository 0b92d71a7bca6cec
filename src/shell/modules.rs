//! The commands about modules: entering, selecting and showing them.

use std::io::Write;
use std::rc::Rc;

use super::failure::Outcome;
use super::session::Shell;
use crate::module::{Includes, Module, Namespace};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Name, Part, Unit, UnitKind};
use crate::view;

impl Shell {
    pub(super) fn declare(&mut self, unit: Unit, implicit_imports: bool) -> Outcome {
        let (name, is_view, budget) = (unit.name.text.clone(), unit.kind == UnitKind::View, self.budget(false));
        let includes = if implicit_imports { Includes::Implicit } else { Includes::None };
        let warnings = self.state.library.declare(unit, includes, &budget).map_err(|mut errors| {
            errors.last_mut().into_iter().for_each(|last| last.notes.push(format!("{name} is not loaded")));
            errors
        })?;
        warnings.iter().for_each(|warning| self.warn(warning));
        if !is_view {
            self.state.module = Some(name);
        }
        Ok(())
    }

    /// The name that was given, or else the current module's. That one has no place in the input.
    fn name_or_current(&self, name: Option<&Name>) -> Outcome<Name> {
        let current = || Some(Name { text: self.state.module.clone()?, span: crate::syntax::Span::NOWHERE });
        let missing = || {
            Diagnostic::new("there is no module yet")
                .note("enter one, `load` a file, or name one as in `reduce in NAT : 1 + 1 .`")
                .into()
        };
        name.cloned().or_else(current).ok_or_else(missing)
    }

    pub(super) fn module(&mut self, name: Option<&Name>) -> Outcome<Rc<Module>> {
        let (name, budget) = (self.name_or_current(name)?, self.budget(false));
        Ok(self.state.library.module(&name, &budget)?)
    }

    pub(super) fn select(&mut self, name: &Name) -> Outcome {
        self.state.library.require(name, Namespace::Modules)?;
        self.state.module = Some(name.text.clone());
        Ok(())
    }

    pub(super) fn show_module(&mut self, part: Part, name: Option<&Name>) -> Outcome {
        let show = match part {
            Part::Sorts => view::module::sorts,
            Part::Ops => view::module::ops,
            Part::Eqs => view::module::equations,
            Part::Module | Part::View => {
                let name = self.name_or_current(name)?;
                let definition = self
                    .state
                    .library
                    .require(&name, if matches!(part, Part::View) { Namespace::Views } else { Namespace::Modules })?;
                return Ok(writeln!(self.console, "{}", definition.unit.text)?);
            }
        };
        let module = self.module(name)?;
        Ok(show(&mut self.console, &module)?)
    }

    pub(super) fn list_units(&mut self, views: bool) -> Outcome {
        let namespace = if views { Namespace::Views } else { Namespace::Modules };
        for name in self.state.library.names(namespace).map(String::from).collect::<Vec<_>>() {
            let definition = self.state.library.find(&name, namespace);
            let keyword = definition.as_ref().and_then(|definition| definition.unit.text.split_whitespace().next());
            writeln!(self.console, "{} {name}", keyword.unwrap_or_default())?;
        }
        Ok(())
    }
}
