//! Commands and units as they were written. Terms are still runs of tokens.

use super::{Diagnostic, Gather, Span, Token};
use crate::narrow::{NodeNumber, TreeId};
use crate::signature::Axioms;

pub enum Item {
    Unit(Box<Unit>),
    Command(Command),
}

/// A name that may have been several tokens, such as `List{Nat}` or `_[_]`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Parse,
    Reduce,
    Match,
    Unify { irredundant: bool },
    Variants { irredundant: bool },
    ConstructorVariants,
    VariantUnify { filtered: bool },
    VariantMatch,
    Explore,
    Embeds,
    Closed,
}

/// A command about terms.
pub struct Question {
    pub verb: Verb,
    pub bound: Option<usize>,
    pub module: Option<Name>,
    pub terms: Vec<Token>,
}

#[derive(Clone, Copy)]
pub struct NodeName {
    pub tree: Option<TreeId>,
    pub number: NodeNumber,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Reach {
    Level,
    Node,
    Depth(usize),
    Variants(usize),
    Embedding,
    All,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Json,
    Meta,
    Dot,
    Html,
    Variants,
}

#[derive(Clone, Copy)]
pub enum Detail {
    Node,
    Path,
    Folded,
    Meta,
}

#[derive(Clone, Copy)]
pub enum Listing {
    Variants,
    Resultants,
    Stats,
    Trees,
    Modules,
    Views,
}

#[derive(Clone, Copy)]
pub enum Part {
    Module,
    View,
    Sorts,
    Ops,
    Eqs,
}

pub enum Setting {
    Include(Name, bool),
    Timeout(Option<f64>),
    Memory(usize),
    Show(String, bool),
    Ignored,
}

pub enum Command {
    Ask(Question),
    Continue(Option<usize>),
    Select(Name),
    Load(Name),
    Set(Setting),
    ShowModule(Part, Option<Name>),
    CheckFvp(Option<Name>),
    CheckTheory(Option<Name>),
    Expand(Reach, Option<NodeName>),
    Collapse(NodeName),
    ShowTree {
        tree: Option<TreeId>,
        from: Option<NodeName>,
        depth: Option<usize>,
    },
    ShowNode(Detail, NodeName),
    List(Listing),
    SelectTree(TreeId),
    DropTree(TreeId),
    Compare(NodeName, NodeName),
    Query {
        all: bool,
        pattern: Vec<Token>,
    },
    Export {
        format: Format,
        path: Option<NodeName>,
        file: Option<Name>,
    },
    Save(Name),
    Restore(Name),
    Help(Option<Name>),
    Quit,
    /// The rest of the file is not read.
    Eof,
}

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
