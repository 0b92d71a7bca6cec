//! Answers, and what they come from.

use super::halted::{Answered, Halted};
use crate::budget::Budget;
use crate::narrow::Tree;
use crate::term::{Store, TermId};
use crate::unify::Coverage;

/// Its terms are in the store of its source, and stay valid as the search goes on.
pub enum Answer {
    /// `depth` is that of its node, by which its variables are named.
    Variant { term: TermId, values: Vec<TermId>, depth: usize },
    /// A unifier or a matcher.
    Substitution(Vec<TermId>),
}

impl Answer {
    /// From a row of a tree: the term, and then the values.
    pub(super) fn variant(row: &[TermId], depth: usize) -> Self {
        Self::Variant { term: row[0], values: row[1..].to_vec(), depth }
    }

    /// One for each variable that the question's answers bind.
    pub fn values(&self) -> &[TermId] {
        match self {
            Self::Variant { values, .. } | Self::Substitution(values) => values,
        }
    }

    /// In the units of a budget.
    pub fn printing_cost(&self, store: &Store) -> usize {
        let cost = |&term| store.size(term) as usize / 8 + 1;
        let of_values: usize = self.values().iter().map(cost).sum();
        match self {
            Self::Variant { term, .. } => of_values + cost(term),
            Self::Substitution(_) => of_values,
        }
    }
}

/// Why no further answer was taken.
pub enum Ending {
    /// There are no more. Whether some were missed is for [`Source::coverage`] to say.
    Exhausted,
    /// As many were taken as were wanted. The source can go on.
    Bound,
    /// A limit or a fault ended the search. The source can be tried again.
    Halted(Halted),
}

/// A search that stands still between calls, and goes on from where it stood.
pub trait Source {
    /// The next of the answers that have been found. This does no searching.
    fn take(&mut self) -> Option<Answer>;

    /// Whether all answers have been found. Some may not have been taken.
    fn is_exhausted(&self) -> bool;

    /// Searches on, when [`Self::take`] has nothing. It need not find anything, and looks for no more than `wanted`.
    fn advance(&mut self, wanted: Option<usize>, budget: &Budget) -> Answered<()>;

    /// Whether associative unification is known to have left answers out.
    fn coverage(&self) -> Coverage;

    /// Where the answers' terms are.
    fn store(&self) -> &Store;

    /// The tree that it grows, if it narrows.
    fn tree(&self) -> Option<&Tree>;

    /// The next `count` answers, or all that are left.
    fn collect(&mut self, count: Option<usize>, budget: &Budget) -> (Vec<Answer>, Ending) {
        let mut answers = Vec::new();
        while Some(answers.len()) != count {
            if let Some(answer) = self.take() {
                answers.push(answer);
            } else if self.is_exhausted() {
                return (answers, Ending::Exhausted);
            } else if let Err(halted) = self.advance(count.map(|count| count - answers.len()), budget) {
                return (answers, Ending::Halted(halted));
            }
        }
        (answers, Ending::Bound)
    }
}
