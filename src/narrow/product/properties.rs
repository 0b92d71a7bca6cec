//! The product of the parts' variants against the tree of the whole term.

use super::Factors;
use crate::budget::Budget;
use crate::matching::Matcher;
use crate::narrow::{Goal, Purpose, Query, Stop, Tree};
use crate::term::{TermId, Variable};
use crate::testing::{THEORIES, Terms};

const MOST_VARIANTS: usize = 60;

/// A tree for `frame` over three small terms, each in two of five variables.
fn framed(terms: &mut Terms) -> Tree {
    let signature = terms.module.theory.signature().clone();
    let frame = signature.ops().find(|&op| signature.op(op).name == "frame").unwrap();
    let kind = signature.op(frame).range;
    let variables = terms.variables(5);
    let mut pieces = Vec::new();
    for first in [0, 2, terms.random.usize(..4)] {
        let depth = terms.random.usize(1..3);
        pieces.push(terms.of_sort(kind, depth, &variables[first..first + 2]));
    }
    let mut term = [terms.store.make(frame, &pieces)];
    let variables = terms.store.renumber(&mut term);
    let named = |&variable: &TermId| Variable { name: "X".into(), sort: terms.store.sort(variable), inferred: false };
    let variables = variables.iter().map(named).collect();
    let query = Query { term: term[0], variables, irreducible: Vec::new(), purpose: Purpose::Variants };
    let mut tree = Tree::new(terms.module.theory.clone(), terms.store.clone(), query);
    tree.plant(&Budget::default()).unwrap();
    tree
}

/// Says whether the term had parts, and few enough variants to compare.
fn compare_with_tree(mut tree: Tree) -> bool {
    let budget = Budget::default();
    let Some(mut factors) = Factors::of(&tree, &budget).unwrap() else { return false };
    if tree.grow(Goal { variants: Some(MOST_VARIANTS), ..Goal::default() }, &budget) != Ok(Stop::Complete) {
        return false;
    }
    let living = tree.published().iter().filter(|&&id| tree.is_live(id));
    let mut expected: Vec<Vec<TermId>> = living.map(|&id| tree.row(id).to_vec()).collect();

    factors.grow(&budget).unwrap();
    let mut product = factors.multiply().unwrap();
    assert_eq!(product.size(), expected.len());
    while let Some(mut row) = product.next_row() {
        tree.store.import(&product.store, &mut row);
        let mut subsumes = |a: &[TermId], b: &[TermId]| Matcher::default().subsumes(&mut tree.store, a, b, &budget);
        let same = expected.iter().position(|other| subsumes(other, &row).unwrap() && subsumes(&row, other).unwrap());
        expected.swap_remove(same.expect("each combination is a variant of the tree"));
    }
    assert!(expected.is_empty());
    true
}

#[test]
fn the_product_has_the_living_variants_of_the_tree() {
    let mut compared = 0;
    // Abelian groups have too many variants for that.
    let small = THEORIES.iter().filter(|theory| !theory.contains("_*_"));
    for (seed, theory) in small.enumerate() {
        let top = theory.split(" .").next().unwrap().split(' ').next_back().unwrap();
        let mut terms = Terms::new(&format!("{theory} op frame : {top} {top} {top} -> [{top}] ."), seed as u64);
        for _ in 0..60 {
            compared += usize::from(compare_with_tree(framed(&mut terms)));
        }
    }
    assert!(compared > 20, "{compared}");
}
