//! The steps from variants against those of plain unification: no focus, no guards and no memory.

use std::ops::ControlFlow::Continue;

use crate::budget::Budget;
use crate::narrow::moves::{Action, Move, Unifier};
use crate::narrow::redexes::{equations_for, redexes};
use crate::narrow::{Folder, Goal, NodeId, Tree, overlap};
use crate::term::{TermId, VarId};
use crate::testing::{THEORIES, Terms, planted};
use crate::unify::Receiver;

/// Repeated variables in sums, with subsorts that take no sum, and with sorts that a part of a sum may lack.
const MORE_THEORIES: &[&str] = &[
    "sorts F M . subsort F < M . op 0 : -> M . op n : -> F . op _+_ : M M -> M [assoc comm] . op f : M M -> M .
     vars X Y Z : M . var N : F . eq X + X = 0 [variant] . eq X + X + Y = Y [variant] .
     eq f(X + Y, X + Z) = f(Y, Z) [variant] . eq f(N, N + Y) = Y [variant] .",
    "sorts P M . subsort P < M . op 0 : -> M . op 1 : -> P . op _+_ : M M -> M [assoc comm] . op _+_ : P M -> P [ditto] .
     op f : M M -> M . vars Y Z : M . var P : P . eq f(P + Y, P + Z) = f(Y, Z) [variant] . eq f(Y, Y + Z) = Z [variant] .",
];

/// Plain unification takes too long on a term with more.
const MOST_VARIABLES: usize = 4;

fn plain_moves(tree: &mut Tree, id: NodeId) -> Vec<Move> {
    let budget = Budget::default();
    let theory = tree.theory().clone();
    let term = tree.term(id);
    let bound = tree.node(id).bound;
    let store = &mut tree.store;
    let mut moves = Vec::new();
    for redex in redexes(&theory, store, term, &budget).unwrap() {
        let variables = store.variables(&[redex]);
        let renaming = store.renaming(&variables, VarId::starting_at(0));
        let renamed = store.apply(redex, &renaming);
        let own: Vec<TermId> = variables.iter().map(|&variable| store.apply(variable, &renaming)).collect();
        for equation in equations_for(&theory, store, redex) {
            let receiver: &mut Receiver = &mut |store, values| {
                moves.push(
                    Unifier::new(store, Action::Rewrite(equation), values).place(store, redex, &variables, bound),
                );
                store.keep();
                Ok(Continue(()))
            };
            overlap(store, &theory, (renamed, Some(equation)), &own, None, &budget, receiver).unwrap();
        }
    }
    moves
}

/// For each step that leaves the node's substitution irreducible, the values of the term's variables.
fn irreducible_unifiers(tree: &mut Tree, id: NodeId, moves: &[Move]) -> Vec<Vec<TermId>> {
    let row = tree.row(id).to_vec();
    let variables = tree.store.variables(&row[..1]);
    let mut unifiers = Vec::new();
    for step in moves {
        let bindings = step.instances(&mut tree.store, &row[1..]);
        if tree.spoiled(&bindings, &Budget::default()).unwrap().is_none() {
            unifiers.push(step.instances(&mut tree.store, &variables).to_vec());
        }
    }
    unifiers
}

/// Gives the number of steps.
fn compare_with_plain(tree: &mut Tree, id: NodeId) -> usize {
    let budget = Budget::default();
    let plain = plain_moves(tree, id);
    let mut expected = Folder::default();
    for values in irreducible_unifiers(tree, id, &plain) {
        expected.offer(&mut tree.store, &values, &budget).unwrap();
    }

    let moves = tree.moves(id, &budget).unwrap();
    let mut found = Folder::default();
    for values in irreducible_unifiers(tree, id, &moves) {
        assert!(expected.subsumer(&mut tree.store, &values, &budget).unwrap().is_some());
        found.insert(&mut tree.store, &values);
    }
    assert_eq!(found.len(), expected.survivors().count());
    for row in expected.survivors() {
        assert!(found.subsumer(&mut tree.store, expected.row(row), &budget).unwrap().is_some());
    }
    found.len()
}

#[test]
fn the_steps_are_the_most_general_irreducible_ones_of_plain_unification() {
    for (seed, theory) in THEORIES.iter().chain(MORE_THEORIES).enumerate() {
        let mut terms = Terms::new(theory, seed as u64);
        let mut steps = 0;
        for _ in 0..15 {
            let (mut tree, _) = planted(&mut terms);
            tree.grow(Goal { variants: Some(40), depth: Some(3), from: None }, &Budget::default()).unwrap();
            for id in tree.published().to_vec() {
                if tree.store.variables(&[tree.term(id)]).len() <= MOST_VARIABLES {
                    steps += compare_with_plain(&mut tree, id);
                }
            }
        }
        assert!(steps > 0, "{theory}");
    }
}
