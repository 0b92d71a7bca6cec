//! What all the checks of one theory share.

use std::sync::Arc;

use super::error_terms::Losses;
use super::inventory::Inventory;
use super::scope::{Scope, Subject};
use crate::budget::{Budget, Limited};
use crate::rewrite::{EquationId, Rewriter, Theory};
use crate::signature::{OpId, SortId};
use crate::term::{Store, TermId};
use crate::util::{Map, Short};

pub struct Checker {
    pub theory: Arc<Theory>,
    pub store: Store,
    pub rewriter: Rewriter,
    pub scope: Scope,
    pub inventory: Inventory,
    pub losses: Losses,
}

impl Checker {
    pub fn new(subject: Subject, budget: &Budget) -> Limited<Self> {
        let theory = subject.theory.clone();
        let mut store = theory.store.clone();
        let scope = Scope::new(subject, &mut store);
        let mut inventory = Inventory::take(subject, &scope, &mut store, budget)?;
        let losses = Losses::find(&scope, &mut store, &mut inventory, budget)?;
        Ok(Self { rewriter: Rewriter::new(theory.clone()), theory, store, scope, inventory, losses })
    }

    /// Whether the equation applies to every instance of its left side.
    pub fn is_unconditional(&self, id: EquationId) -> bool {
        let equation = &self.theory.equations[id];
        equation.condition.is_empty() && !equation.owise
    }

    pub fn rest_sorts(&self, lhs: TermId) -> Short<SortId> {
        self.losses.rest_sorts(&self.store, lhs)
    }
}

/// Items with a left side, by the top symbols that its instances can have.
pub struct ByTop<T> {
    rigid: Map<OpId, Vec<T>>,
    /// By kind.
    anywhere: Map<SortId, Vec<T>>,
    by_kind: Map<SortId, Vec<T>>,
}

impl<T: Copy + Ord> ByTop<T> {
    pub fn new(store: &Store, items: impl IntoIterator<Item = (TermId, T)>) -> Self {
        let mut index = Self { rigid: Map::default(), anywhere: Map::default(), by_kind: Map::default() };
        for (lhs, item) in items {
            index.by_kind.entry(store.kind(lhs)).or_default().push(item);
            if store.is_rigid(lhs) {
                index.rigid.entry(store.op(lhs)).or_default().push(item);
            } else {
                index.anywhere.entry(store.kind(lhs)).or_default().push(item);
            }
        }
        index
    }

    /// Those whose left side may match `term`, in order.
    pub fn matching(&self, store: &Store, term: TermId) -> Vec<T> {
        let lists = [self.rigid.get(&store.op(term)), self.anywhere.get(&store.kind(term))];
        let mut items: Vec<T> = lists.into_iter().flatten().flatten().copied().collect();
        items.sort_unstable();
        items
    }

    /// Those whose left side may unify with `term`, which is no variable, in order.
    pub fn unifying(&self, store: &Store, term: TermId) -> Vec<T> {
        if store.is_rigid(term) {
            return self.matching(store, term);
        }
        self.by_kind.get(&store.kind(term)).cloned().unwrap_or_default()
    }
}
