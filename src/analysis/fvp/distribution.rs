//! Proves that a flat term has infinitely many variants because its operator distributes over an AC sum.
//!
//! In a confluent theory, `h(X1 + … + Xn)` then has the normal form `h(X1) + … + h(Xn)`. A variant that covers it must
//! hold all n occurrences of `h` itself, because the substitution has none. `docs/fvp.md` has the argument.

use super::{Argument, Proof};
use crate::budget::{Budget, Limited};
use crate::narrow::Tree;
use crate::signature::OpId;
use crate::term::{Store, TermId, VarId};

/// The theory is locally confluent.
pub fn prove(tree: &mut Tree, budget: &Budget) -> Limited<Option<Proof>> {
    let (theory, flat) = (tree.theory().clone(), tree.query.term);
    let signature = theory.signature();
    if theory.variant_equations_at(tree.store.op(flat)).is_empty()
        || tree.store.axioms(flat).assoc
        || !theory.memberships.is_empty()
    {
        return Ok(None);
    }
    for place in 0..tree.store.arity(flat) {
        let kind = tree.store.kind(tree.store.arg(flat, place));
        for op in signature.ops().filter(|&op| signature.op(op).axioms.is_ac() && signature.op(op).range == kind) {
            if let Some(proof) = distributes(tree, place, op, budget)? {
                return Ok(Some(proof));
            }
        }
    }
    Ok(None)
}

fn distributes(tree: &mut Tree, place: usize, sum: OpId, budget: &Budget) -> Limited<Option<Proof>> {
    let (theory, flat, store, rewriter) =
        (tree.theory().clone(), tree.query.term, &mut tree.store, &mut tree.narrower.rewriter);
    let (sort, first) = (store.sort(store.arg(flat, place)), store.arity(flat));
    // The summands are alike and share no variable of their own. So a left side that matches a long sum of them needs at
    // most two for each of its arguments, and matches this one too.
    let executable = theory.equations.iter().filter(|equation| equation.executable);
    let count = 2 * executable.clone().map(|equation| store.arity(equation.lhs)).max().unwrap_or(0) + 4;
    let variables: Vec<TermId> =
        VarId::starting_at(first).take(count).map(|index| store.variable(index, sort)).collect();
    let mut arguments = store.args(flat).to_vec();
    let mut call = |store: &mut Store, summands: &[TermId]| {
        arguments[place] = store.make(sum, summands);
        store.remake(flat, &arguments)
    };
    let atoms: Vec<TermId> = variables.chunks(1).map(|variable| call(store, variable)).collect();
    let instance = call(store, &variables[..2]);
    let result = rewriter.normalize(store, instance, budget)?;
    if !store.axioms(result).is_ac()
        || store.args(result) != &atoms[..2]
        || !rewriter.is_reducible(store, instance, budget)?
    {
        return Ok(None);
    }
    let outer = store.op(result);
    let conditional = |op: OpId| {
        executable
            .clone()
            .any(|equation| store.op(equation.lhs) == op && (equation.owise || !equation.condition.is_empty()))
    };
    if [sum, outer].into_iter().any(|op| conditional(op) || theory.signature().op(op).builtin.is_some()) {
        return Ok(None);
    }
    for (op, summands) in [(sum, &variables), (outer, &atoms)] {
        let [two, three, all] = [2, 3, count].map(|length| store.make(op, &summands[..length]));
        let steady = store.sort(two) == store.sort(three) && (op != sum || store.has_sort(two, sort));
        if !steady || rewriter.normalize(store, all, budget)? != all {
            return Ok(None);
        }
    }
    let members = (2..=4).map(|length| {
        let mut member = [call(store, &variables[..length]), store.make(outer, &atoms[..length])];
        store.renumber(&mut member);
        member
    });
    let family: Vec<[TermId; 2]> = members.collect();
    store.keep();
    Ok(Some(Proof { argument: Argument::Distribution { instance: family[0][0], result: family[0][1] }, family }))
}
