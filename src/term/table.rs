//! The hash table that makes equal terms one node.
//!
//! Open addressing with linear probing. Nodes enter in the order of their ids, also when the table grows, so the
//! newest one can be removed by clearing its slot: no older node was probed past it.

use super::TermId;

#[derive(Clone)]
pub struct Table {
    slots: Vec<TermId>,
}

impl Table {
    pub fn new() -> Self {
        Self { slots: vec![TermId::NONE; 256] }
    }

    /// The node with this hash that `is_it` accepts, or the free slot where it belongs.
    #[inline]
    pub fn find(&self, hash: u32, mut is_it: impl FnMut(TermId) -> bool) -> Result<TermId, usize> {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        loop {
            match self.slots[slot] {
                TermId::NONE => return Err(slot),
                term if is_it(term) => return Ok(term),
                _ => slot = (slot + 1) & mask,
            }
        }
    }

    /// Fills `slot` with the newest node. `hashes` are those of all nodes, the newest included.
    #[inline]
    pub fn insert(&mut self, slot: usize, term: TermId, hashes: impl ExactSizeIterator<Item = u32>) {
        self.slots[slot] = term;
        if hashes.len() * 2 > self.slots.len() {
            self.slots = vec![TermId::NONE; self.slots.len() * 2];
            for (index, hash) in hashes.enumerate() {
                if let Err(slot) = self.find(hash, |_| false) {
                    self.slots[slot] = TermId::new(index);
                }
            }
        }
    }

    #[inline]
    pub fn remove_newest(&mut self, hash: u32, term: TermId) {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        while self.slots[slot] != term {
            slot = (slot + 1) & mask;
        }
        self.slots[slot] = TermId::NONE;
    }
}
