//! The order in which people see the arguments of a commutative operator.
//!
//! The store sorts them by id, which depends on when each was first built. This order depends on the terms alone.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::store::RAW;
use super::{Store, TermId};
use crate::util::deep;

/// Longer sums stay in the store's order: nobody reads them, and sorting would dominate printing.
const LONGEST_ORDERED: usize = 32;
/// Commutative subterms nested deeper than this are compared in the store's order, which bounds the cost.
const DEEPEST_ORDERED: usize = 3;

impl Store {
    /// The arguments in printed order.
    pub fn ordered_args(&self, term: TermId) -> Cow<'_, [TermId]> {
        self.ordered_at(term, 0)
    }

    /// Puts the arguments of a commutative operator in printed order.
    pub fn order(&self, arguments: &mut [TermId]) {
        if arguments.len() <= LONGEST_ORDERED {
            arguments.sort_by(|&a, &b| self.compare(a, b, 1));
        }
    }

    fn ordered_at(&self, term: TermId, nesting: usize) -> Cow<'_, [TermId]> {
        let mut arguments = Cow::Borrowed(self.args(term));
        if self.axioms(term).comm
            && self.node(term).data != RAW
            && arguments.len() <= LONGEST_ORDERED
            && nesting < DEEPEST_ORDERED
            && !arguments.is_sorted_by(|&a, &b| self.compare(a, b, nesting + 1).is_le())
        {
            arguments.to_mut().sort_by(|&a, &b| self.compare(a, b, nesting + 1));
        }
        arguments
    }

    /// Constants, then variables by index, then applications; within each, by declaration and then by arguments.
    fn compare(&self, a: TermId, b: TermId, nesting: usize) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        let head = |term: TermId| (self.arity(term) > 0, self.op(term), self.as_variable(term), self.text(term));
        head(a).cmp(&head(b)).then_with(|| {
            let nesting = nesting + usize::from(self.axioms(a).comm);
            let counts = if self.axioms(a).iter { self.count(a).cmp(&self.count(b)) } else { Ordering::Equal };
            counts.then(self.arity(a).cmp(&self.arity(b))).then_with(|| {
                deep(|| {
                    let (left, right) = (self.ordered_at(a, nesting), self.ordered_at(b, nesting));
                    let differing = left.iter().zip(right.iter()).find(|(x, y)| x != y);
                    differing.map_or(a.cmp(&b), |(&x, &y)| self.compare(x, y, nesting))
                })
            })
        })
    }
}
