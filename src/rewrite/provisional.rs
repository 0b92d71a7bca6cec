//! Results that were remembered while some term's sort was not yet known.
//!
//! The condition of `cmb B : Single if load(B) = 1` reduces `load(B)` while `B` lacks the sort `Single`. If the
//! membership then applies, what was found about the terms that contain `B` may be out of date.

use crate::term::{Moves, Note, Store, TermId};

#[derive(Default)]
pub struct Provisional {
    /// How many terms are waiting for their sorts.
    waiting: usize,
    /// The terms that got a normal form or a sort since the first of those began to wait.
    terms: Vec<TermId>,
}

/// The point at which one term began to wait.
#[derive(Clone, Copy)]
pub struct Since(usize);

impl Provisional {
    pub fn begin(&mut self) -> Since {
        self.waiting += 1;
        Since(self.terms.len())
    }

    pub fn end(&mut self) {
        self.waiting -= 1;
        if self.waiting == 0 {
            self.terms.clear();
        }
    }

    #[inline]
    pub fn record(&mut self, store: &mut Store, term: TermId) {
        if self.waiting > 0 {
            // The list must not name a term that a matcher releases.
            store.keep();
            self.terms.push(term);
        }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// Of the terms from `start` on, keeps those that have survived a collection.
    pub fn follow(&mut self, moves: &Moves, start: usize) {
        let later = self.terms.split_off(start);
        self.terms.extend(later.into_iter().filter_map(|term| moves.find(term)));
    }

    /// Forgets what may depend on the sort of `lowered`. Only a term at least as large can contain it. The results for
    /// its parts must stay, or each of them would be worked out again for each longer part.
    pub fn revise(&self, store: &mut Store, since: Since, lowered: TermId) {
        for &term in &self.terms[since.0..] {
            let may_contain = |other: TermId| other != lowered && store.size(other) >= store.size(lowered);
            if may_contain(term) || store.normal_form(term).is_some_and(may_contain) {
                forget(store, term);
            }
        }
    }

    /// Forgets all, because a halt has left the sort of `unsorted` unknown.
    pub fn abandon(&self, store: &mut Store, since: Since, unsorted: TermId) {
        for &term in self.terms[since.0..].iter().chain([&unsorted]) {
            forget(store, term);
        }
    }
}

fn forget(store: &mut Store, term: TermId) {
    store.forget_normal_form(term);
    store.set_note(term, Note::Sorted, false);
}
