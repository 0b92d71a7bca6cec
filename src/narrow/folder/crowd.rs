//! How a folder changes its index: to the sieve when the trie proposes crowds, and back if a row has no sketch.

use super::Folder;
use super::sieve::{Sieve, Unsketchable};
use super::trie::Trie;
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::util::Short;

/// More candidates than this show that the trie cannot tell the rows apart.
const CROWD: usize = 8;
/// Where the trie sees all of a row, it is cheaper than the sieve until it proposes this many.
const THRONG: usize = 512;

/// Which index is in use. A folder goes through these in order.
#[derive(Default)]
pub enum Stage {
    /// The trie, which has not proposed a crowd yet.
    #[default]
    Sparse,
    /// The trie, which has.
    Crowded,
    /// The sieve. The trie is empty meanwhile.
    Sifting(Box<Sieve>),
    /// The trie, for good.
    Unsketchable,
}

impl Folder {
    /// Goes on to the stage that the trie's last proposal calls for.
    pub(super) fn review_stage(&mut self, store: &Store) {
        let proposed = self.probe.candidates.general.len();
        if proposed <= CROWD || matches!(self.stage, Stage::Unsketchable) {
            return;
        }
        if self.probe.key.has_sums || proposed > THRONG {
            self.start_sifting(store);
        } else {
            self.stage = Stage::Crowded;
        }
    }

    /// Moves all rows to a sieve, unless one has no sketch.
    fn start_sifting(&mut self, store: &Store) {
        self.stage = Stage::Unsketchable;
        let mut sieve = Box::<Sieve>::default();
        for &id in &self.indexed {
            if let Err(Unsketchable) = sieve.look_at(store, self.rows.get(id)) {
                return;
            }
            sieve.insert(id);
        }
        self.trie = Trie::default();
        self.stage = Stage::Sifting(sieve);
    }

    /// Shows the row to the sieve, if that is in use. If it has no sketch, all rows move back to the trie.
    pub(super) fn show_to_sieve(&mut self, store: &Store, row: &[TermId]) {
        let Stage::Sifting(sieve) = &mut self.stage else { return };
        if sieve.look_at(store, row).is_ok() {
            return;
        }
        self.stage = Stage::Unsketchable;
        for place in 0..self.indexed.len() {
            let id = self.indexed[place];
            self.probe.spell(store, self.rows.get(id));
            self.add_to_trie(store, id);
        }
    }

    /// [`Self::subsumer`], for the row that the sieve was last shown.
    pub(super) fn sifted_subsumer(&mut self, store: &mut Store, budget: &Budget) -> Limited<Option<usize>> {
        let Stage::Sifting(sieve) = &mut self.stage else { unreachable!("the caller has seen the stage") };
        let row = &self.probe.row;

        // Most rows that are dropped are an old one with its variables renamed.
        for &id in sieve.lookalikes().iter().filter(|&&id| self.alive[id]) {
            let stored = self.rows.get(id);
            let renaming = sieve.likely_renaming(store, id);
            if is_instance_by(store, stored, &renaming, row) || self.matcher.subsumes(store, stored, row, budget)? {
                return Ok(Some(id.index()));
            }
        }

        sieve.generals(&mut self.probe.candidates.general, budget)?;
        for &id in &self.probe.candidates.general {
            if self.alive[id] && self.matcher.subsumes(store, self.rows.get(id), row, budget)? {
                return Ok(Some(id.index()));
            }
        }
        Ok(None)
    }
}

fn is_instance_by(store: &mut Store, general: &[TermId], substitution: &[TermId], row: &[TermId]) -> bool {
    let mark = store.mark();
    let mut instance = Short::from_slice(general);
    store.apply_all(&mut instance, substitution);
    let is_same = instance[..] == *row;
    store.release(mark);
    is_same
}
