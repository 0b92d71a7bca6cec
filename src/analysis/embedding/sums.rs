//! Coupling under associativity, where one argument of the larger sum may embed several of the smaller's: `f(a + b) + c`
//! embeds `a + b + c`.
//!
//! For words a greedy pass decides. For multisets a bipartite matching does, with branching on the nested sums.

use super::Embedding;
use super::assignment::assign;
use crate::budget::{Budget, Limited};
use crate::signature::OpId;
use crate::term::{Store, TermId, Visit};
use crate::util::{Short, deep};

/// An argument of the larger sum, and how many of the smaller sum's it may take.
#[derive(Clone, Copy)]
struct Slot {
    term: TermId,
    capacity: usize,
}

impl Embedding {
    /// Each argument takes as long a stretch as it can; whatever embeds a stretch embeds its parts.
    pub(super) fn in_order(
        &mut self,
        store: &mut Store,
        op: OpId,
        offered: &[TermId],
        mut wanted: &[TermId],
        budget: &Budget,
    ) -> Limited<bool> {
        for &argument in offered {
            let most = self.capacity(store, op, argument).min(wanted.len());
            let mut taken = 0;
            while taken < most {
                let stretch = store.make(op, &wanted[..=taken]);
                if !self.holds(store, argument, stretch, budget)? {
                    break;
                }
                taken += 1;
            }
            wanted = &wanted[taken..];
        }
        Ok(wanted.is_empty())
    }

    /// Whether the wanted arguments can be shared out among the offered ones, in any order.
    pub(super) fn spread(
        &mut self,
        store: &mut Store,
        op: OpId,
        offered: &[TermId],
        wanted: &[TermId],
        budget: &Budget,
    ) -> Limited<bool> {
        let mut slots = Vec::new();
        let mut wanted = wanted.to_vec();
        for &term in offered.iter().rev() {
            let capacity = self.capacity(store, op, term);
            // An argument that holds only one is best used for its twin.
            match wanted.binary_search(&term) {
                Ok(twin) if capacity == 1 => drop(wanted.remove(twin)),
                _ => slots.push(Slot { term, capacity }),
            }
        }
        self.fill(store, op, &slots, &wanted, budget)
    }

    fn capacity(&mut self, store: &Store, op: OpId, term: TermId) -> usize {
        if let Some(&capacity) = self.capacities.get(&(op, term)) {
            return capacity;
        }
        // A sum keeps all its arguments. Any other symbol is deleted, with all its arguments but one.
        let own = store.args(term).iter().map(|&argument| deep(|| self.capacity(store, op, argument)));
        let capacity = if store.op(term) == op { own.fold(0, usize::saturating_add) } else { own.max().unwrap_or(1) };
        self.capacities.insert((op, term), capacity);
        capacity
    }

    fn fill(
        &mut self,
        store: &mut Store,
        op: OpId,
        slots: &[Slot],
        wanted: &[TermId],
        budget: &Budget,
    ) -> Limited<bool> {
        // First assume that a slot can hold any arguments that it embeds one by one. If even that fails, nothing helps.
        let fits = self.fits(store, slots, wanted, budget)?;
        let capacities: Vec<usize> = slots.iter().map(|slot| slot.capacity).collect();
        let Some(held) = assign(&fits, &capacities) else { return Ok(false) };

        // Then test the assumption where it was used.
        for (index, items) in held.iter().enumerate() {
            if items.len() <= 1 {
                continue;
            }
            let arguments: Short<TermId> = items.iter().map(|&item| wanted[item]).collect();
            let group = store.make(op, &arguments);
            if self.holds(store, slots[index].term, group, budget)? {
                continue;
            }
            // This slot promised too much, so try each way in which it can really be used.
            for choice in self.splits(store, op, slots[index].term).into_iter().rev() {
                let split = [&slots[..index], &choice, &slots[index + 1..]].concat();
                if deep(|| self.fill(store, op, &split, wanted, budget))? {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// For each wanted argument, the slots that embed it, the smallest first.
    fn fits(
        &mut self,
        store: &mut Store,
        slots: &[Slot],
        wanted: &[TermId],
        budget: &Budget,
    ) -> Limited<Vec<Vec<usize>>> {
        let mut fits = Vec::new();
        for &small in wanted {
            budget.spend(slots.len())?;
            let mut own = Vec::new();
            for (index, slot) in slots.iter().enumerate() {
                if self.holds(store, slot.term, small, budget)? {
                    own.push(index);
                }
            }
            own.sort_by_key(|&index| slots[index].capacity);
            fits.push(own);
        }
        Ok(fits)
    }

    /// A term holds one argument, or else deletion lifts one of its outermost sums, whose arguments become slots.
    fn splits(&mut self, store: &mut Store, op: OpId, term: TermId) -> Vec<Vec<Slot>> {
        let mut sums = Vec::new();
        store.walk(&[term], |store, subterm| {
            if store.op(subterm) != op {
                return Visit::Enter;
            }
            sums.push(subterm);
            Visit::Skip
        });
        let mut choices = vec![vec![Slot { term, capacity: 1 }]];
        for sum in sums {
            let slots = store.args(sum).iter().map(|&term| Slot { term, capacity: self.capacity(store, op, term) });
            choices.push(slots.collect());
        }
        choices
    }
}
