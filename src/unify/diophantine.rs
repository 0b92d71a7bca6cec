//! The minimal solutions in natural numbers of one homogeneous linear equation.
//!
//! A solution is built as a walk from 0 back to 0: a positive term is added while the total is not positive, and a
//! negative one otherwise, each side in column order (Lambert; Clausen and Fortenbacher). Every solution has one such
//! walk, and that of a minimal one never repeats a total.

use smallvec::SmallVec;

use crate::budget::{Budget, Limited};
use crate::util::{Short, deep};

/// The columns of a solution, each as often as its value says. Equal ones stand together.
pub type Vector = Short<usize>;

/// Whether two different columns may both be in one solution.
pub type Compatible<'a> = dyn Fn(usize, usize) -> bool + 'a;

/// One column of a matrix.
pub struct Unknown {
    /// By equation. Not all are zero.
    pub coefficients: SmallVec<[i64; 2]>,
    pub at_most_one: bool,
}

/// The minimal solutions in which each two columns are `compatible`. Each lists its positive columns first.
pub fn basis(unknowns: &[Unknown], compatible: &Compatible, budget: &Budget) -> Limited<Vec<Vector>> {
    debug_assert!(unknowns.iter().all(|unknown| matches!(unknown.coefficients[..], [only] if only != 0)));
    let mut walk =
        Walk { unknowns, compatible, budget, sides: Default::default(), totals: Vec::new(), found: Vec::new() };
    walk.extend(0)?;
    Ok(walk.found)
}

const POSITIVE: usize = 0;
const NEGATIVE: usize = 1;

struct Walk<'a> {
    unknowns: &'a [Unknown],
    compatible: &'a Compatible<'a>,
    budget: &'a Budget,
    /// The columns taken so far, by their sign.
    sides: [Vector; 2],
    /// The totals passed so far.
    totals: Vec<i64>,
    found: Vec<Vector>,
}

impl Walk<'_> {
    fn coefficient(&self, column: usize) -> i64 {
        self.unknowns[column].coefficients[0]
    }

    /// Tries each next step from `total`.
    fn extend(&mut self, total: i64) -> Limited<()> {
        self.budget.spend(self.unknowns.len() + self.totals.len())?;
        let side = if total > 0 { NEGATIVE } else { POSITIVE };
        let first = self.sides[side].last().copied().unwrap_or(0);
        for column in first..self.unknowns.len() {
            let coefficient = self.coefficient(column);
            let own_side = if coefficient < 0 { NEGATIVE } else { POSITIVE };
            let next = total + coefficient;
            if own_side != side || self.totals.contains(&next) || !self.may_take(side, column) {
                continue;
            }
            self.sides[side].push(column);
            if next != 0 {
                self.totals.push(next);
                deep(|| self.extend(next))?;
                self.totals.pop();
            } else if self.is_minimal() {
                self.found.push(self.sides.iter().flatten().copied().collect());
            }
            self.sides[side].pop();
        }
        Ok(())
    }

    fn may_take(&self, side: usize, column: usize) -> bool {
        if self.sides[side].last() == Some(&column) {
            return !self.unknowns[column].at_most_one;
        }
        self.sides.iter().flatten().all(|&other| (self.compatible)(other, column))
    }

    /// Whether the two sides share no partial sum but nothing and everything.
    fn is_minimal(&self) -> bool {
        if self.sides.iter().any(|side| side.len() == 1) {
            return true;
        }
        let left = self.partial_sums(POSITIVE);
        let right = self.partial_sums(NEGATIVE);
        left.iter().filter(|sum| right.binary_search(sum).is_ok()).count() == 2
    }

    /// Ascending, without their sign.
    fn partial_sums(&self, side: usize) -> Vec<i64> {
        let mut sums = vec![0];
        for &column in &self.sides[side] {
            let weight = self.coefficient(column).abs();
            for place in 0..sums.len() {
                sums.push(sums[place] + weight);
            }
            sums.sort_unstable();
            sums.dedup();
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twice_x_is_y_plus_z_in_three_ways() {
        let unknowns = [2, -1, -1].map(|only| Unknown { coefficients: [only][..].into(), at_most_one: false });
        let found = basis(&unknowns, &|_, _| true, &Budget::default()).unwrap();
        assert_eq!(found.iter().map(Vector::as_slice).collect::<Vec<_>>(), [[0, 1, 1], [0, 1, 2], [0, 2, 2]]);
    }
}
