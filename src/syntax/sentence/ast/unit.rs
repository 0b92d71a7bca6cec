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
    pub statements: Vec<Statement>,
    pub mappings: Vec<Mapping>,
    /// A feature that the unit needs and glints does not have.
    pub lacks: Option<&'static str>,
    pub errors: Vec<Diagnostic>,
}

#[derive(Clone)]
pub enum Expression {
    Named(Name),
    Sum(Vec<Expression>),
    Renamed(Box<Expression>, Vec<Mapping>),
    Instance(Box<Expression>, Vec<Name>),
}

#[derive(Clone)]
pub enum Mapping {
    Sort(Name, Name),
    Label(Name, Name),
    /// The types are the domain and then the range.
    Op {
        from: Name,
        types: Option<Vec<Type>>,
        to: Name,
        attributes: Attributes,
    },
    Term {
        from: Vec<Token>,
        to: Vec<Token>,
        span: Span,
    },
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
    pub precedence: Option<usize>,
    pub gather: Vec<Gather>,
    pub strategy: Vec<usize>,
    pub poly: Vec<usize>,
    pub builtin: Option<String>,
    pub special: bool,
}

#[derive(Clone)]
pub struct OpDeclaration {
    pub name: Name,
    /// The domain and then the range.
    pub types: Vec<Type>,
    pub attributes: Attributes,
}

/// An equation or a membership.
pub struct Statement {
    pub membership: bool,
    pub conditional: bool,
    pub label: Option<String>,
    pub body: Vec<Token>,
    pub variant: bool,
    pub executable: bool,
    pub owise: bool,
    pub span: Span,
}
