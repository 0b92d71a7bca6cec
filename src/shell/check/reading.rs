//! Reads a file for `--check`: enters its units, skips its commands, and keeps the messages for later.

use crate::module::{Includes, Namespace};
use crate::shell::Shell;
use crate::shell::failure::{Failure, Outcome};
use crate::shell::input::{Ending, FrontEnd};
use crate::shell::load::load;
use crate::syntax::ast::{Command, Setting, Unit, UnitKind};
use crate::syntax::{Diagnostic, Span};

/// A unit, and what came of entering it.
pub struct Entered {
    pub name: String,
    pub kind: UnitKind,
    pub text: String,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

pub struct Reading<'a> {
    pub shell: &'a mut Shell,
    /// The last version of each.
    pub units: Vec<Entered>,
    /// The errors outside the units.
    pub strays: Vec<Diagnostic>,
}

impl FrontEnd for Reading<'_> {
    fn shell(&mut self) -> &mut Shell {
        self.shell
    }

    fn enter(&mut self, unit: Unit, _: Span) -> Outcome {
        self.shell.supply_framework(&unit)?;
        if self.shell.sets_aside_unit(&unit) {
            return Ok(());
        }
        let name = unit.name.text.clone();
        let namespace = Namespace::of(&unit);
        let mut entered =
            Entered { name, kind: unit.kind, text: unit.text.clone(), errors: Vec::new(), warnings: Vec::new() };
        let budget = self.shell.budget();
        match self.shell.state.catalog.declare(unit, Includes::Implicit, &budget) {
            Ok(warnings) => entered.warnings = warnings,
            Err(errors) => {
                self.shell.refuse(namespace, &entered.name);
                entered.errors = errors;
            }
        }
        self.units.retain(|older| older.name != entered.name || older.kind != entered.kind);
        self.units.push(entered);
        Ok(())
    }

    /// Only these commands decide what the units mean.
    fn execute(&mut self, command: Command, place: Span) -> Outcome {
        match command {
            Command::Load(name) => load(self, &name),
            Command::Set(Setting::Include(_) | Setting::Exclude(_)) | Command::Quit => {
                self.shell.execute(command, place)
            }
            _ => Ok(()),
        }
    }

    fn conclude(&mut self, outcome: Outcome, place: Option<Span>, _: Ending) {
        if let Err(Failure::Errors(errors)) = outcome {
            self.strays.extend(errors.into_iter().map(|error| Diagnostic { span: error.span.or(place), ..error }));
        }
    }
}
