//! One term whose variants are searched, and what came of it.

use super::refutation::Refutation;
use crate::budget::Halt;
use crate::narrow::{NodeId, Tree};
use crate::term::{TermId, Variable};

/// A term of the assessment's store, whose variables are numbered from 0.
#[derive(Clone)]
pub struct Start {
    pub term: TermId,
    pub variables: Vec<Variable>,
}

pub enum Outcome {
    /// The search ended.
    Finite,
    Infinite(Refutation),
    /// The search ended, but associative unification may have left variants out.
    Incomplete,
    /// It has found as many variants as it was allowed to.
    Bounded,
    Halted(Halt),
}

pub struct Row {
    pub start: Start,
    pub outcome: Outcome,
    /// The most general variants found, and the depth of the deepest.
    pub variants: usize,
    pub depth: usize,
    /// A large theory keeps only some trees. One has no nodes if the term has no normal form.
    pub tree: Option<Tree>,
    /// For an unfinished search: the first node that can go on and embeds an ancestor, and that ancestor.
    pub whistle: Option<(NodeId, NodeId)>,
}

impl Row {
    pub(super) fn new(start: Start) -> Self {
        Self { start, outcome: Outcome::Halted(Halt::Time), variants: 0, depth: 0, tree: None, whistle: None }
    }

    pub fn is_finite(&self) -> bool {
        matches!(self.outcome, Outcome::Finite)
    }

    pub fn refutation(&self) -> Option<&Refutation> {
        if let Outcome::Infinite(refutation) = &self.outcome { Some(refutation) } else { None }
    }

    /// Whether more time or more nodes could decide it.
    pub(super) fn is_open(&self) -> bool {
        matches!(self.outcome, Outcome::Bounded | Outcome::Halted(Halt::Time))
    }
}
