//! A solver that can be left standing between two solutions.
//!
//! Unification and matching backtrack by recursion, so the place that a search has reached is its call stack. To keep
//! that for `continue`, the solver runs on a thread of its own. The two threads take turns: the store and the solutions
//! go to the worker, and come back when it has found enough.

use std::mem;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::solver::{Solutions, Solver};
use crate::budget::{Budget, Halt, Limited};
use crate::term::Store;
use crate::util::stop_if;

/// While the worker has its turn, the budget is looked at this often.
const WATCH_PERIOD: Duration = Duration::from_millis(10);
const STACK: usize = 8 << 20;

/// What the thread whose turn it is works on.
struct Baton {
    store: Store,
    solutions: Solutions,
}

impl Baton {
    /// Leaves empty ones behind.
    fn take(store: &mut Store, solutions: &mut Solutions) -> Self {
        let empty = Store::new(store.signature().clone());
        Self { store: mem::replace(store, empty), solutions: mem::take(solutions) }
    }

    fn put(self, store: &mut Store, solutions: &mut Solutions) {
        *store = self.store;
        *solutions = self.solutions;
    }
}

/// How the worker's turn ended.
pub(super) enum Turn {
    Paused,
    /// The solver has returned, and the worker is of no further use.
    Ended(Limited<()>),
}

/// How the other thread ends the worker's turn early.
#[derive(Default)]
struct Signals {
    /// Pause after the next solution.
    pause: AtomicBool,
    /// Give the search up.
    cancel: Arc<AtomicBool>,
}

pub(super) struct Worker {
    orders: Sender<Baton>,
    reports: Receiver<(Baton, Turn)>,
    signals: Arc<Signals>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    /// None if the system has no thread to give. The search starts with the first turn.
    pub fn start(solver: Arc<dyn Solver>) -> Option<Self> {
        let (orders, their_orders) = mpsc::channel();
        let (their_reports, reports) = mpsc::channel();
        let signals = Arc::new(Signals::default());
        let their_signals = signals.clone();
        let job = move || work(&*solver, &their_orders, &their_reports, &their_signals);
        let thread = thread::Builder::new().stack_size(STACK).spawn(job).ok()?;
        Some(Self { orders, reports, signals, thread: Some(thread) })
    }

    /// Lets the solver go on until it has found enough, has finished, or meets a limit of `budget`.
    pub fn run(&mut self, store: &mut Store, solutions: &mut Solutions, budget: &Budget) -> Turn {
        // If the worker is gone, waiting for its report shows that.
        let _ = self.orders.send(Baton::take(store, solutions));
        // Each `continue` has limits of its own, so they are watched from here and not given to the solver.
        let mut limit = None;
        loop {
            match self.reports.recv_timeout(WATCH_PERIOD) {
                Ok((baton, turn)) => {
                    baton.put(store, solutions);
                    self.signals.pause.store(false, Ordering::Relaxed);
                    self.signals.cancel.store(false, Ordering::Relaxed);
                    return match (limit, turn) {
                        (Some(halt), Turn::Ended(Err(_))) => Turn::Ended(Err(halt)),
                        (_, turn) => turn,
                    };
                }
                // At a limit the solver has one more period to pause in, so that its place need not be lost.
                Err(RecvTimeoutError::Timeout) if limit.is_some() => self.signals.cancel.store(true, Ordering::Relaxed),
                Err(RecvTimeoutError::Timeout) => {
                    limit = budget.check().err();
                    self.signals.pause.store(limit.is_some(), Ordering::Relaxed);
                }
                Err(RecvTimeoutError::Disconnected) => self.pass_panic_on(),
            }
        }
    }

    /// Ends a search that is paused. The solver gets its store back, because it releases terms on its way out.
    pub fn dismiss(mut self, store: &mut Store, solutions: &mut Solutions) {
        solutions.wanted = 0;
        let _ = self.orders.send(Baton::take(store, solutions));
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }

    /// The worker only leaves without a report if it panics.
    fn pass_panic_on(&mut self) -> ! {
        let panic = self.thread.take().and_then(|thread| thread.join().err());
        std::panic::resume_unwind(panic.unwrap_or_else(|| Box::new("the solver's thread is gone")))
    }
}

/// The worker's side.
fn work(solver: &dyn Solver, orders: &Receiver<Baton>, reports: &Sender<(Baton, Turn)>, signals: &Signals) {
    let Ok(Baton { mut store, mut solutions }) = orders.recv() else { return };
    let budget = Budget::default().with_interrupt(signals.cancel.clone());
    let outcome = solver.solve(&mut store, &budget, &mut |store, values| {
        if solutions.add(store, values).is_continue() && !signals.pause.load(Ordering::Relaxed) {
            return Ok(ControlFlow::Continue(()));
        }
        reports.send((Baton::take(store, &mut solutions), Turn::Paused)).map_err(|_| Halt::Interrupt)?;
        orders.recv().map_err(|_| Halt::Interrupt)?.put(store, &mut solutions);
        Ok(stop_if(solutions.wanted == 0))
    });
    let _ = reports.send((Baton { store, solutions }, Turn::Ended(outcome)));
}
