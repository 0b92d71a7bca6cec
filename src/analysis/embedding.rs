//! Homeomorphic embedding modulo the axioms (Alpuente, Cuenca-Ortega, Escobar and Meseguer).
//!
//! A term embeds another if deleting symbols from a term equal to the first gives one equal to the second, with all
//! variables of a kind alike. Under associativity the arguments of a sum may be spread over nested sums: for words a
//! greedy pass decides that, and for multisets a bipartite matching with branching on the nested sums.

use crate::budget::{Budget, Limited};
use crate::signature::OpId;
use crate::term::{Store, TermId, VarId, Visit};
use crate::util::{Map, Short, deep};

/// Remembers its answers, for the terms of one store.
#[derive(Default)]
pub struct Embedding {
    erased: Map<TermId, TermId>,
    known: Map<(TermId, TermId), bool>,
    /// The most arguments of a sum under the operator that deletion can make of the term.
    capacities: Map<(OpId, TermId), usize>,
}

/// An argument of the larger sum, and how many of the smaller sum's it may take.
#[derive(Clone, Copy)]
struct Slot {
    term: TermId,
    capacity: usize,
}

impl Embedding {
    pub fn embeds(&mut self, store: &mut Store, big: TermId, small: TermId, budget: &Budget) -> Limited<bool> {
        let [big, small] = [big, small].map(|term| self.erase(store, term));
        let outcome = self.holds(store, big, small, budget);
        store.keep();
        if outcome.is_err() {
            self.known.clear();
        }
        outcome
    }

    fn erase(&mut self, store: &mut Store, term: TermId) -> TermId {
        if store.is_ground(term) {
            return term;
        }
        if let Some(&erased) = self.erased.get(&term) {
            return erased;
        }
        let erased = if store.is_variable(term) {
            store.variable(VarId::new(store.kind(term).index()), store.kind(term))
        } else {
            let arguments: Short<TermId> =
                (0..store.arity(term)).map(|place| deep(|| self.erase(store, store.arg(term, place)))).collect();
            store.remake(term, &arguments)
        };
        self.erased.insert(term, erased);
        erased
    }

    fn holds(&mut self, store: &mut Store, big: TermId, small: TermId, budget: &Budget) -> Limited<bool> {
        if big == small {
            return Ok(true);
        }
        if store.size(small) > store.size(big)
            && store.units().is_empty()
            && store.is_stable(small)
            && !store.axioms(small).idem
        {
            return Ok(false);
        }
        if let Some(&known) = self.known.get(&(big, small)) {
            return Ok(known);
        }
        budget.spend(1 + store.arity(big))?;
        // An identity with arguments can lead back to the same question.
        self.known.insert((big, small), false);
        let holds = deep(|| self.decide(store, big, small, budget))?;
        self.known.insert((big, small), holds);
        Ok(holds)
    }

    fn decide(&mut self, store: &mut Store, big: TermId, small: TermId, budget: &Budget) -> Limited<bool> {
        let (op, axioms, wanted) = (store.op(small), store.axioms(small), Short::from_slice(store.args(small)));
        if self.comes_free(store, small, big, budget)? {
            return Ok(true);
        }
        if let Some(identity) = Some(op).filter(|_| axioms.has_identity()).and_then(|op| store.identity(op)) {
            let mut needed = Short::new();
            for (place, &argument) in wanted.iter().enumerate() {
                let padded =
                    axioms.drops_identity_at(place, wanted.len()) && self.holds(store, identity, argument, budget)?;
                needed.extend((!padded).then_some(argument));
            }
            if needed.len() < wanted.len() {
                let rest = if needed.len() > 1 {
                    store.make(op, &needed)
                } else {
                    needed.first().copied().unwrap_or(identity)
                };
                return self.holds(store, big, rest, budget);
            }
        }
        if axioms.idem {
            return self.pairwise(store, &[big, big], &wanted, budget);
        }
        let offered = Short::from_slice(store.args(big));
        let coupled = match () {
            () if op != store.op(big) || wanted.is_empty() => false,
            () if axioms.is_ac() => self.spread(store, op, &offered, &wanted, budget)?,
            () if axioms.assoc => self.in_order(store, op, &offered, &wanted, budget)?,
            () if axioms.iter => {
                let left = store.count(small) - store.count(small).min(store.count(big));
                let rest = store.iterate(op, left, wanted[0]);
                return self.holds(store, offered[0], rest, budget);
            }
            () => {
                self.pairwise(store, &offered, &wanted, budget)?
                    || (axioms.comm && self.pairwise(store, &[offered[1], offered[0]], &wanted, budget)?)
            }
        };
        for argument in offered.into_iter().filter(|_| !coupled) {
            if self.holds(store, argument, small, budget)? {
                return Ok(true);
            }
        }
        Ok(coupled)
    }

    /// Whether an identity that the axioms can put beside `host` embeds `small`.
    fn comes_free(&mut self, store: &mut Store, small: TermId, host: TermId, budget: &Budget) -> Limited<bool> {
        if store.units().is_empty() || !store.is_ground(small) {
            return Ok(false);
        }
        let signature = store.signature().clone();
        let kind = store.kind(host);
        for op in signature.ops().filter(|&op| signature.op(op).range == kind) {
            if let Some(identity) = store.identity(op)
                && self.holds(store, identity, small, budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn pairwise(&mut self, store: &mut Store, offered: &[TermId], wanted: &[TermId], budget: &Budget) -> Limited<bool> {
        for (&big, &small) in offered.iter().zip(wanted) {
            if !self.holds(store, big, small, budget)? {
                return Ok(false);
            }
        }
        Ok(offered.len() == wanted.len())
    }

    /// Each argument takes as long a stretch as it can; whatever embeds a stretch embeds its parts.
    fn in_order(
        &mut self,
        store: &mut Store,
        op: OpId,
        offered: &[TermId],
        mut wanted: &[TermId],
        budget: &Budget,
    ) -> Limited<bool> {
        for &argument in offered {
            let (mut taken, most) = (0, self.capacity(store, op, argument).min(wanted.len()));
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

    fn capacity(&mut self, store: &Store, op: OpId, term: TermId) -> usize {
        if let Some(&capacity) = self.capacities.get(&(op, term)) {
            return capacity;
        }
        let own = store.args(term).iter().map(|&argument| deep(|| self.capacity(store, op, argument)));
        let capacity = if store.op(term) == op { own.fold(0, usize::saturating_add) } else { own.max().unwrap_or(1) };
        self.capacities.insert((op, term), capacity);
        capacity
    }

    fn spread(
        &mut self,
        store: &mut Store,
        op: OpId,
        offered: &[TermId],
        wanted: &[TermId],
        budget: &Budget,
    ) -> Limited<bool> {
        let (mut slots, mut wanted) = (Vec::new(), wanted.to_vec());
        for &term in offered.iter().rev() {
            let capacity = self.capacity(store, op, term);
            // An argument that holds only one is best used for its twin.
            match wanted.binary_search(&term) {
                Ok(twin) if capacity == 1 => drop(wanted.remove(twin)),
                _ => slots.push(Slot { term, capacity }),
            }
        }
        self.fill(store, op, slots, &wanted, budget)
    }

    /// Matches as if a slot could hold any arguments that it embeds one by one, and splits a slot for which that fails.
    fn fill(
        &mut self,
        store: &mut Store,
        op: OpId,
        slots: Vec<Slot>,
        wanted: &[TermId],
        budget: &Budget,
    ) -> Limited<bool> {
        let mut fits = vec![Vec::new(); wanted.len()];
        for (own, &small) in fits.iter_mut().zip(wanted) {
            budget.spend(slots.len())?;
            for (index, slot) in slots.iter().enumerate() {
                own.extend(self.holds(store, slot.term, small, budget)?.then_some(index));
            }
            own.sort_by_key(|&index| slots[index].capacity);
        }
        let mut held = vec![Vec::new(); slots.len()];
        if !(0..wanted.len()).all(|item| augment(item, &fits, &slots, &mut held, &mut vec![false; slots.len()])) {
            return Ok(false);
        }
        for (index, items) in held.iter().enumerate().filter(|(_, items)| items.len() > 1) {
            let group = store.make(op, &items.iter().map(|&item| wanted[item]).collect::<Short<_>>());
            if self.holds(store, slots[index].term, group, budget)? {
                continue;
            }
            let mut choices = vec![vec![Slot { term: slots[index].term, capacity: 1 }]];
            let mut sums = Vec::new();
            store.walk(&[slots[index].term], |store, term| {
                sums.extend((store.op(term) == op).then_some(term));
                Visit::enter_if(store.op(term) != op)
            });
            for sum in sums {
                choices.push(
                    store
                        .args(sum)
                        .iter()
                        .map(|&term| Slot { term, capacity: self.capacity(store, op, term) })
                        .collect(),
                );
            }
            for choice in choices.into_iter().rev() {
                let split = [&slots[..index], &choice, &slots[index + 1..]].concat();
                if deep(|| self.fill(store, op, split, wanted, budget))? {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        Ok(true)
    }
}

/// Finds `item` a slot, moving others if need be (Kuhn's algorithm).
fn augment(item: usize, fits: &[Vec<usize>], slots: &[Slot], held: &mut [Vec<usize>], visited: &mut [bool]) -> bool {
    if let Some(&slot) = fits[item].iter().find(|&&slot| held[slot].len() < slots[slot].capacity) {
        held[slot].push(item);
        return true;
    }
    for &slot in &fits[item] {
        if !std::mem::replace(&mut visited[slot], true) {
            for place in 0..held[slot].len() {
                if deep(|| augment(held[slot][place], fits, slots, held, visited)) {
                    held[slot][place] = item;
                    return true;
                }
            }
        }
    }
    false
}
