//! Shows that the instances that a loop builds need ever more steps, because each round makes the term smaller, and no
//! step can take away more than a fixed amount. That is so if every variable that an equation erases has a sort whose
//! terms are of bounded size, among those that can be made of the loop's operators.

use super::loops::Loop;
use crate::analysis::theory::{Scope, ops_of};
use crate::rewrite::EquationId;
use crate::signature::{OpId, Signature, SortId};
use crate::term::{Store, TermId};
use crate::util::{Map, Set, deep};

/// Nothing that the loop builds is reducible.
pub fn needs_ever_more_steps(scope: &Scope, store: &mut Store, found: &Loop) -> bool {
    let result = found.result(store);
    let is_smaller =
        store.size(result) < store.size(found.instance) && erased(store, result, found.instance).is_empty();
    if !is_smaller {
        return false;
    }
    let (equations, ops) = within_reach(scope, store, found);
    equations.into_iter().all(|id| {
        let equation = &scope.theory.equations[id];
        let erased = erased(store, equation.lhs, equation.rhs);
        erased.into_iter().all(|variable| is_small(store.signature(), &ops, store.sort(variable), &mut Vec::new()))
    })
}

/// The equations that can apply while the loop's instances are rewritten, and the operators that can turn up.
fn within_reach(scope: &Scope, store: &mut Store, found: &Loop) -> (Vec<EquationId>, Set<OpId>) {
    let mut roots = vec![found.instance, found.call];
    roots.extend(store.units());
    let mut ops: Set<OpId> = ops_of(store, &roots).into_iter().collect();
    let mut waiting: Vec<EquationId> = scope.equations.iter().copied().collect();
    let mut reached = Vec::new();
    loop {
        let before = reached.len();
        for id in std::mem::take(&mut waiting) {
            let equation = &scope.theory.equations[id];
            // An identity can hide an operator of a left side.
            let is_at_hand = |op: &OpId| ops.contains(op) || scope.theory.signature().op(*op).axioms.has_identity();
            if ops_of(store, &[equation.lhs]).iter().all(is_at_hand) {
                ops.extend(ops_of(store, &[equation.rhs]));
                reached.push(id);
            } else {
                waiting.push(id);
            }
        }
        if reached.len() == before {
            return (reached, ops);
        }
    }
}

/// The variables that occur more often in `before` than in `after`.
fn erased(store: &Store, before: TermId, after: TermId) -> Vec<TermId> {
    let mut counts: Map<TermId, isize> = Map::default();
    let mut unread = vec![(before, 1), (after, -1)];
    while let Some((term, sign)) = unread.pop() {
        if store.is_variable(term) {
            *counts.entry(term).or_default() += sign;
        }
        unread.extend(store.args(term).iter().map(|&argument| (argument, sign)));
    }
    counts.into_iter().filter(|&(_, count)| count > 0).map(|(variable, _)| variable).collect()
}

/// Whether the terms of this sort over `ops` are of bounded size. `around` has the sorts of the terms around it.
fn is_small(signature: &Signature, ops: &Set<OpId>, sort: SortId, around: &mut Vec<SortId>) -> bool {
    if around.contains(&sort) {
        return false;
    }
    let mut inner: Set<SortId> = Set::default();
    for operator in ops.iter().map(|&op| signature.op(op)) {
        let fitting = operator.declarations.iter().filter(|declaration| signature.leq(declaration.range, sort));
        inner.extend(fitting.flat_map(|declaration| &declaration.domain));
        if operator.range == sort {
            inner.extend(&operator.domain);
        }
    }
    around.push(sort);
    let is_small = inner.into_iter().all(|inner| deep(|| is_small(signature, ops, inner, around)));
    around.pop();
    is_small
}
