//! What all runs of completion share, and small questions about equations.

use super::fact::{Derivation, Fact, FactId, Sides};
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::term::{Store, TermId, VarId};
use crate::unify::{Declarations, Specialiser};

pub struct Workspace {
    pub store: Store,
    pub facts: Vec<Fact>,
    pub matcher: Matcher,
    /// In attempts to match, and what costs as much. Runs take turns by this, so results do not depend on the clock.
    pub work: usize,
}

impl Workspace {
    pub fn new(store: Store) -> Self {
        Self { store, facts: Vec::new(), matcher: Matcher::default(), work: 0 }
    }

    /// A law keeps its variables. Those of any other fact are numbered in their order of appearance.
    pub fn record(&mut self, derivation: Derivation) -> FactId {
        let mut sides = derivation.ends();
        if sides != derivation.start {
            self.store.renumber(&mut sides);
        }
        self.facts.push(Fact { sides, derivation });
        FactId::new(self.facts.len() - 1)
    }

    pub fn sides(&self, id: FactId) -> Sides {
        self.facts[id].sides
    }

    pub fn size(&self, [left, right]: Sides) -> usize {
        self.store.size(left) as usize + self.store.size(right) as usize
    }

    /// Whether rewriting can use the equation in this direction at all.
    pub fn is_rule(&mut self, sides: Sides) -> bool {
        let on_left = self.store.variables(&sides[..1]);
        !self.store.is_variable(sides[0]) && self.store.variables(&sides).len() == on_left.len()
    }

    /// Whether in each instance the right side has every sort that the left side has.
    pub fn keeps_sorts(&mut self, [lhs, rhs]: Sides, budget: &Budget) -> Limited<bool> {
        let store = &mut self.store;
        let signature = store.signature().clone();
        let kind = store.kind(lhs);
        for sort in signature.sorts.below(kind) {
            if store.has_sort(rhs, sort) {
                continue;
            }
            for specialisation in Specialiser::new(store, budget, Declarations::All).solve(&[(lhs, sort)])? {
                let instance = store.apply(rhs, &specialisation);
                if !store.has_sort(instance, sort) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether the two lists of terms differ only in the names of their variables.
    pub fn are_alike(&mut self, these: &[TermId], those: &[TermId], budget: &Budget) -> Limited<bool> {
        let store = &mut self.store;
        let may_be_alike =
            |(&this, &that)| store.size(this) == store.size(that) && store.kind(this) == store.kind(that);
        Ok(these.iter().zip(those).all(may_be_alike)
            && self.matcher.subsumes(store, these, those, budget)?
            && self.matcher.subsumes(store, those, these, budget)?)
    }

    /// The equation with one variable for all those of a sort. Equations that are alike have the same shape.
    pub fn shape(&mut self, mut sides: Sides) -> Sides {
        let variables = self.store.variables(&sides);
        let merging = self.store.renaming(&variables, std::iter::repeat(VarId::new(0)));
        self.store.apply_all(&mut sides, &merging);
        sides
    }

    /// The shapes of a set of equations, to recognise it by.
    pub fn fingerprint(&mut self, equations: &[Sides]) -> Vec<Sides> {
        let mut shapes: Vec<Sides> = equations.iter().map(|&sides| self.shape(sides)).collect();
        shapes.sort_unstable();
        shapes
    }
}
