//! Normalisation with its shortcuts against the traced one.

use crate::budget::Budget;
use crate::rewrite::{Justification, Rewriter};
use crate::term::{Store, TermId};
use crate::testing::{THEORIES, Terms};

/// Rebuilds a term that is only for show, so that the axioms apply.
fn canonical(store: &mut Store, term: TermId) -> TermId {
    let arguments: Vec<TermId> =
        store.args(term).to_vec().into_iter().map(|argument| canonical(store, argument)).collect();
    if arguments.is_empty() { term } else { store.remake(term, &arguments) }
}

/// A trace uses no remembered normal form and no shortcut in matching, and does not halve long sums.
#[test]
fn a_trace_chains_from_the_term_to_its_remembered_normal_form() {
    for (seed, theory) in THEORIES.iter().enumerate() {
        let mut terms = Terms::new(theory, seed as u64);
        let budget = Budget::default();
        let mut rewriter = Rewriter::new(terms.module.theory.clone());
        let sum = terms.store.signature().ops().find(|&op| terms.store.signature().op(op).axioms.is_ac());
        for round in 0..100 {
            let variables = terms.variables(2);
            let mut term = terms.any(4, &variables);
            if let Some(sum) = sum.filter(|_| round % 25 == 0) {
                let sort = terms.store.signature().op(sum).declarations[0].range;
                let summands: Vec<TermId> = (0..200).map(|_| terms.of_sort(sort, 1, &variables)).collect();
                term = terms.store.make(sum, &summands);
            }
            let normal = rewriter.normalize(&mut terms.store, term, &budget).unwrap();
            assert_eq!(rewriter.is_reducible(&mut terms.store, normal, &budget), Ok(false));
            assert_eq!(rewriter.is_reducible(&mut terms.store, term, &budget), Ok(term != normal));
            let mut current = term;
            for step in rewriter.trace(&mut terms.store, term, normal, &budget).unwrap() {
                assert_eq!(step.before, current);
                let same = canonical(&mut terms.store, step.before) == canonical(&mut terms.store, step.after);
                assert_ne!(step.by, Justification::Elided, "{}", terms.show(&[term]));
                assert_eq!(
                    same,
                    matches!(step.by, Justification::Axioms(_)),
                    "{}",
                    terms.show(&[step.before, step.after])
                );
                assert_ne!(
                    terms.show(&[step.before]),
                    if terms.store.size(step.before) < 50 { terms.show(&[step.after]) } else { String::new() }
                );
                current = step.after;
            }
            assert_eq!(current, normal);
        }
    }
}

#[test]
fn released_terms_leave_no_trace() {
    let mut terms = Terms::new(THEORIES[0], 7);
    let budget = Budget::default();
    let mut rewriter = Rewriter::new(terms.module.theory.clone());
    let variables = terms.variables(2);
    for _ in 0..300 {
        let term = terms.any(4, &variables);
        let mark = terms.store.mark();
        let normal = rewriter.normalize(&mut terms.store, term, &budget).unwrap();
        let before = terms.store.size(normal);
        terms.store.release(mark);
        terms.any(5, &variables);
        assert_eq!(canonical(&mut terms.store, term), term);
        let again = rewriter.normalize(&mut terms.store, term, &budget).unwrap();
        assert_eq!(
            (terms.store.size(again), rewriter.is_reducible(&mut terms.store, again, &budget)),
            (before, Ok(false))
        );
    }
}
