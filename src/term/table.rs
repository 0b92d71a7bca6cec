//! The hash table that makes equal terms one node.
//!
//! Open addressing with linear probing. Nodes enter in the order of their ids, also when the table grows, so the
//! newest one can be removed by clearing its slot: no older node was probed past it.

use super::id::TermId;

/// The hash stands beside the node, so that a collision does not fetch the node.
#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    term: TermId,
}

const FEWEST_SLOTS: usize = 128;
const FREE: Entry = Entry { hash: 0, term: TermId::NONE };

#[derive(Clone)]
pub struct Table {
    slots: Vec<Entry>,
    /// The filled slots, oldest first.
    filled: Vec<u32>,
}

impl Table {
    pub fn new() -> Self {
        Self { slots: vec![FREE; FEWEST_SLOTS], filled: Vec::new() }
    }

    /// The node with this hash that `is_it` accepts, or the free slot where it belongs.
    #[inline]
    pub fn find(&self, hash: u32, mut is_it: impl FnMut(TermId) -> bool) -> Result<TermId, usize> {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        loop {
            match self.slots[slot] {
                Entry { term: TermId::NONE, .. } => return Err(slot),
                entry if entry.hash == hash && is_it(entry.term) => return Ok(entry.term),
                _ => slot = (slot + 1) & mask,
            }
        }
    }

    /// Fills `slot` with the newest node.
    #[inline]
    pub fn insert(&mut self, slot: usize, hash: u32, term: TermId) {
        self.slots[slot] = Entry { hash, term };
        self.filled.push(slot as u32);
        if self.filled.len() * 2 > self.slots.len() {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![FREE; self.slots.len() * 2];
        let old = std::mem::replace(&mut self.slots, larger);
        for index in 0..self.filled.len() {
            let entry = old[self.filled[index] as usize];
            if let Err(slot) = self.find(entry.hash, |_| false) {
                self.slots[slot] = entry;
                self.filled[index] = slot as u32;
            }
        }
    }

    /// Removes the nodes from this place in the store on.
    pub fn truncate(&mut self, first: usize) {
        let kept = self.filled.partition_point(|&slot| self.slots[slot as usize].term.index() < first);
        if kept * 2 > self.filled.len() {
            for slot in self.filled.drain(kept..) {
                self.slots[slot as usize] = FREE;
            }
            return;
        }
        // It is quicker to start anew. The table will fill as far again, so that gives its size.
        let entries: Vec<Entry> = self.filled[..kept].iter().map(|&slot| self.slots[slot as usize]).collect();
        self.slots.clear();
        self.slots.resize((self.filled.len() * 2).next_power_of_two().max(FEWEST_SLOTS), FREE);
        self.filled.clear();
        for Entry { hash, term } in entries {
            if let Err(slot) = self.find(hash, |_| false) {
                self.insert(slot, hash, term);
            }
        }
    }

    #[inline]
    pub fn newest(&self) -> Option<TermId> {
        self.filled.last().map(|&slot| self.slots[slot as usize].term)
    }

    #[inline]
    pub fn remove_newest(&mut self) {
        if let Some(slot) = self.filled.pop() {
            self.slots[slot as usize] = FREE;
        }
    }
}
