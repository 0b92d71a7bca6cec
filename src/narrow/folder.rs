//! A set of rows of terms under subsumption modulo the axioms: one matcher must do for all components at once.
//!
//! A trie proposes candidates, profiles discard most of them, and the matcher decides.

use smallvec::SmallVec;

use super::profile::Profile;
use super::trie::{Candidates, Key, Trie};
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::term::{Store, TermId};
use crate::util::Map;

/// Up to this many candidates go straight to the matcher.
const FEW: usize = 2;
/// Once the trie has proposed this many, rows of small terms are first looked up by their profile.
const CROWD: usize = 8;
const SMALL: u32 = 256;
const NO_PROFILE: u32 = u32::MAX;

/// Rows of one width, numbered from 0 in the order of their insertion. A row that is not alive subsumes nothing.
#[derive(Default)]
pub struct Folder {
    width: usize,
    terms: Vec<TermId>,
    alive: Vec<bool>,
    /// Indices into `profiles`, which are made when first needed.
    profile_of: Vec<u32>,
    profiles: Vec<Profile>,
    by_profile: Map<u64, SmallVec<[u32; 4]>>,
    crowded: bool,
    trie: Trie,
    matcher: Matcher,
    /// About the row last given to [`Self::subsumer`].
    probed: Vec<TermId>,
    key: Key,
    candidates: Candidates,
    profile: Option<Profile>,
    pending: Vec<(TermId, bool)>,
}

impl Folder {
    pub fn len(&self) -> usize {
        self.alive.len()
    }

    #[inline]
    pub fn row(&self, id: usize) -> &[TermId] {
        &self.terms[id * self.width..][..self.width]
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

    /// A living row that subsumes `row`.
    pub fn subsumer(&mut self, store: &mut Store, row: &[TermId], budget: &Budget) -> Limited<Option<usize>> {
        self.probed.clear();
        self.probed.extend_from_slice(row);
        self.profile = None;
        // Most rows that are dropped are an old one with its variables renamed, and that has the same profile.
        if self.crowded && row.iter().all(|&term| store.size(term) <= SMALL) {
            let digest = self.profile.insert(Profile::new(store, row, &mut self.pending)).digest();
            for id in
                self.by_profile.get(&digest).into_iter().flatten().map(|&id| id as usize).filter(|&id| self.alive[id])
            {
                if self.matcher.subsumes(store, &self.terms[id * self.width..][..self.width], row, budget)? {
                    return Ok(Some(id));
                }
            }
        }
        self.key.spell(store, row);
        self.trie.retrieve(&self.key, &mut self.candidates);
        budget.spend(1 + (self.candidates.general.len() + self.candidates.instance.len()) / 8)?;
        let mut general = std::mem::take(&mut self.candidates.general);
        self.crowded |= general.len() > CROWD;
        self.narrow_down(store, &mut general, |stored, probed| stored.may_subsume(probed));
        let mut found = None;
        for id in general.iter().map(|&id| id as usize) {
            if self.matcher.subsumes(store, &self.terms[id * self.width..][..self.width], row, budget)? {
                found = Some(id);
                break;
            }
        }
        self.candidates.general = general;
        Ok(found)
    }

    /// The living rows that the row last given to [`Self::subsumer`] subsumes.
    pub fn instances(&mut self, store: &mut Store, budget: &Budget) -> Limited<Vec<usize>> {
        let mut instances = std::mem::take(&mut self.candidates.instance);
        self.narrow_down(store, &mut instances, |stored, probed| probed.may_subsume(stored));
        let mut found = Vec::new();
        for id in instances.iter().map(|&id| id as usize) {
            if self.matcher.subsumes(store, &self.probed, &self.terms[id * self.width..][..self.width], budget)? {
                found.push(id);
            }
        }
        self.candidates.instance = instances;
        found.sort_unstable();
        Ok(found)
    }

    /// Adds the row last given to [`Self::subsumer`], or a renaming of it, and keeps its terms.
    pub fn insert_probed(&mut self, store: &mut Store, row: &[TermId]) -> usize {
        if self.probed != row {
            self.key.spell(store, row);
            self.candidates.reached = (0, 0);
        }
        store.keep();
        let (id, width, terms) = (self.len(), row.len(), &self.terms);
        self.trie.insert(&self.key, id as u32, self.candidates.reached, |other, key| {
            key.spell(store, &terms[other as usize * width..][..width])
        });
        self.width = width;
        self.terms.extend_from_slice(row);
        self.alive.push(true);
        self.profile_of.push(if self.profile.is_some() { self.profiles.len() as u32 } else { NO_PROFILE });
        if let Some(profile) = self.profile.take() {
            self.by_profile.entry(profile.digest()).or_default().push(id as u32);
            self.profiles.push(profile);
        }
        id
    }

    /// Adds a row without comparing it to the others.
    pub fn insert(&mut self, store: &mut Store, row: &[TermId]) -> usize {
        self.profile = None;
        self.probed = vec![TermId::NONE];
        self.insert_probed(store, row)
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

    #[inline]
    fn narrow_down(&mut self, store: &Store, candidates: &mut Vec<u32>, passes: impl Fn(&Profile, &Profile) -> bool) {
        if candidates.len() <= FEW {
            return candidates.retain(|&id| self.alive[id as usize]);
        }
        let probed = self.profile.get_or_insert_with(|| Profile::new(store, &self.probed, &mut self.pending));
        candidates.retain(|&id| {
            let id = id as usize;
            if self.profile_of[id] == NO_PROFILE {
                self.profile_of[id] = self.profiles.len() as u32;
                self.profiles.push(Profile::new(
                    store,
                    &self.terms[id * self.width..][..self.width],
                    &mut self.pending,
                ));
            }
            passes(&self.profiles[self.profile_of[id] as usize], probed) && self.alive[id]
        });
    }
}
