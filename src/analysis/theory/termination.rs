//! Termination: a measure that every equation lowers, or a term that rewrites to one with an instance of itself inside.

use std::ops::ControlFlow;

use super::interpretation::{self, Linear};
use super::{Checker, Finding, Unsure, path_order};
use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Want};
use crate::rewrite::EquationId;
use crate::signature::OpId;
use crate::term::{TermId, Visit};
use crate::util::{Set, Short};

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

impl Checker {
    pub(super) fn terminating(&mut self, budget: &Budget) -> Limited<Finding<Measure, Cycle>> {
        if let Some(cycle) = self.cycle_by_identity(budget)? {
            return Ok(Finding::No(cycle));
        }
        let equations = self.reachable();
        let rules: Vec<[TermId; 2]> = equations.iter().map(|&number| self.plain(number).sides).collect();
        let mut obstacle = equations
            .iter()
            .copied()
            .find(|&number| !self.theory.equations[number].condition.is_empty())
            .map(Unsure::Conditional);
        for (&number, [_, rhs]) in equations.iter().zip(&rules) {
            if self.computes(*rhs) {
                obstacle.get_or_insert(Unsure::Builtin(number));
            }
        }
        if obstacle.is_none() {
            if rules.is_empty() {
                return Ok(Finding::Yes(Measure::NoEquations));
            }
            if interpretation::size_decreases(&self.store, &rules) {
                return Ok(Finding::Yes(Measure::Size));
            }
            if let Some(precedence) = path_order::search(&mut self.store, &rules, budget)? {
                return Ok(Finding::Yes(Measure::PathOrder(precedence)));
            }
        }
        for number in self.own.clone() {
            if let Some(cycle) = self.cycle_from(number, budget)? {
                return Ok(Finding::No(cycle));
            }
        }
        Ok(match obstacle {
            Some(obstacle) => Finding::Unknown(obstacle),
            None => interpretation::search(&mut self.store, &rules, budget)?
                .map_or(Finding::Unknown(Unsure::NoOrderFound), |found| Finding::Yes(Measure::Interpretation(found))),
        })
    }

    /// The user's equations, and the prelude's for the operators that those use.
    fn reachable(&mut self) -> Vec<EquationId> {
        let (mut equations, mut next) = (self.own.clone(), 0);
        while let Some(&number) = equations.get(next) {
            next += 1;
            let used: Set<OpId> =
                self.store.subterms(&self.plain(number).sides).into_iter().map(|term| self.store.op(term)).collect();
            for (other, equation) in EquationId::enumerate(&self.theory.equations) {
                if equation.executable && used.contains(&self.store.op(equation.lhs)) && !equations.contains(&other) {
                    equations.push(other);
                }
            }
        }
        equations
    }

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
        if self.is_conditional(number) {
            return Ok(None);
        }
        let (sides, count) = (self.plain(number).sides, self.theory.equations[number].variables.len());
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
        for &number in self.own.iter().filter(|&&number| !self.is_conditional(number)).collect::<Vec<_>>() {
            if let Some(result) = self.rewriter.apply_equation(&mut self.store, number, subterm, budget)? {
                let position = self.store.position(term, subterm).unwrap_or_default();
                results.push((self.store.replace(term, &position, result, &[]), number));
            }
        }
        Ok(results)
    }
}
