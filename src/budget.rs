//! The limits of one command, and the reasons why a computation can end without its answer.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The operator that a [`Halt`] blames, by its place in the signature. That layer converts its ids to this and back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Culprit(pub u32);

/// Why a computation was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Halt {
    #[error("the time limit was reached")]
    Time,
    #[error("the memory limit was reached")]
    Memory,
    #[error("interrupted")]
    Interrupt,
    /// Rewriting came back to a term it was still reducing. The rewriter keeps the details.
    #[error("rewriting loops")]
    Loop,
    /// A built-in operation would give a number or string beyond the limit.
    #[error("a number or string is too large: the limits are 2^22 bits and 2^24 characters")]
    TooLarge,
    /// Unification met this operator, whose axioms it cannot solve.
    #[error("unification modulo these axioms is not supported")]
    Unsupported(Culprit),
    /// Rewriting met this built-in operator, which is only declared.
    #[error("a built-in operation is not supported")]
    Missing(Culprit),
}

pub type Limited<T> = Result<T, Halt>;

/// Units of work between two looks at the clock. A unit is some tens of nanoseconds.
const STRIDE: usize = 4096;
const MEMORY_PERIOD: Duration = Duration::from_millis(10);

/// A deadline, a memory allowance and an interrupt flag. The default has no limit.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    memory: Option<Allowance>,
    interrupt: Option<Arc<AtomicBool>>,
    spent: Cell<usize>,
}

#[derive(Clone)]
struct Allowance {
    bytes: usize,
    in_use: fn() -> usize,
    /// Read at the first look, so that short commands never ask the system.
    baseline: Rc<Cell<Option<usize>>>,
    next_look: Cell<Instant>,
}

impl Budget {
    /// Ends after `time` from now, or at the present deadline if that comes first.
    pub fn within(mut self, time: Duration) -> Self {
        self.deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        self
    }

    /// Lets the figure that `in_use` reports grow by `bytes`.
    pub fn with_memory(mut self, bytes: usize, in_use: fn() -> usize) -> Self {
        let next_look = Cell::new(Instant::now() + MEMORY_PERIOD);
        self.memory = Some(Allowance { bytes, in_use, baseline: Rc::default(), next_look });
        self
    }

    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// The same limits, with one of so many equal parts of the time left.
    pub fn share(&self, parts: u32) -> Self {
        self.portion(1, parts)
    }

    /// The same limits, with `taken` of so many equal parts of the time left.
    pub fn portion(&self, taken: u32, parts: u32) -> Self {
        let Some(deadline) = self.deadline else { return self.clone() };
        let left = deadline.saturating_duration_since(Instant::now());
        self.clone().within((left / parts).saturating_mul(taken))
    }

    /// The same limits but for the deadline: for reporting on work that used up its time.
    pub fn renewed(&self, time: Duration) -> Self {
        Self { deadline: None, ..self.clone() }.within(time)
    }

    /// Accounts for one round of a loop.
    #[inline]
    pub fn tick(&self) -> Limited<()> {
        self.spend(1)
    }

    /// Accounts for work that is linear in `units`.
    #[inline]
    pub fn spend(&self, units: usize) -> Limited<()> {
        let spent = self.spent.get().saturating_add(units);
        self.spent.set(spent);
        if spent < STRIDE { Ok(()) } else { self.check() }
    }

    /// Looks at the limits now.
    #[cold]
    pub fn check(&self) -> Limited<()> {
        self.spent.set(0);
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Halt::Interrupt);
        }
        let now = Instant::now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Halt::Time);
        }
        if let Some(memory) = self.memory.as_ref().filter(|memory| now >= memory.next_look.get()) {
            let used = (memory.in_use)();
            let baseline = memory.baseline.get().unwrap_or(used);
            memory.baseline.set(Some(baseline));
            if used.saturating_sub(baseline) > memory.bytes {
                return Err(Halt::Memory);
            }
            memory.next_look.set(now + MEMORY_PERIOD);
        }
        Ok(())
    }
}
