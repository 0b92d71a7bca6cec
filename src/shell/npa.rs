//! Lets a Maude-NPA protocol load without its framework, which needs Maude's meta-level.
//!
//! A protocol has three modules. Its symbols and its algebra take only a few sorts from the framework, and those are
//! supplied. Its strands, and the commands that analyse them, are set aside.

use super::Shell;
use super::failure::Outcome;
use crate::module::{Includes, Namespace};
use crate::syntax::ast::{Command, Expression, Item, Name, Unit};
use crate::syntax::{Diagnostic, Next, Reader, Span, UNIT_WORDS};

pub const ALGEBRA: &str = "PROTOCOL-EXAMPLE-ALGEBRAIC";
pub const FRAMEWORK: &str = "DEFINITION-PROTOCOL-RULES";
const STRANDS: &str = "PROTOCOL-SPECIFICATION";
const ANALYSER: &str = "MAUDE-NPA";
/// The last words of the module that stands in for the framework.
const MARK: &str = "--- supplied by glints\nendfm";

/// What has been set aside of the protocol that is being read.
#[derive(Default)]
pub struct Aside {
    units: Vec<String>,
    /// The commands that follow are meant for one of those units.
    is_selected: bool,
    is_announced: bool,
}

impl Aside {
    fn has(&self, name: &str) -> bool {
        self.units.iter().any(|own| own == name)
    }

    /// Commands are passed over only to the end of the protocol's file.
    pub fn end_file(&mut self) {
        *self = Self::default();
    }
}

/// One fork of the framework calls messages `IMsg`.
fn stand_in(importer: &Unit) -> String {
    let mut words = importer.text.split(|character: char| !character.is_alphanumeric());
    let message = if words.any(|word| word == "IMsg") { "IMsg" } else { "Msg" };
    format!(
        "fmod {FRAMEWORK} is\n  sorts {message} Fresh Role Real Public Private .\n  \
         subsorts Public Private < {message} .\n  {MARK}"
    )
}

fn imports(unit: &Unit) -> Vec<&str> {
    let mut names = Vec::new();
    let mut pending: Vec<&Expression> = unit.imports.iter().collect();
    while let Some(expression) = pending.pop() {
        match expression {
            Expression::Named(name) => names.push(name.text.as_str()),
            Expression::Sum(summands) => pending.extend(summands),
            Expression::Renamed(inner, _) | Expression::Instance(inner, _) => pending.push(inner),
        }
    }
    names
}

/// Whether this is how a protocol names the framework's file.
pub fn is_framework_file(name: &str) -> bool {
    name.rsplit('/').next().is_some_and(|file| file.to_lowercase().starts_with("maude-npa"))
}

impl Shell {
    fn has_stand_in(&mut self) -> bool {
        let found = self.state.catalog.find(FRAMEWORK, Namespace::Modules);
        found.is_some_and(|definition| definition.unit.text.ends_with(MARK))
    }

    /// Enters the stand-in if this unit needs it. Each protocol's symbols get their own, as they may be of another fork.
    pub(super) fn supply_framework(&mut self, unit: &Unit) -> Outcome {
        let starts_protocol = unit.name.text == "PROTOCOL-EXAMPLE-SYMBOLS" && self.has_stand_in();
        if !imports(unit).contains(&FRAMEWORK) || (self.was_entered(FRAMEWORK) && !starts_protocol) {
            return Ok(());
        }
        let text = stand_in(unit);
        let Next::Item(Item::Unit(supplied), _) = Reader::new(&text, Span::NOWHERE.source, 0).read() else {
            unreachable!("the stand-in is a module");
        };
        let budget = self.budget();
        self.state.catalog.declare(*supplied, Includes::Implicit, &budget)?;
        Ok(())
    }

    /// Whether the unit is a part of a protocol that needs more of the framework than its sorts.
    pub(super) fn sets_aside_unit(&mut self, unit: &Unit) -> bool {
        let mut is_absent = |name: &str| {
            let is_frameworks = name == ANALYSER || name.starts_with("DEFINITION-");
            self.aside.has(name) || (is_frameworks && !self.was_entered(name))
        };
        let needs_more = unit.name.text == STRANDS || imports(unit).into_iter().any(&mut is_absent);
        self.aside.is_selected = needs_more && self.has_stand_in();
        if self.aside.is_selected {
            self.set_aside(&unit.name);
        }
        self.aside.is_selected
    }

    /// Whether the command is meant for the framework, or for a unit that was set aside.
    pub(super) fn sets_aside_command(&mut self, command: &Command) -> bool {
        // What the user types deserves an answer.
        if self.loading.is_empty() {
            return false;
        }
        let named = match command {
            Command::Select(name) => Some(name),
            Command::Ask(request) => request.module.as_ref(),
            Command::Continue(_) | Command::Quit => None,
            _ => return false,
        };
        if let Some(name) = named {
            self.aside.is_selected = self.aside.has(&name.text) || self.is_lacking_analyser(name);
            if self.aside.is_selected {
                self.set_aside(name);
            }
        }
        self.aside.is_selected
    }

    /// The same for an item that cannot be read, at the start of `text`. The strands are the only such unit.
    pub(super) fn passes_over(&mut self, text: &str) -> bool {
        if self.loading.is_empty() {
            return false;
        }
        let mut words = text.split_whitespace();
        if words.next().is_some_and(|word| UNIT_WORDS.contains(&word)) {
            self.aside.is_selected = words.next() == Some(STRANDS) && self.has_stand_in();
            if self.aside.is_selected {
                self.set_aside(&Name { text: STRANDS.into(), span: Span::NOWHERE });
            }
        }
        self.aside.is_selected
    }

    fn is_lacking_analyser(&mut self, name: &Name) -> bool {
        let budget = self.budget();
        name.text == ANALYSER && self.was_entered(FRAMEWORK) && self.state.catalog.module(name, &budget).is_err()
    }

    /// The algebra is what later commands work in.
    fn set_aside(&mut self, name: &Name) {
        if !self.aside.has(&name.text) {
            self.aside.units.push(name.text.clone());
        }
        if !self.was_entered(ALGEBRA) {
            return;
        }
        self.state.module = Some(ALGEBRA.into());
        if !std::mem::replace(&mut self.aside.is_announced, true) {
            self.warn(&Diagnostic::new("the strands and the commands of this Maude-NPA protocol are set aside"));
        }
    }
}
