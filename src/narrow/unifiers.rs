//! Variant unification: unifiers modulo the variant equations.
//!
//! A substitution unifies two terms modulo the equations exactly when it is an instance of some variant of the pair,
//! taken further by a unifier modulo the axioms of that variant's two sides. So the problem `l =? r` is made one term,
//! and narrowed like any other with [`Purpose::Unifiers`]:
//!
//! 1. At each node, `step` counts the unifiers of the two sides as steps too. They compete with the narrowing steps, so
//!    a step that is an instance of a solution is never taken.
//! 2. `expand` applies each to the node's substitution, and offers the result to [`Tree::solutions`], which keeps the
//!    most general modulo the axioms.
//! 3. If a minimal set is wanted, [`filter_unifiers`] then drops the instances modulo the equations.

use super::folder::Folder;
use super::grow::Goal;
use super::step::Purpose;
use super::tree::{Query, Tree};
use crate::budget::{Budget, Limited};
use crate::term::{TermId, Variable};
use crate::unify::Coverage;

/// A solution that no other is known to subsume.
struct Kept {
    row: usize,
    /// The variants of its values. It subsumes modulo the equations what one of them subsumes modulo the axioms.
    variants: Folder,
}

/// Evicts the solutions of a complete tree that are instances of others modulo the equations.
pub fn filter_unifiers(tree: &mut Tree, budget: &Budget) -> Limited<()> {
    // A small unifier is likely to be general, and its variants are few.
    let size =
        |&row: &usize| tree.solutions.row(row).iter().map(|&value| u64::from(tree.store.size(value))).sum::<u64>();
    let mut rows: Vec<usize> = tree.solutions.survivors().collect();
    rows.sort_by_key(size);

    let mut kept: Vec<Kept> = Vec::new();
    for row in rows {
        if is_subsumed(tree, row, &mut kept, budget)? {
            tree.solutions.set_alive(row, false);
            continue;
        }
        let mut newcomer = Kept { row, variants: variants_of_solution(tree, row, budget)? };
        for older in std::mem::take(&mut kept) {
            if newcomer.subsumes(tree, older.row, budget)? {
                tree.solutions.set_alive(older.row, false);
            } else {
                kept.push(older);
            }
        }
        kept.push(newcomer);
    }
    Ok(())
}

impl Kept {
    fn subsumes(&mut self, tree: &mut Tree, row: usize, budget: &Budget) -> Limited<bool> {
        Ok(self.variants.subsumer(&mut tree.store, tree.solutions.row(row), budget)?.is_some())
    }
}

fn is_subsumed(tree: &mut Tree, row: usize, kept: &mut [Kept], budget: &Budget) -> Limited<bool> {
    for general in kept {
        if general.subsumes(tree, row, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The terms of the variants of a solution's values, taken together, in the store of `tree`.
fn variants_of_solution(tree: &mut Tree, row: usize, budget: &Budget) -> Limited<Folder> {
    let mut own = tree_of_tuple(tree, tree.solutions.row(row));
    own.plant(budget)?;
    own.grow(Goal::default(), budget)?;
    if own.may_miss_variants() {
        tree.narrower.coverage = Coverage::Incomplete;
    }
    let mut variants = Folder::default();
    for id in own.nodes.living() {
        let mut values = own.store.args(own.term(id)).to_vec();
        tree.store.import(&own.store, &mut values);
        variants.insert(&mut tree.store, &values);
    }
    Ok(variants)
}

/// A tree with a store of its own, for terms of `tree` as one tuple.
fn tree_of_tuple(tree: &Tree, terms: &[TermId]) -> Tree {
    let theory = tree.theory().clone();
    let mut store = theory.store.clone();
    let mut terms = terms.to_vec();
    store.import(&tree.store, &mut terms);
    let variables = store.renumber(&mut terms);
    let unnamed = |&variable: &TermId| Variable { name: String::new(), sort: store.sort(variable), inferred: false };
    let variables = variables.iter().map(unnamed).collect();
    let term = store.make(theory.signature().problem_op(), &terms);
    Tree::new(theory, store, Query { term, variables, irreducible: Vec::new(), purpose: Purpose::Variants })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Example, XOR};

    #[test]
    fn an_equation_in_exclusive_or_has_one_most_general_unifier() {
        let mut example = Example::new(XOR);
        let sides = ["X + a", "Y + b"].map(|text| example.term(text));
        let problem = example.store.make(example.store.signature().problem_op(), &sides);
        let mut tree = example.tree_for(problem, Purpose::Unifiers);
        tree.grow(Goal::default(), &Budget::default()).unwrap();
        assert!(tree.solutions.survivors().count() > 1);
        filter_unifiers(&mut tree, &Budget::default()).unwrap();
        assert_eq!(tree.solutions.survivors().count(), 1);
    }
}
