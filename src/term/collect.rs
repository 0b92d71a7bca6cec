//! Garbage collection: frees those of the youngest terms that are no longer needed.
//!
//! A [`Region`] is all that was built after some point. Older terms never move, so whoever got an id before that point
//! need not know of a collection. The caller names the [`Survivors`], and they slide down over the others. They keep
//! their order, so arguments stay older than their parents, and sums stay sorted.

use std::sync::Arc;

use num_bigint::BigUint;

use super::id::TermId;
use super::node::{LARGE, Node, youngest};
use super::store::Store;

/// A node, with its share of the tables that have an entry for each.
const NODE_BYTES: usize = 64;
const ARGUMENT_BYTES: usize = 4;

/// The terms that are built from some point on, given by the store's lengths at that point.
#[derive(Clone, Copy)]
pub struct Region {
    nodes: usize,
    arguments: usize,
    normalised: usize,
    counts: usize,
    texts: usize,
    literal_bytes: usize,
    bytes: usize,
}

/// The terms of a region that a collection is to keep. With each term come its arguments and its normal form.
pub struct Survivors {
    region: Region,
    /// By place in the region.
    is_marked: Vec<bool>,
    /// The terms before the region whose normal forms may be in it.
    older: Vec<TermId>,
    pending: Vec<TermId>,
}

/// Where a collection has put the survivors.
pub struct Moves {
    first: usize,
    /// By former place in the region.
    places: Vec<TermId>,
}

/// The strings and large counts that a region had added to the store's tables.
struct Literals {
    counts: Vec<BigUint>,
    texts: Vec<Arc<str>>,
}

impl Survivors {
    /// Only the normal forms of older terms.
    pub fn new(store: &Store, region: Region) -> Self {
        let mut older = store.normalised[region.normalised..].to_vec();
        older.retain(|term| term.index() < region.nodes);
        older.sort_unstable();
        older.dedup();
        let mut survivors = Self { region, is_marked: Vec::new(), older: Vec::new(), pending: Vec::new() };
        for normal in older.iter().filter_map(|&term| store.normal_form(term)) {
            survivors.add(store, normal);
        }
        Self { older, ..survivors }
    }

    #[inline]
    pub fn contains(&self, term: TermId) -> bool {
        let Some(place) = term.index().checked_sub(self.region.nodes) else { return true };
        self.is_marked.get(place) == Some(&true)
    }

    /// Gives the bytes that the term keeps alive beyond those of the earlier survivors.
    pub fn add(&mut self, store: &Store, term: TermId) -> usize {
        self.is_marked.resize(store.nodes.len() - self.region.nodes, false);
        let mut bytes = 0;
        self.mark(term);
        while let Some(term) = self.pending.pop() {
            bytes += store.own_bytes(term);
            for &argument in store.args(term) {
                self.mark(argument);
            }
            if let Some(normal) = store.normal_form(term) {
                self.mark(normal);
            }
        }
        bytes
    }

    #[inline]
    fn mark(&mut self, term: TermId) {
        if !self.contains(term) {
            self.is_marked[term.index() - self.region.nodes] = true;
            self.pending.push(term);
        }
    }
}

impl Moves {
    /// The term's new id, if it has survived.
    #[inline]
    pub fn find(&self, term: TermId) -> Option<TermId> {
        let Some(place) = term.index().checked_sub(self.first) else { return Some(term) };
        self.places.get(place).copied().filter(|&moved| moved != TermId::NONE)
    }

    /// The new id of a survivor.
    #[inline]
    pub fn follow(&self, term: TermId) -> TermId {
        self.find(term).expect("the term was among the survivors")
    }
}

impl Store {
    /// About how much memory the terms take.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.nodes.len() * NODE_BYTES + self.arguments.len() * ARGUMENT_BYTES + self.literal_bytes
    }

    /// The part of [`Self::bytes`] that is in the region.
    #[inline]
    pub fn bytes_in(&self, region: &Region) -> usize {
        self.bytes() - region.bytes
    }

    fn own_bytes(&self, term: TermId) -> usize {
        let literal = match self.text(term) {
            Some(text) => text.len(),
            None => self.large_count(term).map_or(0, |count| count.bits() as usize / 4),
        };
        NODE_BYTES + self.arity(term) * ARGUMENT_BYTES + literal
    }

    /// The terms that will be built from now on.
    #[inline]
    pub fn open_region(&self) -> Region {
        Region {
            nodes: self.nodes.len(),
            arguments: self.arguments.len(),
            normalised: self.normalised.len(),
            counts: self.counts.values.len(),
            texts: self.texts.values.len(),
            literal_bytes: self.literal_bytes,
            bytes: self.bytes(),
        }
    }

    /// The term that is now at this place, if any.
    pub fn term_at(&self, index: usize) -> Option<TermId> {
        (index < self.nodes.len()).then(|| self.id_at(index))
    }

    /// Frees the other terms of the survivors' region, even those that were [kept](Self::keep). Every id and every
    /// mark from within the region is invalid afterwards.
    pub fn collect(&mut self, survivors: &Survivors) -> Moves {
        let region = &survivors.region;

        // Nothing older may lead into the region.
        self.unlink(region);
        self.normalised.truncate(region.normalised);
        self.literal_bytes = region.literal_bytes;
        let literals =
            Literals { counts: self.counts.split_off(region.counts), texts: self.texts.split_off(region.texts) };

        // The survivors get the region's first places.
        self.generation.advance();
        let mut moves = Moves { first: region.nodes, places: vec![TermId::NONE; survivors.is_marked.len()] };
        let mut next = region.nodes;
        for (place, _) in survivors.is_marked.iter().enumerate().filter(|&(_, &is_marked)| is_marked) {
            moves.places[place] = TermId::new(next, self.generation);
            next += 1;
        }

        // Each one moves there, and can be found again.
        let mut end = region.arguments;
        for (place, &moved) in moves.places.iter().enumerate().filter(|&(_, &moved)| moved != TermId::NONE) {
            let mut node = self.nodes[region.nodes + place].clone();
            node.data = self.restore_literal(&node, region, &literals);
            end = self.settle(node, moved, end, &moves);
        }
        self.nodes.truncate(next);
        self.arguments.truncate(end);

        for &term in &survivors.older {
            if let Some(normal) = self.normal_form(term) {
                self.set_normal_form(term, moves.follow(normal));
            }
        }
        if self.floor > region.nodes {
            self.keep();
        }
        moves
    }

    /// Takes the region's nodes out of the table, and away from the older nodes whose first parents they are.
    fn unlink(&mut self, region: &Region) {
        self.table.truncate(region.nodes);
        for index in region.nodes..self.nodes.len() {
            if let Some(argument) = youngest(&self.arguments[self.nodes[index].arguments()])
                && argument.index() < region.nodes
                && self.node(argument).first_parent.index() == index
            {
                self.node_mut(argument).first_parent = TermId::NONE;
            }
        }
    }

    /// A survivor's `data`, once its string or large count is in the store again.
    fn restore_literal(&mut self, node: &Node, region: &Region, literals: &Literals) -> u32 {
        if let Some(place) = node.text_index().and_then(|index| index.checked_sub(region.texts)) {
            return self.encode_text(literals.texts[place].clone());
        }
        let is_tower = self.axioms.get(node.op.index()).is_some_and(|axioms| axioms.iter);
        if is_tower && let Some(place) = (node.data as usize).checked_sub(LARGE as usize + region.counts) {
            return self.encode_count(literals.counts[place].clone());
        }
        node.data
    }

    /// Writes a survivor to its new place, with its arguments from `start` on. Gives the end of those.
    fn settle(&mut self, node: Node, moved: TermId, start: usize, moves: &Moves) -> usize {
        for (offset, former) in node.arguments().enumerate() {
            self.arguments[start + offset] = moves.follow(self.arguments[former]);
        }
        let normal = if node.normal == TermId::NONE { TermId::NONE } else { moves.follow(node.normal) };
        if normal != TermId::NONE && normal > moved {
            self.normalised.push(moved);
        }
        self.nodes[moved.index()] =
            Node { start: start as u32, first_parent: TermId::NONE, normal, generation: self.generation, ..node };
        self.link(moved);
        start + node.len as usize
    }
}

#[test]
fn a_survivor_is_found_again_and_the_rest_is_freed() {
    let mut example = crate::testing::Example::new("sort S . ops a b : -> S . op f : S S -> S .");
    let [pair, a, b] = ["f(a, a)", "a", "b"].map(|text| example.term(text));
    let store = &mut example.store;
    let region = store.open_region();
    store.remake(pair, &[b, b]);
    let wanted = store.remake(pair, &[a, b]);

    let mut survivors = Survivors::new(store, region);
    let bytes = survivors.add(store, wanted);
    let wanted = store.collect(&survivors).follow(wanted);
    assert_eq!(store.remake(pair, &[a, b]), wanted);
    assert_eq!(store.bytes_in(&region), bytes);
}
