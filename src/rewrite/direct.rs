//! Applies an equation by the [plan](super::plan) of its left side.

use std::borrow::Cow;

use super::pattern::Premise;
use super::plan::{Pick, Use};
use super::redex::is_worth_trying;
use super::rewriter::Rewriter;
use super::statement::EquationId;
use super::step::Step;
use super::theory::Method;
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId, overwrite};
use crate::util::Short;

type Bindings = Short<TermId>;

impl Rewriter {
    /// The equation has a plan.
    #[inline]
    pub(super) fn apply_by_plan(
        &mut self,
        store: &mut Store,
        equation: EquationId,
        term: TermId,
        budget: &Budget,
    ) -> Limited<Option<Step>> {
        if !self.match_by_plan(store, equation, term, budget)? {
            return Ok(None);
        }
        self.count(equation);
        let rhs = self.theory.equations[equation].rhs;
        Ok(Some(if self.is_eager {
            self.unfold(store, rhs, budget)?
        } else if self.theory.methods[equation] == Method::Deferred {
            Step::Deferred(rhs)
        } else {
            Step::Next(store.apply(rhs, &self.bindings))
        }))
    }

    /// Whether the equation applies. Its matcher is then in [`Rewriter::bindings`].
    #[inline]
    fn match_by_plan(
        &mut self,
        store: &mut Store,
        equation: EquationId,
        term: TermId,
        budget: &Budget,
    ) -> Limited<bool> {
        let Some(plan) = &self.theory.plans[equation] else { return Ok(false) };
        let trigger = &self.theory.equation_triggers[equation];
        // A plan builds parts of the subject as it goes, which is wasted if a later argument has the wrong top.
        if self.theory.methods[equation] == Method::General && !is_worth_trying(store, &trigger.pattern, term) {
            return Ok(false);
        }
        self.bindings.clear();
        self.bindings.resize(plan.places, TermId::NONE);
        if !plan.shape.matches(store, term, &mut self.bindings) {
            return Ok(false);
        }
        if plan.pick.is_none() && trigger.condition.is_empty() {
            return Ok(true);
        }
        self.complete_match(store, equation, budget)
    }

    /// Picks the element and checks the condition. That may match other equations, so it works on a copy of the bindings.
    #[inline(never)]
    fn complete_match(&mut self, store: &mut Store, equation: EquationId, budget: &Budget) -> Limited<bool> {
        let theory = self.theory.clone();
        let condition = &theory.equation_triggers[equation].condition;
        let mut bindings = Bindings::from_slice(&self.bindings);
        let applies = match theory.plans[equation].as_ref().and_then(|plan| plan.pick.as_ref()) {
            Some(pick) => self.pick(store, pick, condition, &mut bindings, budget)?,
            None => self.extend(store, condition, &mut bindings, budget)?,
        };
        self.bindings.clear();
        self.bindings.extend_from_slice(&bindings);
        Ok(applies)
    }

    /// Whether some element matches and satisfies the condition. The first such is then bound.
    fn pick(
        &mut self,
        store: &mut Store,
        pick: &Pick,
        condition: &[Premise],
        bindings: &mut Bindings,
        budget: &Budget,
    ) -> Limited<bool> {
        let sum = bindings[pick.sum.index()];
        let rest = &pick.rest;
        let rest_can_wait = rest.first_use != Use::Condition && rest.is_sure_to_fit(store, sum);
        let mut start = 0;
        while let Some(place) = pick.candidate(store, start, bindings) {
            budget.spend(1 + if rest_can_wait { 0 } else { store.arity(sum) / 4 })?;
            let mark = store.mark();
            let applies = pick.element.matches(store, store.summands(rest.op, &sum)[place], bindings)
                && (rest_can_wait || pick.bind_rest(store, place, bindings))
                && self.extend(store, condition, bindings, budget)?;
            if applies {
                let is_rest_due = rest_can_wait && rest.first_use == Use::RightSide;
                return Ok(!is_rest_due || pick.bind_rest(store, place, bindings));
            }
            store.release(mark);
            start = place + 1;
        }
        Ok(false)
    }

    /// Whether the condition holds. What it binds is then added to the bindings.
    fn extend(
        &mut self,
        store: &mut Store,
        condition: &[Premise],
        bindings: &mut Bindings,
        budget: &Budget,
    ) -> Limited<bool> {
        match self.satisfy(store, condition, bindings, budget)? {
            None => return Ok(false),
            Some(Cow::Borrowed(_)) => {}
            Some(Cow::Owned(more)) => overwrite(bindings, &more),
        }
        Ok(true)
    }
}

#[test]
fn an_element_that_fails_the_condition_gives_way_to_the_next() {
    let mut example = crate::testing::Example::new(
        "sorts E S . subsort E < S . ops a b c : -> E . op n : -> S . op _+_ : S S -> S [assoc comm id: n] .
         ops f drop : S -> S . eq f(b) = a . ceq drop(X:E + Y:S) = Y:S if f(X:E) = a .",
    );
    let term = example.term("drop(a + b + c)");
    let mut rewriter = Rewriter::for_programs(example.module.theory.clone(), super::Schedule::default());
    assert_eq!(rewriter.normalize(&mut example.store, term, &Budget::default()), Ok(example.term("a + c")));
}
