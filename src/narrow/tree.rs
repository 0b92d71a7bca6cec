//! The folding variant narrowing tree of one query: what it holds, and what can be read off it.
//!
//! A node's *row* is its variant: the term, and then the value of each variable of the input.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use super::folder::Folder;
use super::guards::first_reducible;
use super::instances::Instances;
use super::node::{Node, NodeId, NodeNumber, State};
use super::nodes::Nodes;
use super::redexes::redexes;
use super::rules::Search;
use super::step::{Narrower, Purpose};
use crate::budget::{Budget, Limited};
use crate::rewrite::Theory;
use crate::term::{Store, TermId, VarId, Variable};
use crate::unify::Coverage;
use crate::util::Short;

/// The indices of variables that occur only in irreducibility constraints start here.
const BEYOND_VARIANTS: usize = 1 << 30;

/// What a tree is grown for.
#[derive(Clone)]
pub struct Query {
    /// Its variables are the first ones of `variables`.
    pub term: TermId,
    pub variables: Vec<Variable>,
    /// Terms whose instances must stay irreducible.
    pub irreducible: Vec<TermId>,
    pub purpose: Purpose,
}

pub struct Tree {
    pub store: Store,
    pub narrower: Narrower,
    pub query: Query,
    /// The query's irreducible terms, with their own variables apart from those of every variant.
    constraints: Vec<TermId>,
    pub(super) nodes: Nodes,
    pub(super) instances: Instances,
    /// The unifiers found so far, if the query is a problem to solve.
    pub solutions: Folder,
    /// There is one if the tree is grown with rules, and not with equations.
    pub search: Option<Box<Search>>,
    /// The number of nodes, for another thread to watch.
    pub size: Arc<AtomicUsize>,
}

impl Query {
    /// The variables of the term.
    fn inputs(&self, store: &mut Store) -> Vec<TermId> {
        let count = store.variables(&[self.term]).len();
        store.declare(&self.variables[..count])
    }

    fn constraints(&self, store: &mut Store) -> Vec<TermId> {
        let mut apart = self.inputs(store);
        for (index, variable) in self.variables.iter().enumerate().skip(apart.len()) {
            apart.push(store.variable(VarId::new(BEYOND_VARIANTS + index), variable.sort));
        }
        let mut constraints = self.irreducible.clone();
        store.apply_all(&mut constraints, &apart);
        constraints
    }
}

impl Tree {
    /// A tree without nodes. The query's terms are in `store`, a copy of the theory's.
    pub fn new(theory: Arc<Theory>, mut store: Store, query: Query) -> Self {
        let constraints = query.constraints(&mut store);
        store.keep();
        let nodes = Nodes::default();
        Self {
            store,
            narrower: Narrower::new(theory, query.purpose),
            query,
            constraints,
            size: nodes.size.clone(),
            nodes,
            instances: Instances::default(),
            solutions: Folder::default(),
            search: None,
        }
    }

    /// Gives a new tree its root, the normal form of the query's term.
    pub fn plant(&mut self, budget: &Budget) -> Limited<()> {
        debug_assert!(self.nodes().is_empty());
        let term = self.narrower.rewriter.normalize(&mut self.store, self.query.term, budget)?;
        let inputs = self.query.inputs(&mut self.store);
        let row = [&[term], &inputs[..]].concat();
        self.adopt(Node::root(inputs.len()), &row);
        Ok(())
    }

    /// Adds a node as it is, without its children. Its parent is there, and its number, if any, is not taken.
    pub fn adopt(&mut self, node: Node, row: &[TermId]) {
        self.nodes.adopt(&mut self.store, node, row);
    }

    pub fn theory(&self) -> &Arc<Theory> {
        self.narrower.rewriter.theory()
    }

    /// All nodes, published or not.
    pub fn nodes(&self) -> &[Node] {
        self.nodes.all()
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }

    /// The published nodes, by number.
    pub fn published(&self) -> &[NodeId] {
        self.nodes.published()
    }

    /// The number of a node that is known to be published.
    pub fn number(&self, id: NodeId) -> NodeNumber {
        debug_assert!(self.nodes[id].number.is_some());
        self.nodes[id].number.unwrap_or(NodeNumber::new(0))
    }

    /// The published node with this number.
    pub fn by_number(&self, number: NodeNumber) -> Option<NodeId> {
        self.published().get(number.index()).copied()
    }

    /// The published children, by number.
    pub fn children(&self, id: NodeId) -> Vec<NodeId> {
        let mut children = self.nodes[id].children.clone();
        children.retain(|&child| self.nodes[child].number.is_some());
        children.sort_unstable_by_key(|&child| self.nodes[child].number);
        children
    }

    /// From the node's parent up to the root.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.nodes.ancestors(id)
    }

    /// The term, then the value of each variable of the input.
    pub fn row(&self, id: NodeId) -> &[TermId] {
        self.nodes.row(id)
    }

    pub fn term(&self, id: NodeId) -> TermId {
        self.row(id)[0]
    }

    pub fn is_live(&self, id: NodeId) -> bool {
        self.nodes.is_live(id)
    }

    /// Whether associative unification may have left steps out.
    pub fn may_miss_variants(&self) -> bool {
        self.narrower.coverage == Coverage::Incomplete
    }

    /// Whether a constraint is reducible as it stands, so that the root is no answer either.
    pub fn is_contradictory(&mut self, budget: &Budget) -> Limited<bool> {
        Ok(first_reducible(&mut self.narrower.rewriter, &mut self.store, &self.constraints, budget)?.is_some())
    }

    pub fn state(&mut self, id: NodeId, budget: &Budget) -> Limited<State> {
        if self.nodes[id].children.is_empty() && !self.is_narrowable(id, budget)? {
            return Ok(State::Leaf);
        }
        // To the user, a node is open until its children are shown.
        let node = &self.nodes[id];
        let is_waiting = |&child: &NodeId| self.nodes[child].number.is_none() && self.is_live(child);
        Ok(if node.expanded && !node.children.iter().any(is_waiting) { State::Expanded } else { State::Open })
    }

    fn is_narrowable(&mut self, id: NodeId, budget: &Budget) -> Limited<bool> {
        if let Some(mut searcher) = self.searcher() {
            return searcher.is_narrowable(id, budget);
        }
        let term = self.term(id);
        for redex in redexes(self.narrower.rewriter.theory(), &mut self.store, term, budget)? {
            if self.narrower.unifies(&mut self.store, redex, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The terms that must stay irreducible when the input's variables have these values.
    pub(super) fn irreducible(&mut self, bindings: &[TermId]) -> Short<TermId> {
        let mut terms = Short::from_slice(&self.constraints);
        if !terms.is_empty() {
            self.store.apply_all(&mut terms, bindings);
        }
        terms.extend_from_slice(bindings);
        terms
    }

    /// The first of the [terms that must stay irreducible](Self::irreducible) that does not.
    pub(super) fn spoiled(&mut self, bindings: &[TermId], budget: &Budget) -> Limited<Option<TermId>> {
        let terms = self.irreducible(bindings);
        first_reducible(&mut self.narrower.rewriter, &mut self.store, &terms, budget)
    }
}
