//! Unifiers against all small ground solutions.

use std::ops::ControlFlow;

use super::problem::Pair;
use crate::budget::Budget;
use crate::matching::Matcher;
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::testing::{SIGNATURES, Terms, product};
use crate::unify::{Coverage, Problem, unify};

/// The unifiers, each checked to be one, and whether they claim to be all.
fn sound_unifiers(terms: &mut Terms, equations: &[Pair], variables: &[TermId]) -> (Vec<Vec<TermId>>, Coverage) {
    let mut unifiers = Vec::new();
    terms.store.keep();
    let problem = Problem { equations, variables, guards: None };
    let coverage = unify(&mut terms.store, problem, &Budget::default(), &mut |store, values| {
        assert!(solves(store, equations, values));
        assert!(variables.iter().zip(values).all(|(&variable, &value)| store.has_sort(value, store.sort(variable))));
        store.keep();
        unifiers.push(values.to_vec());
        Ok(ControlFlow::Continue(()))
    });
    (unifiers, coverage.unwrap())
}

fn solves(store: &mut Store, equations: &[Pair], values: &[TermId]) -> bool {
    equations.iter().all(|&(left, right)| store.apply(left, values) == store.apply(right, values))
}

/// Checks that each solution among the `ground` terms is an instance of a unifier, and counts them.
fn cover_ground_solutions(terms: &mut Terms, equations: &[Pair], variables: &[TermId], ground: &[TermId]) -> usize {
    let (unifiers, Coverage::Complete) = sound_unifiers(terms, equations, variables) else { return 0 };
    let choices: Vec<Vec<TermId>> =
        variables.iter().map(|&variable| terms.within(ground, terms.store.sort(variable))).collect();
    let mut solutions = product(&choices);
    solutions.retain(|values| solves(&mut terms.store, equations, values));
    let sides: Vec<TermId> = equations.iter().flat_map(|&(left, right)| [left, right]).collect();
    let mut matcher = Matcher::default();
    for values in &solutions {
        let covers =
            |unifier: &Vec<TermId>| matcher.subsumes(&mut terms.store, unifier, values, &Budget::default()).unwrap();
        assert!(unifiers.iter().any(covers), "{} misses {}", terms.show(&sides), terms.show(values));
    }
    solutions.len()
}

#[test]
fn unifiers_are_sound_and_cover_every_ground_solution() {
    for (seed, signature) in SIGNATURES.iter().enumerate() {
        let mut terms = Terms::new(signature, seed as u64);
        let ground = terms.ground(if seed % 6 == 0 { 2 } else { 1 });
        let mut solved = 0;
        for _ in 0..120 {
            let variables = terms.variables(3);
            let equation = (terms.any(2, &variables), terms.any(2, &variables));
            solved += cover_ground_solutions(&mut terms, &[equation], &variables, &ground);
        }
        assert!(solved > 50, "{signature}");
    }
}

fn random_sum(terms: &mut Terms, op: OpId, variables: &[TermId]) -> TermId {
    let mut summands = Vec::new();
    for _ in 0..terms.random.usize(2..=3) {
        let depth = usize::from(terms.random.usize(..6) == 0);
        summands.push(terms.any(depth, variables));
    }
    terms.store.make(op, &summands)
}

#[test]
fn unifiers_of_a_system_of_sums_cover_every_ground_solution() {
    for (seed, signature) in SIGNATURES[2..5].iter().enumerate() {
        let mut terms = Terms::new(signature, seed as u64);
        let op = terms.store.signature().ops().find(|&op| terms.store.signature().op(op).axioms.is_ac()).unwrap();
        let ground = terms.ground(1);
        let mut solved = 0;
        for _ in 0..150 {
            let variables = terms.variables(3);
            let mut sum = || random_sum(&mut terms, op, &variables);
            let equations = [(sum(), sum()), (sum(), sum())];
            solved += cover_ground_solutions(&mut terms, &equations, &variables, &ground);
        }
        assert!(solved > 50, "{signature}: {solved}");
    }
}
