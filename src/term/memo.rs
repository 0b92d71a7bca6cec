//! Remembers a result for each term during one walk, so that a shared subterm is entered once.

use super::id::TermId;
use crate::util::make_room;

/// A table from terms to terms that is emptied in constant time.
#[derive(Clone, Default)]
pub struct Memo {
    /// By term: a value, and the round in which it was set.
    entries: Vec<(u32, TermId)>,
    round: u32,
}

impl Memo {
    /// Empties the table and makes room for ids below `terms`.
    #[inline]
    pub fn reset(&mut self, terms: usize) {
        if self.round == u32::MAX {
            *self = Self::default();
        }
        self.round += 1;
        if terms > self.entries.len() {
            let more = terms - self.entries.len();
            make_room(&mut self.entries, more);
            self.entries.resize(terms, (0, TermId::NONE));
        }
    }

    #[inline]
    pub fn get(&self, term: TermId) -> Option<TermId> {
        let (round, value) = self.entries[term.index()];
        (round == self.round).then_some(value)
    }

    #[inline]
    pub fn set(&mut self, term: TermId, value: TermId) {
        self.entries[term.index()] = (self.round, value);
    }
}
