//! Sort-decreasingness, and the sorts that a term can lose if it fails.
//!
//! Sorts are monotone, so for each sort only the most general ways for a left side to have it need a look.

use super::{Checker, Finding, Unsure};
use crate::budget::{Budget, Limited};
use crate::rewrite::EquationId;
use crate::signature::{Declaration, SortId};
use crate::term::TermId;
use crate::unify::{Declarations, Specialiser};
use crate::util::Set;

/// An instance of an equation, over its own variable indices, whose left side has a sort that its right side lacks.
#[derive(Clone, Copy)]
pub struct Ascent {
    pub equation: EquationId,
    pub sides: [TermId; 2],
    pub(super) sort: SortId,
}

impl Checker {
    /// By declared sorts alone.
    pub(super) fn ascents(&mut self, budget: &Budget) -> Limited<Vec<Ascent>> {
        let mut ascents = Vec::new();
        for &equation in &self.own {
            let plain = self.plain(equation).sides;
            for sort in self.theory.signature().sorts.below(self.store.kind(plain[0])) {
                for specialisation in
                    Specialiser::new(&mut self.store, budget, Declarations::All).solve(&[(plain[0], sort)])?
                {
                    let sides = plain.map(|side| self.store.apply(side, &specialisation));
                    ascents.extend((!self.store.has_sort(sides[1], sort)).then_some(Ascent { equation, sides, sort }));
                }
            }
        }
        self.store.keep();
        Ok(ascents)
    }

    pub(super) fn sort_decreasing(&mut self, ascents: &[Ascent]) -> Finding<(), Ascent> {
        if self.memberships_matter() || !(ascents.is_empty() || self.theory.memberships.is_empty()) {
            return Finding::Unknown(Unsure::Memberships);
        }
        match (ascents.iter().find(|ascent| !self.is_conditional(ascent.equation)), ascents.first()) {
            (Some(&ascent), _) => Finding::No(ascent),
            (None, Some(ascent)) => Finding::Unknown(Unsure::Conditional(ascent.equation)),
            (None, None) => Finding::Yes(()),
        }
    }

    /// Whether a membership may give a sort to a part of a left side, which unification would not know.
    pub(super) fn memberships_matter(&mut self) -> bool {
        let sides: Vec<TermId> = self.own.iter().map(|&number| self.theory.equations[number].lhs).collect();
        let kinds: Set<SortId> = self.store.subterms(&sides).into_iter().map(|term| self.store.kind(term)).collect();
        self.theory.memberships.iter().any(|membership| kinds.contains(&self.store.kind(membership.lhs)))
    }

    /// The sorts that a step anywhere in a term may take from it. It errs towards more.
    pub(super) fn losable_sorts(&self, ascents: &[Ascent], budget: &Budget) -> Limited<Set<SortId>> {
        let signature = self.theory.signature();
        let mut losable: Set<SortId> = ascents.iter().map(|ascent| ascent.sort).collect();
        let mut known = 0;
        while std::mem::replace(&mut known, losable.len()) < losable.len() {
            for declarations in signature.ops().map(|op| &signature.op(op).declarations) {
                for own in declarations {
                    budget.spend(declarations.len())?;
                    // Another declaration may still take the argument that has lost its sort.
                    let rescues = |other: &Declaration, place: usize| {
                        !losable.contains(&other.domain[place])
                            && own.domain.iter().zip(&other.domain).all(|(&low, &high)| signature.leq(low, high))
                    };
                    let is_lost = |&sort: &SortId| {
                        (0..own.domain.len()).any(|place| {
                            !declarations.iter().any(|other| signature.leq(other.range, sort) && rescues(other, place))
                        })
                    };
                    if own.domain.iter().any(|sort| losable.contains(sort)) {
                        let above = signature.sorts.all().filter(|&sort| signature.leq(own.range, sort));
                        let lost: Vec<SortId> =
                            above.filter(|&sort| !signature.sorts.is_kind(sort)).filter(is_lost).collect();
                        losable.extend(lost);
                    }
                }
            }
        }
        Ok(losable)
    }
}
