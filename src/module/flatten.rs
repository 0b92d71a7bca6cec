//! Adds a unit's own declarations to what it imports, and makes the flat theory.

use std::rc::Rc;
use std::sync::Arc;

use super::code::Coder;
use super::declarations::{check_kinds, declare, own, uses_faulty};
use super::definition::Definition;
use super::failure::{Messages, lost};
use super::flat::Module;
use super::identities::store_with_identities;
use super::presentation::Presentation;
use super::rules;
use super::signature::{Blame, build};
use super::statement::{Compiled, compile, read};
use crate::budget::Budget;
use crate::rewrite::{Equation, Membership, Theory};
use crate::syntax::{AMBIGUOUS, Diagnostic, Span};
use crate::term::Store;

/// `presentation` holds the imports. None if there are errors, all of which are then among the messages.
pub fn flatten(
    definition: &Rc<Definition>,
    mut presentation: Presentation,
    depends_on: Vec<Rc<Definition>>,
    messages: &mut Messages,
    budget: &Budget,
) -> Option<Module> {
    let unit = &definition.unit;

    // Sorts and operators come first, since they give the syntax in which every term is read.
    let aliases = declare(definition, &mut presentation, &mut messages.errors);
    let declarations_are_sound = messages.errors.is_empty();
    let blame = Blame { unit: unit.name.span, first_own_op: presentation.ops.len() - unit.ops.len() };
    let built = build(&presentation, &aliases, blame, messages, budget)?;
    let mut store = match store_with_identities(unit, &built, &mut presentation, budget) {
        Ok(store) => store,
        Err(errors) => {
            messages.errors.extend(errors);
            return None;
        }
    };
    check_kinds(unit, &built.syntax, &mut messages.errors);

    // The unit's statements join the presentation as code, so that they can be imported in turn.
    let first_own_statement = presentation.statements.len();
    let mut coder = Coder::new(&built.syntax);
    for written in &unit.statements {
        match read(written, &mut coder, &mut store, &mut messages.warnings, budget) {
            Ok(statement) => presentation.statements.push(own(definition, statement.into(), written.span)),
            // No reading of it could change the theory.
            Err(error) if !written.executable && error.message == AMBIGUOUS => messages.warnings.push(error),
            // A statement that uses a faulty declaration would only repeat its error.
            Err(_) if !declarations_are_sound && uses_faulty(unit, &written.body, &built.syntax) => {}
            Err(error) => messages.errors.push(error.finished()),
        }
    }

    let mut statements = Statements::default();
    statements.compile(definition, &presentation, first_own_statement, &mut coder, &mut store);
    messages.errors.extend(statements.errors);
    if !messages.errors.is_empty() {
        return None;
    }
    let rules = rules::add(definition, &mut presentation, &mut coder, &mut store, messages, budget);
    let is_users = |sources: &Vec<usize>| sources.iter().any(|&source| presentation.ops[source].is_users());
    Some(Module {
        definition: definition.clone(),
        depends_on,
        theory: Arc::new(Theory::new(store, statements.equations, statements.memberships).with_rules(rules)),
        user_ops: built.sources.iter().map(is_users).collect(),
        user_equations: statements.user_equations,
        equation_places: statements.equation_places,
        syntax: built.syntax,
        presentation,
    })
}

/// The statements of a presentation, as terms of one store.
#[derive(Default)]
struct Statements {
    equations: Vec<Equation>,
    user_equations: Vec<bool>,
    equation_places: Vec<Span>,
    memberships: Vec<Membership>,
    errors: Vec<Diagnostic>,
}

impl Statements {
    fn compile(
        &mut self,
        definition: &Definition,
        presentation: &Presentation,
        first_own: usize,
        coder: &mut Coder,
        store: &mut Store,
    ) {
        // Maude tries a module's own statements before those it imports.
        let (imported, own) = presentation.statements.split_at(first_own);
        for statement in own.iter().chain(imported) {
            match compile(&statement.item, coder, store) {
                Ok(Compiled::Equation(equation)) => {
                    self.equations.push(equation);
                    self.user_equations.push(statement.is_users());
                    self.equation_places.push(statement.span);
                }
                Ok(Compiled::Membership(membership)) if statement.item.executable => self.memberships.push(membership),
                Ok(Compiled::Membership(_)) => {}
                Err(missing) => self.errors.push(lost(missing, &definition.unit)),
            }
        }
    }
}
