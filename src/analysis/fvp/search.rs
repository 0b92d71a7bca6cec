//! Grows the trees of the rows.
//!
//! A tree has its own copy of the theory's store. A large theory has many rows, so only some of them keep a tree; the
//! others borrow one store in turn, and start again each time.

use std::sync::Arc;
use std::time::Duration;

use super::row::{Outcome, Row, Start};
use crate::analysis::Marker;
use crate::budget::{Budget, Halt, Limited};
use crate::narrow::{Goal, NodeId, Purpose, Query, State, Tree};
use crate::rewrite::Theory;
use crate::term::Store;

/// A search is given up at this many variants; more would only fill the memory.
pub const MOST_NODES: usize = 20_000;
/// The copies of the store that are kept hold about this many terms together.
const ROOM: usize = 1 << 20;
/// Beyond that, this many trees are still kept for rows that need explaining.
const RESERVE: usize = 8;
/// Each search gets this much time in the first round, and twice as much in each further one.
const FIRST_SLICE: Duration = Duration::from_millis(4);

pub struct Searcher {
    theory: Arc<Theory>,
    /// Holds the rows' terms and refutations.
    pub store: Store,
    borrowed: Option<Store>,
    /// The number of trees that may still be kept, the reserve included.
    room: usize,
}

impl Searcher {
    pub fn new(theory: Arc<Theory>) -> Self {
        let store = theory.store.clone();
        let sides = theory.equations.iter().flat_map(|equation| [equation.lhs, equation.rhs]);
        let terms: usize = sides.map(|side| store.size(side).min(100) as usize).sum();
        let room = RESERVE + ROOM / (1 + terms + theory.signature().ops().count());
        Self { theory, store, borrowed: None, room }
    }

    /// Lends the row's tree to `work`, with the store of the rows.
    pub fn with_tree<R>(&mut self, row: &mut Row, work: impl FnOnce(&mut Tree, &mut Row, &mut Store) -> R) -> R {
        let was_kept = row.tree.is_some();
        let mut tree = row.tree.take().unwrap_or_else(|| self.new_tree(&row.start));
        let result = work(&mut tree, row, &mut self.store);
        let needed_room = if row.is_finite() { RESERVE + 1 } else { 1 };
        if was_kept || self.room >= needed_room {
            self.room -= usize::from(!was_kept);
            row.tree = Some(tree);
        } else {
            self.borrowed = Some(tree.store);
        }
        result
    }

    pub fn new_tree(&mut self, start: &Start) -> Tree {
        let mut store = self.borrowed.take().unwrap_or_else(|| self.theory.store.clone());
        let mut term = [start.term];
        store.import(&self.store, &mut term);
        let variables = start.variables.clone();
        let query = Query { term: term[0], variables, irreducible: Vec::new(), purpose: Purpose::Variants };
        Tree::new(self.theory.clone(), store, query)
    }

    /// Takes back the store of a tree that belongs to no row.
    pub fn recycle(&mut self, tree: Tree) {
        self.borrowed = Some(tree.store);
    }

    /// Lets the open rows take turns with doubling time slices, until none is open or the budget is spent.
    pub fn run(&mut self, rows: &mut [Row], most_nodes: usize, budget: &Budget) -> Limited<()> {
        let goal = Goal { variants: Some(most_nodes), ..Goal::default() };
        let mut running: Vec<&mut Row> = rows.iter_mut().filter(|row| row.is_open()).collect();
        let mut slice = FIRST_SLICE;
        while !running.is_empty() {
            let count = running.len();
            for (done, row) in running.iter_mut().enumerate() {
                if let Err(halt) = budget.check() {
                    stop(&mut running, halt);
                    return only_interrupt(halt);
                }
                let share = budget.share((count - done) as u32).within(slice);
                self.with_tree(row, |tree, row, _| advance(tree, row, goal, &share))?;
            }
            running.retain(|row| matches!(row.outcome, Outcome::Halted(Halt::Time)));
            slice = slice.saturating_mul(2);
        }
        Ok(())
    }
}

fn stop(rows: &mut [&mut Row], halt: Halt) {
    for row in rows.iter_mut().filter(|row| row.is_open()) {
        row.outcome = Outcome::Halted(halt);
    }
}

/// Any other halt only ends one part of the check.
pub fn only_interrupt(halt: Halt) -> Limited<()> {
    if halt == Halt::Interrupt { Err(halt) } else { Ok(()) }
}

/// Grows the row's tree towards the goal, and records how far it got.
pub fn advance(tree: &mut Tree, row: &mut Row, goal: Goal, budget: &Budget) -> Limited<()> {
    row.outcome = match grow(tree, goal, budget) {
        Ok(outcome) => outcome,
        Err(Halt::Interrupt) => return Err(Halt::Interrupt),
        Err(halt) => Outcome::Halted(halt),
    };
    let live: Vec<NodeId> = tree.published().iter().copied().filter(|&id| tree.is_live(id)).collect();
    row.variants = live.len();
    row.depth = live.iter().map(|&id| tree.node(id).depth).max().unwrap_or(0);
    Ok(())
}

fn grow(tree: &mut Tree, goal: Goal, budget: &Budget) -> Limited<Outcome> {
    if tree.nodes().is_empty() {
        tree.plant(budget)?;
    }
    tree.grow(goal, budget)?;
    Ok(if !tree.is_exhausted(None, budget)? {
        Outcome::Bounded
    } else if tree.may_miss_variants() {
        Outcome::Incomplete
    } else {
        Outcome::Finite
    })
}

/// The first node that can go on and embeds an ancestor, with that ancestor. A limit only ends the look.
pub fn first_whistle(tree: &mut Tree, budget: &Budget) -> Option<(NodeId, NodeId)> {
    let mut marker = Marker::default();
    let mut open = None;
    for id in tree.published().to_vec() {
        let Ok(embedded) = marker.embedded_ancestor(tree, id, budget) else { break };
        let Some(ancestor) = embedded else { continue };
        // A node with children shows a loop that does go on.
        if !tree.node(id).children.is_empty() {
            return Some((id, ancestor));
        }
        if open.is_none() && tree.state(id, budget) == Ok(State::Open) {
            open = Some((id, ancestor));
        }
    }
    open
}
