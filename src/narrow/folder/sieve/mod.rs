//! An index for rows that differ inside their sums, where a trie cannot tell them apart.
//!
//! It keeps a `sketch` of each row, and starts each question with all rows as candidates. Counts (`tally`) and the
//! places of atoms (`outline`) then strike out rows by the set (`row_set`). Few are left that the matcher will refuse.

mod outline;
#[cfg(test)]
mod properties;
mod row_set;
mod sketch;
mod tally;

use smallvec::SmallVec;

use super::trie::RowId;
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::util::Map;
use outline::{Outline, Shapes};
use row_set::{RowSet, Verdicts};
pub use sketch::Unsketchable;
use sketch::{Atlas, Sketch};
use tally::Tally;

#[derive(Default)]
pub struct Sieve {
    atlas: Atlas,
    shapes: Shapes,
    tally: Tally,
    rows: RowSet,
    /// By row.
    outlines: Vec<Outline>,
    variables: Vec<Vec<TermId>>,
    by_digest: Map<u64, SmallVec<[RowId; 4]>>,
    /// By shape: the rows whose instances may have an atom of it.
    yielders: Vec<Verdicts>,
    /// About the row that was last looked at.
    sketch: Sketch,
    outline: Outline,
    is_measured: bool,
    candidates: RowSet,
}

impl Sieve {
    /// Makes this the present row, which the other methods are about.
    pub fn look_at(&mut self, store: &Store, row: &[TermId]) -> Result<(), Unsketchable> {
        self.is_measured = false;
        self.atlas.sketch(store, row, &mut self.sketch)
    }

    /// The stored rows that are likely to be renamings of the present one. This is by far the cheapest question.
    pub fn lookalikes(&self) -> &[RowId] {
        self.by_digest.get(&self.sketch.digest()).map_or(&[], |rows| rows)
    }

    /// The present row is called `row` from now on, a renaming of it.
    pub fn rename(&mut self, store: &Store, row: &[TermId]) {
        let sketched = self.atlas.sketch(store, row, &mut self.sketch);
        debug_assert!(sketched.is_ok());
    }

    /// The well-sorted renaming that is likely to take a lookalike to the present row.
    pub fn likely_renaming(&self, store: &Store, lookalike: RowId) -> Vec<TermId> {
        let variables = &self.variables[lookalike];
        let mut renaming = vec![TermId::NONE; store.index_bound(variables)];
        for (&variable, value) in variables.iter().zip(self.sketch.variables()) {
            if store.sort(variable) == store.sort(value) {
                renaming[store.var_id(variable)] = value;
            }
        }
        renaming
    }

    /// Lists the stored rows that may subsume the present one.
    pub fn generals(&mut self, found: &mut Vec<RowId>, budget: &Budget) -> Limited<()> {
        self.start_question(budget)?;
        self.tally.keep_generals(&mut self.candidates);
        let mut tests = 0;
        for &shape in &self.outline.shapes {
            self.yielders[shape].sift(&mut self.candidates, |row| {
                tests += 1;
                self.shapes.can_yield(&self.outlines[row], shape)
            });
        }
        found.clear();
        for row in self.candidates.iter() {
            tests += 1;
            if self.shapes.has_images(&self.outlines[row], &self.outline) {
                found.push(row);
            }
        }
        budget.spend(tests)
    }

    /// Lists the stored rows that the present one may subsume.
    pub fn instances(&mut self, found: &mut Vec<RowId>, budget: &Budget) -> Limited<()> {
        self.start_question(budget)?;
        self.tally.keep_instances(&mut self.candidates);
        found.clear();
        for row in self.candidates.iter() {
            budget.tick()?;
            let stored = &self.outlines[row];
            if self.shapes.has_images(&self.outline, stored)
                && stored.shapes.iter().all(|&shape| self.shapes.can_yield(&self.outline, shape))
            {
                found.push(row);
            }
        }
        Ok(())
    }

    /// Stores the present row. Its number is higher than those so far.
    pub fn insert(&mut self, row: RowId) {
        debug_assert!(self.outlines.len() <= row.index());
        self.measure();
        self.rows.insert(row);
        self.tally.insert(row);
        self.outlines.resize_with(row.index(), Outline::default);
        self.outlines.push(self.outline.clone());
        self.variables.resize_with(row.index(), Vec::new);
        self.variables.push(self.sketch.variables());
        self.by_digest.entry(self.sketch.digest()).or_default().push(row);
    }

    fn start_question(&mut self, budget: &Budget) -> Limited<()> {
        self.measure();
        self.candidates.assign(&self.rows);
        budget.spend(self.tally.counters() * self.rows.cost() / 4)
    }

    fn measure(&mut self) {
        if self.is_measured {
            return;
        }
        self.is_measured = true;
        self.tally.count(&self.sketch);
        self.shapes.outline(&self.sketch, &mut self.outline);
        self.yielders.resize_with(self.shapes.count(), Verdicts::default);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_variable_that_two_sums_share_must_come_from_one_that_they_share() {
        let mut example = Example::new("sort S . op _+_ : S S -> S [assoc comm] . vars X Y Z W : S .");
        let stored = [["X + Y", "X + Z", "Y + Z"], ["X + Y", "X + Z", "W"]];
        let stored = stored.map(|row| row.map(|text| example.term(text)));
        let probed = ["X + Y + W", "X + Z + W", "Y + Z + W"].map(|text| example.term(text));
        let mut sieve = Sieve::default();
        for (id, row) in RowId::enumerate(&stored) {
            assert!(sieve.look_at(&example.store, row).is_ok());
            sieve.insert(id);
        }
        assert!(sieve.look_at(&example.store, &probed).is_ok());
        let mut found = Vec::new();
        sieve.generals(&mut found, &Budget::default()).unwrap();
        assert_eq!(found, [RowId::new(1)]);
    }
}
