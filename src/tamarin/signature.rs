//! The functions that a model has declared so far. How a term is read depends on them.

use super::tree::Sort;
use crate::syntax::quoted;
use crate::util::Map;

/// The place of a function in the order of declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(usize);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axioms {
    Free,
    Commutative,
    Ac,
}

impl Axioms {
    /// As they follow a declaration in Maude.
    pub fn attributes(self) -> &'static str {
        match self {
            Self::Free => "",
            Self::Commutative => " [comm]",
            Self::Ac => " [assoc comm]",
        }
    }
}

/// A quoted name that an equation uses is a constant too.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub arity: usize,
    /// Of the result and of every argument.
    pub sort: Sort,
    pub axioms: Axioms,
    /// A builtin has declared it. Only then does it have its special syntax, such as `^`.
    pub is_builtin: bool,
}

impl Function {
    pub fn free(name: &str, arity: usize) -> Self {
        Self { name: name.into(), arity, sort: Sort::Msg, axioms: Axioms::Free, is_builtin: false }
    }
}

#[derive(Clone, Default)]
pub struct Signature {
    functions: Vec<Function>,
    by_name: Map<String, FunctionId>,
}

impl Signature {
    pub fn find(&self, name: &str) -> Option<FunctionId> {
        self.by_name.get(name).copied()
    }

    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }

    pub fn functions(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        self.functions.iter().enumerate().map(|(place, function)| (FunctionId(place), function))
    }

    pub fn is_constant(&self, name: &str) -> bool {
        self.find(name).is_some_and(|id| self.function(id).arity == 0)
    }

    pub fn is_ac(&self, name: &str) -> bool {
        self.find(name).is_some_and(|id| self.function(id).axioms == Axioms::Ac)
    }

    /// A function may be declared again if both declarations agree. Tamarin ignores any for `fst` and `snd`.
    pub fn declare(&mut self, new: Function) -> Result<FunctionId, String> {
        let Some(id) = self.find(&new.name) else {
            let id = FunctionId(self.functions.len());
            self.by_name.insert(new.name.clone(), id);
            self.functions.push(new);
            return Ok(id);
        };
        let old = self.function(id);
        let agrees = old.arity == new.arity && old.axioms == new.axioms;
        if agrees || matches!(new.name.as_str(), "fst" | "snd") {
            return Ok(id);
        }
        Err(format!(
            "{} is already declared as {}/{}{}",
            quoted(&old.name),
            old.name,
            old.arity,
            old.axioms.attributes()
        ))
    }
}
