//! Which modules of a file `--check` reports on, and which messages have a bearing on them.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use super::reading::{Entered, Reading};
use crate::module::{Module, Namespace};
use crate::shell::input::{Ending, FrontEnd};
use crate::shell::load::load_file;
use crate::shell::{Shell, npa};
use crate::syntax::ast::{Name, UnitKind};
use crate::syntax::{Diagnostic, Span};

/// Outside a unit, these show that it ended too early or never began.
const MISPLACED: [&str; 6] = ["eq", "ceq", "endfm", "endm", "***(", "---("];

#[derive(Default)]
pub struct Survey {
    pub modules: Vec<Rc<Module>>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl Survey {
    pub fn of(path: &Path, shell: &mut Shell) -> Self {
        let mut reading = Reading { shell, units: Vec::new(), strays: Vec::new() };
        let outcome = load_file(&mut reading, path);
        reading.conclude(outcome, None, Ending::File);
        let Reading { shell, units, strays } = reading;

        let is_protocol = shell.was_entered(npa::ALGEBRA);
        let names = if is_protocol { vec![npa::ALGEBRA.into()] } else { chosen(shell, &units) };
        let mut survey = Self::default();
        for name in &names {
            survey.add(name, shell, &units);
        }

        // Text outside the units matters only if a module that matters may be missing or changed because of it.
        let is_suspect = |stray: &Diagnostic| {
            let text = stray.span.and_then(|span| shell.sources.text(span));
            text.is_some_and(|text| MISPLACED.contains(&text.replace(' ', "").as_str()))
        };
        let is_unseen = |(_, name): (Namespace, &str)| units.iter().all(|unit| unit.name != name);
        let has_lost_unit = !is_protocol && shell.state.catalog.refused().any(is_unseen);
        let fails_otherwise = survey.modules.len() < names.len() || names.is_empty();
        let is_read_on = |stray: &Diagnostic| !fails_otherwise && !has_lost_unit && !is_suspect(stray);
        if !is_protocol || fails_otherwise {
            survey.errors.extend(strays.into_iter().filter(|stray| !is_read_on(stray)));
        }
        if survey.modules.is_empty() && survey.errors.is_empty() {
            survey.errors.push(Diagnostic::new(format!("`{}` has no module to check", path.display())));
        }
        survey
    }

    fn add(&mut self, name: &str, shell: &mut Shell, units: &[Entered]) {
        let module = flat(shell, name);
        let mut is_explained = false;
        for unit in needed_by(name, units) {
            is_explained |= !unit.errors.is_empty();
            add_new(&mut self.errors, if module.is_err() { &unit.errors } else { &[] });
            add_new(&mut self.warnings, if module.is_ok() { &unit.warnings } else { &[] });
        }
        match module {
            Ok(module) => {
                add_new(&mut self.warnings, module.model().map_or(&[], |translation| &translation.model.warnings));
                self.modules.push(module);
            }
            Err(errors) if !is_explained => add_new(&mut self.errors, &errors),
            Err(_) => {}
        }
    }
}

fn add_new(list: &mut Vec<Diagnostic>, messages: &[Diagnostic]) {
    for message in messages {
        if !list.contains(message) {
            list.push(message.clone());
        }
    }
}

fn flat(shell: &mut Shell, name: &str) -> Result<Rc<Module>, Vec<Diagnostic>> {
    let budget = shell.budget();
    shell.state.catalog.module(&Name { text: name.into(), span: Span::NOWHERE }, &budget)
}

/// The unit of this name and the earlier ones that it mentions, directly or not, in their order. The text decides,
/// since a unit with errors has no imports to ask.
fn needed_by<'a>(name: &'a str, units: &'a [Entered]) -> Vec<&'a Entered> {
    let mut mentioned = BTreeSet::from([name]);
    let mut needed = Vec::new();
    for unit in units.iter().rev() {
        if mentioned.contains(unit.name.as_str()) {
            mentioned
                .extend(unit.text.split(|character: char| character.is_whitespace() || "{}(),".contains(character)));
            needed.push(unit);
        }
    }
    needed.reverse();
    needed
}

/// The modules with variant equations that no other such module imports, or else the last module.
///
/// A module without any of its own counts if it is the first to combine those of others. So does one that cannot be
/// used and may have some.
fn chosen(shell: &mut Shell, units: &[Entered]) -> Vec<String> {
    let definitions = shell.state.catalog.definitions().iter();
    let models = definitions.filter(|definition| definition.model.is_some());
    let mut names: Vec<String> = models.map(|definition| definition.name().into()).collect();

    let modules: Vec<&Entered> = units.iter().filter(|unit| unit.kind == UnitKind::Module).collect();
    let mut candidates: Vec<(&str, BTreeSet<String>)> = Vec::new();
    for unit in &modules {
        match flat(shell, &unit.name) {
            Ok(module) => {
                let own = variant_sources(&module);
                if !own.is_empty() && !candidates.iter().any(|(_, earlier)| own.is_subset(earlier)) {
                    candidates.retain(|(_, earlier)| !earlier.is_subset(&own));
                    candidates.push((&unit.name, own));
                }
            }
            Err(_) if mentions_variant(&unit.text) => names.push(unit.name.clone()),
            Err(_) => {}
        }
    }
    // A model that is checked as a part of a module is still checked as a model.
    names.extend(candidates.into_iter().map(|(name, _)| name.into()));
    if names.is_empty() {
        names.extend(modules.last().map(|unit| unit.name.clone()));
    }
    names
}

/// The names of the units from which a module has variant equations.
fn variant_sources(module: &Module) -> BTreeSet<String> {
    let definitions = module.depends_on.iter().chain([&module.definition]);
    let sources = definitions.filter(|definition| definition.unit.statements.iter().any(|statement| statement.variant));
    sources.map(|definition| definition.name().into()).collect()
}

fn mentions_variant(text: &str) -> bool {
    text.split(|character: char| character.is_whitespace() || "[]".contains(character)).any(|word| word == "variant")
}
