//! Constructor variants (Meseguer 2015): the most general instances of the variants whose term is built from `ctor`
//! declarations alone. An instance may lower the sorts of variables, or make them identities.

use super::folder::Folder;
use super::node::NodeId;
use super::tree::Tree;
use crate::budget::{Budget, Limited};
use crate::unify::{Declarations, Specialiser};

/// The constructor variants of a tree's nodes so far, as rows like the tree's own.
#[derive(Default)]
pub struct ConstructorVariants {
    pub rows: Folder,
    /// The node that each row comes from.
    pub sources: Vec<NodeId>,
    nodes_seen: usize,
}

impl ConstructorVariants {
    /// Takes in the nodes that were published since the last call.
    pub fn catch_up(&mut self, tree: &mut Tree, budget: &Budget) -> Limited<()> {
        while let Some(&id) = tree.published().get(self.nodes_seen) {
            self.take_in(tree, id, budget)?;
            self.nodes_seen += 1;
        }
        Ok(())
    }

    fn take_in(&mut self, tree: &mut Tree, id: NodeId, budget: &Budget) -> Limited<()> {
        let term = tree.term(id);
        let kind = tree.store.kind(term);
        let mut specialiser = Specialiser::new(&mut tree.store, budget, Declarations::Constructors);
        for specialisation in specialiser.solve(&[(term, kind)])? {
            let mut row = tree.row(id).to_vec();
            tree.store.apply_all(&mut row, &specialisation);
            tree.store.renumber(&mut row);
            // A lower sort can let an equation apply; that instance belongs to another variant.
            let is_normal = tree.narrower.rewriter.normalize(&mut tree.store, row[0], budget)? == row[0];
            if !is_normal || tree.spoiled(&row[1..], budget)?.is_some() {
                continue;
            }
            if self.rows.offer(&mut tree.store, &row, budget)?.is_some() {
                self.sources.push(id);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::narrow::Goal;
    use crate::testing::{Example, PEANO};

    #[test]
    fn a_variant_that_still_has_a_call_is_left_out() {
        let mut example = Example::new(PEANO);
        let mut tree = example.tree("X + Y");
        tree.grow(Goal { depth: Some(1), ..Goal::default() }, &Budget::default()).unwrap();
        let mut variants = ConstructorVariants::default();
        variants.catch_up(&mut tree, &Budget::default()).unwrap();
        assert_eq!(variants.rows.len(), 1);
        assert_eq!(example.show(&tree.store, variants.rows.row(0)), "#1:N, 0, #1:N");
    }
}
