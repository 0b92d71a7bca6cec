//! A set of rows of terms under subsumption modulo the axioms: one matcher must do for all components at once.
//!
//! A trie proposes candidates, profiles discard most of them, and the matcher decides. Where rows differ inside their
//! sums the trie proposes crowds, and then a sieve takes the place of the first two.

mod crowd;
mod key;
mod profile;
mod sieve;
mod trie;

use smallvec::SmallVec;

use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::term::{Store, TermId};
use crate::util::{Map, index_type};
use crowd::Stage;
use key::Key;
use profile::{Profile, Profiler};
use trie::{Candidates, Place, RowId, Trie};

/// Up to this many candidates go straight to the matcher.
const FEW: usize = 2;
/// In a crowded trie, rows of terms up to this size are first looked up by their profile.
const SMALL: u32 = 256;

index_type! {
    struct ProfileId(u32);
}

/// Rows of one width, one after another.
#[derive(Default)]
struct Rows {
    width: usize,
    terms: Vec<TermId>,
}

impl Rows {
    #[inline]
    fn get(&self, id: RowId) -> &[TermId] {
        &self.terms[id.index() * self.width..][..self.width]
    }
}

/// The row last given to [`Folder::subsumer`], and what has been worked out about it.
#[derive(Default)]
struct Probe {
    row: Vec<TermId>,
    key: Key,
    candidates: Candidates,
    profile: Option<Profile>,
}

impl Probe {
    /// Makes the key that of `row`, whose path in the trie is not known.
    fn spell(&mut self, store: &Store, row: &[TermId]) {
        self.key.spell(store, row);
        self.candidates.reached = Place::default();
    }
}

/// Rows of one width, numbered from 0 in the order of their insertion. A row that is not alive subsumes nothing.
#[derive(Default)]
pub struct Folder {
    rows: Rows,
    /// By row.
    alive: Vec<bool>,
    /// By row. A profile is made when it is first needed.
    profile_of: Vec<Option<ProfileId>>,
    profiles: Vec<Profile>,
    by_digest: Map<u64, SmallVec<[RowId; 4]>>,
    /// The rows that questions can find.
    indexed: Vec<RowId>,
    stage: Stage,
    trie: Trie,
    probe: Probe,
    matcher: Matcher,
    profiler: Profiler,
}

impl Folder {
    pub fn len(&self) -> usize {
        self.alive.len()
    }

    #[inline]
    pub fn row(&self, id: usize) -> &[TermId] {
        self.rows.get(RowId::new(id))
    }

    pub fn is_alive(&self, id: usize) -> bool {
        self.alive[id]
    }

    pub fn set_alive(&mut self, id: usize, alive: bool) {
        self.alive[id] = alive;
    }

    /// The numbers of the rows that are alive.
    pub fn survivors(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.len()).filter(|&id| self.alive[id])
    }

    /// Adds a row unless a living one subsumes it, and evicts those that it subsumes. Of equals the first stays.
    pub fn offer(&mut self, store: &mut Store, row: &[TermId], budget: &Budget) -> Limited<Option<usize>> {
        if self.subsumer(store, row, budget)?.is_some() {
            return Ok(None);
        }
        for id in self.instances(store, budget)? {
            self.alive[id] = false;
        }
        Ok(Some(self.insert_probed(store, row)))
    }

    /// A living row that subsumes `row`.
    pub fn subsumer(&mut self, store: &mut Store, row: &[TermId], budget: &Budget) -> Limited<Option<usize>> {
        self.probe.row.clear();
        self.probe.row.extend_from_slice(row);
        self.probe.profile = None;
        self.show_to_sieve(store, row);
        if let Stage::Sifting(_) = self.stage {
            return self.sifted_subsumer(store, budget);
        }

        // Most rows that are dropped are an old one with its variables renamed, and that has the same profile.
        if !matches!(self.stage, Stage::Sparse) && row.iter().all(|&term| store.size(term) <= SMALL) {
            let digest = self.probe.profile.insert(self.profiler.profile(store, row)).digest();
            for &id in self.by_digest.get(&digest).into_iter().flatten() {
                if self.alive[id] && self.matcher.subsumes(store, self.rows.get(id), row, budget)? {
                    return Ok(Some(id.index()));
                }
            }
        }

        // One walk of the trie gives the candidates for this question, and for `instances` too.
        let Probe { key, candidates, .. } = &mut self.probe;
        key.spell(store, row);
        self.trie.retrieve(key, candidates);
        budget.spend(1 + (candidates.general.len() + candidates.instances.len()) / 8)?;
        self.review_stage(store);
        if let Stage::Sifting(_) = self.stage {
            return self.subsumer(store, row, budget);
        }

        let general = std::mem::take(&mut self.probe.candidates.general);
        self.probe.candidates.general = self.screen(store, general, |stored, probed| stored.may_subsume(probed));
        for &id in &self.probe.candidates.general {
            if self.matcher.subsumes(store, self.rows.get(id), row, budget)? {
                return Ok(Some(id.index()));
            }
        }
        Ok(None)
    }

    /// The living rows that the row last given to [`Self::subsumer`] subsumes, if that found none.
    pub fn instances(&mut self, store: &mut Store, budget: &Budget) -> Limited<Vec<usize>> {
        let mut instances = std::mem::take(&mut self.probe.candidates.instances);
        if let Stage::Sifting(sieve) = &mut self.stage {
            sieve.instances(&mut instances, budget)?;
            instances.retain(|&id| self.alive[id]);
        } else {
            instances = self.screen(store, instances, |stored, probed| probed.may_subsume(stored));
        }
        self.probe.candidates.instances = instances;
        let mut found = Vec::new();
        for &id in &self.probe.candidates.instances {
            if self.matcher.subsumes(store, &self.probe.row, self.rows.get(id), budget)? {
                found.push(id.index());
            }
        }
        found.sort_unstable();
        Ok(found)
    }

    /// The living candidates whose profile `passes` beside that of the probed row.
    #[inline]
    fn screen(
        &mut self,
        store: &Store,
        mut candidates: Vec<RowId>,
        passes: impl Fn(&Profile, &Profile) -> bool,
    ) -> Vec<RowId> {
        if candidates.len() <= FEW {
            candidates.retain(|&id| self.alive[id]);
            return candidates;
        }
        let probed = self.probe.profile.get_or_insert_with(|| self.profiler.profile(store, &self.probe.row));
        candidates.retain(|&id| {
            let stored = *self.profile_of[id].get_or_insert_with(|| {
                self.profiles.push(self.profiler.profile(store, self.rows.get(id)));
                ProfileId::new(self.profiles.len() - 1)
            });
            passes(&self.profiles[stored], probed) && self.alive[id]
        });
        candidates
    }

    /// Adds the row last given to [`Self::subsumer`], or a renaming of it, and keeps its terms.
    pub fn insert_probed(&mut self, store: &mut Store, row: &[TermId]) -> usize {
        // A renaming has the same profile, but perhaps another key.
        if self.probe.row != row {
            match &mut self.stage {
                Stage::Sifting(sieve) => sieve.rename(store, row),
                _ => self.probe.spell(store, row),
            }
        }
        self.push(store, row)
    }

    /// Adds a row without comparing it to the others, and keeps its terms.
    pub fn insert(&mut self, store: &mut Store, row: &[TermId]) -> usize {
        self.probe.profile = None;
        self.show_to_sieve(store, row);
        self.probe.spell(store, row);
        self.push(store, row)
    }

    /// Only holds a row, and keeps its terms: it is never found as a subsumer or an instance.
    pub fn append(&mut self, store: &mut Store, row: &[TermId]) -> usize {
        store.keep();
        self.rows.width = row.len();
        self.rows.terms.extend_from_slice(row);
        self.alive.push(true);
        self.profile_of.push(None);
        self.len() - 1
    }

    /// Adds the row that the probe, or else the sieve, is about.
    fn push(&mut self, store: &mut Store, row: &[TermId]) -> usize {
        debug_assert!(self.alive.is_empty() || row.len() == self.rows.width);
        let id = RowId::new(self.append(store, row));
        self.indexed.push(id);
        match &mut self.stage {
            Stage::Sifting(sieve) => sieve.insert(id),
            _ => self.add_to_trie(store, id),
        }
        if let Some(profile) = self.probe.profile.take() {
            self.by_digest.entry(profile.digest()).or_default().push(id);
            self.profile_of[id] = Some(ProfileId::new(self.profiles.len()));
            self.profiles.push(profile);
        }
        id.index()
    }

    /// The probe has the row's key.
    fn add_to_trie(&mut self, store: &Store, id: RowId) {
        let spell = |other: RowId, key: &mut Key| key.spell(store, self.rows.get(other));
        self.trie.insert(&self.probe.key, id, self.probe.candidates.reached, spell);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn only_the_most_general_rows_survive() {
        let mut example = Example::new("sort S . ops a b : -> S . vars X Y : S .");
        let [a, b, x] = ["a", "b", "X"].map(|text| example.term(text));
        let mut folder = Folder::default();
        let offered =
            [[a, a], [a, b], [x, x], [b, b]].map(|row| folder.offer(&mut example.store, &row, &Budget::default()));
        assert_eq!(offered, [Ok(Some(0)), Ok(Some(1)), Ok(Some(2)), Ok(None)]);
        assert_eq!(folder.survivors().collect::<Vec<_>>(), [1, 2]);
    }
}
