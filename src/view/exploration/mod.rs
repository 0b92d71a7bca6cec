//! A tree as the user has it: with its module, its name, its marks, and what is hidden or highlighted.

mod folding;
mod names;
mod speller;

use std::rc::Rc;

pub use folding::{Folding, node_list};
pub use speller::{Change, Listed, Speller};

use super::style::{VariableSorts, clipped};
use super::terms::printer;
use crate::analysis::{Hit, Marker, Marks};
use crate::budget::{Budget, Limited};
use crate::module::Module;
use crate::narrow::{Fate, NodeId, Tree, TreeId};
use crate::rewrite::TraceStep;
use crate::syntax::{Naming, Printer};
use crate::term::TermId;
use crate::util::{Map, Set};

pub struct Exploration {
    /// The `n` of `Tn`.
    pub number: TreeId,
    pub module: Rc<Module>,
    pub tree: Tree,
    pub marker: Marker,
    /// The nodes whose subtrees are collapsed.
    pub hidden: Set<NodeId>,
    /// Of the last query.
    pub hits: Vec<Hit>,
    /// Its command found the answers without it, so it is grown only when somebody looks at it.
    pub is_postponed: bool,
    /// Those that have been asked for.
    foldings: Map<NodeId, Folding>,
}

impl Exploration {
    pub fn new(number: TreeId, module: Rc<Module>, tree: Tree) -> Self {
        Self {
            number,
            module,
            tree,
            marker: Marker::default(),
            hidden: Set::default(),
            hits: Vec::new(),
            is_postponed: false,
            foldings: Map::default(),
        }
    }

    /// `V4`
    pub fn name(&self, id: NodeId) -> String {
        match self.tree.node(id).number {
            Some(number) => format!("V{number}"),
            None => "a variant that is not shown yet".into(),
        }
    }

    pub fn depth(&self, id: NodeId) -> usize {
        self.tree.node(id).depth
    }

    /// The sort of the node's term.
    pub fn sort_name(&self, id: NodeId) -> &str {
        let store = &self.tree.store;
        store.signature().sorts.name(store.sort(self.tree.term(id)))
    }

    pub fn marks(&mut self, id: NodeId, budget: &Budget) -> Limited<Marks> {
        self.marker.marks(&mut self.tree, id, budget)
    }

    /// Whether the input is a problem `A =? B`, and not a term of the module.
    pub fn is_problem(&self) -> bool {
        let store = &self.tree.store;
        store.op(self.tree.query.term) == store.signature().problem_op()
    }

    /// What the tree's nodes are.
    pub fn nouns(&self) -> &'static str {
        if self.tree.search.is_some() { "states" } else { "variants" }
    }

    /// The input as it was typed, with its goal if it has one, in at most `width` characters.
    pub fn input(&self, sorts: VariableSorts, width: usize) -> String {
        let naming = Naming::typed(&self.tree.query.variables);
        let mut printer = printer(&self.module.syntax, naming, sorts);
        let input = printer.elided(&self.tree.store, self.tree.query.term, width);
        let Some(target) = self.tree.search.as_ref().and_then(|search| search.target) else { return input };
        let goal = printer.elided(&self.tree.store, target.goal, width);
        clipped(&format!("{input} {} {goal}", target.arrow.symbol()), width)
    }

    /// The names of the variables that each node binds.
    pub fn variable_names(&self) -> Vec<String> {
        let bound = &self.tree.query.variables[..self.tree.row(NodeId::ROOT).len() - 1];
        bound.iter().map(|variable| Printer::variable_name(&self.module.syntax, variable)).collect()
    }

    /// The node's substitution: each of those names with its value.
    pub fn bindings(&self, id: NodeId) -> Vec<(String, TermId)> {
        let values = self.tree.row(id)[1..].iter().copied();
        self.variable_names().into_iter().zip(values).collect()
    }

    /// The published node that subsumes this one. If its subsumer was evicted in turn, that one's does too.
    pub fn subsumer(&self, id: NodeId) -> Option<NodeId> {
        let mut current = id;
        // The bound ends the search in a restored tree whose subsumers form a circle.
        for _ in self.tree.nodes() {
            let Fate::Subsumed(by) = self.tree.node(current).fate else { return None };
            if self.tree.node(by).number.is_some() {
                return Some(by);
            }
            current = by;
        }
        None
    }

    /// From the root down to the node.
    pub fn path(&self, id: NodeId) -> Vec<NodeId> {
        let mut path = vec![id];
        path.extend(self.tree.ancestors(id));
        path.reverse();
        path
    }

    /// The nodes of one branch, or all published ones.
    pub fn selection(&self, branch: Option<NodeId>) -> Vec<NodeId> {
        match branch {
            Some(end) => self.path(end),
            None => self.tree.published().to_vec(),
        }
    }

    /// Whether the nodes of a selection are a complete set of variants.
    pub fn is_complete(&mut self, selection: &[NodeId], budget: &Budget) -> Limited<bool> {
        Ok(self.tree.is_complete(budget)? && selection.len() == self.tree.published().len())
    }

    /// The step's unifier on the variables of the parent's term.
    pub fn unifier(&mut self, id: NodeId) -> Vec<(TermId, TermId)> {
        let Some(parent) = self.tree.node(id).parent else { return Vec::new() };
        let unifier = self.tree.node(id).step.as_ref().map_or(Vec::new(), |step| step.unifier.to_vec());
        self.restrict(parent, &unifier)
    }

    /// A substitution on the variables of the node's term, in the order of their numbers.
    pub fn restrict(&mut self, id: NodeId, substitution: &[TermId]) -> Vec<(TermId, TermId)> {
        let term = self.tree.term(id);
        let store = &mut self.tree.store;
        let mut variables = store.variables(&[term]);
        variables.sort_by_key(|&variable| store.as_variable(variable));
        variables.into_iter().map(|variable| (variable, store.apply(variable, substitution))).collect()
    }

    /// Where `redex` is in the node's term as it is printed, counting arguments from 1.
    pub fn position(&self, id: NodeId, redex: TermId) -> Vec<usize> {
        let store = &self.tree.store;
        let term = self.tree.term(id);
        store.printed_position(term, &store.position(term, redex).unwrap_or_default())
    }

    /// The same for the step that led to a node. A rule may have been applied at a later occurrence of its redex.
    pub fn step_position(&self, id: NodeId) -> Vec<usize> {
        if let Some(search) = &self.tree.search {
            return search.places.get(&id).cloned().unwrap_or_default();
        }
        let node = self.tree.node(id);
        node.parent.zip(node.step.as_ref()).map_or(Vec::new(), |(parent, step)| self.position(parent, step.redex))
    }

    /// From the result of the narrowing step, or from the input, to the node's term.
    pub fn normalization(&mut self, id: NodeId, budget: &Budget) -> Limited<Vec<TraceStep>> {
        let start = self.tree.node(id).step.as_ref().map_or(self.tree.query.term, |step| step.contractum);
        let end = self.tree.term(id);
        self.tree.narrower.rewriter.trace(&mut self.tree.store, start, end, budget)
    }
}
