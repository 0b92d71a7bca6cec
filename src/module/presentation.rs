//! A module with its imports copied in, still by names. Sums, renamings and instantiations work on these.

use std::hash::Hash;
use std::rc::Rc;

use super::code::{Code, TypeName};
use crate::signature::{Axioms, Builtin};
use crate::syntax::{Gather, Span};
use crate::util::{Map, Set};

/// Whether a declaration is a requirement that a view must meet.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Role {
    Module,
    Theory,
    /// Of the theory of this parameter.
    Parameter(String),
}

#[derive(Clone)]
pub struct Owned<T> {
    pub item: T,
    pub role: Role,
    /// The prelude module that declares it.
    pub prelude: Option<Rc<str>>,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Op {
    pub name: String,
    /// The domain and then the range.
    pub types: Vec<TypeName>,
    pub axioms: Axioms,
    /// None until it is parsed.
    pub identity: Option<Code>,
    pub ctor: bool,
    pub ditto: bool,
    pub precedence: Option<usize>,
    pub gather: Vec<Gather>,
    pub strategy: Vec<usize>,
    /// Indices into `types`.
    pub poly: Vec<usize>,
    pub builtin: Option<Builtin>,
}

/// The conclusion of a statement, or a conjunct of its condition.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Atom {
    Equal(Code, Code),
    Match(Code, Code),
    HasSort(Code, TypeName),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Statement {
    pub label: Option<String>,
    pub variables: Vec<(String, TypeName)>,
    /// The conclusion, then the condition.
    pub atoms: Vec<Atom>,
    pub variant: bool,
    pub executable: bool,
    pub owise: bool,
}

#[derive(Clone, Default)]
pub struct Presentation {
    /// Each free parameter and the name of its theory.
    pub parameters: Vec<(String, String)>,
    pub sorts: Vec<Owned<String>>,
    pub subsorts: Vec<Owned<[String; 2]>>,
    pub ops: Vec<Owned<Rc<Op>>>,
    pub statements: Vec<Owned<Rc<Statement>>>,
}

fn unite<T: Clone + Eq + Hash>(own: &mut Vec<Owned<T>>, others: &[Owned<T>]) {
    let mut seen: Set<_> = own.iter().map(|owned| (&owned.item, &owned.role, owned.prelude.is_some())).collect();
    let new: Vec<Owned<T>> = others
        .iter()
        .filter(|owned| seen.insert((&owned.item, &owned.role, owned.prelude.is_some())))
        .cloned()
        .collect();
    own.extend(new);
}

impl Presentation {
    /// Adds what is not there yet.
    pub fn include(&mut self, other: &Self) {
        unite(&mut self.sorts, &other.sorts);
        unite(&mut self.subsorts, &other.subsorts);
        unite(&mut self.ops, &other.ops);
        unite(&mut self.statements, &other.statements);
    }

    pub fn has_sort(&self, name: &str) -> bool {
        self.sorts.iter().any(|sort| sort.item == name)
    }

    /// Changes the role of every declaration, and drops those for which `role` gives none.
    pub fn recast(&mut self, role: impl Fn(&Role) -> Option<Role>) {
        let keeps = |own: &mut Role| role(own).map(|new| *own = new).is_some();
        self.sorts.retain_mut(|owned| keeps(&mut owned.role));
        self.subsorts.retain_mut(|owned| keeps(&mut owned.role));
        self.ops.retain_mut(|owned| keeps(&mut owned.role));
        self.statements.retain_mut(|owned| keeps(&mut owned.role));
    }

    /// A number for each sort, the same within a kind.
    pub fn kinds(&self) -> Map<String, usize> {
        let mut kinds: Map<String, usize> =
            self.sorts.iter().enumerate().map(|(index, sort)| (sort.item.clone(), index)).collect();
        for subsort in &self.subsorts {
            if let [Some(lower), Some(upper)] = subsort.item.each_ref().map(|name| kinds.get(name).copied()) {
                kinds.values_mut().filter(|kind| **kind == lower).for_each(|kind| *kind = upper);
            }
        }
        kinds
    }
}

impl Atom {
    pub fn terms(&self) -> impl Iterator<Item = &Code> {
        let (first, second) = match self {
            Self::Equal(left, right) | Self::Match(left, right) => (left, Some(right)),
            Self::HasSort(term, _) => (term, None),
        };
        [first].into_iter().chain(second)
    }
}
