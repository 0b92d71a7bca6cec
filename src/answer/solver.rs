//! What the commands that work modulo the axioms have in common: a solver, and the solutions that it has handed out.

use std::collections::VecDeque;

use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::unify::{Coverage, Receiver};
use crate::util::{Flow, Set, stop_if};

/// A search that hands its solutions to a receiver. The same one may come several times.
pub(super) trait Solver: Send + Sync {
    fn solve(&self, store: &mut Store, budget: &Budget, receiver: &mut Receiver) -> Limited<()>;

    /// Of the search so far.
    fn coverage(&self) -> Coverage {
        Coverage::Complete
    }

    /// Whether all the work is done before the first solution, so that stopping after some saves nothing.
    fn works_first(&self) -> bool {
        false
    }
}

/// The distinct solutions so far.
#[derive(Default)]
pub(super) struct Solutions {
    seen: Set<Vec<TermId>>,
    /// Those that nobody has taken yet, oldest first.
    pub waiting: VecDeque<Vec<TermId>>,
    /// The solver is told to stop when so many are waiting.
    pub wanted: usize,
}

impl Solutions {
    pub fn add(&mut self, store: &mut Store, values: &[TermId]) -> Flow {
        store.keep();
        if self.seen.insert(values.to_vec()) {
            self.waiting.push_back(values.to_vec());
        }
        stop_if(self.are_enough())
    }

    pub fn are_enough(&self) -> bool {
        self.waiting.len() >= self.wanted
    }
}
