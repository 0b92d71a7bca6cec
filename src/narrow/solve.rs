//! Matching modulo the variant equations, and the minimal sets of unifiers that it gives.
//!
//! A term matches a normal form modulo the equations exactly when one of its variants matches it modulo the axioms.

use std::ops::ControlFlow;

use super::{Folder, Goal, NodeId, Purpose, Query, Tree};
use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Want};
use crate::term::{Store, TermId, VarId, Variable};
use crate::unify::Coverage;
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
    let (mut matchers, mut seen) = (Vec::new(), Set::default());
    for id in tree.folder.survivors().map(NodeId::new).collect::<Vec<_>>() {
        let row = tree.row(id).to_vec();
        let (bound, all) = (tree.store.variables(&row[..1]).len(), tree.store.variables(&row));
        let mut found = Vec::new();
        let _ = Matcher::default().solve(
            &mut tree.store,
            (row[0], subject),
            Want::All,
            budget,
            &mut |store, solution| {
                let mut substitution = store.renaming(&all[bound..], VarId::starting_at(first_fresh));
                substitution.resize(substitution.len().max(solution.bindings.len()), TermId::NONE);
                for (value, &matched) in
                    substitution.iter_mut().zip(solution.bindings).filter(|&(_, &matched)| matched != TermId::NONE)
                {
                    *value = matched;
                }
                let mut values = row[1..].to_vec();
                store.apply_all(&mut values, &substitution);
                store.keep();
                found.push(values);
                Ok(ControlFlow::Continue(()))
            },
        )?;
        matchers.extend(found.into_iter().filter(|values| seen.insert(values.clone())));
    }
    Ok(matchers)
}

/// The variants of a unifier's values, which decide what it subsumes modulo the equations.
struct Instances {
    id: usize,
    variants: Folder,
}

/// Evicts the solutions of a complete tree that are instances of others modulo the equations.
pub fn filter_unifiers(tree: &mut Tree, budget: &Budget) -> Limited<()> {
    let mut kept: Vec<Instances> = Vec::new();
    let mut ids: Vec<usize> = tree.solutions.survivors().collect();
    // A small unifier is likely to be general, and its variants are few.
    ids.sort_by_key(|&id| tree.solutions.row(id).iter().map(|&value| u64::from(tree.store.size(value))).sum::<u64>());
    'unifiers: for id in ids {
        for general in &mut kept {
            if general.variants.subsumer(&mut tree.store, tree.solutions.row(id), budget)?.is_some() {
                tree.solutions.set_alive(id, false);
                continue 'unifiers;
            }
        }
        let mut variants = variants_of_row(tree, id, budget)?;
        for other in std::mem::take(&mut kept) {
            match variants.subsumer(&mut tree.store, tree.solutions.row(other.id), budget)? {
                Some(_) => tree.solutions.set_alive(other.id, false),
                None => kept.push(other),
            }
        }
        kept.push(Instances { id, variants });
    }
    Ok(())
}

fn variants_of_row(tree: &mut Tree, id: usize, budget: &Budget) -> Limited<Folder> {
    let theory = tree.theory().clone();
    let (mut store, mut values): (Store, _) = (theory.store.clone(), tree.solutions.row(id).to_vec());
    store.import(&tree.store, &mut values);
    let variables = store
        .renumber(&mut values)
        .into_iter()
        .map(|variable| Variable { name: String::new(), sort: store.sort(variable), inferred: false })
        .collect();
    let term = store.make(theory.signature().problem_op(), &values);
    let mut own =
        Tree::new(theory, store, Query { term, variables, irreducible: Vec::new(), purpose: Purpose::Variants });
    own.plant(budget)?;
    own.grow(Goal::default(), budget)?;
    if own.may_miss_variants() {
        tree.narrower.coverage = Coverage::Incomplete;
    }
    let mut variants = Folder::default();
    for id in own.folder.survivors().map(NodeId::new) {
        let mut row = own.store.args(own.term(id)).to_vec();
        tree.store.import(&own.store, &mut row);
        variants.insert(&mut tree.store, &row);
    }
    Ok(variants)
}
