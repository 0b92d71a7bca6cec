//! Counts that instantiation never lowers, and for each count the set of the rows that reach it.
//!
//! They are how often a place is visited, and how many atoms two places have in common. A place and itself have all its
//! atoms in common.

use super::RowId;
use super::row_set::RowSet;
use super::sketch::{Nature, PlaceId, Sketch};
use crate::util::index_type;

index_type! {
    struct CounterId(u16);
}

/// What one counter says of the present row.
#[derive(Clone, Copy, Default)]
struct Count {
    /// What every instance of the row has at least,
    least: u8,
    /// and what the row itself has.
    actual: u8,
}

/// Entry `n` of each list holds the rows whose count is more than `n`.
#[derive(Default)]
struct Thresholds {
    least: Vec<RowSet>,
    actual: Vec<RowSet>,
}

/// The counters that belong to one place. Each is made when a row first needs it.
#[derive(Default)]
struct Counters {
    visits: Option<CounterId>,
    /// By the other place, which is no later than this one.
    in_common: Vec<Option<CounterId>>,
}

#[derive(Default)]
pub struct Tally {
    /// By place.
    counters: Vec<Counters>,
    /// By counter.
    counts: Vec<Count>,
    thresholds: Vec<Thresholds>,
}

impl Tally {
    /// Makes this the present row.
    pub fn count(&mut self, sketch: &Sketch) {
        self.counts.fill(Count::default());
        for &place in &sketch.visits {
            while self.counters.len() <= place.index() {
                self.counters.push(Counters { visits: None, in_common: vec![None; self.counters.len() + 1] });
            }
            raise(&mut self.counts, &mut self.counters[place].visits, Nature::Application);
        }
        for atom in &sketch.atoms {
            for place in PlaceId::all_in(atom.places) {
                let in_common = &mut self.counters[place].in_common;
                for other in PlaceId::all_in(atom.places).take_while(|&other| other <= place) {
                    raise(&mut self.counts, &mut in_common[other], atom.nature);
                }
            }
        }
        self.thresholds.resize_with(self.counts.len(), Thresholds::default);
    }

    pub fn counters(&self) -> usize {
        self.counts.len()
    }

    /// Records the present row.
    pub fn insert(&mut self, row: RowId) {
        for (count, thresholds) in self.counts.iter().zip(&mut self.thresholds) {
            if count.actual > 0 {
                record(&mut thresholds.least, count.least, row);
                record(&mut thresholds.actual, count.actual, row);
            }
        }
    }

    /// Drops the candidates whose instances all have more of something than the present row has.
    pub fn keep_generals(&self, candidates: &mut RowSet) {
        for (count, thresholds) in self.counts.iter().zip(&self.thresholds) {
            if let Some(with_more) = thresholds.least.get(usize::from(count.actual)) {
                candidates.subtract(with_more);
            }
        }
    }

    /// Drops the candidates that have less of something than all instances of the present row have.
    pub fn keep_instances(&self, candidates: &mut RowSet) {
        for (count, thresholds) in self.counts.iter().zip(&self.thresholds) {
            if count.least == 0 {
                continue;
            }
            match thresholds.actual.get(usize::from(count.least) - 1) {
                Some(with_enough) => candidates.intersect(with_enough),
                None => return candidates.clear(),
            }
        }
    }
}

/// Counts one more thing of this nature.
#[inline]
fn raise(counts: &mut Vec<Count>, counter: &mut Option<CounterId>, nature: Nature) {
    let id = *counter.get_or_insert_with(|| {
        counts.push(Count::default());
        CounterId::new(counts.len() - 1)
    });
    let count = &mut counts[id];
    count.actual = count.actual.saturating_add(1);
    if nature != Nature::VanishingVariable {
        count.least = count.least.saturating_add(1);
    }
}

#[inline]
fn record(thresholds: &mut Vec<RowSet>, count: u8, row: RowId) {
    let count = usize::from(count);
    if thresholds.len() < count {
        thresholds.resize_with(count, RowSet::default);
    }
    for rows in &mut thresholds[..count] {
        rows.insert(row);
    }
}
