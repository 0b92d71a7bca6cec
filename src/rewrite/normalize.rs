//! Normal forms: innermost rewriting modulo axioms, in the order of each operator's strategy.
//!
//! A term's arguments are reduced, then one step is tried at its top, and the result is treated in the same way. Every
//! term met remembers its normal form, so a shared subterm is reduced once.

use super::collector::Call;
use super::rewriter::Rewriter;
use super::stack::{Active, Frame, Parent};
use super::step::{Attempt, Step};
use super::trace::{Justification, TraceStep, Tracer};
use crate::budget::{Budget, Limited};
use crate::term::{Note, Store, TermId};
use crate::util::deep;

impl Rewriter {
    #[inline]
    pub fn normalize(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<TermId> {
        match self.remembered(store, term) {
            Some(normal) => Ok(normal),
            None => deep(|| self.reduce(store, term, budget)),
        }
    }

    /// The steps from `term` to `end`, a normal form that it was found to have. Each one's `after` is the next one's
    /// `before`. If the theory is not confluent and another normal form is reached now, the steps are elided.
    pub fn trace(&mut self, store: &mut Store, term: TermId, end: TermId, budget: &Budget) -> Limited<Vec<TraceStep>> {
        if term == end {
            return Ok(Vec::new());
        }
        // These steps have been counted already.
        let rewrites = self.rewrites;
        let by_equation = self.by_equation.clone();
        self.tracer = Some(Tracer::new(term));
        let normal = self.normalize(store, term, budget);
        let tracer = self.tracer.take();
        self.rewrites = rewrites;
        self.by_equation = by_equation;
        let is_same_end = normal? == end;
        Ok(match tracer {
            Some(tracer) if is_same_end => tracer.finish(store, end),
            _ => vec![TraceStep { by: Justification::Elided, before: term, after: end }],
        })
    }

    /// A trace must see every step, so it skips only the terms that need none.
    #[inline]
    fn remembered(&mut self, store: &Store, term: TermId) -> Option<TermId> {
        let normal = store.normal_form(term)?;
        if normal == term {
            return Some(normal);
        }
        if let Some(collector) = &mut self.collector {
            collector.recall.used(store, term);
        }
        self.tracer.as_ref().is_none_or(Tracer::is_full).then_some(normal)
    }

    fn reduce(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<TermId> {
        if self.stack.active.is_empty() {
            self.runaway = None;
        }
        let height = self.stack.height();
        let call = self.begin_call(store);
        let outcome = self.run(store, term, call.as_ref(), budget);
        if let Some(call) = &call {
            self.end_call(call);
        }
        if let Err(halt) = outcome {
            // The innermost call sees the most, so its account stands.
            if self.runaway.is_none()
                && let Some(runaway) = self.stack.runaway(halt)
            {
                store.keep();
                self.runaway = Some(runaway);
            }
            self.stack.unwind(store, height);
        }
        outcome
    }

    fn run(&mut self, store: &mut Store, term: TermId, call: Option<&Call>, budget: &Budget) -> Limited<TermId> {
        // The frames below this belong to callers.
        let outermost = self.stack.frames.len();
        // The active terms from here on are the successive forms of the one being reduced.
        let mut chain = self.stack.active.len();
        let mut step = self.enter(store, term, chain, budget)?;
        loop {
            step = match step {
                Step::Arguments => self.next_argument(store, &mut chain, budget)?,
                Step::Next(mut next) => match self.remembered(store, next) {
                    Some(normal) => Step::Normal(normal),
                    None => {
                        if let Some(call) = call {
                            self.tidy(store, call, &mut chain, &mut next);
                        }
                        self.enter(store, next, chain, budget)?
                    }
                },
                Step::Deferred(rhs) => self.defer(store, rhs, chain),
                Step::Normal(normal) => {
                    self.close_chain(store, chain, normal);
                    // The normal form is the answer, or else an argument of the innermost frame.
                    let Some(frame) = self.stack.frames[outermost..].last_mut() else { return Ok(normal) };
                    self.stack.arguments[frame.next as usize] = normal;
                    frame.next += 1;
                    chain = frame.chain as usize;
                    if let Some(tracer) = &mut self.tracer {
                        tracer.leave();
                    }
                    Step::Arguments
                }
            };
        }
    }

    /// Starts on a term whose normal form is not known.
    #[inline]
    fn enter(&mut self, store: &mut Store, term: TermId, chain: usize, budget: &Budget) -> Limited<Step> {
        budget.spend(1 + store.arity(term))?;
        self.stack.activate(store, term)?;
        if !store.is_variable(term) && !store.signature().op(store.op(term)).strategy.is_empty() {
            return self.follow_strategy(store, term, budget);
        }
        if store.args(term).iter().all(|&argument| store.normal_form(argument) == Some(argument)) {
            return self.rewrite_top(store, term, Attempt::Last, budget);
        }
        self.stack.open(term, Parent::Itself, chain);
        self.stack.arguments.extend_from_slice(store.args(term));
        Ok(Step::Arguments)
    }

    /// Starts on the arguments of a right side's instance. The instance itself would be rebuilt at once.
    #[inline]
    fn defer(&mut self, store: &mut Store, rhs: TermId, chain: usize) -> Step {
        let bindings = std::mem::take(&mut self.bindings);
        self.stack.open(rhs, Parent::Instance, chain);
        for place in 0..store.arity(rhs) {
            let argument = self.instance(store, store.arg(rhs, place), &bindings);
            self.stack.arguments.push(argument);
        }
        self.bindings = bindings;
        Step::Arguments
    }

    /// Turns to the innermost frame's next argument that is not in normal form, or else finishes the frame.
    #[inline]
    fn next_argument(&mut self, store: &mut Store, chain: &mut usize, budget: &Budget) -> Limited<Step> {
        let innermost = self.stack.frames.len() - 1;
        let Frame { term, parent, next, .. } = self.stack.frames[innermost];
        let start = self.stack.arguments.len() - store.arity(term);
        debug_assert!(start <= next as usize, "the innermost frame owns the last arguments");
        for at in next as usize..self.stack.arguments.len() {
            let argument = self.stack.arguments[at];
            if store.normal_form(argument) == Some(argument) {
                continue;
            }
            if let Some(normal) = self.remembered(store, argument) {
                self.stack.arguments[at] = normal;
                continue;
            }
            if let Some(tracer) = &mut self.tracer {
                tracer.enter(term, &self.stack.arguments[start..], at - start);
            }
            self.stack.frames[innermost].next = at as u32;
            *chain = self.stack.active.len();
            return Ok(Step::Next(argument));
        }
        // With new arguments it is a new term, which may have a normal form already, or by the axioms another top.
        let arguments = &self.stack.arguments[start..];
        let is_unchanged = parent == Parent::Itself && store.args(term) == arguments;
        let evaluated = if is_unchanged { term } else { store.remake(term, arguments) };
        self.stack.arguments.truncate(start);
        self.stack.frames.pop();
        if evaluated == term && parent == Parent::Itself {
            self.rewrite_top(store, term, Attempt::Last, budget)
        } else {
            Ok(Step::Next(evaluated))
        }
    }

    /// Every form of the term that was being reduced learns its normal form.
    #[inline]
    fn close_chain(&mut self, store: &mut Store, chain: usize, normal: TermId) {
        store.set_normal_form(normal, normal);
        self.provisional.record(store, normal);
        for Active { term, .. } in self.stack.active.drain(chain..) {
            store.set_note(term, Note::Active, false);
            store.set_normal_form(term, normal);
            self.provisional.record(store, term);
            if let Some(collector) = self.collector.as_mut().filter(|_| term != normal) {
                collector.recall.found(store, term);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::budget::{Budget, Halt};
    use crate::rewrite::Rewriter;
    use crate::testing::Example;

    const THEORY: &str = "sort S . ops a b : -> S . ops f g h : S -> S . var X : S .
        eq f(f(X)) = X . eq g(a) = b . eq h(X) = f(h(X)) .";

    #[test]
    fn arguments_are_reduced_first() {
        let mut example = Example::new(THEORY);
        let term = example.term("f(g(f(f(a))))");
        let mut rewriter = Rewriter::new(example.module.theory.clone());
        assert_eq!(rewriter.normalize(&mut example.store, term, &Budget::default()), Ok(example.term("f(b)")));
        assert_eq!(rewriter.rewrites, 2);
    }

    #[test]
    fn a_term_that_comes_back_is_a_loop() {
        let mut example = Example::new(THEORY);
        let term = example.term("g(h(a))");
        let mut rewriter = Rewriter::new(example.module.theory.clone());
        assert_eq!(rewriter.normalize(&mut example.store, term, &Budget::default()), Err(Halt::Loop));
        assert_eq!(rewriter.runaway.unwrap().term, example.term("h(a)"));
    }
}
