//! Constructor variants (Meseguer 2015): the most general instances of the variants whose term is built from `ctor`
//! declarations alone. An instance may lower the sorts of variables, or make them identities.

use super::{Folder, NodeId, Tree};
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
            let (term, kind) = (tree.term(id), tree.store.kind(tree.term(id)));
            for specialisation in
                Specialiser::new(&mut tree.store, budget, Declarations::Constructors).solve(&[(term, kind)])?
            {
                let mut row = tree.row(id).to_vec();
                tree.store.apply_all(&mut row, &specialisation);
                tree.store.renumber(&mut row);
                // A lower sort can let an equation apply; that instance belongs to another variant.
                let normal = tree.narrower.rewriter.normalize(&mut tree.store, row[0], budget)? == row[0];
                if normal
                    && tree.admits(&row[1..], budget)?
                    && self.rows.offer(&mut tree.store, &row, budget)?.is_some()
                {
                    self.sources.push(id);
                }
            }
            self.nodes_seen += 1;
        }
        Ok(())
    }
}
