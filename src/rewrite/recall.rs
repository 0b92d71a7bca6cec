//! Which results of dead terms a collection saves.
//!
//! Naive Fibonacci takes linear time here, because it finds `fib(N)` remembered when it builds that term again. To
//! forget all dead terms would make it exponential, and to save all would free nothing. So each operator has a record
//! of how often its results were used again. Of those with a good record, the most recently used results are saved.

use super::theory::Theory;
use crate::signature::OpId;
use crate::term::{Store, Survivors, TermId};

/// An operator's results are saved if one in so many is used again.
const RESULTS_PER_USE: u64 = 16;
/// So many are saved on trust. They may be costly, and so far apart that none would last until its second use.
const ON_TRUST: u64 = 256;

#[derive(Clone, Copy, Default)]
struct Record {
    found: u64,
    used: u64,
}

#[derive(Default)]
pub struct Recall {
    /// By operator.
    records: Vec<Record>,
    /// The places in the store of the terms whose results were found or used, oldest first. A matcher may have
    /// released one since. Its place then names another term or none, which does no harm.
    recent: Vec<u32>,
    is_listing: bool,
}

impl Recall {
    pub fn start_listing(&mut self) {
        self.is_listing = true;
    }

    pub fn len(&self) -> usize {
        self.recent.len()
    }

    #[inline]
    pub fn bytes_since(&self, start: usize) -> usize {
        size_of_val(&self.recent[start..])
    }

    /// The term has got a normal form other than itself, or its sort.
    #[inline]
    pub fn found(&mut self, store: &Store, term: TermId) {
        if let Some(record) = self.list(store, term) {
            record.found += 1;
        }
    }

    #[inline]
    pub fn used(&mut self, store: &Store, term: TermId) {
        if let Some(record) = self.list(store, term) {
            record.used += 1;
        }
    }

    #[inline]
    fn list(&mut self, store: &Store, term: TermId) -> Option<&mut Record> {
        if self.records.is_empty() {
            self.records.resize(store.signature().problem_op().index(), Record::default());
        }
        if self.is_listing {
            self.recent.push(term.index() as u32);
        }
        self.records.get_mut(store.op(term).index())
    }

    /// Takes the terms from `start` on off the list, and lets the most promising survive, up to `allowance` bytes.
    /// Gives those, oldest first.
    pub fn save(
        &mut self,
        store: &Store,
        survivors: &mut Survivors,
        theory: &Theory,
        start: usize,
        allowance: usize,
    ) -> Vec<TermId> {
        let mut saved = Vec::new();
        let mut spent = 0;
        for term in self.recent[start..].iter().rev().filter_map(|&place| store.term_at(place as usize)) {
            if spent >= allowance {
                break;
            }
            if self.is_promising(theory, store.op(term)) && !survivors.contains(term) {
                spent += survivors.add(store, term);
                saved.push(term);
            }
        }
        self.recent.truncate(start);
        saved.reverse();
        saved
    }

    pub fn list_again(&mut self, saved: impl Iterator<Item = TermId>) {
        self.recent.extend(saved.map(|term| term.index() as u32));
    }

    #[inline]
    fn is_promising(&self, theory: &Theory, op: OpId) -> bool {
        let Some(&Record { found, used }) = self.records.get(op.index()) else { return false };
        let operator = theory.signature().op(op);
        // By memberships, the sort of a list depends on those of all its tails.
        let has_costly_sorts = operator.axioms.assoc && !theory.sorting.at(op).is_empty();
        operator.builtin.is_none() && (found <= ON_TRUST + used * RESULTS_PER_USE || has_costly_sorts)
    }
}

#[test]
fn collection_does_not_make_a_memoised_program_exponential() {
    use super::{Rewriter, Schedule};
    let mut example = crate::testing::Example::new(
        "protecting NAT . op paths : Nat Nat -> Nat . vars I J : Nat .
         eq paths(0, J) = 1 . eq paths(s I, 0) = 1 . eq paths(s I, s J) = (paths(I, s J) + paths(s I, J)) rem 1009 .",
    );
    let term = example.term("paths(60, 60)");
    let schedule = Schedule { patience: 0, nursery: 1000, results: 100_000, forms: 0 };
    let mut rewriter = Rewriter::for_programs(example.module.theory.clone(), schedule);
    rewriter.normalize(&mut example.store, term, &crate::budget::Budget::default()).unwrap();
    assert!(rewriter.collector.unwrap().collections > 10);
    assert!(rewriter.rewrites < 4 * 61 * 61);
}
