//! Reads a unit's rules, and compiles those of a presentation.
//!
//! Most commands need no rule. So one that cannot be read is set aside with a warning, and the module stays usable.

use super::code::Coder;
use super::declarations::own;
use super::definition::Definition;
use super::failure::{Messages, lost};
use super::flat::Module;
use super::presentation::Presentation;
use super::statement::{compile_rule, read};
use crate::budget::Budget;
use crate::rewrite::Rule;
use crate::syntax::{Diagnostic, ast};
use crate::term::Store;

/// Adds the unit's rules to the presentation, and gives all that it has then.
pub fn add(
    definition: &Definition,
    presentation: &mut Presentation,
    coder: &mut Coder,
    store: &mut Store,
    messages: &mut Messages,
    budget: &Budget,
) -> Vec<Rule> {
    let first_own = presentation.rules.len();
    for written in &definition.unit.rules {
        match read(written, coder, store, &mut messages.warnings, budget) {
            Ok(rule) => presentation.rules.push(own(definition, rule.into(), written.span)),
            Err(error) => {
                messages.warnings.push(set_aside(error.finished()));
                presentation.unread_rules.push(own(definition, name_of(written), written.span));
            }
        }
    }

    // Maude tries a module's own rules before those it imports.
    let (imported, own) = presentation.rules.split_at(first_own);
    let mut rules = Vec::new();
    for rule in own.iter().chain(imported) {
        match compile_rule(&rule.item, coder, store) {
            Ok(rule) => rules.push(rule),
            Err(missing) => {
                messages.warnings.push(set_aside(lost(missing, &definition.unit)));
                let name = rule.item.label.as_ref().map_or("an imported rule".into(), |label| format!("[{label}]"));
                presentation.unread_rules.push(rule.with(name));
            }
        }
    }
    rules
}

fn set_aside(error: Diagnostic) -> Diagnostic {
    error.note("the rule is set aside")
}

fn name_of(written: &ast::Statement) -> String {
    if let Some(label) = &written.label {
        return format!("[{label}]");
    }
    let words: Vec<&str> = written.body.iter().take(12).map(|token| token.text.as_str()).collect();
    format!("`{} ...`", words.join(" "))
}

impl Module {
    /// The names of the rules that were set aside, here or in an import.
    pub fn unread_rules(&self) -> impl Iterator<Item = &str> {
        self.presentation.unread_rules.iter().map(|rule| rule.item.as_str())
    }
}
