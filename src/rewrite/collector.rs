//! Frees garbage during a long reduction, so that memory follows the live term.
//!
//! Each call of `normalize` collects only what was built since it began. So the matchers, conditions and strategies
//! that wait for it may hold any ids, and all that it needs itself is on the [`Stack`](super::stack::Stack).
//!
//! Until the store is large, nothing is collected and every normal form is remembered. After that, a term keeps its
//! normal form while it lives, and `recall` saves other results that are likely to be asked for again.

use super::recall::Recall;
use super::rewriter::Rewriter;
use super::roots::Thinning;
use super::stack::Height;
use crate::term::{Region, Store, Survivors, TermId};

/// When to collect, and how much to save. All are in bytes.
#[derive(Clone, Copy)]
pub struct Schedule {
    /// The growth of the store from which on a reduction is long.
    pub patience: usize,
    /// The least growth between two collections. It is small enough to stay in the processor's cache.
    pub nursery: usize,
    /// For the results of terms that are dead.
    pub results: usize,
    /// For the earlier forms of the terms that are being reduced.
    pub forms: usize,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { patience: 32 << 20, nursery: 2 << 20, results: 32 << 20, forms: 16 << 20 }
    }
}

pub struct Collector {
    schedule: Schedule,
    /// The size of the store when the first reduction began.
    start: Option<usize>,
    is_long: bool,
    /// The most bytes that a collection has left in the innermost call's region. Twice as many must be there before
    /// the next, so that all collections together take linear time.
    survived: usize,
    pub collections: u64,
    pub recall: Recall,
}

/// The state in which one call of `normalize` began.
pub struct Call {
    region: Region,
    height: Height,
    provisional: usize,
    results: usize,
    /// The caller's [`Collector::survived`].
    survived: usize,
}

impl Collector {
    pub fn new(schedule: Schedule) -> Self {
        Self { schedule, start: None, is_long: false, survived: 0, collections: 0, recall: Recall::default() }
    }

    #[inline]
    fn is_due(&self, store: &Store, call: &Call) -> bool {
        store.bytes_in(&call.region) + self.recall.bytes_since(call.results) > self.schedule.nursery + 2 * self.survived
    }
}

impl Rewriter {
    /// None if this rewriter does not collect.
    #[inline]
    pub(super) fn begin_call(&mut self, store: &Store) -> Option<Call> {
        let collector = self.collector.as_mut()?;
        collector.start.get_or_insert(store.bytes());
        Some(Call {
            region: store.open_region(),
            height: self.stack.height(),
            provisional: self.provisional.len(),
            results: collector.recall.len(),
            survived: std::mem::take(&mut collector.survived),
        })
    }

    #[inline]
    pub(super) fn end_call(&mut self, call: &Call) {
        if let Some(collector) = &mut self.collector {
            collector.survived = collector.survived.max(call.survived);
        }
    }

    /// The only point of a collection: `next` is about to join the chain that starts at `chain`. Both may change.
    #[inline]
    pub(super) fn tidy(&mut self, store: &mut Store, call: &Call, chain: &mut usize, next: &mut TermId) {
        let Some(collector) = &mut self.collector else { return };
        if !collector.is_long {
            if store.bytes() < collector.start.unwrap_or(0).saturating_add(collector.schedule.patience) {
                return;
            }
            collector.is_long = true;
            collector.recall.start_listing();
            self.is_eager = self.theory.has_inert_values();
        }
        if collector.is_due(store, call) {
            self.collect(store, call, chain, next);
        }
    }

    #[cold]
    fn collect(&mut self, store: &mut Store, call: &Call, chain: &mut usize, next: &mut TermId) {
        let Some(collector) = &mut self.collector else { return };
        collector.collections += 1;

        // First comes what the reduction needs, and then, within limits, what may save it work or show a loop.
        let mut survivors = Survivors::new(store, call.region);
        survivors.add(store, *next);
        self.stack.save_arguments(store, &mut survivors, call.height, *next);
        let thinning = Thinning::new(collector.collections, collector.schedule.forms);
        *chain = self.stack.save_forms(store, &mut survivors, call.height, *chain, thinning);
        let results =
            collector.recall.save(store, &mut survivors, &self.theory, call.results, collector.schedule.results);

        let moves = store.collect(&survivors);
        *next = moves.follow(*next);
        self.stack.follow(&moves, call.height);
        self.provisional.follow(&moves, call.provisional);
        collector.recall.list_again(results.into_iter().map(|term| moves.follow(term)));
        collector.survived = store.bytes_in(&call.region) + collector.recall.bytes_since(call.results);
    }
}

#[test]
fn a_long_loop_leaves_little_in_the_store() {
    let mut example = crate::testing::Example::new(
        "protecting NAT . op go : Nat Nat -> Nat . vars I J : Nat . eq go(0, J) = J . eq go(s I, J) = go(I, J + I) .",
    );
    let term = example.term("go(10000, 0)");
    let region = example.store.open_region();
    let schedule = Schedule { patience: 0, nursery: 10_000, results: 0, forms: 0 };
    let mut rewriter = Rewriter::for_programs(example.module.theory.clone(), schedule);
    let normal = rewriter.normalize(&mut example.store, term, &crate::budget::Budget::default());
    assert_eq!(normal, Ok(example.term("49995000")));
    assert!(example.store.bytes_in(&region) < 50_000);
}
