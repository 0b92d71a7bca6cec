//! Applies one equation at the top of a term, and tells whether any variant equation applies anywhere in a term.

use std::ops::ControlFlow::{Break, Continue};

use super::context::Context;
use super::redex::is_worth_trying;
use super::rewriter::Rewriter;
use super::statement::{Equation, EquationId};
use super::theory::Method;
use crate::budget::{Budget, Limited};
use crate::matching::{Want, match_syntactically};
use crate::term::{Note, Store, TermId};
use crate::util::deep;

impl Rewriter {
    /// The result of the first way to apply an equation at the top of `term`, whatever its attributes.
    #[inline]
    pub fn apply_equation(
        &mut self,
        store: &mut Store,
        equation: EquationId,
        term: TermId,
        budget: &Budget,
    ) -> Limited<Option<TermId>> {
        if self.theory.methods[equation] == Method::General || self.tracer.is_some() {
            return self.apply_modulo(store, equation, term, budget);
        }
        if !self.match_plainly(store, equation, term) {
            return Ok(None);
        }
        Ok(Some(store.apply(self.theory.equations[equation].rhs, &self.bindings)))
    }

    /// Whether a syntactic equation matches. Its matcher is then in `bindings`.
    #[inline]
    pub(super) fn match_plainly(&mut self, store: &Store, equation: EquationId, term: TermId) -> bool {
        debug_assert!(self.theory.methods[equation] != Method::General);
        let Equation { lhs, variables, .. } = &self.theory.equations[equation];
        self.bindings.clear();
        self.bindings.resize(variables.len(), TermId::NONE);
        match_syntactically(store, *lhs, term, &mut self.bindings)
    }

    fn apply_modulo(
        &mut self,
        store: &mut Store,
        equation: EquationId,
        term: TermId,
        budget: &Budget,
    ) -> Limited<Option<TermId>> {
        if !is_worth_trying(store, &self.theory.equation_triggers[equation].pattern, term) {
            return Ok(None);
        }
        let theory = self.theory.clone();
        let trigger = &theory.equation_triggers[equation];
        let want = if trigger.condition.is_empty() { Want::First } else { Want::All };
        let mut result = None;
        let mut try_match = |rewriter: &mut Self, store: &mut Store, bindings: &[TermId], context: &Context| {
            let Some(bindings) = rewriter.satisfy(store, &trigger.condition, bindings, budget)? else {
                return Ok(Continue(()));
            };
            result = Some(rewriter.contract(store, equation, &bindings, context));
            Ok(Break(()))
        };
        let _ = self.find_redexes(store, &trigger.pattern, term, want, budget, &mut try_match)?;
        Ok(result)
    }

    /// The subject, with the equation's right side in place of the part that its left side has matched.
    fn contract(&mut self, store: &mut Store, equation: EquationId, bindings: &[TermId], context: &Context) -> TermId {
        let Equation { lhs, rhs, .. } = self.theory.equations[equation];
        let instance = self.instance(store, rhs, bindings);
        let result = context.fill(store, instance, Store::make);
        if let Some(tracer) = &mut self.tracer {
            tracer.equation(store, equation, [lhs, rhs], bindings, context);
        }
        result
    }

    /// Whether a variant equation rewrites some subterm.
    #[inline]
    pub fn is_reducible(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<bool> {
        if let Some(known) = store.note(term, Note::Reducible) {
            return Ok(known);
        }
        let reducible = deep(|| self.has_redex(store, term, budget))?;
        store.set_note(term, Note::Reducible, reducible);
        Ok(reducible)
    }

    fn has_redex(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<bool> {
        for place in 0..store.arity(term) {
            if self.is_reducible(store, store.arg(term, place), budget)? {
                return Ok(true);
            }
        }
        let op = store.op(term);
        for index in 0..self.theory.variant_equations_at(op).len() {
            let equation = self.theory.variant_equations_at(op)[index];
            if self.matches_at_top(store, equation, term, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn matches_at_top(
        &mut self,
        store: &mut Store,
        equation: EquationId,
        term: TermId,
        budget: &Budget,
    ) -> Limited<bool> {
        if self.theory.methods[equation] != Method::General {
            return Ok(self.match_plainly(store, equation, term));
        }
        if !is_worth_trying(store, &self.theory.equation_triggers[equation].pattern, term) {
            return Ok(false);
        }
        let theory = self.theory.clone();
        let pattern = &theory.equation_triggers[equation].pattern;
        let mark = store.mark();
        let search =
            self.find_redexes(store, pattern, term, Want::Existence, budget, &mut |_, _, _, _| Ok(Break(())))?;
        store.release(mark);
        Ok(search.is_break())
    }
}

#[test]
fn only_variant_equations_make_a_term_reducible() {
    let mut example = crate::testing::Example::new(
        "sort S . ops a b : -> S . op f : S -> S . op _+_ : S S -> S [assoc comm] .
         eq X:S + X:S = X:S [variant] . eq f(a) = b .",
    );
    let mut rewriter = Rewriter::new(example.module.theory.clone());
    for (text, expected) in [("f(a + b + a)", true), ("f(a) + b", false)] {
        let term = example.term(text);
        assert_eq!(rewriter.is_reducible(&mut example.store, term, &Budget::default()), Ok(expected));
    }
}
