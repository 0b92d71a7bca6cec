//! Copies terms from one store to another.

use super::id::TermId;
use super::store::Store;
use crate::util::{Map, Short, deep};

impl Store {
    /// Copies terms of another store over the same signature into this one, in place.
    pub fn import(&mut self, other: &Self, terms: &mut [TermId]) {
        let mut copies = Map::default();
        for term in terms {
            *term = self.copy(other, *term, &mut copies);
        }
    }

    fn copy(&mut self, other: &Self, term: TermId, copies: &mut Map<TermId, TermId>) -> TermId {
        if let Some(&copy) = copies.get(&term) {
            return copy;
        }
        let op = other.op(term);
        let arguments: Short<TermId> =
            other.args(term).iter().map(|&argument| deep(|| self.copy(other, argument, copies))).collect();
        let copy = match (other.as_variable(term), other.text(term)) {
            (Some(index), _) => self.variable(index, other.sort(term)),
            (_, Some(text)) => self.literal(op, text),
            _ if other.axioms(term).iter => self.iterate(op, other.count(term), arguments[0]),
            _ => self.make(op, &arguments),
        };
        copies.insert(term, copy);
        copy
    }
}
