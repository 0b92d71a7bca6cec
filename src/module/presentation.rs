//! A module with its imports copied in, still by names. Sums, renamings and instantiations work on these.

use std::hash::Hash;
use std::rc::Rc;

use super::code::{Code, OpKey, TypeName};
use crate::signature::{Axioms, Builtin};
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, Gather, Span, quoted};
use crate::util::{Map, Set};

/// What stands for the sort in a polymorphic place.
pub const ANY_SORT: &str = "";

/// Whether a declaration is a requirement that a view must meet.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Role {
    Module,
    Theory,
    /// Of the theory of this parameter.
    Parameter(String),
}

/// A declaration, and where it comes from.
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
    /// For a parameter's operator, which one of the theory it is. A view is applied by this, never by the name.
    pub in_theory: Option<OpKey>,
    pub axioms: Axioms,
    /// None until it is parsed.
    pub identity: Option<Code>,
    pub ctor: bool,
    pub ditto: bool,
    pub pconst: bool,
    pub precedence: Option<usize>,
    pub gather: Vec<Gather>,
    pub strategy: Vec<usize>,
    /// Arguments, counted from 1.
    pub frozen: Vec<usize>,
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
    /// Only in a rule.
    Rewrite(Code, Code),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Statement {
    pub label: Option<String>,
    pub variables: Vec<(String, TypeName)>,
    pub conclusion: Atom,
    pub condition: Vec<Atom>,
    pub variant: bool,
    pub narrowing: bool,
    pub executable: bool,
    pub owise: bool,
}

/// A parameter that has no argument yet.
#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub theory: String,
}

#[derive(Clone, Default)]
pub struct Presentation {
    pub parameters: Vec<Parameter>,
    pub sorts: Vec<Owned<String>>,
    /// The lower sort and then the upper.
    pub subsorts: Vec<Owned<[String; 2]>>,
    pub ops: Vec<Owned<Rc<Op>>>,
    /// Equations and memberships.
    pub statements: Vec<Owned<Rc<Statement>>>,
    pub rules: Vec<Owned<Rc<Statement>>>,
    /// The names of the rules that were set aside.
    pub unread_rules: Vec<Owned<String>>,
}

impl Presentation {
    /// Adds what is not there yet.
    pub fn include(&mut self, other: &Self) {
        unite(&mut self.sorts, &other.sorts);
        unite(&mut self.subsorts, &other.subsorts);
        unite(&mut self.ops, &other.ops);
        unite(&mut self.statements, &other.statements);
        unite(&mut self.rules, &other.rules);
        unite(&mut self.unread_rules, &other.unread_rules);
    }

    pub fn has_sort(&self, name: &str) -> bool {
        self.sorts.iter().any(|sort| sort.item == name)
    }

    pub fn unknown_sort(&self, name: &Name) -> Diagnostic {
        let error = Diagnostic::at(name.span, format!("unknown sort {}", quoted(&name.text)));
        error.suggest(&name.text, self.sorts.iter().map(|sort| sort.item.as_str()))
    }

    /// Gives the role `new` to the declarations that have the role `old`.
    pub fn recast(&mut self, old: &Role, new: &Role) {
        let sorts = self.sorts.iter_mut().map(|sort| &mut sort.role);
        let subsorts = self.subsorts.iter_mut().map(|subsort| &mut subsort.role);
        let ops = self.ops.iter_mut().map(|op| &mut op.role);
        let statements = self.statements.iter_mut().chain(&mut self.rules).map(|statement| &mut statement.role);
        let unread_rules = self.unread_rules.iter_mut().map(|rule| &mut rule.role);
        for role in sorts.chain(subsorts).chain(ops).chain(statements).chain(unread_rules) {
            if role == old {
                *role = new.clone();
            }
        }
    }

    /// Drops the declarations that have this role.
    pub fn remove(&mut self, role: &Role) {
        self.sorts.retain(|sort| sort.role != *role);
        self.subsorts.retain(|subsort| subsort.role != *role);
        self.ops.retain(|op| op.role != *role);
        self.statements.retain(|statement| statement.role != *role);
        self.rules.retain(|rule| rule.role != *role);
        self.unread_rules.retain(|rule| rule.role != *role);
    }
}

fn unite<T: Clone + Eq + Hash>(own: &mut Vec<Owned<T>>, others: &[Owned<T>]) {
    let mut seen: Set<_> = own.iter().map(Owned::essence).collect();
    let new: Vec<Owned<T>> = others.iter().filter(|other| seen.insert(other.essence())).cloned().collect();
    own.extend(new);
}

impl<T> Owned<T> {
    /// Declarations that agree in this are one, though they were imported along different paths.
    fn essence(&self) -> (&T, &Role, bool) {
        (&self.item, &self.role, self.is_users())
    }

    pub fn is_users(&self) -> bool {
        self.prelude.is_none()
    }

    /// Another declaration from the same place.
    pub fn with<U>(&self, item: U) -> Owned<U> {
        Owned { item, role: self.role.clone(), prelude: self.prelude.clone(), span: self.span }
    }
}

impl Op {
    pub fn key(&self) -> OpKey {
        OpKey { name: self.name.clone(), sorts: self.types.iter().map(|name| name.sort.clone()).collect() }
    }
}

impl Statement {
    pub fn terms(&self) -> Vec<&Code> {
        let mut terms = Vec::new();
        for atom in [&self.conclusion].into_iter().chain(&self.condition) {
            match atom {
                Atom::Equal(left, right) | Atom::Match(left, right) | Atom::Rewrite(left, right) => {
                    terms.extend([left, right])
                }
                Atom::HasSort(term, _) => terms.push(term),
            }
        }
        terms
    }
}

/// Which sorts of a presentation are connected, and so which keys name one operator.
#[derive(Clone, Default)]
pub struct Kinds {
    /// The same number for the sorts of a kind.
    numbers: Map<String, usize>,
}

impl Kinds {
    pub fn of(presentation: &Presentation) -> Self {
        let mut numbers: Map<String, usize> =
            presentation.sorts.iter().map(|sort| sort.item.clone()).zip(0..).collect();
        for Owned { item: [lower, upper], .. } in &presentation.subsorts {
            let Some(&merged) = numbers.get(lower) else { continue };
            let Some(&kept) = numbers.get(upper) else { continue };
            for number in numbers.values_mut().filter(|number| **number == merged) {
                *number = kept;
            }
        }
        Self { numbers }
    }

    /// Whether `key` names the operator that is `declared`, or an instance of it if that is polymorphic.
    pub fn identifies(&self, key: &OpKey, declared: &OpKey) -> bool {
        let agree =
            |(sort, own): (&String, &String)| own == ANY_SORT || self.numbers.get(sort) == self.numbers.get(own);
        key.name == declared.name && key.arity() == declared.arity() && key.sorts.iter().zip(&declared.sorts).all(agree)
    }
}
