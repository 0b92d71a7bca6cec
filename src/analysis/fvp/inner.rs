//! The calls inside variants that are searched too, when the flat terms show no loop.

use super::flat::named;
use super::row::{Row, Start};
use crate::narrow::{NodeId, Tree};
use crate::signature::SortId;
use crate::term::{Store, TermId};
use crate::util::Set;

const MOST_INNER_TERMS: usize = 40;
const LARGEST_INNER_TERM: u32 = 12;
/// Of one tree.
const MOST_NODES_READ: usize = 60;

/// The smallest calls in the variants of the open rows, up to renaming, without the rows' own terms.
pub fn inner_terms(rows: &mut [Row], shared: &mut Store) -> Vec<Start> {
    let mut seen: Set<TermId> = rows.iter().map(|row| row.start.term).collect();
    let mut starts = Vec::new();
    for tree in rows.iter_mut().filter(|row| row.is_open()).filter_map(|row| row.tree.as_mut()) {
        for call in small_calls(tree) {
            let mut term = [call];
            shared.import(&tree.store, &mut term);
            let sorts: Vec<SortId> =
                shared.renumber(&mut term).into_iter().map(|variable| shared.sort(variable)).collect();
            if seen.insert(term[0]) {
                starts.push(Start { term: term[0], variables: named(&sorts) });
            }
        }
    }
    shared.keep();
    starts.sort_by_key(|start| shared.size(start.term));
    starts.truncate(MOST_INNER_TERMS);
    starts
}

fn small_calls(tree: &mut Tree) -> Vec<TermId> {
    let terms: Vec<TermId> = NodeId::below(tree.nodes().len().min(MOST_NODES_READ)).map(|id| tree.term(id)).collect();
    let mut calls = tree.store.subterms(&terms);
    let store = &tree.store;
    calls.retain(|&term| !store.is_ground(term) && !store.is_variable(term) && store.size(term) <= LARGEST_INNER_TERM);
    calls.retain(|&term| !tree.theory().variant_equations_at(store.op(term)).is_empty());
    calls
}
