//! The folding variant narrowing tree: its nodes, and the expansion of one of them.
//!
//! A new variant is dropped if a living one subsumes it. Otherwise it evicts the living ones that it subsumes, with
//! their descendants, but never its own ancestors. A node has no number until it is published, so one that is
//! evicted within its level is never seen.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Folder;
use super::instances::Instances;
use super::step::{Move, Narrower, Purpose, any_reducible};
use crate::budget::{Budget, Limited};
use crate::rewrite::{EquationId, Theory};
use crate::term::{Store, TermId, VarId, Variable};
use crate::unify::Coverage;
use crate::util::{Short, index_type, make_room};

/// Variants with more variables are not renumbered in order of appearance, so that they share subterms with their parent.
const MOST_RENUMBERED: usize = 32;
/// The indices of variables that occur only in irreducibility constraints start here.
const BEYOND_VARIANTS: usize = 1 << 30;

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

/// The narrowing step that led to a node.
#[derive(Clone)]
pub struct Step {
    pub equation: EquationId,
    /// A subterm of the parent's term, taken at its first position in breadth-first order.
    pub redex: TermId,
    /// For the parent's variables and then the equation's, in terms of the node's variables.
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
    /// No subterm unifies with a variant equation's left side.
    Leaf,
}

#[derive(Clone)]
pub struct Node {
    pub parent: Option<NodeId>,
    pub step: Option<Step>,
    pub depth: usize,
    pub number: Option<NodeNumber>,
    pub children: Vec<NodeId>,
    pub expanded: bool,
    pub fate: Fate,
    /// One more than the largest index of its variables.
    pub bound: usize,
}

pub struct Tree {
    pub store: Store,
    pub narrower: Narrower,
    pub query: Query,
    constraints: Vec<TermId>,
    pub(super) nodes: Vec<Node>,
    /// Row `i` is node `i`: its term, then the value of each variable of the input.
    pub(super) folder: Folder,
    instances: Instances,
    pub(super) numbered: Vec<NodeId>,
    /// Nodes without a number.
    pub(super) pending: VecDeque<NodeId>,
    /// Holds every published node that is live and not expanded.
    pub(super) frontier: Vec<NodeId>,
    pub(super) orphans: Vec<NodeId>,
    /// The unifiers found so far, if the query is a problem to solve.
    pub solutions: Folder,
    /// The number of nodes, for another thread to watch.
    pub size: Arc<AtomicUsize>,
}

impl Tree {
    /// A tree with only its root, the normal form of the query's term. The terms are in `store`, a copy of the theory's.
    pub fn new(theory: Arc<Theory>, store: Store, query: Query) -> Self {
        let mut tree = Self {
            narrower: Narrower::new(theory, query.purpose),
            constraints: query.irreducible.clone(),
            store,
            query,
            nodes: Vec::new(),
            folder: Folder::default(),
            instances: Instances::default(),
            numbered: Vec::new(),
            pending: VecDeque::new(),
            frontier: Vec::new(),
            orphans: Vec::new(),
            solutions: Folder::default(),
            size: Arc::default(),
        };
        let (inputs, named) = (tree.store.variables(&[tree.query.term]).len(), tree.query.variables.iter().enumerate());
        let apart = named.map(|(index, variable)| {
            tree.store.variable(VarId::new(if index < inputs { index } else { BEYOND_VARIANTS + index }), variable.sort)
        });
        let apart: Vec<TermId> = apart.collect();
        tree.store.apply_all(&mut tree.constraints, &apart);
        tree.store.keep();
        tree
    }

    /// Gives a new tree its root, the normal form of the query's term.
    pub fn plant(&mut self, budget: &Budget) -> Limited<()> {
        let mut row = vec![self.narrower.rewriter.normalize(&mut self.store, self.query.term, budget)?];
        let inputs = self.store.variables(&[self.query.term]).len();
        row.extend(self.store.declare(&self.query.variables[..inputs]));
        let root = Node {
            parent: None,
            step: None,
            depth: 0,
            number: Some(NodeNumber::new(0)),
            children: Vec::new(),
            expanded: false,
            fate: Fate::Live,
            bound: inputs,
        };
        self.adopt(root, &row);
        Ok(())
    }

    /// Adds a node as it is, without its children. Its parent is there, and its number, if any, is not taken.
    pub fn adopt(&mut self, node: Node, row: &[TermId]) {
        let id = NodeId::new(self.folder.insert(&mut self.store, row));
        self.folder.set_alive(id.index(), node.fate == Fate::Live);
        if let Some(number) = node.number {
            self.numbered.resize(self.numbered.len().max(number.index() + 1), id);
            self.numbered[number] = id;
            self.frontier.push(id);
        }
        self.orphans.extend(matches!(node.fate, Fate::Orphaned(_)).then_some(id));
        self.attach(node);
    }

    fn attach(&mut self, node: Node) {
        let id = NodeId::new(self.nodes.len());
        if let Some(parent) = node.parent {
            self.nodes[parent].children.push(id);
        }
        if node.number.is_none() {
            self.pending.push_back(id);
        }
        make_room(&mut self.nodes, 1);
        self.nodes.push(node);
        self.size.store(self.nodes.len(), Ordering::Relaxed);
    }

    pub fn theory(&self) -> &Arc<Theory> {
        self.narrower.rewriter.theory()
    }

    /// All nodes, published or not.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }

    /// The published nodes, by number.
    pub fn published(&self) -> &[NodeId] {
        &self.numbered
    }

    /// The number of a node that is known to be published.
    pub fn number(&self, id: NodeId) -> NodeNumber {
        debug_assert!(self.nodes[id].number.is_some());
        self.nodes[id].number.unwrap_or(NodeNumber::new(0))
    }

    /// The published node with this number.
    pub fn by_number(&self, number: NodeNumber) -> Option<NodeId> {
        self.numbered.get(number.index()).copied()
    }

    /// The published children, by number.
    pub fn children(&self, id: NodeId) -> Vec<NodeId> {
        let mut children: Vec<NodeId> =
            self.nodes[id].children.iter().copied().filter(|&child| self.nodes[child].number.is_some()).collect();
        children.sort_unstable_by_key(|&child| self.nodes[child].number);
        children
    }

    /// From the node's parent up to the root.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(self.nodes[id].parent, |&ancestor| self.nodes[ancestor].parent)
    }

    /// The term, then the value of each variable of the input.
    pub fn row(&self, id: NodeId) -> &[TermId] {
        self.folder.row(id.index())
    }

    pub fn term(&self, id: NodeId) -> TermId {
        self.row(id)[0]
    }

    pub fn is_live(&self, id: NodeId) -> bool {
        self.nodes[id].fate == Fate::Live
    }

    /// Whether associative unification may have left steps out.
    pub fn may_miss_variants(&self) -> bool {
        self.narrower.coverage == Coverage::Incomplete
    }

    /// Whether a constraint is reducible as it stands, so that the root is no answer either.
    pub fn is_contradictory(&mut self, budget: &Budget) -> Limited<bool> {
        any_reducible(&mut self.narrower.rewriter, &mut self.store, &self.constraints, budget)
    }

    pub fn state(&mut self, id: NodeId, budget: &Budget) -> Limited<State> {
        let node = &self.nodes[id];
        let waiting = |&child: &NodeId| self.nodes[child].number.is_none() && self.is_live(child);
        let state = if node.expanded && !node.children.iter().any(waiting) { State::Expanded } else { State::Open };
        if !node.children.is_empty() {
            return Ok(state);
        }
        for redex in self.narrower.redexes(&mut self.store, self.folder.row(id.index())[0], budget)? {
            if self.narrower.unifies(&mut self.store, redex, budget)? {
                return Ok(state);
            }
        }
        Ok(State::Leaf)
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

    pub(super) fn admits(&mut self, bindings: &[TermId], budget: &Budget) -> Limited<bool> {
        let terms = self.irreducible(bindings);
        Ok(!any_reducible(&mut self.narrower.rewriter, &mut self.store, &terms, budget)?)
    }

    pub(super) fn moves(&mut self, id: NodeId, budget: &Budget) -> Limited<Vec<Move>> {
        let row = Short::from_slice(self.row(id));
        let irreducible = self.irreducible(&row[1..]);
        self.narrower.moves(&mut self.store, row[0], &irreducible, self.nodes[id].bound, budget)
    }

    /// The term that a step with an equation gives, before and after normalisation.
    pub(super) fn contract(
        &mut self,
        id: NodeId,
        step: &Move,
        equation: EquationId,
        budget: &Budget,
    ) -> Limited<(TermId, TermId)> {
        let (term, rhs, (own, theirs)) =
            (self.term(id), self.theory().equations[equation].rhs, step.substitution.split_at(step.split));
        let position = self.store.position(term, step.redex).unwrap_or_default();
        let replacement = self.store.apply(rhs, theirs);
        let contractum = self.store.replace(term, &position, replacement, own);
        Ok((contractum, self.narrower.rewriter.normalize(&mut self.store, contractum, budget)?))
    }

    /// Computes the children of one node, unpublished. After a halt it is still open, and those found so far stay.
    pub(super) fn expand(&mut self, id: NodeId, budget: &Budget) -> Limited<()> {
        for mut step in self.moves(id, budget)? {
            let mark = self.store.mark();
            let mut row = self.instances.of(&mut self.store, &step, &self.folder.row(id.index())[1..]);
            budget.spend(row.iter().map(|&term| self.store.arity(term)).sum())?;
            match step.equation {
                _ if !self.admits(&row, budget)? => {}
                None => {
                    self.store.renumber(&mut row);
                    self.solutions.offer(&mut self.store, &row, budget)?;
                }
                Some(equation) => {
                    let (contractum, term) = self.contract(id, &step, equation, budget)?;
                    row.insert(0, term);
                    // Maude counts a narrowing step as a rewrite.
                    self.narrower.rewriter.rewrites += 1;
                    if self.folder.subsumer(&mut self.store, &row, budget)?.is_none() {
                        let victims = self.folder.instances(&mut self.store, budget)?;
                        self.instances.remember(&self.store, &step, &self.folder.row(id.index())[1..], &row[1..]);
                        let contractum = self.renumber(id, &mut step, &mut row, contractum);
                        let child = self.folder.insert_probed(&mut self.store, &row);
                        let (bound, depth) = (step.bound, self.nodes[id].depth + 1);
                        let step =
                            Some(Step { equation, redex: step.redex, unifier: step.substitution.into(), contractum });
                        self.attach(Node {
                            parent: Some(id),
                            step,
                            depth,
                            number: None,
                            children: Vec::new(),
                            expanded: false,
                            fate: Fate::Live,
                            bound,
                        });
                        self.evict(NodeId::new(child), victims.into_iter().map(NodeId::new).collect());
                    }
                }
            }
            self.store.release(mark);
        }
        self.nodes[id].expanded = true;
        Ok(())
    }

    /// Numbers a small variant's variables in order of appearance, everywhere in the step. Gives the new contractum.
    fn renumber(&mut self, parent: NodeId, step: &mut Move, row: &mut [TermId], contractum: TermId) -> TermId {
        if step.bound < 2 || step.bound > MOST_RENUMBERED {
            return contractum;
        }
        let mut variables = self.store.variables(row);
        step.bound = variables.len();
        if VarId::enumerate(&variables).all(|(index, &variable)| self.store.as_variable(variable) == Some(index)) {
            return contractum;
        }
        let renaming = self.store.renaming(&variables, VarId::starting_at(0));
        self.store.apply_all(row, &renaming);
        variables = self.store.variables(self.folder.row(parent.index()));
        for variable in variables {
            if let Some(index) =
                self.store.as_variable(variable).filter(|&index| step.substitution[index] == TermId::NONE)
            {
                step.substitution[index] = variable;
            }
        }
        for value in step.substitution.iter_mut().filter(|value| **value != TermId::NONE) {
            *value = self.store.apply(*value, &renaming);
        }
        self.store.apply(contractum, &renaming)
    }

    fn evict(&mut self, newcomer: NodeId, mut victims: Vec<NodeId>) {
        victims.retain(|&victim| !self.ancestors(newcomer).any(|ancestor| ancestor == victim));
        for &victim in &victims {
            self.nodes[victim].fate = Fate::Subsumed(newcomer);
            self.folder.set_alive(victim.index(), false);
        }
        for victim in victims {
            let mut descendants = self.nodes[victim].children.clone();
            while let Some(id) = descendants.pop() {
                if self.is_live(id) {
                    self.nodes[id].fate = Fate::Orphaned(victim);
                    self.folder.set_alive(id.index(), false);
                    self.orphans.push(id);
                    descendants.extend(&self.nodes[id].children);
                }
            }
        }
    }
}
