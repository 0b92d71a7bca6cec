//! Which unit a name stands for: the user's, the prelude's, or one that was refused.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::definition::{Definition, Namespace};
use super::failure::Failure;
use super::prelude;
use crate::syntax::ast::{Name, Unit};
use crate::syntax::{Diagnostic, quoted};
use crate::util::Map;

type Key = (Namespace, String);

/// Who asks for a name.
#[derive(Clone, Copy)]
pub enum Asker<'a> {
    Command,
    Importer(&'a Definition),
}

impl Asker<'_> {
    /// A unit keeps the prelude's unit that it imported, though the user later takes its name.
    fn prefers_prelude(self, name: &str) -> bool {
        match self {
            Self::Command => false,
            Self::Importer(importer) => !importer.hidden.iter().any(|hidden| hidden == name),
        }
    }
}

#[derive(Default)]
pub struct Directory {
    user: Map<Key, Rc<Definition>>,
    /// Those that have been read so far.
    prelude: Map<Key, Rc<Definition>>,
    /// A unit of the user's with one of these names counts first.
    refused: BTreeSet<Key>,
}

fn key_of(unit: &Unit) -> Key {
    (Namespace::of(unit), unit.name.text.clone())
}

impl Directory {
    /// Gives the unit that this one replaces.
    pub fn insert(&mut self, definition: Rc<Definition>) -> Option<Rc<Definition>> {
        self.user.insert(key_of(&definition.unit), definition)
    }

    pub fn remove(&mut self, namespace: Namespace, name: &str) -> Option<Rc<Definition>> {
        self.user.remove(&(namespace, name.into()))
    }

    pub fn mark_refused(&mut self, namespace: Namespace, name: &str) {
        self.refused.insert((namespace, name.into()));
    }

    pub fn mark_accepted(&mut self, unit: &Unit) {
        self.refused.remove(&key_of(unit));
    }

    pub fn refused(&self) -> impl Iterator<Item = (Namespace, &str)> {
        self.refused.iter().map(|(namespace, name)| (*namespace, name.as_str()))
    }

    /// Whether the user has taken this name.
    pub fn is_taken(&self, namespace: Namespace, name: &str) -> bool {
        let key = (namespace, String::from(name));
        self.user.contains_key(&key) || self.refused.contains(&key)
    }

    /// The names of the prelude that mean something else to a unit that is entered now. It may import its namesake.
    pub fn hidden_from(&self, unit: &Unit) -> Vec<String> {
        let mut hidden = Vec::new();
        for namespace in [Namespace::Modules, Namespace::Views] {
            for name in prelude::names(namespace) {
                let is_own = namespace == Namespace::of(unit) && name == unit.name.text;
                if !is_own && self.is_taken(namespace, name) {
                    hidden.push(name.into());
                }
            }
        }
        hidden
    }

    pub fn find(&mut self, name: &str, namespace: Namespace, asker: Asker) -> Option<Rc<Definition>> {
        if (asker.prefers_prelude(name) || !self.is_taken(namespace, name))
            && let Some(definition) = self.prelude_unit(name, namespace)
        {
            return Some(definition);
        }
        self.user.get(&(namespace, name.into())).cloned()
    }

    pub fn prelude_unit(&mut self, name: &str, namespace: Namespace) -> Option<Rc<Definition>> {
        let key = (namespace, String::from(name));
        if let Some(definition) = self.prelude.get(&key) {
            return Some(definition.clone());
        }
        let unit = prelude::unit(name, namespace)?;
        let definition =
            Rc::new(Definition { unit, includes: Vec::new(), hidden: Vec::new(), prelude: true, model: None });
        self.prelude.insert(key, definition.clone());
        Some(definition)
    }

    /// Why [`Self::find`] finds nothing. `known` are the names to suggest.
    pub fn absence<'a>(&self, name: &Name, namespace: Namespace, known: impl Iterator<Item = &'a str>) -> Failure {
        let unit = quoted(&name.text);
        if self.refused.contains(&(namespace, name.text.clone())) {
            let error = Diagnostic::at(name.span, format!("{unit} was refused, so it cannot be used"));
            return error.note("mend its errors and enter it again").into();
        }
        if prelude::lacks(&name.text, namespace) {
            return Failure::Lacks(format!("Maude's {}", name.text));
        }
        Diagnostic::at(name.span, format!("unknown {} {unit}", namespace.noun())).suggest(&name.text, known).into()
    }
}
