//! Instances in which the arithmetic is already done.
//!
//! Plain rewriting builds all of `if I <= J then a(I + 1) else b(J) fi`, and then a term for each intermediate result.
//! Most of that is garbage at once. Here the test is computed in machine words, and only `a(4)` is built. No strategy
//! is bypassed, and built-in operations go before equations anyway, so the normal form is the same. But what is not
//! built is not remembered, so an operation is counted each time. Only a long reduction works this way.

use super::builtin::{Builtins, Small, compute_small};
use super::rewriter::Rewriter;
use super::step::Step;
use super::theory::can_defer;
use crate::budget::{Budget, Limited};
use crate::signature::Builtin;
use crate::term::{Store, TermId};
use crate::util::Short;

/// What lies deeper in a right side is built as it is written.
const DEEPEST: usize = 32;

/// The building of one instance.
struct Instance<'a> {
    builtins: &'a Builtins,
    bindings: &'a [TermId],
    /// The built-in operations that were done.
    rewrites: u64,
}

impl Rewriter {
    /// A term with the same normal form as the instance of `term`.
    #[inline]
    pub(super) fn instance(&mut self, store: &mut Store, term: TermId, bindings: &[TermId]) -> TermId {
        if !self.is_eager {
            return store.apply(term, bindings);
        }
        let mut instance = Instance { builtins: &self.theory.builtins, bindings, rewrites: 0 };
        let built = instance.build(store, term, 0);
        self.rewrites += instance.rewrites;
        built
    }

    /// Goes on with a right side under [`Rewriter::bindings`]. Of a conditional, only the branch that is taken is built.
    pub(super) fn unfold(&mut self, store: &mut Store, mut rhs: TermId, budget: &Budget) -> Limited<Step> {
        while builtin(store, rhs) == Some(Builtin::Branch) {
            let Some(truth) = self.decide(store, store.arg(rhs, 0), budget)? else { break };
            self.rewrites += 1;
            rhs = branch(store, rhs, truth);
        }
        if builtin(store, rhs).is_none() && can_defer(store, rhs) {
            return Ok(Step::Deferred(rhs));
        }
        let bindings = std::mem::take(&mut self.bindings);
        let instance = self.instance(store, rhs, &bindings);
        self.bindings = bindings;
        Ok(Step::Next(instance))
    }

    /// The truth value of a test under [`Rewriter::bindings`], if it has one.
    fn decide(&mut self, store: &mut Store, test: TermId, budget: &Budget) -> Limited<Option<bool>> {
        let mut instance = Instance { builtins: &self.theory.builtins, bindings: &self.bindings, rewrites: 0 };
        if let Some(Small::Truth(truth)) = instance.try_to_calculate(store, test, 0) {
            self.rewrites += instance.rewrites;
            return Ok(Some(truth));
        }
        // Reducing the test matches other equations.
        let bindings = Short::from_slice(&self.bindings);
        let value = self.value(store, test, &bindings, budget)?;
        self.bindings.clear();
        self.bindings.extend_from_slice(&bindings);
        Ok(self.theory.builtins.truth_value(store, value))
    }
}

impl Instance<'_> {
    #[inline]
    fn build(&mut self, store: &mut Store, term: TermId, depth: usize) -> TermId {
        match store.as_variable(term) {
            Some(variable) => self.bindings[variable],
            None if store.is_ground(term) => term,
            None => self.build_application(store, term, depth),
        }
    }

    fn build_application(&mut self, store: &mut Store, term: TermId, depth: usize) -> TermId {
        if let Some(shortened) = self.build_builtin(store, term, depth) {
            return shortened;
        }
        // A strategy may leave an argument as it is.
        if depth >= DEEPEST || !store.signature().op(store.op(term)).strategy.is_empty() {
            return store.apply(term, self.bindings);
        }
        let mut arguments = Short::new();
        for place in 0..store.arity(term) {
            arguments.push(self.build(store, store.arg(term, place), depth + 1));
        }
        store.remake(term, &arguments)
    }

    /// The value of an operation, or the branch of a conditional, if that takes no equation.
    #[inline]
    fn build_builtin(&mut self, store: &mut Store, term: TermId, depth: usize) -> Option<TermId> {
        if builtin(store, term)? != Builtin::Branch {
            let value = self.try_to_calculate(store, term, depth)?;
            return self.builtins.make_small(store, value);
        }
        let Small::Truth(truth) = self.try_to_calculate(store, store.arg(term, 0), depth)? else { return None };
        self.rewrites += 1;
        Some(self.build(store, branch(store, term, truth), depth + 1))
    }

    /// A calculation that fails does not count.
    #[inline]
    fn try_to_calculate(&mut self, store: &Store, term: TermId, depth: usize) -> Option<Small> {
        let before = self.rewrites;
        let value = self.calculate(store, term, depth);
        if value.is_none() {
            self.rewrites = before;
        }
        value
    }

    #[inline]
    fn calculate(&mut self, store: &Store, term: TermId, depth: usize) -> Option<Small> {
        match self.known(store, term) {
            Some(known) => self.builtins.small(store, store.normal_form(known).unwrap_or(known)),
            None if depth >= DEEPEST => None,
            None => self.calculate_operation(store, term, depth + 1),
        }
    }

    fn calculate_operation(&mut self, store: &Store, term: TermId, depth: usize) -> Option<Small> {
        let value = match (builtin(store, term)?, store.args(term)) {
            // To add a successor is no rewrite.
            (Builtin::Successor, &[foot]) => {
                let foot = self.calculate(store, foot, depth)?.number().filter(|&foot| foot >= 0)?;
                return foot.checked_add(store.small_count(term)?.into()).map(Small::Number);
            }
            (Builtin::Equal, &[left, right]) => Small::Truth(self.are_equal(store, left, right, depth)?),
            (Builtin::Unequal, &[left, right]) => Small::Truth(!self.are_equal(store, left, right, depth)?),
            (operation, operands) => {
                let numbers = operands.iter().map(|&operand| self.calculate(store, operand, depth)?.number());
                compute_small(operation, numbers)?
            }
        };
        self.rewrites += 1;
        Some(value)
    }

    fn are_equal(&mut self, store: &Store, left: TermId, right: TermId, depth: usize) -> Option<bool> {
        let normal_form = |side| store.normal_form(self.known(store, side)?);
        if let (Some(left), Some(right)) = (normal_form(left), normal_form(right)) {
            return Some(left == right);
        }
        Some(self.calculate(store, left, depth)? == self.calculate(store, right, depth)?)
    }

    /// The instance of a variable or a ground term.
    #[inline]
    fn known(&self, store: &Store, term: TermId) -> Option<TermId> {
        match store.as_variable(term) {
            Some(variable) => Some(self.bindings[variable]),
            None => store.is_ground(term).then_some(term),
        }
    }
}

/// What the term's top symbol computes.
#[inline]
fn builtin(store: &Store, term: TermId) -> Option<Builtin> {
    if store.is_variable(term) { None } else { store.signature().op(store.op(term)).builtin }
}

#[inline]
fn branch(store: &Store, conditional: TermId, truth: bool) -> TermId {
    store.arg(conditional, if truth { 1 } else { 2 })
}

#[test]
fn only_the_branch_that_is_taken_is_built() {
    let mut example = crate::testing::Example::new("protecting NAT . ops a b : Nat -> Nat . vars I J : Nat .");
    let [rhs, three, five, expected] =
        ["if I <= J then a(I + 1) else b(J) fi", "3", "5", "a(4)"].map(|text| example.term(text));
    let mut rewriter = Rewriter::new(example.module.theory.clone());
    rewriter.is_eager = true;
    assert_eq!(rewriter.instance(&mut example.store, rhs, &[three, five]), expected);
    assert_eq!(rewriter.rewrites, 3);
}
