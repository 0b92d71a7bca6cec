//! Finds the templates of an unfolded loop at whose top an equation may ever apply. It errs towards more.
//!
//! At first no template is taken to be rewritten. One that a left side may match is *restless*: from then on anything
//! may stand in its place. When no further one is found, no derivation has a first step at any of the others.

use super::loops::arguments;
use super::unfolding::{Place, Shape, Unfolding};
use crate::analysis::theory::{ByTop, computes};
use crate::budget::{Budget, Limited};
use crate::signature::OpId;
use crate::term::TermId;
use crate::util::deep;

pub fn mark_restless(unfolding: &mut Unfolding, left_sides: &ByTop<TermId>, budget: &Budget) -> Limited<()> {
    let mut calm = unfolding.templates();
    loop {
        let known = unfolding.restless.len();
        for template in std::mem::take(&mut calm) {
            let mut tester = Tester { unfolding, budget };
            if tester.may_change_somewhere(tester.unfolding.places(template), left_sides)? {
                unfolding.restless.insert(template);
            } else {
                calm.push(template);
            }
        }
        if unfolding.restless.len() == known {
            return Ok(());
        }
    }
}

/// What is left to match.
#[derive(Clone, Default)]
struct Attempt {
    pairs: Vec<(TermId, Shape)>,
    sums: Vec<Sum>,
    bound: Vec<(TermId, Shape)>,
}

/// Each pattern needs a summand of its own. Others may be left over, and their order does not count.
#[derive(Clone)]
struct Sum {
    op: OpId,
    rigid: Vec<TermId>,
    variables: Vec<TermId>,
    summands: Vec<Shape>,
}

struct Tester<'a, 'u> {
    unfolding: &'a mut Unfolding<'u>,
    budget: &'a Budget,
}

impl Tester<'_, '_> {
    fn may_change_somewhere(
        &mut self,
        places: impl Iterator<Item = Place>,
        left_sides: &ByTop<TermId>,
    ) -> Limited<bool> {
        for place in places {
            let store = &self.unfolding.store;
            let candidates = left_sides.matching(store, place.term);
            if computes(store.signature().op(store.op(place.term))) || self.may_collapse(place) {
                return Ok(true);
            }
            // Whatever matches here matches there too.
            if self.unfolding.is_part_of_longer_sum(place) {
                continue;
            }
            for lhs in candidates {
                if self.may_match(Attempt { pairs: vec![(lhs, Shape::Application(place))], ..Attempt::default() })? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether an argument may be the operator's identity.
    fn may_collapse(&mut self, place: Place) -> bool {
        let op = self.unfolding.store.op(place.term);
        let Some(identity) = self.unfolding.store.identity(op) else { return false };
        let arguments = self.unfolding.arguments(place);
        arguments.into_iter().any(|argument| match argument {
            Shape::Any => true,
            Shape::Constant(..) => false,
            Shape::Application(inner) => self.unfolding.store.op(inner.term) == self.unfolding.store.op(identity),
        })
    }

    fn may_match(&mut self, mut attempt: Attempt) -> Limited<bool> {
        while let Some((pattern, shape)) = attempt.pairs.pop() {
            self.budget.tick()?;
            let store = &self.unfolding.store;
            let axioms = store.axioms(pattern);
            if shape == Shape::Any || (store.is_collapsible(pattern) && !axioms.assoc) {
                continue;
            }
            let is_possible = if store.is_variable(pattern) {
                self.may_bind(&mut attempt, pattern, shape)?
            } else if axioms.assoc {
                self.defer_sum(&mut attempt, pattern, shape)
            } else {
                let Some(subjects) = self.below(pattern, shape) else { return Ok(false) };
                let patterns = arguments(self.unfolding.store, pattern);
                if axioms.comm {
                    let mut swapped = attempt.clone();
                    swapped.pairs.extend(patterns.iter().copied().zip(subjects.iter().rev().copied()));
                    if deep(|| self.may_match(swapped))? {
                        return Ok(true);
                    }
                }
                attempt.pairs.extend(patterns.into_iter().zip(subjects));
                true
            };
            if !is_possible {
                return Ok(false);
            }
        }
        self.may_match_sums(attempt)
    }

    /// The shape's arguments, if it has the top symbol of `term`.
    fn below(&mut self, term: TermId, shape: Shape) -> Option<Vec<Shape>> {
        let Shape::Application(place) = shape else { return None };
        self.has_top_of(term, shape).then(|| self.unfolding.arguments(place).into_vec())
    }

    /// Literals are told apart by more than their operator.
    fn has_top_of(&self, term: TermId, shape: Shape) -> bool {
        let Shape::Application(place) = shape else { return false };
        let store = &self.unfolding.store;
        if store.arity(term) == 0 { term == place.term } else { store.op(term) == store.op(place.term) }
    }

    fn may_bind(&mut self, attempt: &mut Attempt, variable: TermId, shape: Shape) -> Limited<bool> {
        for &(_, value) in attempt.bound.iter().filter(|&&(bound, _)| bound == variable) {
            if !self.may_equal(value, shape)? {
                return Ok(false);
            }
        }
        attempt.bound.push((variable, shape));
        let store = &self.unfolding.store;
        Ok(match shape {
            Shape::Any => true,
            Shape::Constant(constant, _) => store.fits(constant, store.sort(variable)),
            Shape::Application(place) => store.signature().can_yield(store.op(place.term), store.sort(variable)),
        })
    }

    /// Sums come last, when most variables are bound. False if there are too few summands.
    fn defer_sum(&mut self, attempt: &mut Attempt, pattern: TermId, shape: Shape) -> bool {
        let store = &self.unfolding.store;
        let op = store.op(pattern);
        let summands = self.unfolding.summands(op, shape);
        if summands.contains(&Shape::Any) {
            return true;
        }
        let needed = || store.args(pattern).iter().copied().filter(|&argument| !store.may_vanish_under(op, argument));
        let has_enough = needed().count() <= summands.len();
        let rigid = needed().filter(|&argument| store.is_rigid(argument)).collect();
        let variables = needed().filter(|&argument| store.is_variable(argument)).collect();
        attempt.sums.push(Sum { op, rigid, variables, summands });
        has_enough
    }

    fn may_match_sums(&mut self, mut attempt: Attempt) -> Limited<bool> {
        // A rigid argument is one of the summands: try each.
        if let Some(index) = attempt.sums.iter().position(|sum| !sum.rigid.is_empty()) {
            let pattern = attempt.sums[index].rigid.remove(0);
            for choice in 0..attempt.sums[index].summands.len() {
                if !self.has_top_of(pattern, attempt.sums[index].summands[choice]) {
                    continue;
                }
                let mut next = attempt.clone();
                let summand = next.sums[index].summands.swap_remove(choice);
                next.pairs.push((pattern, summand));
                if deep(|| self.may_match(next))? {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        for sum in &attempt.sums {
            for &variable in &sum.variables {
                if !self.has_share(sum, variable, &attempt.bound)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// A variable that is bound needs its value among the summands, and one that is repeated needs two equal ones.
    fn has_share(&mut self, sum: &Sum, variable: TermId, bound: &[(TermId, Shape)]) -> Limited<bool> {
        if let Some(&(_, value)) = bound.iter().find(|&&(other, _)| other == variable) {
            let part = self.unfolding.summands(sum.op, value)[0];
            if !self.may_be_among(part, &sum.summands)? {
                return Ok(false);
            }
        }
        if sum.variables.iter().filter(|&&other| other == variable).count() < 2 {
            return Ok(true);
        }
        for (index, &summand) in sum.summands.iter().enumerate() {
            if self.may_be_among(summand, &sum.summands[..index])? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn may_be_among(&mut self, shape: Shape, others: &[Shape]) -> Limited<bool> {
        for &other in others {
            if self.may_equal(shape, other)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// It does not look below an associative or commutative operator.
    fn may_equal(&mut self, left: Shape, right: Shape) -> Limited<bool> {
        self.budget.tick()?;
        let (Shape::Application(place), Shape::Application(_)) = (left, right) else {
            return Ok(left == Shape::Any || right == Shape::Any || left == right);
        };
        let Some(right_arguments) = self.below(place.term, right) else { return Ok(false) };
        let axioms = self.unfolding.store.axioms(place.term);
        if left == right || axioms.assoc || axioms.comm {
            return Ok(true);
        }
        for (left, right) in self.unfolding.arguments(place).into_iter().zip(right_arguments) {
            if !deep(|| self.may_equal(left, right))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
