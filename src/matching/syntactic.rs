//! Matching of a small pattern without axioms, as most left sides are: one walk, with no search state.

use crate::term::{Store, TermId};

/// The walk recurses, and does not look for shared subterms.
const LARGEST: u32 = 64;

/// Whether [`match_syntactically`] finds every matcher of this pattern.
pub fn is_syntactic(store: &Store, pattern: TermId) -> bool {
    let is_plain = |&argument: &TermId| is_syntactic(store, argument);
    store.size(pattern) <= LARGEST && store.axioms(pattern).is_free() && store.args(pattern).iter().all(is_plain)
}

/// The pattern is no variable, and `bindings` has a place for each of its variables.
pub fn match_syntactically(store: &Store, pattern: TermId, subject: TermId, bindings: &mut [TermId]) -> bool {
    store.op(pattern) == store.op(subject)
        && (store.arity(pattern) > 0 || pattern == subject)
        && store.args(pattern).iter().zip(store.args(subject)).all(|(&pattern, &subject)| {
            match store.as_variable(pattern) {
                Some(index) if bindings[index] == TermId::NONE => {
                    bindings[index] = subject;
                    store.fits(subject, store.sort(pattern))
                }
                Some(index) => bindings[index] == subject,
                None => match_syntactically(store, pattern, subject, bindings),
            }
        })
}
