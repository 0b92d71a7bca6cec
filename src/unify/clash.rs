//! Quick tests on top symbols and sorts, which rule out most pairs of terms before any search.

use crate::signature::SortId;
use crate::term::{Store, TermId};

/// Symbols deeper than this are not compared.
const DEPTH: usize = 4;

/// False only if the terms have no unifier, even with their variables apart.
pub fn may_unify(store: &Store, left: TermId, right: TermId) -> bool {
    resemble(store, left, right, DEPTH)
}

fn resemble(store: &Store, left: TermId, right: TermId, depth: usize) -> bool {
    if store.is_ground(left) && store.is_ground(right) {
        return left == right;
    }
    match (store.is_rigid(left), store.is_rigid(right)) {
        (true, true) if store.op(left) != store.op(right) => false,
        (true, true) if depth == 0 || !store.axioms(left).is_free() => true,
        (true, true) => {
            let mut arguments = store.args(left).iter().zip(store.args(right));
            arguments.all(|(&left, &right)| resemble(store, left, right, depth - 1))
        }
        (false, true) if store.is_variable(left) => may_have_sort(store, right, store.sort(left)),
        (true, false) if store.is_variable(right) => may_have_sort(store, left, store.sort(right)),
        _ => store.kind(left) == store.kind(right),
    }
}

/// Whether some instance of a term that keeps its top symbol may have `sort`.
pub(super) fn may_have_sort(store: &Store, term: TermId, sort: SortId) -> bool {
    store.has_sort(term, sort) || (!store.is_ground(term) && store.signature().can_yield(store.op(term), sort))
}
