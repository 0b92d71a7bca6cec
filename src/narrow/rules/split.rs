//! Takes apart the problem of unifying a state with a *pattern*, which is a rule's left side or the goal.
//!
//! A state is mostly a tuple, and a rule looks at few of its parts. An operator without axioms or equations stays on top
//! in every instance, so the problem can be split under it. A variable that the pattern has only once simply takes the
//! part that it meets. What is left needs real unification. It is small, and it comes up again in many states.

use std::ops::ControlFlow::{Break, Continue};

use crate::narrow::redexes::is_defined;
use crate::rewrite::Theory;
use crate::term::{Store, TermId};
use crate::util::{Flow, Short, deep};

/// How often each variable of a pattern occurs, by index.
pub struct Pattern {
    occurrences: Vec<usize>,
}

impl Pattern {
    pub fn new(store: &Store, term: TermId) -> Self {
        let mut pattern = Self { occurrences: Vec::new() };
        pattern.count(store, term);
        pattern
    }

    fn count(&mut self, store: &Store, term: TermId) {
        if let Some(variable) = store.as_variable(term) {
            self.occurrences.resize(self.occurrences.len().max(variable.index() + 1), 0);
            self.occurrences[variable] += 1;
        }
        for &argument in store.args(term).iter().filter(|&&argument| !store.is_ground(argument)) {
            deep(|| self.count(store, argument));
        }
    }
}

/// A pattern whose own variables have been moved beyond those of a state.
#[derive(Clone, Copy)]
pub struct Apart<'a> {
    pub term: TermId,
    pub pattern: &'a Pattern,
    /// What was added to their indices.
    pub offset: usize,
}

impl Apart<'_> {
    fn has_once(self, store: &Store, term: TermId) -> bool {
        let index = store.as_variable(term).and_then(|variable| variable.index().checked_sub(self.offset));
        index.is_some_and(|index| self.pattern.occurrences[index] == 1)
    }
}

#[derive(Default)]
pub struct Parts {
    /// Variables of the pattern, each with the part of the state that it takes.
    pub taken: Short<(TermId, TermId)>,
    /// The sides of the equations that are left: `l1, r1, l2, r2, …`.
    pub rest: Short<TermId>,
}

impl Parts {
    /// Leaves to unification each part that has variants, so that those give unifiers of their own.
    pub fn release_calls(&mut self, theory: &Theory, store: &mut Store) {
        for (variable, part) in std::mem::take(&mut self.taken) {
            if !store.is_ground(part) && is_defined(theory, store, part) {
                self.rest.extend([part, variable]);
            } else {
                self.taken.push((variable, part));
            }
        }
    }
}

pub struct Splitter {
    /// By operator: whether no equation applies at the top of its terms.
    is_constructor: Vec<bool>,
}

impl Splitter {
    pub fn new(theory: &Theory) -> Self {
        let store = &theory.store;
        let signature = theory.signature();
        let mut is_constructor: Vec<bool> = signature.ops().map(|op| signature.op(op).builtin.is_none()).collect();
        for equation in theory.equations.iter().filter(|equation| equation.executable) {
            if store.is_rigid(equation.lhs) {
                is_constructor[store.op(equation.lhs).index()] = false;
                continue;
            }
            for op in signature.ops().filter(|&op| signature.op(op).range == store.kind(equation.lhs)) {
                is_constructor[op.index()] = false;
            }
        }
        Self { is_constructor }
    }

    /// None if two constructors clash.
    pub fn split(&self, store: &Store, subject: TermId, apart: Apart) -> Option<Parts> {
        let mut parts = Parts::default();
        self.descend(store, subject, apart.term, apart, &mut parts).is_continue().then_some(parts)
    }

    /// Breaks at a clash.
    fn descend(&self, store: &Store, subject: TermId, pattern: TermId, apart: Apart, parts: &mut Parts) -> Flow {
        if subject == pattern {
            return Continue(());
        }
        if apart.has_once(store, pattern) && store.has_sort(subject, store.sort(pattern)) {
            parts.taken.push((pattern, subject));
            return Continue(());
        }
        if self.keeps_its_top(store, subject) && self.keeps_its_top(store, pattern) {
            if store.op(subject) != store.op(pattern) {
                return Break(());
            }
            if store.axioms(subject).is_free() && store.arity(subject) > 0 {
                for (&left, &right) in store.args(subject).iter().zip(store.args(pattern)) {
                    deep(|| self.descend(store, left, right, apart, parts))?;
                }
                return Continue(());
            }
        }
        parts.rest.extend([subject, pattern]);
        Continue(())
    }

    fn keeps_its_top(&self, store: &Store, term: TermId) -> bool {
        store.is_rigid(term)
            && self.is_constructor[store.op(term).index()]
            && store.signature().op(store.op(term)).strategy.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Example, XOR};

    #[test]
    fn only_the_part_that_the_pattern_looks_at_is_left() {
        let mut example = Example::new(&format!("{XOR} sort P . op p : M M -> P ."));
        let [term, subject] = ["p(X, Y + b)", "p(a + b, a)"].map(|text| example.term(text));
        let theory = example.module.theory.clone();
        let apart = Apart { term, pattern: &Pattern::new(&example.store, term), offset: 0 };
        let parts = Splitter::new(&theory).split(&example.store, subject, apart).unwrap();
        assert_eq!(example.show(&example.store, &[parts.taken[0].1]), "a + b");
        assert_eq!(example.show(&example.store, &parts.rest), "a, b + #2:M");
    }
}
