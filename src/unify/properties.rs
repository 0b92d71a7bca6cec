//! Unifiers against all small ground solutions.

use std::ops::ControlFlow;

use crate::budget::Budget;
use crate::matching::Matcher;
use crate::term::TermId;
use crate::testing::{SIGNATURES, Terms, product};
use crate::unify::{Coverage, Problem, unify};

#[test]
fn unifiers_are_sound_and_cover_every_ground_solution() {
    for (seed, signature) in SIGNATURES.iter().enumerate() {
        let (mut terms, budget, mut solved) = (Terms::new(signature, seed as u64), Budget::default(), 0);
        let ground = terms.ground(if seed % 6 == 0 { 2 } else { 1 });
        for _ in 0..120 {
            let variables = terms.variables(3);
            let (sides, mut unifiers) = ([terms.any(2, &variables), terms.any(2, &variables)], Vec::new());
            terms.store.keep();
            let problem = Problem { equations: &[(sides[0], sides[1])], variables: &variables, guards: None };
            let coverage = unify(&mut terms.store, problem, &budget, &mut |store, values| {
                store.keep();
                unifiers.push(values.to_vec());
                Ok(ControlFlow::Continue(()))
            });
            for unifier in &unifiers {
                assert_eq!(terms.store.apply(sides[0], unifier), terms.store.apply(sides[1], unifier));
                assert!(
                    variables
                        .iter()
                        .zip(unifier)
                        .all(|(&variable, &value)| terms.store.has_sort(value, terms.store.sort(variable)))
                );
            }
            let choices: Vec<Vec<TermId>> =
                variables.iter().map(|&variable| terms.within(&ground, terms.store.sort(variable))).collect();
            for values in product(&choices).into_iter().filter(|_| coverage.unwrap() == Coverage::Complete) {
                if terms.store.apply(sides[0], &values) == terms.store.apply(sides[1], &values) {
                    let covered = unifiers.iter().any(|unifier| {
                        Matcher::default().subsumes(&mut terms.store, unifier, &values, &budget).unwrap()
                    });
                    assert!(covered, "{} misses {}", terms.show(&sides), terms.show(&values));
                    solved += 1;
                }
            }
        }
        assert!(solved > 50, "{signature}");
    }
}
