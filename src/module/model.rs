//! A Tamarin model's module with more operators, for the names in a rule or a command.
//!
//! The catalog keeps the plain module, so that no command changes what a later one prints.

use std::rc::Rc;

use super::catalog::Catalog;
use super::flat::Module;
use crate::budget::Budget;
use crate::syntax::ast::Item;
use crate::syntax::{Diagnostic, Next, Reader, Span};
use crate::tamarin::{Extra, Translation};

/// Its equations have the same numbers as the plain module's.
pub fn with_extras(module: &Rc<Module>, extras: Vec<Extra>, budget: &Budget) -> Result<Rc<Module>, Diagnostic> {
    let Some(plain) = module.model().filter(|_| !extras.is_empty()) else { return Ok(module.clone()) };
    let translation = Translation::new(plain.model.clone(), extras);
    let text = translation.text();
    let Next::Item(Item::Unit(unit), _) = Reader::new(&text, Span::NOWHERE.source, 0).read() else {
        return Err(Diagnostic::new("a name here cannot be written in a module"));
    };
    let name = unit.name.clone();
    let first = |mut errors: Vec<Diagnostic>| errors.swap_remove(0);
    let mut catalog = Catalog::default();
    catalog.declare_model(*unit, translation, budget).map_err(first)?;
    catalog.module(&name, budget).map_err(first)
}
