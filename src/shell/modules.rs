//! The commands about modules: entering, selecting and showing them.

use std::io::Write;
use std::rc::Rc;

use super::Shell;
use super::failure::Outcome;
use crate::module::{Includes, Module, Namespace};
use crate::syntax::ast::{Name, Part, Unit};
use crate::syntax::{Diagnostic, Span};
use crate::view;

impl Shell {
    pub(super) fn declare(&mut self, unit: Unit, includes: Includes) -> Outcome {
        let name = unit.name.text.clone();
        let namespace = Namespace::of(&unit);
        let budget = self.budget();
        let declared = self.state.catalog.declare(unit, includes, &budget);
        self.take_in(namespace, name, declared)
    }

    /// Shows the warnings about a unit that the catalog has taken, or refuses one that it has not.
    pub(super) fn take_in(
        &mut self,
        namespace: Namespace,
        name: String,
        declared: Result<Vec<Diagnostic>, Vec<Diagnostic>>,
    ) -> Outcome {
        let warnings = match declared {
            Ok(warnings) => warnings,
            Err(mut errors) => {
                if let Some(last) = errors.last_mut() {
                    last.notes.push(format!("{name} is not loaded"));
                }
                self.refuse(namespace, &name);
                return Err(errors.into());
            }
        };
        for warning in warnings {
            self.warn_about_unit(&name, warning);
        }
        if namespace == Namespace::Modules {
            self.state.module = Some(name);
        }
        Ok(())
    }

    /// The module that a command works in: the one with this name, or else the current one.
    pub fn module(&mut self, name: Option<&Name>) -> Outcome<Rc<Module>> {
        let name = self.name_or_current(name)?;
        let budget = self.budget();
        let module = self.state.catalog.module(&name, &budget);
        // Naming a module makes it the current one, so the commands that follow are meant for it too.
        if module.is_err() && self.was_entered(&name.text) {
            self.state.module = Some(name.text);
        }
        Ok(module?)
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
        if self.was_entered(&name.text) {
            self.state.module = Some(name.text.clone());
        }
        self.state.catalog.require(name, Namespace::Modules)?;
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
            Part::Rls => view::rules::list,
        };
        let name = self.name_or_current(name)?;
        let budget = self.budget();
        let module = self.state.catalog.module(&name, &budget)?;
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
