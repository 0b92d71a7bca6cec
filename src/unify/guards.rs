//! Prunes unification by the problem's guards: terms whose instances the caller's screen must not reject.

use std::iter::repeat_n;

use super::diophantine::Vector;
use super::search::Search;
use crate::budget::Limited;
use crate::signature::OpId;
use crate::term::{TermId, Visit};
use crate::util::Short;

/// A sum inside a guard, which has variables of the AC equations being solved among its arguments.
#[derive(Default)]
pub(super) struct GuardedSum {
    /// The column of each such argument, with repetitions.
    columns: Vector,
    others: Short<TermId>,
}

impl Search<'_> {
    fn guard_terms(&self) -> &[TermId] {
        self.guards.as_ref().map_or(&[], |guards| guards.terms)
    }

    fn is_rejected(&mut self, term: TermId) -> Limited<bool> {
        match &mut self.guards {
            Some(guards) => (guards.rejects)(self.store, term),
            None => Ok(false),
        }
    }

    /// Whether the present bindings make a guard unwanted.
    pub(super) fn breaks_guard(&mut self) -> Limited<bool> {
        for place in 0..self.guard_terms().len() {
            let instance = self.resolve(self.guard_terms()[place]);
            if self.is_rejected(instance)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The sums under `op` in the guards' present instances that have a variable of `columns` as an argument.
    pub(super) fn guarded_sums(&mut self, op: OpId, columns: &[TermId]) -> Vec<GuardedSum> {
        let mut guards = Short::from_slice(self.guard_terms());
        for guard in &mut guards {
            *guard = self.resolve(*guard);
        }
        let mut sums = Vec::new();
        self.store.walk(&guards, |store, term| {
            let mut sum = GuardedSum::default();
            for &argument in store.summands(op, &term) {
                match columns.iter().position(|&column| column == argument) {
                    Some(column) if store.is_variable(argument) => sum.columns.push(column),
                    _ => sum.others.push(argument),
                }
            }
            if !sum.columns.is_empty() {
                sums.push(sum);
            }
            Visit::enter_if(!store.is_ground(term))
        });
        sums
    }

    /// Whether giving `summand` to the columns of `vector` makes a guard unwanted, whatever else they get.
    pub(super) fn spoils(&mut self, op: OpId, sums: &[GuardedSum], vector: &Vector, summand: TermId) -> Limited<bool> {
        for sum in sums {
            let occurrences = |column| sum.columns.iter().filter(|&other| other == column).count();
            let copies: usize = vector.iter().map(occurrences).sum();
            if copies == 0 || copies + sum.others.len() < 2 {
                continue;
            }
            let mut arguments = sum.others.clone();
            arguments.extend(repeat_n(summand, copies));
            let part = self.store.make(op, &arguments);
            if self.is_rejected(part)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
