//! The search for a proof: which methods are tried, and in which order. Nothing here needs to be trusted.

mod circuit;
mod encoding;
mod family;
mod interpretation;
mod knuth_bendix;
mod numbers;
mod orient;
mod path_order;
mod precedence;
mod steps;

pub use self::family::Family;
pub use self::orient::Orienter;
use self::steps::Attempt;
use super::check::{Outcome, PairChecker, Proof, RuleChecker};
use super::rule::Effort;
use crate::budget::{Budget, Limited};

const fn attempt(family: Family, conflicts: usize) -> Attempt {
    Attempt { family, conflicts }
}

/// A larger system goes straight to dependency pairs, which split it into small problems.
const MOST_RULES_AT_ONCE: usize = 250;

const FOR_RULES: &[Attempt] =
    &[attempt(Family::Path, 3000), attempt(Family::LINEAR, 500), attempt(Family::KnuthBendix, 500)];

const FOR_PAIRS_FIRST: &[Attempt] = &[
    attempt(Family::SUMS, 1000),
    attempt(Family::MAXIMA, 1000),
    attempt(Family::Path, 1000),
    attempt(Family::LINEAR, 1000),
];

const FOR_PAIRS_LATER: &[Attempt] = &[
    attempt(Family::SMALL_MATRICES, 2000),
    attempt(Family::MIXED, 4000),
    attempt(Family::PRODUCTS, 2000),
    attempt(Family::ARCTIC_MATRICES, 2000),
    attempt(Family::LARGE_MATRICES, 3000),
    attempt(Family::MATRICES, 3000),
    attempt(Family::QUADRATIC, 1000),
    attempt(Family::LARGE_ARCTIC_MATRICES, 3000),
    attempt(Family::WIDE_LINEAR, 1000),
];

pub fn search(mut checker: RuleChecker, effort: Effort, budget: &Budget) -> Limited<Option<Proof>> {
    if checker.goal().1.len() <= MOST_RULES_AT_ONCE {
        for &attempt in FOR_RULES {
            while remove_rules(&mut checker, attempt, budget)? == Outcome::Accepted {}
        }
    }
    let attempts = match effort {
        Effort::Glance => FOR_PAIRS_FIRST.to_vec(),
        Effort::Full => [FOR_PAIRS_FIRST, FOR_PAIRS_LATER].concat(),
    };
    let mut checker = checker.into_pairs(budget)?;
    while remove_pairs(&mut checker, &attempts, budget)? == Outcome::Accepted {}
    Ok(checker.finish())
}

fn remove_rules(checker: &mut RuleChecker, attempt: Attempt, budget: &Budget) -> Limited<Outcome> {
    let (terms, rules) = checker.goal();
    if rules.is_empty() {
        return Ok(Outcome::Rejected);
    }
    let Some(order) = steps::order_for_rules(terms, rules, attempt, budget)? else { return Ok(Outcome::Rejected) };
    checker.remove_rules(order, budget).map(expected)
}

fn remove_pairs(checker: &mut PairChecker, attempts: &[Attempt], budget: &Budget) -> Limited<Outcome> {
    let Some(cycle) = checker.goal() else { return Ok(Outcome::Rejected) };
    if let Some(projection) = steps::projection(cycle, budget)? {
        return checker.project(projection, budget).map(expected);
    }
    for &attempt in attempts {
        let Some(cycle) = checker.goal() else { break };
        if let Some(order) = steps::order_for_pairs(cycle, attempt, budget)? {
            return checker.reduce(order, budget).map(expected);
        }
    }
    Ok(Outcome::Rejected)
}

fn expected(outcome: Outcome) -> Outcome {
    debug_assert_eq!(outcome, Outcome::Accepted, "the circuit and the checker agree");
    outcome
}
