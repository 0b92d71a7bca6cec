//! The cap of a term: the part that all its reducts share, because no step can reach it. Variables count as constants.

use super::steps::Steps;
use crate::term::{Store, TermId};
use crate::util::deep;

pub enum Cap {
    /// Anything may come to stand here.
    Open,
    /// The top symbol of this term stays, over these arguments.
    Fixed(TermId, Vec<Cap>),
}

impl Cap {
    /// Left sides are rigid. Below an operator with axioms nothing is claimed.
    pub fn of(steps: &Steps, store: &Store, term: TermId) -> Self {
        if !store.axioms(term).is_free() {
            return Self::Open;
        }
        let arguments = store.args(term).iter().map(|&argument| deep(|| Self::of(steps, store, argument)));
        let cap = Self::Fixed(term, arguments.collect());
        let may_rewrite = steps.candidates(store, term).iter().any(|&[lhs, _]| cap.may_match(store, lhs));
        if may_rewrite { Self::Open } else { cap }
    }

    /// Whether `term` has this cap's symbols.
    pub fn fits(&self, store: &Store, term: TermId) -> bool {
        let Self::Fixed(own, arguments) = self else { return true };
        let mut pairs = arguments.iter().zip(store.args(term));
        same_symbol(store, *own, term) && pairs.all(|(cap, &argument)| deep(|| cap.fits(store, argument)))
    }

    /// Whether no term fits both.
    pub fn clashes(&self, store: &Store, other: &Self) -> bool {
        let (Self::Fixed(left, left_arguments), Self::Fixed(right, right_arguments)) = (self, other) else {
            return false;
        };
        let mut pairs = left_arguments.iter().zip(right_arguments);
        !same_symbol(store, *left, *right) || pairs.any(|(left, right)| deep(|| left.clashes(store, right)))
    }

    /// Whether some term that fits may be an instance of `pattern`.
    fn may_match(&self, store: &Store, pattern: TermId) -> bool {
        let mut bound: Vec<(TermId, &Self)> = Vec::new();
        let mut pairs = vec![(pattern, self)];
        while let Some((pattern, cap)) = pairs.pop() {
            let Self::Fixed(term, arguments) = cap else { continue };
            if store.is_variable(pattern) {
                if bound.iter().any(|&(variable, value)| variable == pattern && value.clashes(store, cap)) {
                    return false;
                }
                bound.push((pattern, cap));
            } else if store.is_rigid(pattern) {
                if !same_symbol(store, pattern, *term) {
                    return false;
                }
                pairs.extend(store.args(pattern).iter().copied().zip(arguments));
            }
        }
        true
    }
}

/// Variables and literals are told apart by more than their operator.
fn same_symbol(store: &Store, left: TermId, right: TermId) -> bool {
    if store.arity(left) == 0 { left == right } else { store.op(left) == store.op(right) }
}
