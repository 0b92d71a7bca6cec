//! A module with everything that it imports, ready for commands.

use std::rc::Rc;
use std::sync::Arc;

use super::definition::Definition;
use super::presentation::Presentation;
use crate::analysis::theory::Subject;
use crate::rewrite::{EquationId, Theory};
use crate::syntax::{Span, Syntax};
use crate::tamarin::Translation;

pub struct Module {
    pub definition: Rc<Definition>,
    /// The user's units that it was made from, each after those that it needs.
    pub depends_on: Vec<Rc<Definition>>,
    pub theory: Arc<Theory>,
    pub syntax: Syntax,
    /// For each operator and each equation, whether it is from outside the prelude.
    pub user_ops: Vec<bool>,
    pub user_equations: Vec<bool>,
    pub(super) equation_places: Vec<Span>,
    /// What a module gets that imports this one.
    pub(super) presentation: Presentation,
}

impl Module {
    /// What the checks of a theory look at.
    pub fn subject(&self) -> Subject<'_> {
        Subject { theory: &self.theory, user_ops: &self.user_ops, user_equations: &self.user_equations }
    }

    pub fn name(&self) -> &str {
        self.definition.name()
    }

    /// The Tamarin model, if the module was loaded from one.
    pub fn model(&self) -> Option<&Translation> {
        self.definition.model.as_ref()
    }

    /// Where the user wrote the equation. None for one of the prelude or of a Tamarin builtin.
    pub fn place_of(&self, id: EquationId) -> Option<Span> {
        match self.model() {
            Some(translation) => translation.model.theory.laws[id].span,
            None => self.user_equations[id].then(|| self.equation_places[id]),
        }
    }

    pub(super) fn is_made_from(&self, definition: &Rc<Definition>) -> bool {
        Rc::ptr_eq(&self.definition, definition) || self.depends_on.iter().any(|used| Rc::ptr_eq(used, definition))
    }
}
