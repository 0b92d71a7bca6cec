//! The source of the commands that work modulo the axioms: the distinct solutions of a solver, some at a time.

use std::rc::Rc;
use std::sync::Arc;

use super::halted::{Answered, Halted};
use super::solver::{Solutions, Solver};
use super::source::{Answer, Source};
use super::worker::{Turn, Worker};
use crate::budget::{Budget, Limited};
use crate::module::Module;
use crate::narrow::Tree;
use crate::term::Store;
use crate::unify::Coverage;

/// Most problems have fewer solutions than this, and are solved in less time than a worker takes to start.
const FEW: usize = 64;
/// Solutions are handed over after this many, so that a long search shows them as it goes.
const BATCH: usize = 4096;

enum Stage {
    Untried,
    /// No search is under way. The next starts at the beginning, and passes over the solutions that are known.
    Stopped,
    Paused(Worker),
    Exhausted,
}

pub struct Enumeration {
    module: Rc<Module>,
    store: Store,
    solver: Arc<dyn Solver>,
    solutions: Solutions,
    stage: Stage,
}

impl Enumeration {
    pub(super) fn new(module: Rc<Module>, store: Store, solver: Arc<dyn Solver>) -> Box<Self> {
        Box::new(Self { module, store, solver, solutions: Solutions::default(), stage: Stage::Untried })
    }

    fn search(&mut self, wanted: Option<usize>, budget: &Budget) -> Limited<Stage> {
        let count = wanted.unwrap_or(BATCH).clamp(1, BATCH);
        let worker = match std::mem::replace(&mut self.stage, Stage::Stopped) {
            Stage::Exhausted => return Ok(Stage::Exhausted),
            Stage::Paused(worker) => Some(worker),
            _ if self.solver.works_first() => return self.solve_here(usize::MAX, budget),
            Stage::Untried if wanted.is_none() => return self.solve_here(FEW, budget),
            Stage::Untried | Stage::Stopped => Worker::start(self.solver.clone()),
        };
        let Some(mut worker) = worker else { return self.solve_here(wanted.unwrap_or(usize::MAX), budget) };
        self.solutions.wanted = count;
        match worker.run(&mut self.store, &mut self.solutions, budget) {
            Turn::Paused => Ok(Stage::Paused(worker)),
            Turn::Ended(outcome) => outcome.map(|()| Stage::Exhausted),
        }
    }

    /// Looks for `count` new solutions on this thread. A search that has more is given up.
    fn solve_here(&mut self, count: usize, budget: &Budget) -> Limited<Stage> {
        let solutions = &mut self.solutions;
        solutions.wanted = count;
        self.solver.solve(&mut self.store, budget, &mut |store, values| Ok(solutions.add(store, values)))?;
        Ok(if solutions.are_enough() { Stage::Stopped } else { Stage::Exhausted })
    }
}

impl Source for Enumeration {
    fn take(&mut self) -> Option<Answer> {
        self.solutions.waiting.pop_front().map(Answer::Substitution)
    }

    fn is_exhausted(&self) -> bool {
        matches!(self.stage, Stage::Exhausted)
    }

    fn advance(&mut self, wanted: Option<usize>, budget: &Budget) -> Answered<()> {
        debug_assert!(self.solutions.waiting.is_empty());
        // A turn of the worker may be too short for the budget to be looked at during it.
        match budget.check().and_then(|()| self.search(wanted, budget)) {
            Ok(stage) => self.stage = stage,
            // What was found is given first. The next call meets the same halt.
            Err(_) if !self.solutions.waiting.is_empty() => {}
            Err(halt) => return Err(Halted::new(halt, &self.module)),
        }
        Ok(())
    }

    fn coverage(&self) -> Coverage {
        self.solver.coverage()
    }

    fn store(&self) -> &Store {
        &self.store
    }

    fn tree(&self) -> Option<&Tree> {
        None
    }
}

impl Drop for Enumeration {
    fn drop(&mut self) {
        if let Stage::Paused(worker) = std::mem::replace(&mut self.stage, Stage::Stopped) {
            worker.dismiss(&mut self.store, &mut self.solutions);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;
    use crate::answer::Ending;
    use crate::term::VarId;
    use crate::testing::try_module;
    use crate::unify::Receiver;

    /// Its solutions are the first `count` variables.
    struct Counter {
        count: usize,
        made: AtomicUsize,
    }

    impl Solver for Counter {
        fn solve(&self, store: &mut Store, _: &Budget, receiver: &mut Receiver) -> Limited<()> {
            let sort = store.signature().sorts.all().next().unwrap();
            for id in VarId::below(self.count) {
                self.made.fetch_add(1, Ordering::Relaxed);
                let variable = store.variable(id, sort);
                if receiver(store, &[variable])?.is_break() {
                    break;
                }
            }
            Ok(())
        }
    }

    fn counting(count: usize) -> (Box<Enumeration>, Arc<Counter>) {
        let module = try_module("sort S .").unwrap();
        let store = module.theory.store.clone();
        let counter = Arc::new(Counter { count, made: AtomicUsize::new(0) });
        (Enumeration::new(module, store, counter.clone()), counter)
    }

    #[test]
    fn a_search_goes_on_from_where_it_stood() {
        let (mut source, counter) = counting(10);
        for taken in [3, 6, 9] {
            let (answers, ending) = source.collect(Some(3), &Budget::default());
            assert!(answers.len() == 3 && matches!(ending, Ending::Bound));
            assert_eq!(counter.made.load(Ordering::Relaxed), taken);
        }
        let (answers, ending) = source.collect(None, &Budget::default());
        assert!(answers.len() == 1 && matches!(ending, Ending::Exhausted));
        assert_eq!(counter.made.load(Ordering::Relaxed), 10);
    }

    #[test]
    fn each_solution_comes_once_and_in_order() {
        for count in [0, FEW - 1, FEW, FEW + 1, FEW + BATCH, 3 * BATCH] {
            let (mut source, _) = counting(count);
            let (answers, _) = source.collect(None, &Budget::default());
            let found = answers.iter().map(|answer| source.store().var_id(answer.values()[0]));
            assert!(found.eq(VarId::below(count)), "{count}");
        }
    }
}
