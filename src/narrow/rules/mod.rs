//! Narrowing with rules, modulo the variant equations (Meseguer and Thati 2007; Bae, Escobar and Meseguer 2013).
//!
//! The search is a [`Tree`] like any other. A node's row is a symbolic *state*, and then the value of each variable of
//! the input. What differs is how children are found, and that folding compares the states alone.
//!
//! `steps` lists the steps from a state, `states` takes them, `fold` keeps the most general states, and `goal` unifies
//! a state with the goal. Their problems are `posed` alike: `split` apart, with the rest left to one `solver`.

mod fold;
mod goal;
mod posed;
#[cfg(test)]
mod properties;
mod sites;
mod solver;
mod split;
mod states;
mod steps;
mod survey;

use std::time::Duration;

pub use goal::{Arrow, Meeting, Target};
pub use sites::below_the_top;
pub use solver::{Task, Unfinished};
pub use states::Progress;

use super::node::{Law, NodeId};
use super::nodes::Nodes;
use super::step::Narrower;
use super::tree::Tree;
use crate::budget::{Budget, Limited};
use crate::rewrite::Theory;
use crate::term::{Store, TermId};
use crate::util::Map;
use fold::Kept;
use solver::Solver;
use split::{Pattern, Splitter};
use steps::{LeftSides, Steps};

/// When a new state is dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fold {
    #[default]
    Never,
    /// If it is an instance of a kept state modulo the axioms.
    Axioms,
    /// If it is one modulo the variant equations too.
    Variants,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub fold: Fold,
    /// Drops the unifiers that are instances of others modulo the equations.
    pub filter: bool,
    /// Finds all unifiers of a step before it uses one.
    pub delay: bool,
}

/// What a tree has in addition if it is grown with rules.
pub struct Search {
    pub options: Options,
    pub target: Option<Target>,
    /// By node: its place among all states that were made, the folded ones too.
    pub numbers: Vec<usize>,
    pub states_made: usize,
    /// Where the step to a node was taken, if not at the top: as the parent is printed, counting arguments from 1.
    pub places: Map<NodeId, Vec<usize>>,
    goal: Option<Pattern>,
    /// Whether a successor that is an instance of another modulo the equations can change the result. It can if a rule
    /// applies in what the instance adds, if the instance is final and the other is not, or if folding tells them apart.
    variants_matter: bool,
    left_sides: LeftSides,
    splitter: Splitter,
    solver: Solver,
    kept: Kept,
    /// For each node that is expanded in part, the steps that are left.
    under_way: Map<NodeId, Steps>,
}

impl Search {
    pub fn new(theory: &Theory, store: &Store, options: Options, target: Option<Target>) -> Self {
        let variants_matter = below_the_top(theory).is_some()
            || target.is_some_and(|target| target.arrow == Arrow::Final)
            || options.fold == Fold::Axioms;
        Self {
            variants_matter,
            options,
            target,
            numbers: Vec::new(),
            states_made: 0,
            places: Map::default(),
            goal: target.map(|target| Pattern::new(store, target.goal)),
            left_sides: LeftSides::new(theory),
            splitter: Splitter::new(theory),
            solver: Solver::new(options),
            kept: Kept::default(),
            under_way: Map::default(),
        }
    }

    /// From now on, each unification may take this long. Without the finite variant property one may never end.
    pub fn allow(&mut self, patience: Option<Duration>) {
        self.solver.allow(patience);
    }

    /// The unification that was worked on last, among those that have not ended.
    pub fn unfinished(&self) -> Option<Unfinished> {
        self.solver.unfinished()
    }
}

/// The parts of a tree that is grown with rules, while they are worked on.
pub struct Searcher<'a> {
    store: &'a mut Store,
    nodes: &'a mut Nodes,
    narrower: &'a mut Narrower,
    search: &'a mut Search,
}

impl Tree {
    /// Makes a tree that has only its root one that is grown with rules.
    pub fn search_with(&mut self, options: Options, target: Option<Target>, budget: &Budget) -> Limited<()> {
        self.search = Some(Box::new(Search::new(self.theory(), &self.store, options, target)));
        self.searcher().map_or(Ok(()), |mut searcher| searcher.start(budget))
    }

    /// None for a tree of variants.
    pub fn searcher(&mut self) -> Option<Searcher<'_>> {
        let search = self.search.as_deref_mut()?;
        Some(Searcher { store: &mut self.store, nodes: &mut self.nodes, narrower: &mut self.narrower, search })
    }

    /// Whether the node is no state, but the root above several start terms.
    pub fn is_disjunction(&self, id: NodeId) -> bool {
        is_disjunction(&self.store, &self.nodes, id)
    }

    /// Maude's number for a state. In a tree of variants there is none.
    pub fn state_number(&self, id: NodeId) -> usize {
        self.search.as_ref().map_or(0, |search| search.numbers[id])
    }

    /// Whether the node is a state that the search's arrow asks for, and unifies with its goal.
    pub fn meets_goal(&mut self, id: NodeId, budget: &Budget) -> Limited<bool> {
        self.searcher().map_or(Ok(false), |mut searcher| searcher.meets_goal(id, budget))
    }

    /// The start term that a node comes from, as it was typed.
    pub fn start_term(&self, id: NodeId) -> TermId {
        if !self.is_disjunction(NodeId::ROOT) {
            return self.query.term;
        }
        for node in std::iter::once(id).chain(self.ancestors(id)) {
            if let Some(Law::Start(start)) = self.node(node).step.as_ref().map(|step| step.law) {
                return self.store.arg(self.query.term, start.index());
            }
        }
        self.query.term
    }

    /// How many rules were applied on the way to a state.
    pub fn steps_to(&self, id: NodeId) -> usize {
        steps_to(&self.store, &self.nodes, id)
    }
}

fn is_disjunction(store: &Store, nodes: &Nodes, id: NodeId) -> bool {
    store.op(nodes.row(id)[0]) == store.signature().disjunction_op()
}

fn steps_to(store: &Store, nodes: &Nodes, id: NodeId) -> usize {
    nodes[id].depth.saturating_sub(usize::from(is_disjunction(store, nodes, NodeId::ROOT)))
}
