//! Sets of rows with a bit for each, so that one instruction decides on many rows.

use super::RowId;

const WORD: usize = u64::BITS as usize;

/// The rows beyond its last word are no members.
#[derive(Default)]
pub struct RowSet(Vec<u64>);

/// The rows for the bits that are set in the word with this index.
#[inline]
fn rows_of(index: usize, mut word: u64) -> impl Iterator<Item = RowId> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(RowId::new(index * WORD + lowest))
    })
}

#[inline]
fn bit(row: RowId) -> u64 {
    1 << (row.index() % WORD)
}

impl RowSet {
    #[inline]
    pub fn insert(&mut self, row: RowId) {
        let index = row.index() / WORD;
        if index >= self.0.len() {
            self.0.resize(index + 1, 0);
        }
        self.0[index] |= bit(row);
    }

    pub fn assign(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The work of one operation on the whole set, in the units of a budget.
    pub fn cost(&self) -> usize {
        1 + self.0.len() / 64
    }

    #[inline]
    pub fn intersect(&mut self, other: &Self) {
        self.0.truncate(other.0.len());
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word &= other;
        }
    }

    #[inline]
    pub fn subtract(&mut self, other: &Self) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word &= !other;
        }
    }

    /// In ascending order.
    pub fn iter(&self) -> impl Iterator<Item = RowId> {
        self.0.iter().enumerate().flat_map(|(index, &word)| rows_of(index, word))
    }
}

/// The answers that one test has given so far. It is run on no row twice.
#[derive(Default)]
pub struct Verdicts {
    tested: Vec<u64>,
    passed: Vec<u64>,
}

impl Verdicts {
    /// Keeps the candidates that pass. `test` is the same at each call.
    #[inline]
    pub fn sift(&mut self, candidates: &mut RowSet, mut test: impl FnMut(RowId) -> bool) {
        if self.tested.len() < candidates.0.len() {
            self.tested.resize(candidates.0.len(), 0);
            self.passed.resize(candidates.0.len(), 0);
        }
        for (index, word) in candidates.0.iter_mut().enumerate() {
            if *word == 0 {
                continue;
            }
            for row in rows_of(index, *word & !self.tested[index]) {
                if test(row) {
                    self.passed[index] |= bit(row);
                }
            }
            self.tested[index] |= *word;
            *word &= self.passed[index];
        }
    }
}
