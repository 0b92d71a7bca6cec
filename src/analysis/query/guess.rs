//! Of the many ways to match modulo the axioms, the one that a reader of the printed term would expect.

use crate::term::{Store, TermId};
use crate::util::{Short, deep};

/// The bindings that the pattern would have if its arguments stood for the subject's as they are printed: one each, and
/// the last variable the rest. They may be no solution.
pub fn in_printed_order(store: &mut Store, pattern: TermId, subject: TermId) -> Vec<TermId> {
    let mut bindings = Vec::new();
    pair_up(store, pattern, subject, &mut bindings);
    bindings
}

fn pair_up(store: &mut Store, pattern: TermId, subject: TermId, bindings: &mut Vec<TermId>) {
    if let Some(variable) = store.as_variable(pattern) {
        if store.has_sort(subject, store.sort(pattern)) {
            bindings.resize(bindings.len().max(variable.index() + 1), TermId::NONE);
            bindings[variable] = subject;
        }
        return;
    }
    if store.op(pattern) != store.op(subject) || store.axioms(pattern).iter {
        return;
    }
    let mut patterns = Short::from_slice(store.args(pattern));
    let mut subjects = store.ordered_args(subject).to_vec();
    // Commutativity has lost the order in which the pattern was written, but its variables' numbers tell it.
    if store.axioms(pattern).comm {
        patterns = cancel_ground(store, &patterns, &mut subjects);
        patterns.sort_by_key(|&pattern| store.variable_mask(pattern).trailing_zeros());
    }
    // The last variable takes the arguments that are left over.
    let Some(spare) = subjects.len().checked_sub(patterns.len()) else { return };
    if spare > 0
        && let Some(last) = patterns.iter().rposition(|&pattern| store.is_variable(pattern))
    {
        let rest = store.make(store.op(pattern), &subjects[last..=last + spare]);
        subjects.splice(last..=last + spare, [rest]);
    }
    for (pattern, subject) in patterns.into_iter().zip(subjects) {
        deep(|| pair_up(store, pattern, subject, bindings));
    }
}

/// Takes the twin of each ground pattern out of the subjects, and gives the other patterns.
fn cancel_ground(store: &Store, patterns: &[TermId], subjects: &mut Vec<TermId>) -> Short<TermId> {
    let mut others = Short::new();
    for &pattern in patterns {
        match subjects.iter().position(|&subject| subject == pattern) {
            Some(twin) if store.is_ground(pattern) => drop(subjects.remove(twin)),
            _ => others.push(pattern),
        }
    }
    others
}
