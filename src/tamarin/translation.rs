//! A model as a Maude module, with the way back from the module's names to the model's.

use std::rc::Rc;

use super::maude;
use super::model::Model;
use super::signature::{Function, FunctionId, Signature};
use super::tree::Sort;
use crate::util::Map;

/// An operator that the equations do not need, but some terms do: its name as the model writes it, and its arity.
pub type Extra = (String, usize);

#[derive(Clone)]
pub struct Translation {
    pub model: Rc<Model>,
    pub extras: Vec<Extra>,
    signature: Signature,
    by_spelling: Map<String, FunctionId>,
}

impl Translation {
    /// An extra whose name the model has declared is left out.
    pub fn new(model: Rc<Model>, extras: Vec<Extra>) -> Self {
        let mut signature = model.theory.signature.clone();
        for (name, arity) in &extras {
            let _ = signature.declare(Function { sort: sort_of(name), ..Function::free(name, *arity) });
        }
        let by_spelling = maude::spellings(&signature).into_iter().map(|(id, spelling)| (spelling, id)).collect();
        Self { model, extras, signature, by_spelling }
    }

    /// The text of the module. Its equations are the theory's laws, in their order.
    pub fn text(&self) -> String {
        maude::module(&self.model.name, &self.signature, &self.model.theory.laws)
    }

    /// The function that the module's operator of this name stands for.
    pub fn function(&self, operator: &str) -> Option<&Function> {
        self.by_spelling.get(operator).map(|&id| self.signature.function(id))
    }
}

fn sort_of(name: &str) -> Sort {
    match name.chars().next() {
        Some('\'') => Sort::Pub,
        Some('~') => Sort::Fresh,
        Some('%') => Sort::Nat,
        _ if name == "tone" => Sort::Nat,
        _ => Sort::Msg,
    }
}
