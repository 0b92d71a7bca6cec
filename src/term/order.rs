//! The order in which people see the arguments of a commutative operator.
//!
//! The store sorts them by id, which depends on when each was first built. This order depends on the terms alone.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::id::TermId;
use super::node::RAW;
use super::store::Store;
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
        let height = |term: TermId| self.axioms(term).iter.then(|| self.count(term));
        head(a)
            .cmp(&head(b))
            .then_with(|| height(a).cmp(&height(b)))
            .then(self.arity(a).cmp(&self.arity(b)))
            .then_with(|| deep(|| self.compare_arguments(a, b, nesting)))
    }

    /// By the first arguments that differ.
    fn compare_arguments(&self, a: TermId, b: TermId, nesting: usize) -> Ordering {
        let nesting = nesting + usize::from(self.axioms(a).comm);
        let left = self.ordered_at(a, nesting);
        let right = self.ordered_at(b, nesting);
        match left.iter().zip(right.iter()).find(|(x, y)| x != y) {
            Some((&x, &y)) => self.compare(x, y, nesting),
            None => a.cmp(&b),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn the_order_does_not_depend_on_which_term_was_built_first() {
        let mut example = Example::new("sort S . op a : -> S . op g : S -> S . op _+_ : S S -> S [assoc comm] .");
        let [call, variable, constant, sum] = ["g(X:S)", "X:S", "a", "g(X:S) + X:S + a"].map(|text| example.term(text));
        assert_eq!(*example.store.ordered_args(sum), [constant, variable, call]);
    }
}
