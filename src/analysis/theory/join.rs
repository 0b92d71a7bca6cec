//! Whether two terms have a common reduct, in a theory that need not terminate.
//!
//! Both are rewritten in every way, small terms and short derivations first, until the two sets meet. They never will
//! if what is known of the one set clashes with what is known of the other: a term that is still to be rewritten keeps
//! its *cap*, the part above all possible redexes (Giesl, Thiemann and Schneider-Kamp).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cap::Cap;
use super::steps::Steps;
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::util::Set;

/// Larger terms are met but not rewritten.
const LARGEST: u32 = 200;
/// Caps are compared in pairs, so only of this many terms on each side.
const MOST_CAPS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    Joined,
    /// As far as [`Steps`] knows all steps.
    Apart,
    Undecided,
}

/// Rewrites at most `rounds` terms on each side.
pub fn meet(
    steps: &mut Steps,
    store: &mut Store,
    terms: [TermId; 2],
    rounds: usize,
    budget: &Budget,
) -> Limited<Meeting> {
    let [mut left, mut right] = terms.map(Reducts::new);
    for round in 0..rounds {
        // Each round costs as much as one of these tests, so they are spaced out.
        if (round == 0 || round.is_power_of_two()) && left.avoids(&right, steps, store, budget)? {
            return Ok(Meeting::Apart);
        }
        if left.open.is_empty() && right.open.is_empty() {
            break;
        }
        if left.advance(steps, store, budget)?.iter().any(|term| right.seen.contains(term))
            || right.advance(steps, store, budget)?.iter().any(|term| left.seen.contains(term))
        {
            return Ok(Meeting::Joined);
        }
    }
    Ok(if left.avoids(&right, steps, store, budget)? { Meeting::Apart } else { Meeting::Undecided })
}

/// The reducts of one term that have been found.
struct Reducts {
    seen: Set<TermId>,
    /// Those to be rewritten, by the sum of size and depth, each with its depth.
    open: BinaryHeap<Reverse<(u32, TermId, u32)>>,
    /// Those that are too large for that.
    set_aside: Vec<TermId>,
}

impl Reducts {
    fn new(term: TermId) -> Self {
        Self { seen: Set::from_iter([term]), open: BinaryHeap::from([Reverse((0, term, 0))]), set_aside: Vec::new() }
    }

    /// Rewrites one term, and gives the new ones.
    fn advance(&mut self, steps: &mut Steps, store: &mut Store, budget: &Budget) -> Limited<Vec<TermId>> {
        let Some(Reverse((_, term, depth))) = self.open.pop() else { return Ok(Vec::new()) };
        let mut new = if store.size(term) > LARGEST {
            self.set_aside.push(term);
            Vec::new()
        } else {
            steps.successors(store, term, budget)?
        };
        new.retain(|&successor| self.seen.insert(successor));
        for &successor in &new {
            let cost = store.size(successor).saturating_add(depth + 1);
            self.open.push(Reverse((cost, successor, depth + 1)));
        }
        Ok(new)
    }

    fn unfinished(&self) -> impl Iterator<Item = TermId> {
        self.open.iter().map(|&Reverse((_, term, _))| term).chain(self.set_aside.iter().copied())
    }

    /// Whether the two sets, which are disjoint so far, stay so.
    fn avoids(&self, other: &Self, steps: &Steps, store: &Store, budget: &Budget) -> Limited<bool> {
        let Some(own_caps) = self.caps(steps, store) else { return Ok(false) };
        let Some(other_caps) = other.caps(steps, store) else { return Ok(false) };
        for (caps, reducts) in [(&own_caps, other), (&other_caps, self)] {
            budget.spend(caps.len() * reducts.seen.len())?;
            if caps.iter().any(|cap| reducts.seen.iter().any(|&term| cap.fits(store, term))) {
                return Ok(false);
            }
        }
        Ok(own_caps.iter().all(|own| other_caps.iter().all(|other| own.clashes(store, other))))
    }

    /// Of the terms whose successors are not all known.
    fn caps(&self, steps: &Steps, store: &Store) -> Option<Vec<Cap>> {
        let is_feasible =
            self.unfinished().count() <= MOST_CAPS && self.unfinished().all(|term| store.size(term) <= 10 * LARGEST);
        is_feasible.then(|| self.unfinished().map(|term| Cap::of(steps, store, term)).collect())
    }
}
