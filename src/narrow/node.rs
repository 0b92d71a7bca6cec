//! A node of a narrowing tree, and the indices of nodes and trees.

use crate::rewrite::{EquationId, RuleId};
use crate::term::TermId;
use crate::util::index_type;

index_type! {
    /// A node in order of creation. What users see is its [`Node::number`].
    pub struct NodeId(u32);
}

impl NodeId {
    pub const ROOT: Self = Self(0);
}

index_type! {
    /// A node in order of publication: the 3 of `V3`.
    pub struct NodeNumber(usize);
}

index_type! {
    /// A tree among those of a session, counted from 1: the 2 of `T2`.
    pub struct TreeId(usize);
}

index_type! {
    /// A start term among those of one search.
    pub struct StartId(u32);
}

/// What a step is taken by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Law {
    Equation(EquationId),
    Rule(RuleId),
    /// The parent is a disjunction of start terms, and the step picks this one.
    Start(StartId),
}

impl Law {
    pub fn equation(self) -> Option<EquationId> {
        if let Self::Equation(id) = self { Some(id) } else { None }
    }
}

/// The narrowing step that led to a node.
#[derive(Clone)]
pub struct Step {
    pub law: Law,
    /// A subterm of the parent's term, which an equation takes at its first position in breadth-first order.
    pub redex: TermId,
    /// For the parent's variables and then the law's, in terms of the node's variables.
    pub unifier: Box<[TermId]>,
    /// The node's term before normalisation.
    pub contractum: TermId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Live,
    /// By this later node.
    Subsumed(NodeId),
    /// Evicted together with this ancestor. No node is known to subsume it yet.
    Orphaned(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Open,
    Expanded,
    /// No subterm unifies with the left side of a variant equation or, in a search, of a rule.
    Leaf,
}

#[derive(Clone)]
pub struct Node {
    pub parent: Option<NodeId>,
    pub step: Option<Step>,
    pub depth: usize,
    /// None until it is published.
    pub number: Option<NodeNumber>,
    pub children: Vec<NodeId>,
    pub expanded: bool,
    pub fate: Fate,
    /// One more than the largest index of its variables.
    pub bound: usize,
}

impl Node {
    /// A live root that is published and not expanded.
    pub(super) fn root(bound: usize) -> Self {
        Self {
            parent: None,
            step: None,
            depth: 0,
            number: Some(NodeNumber::new(0)),
            children: Vec::new(),
            expanded: false,
            fate: Fate::Live,
            bound,
        }
    }

    /// A live node that is neither published nor expanded.
    pub(super) fn child(parent: NodeId, depth: usize, step: Step, bound: usize) -> Self {
        Self { parent: Some(parent), step: Some(step), depth, number: None, ..Self::root(bound) }
    }
}
