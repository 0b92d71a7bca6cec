//! Makes a [`Plan`] for each left side that can have one. Its matchers come in the same order as the matcher's.

use super::pattern::Pattern;
use super::plan::{Clue, Pick, Plan, Rest, Shape, Use, Word};
use super::statement::{Equation, Fragment};
use crate::signature::OpId;
use crate::term::{Store, TermId, VarId};

/// A plan is followed by recursion.
const DEEPEST: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Binding {
    Unbound,
    Bound,
    /// It takes the rest of a sum, which may not be built.
    Rest,
}

struct Planner<'a> {
    store: &'a Store,
    equation: &'a Equation,
    /// By variable, at the point that the plan has reached.
    variables: Vec<Binding>,
    /// The commutative sum that was met.
    sum: Option<TermId>,
}

impl Plan {
    pub fn new(store: &Store, equation: &Equation, pattern: &Pattern) -> Option<Self> {
        // Under a top symbol with axioms, the left side may match a part of the subject.
        let lhs = equation.lhs;
        if store.is_variable(lhs) || !store.axioms(lhs).is_free() || !pattern.late_checks.is_empty() {
            return None;
        }
        let variables = vec![Binding::Unbound; equation.variables.len()];
        let mut planner = Planner { store, equation, variables, sum: None };
        let shape = planner.shape(lhs, 0)?;
        let pick = match planner.sum {
            Some(sum) => Some(planner.pick(sum)?),
            None => None,
        };
        Some(Self { shape, pick, places: equation.variables.len() + 1 })
    }
}

impl Planner<'_> {
    fn shape(&mut self, pattern: TermId, depth: usize) -> Option<Shape> {
        let store = self.store;
        if store.is_ground(pattern) {
            return Some(Shape::Ground(pattern));
        }
        if let Some(variable) = store.as_variable(pattern) {
            return match std::mem::replace(&mut self.variables[variable], Binding::Bound) {
                Binding::Unbound => Some(Shape::Bind(variable, store.sort(pattern))),
                Binding::Bound => Some(Shape::Same(variable)),
                Binding::Rest => None,
            };
        }
        let op = store.op(pattern);
        let axioms = store.axioms(pattern);
        if depth > DEEPEST || axioms.idem || axioms.left_id != axioms.right_id {
            None
        } else if axioms.is_free() {
            Some(Shape::Free(op, self.shapes(store.args(pattern), depth)?))
        } else if axioms.iter && !store.is_collapsible(store.arg(pattern, 0)) {
            let foot = self.shape(store.arg(pattern, 0), depth + 1)?;
            Some(Shape::Tower(op, store.small_count(pattern)?, Box::new(foot)))
        } else if axioms.assoc && !axioms.comm {
            Some(Shape::Word(Box::new(self.word(pattern, depth)?)))
        } else if axioms.is_ac() && self.sum.is_none() {
            // The choice is made last, when the most is known.
            self.sum = Some(pattern);
            Some(Shape::Bind(self.place_of_sum(), store.kind(pattern)))
        } else {
            None
        }
    }

    fn shapes(&mut self, patterns: &[TermId], depth: usize) -> Option<Vec<Shape>> {
        patterns.iter().map(|&pattern| self.shape(pattern, depth + 1)).collect()
    }

    fn place_of_sum(&self) -> VarId {
        VarId::new(self.variables.len())
    }

    /// The place of the one argument that need not be a single summand.
    fn place_of_rest(&self, sum: TermId) -> Option<usize> {
        let store = self.store;
        let is_single = |place: usize| store.is_one_summand(store.op(sum), store.arg(sum, place));
        let mut others = (0..store.arity(sum)).filter(|&place| !is_single(place));
        others.next().filter(|_| others.next().is_none())
    }

    fn word(&mut self, pattern: TermId, depth: usize) -> Option<Word> {
        let letters = self.store.args(pattern);
        let place = self.place_of_rest(pattern)?;
        let front = self.shapes(&letters[..place], depth)?;
        let back = self.shapes(&letters[place + 1..], depth)?;
        let middle = self.rest(self.store.op(pattern), letters[place])?;
        Some(Word { front, middle, back })
    }

    fn pick(&mut self, sum: TermId) -> Option<Pick> {
        let store = self.store;
        let &[first, second] = store.args(sum) else { return None };
        let (rest, element) = if self.place_of_rest(sum)? == 0 { (first, second) } else { (second, first) };

        // Of two variables, the matcher lets the one with the earlier sort choose first.
        let is_unbound = store.as_variable(element).is_some_and(|variable| !self.is_bound(variable));
        if is_unbound && store.sort(rest) <= store.sort(element) {
            return None;
        }
        Some(Pick {
            sum: self.place_of_sum(),
            clue: self.clue(element),
            element: self.shape(element, 0)?,
            rest: self.rest(store.op(sum), rest)?,
        })
    }

    fn is_bound(&self, variable: VarId) -> bool {
        self.variables[variable] == Binding::Bound
    }

    fn clue(&self, element: TermId) -> Clue {
        let bound = |term: TermId| self.store.as_variable(term).filter(|&variable| self.is_bound(variable));
        if let Some(variable) = bound(element) {
            return Clue::Itself(variable);
        }
        if self.store.axioms(element).is_free() {
            for (place, &argument) in self.store.args(element).iter().enumerate() {
                if let Some(variable) = bound(argument) {
                    return Clue::Argument(place, variable);
                }
            }
        }
        Clue::None
    }

    fn rest(&mut self, op: OpId, pattern: TermId) -> Option<Rest> {
        let store = self.store;
        let variable = store.as_variable(pattern).filter(|&variable| self.variables[variable] == Binding::Unbound)?;
        self.variables[variable] = Binding::Rest;
        let sort = store.sort(pattern);
        let summands = store.signature().summands(op, sort);
        let is_hereditary =
            summands.many && summands.closed && summands.sorts[..] == [sort] && store.may_vanish_under(op, pattern);
        Some(Rest { op, variable, sort, is_hereditary, first_use: self.first_use(variable) })
    }

    /// It errs towards early.
    fn first_use(&self, variable: VarId) -> Use {
        let mentions = |term: TermId| self.store.variable_mask(term) & variable.bit() != 0;
        let is_in = |fragment: &Fragment| match *fragment {
            Fragment::Equal(left, right) | Fragment::Match(left, right) => mentions(left) || mentions(right),
            Fragment::HasSort(term, _) => mentions(term),
        };
        if self.equation.condition.iter().any(is_in) {
            Use::Condition
        } else if mentions(self.equation.rhs) {
            Use::RightSide
        } else {
            Use::Never
        }
    }
}

#[test]
fn a_left_side_with_two_choices_has_no_plan() {
    let module = crate::testing::try_module(
        "sorts E S . subsort E < S . op __ : S S -> S [assoc] . op _+_ : S S -> S [assoc comm] . op f : S -> S .
         vars A B : E . vars X Y : S .
         eq f(A X B) = X . eq f(A + X) = X . eq f(X A Y) = X . eq f(A + B + X) = X .",
    )
    .unwrap();
    let has_plan: Vec<bool> = module.theory.plans.iter().map(Option::is_some).collect();
    assert_eq!(has_plan, [true, true, false, false]);
}
