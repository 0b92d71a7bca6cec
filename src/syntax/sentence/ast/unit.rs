//! Modules, theories and views as they were written.

use crate::signature::Axioms;
use crate::syntax::token::{Name, Span, Token};
use crate::syntax::{Diagnostic, Gather};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitKind {
    Module,
    Theory,
    View,
}

/// A module, a theory or a view.
pub struct Unit {
    pub kind: UnitKind,
    pub name: Name,
    pub text: String,
    pub parameters: Vec<(Name, Expression)>,
    /// For a view: its source and then its target.
    pub imports: Vec<Expression>,
    pub sorts: Vec<Name>,
    pub subsorts: Vec<(Name, Name)>,
    pub ops: Vec<OpDeclaration>,
    pub vars: Vec<(Name, Type)>,
    /// Equations and memberships.
    pub statements: Vec<Statement>,
    pub rules: Vec<Statement>,
    pub mappings: Vec<Mapping>,
    /// A feature that the unit needs and glints does not have.
    pub lacks: Option<&'static str>,
    pub errors: Vec<Diagnostic>,
}

impl Unit {
    pub fn empty(kind: UnitKind, name: Name) -> Self {
        Self {
            kind,
            name,
            text: String::new(),
            parameters: Vec::new(),
            imports: Vec::new(),
            sorts: Vec::new(),
            subsorts: Vec::new(),
            ops: Vec::new(),
            vars: Vec::new(),
            statements: Vec::new(),
            rules: Vec::new(),
            mappings: Vec::new(),
            lacks: None,
            errors: Vec::new(),
        }
    }
}

#[derive(Clone)]
pub enum Expression {
    Named(Name),
    Sum(Vec<Expression>),
    Renamed(Box<Expression>, Vec<Mapping>),
    Instance(Box<Expression>, Vec<Name>),
}

impl Expression {
    /// The first module that it names.
    pub fn head(&self) -> &Name {
        match self {
            Self::Named(name) => name,
            Self::Sum(summands) => summands[0].head(),
            Self::Renamed(inner, _) | Self::Instance(inner, _) => inner.head(),
        }
    }
}

#[derive(Clone)]
pub enum Mapping {
    Sort(Name, Name),
    Label(Name, Name),
    Op(OpMapping),
    Term(TermMapping),
}

#[derive(Clone)]
pub struct OpMapping {
    pub from: Name,
    /// The domain and then the range, if only one of the operators with the name is meant.
    pub types: Option<Vec<Type>>,
    pub to: Name,
    pub attributes: Attributes,
}

/// `op f(X) to term T`
#[derive(Clone)]
pub struct TermMapping {
    pub from: Vec<Token>,
    pub to: Vec<Token>,
    pub span: Span,
}

/// A sort, or the kind of some sorts.
#[derive(Clone, Debug)]
pub struct Type {
    pub sorts: Vec<Name>,
    pub kind: bool,
}

#[derive(Clone, Default)]
pub struct Attributes {
    pub axioms: Axioms,
    pub identity: Vec<Token>,
    pub ctor: bool,
    pub ditto: bool,
    pub pconst: bool,
    pub precedence: Option<usize>,
    pub gather: Vec<Gather>,
    pub strategy: Vec<usize>,
    pub frozen: Frozen,
    pub poly: Vec<usize>,
    pub builtin: Option<String>,
    pub special: bool,
}

/// The arguments inside which no rule applies.
#[derive(Clone)]
pub enum Frozen {
    All,
    /// Counted from 1.
    Only(Vec<usize>),
}

impl Default for Frozen {
    fn default() -> Self {
        Self::Only(Vec::new())
    }
}

impl Frozen {
    pub fn places(&self, arity: usize) -> Vec<usize> {
        match self {
            Self::All => (1..=arity).collect(),
            Self::Only(places) => (1..=arity).filter(|place| places.contains(place)).collect(),
        }
    }
}

#[derive(Clone)]
pub struct OpDeclaration {
    pub name: Name,
    /// The domain and then the range.
    pub types: Vec<Type>,
    pub attributes: Attributes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StatementKind {
    Equation,
    Membership,
    Rule,
}

pub struct Statement {
    pub kind: StatementKind,
    pub conditional: bool,
    pub label: Option<String>,
    pub body: Vec<Token>,
    pub variant: bool,
    pub narrowing: bool,
    pub executable: bool,
    pub owise: bool,
    pub span: Span,
}
