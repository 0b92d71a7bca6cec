//! Applies one statement at the top of a term: matching with extension, conditions, and the reducibility test.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::Zero;

use super::{EquationId, Fragment, Rewriter};
use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Solution, Want, match_syntactically};
use crate::term::{Note, Store, TermId};
use crate::util::{Flow, Short, deep, stop_if};

/// What a left side leaves over of the term it matches.
pub(super) struct Context<'a> {
    pub subject: TermId,
    pub extension: [&'a [TermId]; 2],
    /// Applications of an `iter` operator above the matched part.
    pub tower: &'a BigUint,
}

impl Context<'_> {
    pub fn fill(
        &self,
        store: &mut Store,
        inner: TermId,
        make: fn(&mut Store, crate::signature::OpId, &[TermId]) -> TermId,
    ) -> TermId {
        let op = store.op(self.subject);
        match self.extension {
            [[], []] if self.tower.is_zero() => inner,
            [[], []] => store.iterate(op, self.tower.clone(), inner),
            [before, after] => {
                make(store, op, &before.iter().chain([&inner]).chain(after).copied().collect::<Short<_>>())
            }
        }
    }
}

type Found<'a> = dyn FnMut(&mut Rewriter, &mut Store, &[TermId], &Context) -> Limited<Flow> + 'a;

impl Rewriter {
    /// Whether a variant equation rewrites some subterm.
    #[inline]
    pub fn is_reducible(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<bool> {
        if let Some(known) = store.note(term, Note::Reducible) {
            return Ok(known);
        }
        let reducible = deep(|| self.find_redex(store, term, budget))?;
        store.set_note(term, Note::Reducible, reducible);
        Ok(reducible)
    }

    fn find_redex(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<bool> {
        for place in 0..store.arity(term) {
            if self.is_reducible(store, store.arg(term, place), budget)? {
                return Ok(true);
            }
        }
        let op = store.op(term);
        for index in 0..self.theory.variant_equations_at(op).len() {
            let (number, mark) = (self.theory.variant_equations_at(op)[index], store.mark());
            let pair = (self.theory.equations[number].lhs, term);
            let found = match self.theory.syntactic[number] {
                true => self.match_plainly(store, number, term),
                false => self
                    .match_redex(store, pair, Want::Existence, budget, &mut |_, _, _, _| Ok(ControlFlow::Break(())))?
                    .is_break(),
            };
            store.release(mark);
            if found {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Leaves the matcher of a syntactic equation in `bindings`.
    #[inline]
    pub(super) fn match_plainly(&mut self, store: &Store, number: EquationId, term: TermId) -> bool {
        let equation = &self.theory.equations[number];
        self.bindings.clear();
        self.bindings.resize(equation.variables.len(), TermId::NONE);
        match_syntactically(store, equation.lhs, term, &mut self.bindings)
    }

    /// The result of the first way to apply an equation at the top of `term`, whatever its attributes.
    #[inline]
    pub fn apply_equation(
        &mut self,
        store: &mut Store,
        number: EquationId,
        term: TermId,
        budget: &Budget,
    ) -> Limited<Option<TermId>> {
        if !self.theory.syntactic[number] || self.tracer.is_some() {
            return self.apply_modulo(store, number, term, budget);
        }
        Ok(self
            .match_plainly(store, number, term)
            .then(|| store.apply(self.theory.equations[number].rhs, &self.bindings)))
    }

    fn apply_modulo(
        &mut self,
        store: &mut Store,
        number: EquationId,
        term: TermId,
        budget: &Budget,
    ) -> Limited<Option<TermId>> {
        let equation = &self.theory.equations[number];
        let (lhs, rhs, plain) = (equation.lhs, equation.rhs, equation.condition.is_empty());
        let mut result = None;
        let want = if plain { Want::First } else { Want::All };
        let _ = self.match_redex(store, (lhs, term), want, budget, &mut |rewriter, store, bindings, context| {
            let extended;
            let mut bindings = bindings;
            if !plain {
                let theory = rewriter.theory.clone();
                let Some(all) = rewriter.satisfy(store, &theory.equations[number].condition, bindings, budget)? else {
                    return Ok(ControlFlow::Continue(()));
                };
                extended = all;
                bindings = &extended;
            }
            let instance = store.apply(rhs, bindings);
            let instance = context.fill(store, instance, Store::make);
            if let Some(tracer) = &mut rewriter.tracer {
                tracer.equation(store, number, (lhs, rhs), bindings, context);
            }
            result = Some(instance);
            Ok(ControlFlow::Break(()))
        })?;
        Ok(result)
    }

    pub(super) fn apply_memberships(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<()> {
        // The arguments may have gained sorts since the term was built.
        store.lower_sort(term, store.declared_sort(term));
        let theory = self.theory.clone();
        loop {
            let before = store.sort(term);
            for membership in theory.sorting.at(store.op(term)).iter().map(|&number| &theory.memberships[number]) {
                let lowers =
                    membership.sort != store.sort(term) && theory.signature().leq(membership.sort, store.sort(term));
                if lowers && self.holds(store, (membership.lhs, term), &membership.condition, budget)? {
                    self.rewrites += 1;
                    store.lower_sort(term, membership.sort);
                }
            }
            if store.sort(term) == before {
                return Ok(());
            }
        }
    }

    fn holds(
        &mut self,
        store: &mut Store,
        pair: (TermId, TermId),
        condition: &[Fragment],
        budget: &Budget,
    ) -> Limited<bool> {
        // The condition may mention the term itself, which is in normal form by now.
        store.set_normal_form(pair.1, pair.1);
        let search = self.with_matcher(|rewriter, matcher| {
            matcher.solve(store, pair, Want::All, budget, &mut |store, solution| {
                Ok(stop_if(rewriter.satisfy(store, condition, solution.bindings, budget)?.is_some()))
            })
        })?;
        Ok(search.is_break())
    }

    /// The first extension of `bindings` that satisfies the condition. Its rewrites are no part of a trace.
    fn satisfy(
        &mut self,
        store: &mut Store,
        condition: &[Fragment],
        bindings: &[TermId],
        budget: &Budget,
    ) -> Limited<Option<Vec<TermId>>> {
        let tracer = self.tracer.take();
        let outcome = self.satisfy_from(store, condition, bindings, budget);
        self.tracer = tracer;
        outcome
    }

    fn satisfy_from(
        &mut self,
        store: &mut Store,
        condition: &[Fragment],
        bindings: &[TermId],
        budget: &Budget,
    ) -> Limited<Option<Vec<TermId>>> {
        let Some((&fragment, rest)) = condition.split_first() else { return Ok(Some(bindings.to_vec())) };
        let mut value = |store: &mut Store, term: TermId| {
            let instance = store.apply(term, bindings);
            self.normalize(store, instance, budget)
        };
        let holds = match fragment {
            Fragment::Equal(left, right) => value(store, left)? == value(store, right)?,
            Fragment::HasSort(term, sort) => value(store, term).map(|term| store.has_sort(term, sort))?,
            Fragment::Match(pattern, subject) => {
                let (pair, mut found) = ((pattern, value(store, subject)?), None);
                let _ = self.with_matcher(|rewriter, matcher| {
                    matcher.given(bindings).solve(store, pair, Want::All, budget, &mut |store, solution| {
                        found = deep(|| rewriter.satisfy_from(store, rest, solution.bindings, budget))?;
                        Ok(stop_if(found.is_some()))
                    })
                })?;
                return Ok(found);
            }
        };
        if holds { deep(|| self.satisfy_from(store, rest, bindings, budget)) } else { Ok(None) }
    }

    #[inline]
    fn with_matcher<R>(&mut self, work: impl FnOnce(&mut Self, &mut Matcher) -> R) -> R {
        let mut matcher = self.matchers.pop().unwrap_or_default();
        let result = work(self, &mut matcher);
        self.matchers.push(matcher);
        result
    }

    /// Matches a left side against a term or a part of it that the axioms can make a subterm.
    fn match_redex(
        &mut self,
        store: &mut Store,
        (lhs, subject): (TermId, TermId),
        want: Want,
        budget: &Budget,
        found: &mut Found,
    ) -> Limited<Flow> {
        if !may_match(store, lhs, subject) {
            return Ok(ControlFlow::Continue(()));
        }
        let mut within = |store: &mut Store, part: TermId, tower: &BigUint| {
            self.with_matcher(|rewriter, matcher| {
                matcher.solve_within(
                    store,
                    (lhs, part),
                    want,
                    budget,
                    &mut |store, Solution { bindings, extension }| {
                        found(rewriter, store, bindings, &Context { subject, extension, tower })
                    },
                )
            })
        };
        if !store.axioms(lhs).iter || store.op(lhs) != store.op(subject) || store.count(lhs) >= store.count(subject) {
            return within(store, subject, &BigUint::ZERO);
        }
        // The sorts along a tower are periodic, so the parts near its two ends are enough.
        let (spare, period) = (store.count(subject) - store.count(lhs), store.signature().sorts.all().count());
        let near = (0..period).map(BigUint::from).take_while(|offset| *offset <= spare);
        let mut towers: Vec<BigUint> = near.flat_map(|offset| [&spare - &offset, offset]).collect();
        towers.sort_unstable();
        towers.dedup();
        for tower in towers {
            let part = store.iterate(store.op(subject), store.count(subject) - &tower, store.arg(subject, 0));
            if within(store, part, &tower)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// A quick test on the symbols just below the top.
#[inline]
fn may_match(store: &Store, lhs: TermId, subject: TermId) -> bool {
    if !store.is_rigid(lhs) {
        return store.kind(lhs) == store.kind(subject);
    }
    let (op, axioms) = (store.op(lhs), store.axioms(lhs));
    let (patterns, subjects) = (store.args(lhs), store.args(subject));
    let fits = |pattern: TermId, subject: TermId| !store.is_rigid(pattern) || store.op(pattern) == store.op(subject);
    op == store.op(subject)
        && if axioms.is_free() {
            patterns.iter().zip(subjects).all(|(&pattern, &subject)| fits(pattern, subject))
        } else if axioms.assoc {
            let present = |&pattern: &TermId| {
                store.may_vanish_under(op, pattern) || subjects.iter().any(|&subject| fits(pattern, subject))
            };
            let repeats = |terms: &[TermId]| {
                terms.windows(2).any(|pair| pair[0] == pair[1] && !store.may_vanish_under(op, pair[0]))
            };
            patterns.iter().all(present)
                && (!axioms.comm || !repeats(patterns) || subjects.windows(2).any(|pair| pair[0] == pair[1]))
        } else {
            true
        }
}
