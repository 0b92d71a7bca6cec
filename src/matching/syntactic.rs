//! Matching of a small pattern without axioms, as most left sides are: one walk, with no search state.

use crate::term::{Store, TermId};

/// The walk recurses, and does not look for shared subterms.
const LARGEST: u32 = 64;

/// Whether [`match_syntactically`] finds every matcher of this pattern.
pub fn is_syntactic(store: &Store, pattern: TermId) -> bool {
    let is_plain = |&argument: &TermId| is_syntactic(store, argument);
    store.size(pattern) <= LARGEST && store.axioms(pattern).is_free() && store.args(pattern).iter().all(is_plain)
}

/// Whether the pattern matches. It is no variable, and `bindings` has a place for each of its variables.
pub fn match_syntactically(store: &Store, pattern: TermId, subject: TermId, bindings: &mut [TermId]) -> bool {
    if store.op(pattern) != store.op(subject) {
        return false;
    }
    // Literals such as strings share their operator.
    if store.arity(pattern) == 0 {
        return pattern == subject;
    }
    for (&pattern, &subject) in store.args(pattern).iter().zip(store.args(subject)) {
        let matches = match store.as_variable(pattern) {
            Some(variable) if bindings[variable] == TermId::NONE => {
                bindings[variable] = subject;
                store.fits(subject, store.sort(pattern))
            }
            Some(variable) => bindings[variable] == subject,
            None => match_syntactically(store, pattern, subject, bindings),
        };
        if !matches {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_repeated_variable_needs_equal_subterms() {
        let mut example = Example::new("sort S . ops a b : -> S . op f : S S -> S . var X : S .");
        let [pattern, equal, unequal] = ["f(X, X)", "f(a, a)", "f(a, b)"].map(|text| example.term(text));
        assert!(is_syntactic(&example.store, pattern));
        assert!(match_syntactically(&example.store, pattern, equal, &mut [TermId::NONE]));
        assert!(!match_syntactically(&example.store, pattern, unequal, &mut [TermId::NONE]));
    }
}
