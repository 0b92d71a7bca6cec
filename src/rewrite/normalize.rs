//! Normal forms: innermost rewriting modulo axioms, in the order of each operator's strategy.
//!
//! Every term met remembers its normal form, so a shared subterm is reduced once. A term that is met again while it is
//! still being reduced proves a loop.

use std::sync::Arc;

use super::Theory;
use super::trace::Tracer;
use crate::budget::{Budget, Halt, Limited};
use crate::matching::Matcher;
use crate::term::{Note, Store, TermId};
use crate::util::{Short, deep};

/// A computation that has applied this many equations without finishing is reported when a limit ends it.
const SUSPICIOUS: usize = 1000;

/// Rewriting that did not end.
#[derive(Clone, Debug)]
pub struct Runaway {
    /// The term that came back, or else the one whose reduction a limit ended.
    pub term: TermId,
    pub equations: Vec<usize>,
}

/// Rewrites the terms of one store.
pub struct Rewriter {
    pub(super) theory: Arc<Theory>,
    pub(super) matchers: Vec<Matcher>,
    /// The terms being reduced, outermost first, each with the equation applied to it.
    active: Vec<(TermId, Option<u32>)>,
    pub(super) tracer: Option<Tracer>,
    /// Applications of equations, memberships and built-in operations.
    pub rewrites: u64,
    pub by_equation: Vec<u64>,
    /// Set when normalisation halts.
    pub runaway: Option<Runaway>,
}

enum Step {
    Normal(TermId),
    Next(TermId, Option<u32>),
}

impl Rewriter {
    pub fn new(theory: Arc<Theory>) -> Self {
        let by_equation = vec![0; theory.equations.len()];
        Self { theory, matchers: Vec::new(), active: Vec::new(), tracer: None, rewrites: 0, by_equation, runaway: None }
    }

    pub fn theory(&self) -> &Arc<Theory> {
        &self.theory
    }

    #[inline]
    pub fn normalize(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<TermId> {
        match self.remembered(store, term) {
            Some(normal) => Ok(normal),
            None => deep(|| self.reduce(store, term, budget)),
        }
    }

    #[inline]
    fn remembered(&self, store: &Store, term: TermId) -> Option<TermId> {
        store.normal_form(term).filter(|&normal| normal == term || self.tracer.as_ref().is_none_or(Tracer::is_full))
    }

    fn reduce(&mut self, store: &mut Store, mut term: TermId, budget: &Budget) -> Limited<TermId> {
        let base = self.active.len();
        if base == 0 {
            self.runaway = None;
        }
        let outcome = loop {
            if store.note(term, Note::Active) == Some(true) {
                break Err(Halt::Loop);
            }
            store.set_note(term, Note::Active, true);
            self.active.push((term, None));
            match self.step(store, term, budget) {
                Ok(Step::Normal(normal)) => {
                    store.set_normal_form(normal, normal);
                    break Ok(normal);
                }
                Ok(Step::Next(next, equation)) => {
                    self.active.pop();
                    self.active.push((term, equation));
                    term = next;
                    if let Some(normal) = self.remembered(store, term) {
                        break Ok(normal);
                    }
                }
                Err(halt) => break Err(halt),
            }
        };
        if let Err(halt) = outcome {
            self.explain(store, halt, term);
        }
        for (term, _) in self.active.drain(base..) {
            store.set_note(term, Note::Active, false);
            if let Ok(normal) = outcome {
                store.set_normal_form(term, normal);
            }
        }
        outcome
    }

    /// Records the innermost account of a halt.
    #[cold]
    fn explain(&mut self, store: &mut Store, halt: Halt, last: TermId) {
        if self.runaway.is_some() || (halt != Halt::Loop && self.active.len() < SUSPICIOUS) {
            return;
        }
        let repeated = self.active.iter().position(|&(term, _)| term == last).filter(|_| halt == Halt::Loop);
        let recent = &self.active[repeated.unwrap_or(self.active.len().saturating_sub(SUSPICIOUS))..];
        let mut equations: Vec<usize> = recent.iter().filter_map(|&(_, equation)| Some(equation? as usize)).collect();
        equations.sort_unstable();
        equations.dedup();
        store.keep();
        self.runaway = Some(Runaway { term: self.active[repeated.unwrap_or(0)].0, equations });
    }

    fn step(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<Step> {
        budget.spend(1 + store.arity(term))?;
        if !store.is_variable(term) && !store.signature().op(store.op(term)).strategy.is_empty() {
            return self.follow_strategy(store, term, budget);
        }
        let evaluated = self.evaluate_arguments(store, term, 0..store.arity(term), budget)?;
        if evaluated != term {
            return Ok(Step::Next(evaluated, None));
        }
        self.rewrite_top(store, term, true, budget)
    }

    #[inline(never)]
    fn follow_strategy(&mut self, store: &mut Store, mut term: TermId, budget: &Budget) -> Limited<Step> {
        let (signature, op) = (store.signature().clone(), store.op(term));
        let (strategy, axioms) = (&signature.op(op).strategy, signature.op(op).axioms);
        for (stage, &place) in strategy.iter().enumerate() {
            if place == 0 {
                if let next @ Step::Next(..) = self.rewrite_top(store, term, stage + 1 == strategy.len(), budget)? {
                    return Ok(next);
                }
                continue;
            }
            // Under these axioms an argument has no place of its own.
            let places = if axioms.assoc || axioms.comm { 0..store.arity(term) } else { place - 1..place };
            term = self.evaluate_arguments(store, term, places, budget)?;
            if store.op(term) != op {
                return Ok(Step::Next(term, None));
            }
        }
        Ok(Step::Normal(term))
    }

    #[inline]
    fn evaluate_arguments(
        &mut self,
        store: &mut Store,
        term: TermId,
        places: std::ops::Range<usize>,
        budget: &Budget,
    ) -> Limited<TermId> {
        if places.clone().all(|place| store.normal_form(store.arg(term, place)) == Some(store.arg(term, place))) {
            return Ok(term);
        }
        let mut arguments = Short::from_slice(store.args(term));
        for place in places {
            if let Some(tracer) = &mut self.tracer {
                tracer.enter(term, &arguments, place);
            }
            arguments[place] = self.normalize(store, arguments[place], budget)?;
            if let Some(tracer) = &mut self.tracer {
                tracer.leave();
            }
        }
        Ok(if *arguments == *store.args(term) { term } else { store.remake(term, &arguments) })
    }

    /// Tries the built-in operation and the equations. The `last` try includes `owise` ones, and then memberships.
    #[inline(never)]
    fn rewrite_top(&mut self, store: &mut Store, term: TermId, last: bool, budget: &Budget) -> Limited<Step> {
        let op = store.op(term);
        if !store.is_variable(term)
            && store.signature().op(op).builtin.is_some()
            && let Some(result) = self.theory.builtins.evaluate(store, term, budget)?
        {
            self.rewrites += 1;
            if let Some(tracer) = &mut self.tracer {
                tracer.builtin(store, term, result);
            }
            return Ok(Step::Next(result, None));
        }
        for index in 0..self.theory.executable.at(op).len() {
            let number = self.theory.executable.at(op)[index];
            if (last || !self.theory.equations[number as usize].owise)
                && let Some(result) = self.apply_equation(store, number as usize, term, budget)?
            {
                self.rewrites += 1;
                self.by_equation[number as usize] += 1;
                return Ok(Step::Next(result, Some(number)));
            }
        }
        if last && !self.theory.memberships.is_empty() {
            self.apply_memberships(store, term, budget)?;
        }
        Ok(Step::Normal(term))
    }
}
