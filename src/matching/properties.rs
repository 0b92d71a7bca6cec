//! Matching against known instances, and its shortcuts against the plain search.

use crate::budget::Budget;
use crate::matching::{Matcher, Want};
use crate::term::TermId;
use crate::testing::{SIGNATURES, Terms};
use crate::util::stop_if;

/// The plain search: no variable stands in for another, and no bindings are skipped.
fn all_matchers(terms: &mut Terms, patterns: &[TermId], subjects: &[TermId]) -> Vec<Vec<TermId>> {
    let op = terms.store.signature().problem_op();
    let mut found = Vec::new();
    let pair = (terms.store.make(op, patterns), terms.store.make(op, subjects));
    let outcome =
        Matcher::default().solve(&mut terms.store, pair, Want::All, &Budget::default(), &mut |store, solution| {
            store.keep();
            found.push(solution.bindings.to_vec());
            Ok(stop_if(found.len() > 20_000))
        });
    let _ = outcome.unwrap();
    found
}

#[test]
fn every_instance_is_matched_by_its_own_substitution() {
    for (seed, signature) in SIGNATURES.iter().enumerate() {
        let mut terms = Terms::new(signature, seed as u64);
        for _ in 0..300 {
            let variables = terms.variables(3);
            let constants = terms.variables(2);
            let patterns = [terms.any(2, &variables), terms.any(1, &variables)];
            let substitution = terms.substitution(&variables, 1, &constants);
            let subjects = patterns.map(|pattern| terms.store.apply(pattern, &substitution));
            let used = terms.store.variables(&patterns);
            let matchers = all_matchers(&mut terms, &patterns, &subjects);
            let mut is_it = false;
            for matcher in &matchers {
                assert_eq!(patterns.map(|pattern| terms.store.apply(pattern, matcher)), subjects);
                is_it |= used.iter().all(|&variable| {
                    terms.store.apply(variable, matcher) == terms.store.apply(variable, &substitution)
                });
            }
            assert!(is_it || matchers.len() > 20_000, "{} against {}", terms.show(&patterns), terms.show(&subjects));
        }
    }
}

#[test]
fn counting_interchangeable_variables_agrees_with_enumeration() {
    for (seed, signature) in SIGNATURES[2..5].iter().enumerate() {
        let mut terms = Terms::new(signature, seed as u64);
        let sum = terms.store.signature().ops().find(|&op| terms.store.signature().op(op).axioms.is_ac()).unwrap();
        let mut matched = 0;
        for _ in 0..1500 {
            let variables = terms.variables(4);
            let constants = terms.variables(4);
            let [patterns, subjects] = [(&variables, 4), (&constants, 6)].map(|(pool, longest)| {
                [(); 2].map(|()| {
                    let summands: Vec<TermId> =
                        (0..terms.random.usize(1..=longest)).map(|_| terms.any(0, pool)).collect();
                    terms.store.make(sum, &summands)
                })
            });
            let expected = !all_matchers(&mut terms, &patterns, &subjects).is_empty();
            let mut matcher = Matcher::default();
            let budget = Budget::default();
            assert_eq!(
                matcher.subsumes(&mut terms.store, &patterns, &subjects, &budget),
                Ok(expected),
                "{} against {}",
                terms.show(&patterns),
                terms.show(&subjects)
            );
            if let Some(first) = matcher.first(&mut terms.store, &patterns, &subjects, &budget).unwrap() {
                assert_eq!(patterns.map(|pattern| terms.store.apply(pattern, &first)), subjects);
                assert!(variables.iter().zip(&first).all(|(&variable, &value)| value == TermId::NONE
                    || terms.store.has_sort(value, terms.store.sort(variable))));
                matched += 1;
            }
        }
        assert!(matched > 20);
    }
}
