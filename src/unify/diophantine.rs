//! The minimal solutions in natural numbers of one homogeneous linear equation.
//!
//! A solution is built as a walk from 0 back to 0: a positive term is added while the total is not positive, and a
//! negative one otherwise, each side in column order (Lambert; Clausen and Fortenbacher). Every solution has one such
//! walk, and that of a minimal one never repeats a total.

use crate::budget::{Budget, Limited};
use crate::util::{Short, deep};

/// The columns of a solution, each as often as its value says: the positive ones, then the negative ones.
pub type Vector = Short<u32>;

#[derive(Clone, Copy)]
pub struct Unknown {
    /// Not zero.
    pub coefficient: i64,
    pub at_most_one: bool,
}

/// The minimal solutions in which each two columns are `compatible`.
pub fn basis(unknowns: &[Unknown], compatible: &dyn Fn(usize, usize) -> bool, budget: &Budget) -> Limited<Vec<Vector>> {
    let mut walk =
        Walk { unknowns, compatible, budget, sides: Default::default(), totals: Vec::new(), found: Vec::new() };
    walk.extend(0)?;
    Ok(walk.found)
}

struct Walk<'a> {
    unknowns: &'a [Unknown],
    compatible: &'a dyn Fn(usize, usize) -> bool,
    budget: &'a Budget,
    sides: [Vector; 2],
    totals: Vec<i64>,
    found: Vec<Vector>,
}

impl Walk<'_> {
    fn extend(&mut self, total: i64) -> Limited<()> {
        self.budget.spend(self.unknowns.len() + self.totals.len())?;
        let side = usize::from(total > 0);
        let last = self.sides[side].last().map(|&column| column as usize);
        for column in last.unwrap_or(0)..self.unknowns.len() {
            let Unknown { coefficient, at_most_one } = self.unknowns[column];
            let next = total + coefficient;
            let fits = || match last {
                Some(last) if last == column => !at_most_one,
                _ => self.sides.iter().flatten().all(|&other| (self.compatible)(other as usize, column)),
            };
            if (coefficient < 0) != (total > 0) || self.totals.contains(&next) || !fits() {
                continue;
            }
            self.sides[side].push(column as u32);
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

    /// Whether the two sides share no partial sum but nothing and everything.
    fn is_minimal(&self) -> bool {
        if self.sides.iter().any(|side| side.len() == 1) {
            return true;
        }
        let [left, right] = self.sides.each_ref().map(|side| {
            let mut sums = vec![0];
            for &column in side {
                let weight = self.unknowns[column as usize].coefficient.abs();
                sums.extend(sums.clone().into_iter().map(|sum| sum + weight));
                sums.sort_unstable();
                sums.dedup();
            }
            sums
        });
        left.iter().filter(|sum| right.binary_search(sum).is_ok()).count() == 2
    }
}
