//! Termination: a measure that every equation lowers, or a term that rewrites to one with an instance of itself inside.

use std::ops::ControlFlow;

use super::checker::Checker;
use super::finding::{Finding, Unsure};
use super::interpretation::{self, Linear};
use super::inventory::{Feature, Handled, Theorem, Use};
use super::path_order;
use super::rule::Rule;
use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Want};
use crate::rewrite::EquationId;
use crate::signature::OpId;
use crate::term::{TermId, Visit};
use crate::util::Short;

/// The search for a loop looks at this many successors of a term, and at none that is larger than this.
const MOST_SUCCESSORS: usize = 60;
const LARGEST_SUCCESSOR: u32 = 400;

pub enum Measure {
    NoEquations,
    /// The number of symbols, not counting identities and their operators.
    Size,
    /// Pairs of a greater and a smaller operator.
    PathOrder(Vec<(OpId, OpId)>),
    /// For the operators that do not just count as one symbol.
    Interpretation(Vec<(OpId, Linear)>),
}

/// `start` rewrites to `end`, which holds an instance of it. Their variables are those of the first equation.
pub struct Cycle {
    pub start: TermId,
    pub end: TermId,
    pub equations: Vec<EquationId>,
    /// The operator whose identity the step rewrites, unseen in `start`.
    pub identity: Option<OpId>,
}

pub struct Terminating {
    pub measure: Measure,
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
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

pub(super) fn check(checker: &mut Checker, budget: &Budget) -> Limited<Finding<Terminating, Cycle>> {
    if let Some(cycle) = checker.cycle_by_identity(budget)? {
        return Ok(Finding::No(cycle));
    }
    let rules: Vec<[TermId; 2]> =
        checker.scope.equations.iter().map(|&id| Rule::written(&checker.theory, id).sides()).collect();
    let premise = premise(checker);
    let mut measure = None;
    if premise.is_ok() {
        measure = quick_measure(checker, &rules, budget)?;
    }
    if measure.is_none() {
        for id in checker.scope.own.clone() {
            if let Some(cycle) = checker.cycle_from(id, budget)? {
                return Ok(Finding::No(cycle));
            }
        }
    }
    let handled = match premise {
        Ok(handled) => handled,
        Err(obstacle) => return Ok(obstacle.into()),
    };
    if measure.is_none() {
        measure = interpretation::search(&mut checker.store, &rules, budget)?.map(Measure::Interpretation);
    }
    Ok(measure.map_or(Finding::Unknown(Unsure::NoOrderFound), |measure| {
        Finding::Yes(Terminating { measure, _handled: handled })
    }))
}

fn premise(checker: &Checker) -> Result<Handled<Terminating>, Use> {
    let handled = checker.inventory.admit()?;
    // The measures rely on sorts to say which variables can be an identity, and a membership can change that.
    let has_identity = checker.scope.ops.iter().any(|&op| checker.store.identity(op).is_some());
    match checker.inventory.find(Feature::Membership) {
        Some(membership) if has_identity => Err(membership),
        _ => Ok(handled),
    }
}

fn quick_measure(checker: &mut Checker, rules: &[[TermId; 2]], budget: &Budget) -> Limited<Option<Measure>> {
    if rules.is_empty() {
        return Ok(Some(Measure::NoEquations));
    }
    if interpretation::size_decreases(&checker.store, rules) {
        return Ok(Some(Measure::Size));
    }
    Ok(path_order::search(&mut checker.store, rules, budget)?.map(Measure::PathOrder))
}

impl Checker {
    /// If the identity `e` rewrites to `t`, then `t`, which is `t * e`, rewrites to `t * t`. No measure sees that `e`.
    fn cycle_by_identity(&mut self, budget: &Budget) -> Limited<Option<Cycle>> {
        for op in self.theory.clone().signature().ops() {
            let Some(identity) = self.store.identity(op) else { continue };
            for subterm in self.evaluated_subterms(identity) {
                let steps = self.rewrites_at(identity, subterm, budget)?;
                if let Some((start, number)) = steps.into_iter().find(|&(result, _)| result != identity) {
                    let end = self.store.make(op, &[start, start]);
                    return Ok(Some(Cycle { start, end, equations: vec![number], identity: Some(op) }));
                }
            }
        }
        Ok(None)
    }

    /// Starts from an equation's left side, as it is and with identities for its variables.
    fn cycle_from(&mut self, number: EquationId, budget: &Budget) -> Limited<Option<Cycle>> {
        if !self.is_unconditional(number) {
            return Ok(None);
        }
        let (sides, count) =
            (Rule::written(&self.theory, number).sides(), self.theory.equations[number].variables.len());
        let mut substitutions = vec![vec![TermId::NONE; count]];
        for unit in self.store.units().to_vec() {
            let fits = |index: &usize| self.store.has_sort(unit, self.theory.equations[number].variables[*index].sort);
            let only =
                |chosen: Option<usize>| {
                    (0..count)
                        .map(|index| {
                            if fits(&index) && chosen.is_none_or(|chosen| chosen == index) {
                                unit
                            } else {
                                TermId::NONE
                            }
                        })
                        .collect()
                };
            substitutions.extend((0..count).filter(fits).map(Some).chain([None]).map(only));
        }
        for substitution in substitutions {
            let [start, first] = sides.map(|side| self.store.apply(side, &substitution));
            let (mut reached, mut next) = (vec![(first, vec![number])], 0);
            while let Some((term, equations)) = reached.get(next).cloned().filter(|_| next < MOST_SUCCESSORS) {
                next += 1;
                self.store.keep();
                for subterm in self.evaluated_subterms(term) {
                    if Matcher::default()
                        .solve_within(&mut self.store, (start, subterm), Want::Existence, budget, &mut |_, _| {
                            Ok(ControlFlow::Break(()))
                        })?
                        .is_break()
                    {
                        return Ok(Some(Cycle { start, end: term, equations, identity: None }));
                    }
                    for (result, used) in self.rewrites_at(term, subterm, budget)? {
                        if self.store.size(result) <= LARGEST_SUCCESSOR
                            && reached.iter().all(|&(known, _)| known != result)
                        {
                            reached.push((result, [&equations[..], &[used]].concat()));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// A strategy may leave arguments alone, and a loop there is none.
    fn evaluated_subterms(&mut self, term: TermId) -> Vec<TermId> {
        let mut found = Vec::new();
        self.store.walk(&[term], |store, subterm| {
            found.push(subterm);
            Visit::enter_if(!store.is_variable(subterm) && store.signature().op(store.op(subterm)).strategy.is_empty())
        });
        found
    }

    fn rewrites_at(&mut self, term: TermId, subterm: TermId, budget: &Budget) -> Limited<Short<(TermId, EquationId)>> {
        let mut results = Short::new();
        for &number in self.scope.own.iter().filter(|&&number| self.is_unconditional(number)).collect::<Vec<_>>() {
            if let Some(result) = self.rewriter.apply_equation(&mut self.store, number, subterm, budget)? {
                let position = self.store.position(term, subterm).unwrap_or_default();
                results.push((self.store.replace(term, &position, result, &[]), number));
            }
        }
        Ok(results)
    }
}
