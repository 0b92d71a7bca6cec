//! The store: its nodes, what higher layers cache on them, and the freeing of scratch terms.

use std::hash::Hash;
use std::sync::Arc;

use num_bigint::BigUint;

use super::id::{Generation, TermId};
use super::memo::Memo;
use super::node::{Node, youngest};
use super::table::Table;
use crate::signature::{Axioms, Signature, SortId};
use crate::util::Map;

/// A yes-or-no fact that a higher layer caches on a node.
#[derive(Clone, Copy)]
pub enum Note {
    /// Some variant equation rewrites the term.
    Reducible,
    /// The top symbol of some subterm is one that narrowing must look at.
    Defined,
    /// The term is being normalised.
    Active,
    /// Memberships have been applied to the term, or are being applied.
    Sorted,
}

impl Note {
    const KNOWN: u8 = 0b01;
    const VALUE: u8 = 0b10;

    /// Where its two bits are among a node's notes.
    #[inline]
    fn shift(self) -> u8 {
        2 * self as u8
    }
}

/// Numbers distinct values.
#[derive(Clone, Default)]
pub(super) struct Interner<T> {
    pub values: Vec<T>,
    indices: Map<T, u32>,
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// Calls `on_new` if the value has no number yet.
    pub fn intern(&mut self, value: T, on_new: impl FnOnce(&T)) -> u32 {
        *self.indices.entry(value).or_insert_with_key(|value| {
            on_new(value);
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }

    /// Takes out the values from this number on.
    pub fn split_off(&mut self, first: usize) -> Vec<T> {
        let later = self.values.split_off(first);
        if later.len() * 4 >= self.indices.capacity() {
            self.indices.retain(|_, &mut index| (index as usize) < first);
        } else {
            for value in &later {
                self.indices.remove(value);
            }
        }
        later
    }
}

/// A point that [`Store::release`] can go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    nodes: usize,
    normalised: usize,
}

/// Terms over one signature, canonical modulo its axioms: associative operators are flattened, identities are
/// removed, the arguments of a commutative operator are sorted by id and repeated as often as they occur, and a
/// tower of an `iter` operator is one node.
///
/// A variable is an index and a sort. One problem uses an index with one sort only.
#[derive(Clone)]
pub struct Store {
    pub(super) signature: Arc<Signature>,
    /// By operator. A copy, because nearly every step on a term asks.
    pub(super) axioms: Vec<Axioms>,
    pub(super) nodes: Vec<Node>,
    pub(super) arguments: Vec<TermId>,
    pub(super) table: Table,
    /// By operator.
    pub(super) identities: Vec<TermId>,
    /// The distinct identity elements.
    pub(super) units: Vec<TermId>,
    pub(super) counts: Interner<BigUint>,
    pub(super) texts: Interner<Arc<str>>,
    /// The memory that `counts` and `texts` take.
    pub(super) literal_bytes: usize,
    /// Nodes whose normal form is younger than they are.
    pub(super) normalised: Vec<TermId>,
    /// Nodes below this are never released.
    pub(super) floor: usize,
    pub(super) generation: Generation,
    /// A stack of the arguments of the terms being built.
    pub(super) scratch: Vec<TermId>,
    pub(super) memo: Memo,
}

impl Store {
    pub fn new(signature: Arc<Signature>) -> Self {
        Self {
            axioms: signature
                .ops()
                .chain([signature.disjunction_op(), signature.problem_op()])
                .map(|op| signature.op(op).axioms)
                .collect(),
            identities: vec![TermId::NONE; signature.problem_op().index() + 1],
            signature,
            nodes: Vec::new(),
            arguments: Vec::new(),
            table: Table::new(),
            units: Vec::new(),
            counts: Interner::default(),
            texts: Interner::default(),
            literal_bytes: 0,
            normalised: Vec::new(),
            floor: 0,
            generation: Generation::FIRST,
            scratch: Vec::new(),
            memo: Memo::default(),
        }
    }

    #[inline]
    pub fn signature(&self) -> &Arc<Signature> {
        &self.signature
    }

    #[inline]
    pub(super) fn node(&self, term: TermId) -> &Node {
        self.check_alive(term);
        &self.nodes[term.index()]
    }

    #[inline]
    pub(super) fn node_mut(&mut self, term: TermId) -> &mut Node {
        self.check_alive(term);
        &mut self.nodes[term.index()]
    }

    #[inline(always)]
    fn check_alive(&self, term: TermId) {
        debug_assert!(
            term.index() < self.nodes.len() && self.nodes[term.index()].generation == term.generation,
            "{term:?} is used after its release, or in another store"
        );
    }

    #[inline]
    pub(super) fn id_at(&self, index: usize) -> TermId {
        TermId::new(index, self.nodes[index].generation)
    }

    /// Records a sort that a membership has shown the term to have.
    pub fn lower_sort(&mut self, term: TermId, sort: SortId) {
        if self.signature.leq(sort, self.sort(term)) {
            self.node_mut(term).sort = sort;
        }
    }

    #[inline]
    pub fn note(&self, term: TermId, note: Note) -> Option<bool> {
        let bits = self.node(term).notes >> note.shift();
        (bits & Note::KNOWN != 0).then_some(bits & Note::VALUE != 0)
    }

    #[inline]
    pub fn set_note(&mut self, term: TermId, note: Note, value: bool) {
        let bits = if value { Note::KNOWN | Note::VALUE } else { Note::KNOWN };
        let notes = &mut self.node_mut(term).notes;
        *notes &= !(Note::VALUE << note.shift());
        *notes |= bits << note.shift();
    }

    #[inline]
    pub fn normal_form(&self, term: TermId) -> Option<TermId> {
        Some(self.node(term).normal).filter(|&normal| normal != TermId::NONE)
    }

    #[inline]
    pub fn set_normal_form(&mut self, term: TermId, normal: TermId) {
        self.check_alive(normal);
        self.node_mut(term).normal = normal;
        if normal > term {
            self.normalised.push(term);
        }
    }

    pub fn forget_normal_form(&mut self, term: TermId) {
        self.nodes[term.index()].normal = TermId::NONE;
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), normalised: self.normalised.len() }
    }

    /// Makes every present term permanent. A search that hands out its solutions releases their terms
    /// afterwards, so the receiver calls this to hold on to one.
    #[inline]
    pub fn keep(&mut self) {
        self.floor = self.nodes.len();
    }

    /// Frees the terms made since `mark` and since the last [`Self::keep`]. Their places will be used again, and a
    /// debug build panics if one of their ids is.
    #[inline]
    pub fn release(&mut self, mark: Mark) {
        let survivors = mark.nodes.max(self.floor);
        if survivors >= self.nodes.len() {
            return;
        }
        self.forget_normal_forms(mark, survivors);

        // Each node is either in the table, or its youngest argument's first parent.
        for index in (survivors..self.nodes.len()).rev() {
            let term = self.id_at(index);
            if self.table.newest() == Some(term) {
                self.table.remove_newest();
            } else if let Some(argument) = youngest(&self.arguments[self.node(term).arguments()]) {
                debug_assert_eq!(self.node(argument).first_parent, term);
                self.node_mut(argument).first_parent = TermId::NONE;
            }
        }
        self.arguments.truncate(self.nodes[survivors].arguments().start);
        self.nodes.truncate(survivors);
        self.generation.advance();
    }

    /// Clears the normal forms set since `mark` that are not among the first `survivors` nodes.
    #[inline]
    fn forget_normal_forms(&mut self, mark: Mark, survivors: usize) {
        let first = mark.normalised.min(self.normalised.len());
        let mut kept = first;
        for place in first..self.normalised.len() {
            let term = self.normalised[place];
            let node = self.node_mut(term);
            if term.index() >= survivors || node.normal.index() >= survivors {
                node.normal = TermId::NONE;
            } else {
                self.normalised[kept] = term;
                kept += 1;
            }
        }
        self.normalised.truncate(kept);
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    const UNARY: &str = "sort S . ops a b : -> S . op g : S -> S .";

    #[test]
    fn a_kept_term_outlives_a_release() {
        let mut example = Example::new(UNARY);
        let [ga, b] = ["g(a)", "b"].map(|text| example.term(text));
        let store = &mut example.store;
        let mark = store.mark();
        let gb = store.remake(ga, &[b]);
        store.keep();
        store.release(mark);
        assert_eq!(store.remake(ga, &[b]), gb);
    }

    #[test]
    #[cfg(debug_assertions)]
    #[should_panic(expected = "used after its release")]
    fn a_released_term_is_not_taken_for_the_one_in_its_place() {
        let mut example = Example::new(UNARY);
        let [ga, b] = ["g(a)", "b"].map(|text| example.term(text));
        let store = &mut example.store;
        let mark = store.mark();
        let stale = store.remake(ga, &[b]);
        store.release(mark);
        let successor = store.remake(ga, &[ga]);
        assert_eq!(stale.index(), successor.index());
        store.sort(stale);
    }
}
