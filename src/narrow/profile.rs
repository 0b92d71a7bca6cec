//! A summary of a row of terms that rules out most subsumptions in a few instructions.
//!
//! Symbols that no axiom can remove only grow in number under instantiation. And each variable of an instance occurs
//! in a set of components that is a union of the sets in which variables of the pattern occur.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::term::{Store, TermId, VarId};

/// Components and operators beyond these many share their counters.
const COMPONENTS: usize = 8;
const LANES: usize = 8;
/// A larger row is summarised from its first symbols.
const MOST_SYMBOLS: usize = 4096;

pub struct Profile {
    /// Sets of components, as a bit set: those of the variables, and all their unions.
    occurrences: [u64; 4],
    unions: [u64; 4],
    /// By component: the leaves, then the operators. Every instance has at least the first, and the row has the second.
    least: [u8; COMPONENTS * LANES],
    actual: [u8; COMPONENTS * LANES],
}

impl Profile {
    pub fn new(store: &Store, row: &[TermId], pending: &mut Vec<(TermId, bool)>) -> Self {
        let mut profile = Self {
            occurrences: [0; 4],
            unions: [1, 0, 0, 0],
            least: [0; COMPONENTS * LANES],
            actual: [0; COMPONENTS * LANES],
        };
        let (mut symbols, mut exact_masks, mut places) = (0, true, [0u8; 64]);
        for (component, &term) in row.iter().enumerate().map(|(index, term)| (index % COMPONENTS, term)) {
            let mut variables = store.variable_mask(term);
            while variables != 0 {
                places[variables.trailing_zeros() as usize] |= 1 << component;
                variables &= variables - 1;
            }
            pending.push((term, true));
            while let Some((term, lasting)) = pending.pop().filter(|_| symbols < MOST_SYMBOLS) {
                symbols += 1;
                exact_masks &= store.as_variable(term).is_none_or(VarId::owns_bit);
                let (axioms, arity) = (store.axioms(term), store.arity(term));
                let lasting = lasting && !store.may_vanish(term) && !axioms.idem;
                let mut count = |lane: usize, times: usize| {
                    let (lane, times) = (component * LANES + lane, times.min(255) as u8);
                    profile.actual[lane] = profile.actual[lane].saturating_add(times);
                    profile.least[lane] = profile.least[lane].saturating_add(if lasting { times } else { 0 });
                };
                count(0, usize::from(arity == 0));
                if !store.is_variable(term) && !axioms.has_identity() {
                    let times = if axioms.iter {
                        store.small_count(term).unwrap_or(255) as usize
                    } else if axioms.assoc {
                        arity - 1
                    } else {
                        1
                    };
                    count(1 + store.op(term).index() % (LANES - 1), times);
                }
                pending.extend(store.args(term).iter().map(|&argument| (argument, lasting)));
            }
            pending.clear();
        }
        for place in places.into_iter().filter(|&place| place != 0).map(usize::from) {
            profile.occurrences[place / 64] |= 1 << (place % 64);
            if profile.unions[place / 64] >> (place % 64) & 1 == 0 {
                for (word, mut bits) in profile.unions.into_iter().enumerate() {
                    while bits != 0 {
                        let union = (word * 64 + bits.trailing_zeros() as usize) | place;
                        profile.unions[union / 64] |= 1 << (union % 64);
                        bits &= bits - 1;
                    }
                }
            }
        }
        if symbols == MOST_SYMBOLS {
            profile.actual.fill(u8::MAX);
        }
        if symbols == MOST_SYMBOLS || !exact_masks {
            profile.unions.fill(u64::MAX);
        }
        profile
    }

    /// Equal for rows that are renamings of each other.
    pub fn digest(&self) -> u64 {
        FxBuildHasher.hash_one((self.occurrences, self.actual))
    }

    /// False only if this row does not subsume that one.
    #[inline]
    pub fn may_subsume(&self, instance: &Self) -> bool {
        let stray =
            self.unions.iter().zip(&instance.occurrences).fold(0, |stray, (unions, needed)| stray | needed & !unions);
        stray == 0
            && self
                .least
                .iter()
                .zip(&instance.actual)
                .fold(0, |excess, (least, actual)| excess | least.saturating_sub(*actual))
                == 0
    }
}
