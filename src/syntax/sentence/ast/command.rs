//! Commands as they were written.

use crate::narrow::{NodeNumber, Options, TreeId};
use crate::syntax::token::{Name, Span, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Parse,
    Reduce,
    Match,
    Unify,
    IrredundantUnify,
    Variants,
    IrredundantVariants,
    ConstructorVariants,
    VariantUnify,
    FilteredVariantUnify,
    VariantMatch,
    Explore,
    Embeds,
    Closed,
}

impl Verb {
    /// Whether the command narrows with the variant equations.
    pub fn narrows(self) -> bool {
        match self {
            Self::Variants | Self::IrredundantVariants | Self::ConstructorVariants | Self::Explore => true,
            Self::VariantUnify | Self::FilteredVariantUnify | Self::VariantMatch => true,
            Self::Parse | Self::Reduce | Self::Embeds | Self::Closed => false,
            Self::Match | Self::Unify | Self::IrredundantUnify => false,
        }
    }
}

/// A command about terms.
pub struct Request {
    pub verb: Verb,
    pub bound: Option<usize>,
    pub module: Option<Name>,
    pub terms: Vec<Token>,
}

/// A command that narrows with rules.
pub struct Narrowing {
    pub options: Options,
    /// It is written `fvu-narrow`.
    pub is_abbreviated: bool,
    pub path: bool,
    /// The most solutions.
    pub bound: Option<usize>,
    pub depth: Option<usize>,
    pub module: Option<Name>,
    pub terms: Vec<Token>,
}

/// What Maude shows of a search. A path ends in the state with this number.
#[derive(Clone, Copy)]
pub enum StateView {
    Path(usize, Span),
    PathStates(usize, Span),
    Frontier,
    MostGeneral,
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
    AllFolded,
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
    Rls,
}

pub enum Setting {
    Include(Name),
    Exclude(Name),
    Timeout(Option<f64>),
    Memory(usize),
    Show { switch: String, on: bool },
    Ignored,
}

pub enum Command {
    Ask(Request),
    Narrow(Narrowing),
    /// With its other reading, in which `rules` is the first word of a term.
    ExploreRules(Narrowing, Request),
    ShowStates(StateView),
    Continue(Option<usize>),
    Select(Name),
    Load(Name),
    Set(Setting),
    ShowModule(Part, Option<Name>),
    CheckFvp(Option<Name>),
    CheckTheory(Option<Name>),
    CheckModel(Option<Name>),
    Repair {
        module: Option<Name>,
        file: Option<Name>,
    },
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
    Browse,
    Save(Name),
    Restore(Name),
    Help(Option<Name>),
    Quit,
    /// The rest of the file is not read.
    Eof,
}
