//! Prunes AC unification for a narrowing step, which wants only the most general ways to make a redex reducible.
//!
//! Of a unifier of the redex with a left side, only the values of the redex's variables count, and it competes with the
//! unifiers for all other left sides. Two rules then leave out exponentially many that would lose:
//!
//! - In `X + X + Y`, whatever `X` holds beyond one summand can move to `Y`. So `X` is *single*: it gets just one.
//! - A summand is *decisive* if giving it to its variables already makes the redex an instance of a left side. A
//!   selection that has it, and ties the redex's variables by another summand too, is strictly less general than that.
//!
//! Both take sums apart, so they need that no identity exists and that each part of a sum has the sum's sort.

use std::iter::repeat_n;

use super::diophantine::Vector;
use super::search::Search;
use crate::budget::Limited;
use crate::signature::{OpId, SortId};
use crate::term::{Store, TermId};
use crate::util::{Set, Short};

/// Each variable of a summand doubles the cases that show it to be decisive.
const MOST_HOLDERS: usize = 3;

pub struct Focus<'a> {
    redex: TermId,
    /// The redex's variables, by index.
    observed: &'a [TermId],
    /// All left sides that the redex is unified with.
    rivals: &'a [TermId],
    /// Variables of the left side, each with the operator under which it gets one summand.
    singles: Short<(TermId, OpId)>,
}

impl<'a> Focus<'a> {
    /// For unifying the redex with `lhs`, one of the `rivals` renamed apart. None if the rules do not apply.
    pub fn new(
        store: &mut Store,
        (redex, lhs): (TermId, TermId),
        observed: &'a [TermId],
        rivals: &'a [TermId],
    ) -> Option<Self> {
        let has_sum = store.subterms(&[lhs]).iter().any(|&term| store.axioms(term).assoc);
        if !has_sum || !store.units().is_empty() || !has_plain_sums(store, &[redex, lhs]) {
            return None;
        }
        Some(Self { redex, observed, rivals, singles: singles(store, lhs) })
    }
}

/// Whether every part of a sum of this sort has the sort too.
fn is_divisible(store: &Store, op: OpId, sort: SortId) -> bool {
    let summands = store.signature().summands(op, sort);
    summands.many && summands.closed && summands.sorts[..] == [sort]
}

/// Whether each associative operator of the terms is commutative, and each variable takes any sum under it or none.
fn has_plain_sums(store: &mut Store, terms: &[TermId]) -> bool {
    let subterms = store.subterms(terms);
    let sums = subterms.iter().filter(|&&term| store.axioms(term).assoc);
    let ops: Set<OpId> = sums.map(|&sum| store.op(sum)).collect();
    let variables = subterms.iter().filter(|&&term| store.is_variable(term));
    let sorts: Set<SortId> = variables.map(|&variable| store.sort(variable)).collect();

    let signature = store.signature();
    for &op in &ops {
        let is_of_its_kind = |&sort: &SortId| signature.sorts.kind(sort) == signature.op(op).range;
        let is_plain = |sort: SortId| !signature.summands(op, sort).many || is_divisible(store, op, sort);
        if !signature.op(op).axioms.comm || !sorts.iter().copied().filter(is_of_its_kind).all(is_plain) {
            return false;
        }
    }
    true
}

/// The repeated variables that occur only in sums under one operator, each of which has a variable for the surplus.
fn singles(store: &mut Store, lhs: TermId) -> Short<(TermId, OpId)> {
    let subterms = store.subterms(&[lhs]);
    let store = &*store;
    let parents = |variable: TermId| subterms.iter().copied().filter(move |&term| store.args(term).contains(&variable));
    let is_repeated = |variable: TermId| {
        let arguments = subterms.iter().flat_map(|&term| store.args(term));
        arguments.filter(|&&argument| argument == variable).count() > 1
    };

    let mut singles = Short::new();
    for &variable in subterms.iter().filter(|&&term| store.is_variable(term) && is_repeated(term)) {
        let Some(op) = parents(variable).next().map(|parent| store.op(parent)) else { continue };
        let takes_surplus = |&other: &TermId| {
            store.is_variable(other) && !is_repeated(other) && store.sort(other) == store.sort(variable)
        };
        let has_room =
            |sum: TermId| store.op(sum) == op && store.axioms(sum).is_ac() && store.args(sum).iter().any(takes_surplus);
        if parents(variable).all(has_room) && is_divisible(store, op, store.sort(variable)) {
            singles.push((variable, op));
        }
    }
    singles
}

/// A variable that holds a summand.
pub(super) struct Holder {
    pub variable: TermId,
    pub copies: usize,
    pub at_most_one: bool,
}

impl Search<'_> {
    pub(super) fn is_single(&self, op: OpId, variable: TermId) -> bool {
        self.focus.is_some_and(|focus| focus.singles.contains(&(variable, op)))
    }

    /// The variables in the redex's present instance. There are none without a focus.
    pub(super) fn observed_variables(&mut self) -> Vec<TermId> {
        let Some(focus) = self.focus else { return Vec::new() };
        let instance = self.resolve(focus.redex);
        self.store.variables(&[instance])
    }

    /// Whether a summand does more to the `observed` variables than to rename one. `vector` has columns of `terms`.
    pub(super) fn ties(&self, vector: &Vector, terms: &[TermId], observed: &[TermId]) -> bool {
        let copies = vector.iter().filter(|&&column| observed.contains(&terms[column])).count();
        let has_alien = vector.iter().any(|&column| !self.store.is_variable(terms[column]));
        copies > 1 || (copies == 1 && has_alien)
    }

    /// Whether the redex is reducible once the observed `holders` have this fresh variable, whatever else they get.
    pub(super) fn is_decisive(&mut self, op: OpId, summand: TermId, holders: &[Holder]) -> Limited<bool> {
        let Some(focus) = self.focus.filter(|_| holders.len() <= MOST_HOLDERS) else { return Ok(false) };
        let mark = self.store.mark();
        let mut is_decisive = true;
        // A case has a bit for each holder that gets more.
        for case in 0..1 << holders.len() {
            if let Some(substitution) = self.smallest_values(op, summand, holders, case)
                && !self.makes_reducible(focus, &substitution)?
            {
                is_decisive = false;
                break;
            }
        }
        self.store.release(mark);
        Ok(is_decisive)
    }

    /// Each holder gets its copies, and stands itself for what more it gets. None if there is no such case.
    fn smallest_values(&mut self, op: OpId, summand: TermId, holders: &[Holder], case: usize) -> Option<Vec<TermId>> {
        let mut substitution = Vec::new();
        for (place, holder) in holders.iter().enumerate() {
            let mut parts: Short<TermId> = repeat_n(summand, holder.copies).collect();
            if case & 1 << place != 0 {
                if holder.at_most_one {
                    return None;
                }
                parts.push(holder.variable);
            }
            let id = self.store.var_id(holder.variable);
            substitution.resize(substitution.len().max(id.index() + 1), TermId::NONE);
            substitution[id] = self.store.make(op, &parts);
        }
        Some(substitution)
    }

    /// Whether the present bindings and then `substitution` are, on the redex, a well-sorted unifier with a rival.
    fn makes_reducible(&mut self, focus: &Focus, substitution: &[TermId]) -> Limited<bool> {
        let mut values: Short<TermId> = focus.observed.iter().map(|&variable| self.resolve(variable)).collect();
        self.store.apply_all(&mut values, substitution);
        if !is_well_sorted(self.store, focus.observed, &values) {
            return Ok(false);
        }
        let instance = self.store.apply(focus.redex, &values);
        for &rival in focus.rivals {
            if let Some(bindings) = self.matcher.first(self.store, &[rival], &[instance], self.budget)? {
                // The matcher lets a variable take an error term in some kinds, and unification does not.
                let variables = self.store.variables(&[rival]);
                return Ok(is_well_sorted(self.store, &variables, &bindings));
            }
        }
        Ok(false)
    }
}

fn is_well_sorted(store: &Store, variables: &[TermId], substitution: &[TermId]) -> bool {
    variables.iter().all(|&variable| store.has_sort(substitution[store.var_id(variable)], store.sort(variable)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_repeated_variable_is_single_if_each_of_its_sums_has_room_for_the_surplus() {
        let mut example = Example::new("sort S . op i : S -> S . op _*_ : S S -> S [assoc comm] . vars X Y Z : S .");
        for (text, count) in [("X * X * Y", 1), ("i(X * Y) * Y * Z", 1), ("i(X * Y) * Y", 0), ("X * i(X) * Y", 0)] {
            let lhs = example.term(text);
            assert_eq!(singles(&mut example.store, lhs).len(), count, "{text}");
        }
    }
}
