//! Normal forms: innermost rewriting modulo axioms, in the order of each operator's strategy.
//!
//! Every term met remembers its normal form, so a shared subterm is reduced once. A term that is met again while it is
//! still being reduced proves a loop.

use std::sync::Arc;

use super::trace::Tracer;
use super::{EquationId, Theory};
use crate::budget::{Budget, Halt, Limited};
use crate::matching::Matcher;
use crate::term::{Note, Store, TermId};
use crate::util::{Short, deep, make_room};

/// A computation that has applied this many equations without finishing is reported when a limit ends it.
const SUSPICIOUS: usize = 1000;
const LONG_SUM: usize = 128;

/// Rewriting that did not end.
#[derive(Clone, Debug)]
pub struct Runaway {
    /// The term that came back, or else the one whose reduction a limit ended.
    pub term: TermId,
    pub equations: Vec<EquationId>,
}

/// Rewrites the terms of one store.
pub struct Rewriter {
    pub(super) theory: Arc<Theory>,
    pub(super) matchers: Vec<Matcher>,
    pub(super) bindings: Vec<TermId>,
    /// The terms being reduced, outermost first, each with the equation applied to it.
    active: Vec<(TermId, Option<EquationId>)>,
    frames: Vec<Frame>,
    arguments: Vec<TermId>,
    pub(super) tracer: Option<Tracer>,
    /// Applications of equations, memberships and built-in operations.
    pub rewrites: u64,
    pub by_equation: Vec<u64>,
    /// Set when normalisation halts.
    pub runaway: Option<Runaway>,
}

/// A term whose arguments are being evaluated. They are the last entries of [`Rewriter::arguments`].
#[derive(Clone, Copy)]
struct Frame {
    term: TermId,
    /// The term is an equation's right side, and stands for its instance.
    deferred: bool,
    chain: u32,
    /// The entry to evaluate next.
    next: u32,
}

enum Step {
    Arguments,
    Normal(TermId),
    Next(TermId, Option<EquationId>),
    /// An equation has matched, with [`Rewriter::bindings`].
    Deferred(EquationId),
}

impl Rewriter {
    pub fn new(theory: Arc<Theory>) -> Self {
        let by_equation = vec![0; theory.equations.len()];
        Self {
            theory,
            matchers: Vec::new(),
            bindings: Vec::new(),
            active: Vec::new(),
            frames: Vec::new(),
            arguments: Vec::new(),
            tracer: None,
            rewrites: 0,
            by_equation,
            runaway: None,
        }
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

    fn reduce(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<TermId> {
        let (active, frames, arguments) = (self.active.len(), self.frames.len(), self.arguments.len());
        if active == 0 {
            self.runaway = None;
        }
        self.run(store, term, budget).inspect_err(|&halt| {
            self.explain(store, halt);
            self.active.drain(active..).for_each(|(term, _)| store.set_note(term, Note::Active, false));
            self.frames.truncate(frames);
            self.arguments.truncate(arguments);
        })
    }

    /// A loop and not a recursion, because terms get deep and a frame here is a few words.
    fn run(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<TermId> {
        // The active terms from `chain` on are the successive forms of the one being reduced.
        let (outermost, mut chain) = (self.frames.len(), self.active.len());
        let mut step = self.enter(store, term, chain, budget)?;
        loop {
            step = match step {
                Step::Next(next, equation) => {
                    self.record(equation);
                    match self.remembered(store, next) {
                        Some(normal) => Step::Normal(normal),
                        None => self.enter(store, next, chain, budget)?,
                    }
                }
                Step::Deferred(equation) => self.defer(store, equation, chain),
                Step::Normal(normal) => {
                    store.set_normal_form(normal, normal);
                    for (form, _) in self.active.drain(chain..) {
                        store.set_note(form, Note::Active, false);
                        store.set_normal_form(form, normal);
                    }
                    let Some(frame) = self.frames[outermost..].last_mut() else { return Ok(normal) };
                    self.tracer.iter_mut().for_each(Tracer::leave);
                    (self.arguments[frame.next as usize], chain) = (normal, frame.chain as usize);
                    frame.next += 1;
                    Step::Arguments
                }
                Step::Arguments => self.next_argument(store, &mut chain, budget)?,
            };
        }
    }

    #[inline]
    fn enter(&mut self, store: &mut Store, term: TermId, chain: usize, budget: &Budget) -> Limited<Step> {
        budget.spend(1 + store.arity(term))?;
        make_room(&mut self.active, 1);
        self.active.push((term, None));
        if store.note(term, Note::Active) == Some(true) {
            return Err(Halt::Loop);
        }
        store.set_note(term, Note::Active, true);
        if !store.is_variable(term) && !store.signature().op(store.op(term)).strategy.is_empty() {
            return self.follow_strategy(store, term, budget);
        }
        if store.args(term).iter().all(|&argument| store.normal_form(argument) == Some(argument)) {
            return self.rewrite_top(store, term, true, budget);
        }
        self.open(term, false, chain);
        self.arguments.extend_from_slice(store.args(term));
        Ok(Step::Arguments)
    }

    /// Starts on the arguments of a right side's instance. The instance itself would be rebuilt at once.
    #[inline]
    fn defer(&mut self, store: &mut Store, equation: EquationId, chain: usize) -> Step {
        let rhs = self.theory.equations[equation].rhs;
        self.record(Some(equation));
        self.open(rhs, true, chain);
        for place in 0..store.arity(rhs) {
            self.arguments.push(store.apply(store.arg(rhs, place), &self.bindings));
        }
        Step::Arguments
    }

    #[inline]
    fn open(&mut self, term: TermId, deferred: bool, chain: usize) {
        make_room(&mut self.frames, 1);
        self.frames.push(Frame { term, deferred, chain: chain as u32, next: self.arguments.len() as u32 });
    }

    /// Notes the equation, if any, that was applied to the innermost active term.
    #[inline]
    fn record(&mut self, equation: Option<EquationId>) {
        self.active.last_mut().into_iter().for_each(|last| last.1 = equation.or(last.1));
    }

    /// Enters the innermost frame's next argument that is not in normal form, or else finishes the frame.
    #[inline]
    fn next_argument(&mut self, store: &mut Store, chain: &mut usize, budget: &Budget) -> Limited<Step> {
        let last = self.frames.len() - 1;
        let Frame { term, deferred, next, .. } = self.frames[last];
        let start = self.arguments.len() - store.arity(term);
        for at in next as usize..self.arguments.len() {
            let Some(normal) = self.remembered(store, self.arguments[at]) else {
                self.tracer.iter_mut().for_each(|tracer| tracer.enter(term, &self.arguments[start..], at - start));
                (self.frames[last].next, *chain) = (at as u32, self.active.len());
                return self.enter(store, self.arguments[at], *chain, budget);
            };
            self.arguments[at] = normal;
        }
        let evaluated = store.remake(term, &self.arguments[start..]);
        self.arguments.truncate(start);
        self.frames.pop();
        if evaluated == term && !deferred {
            self.rewrite_top(store, term, true, budget)
        } else {
            Ok(Step::Next(evaluated, None))
        }
    }

    /// Records the innermost account of a halt.
    #[cold]
    fn explain(&mut self, store: &mut Store, halt: Halt) {
        if self.runaway.is_some() || (halt != Halt::Loop && self.active.len() < SUSPICIOUS) {
            return;
        }
        let last = self.active[self.active.len() - 1].0;
        let repeated = self.active.iter().position(|&(term, _)| term == last).filter(|_| halt == Halt::Loop);
        let recent = &self.active[repeated.unwrap_or(self.active.len().saturating_sub(SUSPICIOUS))..];
        let mut equations: Vec<EquationId> = recent.iter().filter_map(|&(_, equation)| equation).collect();
        equations.sort_unstable();
        equations.dedup();
        store.keep();
        self.runaway = Some(Runaway { term: self.active[repeated.unwrap_or(0)].0, equations });
    }

    #[inline(never)]
    fn follow_strategy(&mut self, store: &mut Store, mut term: TermId, budget: &Budget) -> Limited<Step> {
        let (signature, op) = (store.signature().clone(), store.op(term));
        let (strategy, axioms) = (&signature.op(op).strategy, signature.op(op).axioms);
        for (stage, &place) in strategy.iter().enumerate() {
            if place == 0 {
                if let next @ (Step::Next(..) | Step::Deferred(_)) =
                    self.rewrite_top(store, term, stage + 1 == strategy.len(), budget)?
                {
                    return Ok(next);
                }
                continue;
            }
            // Under these axioms an argument has no place of its own.
            let places = if axioms.assoc || axioms.comm { 0..store.arity(term) } else { place - 1..place };
            let mut arguments = Short::from_slice(store.args(term));
            for place in places {
                self.tracer.iter_mut().for_each(|tracer| tracer.enter(term, &arguments, place));
                arguments[place] = self.normalize(store, arguments[place], budget)?;
                self.tracer.iter_mut().for_each(Tracer::leave);
            }
            term = store.remake(term, &arguments);
            if store.op(term) != op {
                return Ok(Step::Next(term, None));
            }
        }
        Ok(Step::Normal(term))
    }

    /// A step on a long sum costs its whole length. One that has needed a step is likely to need many, so its halves
    /// are reduced first. `owise` equations must see the whole sum.
    #[cold]
    fn by_halves(&mut self, store: &mut Store, sum: TermId, budget: &Budget) -> Limited<TermId> {
        let (op, arguments) = (store.op(sum), store.args(sum).to_vec());
        let has_owise = self.theory.executable.at(op).iter().any(|&number| self.theory.equations[number].owise);
        if !store.axioms(sum).assoc
            || has_owise
            || self.tracer.is_some()
            || !store.signature().op(op).strategy.is_empty()
        {
            return Ok(sum);
        }
        let (left, right) = arguments.split_at(arguments.len() / 2);
        let [left, right] = [left, right].map(|half| store.make(op, half));
        let halves = [self.normalize(store, left, budget)?, self.normalize(store, right, budget)?];
        Ok(store.make(op, &halves))
    }

    #[inline]
    fn count(&mut self, equation: EquationId) {
        self.rewrites += 1;
        self.by_equation[equation] += 1;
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
            if !last && self.theory.equations[number].owise {
                continue;
            }
            if self.theory.deferred[number] && self.tracer.is_none() {
                if self.match_plainly(store, number, term) {
                    self.count(number);
                    return Ok(Step::Deferred(number));
                }
            } else if let Some(result) = self.apply_equation(store, number, term, budget)? {
                self.count(number);
                let long = store.op(result) == op && store.arity(result) > LONG_SUM;
                let next = if long { self.by_halves(store, result, budget)? } else { result };
                return Ok(Step::Next(next, Some(number)));
            }
        }
        if last && !self.theory.memberships.is_empty() {
            self.apply_memberships(store, term, budget)?;
        }
        Ok(Step::Normal(term))
    }
}
