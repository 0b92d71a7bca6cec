//! One step at the top of a term: its built-in operation, or else the first equation that applies.

use super::rewriter::Rewriter;
use super::statement::EquationId;
use super::theory::Method;
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::util::Short;

/// Sums with more arguments than this are reduced by halves.
const LONG_SUM: usize = 128;

/// What a normalisation does next.
pub enum Step {
    /// Go on with the arguments of the innermost frame.
    Arguments,
    /// Reduce this term, which the present one equals.
    Next(TermId),
    /// Reduce the instance of this right side under [`Rewriter::bindings`].
    Deferred(TermId),
    Normal(TermId),
}

/// A strategy may try the equations several times. Only the last try includes the `owise` ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attempt {
    Early,
    Last,
}

impl Rewriter {
    /// Gives `Normal` if nothing applies. After the last attempt, the term then has its least sort.
    #[inline(never)]
    pub(super) fn rewrite_top(
        &mut self,
        store: &mut Store,
        term: TermId,
        attempt: Attempt,
        budget: &Budget,
    ) -> Limited<Step> {
        if let Some(result) = self.apply_builtin(store, term, budget)? {
            return Ok(Step::Next(result));
        }
        let op = store.op(term);
        // By index, because an equation's condition needs the whole rewriter.
        for index in 0..self.theory.executable.at(op).len() {
            let equation = self.theory.executable.at(op)[index];
            if attempt == Attempt::Early && self.theory.equations[equation].owise {
                break;
            }
            if let Some(step) = self.try_equation(store, equation, term, budget)? {
                return Ok(step);
            }
        }
        if attempt == Attempt::Last {
            self.settle_sort(store, term, budget)?;
        }
        Ok(Step::Normal(term))
    }

    #[inline]
    fn apply_builtin(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<Option<TermId>> {
        if store.is_variable(term) || store.signature().op(store.op(term)).builtin.is_none() {
            return Ok(None);
        }
        let Some(result) = self.theory.builtins.evaluate(store, term, budget)? else { return Ok(None) };
        self.rewrites += 1;
        if let Some(tracer) = &mut self.tracer {
            tracer.builtin(store, term, result);
        }
        Ok(Some(result))
    }

    #[inline]
    fn try_equation(
        &mut self,
        store: &mut Store,
        equation: EquationId,
        term: TermId,
        budget: &Budget,
    ) -> Limited<Option<Step>> {
        if self.collector.is_some() && self.theory.plans[equation].is_some() {
            return self.apply_by_plan(store, equation, term, budget);
        }
        let step = if self.theory.methods[equation] == Method::Deferred && self.tracer.is_none() {
            if !self.match_plainly(store, equation, term) {
                return Ok(None);
            }
            Step::Deferred(self.theory.equations[equation].rhs)
        } else {
            let Some(mut result) = self.apply_equation(store, equation, term, budget)? else { return Ok(None) };
            if store.arity(result) > LONG_SUM && store.op(result) == store.op(term) {
                result = self.by_halves(store, result, budget)?;
            }
            Step::Next(result)
        };
        self.count(equation);
        Ok(Some(step))
    }

    /// A step on a long sum costs its whole length. One that has needed a step is likely to need many, so its halves
    /// are reduced first. `owise` equations must see the whole sum.
    #[cold]
    fn by_halves(&mut self, store: &mut Store, sum: TermId, budget: &Budget) -> Limited<TermId> {
        let op = store.op(sum);
        let has_owise = self.theory.executable.at(op).iter().any(|&equation| self.theory.equations[equation].owise);
        let has_strategy = !store.signature().op(op).strategy.is_empty();
        if !store.axioms(sum).assoc || has_owise || has_strategy || self.tracer.is_some() {
            return Ok(sum);
        }
        let arguments = store.args(sum).to_vec();
        let (left, right) = arguments.split_at(arguments.len() / 2);
        let mut halves = [left, right].map(|half| store.make(op, half));
        for half in &mut halves {
            *half = self.normalize(store, *half, budget)?;
        }
        Ok(store.make(op, &halves))
    }

    /// Reduces arguments and tries the top in the order of the operator's `strat`.
    #[inline(never)]
    pub(super) fn follow_strategy(&mut self, store: &mut Store, mut term: TermId, budget: &Budget) -> Limited<Step> {
        let signature = store.signature().clone();
        let op = store.op(term);
        let operator = signature.op(op);
        for (stage, &place) in operator.strategy.iter().enumerate() {
            if place > 0 {
                term = self.reduce_argument(store, term, place - 1, budget)?;
                if store.op(term) != op {
                    return Ok(Step::Next(term));
                }
                continue;
            }
            // A variable may take an argument that is not reduced. The branch of a conditional must not be looked at.
            if operator.builtin.is_none() {
                self.settle_arguments(store, term, budget)?;
            }
            let attempt = if stage + 1 == operator.strategy.len() { Attempt::Last } else { Attempt::Early };
            match self.rewrite_top(store, term, attempt, budget)? {
                Step::Normal(_) => {}
                step => return Ok(step),
            }
        }
        Ok(Step::Normal(term))
    }

    fn reduce_argument(&mut self, store: &mut Store, term: TermId, place: usize, budget: &Budget) -> Limited<TermId> {
        // Under these axioms an argument has no place of its own.
        let axioms = store.axioms(term);
        let places = if axioms.assoc || axioms.comm { 0..store.arity(term) } else { place..place + 1 };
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
        Ok(store.remake(term, &arguments))
    }
}

#[test]
fn a_strategy_leaves_an_argument_alone() {
    let mut example = crate::testing::Example::new(
        "sort S . ops a loop : -> S . op first : S S -> S [strat (1 0)] . eq loop = loop . eq first(X:S, Y:S) = X:S .",
    );
    let term = example.term("first(a, loop)");
    let mut rewriter = Rewriter::new(example.module.theory.clone());
    assert_eq!(rewriter.normalize(&mut example.store, term, &Budget::default()), Ok(example.term("a")));
}
