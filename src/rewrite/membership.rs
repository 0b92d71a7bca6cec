//! Least sorts under memberships.
//!
//! A term is built with the sort that its declarations give. To *settle* that, its arguments are settled, and then each
//! membership that would lower it is tried. The sort is kept on the term, so that happens once: for a normal form when
//! it is reached, and for a part of a sum or a tower when a variable is bound to it.

use super::gains::Gains;
use super::pattern::{Pattern, Trigger};
use super::provisional::Since;
use super::rewriter::Rewriter;
use super::statement::MembershipId;
use crate::budget::{Budget, Limited};
use crate::term::{Note, Store, TermId};
use crate::util::{Flow, deep, stop_if};

impl Rewriter {
    /// Hands out the matchers of any pattern, with the sorts that memberships give. The subject is not reduced.
    pub fn match_term(
        &mut self,
        store: &mut Store,
        (pattern, subject): (TermId, TermId),
        budget: &Budget,
        receiver: &mut dyn FnMut(&mut Store, &[TermId]) -> Limited<Flow>,
    ) -> Limited<Flow> {
        let mut gains = Gains::new(store, &self.theory.memberships);
        let pattern = Pattern::new(store, &mut gains, pattern);
        self.settle_sort(store, subject, budget)?;
        self.match_whole(store, &pattern, subject, &[], budget, &mut |_, store, bindings| receiver(store, bindings))
    }

    /// Whether the values of a pattern's widened variables have the sorts that the variables were declared with.
    pub(super) fn passes_late_checks(
        &mut self,
        store: &mut Store,
        pattern: &Pattern,
        bindings: &[TermId],
        budget: &Budget,
    ) -> Limited<bool> {
        for &(variable, sort) in &pattern.late_checks {
            let value = bindings[variable];
            // As in Maude, a variable stands for an identity only if the declarations give that its sort.
            if store.units().contains(&value) && !store.signature().leq(store.declared_sort(value), sort) {
                return Ok(false);
            }
            if !store.fits(value, sort) {
                self.settle_sort(store, value, budget)?;
            }
            if !store.fits(value, sort) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A variable keeps its sort, which is part of what it is.
    #[inline]
    pub(super) fn settle_sort(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<()> {
        if self.theory.memberships.is_empty() || store.is_variable(term) || store.note(term, Note::Sorted) == Some(true)
        {
            return Ok(());
        }
        deep(|| self.find_sort(store, term, budget))
    }

    pub(super) fn settle_arguments(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<()> {
        for place in 0..store.arity(term) {
            self.settle_sort(store, store.arg(term, place), budget)?;
        }
        Ok(())
    }

    fn find_sort(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<()> {
        budget.spend(1 + store.arity(term))?;
        // The arguments may have gained sorts since the term was built.
        self.settle_arguments(store, term, budget)?;
        store.lower_sort(term, store.declared_sort(term));

        // It counts as settled from now on, so a condition that looks at it sees the sort that it has so far.
        store.set_note(term, Note::Sorted, true);
        self.provisional.record(store, term);
        if self.theory.sorting.at(store.op(term)).is_empty() {
            return Ok(());
        }

        // The same part of a list comes up in many matches, so it must outlive this one.
        store.keep();
        let since = self.provisional.begin();
        let outer_horizon = std::mem::replace(&mut self.stack.horizon, self.stack.active.len());
        let outcome = self.apply_memberships(store, term, since, budget);
        self.stack.horizon = outer_horizon;
        if outcome.is_err() {
            self.provisional.abandon(store, since, term);
        }
        self.provisional.end();
        if let Some(collector) = &mut self.collector {
            collector.recall.found(store, term);
        }
        outcome
    }

    /// A lower sort may let a membership apply that did not before, so each one starts the search again.
    fn apply_memberships(&mut self, store: &mut Store, term: TermId, since: Since, budget: &Budget) -> Limited<()> {
        while let Some(membership) = self.find_membership(store, term, budget)? {
            self.rewrites += 1;
            store.lower_sort(term, self.theory.memberships[membership].sort);
            self.provisional.revise(store, since, term);
        }
        Ok(())
    }

    /// The first membership that applies to the term and gives it a lower sort.
    fn find_membership(&mut self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<Option<MembershipId>> {
        let theory = self.theory.clone();
        for &membership in theory.sorting.at(store.op(term)) {
            let sort = theory.memberships[membership].sort;
            let lowers = sort != store.sort(term) && theory.signature().leq(sort, store.sort(term));
            if lowers && self.applies(store, &theory.membership_triggers[membership], term, budget)? {
                return Ok(Some(membership));
            }
        }
        Ok(None)
    }

    fn applies(&mut self, store: &mut Store, trigger: &Trigger, term: TermId, budget: &Budget) -> Limited<bool> {
        let search =
            self.match_whole(store, &trigger.pattern, term, &[], budget, &mut |rewriter, store, bindings| {
                Ok(stop_if(rewriter.satisfy(store, &trigger.condition, bindings, budget)?.is_some()))
            })?;
        Ok(search.is_break())
    }
}

#[test]
fn a_palindrome_is_known_by_its_inner_part() {
    let mut example = crate::testing::Example::new(
        "sorts Letter Pal Word . subsorts Letter < Pal < Word . ops a b : -> Letter . op __ : Word Word -> Word [assoc] .
         var L : Letter . mb L P:Pal L : Pal .",
    );
    let mut rewriter = Rewriter::new(example.module.theory.clone());
    for (text, sort) in [("a b a b a", "Pal"), ("a b a a a", "Word")] {
        let term = example.term(text);
        rewriter.normalize(&mut example.store, term, &Budget::default()).unwrap();
        assert_eq!(example.module.syntax.sort(sort), Some(example.store.sort(term)));
    }
}
