//! The minimal solutions in natural numbers of a homogeneous linear system: its Hilbert basis (Contejean and Devie).
//!
//! A vector grows by one column at a time. Its defect is what the equations evaluate to, and a column is added only
//! if it points back towards 0: its scalar product with the defect is negative. Every minimal solution is reached so,
//! and the search ends because a vector above a solution is dropped. For a single equation `diophantine` is faster.

use super::diophantine::{Compatible, Unknown, Vector};
use crate::budget::{Budget, Limited};
use crate::util::{Short, deep};

/// The minimal solutions in which each two columns are `compatible`, in lexicographic order of their columns.
pub fn basis(unknowns: &[Unknown], compatible: &Compatible, budget: &Budget) -> Limited<Vec<Vector>> {
    let rows = unknowns.first().map_or(0, |unknown| unknown.coefficients.len());
    let mut search = Search {
        unknowns,
        compatible,
        budget,
        values: vec![0; unknowns.len()],
        defect: vec![0; rows],
        frozen: vec![false; unknowns.len()],
        found: Vec::new(),
    };
    let all: Vec<usize> = (0..unknowns.len()).collect();
    search.branch(&all)?;
    let spelled = |solution: &Solution| solution.iter().flat_map(|&(column, value)| vec![column; value]).collect();
    let mut basis: Vec<Vector> = search.found.iter().map(spelled).collect();
    basis.sort_unstable();
    Ok(basis)
}

/// The columns whose value is not 0, with that value.
type Solution = Short<(usize, usize)>;

struct Search<'a> {
    unknowns: &'a [Unknown],
    compatible: &'a Compatible<'a>,
    budget: &'a Budget,
    /// The present vector, by column.
    values: Vec<usize>,
    /// By equation.
    defect: Vec<i64>,
    /// By column: it may not grow in this branch, because another branch covers that.
    frozen: Vec<bool>,
    found: Vec<Solution>,
}

impl Search<'_> {
    /// Adds each of `columns` in turn. The later ones are frozen meanwhile, so no vector is reached twice, and a
    /// solution is found before any vector above it.
    fn branch(&mut self, columns: &[usize]) -> Limited<()> {
        for &column in columns {
            self.frozen[column] = true;
        }
        for &column in columns {
            self.frozen[column] = false;
            self.values[column] += 1;
            self.move_defect(column, 1);
            deep(|| self.visit())?;
            self.move_defect(column, -1);
            self.values[column] -= 1;
        }
        Ok(())
    }

    fn visit(&mut self) -> Limited<()> {
        self.budget.spend(self.found.len() + self.unknowns.len() * self.defect.len())?;
        if self.found.iter().any(|solution| self.is_above(solution)) {
            return Ok(());
        }
        let support: Solution = self.values.iter().copied().enumerate().filter(|&(_, value)| value > 0).collect();
        if self.defect.iter().all(|&entry| entry == 0) {
            self.found.push(support);
            return Ok(());
        }
        if self.is_hopeless(&support) {
            return Ok(());
        }
        let helps = |&column: &usize| self.points_back(column) && self.may_add(column, &support);
        let columns: Short<usize> = (0..self.unknowns.len()).filter(helps).collect();
        self.branch(&columns)
    }

    fn move_defect(&mut self, column: usize, times: i64) {
        for (entry, coefficient) in self.defect.iter_mut().zip(&self.unknowns[column].coefficients) {
            *entry += times * coefficient;
        }
    }

    fn is_above(&self, solution: &Solution) -> bool {
        solution.iter().all(|&(column, value)| self.values[column] >= value)
    }

    fn points_back(&self, column: usize) -> bool {
        let products = self.defect.iter().zip(&self.unknowns[column].coefficients).map(|(a, b)| a * b);
        products.sum::<i64>() < 0
    }

    fn may_add(&self, column: usize, support: &Solution) -> bool {
        if self.frozen[column] {
            return false;
        }
        if self.values[column] > 0 {
            return !self.unknowns[column].at_most_one;
        }
        support.iter().all(|&(other, _)| (self.compatible)(other, column))
    }

    /// Whether some equation has a defect that no column can lessen any more.
    fn is_hopeless(&self, support: &Solution) -> bool {
        self.defect.iter().enumerate().any(|(row, &entry)| {
            let lessens = |column: usize| self.unknowns[column].coefficients[row] * entry < 0;
            entry != 0 && !(0..self.unknowns.len()).any(|column| lessens(column) && self.may_add(column, support))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solve(columns: &[[i64; 2]]) -> Vec<Vec<usize>> {
        let unknown = |column: &[i64; 2]| Unknown { coefficients: (*column).into(), at_most_one: false };
        let unknowns: Vec<Unknown> = columns.iter().map(unknown).collect();
        basis(&unknowns, &|_, _| true, &Budget::default()).unwrap().into_iter().map(Vector::into_vec).collect()
    }

    /// `x + y = z` and `x = y`.
    #[test]
    fn a_system_has_the_solutions_that_its_equations_share() {
        assert_eq!(solve(&[[1, 1], [1, -1], [-1, 0]]), [[0, 1, 2, 2]]);
    }

    #[test]
    fn the_basis_is_what_enumeration_finds() {
        // A minimal solution is below the sum of two extreme ones, whose values are 2 by 2 minors.
        const LARGEST: usize = 16;
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..60 {
            let columns = [(); 4].map(|()| [random.i64(-2..=2), random.i64(-2..=2)]);
            let mut minimal: Vec<[usize; 4]> = Vec::new();
            // A vector comes after all that are below it.
            for code in 1..(LARGEST + 1).pow(4) {
                let values = [0, 1, 2, 3].map(|digit| code / (LARGEST + 1).pow(digit) % (LARGEST + 1));
                let total = |row: usize| (0..4).map(|at| columns[at][row] * values[at] as i64).sum::<i64>();
                let is_below = |other: &[usize; 4]| (0..4).all(|at| other[at] <= values[at]);
                if total(0) == 0 && total(1) == 0 && !minimal.iter().any(is_below) {
                    minimal.push(values);
                }
            }
            let spelled = |values: &[usize; 4]| (0..4).flat_map(|at| vec![at; values[at]]).collect();
            let mut expected: Vec<Vec<usize>> = minimal.iter().map(spelled).collect();
            expected.sort();
            assert_eq!(solve(&columns), expected, "{columns:?}");
        }
    }
}
