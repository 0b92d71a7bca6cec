//! Termination: checks the premises that `crate::termination` leaves to its caller, and shares the time between the
//! searches for a proof and for a loop.

use super::checker::Checker;
use super::finding::{Finding, Unsure};
use super::inventory::{Feature, Handled, Theorem};
use crate::budget::{Budget, Halt, Limited};
use crate::termination::{Effort, Loop, Proof, Rule, Sorting, find_loop, loop_by_identity, prove};

pub struct Terminating {
    pub proof: Proof,
    _handled: Handled<Self>,
}

impl Theorem for Terminating {
    /// Sorts, strategies and `owise` only take steps away. A built-in operation that no right side calls is used up.
    const HANDLES: &[Feature] = &[
        Feature::Owise,
        Feature::Membership,
        Feature::Comparison,
        Feature::BuiltinOnLeft,
        Feature::OverloadedBuiltin,
        Feature::Strategy,
        Feature::UnfitSorts,
        Feature::OneSidedIdentity,
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

pub(super) fn check(checker: &mut Checker, effort: Effort, budget: &Budget) -> Limited<Finding<Terminating, Loop>> {
    // A proof must cover all equations. A loop may only use those that are sure to apply.
    let rule = |&id| Rule::of(&checker.theory, id);
    let all: Vec<Rule> = checker.scope.equations.iter().map(rule).collect();
    let sure: Vec<Rule> = checker.scope.own.iter().filter(|&&id| checker.is_unconditional(id)).map(rule).collect();
    if let Some(found) = loop_by_identity(&mut checker.store, &sure, budget)? {
        return Ok(Finding::No(found));
    }

    // Proofs rely on sorts to say which variables can be an identity, and a membership can change that.
    let has_identity = !checker.store.units().is_empty();
    let membership = checker.inventory.find(Feature::Membership).filter(|_| has_identity);
    let sorting = if membership.is_some() { Sorting::Unknown } else { Sorting::ByDeclarations };
    let rounds: &[Effort] = match effort {
        Effort::Glance => &[Effort::Glance],
        Effort::Full => &[Effort::Glance, Effort::Full],
    };
    let mut unsure = membership.map_or(Unsure::NoOrderFound, Unsure::Unhandled);
    for &round in rounds {
        match checker.inventory.admit() {
            Ok(handled) => {
                let outcome = prove(&checker.store, &all, sorting, round, &budget.portion(7, 8));
                if let Some(proof) = unless_late(outcome, &mut unsure)? {
                    return Ok(Finding::Yes(Terminating { proof, _handled: handled }));
                }
            }
            // The verdict is most likely `unknown`, and that should come at once.
            Err(_) if round == Effort::Full => break,
            Err(_) => {}
        }
        let outcome = find_loop(&mut checker.store, &sure, round, &budget.share(2));
        if let Some(found) = unless_late(outcome, &mut unsure)? {
            return Ok(Finding::No(found));
        }
    }
    Ok(match checker.inventory.admit::<Terminating>() {
        Ok(_) => Finding::Unknown(unsure),
        Err(obstacle) => obstacle.into(),
    })
}

/// A search that has used up its share of the time leaves the rest to the others.
fn unless_late<T>(outcome: Limited<Option<T>>, unsure: &mut Unsure) -> Limited<Option<T>> {
    if let Err(Halt::Time) = outcome {
        *unsure = Unsure::Halted(Halt::Time);
        return Ok(None);
    }
    outcome
}
