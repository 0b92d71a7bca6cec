//! Conditions: their conjuncts are checked from left to right, and a failure goes back to the latest match.

use std::borrow::Cow;
use std::ops::ControlFlow::Continue;

use super::pattern::{Pattern, Premise};
use super::rewriter::Rewriter;
use crate::budget::{Budget, Limited};
use crate::matching::Want;
use crate::term::{Store, TermId};
use crate::util::{Flow, deep, stop_if};

/// Takes a matcher.
type Matched<'a> = dyn FnMut(&mut Rewriter, &mut Store, &[TermId]) -> Limited<Flow> + 'a;

impl Rewriter {
    /// The first extension of `bindings` that satisfies the condition. Its rewrites are no part of a trace.
    #[inline]
    pub(super) fn satisfy<'a>(
        &mut self,
        store: &mut Store,
        condition: &[Premise],
        bindings: &'a [TermId],
        budget: &Budget,
    ) -> Limited<Option<Cow<'a, [TermId]>>> {
        if condition.is_empty() {
            return Ok(Some(Cow::Borrowed(bindings)));
        }
        let tracer = self.tracer.take();
        let outcome = self.satisfy_in_order(store, condition, bindings, budget);
        self.tracer = tracer;
        outcome
    }

    fn satisfy_in_order<'a>(
        &mut self,
        store: &mut Store,
        condition: &[Premise],
        bindings: &'a [TermId],
        budget: &Budget,
    ) -> Limited<Option<Cow<'a, [TermId]>>> {
        for (index, premise) in condition.iter().enumerate() {
            let holds = match *premise {
                Premise::Equal(left, right) => {
                    self.value(store, left, bindings, budget)? == self.value(store, right, bindings, budget)?
                }
                Premise::HasSort(term, sort) => {
                    let value = self.value(store, term, bindings, budget)?;
                    store.has_sort(value, sort)
                }
                Premise::Match(ref pattern, subject) => {
                    // Each match binds more variables, and gets its own try at the rest.
                    let subject = self.value(store, subject, bindings, budget)?;
                    let rest = &condition[index + 1..];
                    let mut found = None;
                    let _ =
                        self.match_whole(store, pattern, subject, bindings, budget, &mut |rewriter, store, more| {
                            found = deep(|| rewriter.satisfy_in_order(store, rest, more, budget))?.map(Cow::into_owned);
                            Ok(stop_if(found.is_some()))
                        })?;
                    return Ok(found.map(Cow::Owned));
                }
            };
            if !holds {
                return Ok(None);
            }
        }
        Ok(Some(Cow::Borrowed(bindings)))
    }

    /// The normal form of an instance.
    pub(super) fn value(
        &mut self,
        store: &mut Store,
        term: TermId,
        bindings: &[TermId],
        budget: &Budget,
    ) -> Limited<TermId> {
        let instance = self.instance(store, term, bindings);
        self.normalize(store, instance, budget)
    }

    /// Hands out the matchers of a pattern against all of `subject` that extend the `given` bindings.
    pub(super) fn match_whole(
        &mut self,
        store: &mut Store,
        pattern: &Pattern,
        subject: TermId,
        given: &[TermId],
        budget: &Budget,
        matched: &mut Matched,
    ) -> Limited<Flow> {
        if pattern.needs_subject_sort {
            self.settle_sort(store, subject, budget)?;
        }
        self.with_matcher(|rewriter, matcher| {
            matcher.given(given).solve(store, (pattern.term, subject), Want::All, budget, &mut |store, solution| {
                let has_sorts = rewriter.passes_late_checks(store, pattern, solution.bindings, budget)?;
                if has_sorts { matched(rewriter, store, solution.bindings) } else { Ok(Continue(())) }
            })
        })
    }
}

#[test]
fn a_failed_conjunct_tries_the_next_match() {
    let mut example = crate::testing::Example::new(
        "sort S . ops a b c : -> S . ops pick f : S -> S . op _+_ : S S -> S [assoc comm] . vars X Y Z : S .
         eq f(b) = a . ceq pick(X) = Y if Y + Z := X /\\ f(Y) = a .",
    );
    let term = example.term("pick(a + b + c)");
    let mut rewriter = Rewriter::new(example.module.theory.clone());
    assert_eq!(rewriter.normalize(&mut example.store, term, &Budget::default()), Ok(example.term("b")));
}
