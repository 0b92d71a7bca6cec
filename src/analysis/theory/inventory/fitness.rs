//! Whether an operator's declarations agree with its axioms. If they do not, a term's sort depends on how it is
//! written, and no reasoning by sorts holds.

use crate::budget::{Budget, Limited};
use crate::signature::{OpId, Signature, SortId};
use crate::term::Store;
use crate::util::Set;

pub fn sorts_fit_axioms(store: &Store, op: OpId, budget: &Budget) -> Limited<bool> {
    let is_associative =
        !store.signature().op(op).axioms.assoc || brackets_do_not_matter(store.signature(), op, budget)?;
    Ok(is_associative && no_collapse_raises_a_sort(store, op))
}

fn no_collapse_raises_a_sort(store: &Store, op: OpId) -> bool {
    let signature = store.signature();
    let operator = signature.op(op);
    let Some(identity) = store.identity(op) else { return true };
    let unit = store.sort(identity);
    let mut sorts = signature.sorts.declared().filter(|&sort| signature.sorts.kind(sort) == operator.range);
    sorts.all(|sort| {
        let stays_within = |arguments: [SortId; 2]| signature.leq(sort, signature.least_sort(op, &arguments));
        let on_left = !operator.axioms.left_id || stays_within([unit, sort]);
        on_left && (!operator.axioms.right_id || stays_within([sort, unit]))
    })
}

fn brackets_do_not_matter(signature: &Signature, op: OpId, budget: &Budget) -> Limited<bool> {
    let operator = signature.op(op);
    let join = |left: SortId, right: SortId| signature.least_sort(op, &[left, right]);

    // Sorts that fit the same places behave alike, so one of them is enough.
    let places: Vec<SortId> = operator.declarations.iter().flat_map(|declaration| declaration.domain.clone()).collect();
    let mut seen: Set<Vec<bool>> = Set::default();
    let mut sorts: Vec<SortId> = signature.sorts.below(operator.range).filter(|&sort| sort != operator.range).collect();
    sorts.retain(|&sort| seen.insert(places.iter().map(|&place| signature.leq(sort, place)).collect()));

    for &a in &sorts {
        for &b in &sorts {
            budget.spend(sorts.len())?;
            if sorts.iter().any(|&c| join(join(a, b), c) != join(a, join(b, c))) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::try_module;

    fn fits(declarations: &str) -> bool {
        let module = try_module(&format!("sorts A B . subsort A < B . op e : -> B . {declarations}")).unwrap();
        let store = &module.theory.store;
        store.signature().ops().all(|op| sorts_fit_axioms(store, op, &Budget::default()).unwrap())
    }

    #[test]
    fn sorts_must_not_depend_on_brackets_or_on_an_identity() {
        assert!(fits("op _+_ : B B -> B [assoc comm id: e] . op _+_ : A B -> A [ditto] ."));
        assert!(!fits("op _+_ : A B -> B [assoc] ."));
        assert!(!fits("op _+_ : B B -> A [comm id: e] ."));
    }
}
