//! The commands about modules: entering, selecting and showing them.

use std::io::Write;
use std::rc::Rc;

use super::Shell;
use super::failure::Outcome;
use crate::module::{Includes, Module, Namespace};
use crate::syntax::ast::{Name, Part, Unit, UnitKind};
use crate::syntax::{Diagnostic, Span};
use crate::view;

impl Shell {
    pub(super) fn declare(&mut self, unit: Unit, includes: Includes) -> Outcome {
        let name = unit.name.text.clone();
        let kind = unit.kind;
        let budget = self.budget();
        let warnings = match self.state.catalog.declare(unit, includes, &budget) {
            Ok(warnings) => warnings,
            Err(mut errors) => {
                if let Some(last) = errors.last_mut() {
                    last.notes.push(format!("{name} is not loaded"));
                }
                return Err(errors.into());
            }
        };
        for warning in &warnings {
            self.warn(warning);
        }
        if kind != UnitKind::View {
            self.state.module = Some(name);
        }
        Ok(())
    }

    /// The module with this name, or else the current one.
    pub fn module(&mut self, name: Option<&Name>) -> Outcome<Rc<Module>> {
        let name = self.name_or_current(name)?;
        let budget = self.budget();
        Ok(self.state.catalog.module(&name, &budget)?)
    }

    /// The current module's name has no place in the input.
    fn name_or_current(&self, name: Option<&Name>) -> Outcome<Name> {
        if let Some(name) = name {
            return Ok(name.clone());
        }
        let Some(current) = &self.state.module else {
            let error = Diagnostic::new("there is no module yet");
            return Err(error.note("enter one, `load` a file, or name one as in `reduce in NAT : 1 + 1 .`").into());
        };
        Ok(Name { text: current.clone(), span: Span::NOWHERE })
    }

    pub(super) fn select(&mut self, name: &Name) -> Outcome {
        self.state.catalog.require(name, Namespace::Modules)?;
        self.state.module = Some(name.text.clone());
        Ok(())
    }

    /// Makes every new module import this one, after those that it imports already.
    pub(super) fn include(&mut self, name: Name) -> Outcome {
        self.state.catalog.require(&name, Namespace::Modules)?;
        let includes = &mut self.state.catalog.includes;
        includes.retain(|other| *other != name.text);
        includes.push(name.text);
        Ok(())
    }

    pub(super) fn show_module(&mut self, part: Part, name: Option<&Name>) -> Outcome {
        let show = match part {
            Part::Module => return self.show_text(name, Namespace::Modules),
            Part::View => return self.show_text(name, Namespace::Views),
            Part::Sorts => view::module::sorts,
            Part::Ops => view::module::ops,
            Part::Eqs => view::module::equations,
        };
        let module = self.module(name)?;
        Ok(show(&mut self.console, &module)?)
    }

    fn show_text(&mut self, name: Option<&Name>, namespace: Namespace) -> Outcome {
        let name = self.name_or_current(name)?;
        let definition = self.state.catalog.require(&name, namespace)?;
        Ok(writeln!(self.console, "{}", definition.unit.text)?)
    }

    pub(super) fn list_units(&mut self, namespace: Namespace) -> Outcome {
        let names: Vec<String> = self.state.catalog.names(namespace).map(String::from).collect();
        for name in names {
            if let Some(definition) = self.state.catalog.find(&name, namespace) {
                let keyword = definition.unit.text.split_whitespace().next().unwrap_or_default();
                writeln!(self.console, "{keyword} {name}")?;
            }
        }
        Ok(())
    }
}
