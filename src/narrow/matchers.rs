//! Matching modulo the variant equations.
//!
//! A term matches a normal form modulo the equations exactly when one of its variants matches it modulo the axioms.

use std::ops::ControlFlow::Continue;

use super::tree::Tree;
use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Solution, Want};
use crate::term::{Store, TermId, VarId, overwrite};
use crate::util::Set;

/// The matchers of a complete tree's input against `subject`, whose variables are below `first_fresh`.
/// Variables that a matcher leaves free are numbered from there. As in Maude, its values may be reducible.
pub fn variant_matchers(
    tree: &mut Tree,
    subject: TermId,
    first_fresh: usize,
    budget: &Budget,
) -> Limited<Vec<Vec<TermId>>> {
    let subject = tree.narrower.rewriter.normalize(&mut tree.store, subject, budget)?;
    let mut matchers = Vec::new();
    for id in tree.nodes.living() {
        matchers.extend(match_variant(&mut tree.store, tree.nodes.row(id), subject, first_fresh, budget)?);
    }
    let mut seen = Set::default();
    matchers.retain(|values| seen.insert(values.clone()));
    Ok(matchers)
}

/// The variant's bindings under each matcher of its term.
fn match_variant(
    store: &mut Store,
    row: &[TermId],
    subject: TermId,
    first_fresh: usize,
    budget: &Budget,
) -> Limited<Vec<Vec<TermId>>> {
    // Variables that only the bindings have stay free, and must not be taken for the subject's.
    let in_term = store.variables(&row[..1]).len();
    let free = store.variables(row).split_off(in_term);

    let mut found = Vec::new();
    let mut collect = |store: &mut Store, solution: Solution| {
        let mut substitution = store.renaming(&free, VarId::starting_at(first_fresh));
        substitution.resize(substitution.len().max(solution.bindings.len()), TermId::NONE);
        overwrite(&mut substitution, solution.bindings);
        let mut values = row[1..].to_vec();
        store.apply_all(&mut values, &substitution);
        store.keep();
        found.push(values);
        Ok(Continue(()))
    };
    let _ = Matcher::default().solve(store, (row[0], subject), Want::All, budget, &mut collect)?;
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::narrow::Goal;
    use crate::testing::{Example, XOR};

    #[test]
    fn a_summand_that_the_subject_lacks_is_cancelled() {
        let mut example = Example::new(XOR);
        let subject = example.term("b");
        let mut tree = example.tree("X + a");
        tree.grow(Goal::default(), &Budget::default()).unwrap();
        let matchers = variant_matchers(&mut tree, subject, 1, &Budget::default()).unwrap();
        assert_eq!(example.show(&tree.store, &matchers.concat()), "a + b");
    }
}
