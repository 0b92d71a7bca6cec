//! Variant unification for a search, which meets the same problems again and again.
//!
//! A problem is remembered with its variables numbered from 0, and so is solved once. If no variant equation can apply
//! to it, that is unification modulo the axioms. Otherwise it gets a tree of its own (`narrow/unifiers.rs`), which is
//! grown only as far as unifiers are asked for: without the finite variant property it may be endless.

use std::ops::ControlFlow::Continue;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Options;
use crate::budget::{Budget, Limited};
use crate::narrow::folder::Folder;
use crate::narrow::grow::{Goal, Stop};
use crate::narrow::moves::{self, Action};
use crate::narrow::node::NodeId;
use crate::narrow::redexes::redexes;
use crate::narrow::step::{Narrower, Purpose};
use crate::narrow::tree::{Query, Tree};
use crate::narrow::unifiers::filter_unifiers;
use crate::rewrite::{RuleId, Theory};
use crate::term::{Store, TermId, Variable};
use crate::unify::{Coverage, Problem, unify};
use crate::util::{Map, Short, index_type};

/// The time for one unification, until the search is told otherwise.
const PATIENCE: Duration = Duration::from_secs(10);
/// A tree is grown this far before its first unifier is used, so that later ones can evict the redundant.
const FIRST_LEVELS: usize = 6;
const FIRST_NODES: usize = 300;
const DEEP: usize = 32;
/// Trees hand their store and their remembered steps on to the next, until they have had this many nodes in all.
const MOST_WEAR: usize = 5000;

index_type! {
    pub struct ProblemId(u32);
}

/// What a state is narrowed with the equations for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Rule(RuleId),
    Goal,
    /// For folding, the variants of a successor.
    Variants,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unfinished {
    pub state: NodeId,
    pub task: Task,
}

pub struct Unifier {
    /// For the problem's variables, by index.
    pub values: Box<[TermId]>,
    /// The variables in the values.
    pub fresh: Box<[TermId]>,
}

/// The tree of a problem that may have further unifiers.
struct Growing {
    tree: Tree,
    /// How many of its solutions have been looked at.
    seen: usize,
    /// The time that its growth has taken, and when it was last grown.
    spent: Duration,
    last_grown: Instant,
}

impl Growing {
    /// A deep tree is likely to be endless. So the time in which its unifiers are used counts as its own too.
    fn time_used(&mut self) -> Duration {
        if depth(&self.tree) >= DEEP {
            self.spent += self.last_grown.elapsed();
        }
        self.last_grown = Instant::now();
        self.spent
    }
}

/// The store and the narrower of the search itself.
pub struct Home<'a> {
    pub store: &'a mut Store,
    pub narrower: &'a mut Narrower,
}

pub struct Solver {
    options: Options,
    patience: Option<Duration>,
    problems: Map<Box<[TermId]>, ProblemId>,
    /// By problem: those found so far.
    unifiers: Vec<Vec<Unifier>>,
    growing: Map<ProblemId, Growing>,
    /// The unfinished tasks, with the one that was worked on last at the end.
    unfinished: Vec<Unfinished>,
    spare: Option<Tree>,
    wear: usize,
}

impl Solver {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            patience: Some(PATIENCE),
            problems: Map::default(),
            unifiers: Vec::new(),
            growing: Map::default(),
            unfinished: Vec::new(),
            spare: None,
            wear: 0,
        }
    }

    pub fn allow(&mut self, patience: Option<Duration>) {
        self.patience = patience;
        self.unfinished.clear();
        for growing in self.growing.values_mut() {
            growing.spent = Duration::ZERO;
            growing.last_grown = Instant::now();
        }
    }

    pub fn unfinished(&self) -> Option<Unfinished> {
        self.unfinished.last().copied()
    }

    /// `sides` are `l1, r1, l2, r2, …`, and `variables` are theirs, numbered from 0.
    pub fn pose(&mut self, home: Home, sides: &[TermId], variables: &[TermId], budget: &Budget) -> Limited<ProblemId> {
        if let Some(&known) = self.problems.get(sides) {
            return Ok(known);
        }
        let Home { store, narrower } = home;
        let theory = narrower.rewriter.theory().clone();
        let mut normal = Short::new();
        let mut has_redex = false;
        for &side in sides {
            let side = narrower.rewriter.normalize(store, side, budget)?;
            has_redex = has_redex || !redexes(&theory, store, side, budget)?.is_empty();
            normal.push(side);
        }

        let id = ProblemId::new(self.unifiers.len());
        let mut unifiers = Vec::new();
        if has_redex {
            let tree = self.plant(&theory, store, sides, budget)?;
            self.growing.insert(id, Growing { tree, seen: 0, spent: Duration::ZERO, last_grown: Instant::now() });
        } else {
            unifiers = modulo_axioms(Home { store, narrower }, &normal, variables, budget)?;
        }
        store.keep();
        self.unifiers.push(unifiers);
        self.problems.insert(sides.into(), id);
        Ok(id)
    }

    fn plant(&mut self, theory: &Arc<Theory>, from: &Store, sides: &[TermId], budget: &Budget) -> Limited<Tree> {
        let (mut store, narrower) = match self.spare.take() {
            Some(spare) => (spare.store, Some(spare.narrower)),
            None => (theory.store.clone(), None),
        };
        let query = query(&mut store, from, sides, Purpose::Unifiers);
        let mut tree = Tree::new(theory.clone(), store, query);
        if let Some(narrower) = narrower {
            tree.narrower = narrower;
        }
        tree.plant(budget)?;
        Ok(tree)
    }

    /// The problem's unifier with this index, if it has so many. `asker` is who waits for it.
    pub fn unifier(
        &mut self,
        home: Home,
        id: ProblemId,
        index: usize,
        asker: Unfinished,
        budget: &Budget,
    ) -> Limited<Option<&Unifier>> {
        let Home { store, narrower } = home;
        while index >= self.unifiers[id].len() && self.growing.contains_key(&id) {
            self.unfinished.retain(|&other| other != asker);
            self.unfinished.push(asker);
            if self.grow(Home { store, narrower }, id, asker.task, budget)? == Stop::Complete {
                self.unfinished.pop();
                self.retire(id);
            }
        }
        Ok(self.unifiers[id].get(index))
    }

    fn grow(&mut self, home: Home, id: ProblemId, task: Task, budget: &Budget) -> Limited<Stop> {
        let Some(growing) = self.growing.get_mut(&id) else { return Ok(Stop::Complete) };
        let used = growing.time_used();
        let Growing { tree, seen, spent, last_grown } = growing;
        let budget = within(budget, self.patience.map(|patience| patience.saturating_sub(used)));
        budget.check()?;

        let wants_all = self.options.filter || (self.options.delay && task != Task::Goal);
        let grown = if wants_all { tree.grow(Goal::default(), &budget) } else { grow_a_little(tree, &budget) };
        *spent += last_grown.elapsed();
        *last_grown = Instant::now();
        let stop = grown?;
        if self.options.filter {
            filter_unifiers(tree, &budget)?;
        }

        for row in (*seen..tree.solutions.len()).filter(|&row| tree.solutions.is_alive(row)) {
            let mut values = tree.solutions.row(row).to_vec();
            home.store.import(&tree.store, &mut values);
            self.unifiers[id].push(Unifier::new(home.store, &values));
        }
        *seen = tree.solutions.len();
        account(home.narrower, tree);
        Ok(stop)
    }

    fn retire(&mut self, id: ProblemId) {
        let Some(Growing { tree, .. }) = self.growing.remove(&id) else { return };
        self.wear += tree.nodes().len() + tree.solutions.len();
        if self.wear <= MOST_WEAR {
            self.spare = Some(tree);
        } else {
            self.wear = 0;
        }
    }

    /// The terms of the most general variants of a successor of `state`.
    pub fn variants(&mut self, home: Home, term: TermId, state: NodeId, budget: &Budget) -> Limited<Vec<TermId>> {
        let theory = home.narrower.rewriter.theory().clone();
        if redexes(&theory, home.store, term, budget)?.is_empty() {
            return Ok(vec![term]);
        }
        let mut store = theory.store.clone();
        let query = query(&mut store, home.store, &[term], Purpose::Variants);
        let mut tree = Tree::new(theory, store, query);
        tree.plant(budget)?;
        self.unfinished.push(Unfinished { state, task: Task::Variants });
        tree.grow(Goal::default(), &within(budget, self.patience))?;
        self.unfinished.pop();

        let mut terms: Vec<TermId> = tree.nodes.living().map(|id| tree.store.arg(tree.term(id), 0)).collect();
        home.store.import(&tree.store, &mut terms);
        home.store.keep();
        account(home.narrower, &mut tree);
        Ok(terms)
    }
}

impl Unifier {
    fn new(store: &mut Store, values: &[TermId]) -> Self {
        store.keep();
        Self { values: values.into(), fresh: store.variables(values).into() }
    }
}

fn within(budget: &Budget, time: Option<Duration>) -> Budget {
    time.map_or_else(|| budget.clone(), |time| budget.clone().within(time))
}

/// For terms of another store as one tuple. Their variables are numbered from 0.
fn query(store: &mut Store, from: &Store, terms: &[TermId], purpose: Purpose) -> Query {
    let mut terms = terms.to_vec();
    store.import(from, &mut terms);
    let mut variables = store.variables(&terms);
    variables.sort_unstable_by_key(|&variable| store.var_id(variable));
    let unnamed = |&variable: &TermId| Variable { name: String::new(), sort: store.sort(variable), inferred: false };
    let variables = variables.iter().map(unnamed).collect();
    let term = store.make(store.signature().problem_op(), &terms);
    Query { term, variables, irreducible: Vec::new(), purpose }
}

fn depth(tree: &Tree) -> usize {
    tree.nodes().last().map_or(0, |node| node.depth)
}

/// One level, or the first few.
fn grow_a_little(tree: &mut Tree, budget: &Budget) -> Limited<Stop> {
    loop {
        let stop = tree.grow_level(None, budget)?;
        if stop == Stop::Complete || depth(tree) >= FIRST_LEVELS || tree.nodes().len() >= FIRST_NODES {
            return Ok(stop);
        }
    }
}

/// Adds a tree's work, and its doubts, to those of the search.
fn account(narrower: &mut Narrower, tree: &mut Tree) {
    narrower.rewriter.rewrites += std::mem::take(&mut tree.narrower.rewriter.rewrites);
    if tree.may_miss_variants() {
        narrower.coverage = Coverage::Incomplete;
    }
}

/// The most general unifiers modulo the axioms.
fn modulo_axioms(home: Home, sides: &[TermId], variables: &[TermId], budget: &Budget) -> Limited<Vec<Unifier>> {
    let Home { store, narrower } = home;
    let equations: Short<(TermId, TermId)> = sides.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    let mut folder = Folder::default();
    let mut offer = |store: &mut Store, values: &[TermId]| folder.offer(store, values, budget).map(|_| Continue(()));
    if unify(store, Problem { equations: &equations, variables, guards: None }, budget, &mut offer)?
        == Coverage::Incomplete
    {
        narrower.coverage = Coverage::Incomplete;
    }
    let mut unifiers = Vec::new();
    for row in folder.survivors() {
        let unifier = moves::Unifier::new(store, Action::Solve, folder.row(row));
        let smallest = unifier.smallest(store, variables.len(), budget)?;
        unifiers.push(Unifier::new(store, smallest.values()));
    }
    Ok(unifiers)
}
