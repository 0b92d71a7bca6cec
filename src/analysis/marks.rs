//! What is shown beside a node. It is worked out when first asked for, so growing a tree pays nothing for it.

use super::{Closedness, Embedding};
use crate::budget::{Budget, Limited};
use crate::narrow::{NodeId, State, Tree};
use crate::util::Map;

#[derive(Clone, Copy)]
pub struct Marks {
    pub state: State,
    /// The nearest ancestor whose term the node's embeds.
    pub embeds: Option<NodeId>,
    pub closed: bool,
}

/// For one tree.
#[derive(Default)]
pub struct Marker {
    embedding: Embedding,
    embedded: Map<NodeId, Option<NodeId>>,
    closedness: Option<Closedness>,
}

impl Marker {
    pub fn embedded_ancestor(&mut self, tree: &mut Tree, id: NodeId, budget: &Budget) -> Limited<Option<NodeId>> {
        if let Some(&known) = self.embedded.get(&id) {
            return Ok(known);
        }
        let term = tree.term(id);
        let mut ancestor = tree.node(id).parent;
        while let Some(candidate) = ancestor {
            let small = tree.term(candidate);
            if self.embedding.embeds(&mut tree.store, term, small, budget)? {
                break;
            }
            budget.tick()?;
            ancestor = tree.node(candidate).parent;
        }
        self.embedded.insert(id, ancestor);
        Ok(ancestor)
    }

    pub fn marks(&mut self, tree: &mut Tree, id: NodeId, budget: &Budget) -> Limited<Marks> {
        let state = tree.state(id, budget)?;
        let embeds = self.embedded_ancestor(tree, id, budget)?;
        // Closedness is about the calls of equations.
        if tree.search.is_some() {
            return Ok(Marks { state, embeds, closed: false });
        }
        let term = tree.term(id);
        let closedness = self.closedness.get_or_insert_with(|| Closedness::new(tree.term(NodeId::ROOT)));
        // A leaf has no call at all.
        let closed = state == State::Leaf || closedness.is_closed(&mut tree.store, &mut tree.narrower, term, budget)?;
        Ok(Marks { state, embeds, closed })
    }
}
