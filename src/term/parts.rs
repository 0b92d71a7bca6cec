//! Builds parts of canonical terms. Those are canonical as they stand, so the axioms need not be applied again.

use std::ops::Range;

use super::id::TermId;
use super::node::LARGE;
use super::store::Store;
use super::variable::VarId;
use crate::signature::OpId;

impl Store {
    /// The sum of two runs of the [summands](Self::summands) of `sum`. None if they are empty and `op` has no identity.
    pub fn part(&mut self, op: OpId, sum: TermId, runs: [Range<usize>; 2]) -> Option<TermId> {
        let [first, second] = runs;
        match (first.len(), second.len()) {
            (0, 0) => self.identity(op),
            (1, 0) => Some(self.summands(op, &sum)[first.start]),
            (0, 1) => Some(self.summands(op, &sum)[second.start]),
            _ => {
                let base = self.scratch.len();
                let summands = &self.arguments[self.node(sum).arguments()];
                self.scratch.extend_from_slice(&summands[first]);
                self.scratch.extend_from_slice(&summands[second]);
                Some(self.intern(op, 0, base))
            }
        }
    }

    /// What is left of a tower when so many applications are taken off, if it has them.
    pub fn lower(&mut self, tower: TermId, taken: u32) -> Option<TermId> {
        let op = self.op(tower);
        let foot = self.arg(tower, 0);
        match self.small_count(tower) {
            Some(height) => Some(self.tower(op, height.checked_sub(taken)?.into(), foot)),
            None => Some(self.iterate(op, self.count(tower) - taken, foot)),
        }
    }

    /// [`Self::iterate`], for a foot that has another top symbol.
    #[inline]
    pub fn tower(&mut self, op: OpId, height: u64, foot: TermId) -> TermId {
        debug_assert!(self.op(foot) != op);
        if height == 0 || height >= u64::from(LARGE) {
            return self.iterate(op, height.into(), foot);
        }
        let base = self.scratch.len();
        self.scratch.push(foot);
        self.intern(op, height as u32, base)
    }

    /// The term's top with a variable for each argument. It is only good for [`Self::remake`].
    pub fn outline(&mut self, term: TermId) -> TermId {
        let base = self.scratch.len();
        for place in 0..self.arity(term) {
            let blank = self.variable(VarId::new(0), self.kind(self.arg(term, place)));
            self.scratch.push(blank);
        }
        self.intern(self.op(term), self.node(term).data, base)
    }
}

#[test]
fn a_part_is_the_term_that_the_axioms_would_give() {
    let mut example = crate::testing::Example::new("sort S . ops a b c n : -> S . op __ : S S -> S [assoc id: n] .");
    let [word, ends, nothing] = ["a b c", "a c", "n"].map(|text| example.term(text));
    let op = example.store.op(word);
    assert_eq!(example.store.part(op, word, [0..1, 2..3]), Some(ends));
    assert_eq!(example.store.part(op, word, [0..0, 3..3]), Some(nothing));
}
