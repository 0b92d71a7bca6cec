//! Matching with extension: finds the parts of a term that a left side matches.
//!
//! Modulo the axioms, some arguments of a sum are a subterm, and so is the lower part of a tower. The matcher finds the
//! first kind of part. The second kind is tried here, height by height.

use std::ops::ControlFlow::{Break, Continue};

use num_bigint::BigUint;
use num_traits::One;

use super::context::Context;
use super::pattern::Pattern;
use super::rewriter::Rewriter;
use crate::budget::{Budget, Limited};
use crate::matching::{Solution, Want};
use crate::term::{Store, TermId};
use crate::util::Flow;

/// Takes a matcher, and what it leaves over.
type Found<'a> = dyn FnMut(&mut Rewriter, &mut Store, &[TermId], &Context) -> Limited<Flow> + 'a;

impl Rewriter {
    /// Hands out the matches of a pattern against `subject`, or a part of it that the axioms can make a subterm.
    pub(super) fn find_redexes(
        &mut self,
        store: &mut Store,
        pattern: &Pattern,
        subject: TermId,
        want: Want,
        budget: &Budget,
        found: &mut Found,
    ) -> Limited<Flow> {
        if pattern.needs_subject_sort {
            self.settle_sort(store, subject, budget)?;
        }
        let pair = (pattern.term, subject);
        let search = if pattern.late_checks.is_empty() {
            self.match_within(store, pair, want, budget, found)?
        } else {
            self.match_within(store, pair, Want::All, budget, &mut |rewriter, store, bindings, context| {
                let has_sorts = rewriter.passes_late_checks(store, pattern, bindings, budget)?;
                if has_sorts { found(rewriter, store, bindings, context) } else { Ok(Continue(())) }
            })?
        };
        // Under its own top symbol, the pattern has now been tried on every part.
        if search.is_break() || pattern.cores.is_empty() || store.op(pattern.term) == store.op(subject) {
            return Ok(search);
        }
        self.match_collapsed(store, pattern, subject, budget, found)
    }

    /// Tries the pattern on each proper part of the subject that one of its cores matches.
    #[cold]
    fn match_collapsed(
        &mut self,
        store: &mut Store,
        pattern: &Pattern,
        subject: TermId,
        budget: &Budget,
        found: &mut Found,
    ) -> Limited<Flow> {
        for &core in &pattern.cores {
            let mut try_part = |rewriter: &mut Self, store: &mut Store, bindings: &[TermId], context: &Context| {
                let part = store.apply(core, bindings);
                // A single argument is a subterm in its own right, and has had its turn.
                if context.is_empty() || store.op(part) != store.op(subject) {
                    return Ok(Continue(()));
                }
                rewriter.match_whole(store, pattern, part, &[], budget, &mut |rewriter, store, bindings| {
                    found(rewriter, store, bindings, context)
                })
            };
            let search = if store.is_variable(core) {
                self.match_variable_within(store, (core, subject), budget, &mut try_part)?
            } else if store.op(core) == store.op(subject) {
                self.match_within(store, (core, subject), Want::All, budget, &mut try_part)?
            } else {
                Continue(())
            };
            if search.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }

    /// The pattern may match a part of a subject with its own top symbol.
    fn match_within(
        &mut self,
        store: &mut Store,
        (pattern, subject): (TermId, TermId),
        want: Want,
        budget: &Budget,
        found: &mut Found,
    ) -> Limited<Flow> {
        if store.axioms(pattern).iter && store.op(pattern) == store.op(subject) {
            let height = store.count(pattern);
            return self.match_in_tower(store, (pattern, subject), height, want, budget, found);
        }
        self.with_matcher(|rewriter, matcher| {
            matcher.solve_within(store, (pattern, subject), want, budget, &mut |store, solution| {
                let Solution { bindings, extension } = solution;
                found(rewriter, store, bindings, &Context { subject, extension, tower: &BigUint::ZERO })
            })
        })
    }

    /// A variable may take a part of any sum or tower.
    fn match_variable_within(
        &mut self,
        store: &mut Store,
        (variable, subject): (TermId, TermId),
        budget: &Budget,
        found: &mut Found,
    ) -> Limited<Flow> {
        let axioms = store.axioms(subject);
        if axioms.iter {
            return self.match_in_tower(store, (variable, subject), BigUint::one(), Want::All, budget, found);
        }
        if !axioms.assoc || !store.signature().can_yield(store.op(subject), store.sort(variable)) {
            return Ok(Continue(()));
        }
        self.with_matcher(|rewriter, matcher| {
            matcher.solve_as_part(store, (variable, subject), budget, &mut |store, solution| {
                let Solution { bindings, extension } = solution;
                found(rewriter, store, bindings, &Context { subject, extension, tower: &BigUint::ZERO })
            })
        })
    }

    /// Tries the parts of a tower that are at least as high as `lowest`, from the top down.
    fn match_in_tower(
        &mut self,
        store: &mut Store,
        (pattern, subject): (TermId, TermId),
        lowest: BigUint,
        want: Want,
        budget: &Budget,
        found: &mut Found,
    ) -> Limited<Flow> {
        let height = store.count(subject);
        if height < lowest {
            return Ok(Continue(()));
        }
        for tower in &near_the_ends(&height - lowest, store.signature().sorts.all().count()) {
            let part = store.iterate(store.op(subject), &height - tower, store.arg(subject, 0));
            let search = self.with_matcher(|rewriter, matcher| {
                matcher.solve(store, (pattern, part), want, budget, &mut |store, solution| {
                    found(rewriter, store, solution.bindings, &Context { subject, extension: [&[], &[]], tower })
                })
            })?;
            if search.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }
}

/// The numbers up to `last` that are less than `period` from either end. The sorts along a tower are periodic, so the
/// parts near its two ends are enough.
fn near_the_ends(last: BigUint, period: usize) -> Vec<BigUint> {
    let mut numbers = Vec::new();
    for offset in (0..period).map(BigUint::from).take_while(|offset| *offset <= last) {
        numbers.push(&last - &offset);
        numbers.push(offset);
    }
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// A quick test on the symbols just below the top. If it fails, the pattern matches no part of the subject.
#[inline]
pub fn is_worth_trying(store: &Store, pattern: &Pattern, subject: TermId) -> bool {
    let lhs = pattern.term;
    if !store.is_rigid(lhs) {
        return store.kind(lhs) == store.kind(subject);
    }
    let op = store.op(lhs);
    if op != store.op(subject) {
        return false;
    }
    let axioms = store.axioms(lhs);
    let patterns = store.args(lhs);
    let subjects = store.args(subject);
    let fits = |pattern: TermId, subject: TermId| !store.is_rigid(pattern) || store.op(pattern) == store.op(subject);
    if axioms.is_free() {
        return patterns.iter().zip(subjects).all(|(&pattern, &subject)| fits(pattern, subject));
    }
    if !axioms.assoc {
        return true;
    }
    // Each argument of the pattern needs a partner, unless it can disappear.
    let has_partner = |&pattern: &TermId| {
        store.may_vanish_under(op, pattern) || subjects.iter().any(|&subject| fits(pattern, subject))
    };
    if !patterns.iter().all(has_partner) {
        return false;
    }
    // In a sorted sum, an argument that the pattern repeats needs one that the subject repeats.
    let repeats =
        axioms.comm && patterns.windows(2).any(|pair| pair[0] == pair[1] && !store.may_vanish_under(op, pair[0]));
    !repeats || subjects.windows(2).any(|pair| pair[0] == pair[1])
}

#[test]
fn a_left_side_applies_inside_a_sum_that_it_can_collapse_to() {
    let mut example = crate::testing::Example::new(
        "sort S . ops 1 a b : -> S . op _*_ : S S -> S [assoc comm id: 1] . op _+_ : S S -> S [assoc comm] .
         vars X Z : S . eq Z * (X + X) = Z * X .",
    );
    let term = example.term("a + a + b");
    let mut rewriter = Rewriter::new(example.module.theory.clone());
    assert_eq!(rewriter.normalize(&mut example.store, term, &Budget::default()), Ok(example.term("a + b")));
}
