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
/// The lane that counts a component's leaves. The others count its operators.
const LEAVES: usize = 0;
/// A larger row is summarised from its first symbols.
const MOST_SYMBOLS: usize = 4096;

/// A set of components, with a bit for each.
type Components = u8;

/// A set of [`Components`], with a bit for each.
#[derive(Clone, Copy, Default, Hash)]
struct Family([u64; 4]);

impl Family {
    const ALL: Self = Self([u64::MAX; 4]);

    fn insert(&mut self, set: Components) {
        self.0[usize::from(set / 64)] |= 1 << (set % 64);
    }

    fn contains(&self, set: Components) -> bool {
        self.0[usize::from(set / 64)] & 1 << (set % 64) != 0
    }

    /// Adds the union of `set` with each member.
    fn unite(&mut self, set: Components) {
        for (first, word) in [0, 64, 128, 192].into_iter().zip(self.0) {
            for bit in ones(word) {
                self.insert((first + bit) | set);
            }
        }
    }

    #[inline]
    fn includes(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(0, |missing, (own, other)| missing | other & !own) == 0
    }
}

/// The places of the bits that are set.
fn ones(mut word: u64) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as u8)?;
        word &= word - 1;
        Some(lowest)
    })
}

pub struct Profile {
    /// For each variable, the components that it occurs in.
    occurrences: Family,
    /// All unions of those.
    unions: Family,
    /// By component and lane: what every instance of the row has at least,
    least: [u8; COMPONENTS * LANES],
    /// and what the row itself has at most.
    actual: [u8; COMPONENTS * LANES],
}

/// Whether every instance of a row keeps a subterm's symbols.
#[derive(Clone, Copy, PartialEq)]
enum Presence {
    Lasting,
    Removable,
}

/// Reusable working memory.
#[derive(Default)]
pub struct Profiler {
    pending: Vec<(TermId, Presence)>,
    /// About the present row: the symbols counted, and whether two variables may share a bit of a mask.
    symbols: usize,
    masks_collide: bool,
}

impl Profiler {
    pub fn profile(&mut self, store: &Store, row: &[TermId]) -> Profile {
        let zeros = [0; COMPONENTS * LANES];
        let mut profile =
            Profile { occurrences: Family::default(), unions: Family::default(), least: zeros, actual: zeros };
        self.symbols = 0;
        self.masks_collide = false;
        for (place, &term) in row.iter().enumerate() {
            self.count_symbols(store, term, place % COMPONENTS, &mut profile);
        }
        profile.record_variables(store, row);

        // What was not seen exactly must rule nothing out.
        let cut_short = self.symbols == MOST_SYMBOLS;
        if cut_short {
            profile.actual.fill(u8::MAX);
        }
        if cut_short || self.masks_collide {
            profile.unions = Family::ALL;
        }
        profile
    }

    #[inline]
    fn count_symbols(&mut self, store: &Store, term: TermId, component: usize, profile: &mut Profile) {
        self.pending.clear();
        self.pending.push((term, Presence::Lasting));
        while self.symbols < MOST_SYMBOLS
            && let Some((term, mut presence)) = self.pending.pop()
        {
            self.symbols += 1;
            self.masks_collide |= !store.as_variable(term).is_none_or(VarId::owns_bit);
            let axioms = store.axioms(term);
            if store.may_vanish(term) || axioms.idem {
                presence = Presence::Removable;
            }
            if store.arity(term) == 0 {
                profile.count(component, LEAVES, 1, presence);
            }
            if !store.is_variable(term) && !axioms.has_identity() {
                let lane = 1 + store.op(term).index() % (LANES - 1);
                let times = u8::try_from(store.top_size(term)).unwrap_or(u8::MAX);
                profile.count(component, lane, times, presence);
            }
            self.pending.extend(store.args(term).iter().map(|&argument| (argument, presence)));
        }
    }
}

impl Profile {
    #[inline]
    fn count(&mut self, component: usize, lane: usize, times: u8, presence: Presence) {
        let counter = component * LANES + lane;
        self.actual[counter] = self.actual[counter].saturating_add(times);
        if presence == Presence::Lasting {
            self.least[counter] = self.least[counter].saturating_add(times);
        }
    }

    fn record_variables(&mut self, store: &Store, row: &[TermId]) {
        let mut by_variable: [Components; 64] = [0; 64];
        let mut variables = 0;
        for (place, &term) in row.iter().enumerate() {
            variables |= store.variable_mask(term);
            for bit in ones(store.variable_mask(term)) {
                by_variable[usize::from(bit)] |= 1 << (place % COMPONENTS);
            }
        }
        self.unions.insert(0);
        for bit in ones(variables) {
            let components = by_variable[usize::from(bit)];
            self.occurrences.insert(components);
            if !self.unions.contains(components) {
                self.unions.unite(components);
            }
        }
    }

    /// Equal for rows that are renamings of each other.
    pub fn digest(&self) -> u64 {
        FxBuildHasher.hash_one((self.occurrences, self.actual))
    }

    /// False only if this row does not subsume that one.
    #[inline]
    pub fn may_subsume(&self, instance: &Self) -> bool {
        // A fold has no early exit, so it compiles to vector instructions.
        let counters = self.least.iter().zip(&instance.actual);
        let shortfall = || counters.fold(0, |shortfall, (least, &actual)| shortfall | least.saturating_sub(actual));
        self.unions.includes(&instance.occurrences) && shortfall() == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn an_instance_keeps_the_symbols_and_the_shared_variables_of_its_pattern() {
        let mut example = Example::new("sort S . op g : S -> S . vars X Y : S .");
        let [x, y, gx] = ["X", "Y", "g(X)"].map(|text| example.term(text));
        let profile = |row: [TermId; 2]| Profiler::default().profile(&example.store, &row);
        assert!(profile([x, y]).may_subsume(&profile([gx, x])));
        assert!(!profile([gx, y]).may_subsume(&profile([x, y])));
        assert!(!profile([x, x]).may_subsume(&profile([x, y])));
    }
}
