//! Two normal forms may differ only because a variable is not known to be the identity, or not to be it. All their
//! ground instances then agree, so they are no reason to call a theory faulty.

use crate::budget::{Budget, Limited};
use crate::rewrite::Rewriter;
use crate::signature::{OpId, Signature, SortId};
use crate::term::{Store, TermId};
use crate::util::Short;

/// Splits one variable after another into its cases, until the two sides have one normal form.
pub fn joins_by_cases(
    rewriter: &mut Rewriter,
    store: &mut Store,
    sides: [TermId; 2],
    budget: &Budget,
) -> Limited<bool> {
    let left = rewriter.normalize(store, sides[0], budget)?;
    let right = rewriter.normalize(store, sides[1], budget)?;
    if left == right {
        return Ok(true);
    }
    for variable in store.variables(&[left, right]) {
        let Some(cases) = cases(store, variable) else { continue };
        for case in cases {
            let mut substitution = vec![TermId::NONE; store.var_id(variable).index()];
            substitution.push(case);
            let instances = [left, right].map(|side| store.apply(side, &substitution));
            if !joins_by_cases(rewriter, store, instances, budget)? {
                return Ok(false);
            }
        }
        return Ok(true);
    }
    Ok(false)
}

/// The variable at lower sorts, and an identity, if every ground term of the variable's sort is one or the other.
fn cases(store: &mut Store, variable: TermId) -> Option<Short<TermId>> {
    let signature = store.signature().clone();
    let sort = store.sort(variable);
    let sum = signature.ops().find(|&op| signature.op(op).axioms.is_ac() && store.may_vanish_under(op, variable))?;
    let identity = store.identity(sum)?;
    if store.arity(identity) > 0 || signature.sorts.is_kind(sort) {
        return None;
    }
    let solid = signature.sorts.maximal(signature.sorts.below(sort).filter(|&lower| !store.has_sort(identity, lower)));
    if !is_exhaustive(&signature, sort, &solid, [sum, store.op(identity)]) {
        return None;
    }
    let id = store.var_id(variable);
    Some(solid.iter().map(|&lower| store.variable(id, lower)).chain([identity]).collect())
}

/// Whether every ground term of `sort` but the identity has one of the `solid` sorts.
fn is_exhaustive(signature: &Signature, sort: SortId, solid: &[SortId], [sum, identity]: [OpId; 2]) -> bool {
    let is_solid = |sort: SortId| solid.iter().any(|&upper| signature.leq(sort, upper));
    let sums_are_solid = solid.iter().all(|&a| solid.iter().all(|&b| is_solid(signature.least_sort(sum, &[a, b]))));
    let others = signature.ops().filter(|&op| op != sum && op != identity && signature.op(op).builtin.is_none());
    let mut ranges = others.flat_map(|op| &signature.op(op).declarations).map(|declaration| declaration.range);
    sums_are_solid && ranges.all(|range| !signature.leq(range, sort) || is_solid(range))
}
