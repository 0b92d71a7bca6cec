//! A tree as the user has it: with its module, its name, its marks, and what is hidden or highlighted.

use std::rc::Rc;

use crate::analysis::{Hit, Marker, Marks};
use crate::budget::{Budget, Limited};
use crate::module::Module;
use crate::narrow::{Fate, NodeId, Tree, TreeId};
use crate::rewrite::TraceStep;
use crate::syntax::{Naming, Printer};
use crate::term::TermId;
use crate::util::Set;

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
}

impl Exploration {
    pub fn new(number: TreeId, module: Rc<Module>, tree: Tree) -> Self {
        Self { number, module, tree, marker: Marker::default(), hidden: Set::default(), hits: Vec::new() }
    }

    /// `V4`
    pub fn name(&self, id: NodeId) -> String {
        self.tree.node(id).number.map_or("a variant that is not shown yet".into(), |number| format!("V{number}"))
    }

    pub fn marks(&mut self, id: NodeId, budget: &Budget) -> Limited<Marks> {
        self.marker.marks(&mut self.tree, id, budget)
    }

    /// The input as it was typed, in at most `width` characters.
    pub fn input(&self, sorts: bool, width: usize) -> String {
        let naming = Naming::typed(&self.tree.query.variables).with_sorts(sorts);
        Printer::new(&self.module.syntax, naming).elided(&self.tree.store, self.tree.query.term, width)
    }

    /// The names of the variables that each node binds.
    pub fn variable_names(&self) -> Vec<String> {
        let bound = &self.tree.query.variables[..self.tree.row(NodeId::ROOT).len() - 1];
        bound.iter().map(|variable| Printer::variable_name(&self.module.syntax, variable)).collect()
    }

    /// The published node that subsumes this one. If its subsumer was evicted in turn, that one's does too.
    pub fn subsumer(&self, id: NodeId) -> Option<NodeId> {
        let next = |&id: &NodeId| if let Fate::Subsumed(by) = self.tree.node(id).fate { Some(by) } else { None };
        std::iter::successors(next(&id), next)
            .take(self.tree.nodes().len())
            .find(|&by| self.tree.node(by).number.is_some())
    }

    /// From the root down to the node.
    pub fn path(&self, id: NodeId) -> Vec<NodeId> {
        let mut path: Vec<NodeId> = [id].into_iter().chain(self.tree.ancestors(id)).collect();
        path.reverse();
        path
    }

    /// The nodes of one branch, or all published ones.
    pub fn selection(&self, branch: Option<NodeId>) -> Vec<NodeId> {
        branch.map_or_else(|| self.tree.published().to_vec(), |id| self.path(id))
    }

    /// The step's unifier on the variables of the parent's term.
    pub fn unifier(&mut self, id: NodeId) -> Vec<(TermId, TermId)> {
        let Some(parent) = self.tree.node(id).parent else { return Vec::new() };
        let unifier = self.tree.node(id).step.as_ref().map_or(Vec::new(), |step| step.unifier.to_vec());
        self.restrict(parent, &unifier)
    }

    /// A substitution on the variables of the node's term, in the order of their numbers.
    pub fn restrict(&mut self, id: NodeId, substitution: &[TermId]) -> Vec<(TermId, TermId)> {
        let (term, store) = (self.tree.term(id), &mut self.tree.store);
        let mut variables = store.variables(&[term]);
        variables.sort_by_key(|&variable| store.as_variable(variable));
        variables.into_iter().map(|variable| (variable, store.apply(variable, substitution))).collect()
    }

    /// Where `redex` is in the node's term as it is printed, counting arguments from 1.
    pub fn position(&self, id: NodeId, redex: TermId) -> Vec<usize> {
        let (store, mut term) = (&self.tree.store, self.tree.term(id));
        let places = store.position(term, redex).unwrap_or_default().into_iter().map(|place| {
            let (parent, argument) = (term, store.arg(term, place as usize));
            term = argument;
            let printed = store
                .ordered_args(parent)
                .iter()
                .position(|&other| other == argument)
                .filter(|_| store.axioms(parent).comm);
            1 + printed.unwrap_or(place as usize)
        });
        places.collect()
    }

    /// From the result of the narrowing step, or from the input, to the node's term.
    pub fn normalization(&mut self, id: NodeId, budget: &Budget) -> Limited<Vec<TraceStep>> {
        let start = self.tree.node(id).step.as_ref().map_or(self.tree.query.term, |step| step.contractum);
        let end = self.tree.term(id);
        self.tree.narrower.rewriter.trace(&mut self.tree.store, start, end, budget)
    }
}
