//! Which sorts a term can gain through memberships, beyond those that its declarations give it.
//!
//! The answers err towards yes. They only decide which variables of a pattern need their sorts checked late.

use super::statement::Membership;
use crate::signature::{OpId, SortId};
use crate::term::{Store, TermId};
use crate::util::{Map, deep};

pub struct Gains {
    /// The sorts of the memberships, and those that an overloaded operator then gives.
    gained: Vec<SortId>,
    /// Each membership's left side and sort.
    memberships: Vec<(TermId, SortId)>,
    /// The sorts that a term with this top symbol may have, for the operators that were asked about.
    by_top: Map<OpId, Vec<SortId>>,
}

impl Gains {
    pub fn new(store: &Store, memberships: &[Membership]) -> Self {
        let mut gains = Self {
            gained: memberships.iter().map(|membership| membership.sort).collect(),
            memberships: memberships.iter().map(|membership| (membership.lhs, membership.sort)).collect(),
            by_top: Map::default(),
        };
        // An argument that gains a sort may make another declaration of its parent apply.
        let signature = store.signature();
        let mut next = 0;
        while let Some(&sort) = gains.gained.get(next) {
            next += 1;
            let takes = |&place: &SortId| !signature.sorts.is_kind(place) && signature.leq(sort, place);
            for declaration in signature.ops().flat_map(|op| &signature.op(op).declarations) {
                if declaration.domain.iter().any(takes) && !gains.gained.contains(&declaration.range) {
                    gains.gained.push(declaration.range);
                }
            }
        }
        gains
    }

    /// Whether memberships can give this sort to a term that does not have it by its declarations.
    pub fn includes(&self, store: &Store, sort: SortId) -> bool {
        let signature = store.signature();
        !signature.sorts.is_kind(sort) && self.gained.iter().any(|&gained| signature.leq(gained, sort))
    }

    /// Whether some term with `top` on top may have the sort, by declarations or by memberships.
    pub fn may_have(&mut self, store: &Store, top: OpId, sort: SortId) -> bool {
        let sorts = self.by_top.entry(top).or_insert_with(|| sorts_with_top(store, top, &self.memberships));
        sorts.iter().any(|&own| store.signature().leq(own, sort))
    }
}

/// The least set that has the declared ranges, and the sort of each membership that then may apply.
fn sorts_with_top(store: &Store, top: OpId, memberships: &[(TermId, SortId)]) -> Vec<SortId> {
    let operator = store.signature().op(top);
    let mut sorts: Vec<SortId> = operator.declarations.iter().map(|declaration| declaration.range).collect();
    loop {
        let is_new = |&&(lhs, sort): &&(TermId, SortId)| !sorts.contains(&sort) && may_match(store, lhs, top, &sorts);
        match memberships.iter().find(is_new) {
            Some(&(_, sort)) => sorts.push(sort),
            None => return sorts,
        }
    }
}

/// Whether a pattern may match a term that has `top` on top and one of these sorts.
fn may_match(store: &Store, pattern: TermId, top: OpId, sorts: &[SortId]) -> bool {
    if store.is_variable(pattern) {
        return sorts.iter().any(|&sort| store.signature().leq(sort, store.sort(pattern)));
    }
    // A subject with another top symbol is matched by one argument, when the others disappear.
    let is_matched_by = |&argument: &TermId| deep(|| may_match(store, argument, top, sorts));
    store.op(pattern) == top || (store.is_collapsible(pattern) && store.args(pattern).iter().any(is_matched_by))
}

#[test]
fn a_list_can_gain_the_sort_of_a_membership_about_lists_and_no_other() {
    let module = crate::testing::try_module(
        "sorts Odd Item Path . subsorts Odd < Item < Path . op _;_ : [Path] [Path] -> [Path] [assoc] .
         mb I:Item ; P:Path : Path . mb I:Item : Odd .",
    )
    .unwrap();
    let store = &module.theory.store;
    let sort = |name| module.syntax.sort(name).unwrap();
    let list = module.syntax.ops_named("_;_")[0];
    let mut gains = Gains::new(store, &module.theory.memberships);
    assert!(gains.includes(store, sort("Item")));
    assert!(gains.may_have(store, list, sort("Path")));
    assert!(!gains.may_have(store, list, sort("Item")));
}
