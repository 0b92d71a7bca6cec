//! Sort-decreasingness: no instance of an equation has a right side of a higher sort than its left side.

use super::checker::Checker;
use super::error_terms::Ascent;
use super::finding::Finding;
use super::inventory::{Feature, Handled, Place, Theorem, Use};
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::unify::{Declarations, Specialiser};

pub struct SortDecreasing {
    _handled: Handled<Self>,
}

impl Theorem for SortDecreasing {
    const HANDLES: &[Feature] = &[
        Feature::Condition,
        Feature::Owise,
        Feature::Comparison,
        Feature::BuiltinOnLeft,
        Feature::BuiltinOnRight,
        Feature::Strategy,
        Feature::RewrittenIdentity,
        Feature::VariableLeftSide,
        Feature::CollapsingLeftSide,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

pub struct RaisesSort {
    pub ascent: Ascent,
    _handled: Handled<Self>,
}

impl Theorem for RaisesSort {
    /// A membership may give the right side the sort after all.
    const HANDLES: &[Feature] = &[
        Feature::Condition,
        Feature::Owise,
        Feature::Comparison,
        Feature::BuiltinOnLeft,
        Feature::BuiltinOnRight,
        Feature::OverloadedBuiltin,
        Feature::Strategy,
        Feature::Idempotence,
        Feature::RewrittenIdentity,
        Feature::VariableLeftSide,
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

pub(super) fn check(checker: &Checker) -> Finding<SortDecreasing, RaisesSort> {
    let ascents = &checker.losses.ascents;
    let Some(first) = ascents.first() else {
        return match checker.inventory.admit() {
            Ok(handled) => Finding::Yes(SortDecreasing { _handled: handled }),
            Err(obstacle) => obstacle.into(),
        };
    };
    let Some(&ascent) = ascents.iter().find(|ascent| checker.is_unconditional(ascent.equation)) else {
        return Use { feature: Feature::Condition, place: Place::Equation(first.equation) }.into();
    };
    match checker.inventory.admit() {
        Ok(handled) => Finding::No(RaisesSort { ascent, _handled: handled }),
        Err(obstacle) => obstacle.into(),
    }
}

/// Whether some instance of `term`, which is no variable, has a sort by a declaration of its top operator.
pub fn has_sorted_instance(store: &mut Store, term: TermId, budget: &Budget) -> Limited<bool> {
    let signature = store.signature().clone();
    if !signature.sorts.is_kind(store.sort(term)) {
        return Ok(true);
    }
    for declaration in &signature.op(store.op(term)).declarations {
        if !Specialiser::new(store, budget, Declarations::All).solve(&[(term, declaration.range)])?.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}
