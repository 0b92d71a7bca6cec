//! The nodes of a folded search: a tree of rows of terms, in which only the most general ones live.
//!
//! A new row is dropped if a living one subsumes it. Otherwise it evicts the living ones that it subsumes, with their
//! descendants, but never its own ancestors. A node has no number until it is published, so one that is evicted
//! within its level is never seen. Nothing here knows how a node's children are found.

use std::collections::VecDeque;
use std::ops::Index;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::folder::Folder;
use super::node::{Fate, Node, NodeId, NodeNumber};
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::util::{Short, make_room};

#[derive(Default)]
pub struct Nodes {
    nodes: Vec<Node>,
    /// Row `i` belongs to node `i`, and is alive exactly when the node is.
    folder: Folder,
    /// By number.
    published: Vec<NodeId>,
    /// Holds every live node without a number, oldest first.
    pending: VecDeque<NodeId>,
    /// Holds every published node that is live and not expanded.
    frontier: Vec<NodeId>,
    /// The nodes whose fate is [`Fate::Orphaned`].
    orphans: Vec<NodeId>,
    /// The number of nodes, for another thread to watch.
    pub size: Arc<AtomicUsize>,
}

/// Shows that no living node subsumes the row last [probed](Nodes::probe), and lists those that it subsumes.
pub struct Novelty(Vec<NodeId>);

impl Index<NodeId> for Nodes {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl Nodes {
    pub fn all(&self) -> &[Node] {
        &self.nodes
    }

    pub fn published(&self) -> &[NodeId] {
        &self.published
    }

    /// Published or not, in order of creation.
    pub fn living(&self) -> impl Iterator<Item = NodeId> {
        self.folder.survivors().map(NodeId::new)
    }

    #[inline]
    pub fn row(&self, id: NodeId) -> &[TermId] {
        self.folder.row(id.index())
    }

    #[inline]
    pub fn is_live(&self, id: NodeId) -> bool {
        debug_assert_eq!(self.nodes[id].fate == Fate::Live, self.folder.is_alive(id.index()));
        self.nodes[id].fate == Fate::Live
    }

    /// From the node's parent up to the root.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(self.nodes[id].parent, |&ancestor| self.nodes[ancestor].parent)
    }

    /// Whether the node is in the subtree of `from`. Without one, every node is.
    pub fn is_within(&self, id: NodeId, from: Option<NodeId>) -> bool {
        from.is_none_or(|from| id == from || self.ancestors(id).any(|ancestor| ancestor == from))
    }

    /// The published nodes within `from` that are live and not expanded.
    pub fn open(&mut self, from: Option<NodeId>) -> Vec<NodeId> {
        self.frontier.retain(|&id| self.nodes[id].fate == Fate::Live && !self.nodes[id].expanded);
        self.frontier.iter().copied().filter(|&id| self.is_within(id, from)).collect()
    }

    /// The work that [`Self::open`] does.
    pub fn frontier_size(&self) -> usize {
        self.frontier.len()
    }

    /// The live nodes within `from` that have no number yet.
    pub fn waiting(&self, from: Option<NodeId>) -> impl Iterator<Item = NodeId> + '_ {
        self.pending.iter().copied().filter(move |&id| self.is_live(id) && self.is_within(id, from))
    }

    pub fn has_waiting(&self, from: Option<NodeId>) -> bool {
        self.waiting(from).next().is_some()
    }

    pub fn has_orphans(&self) -> bool {
        !self.orphans.is_empty()
    }

    pub fn set_expanded(&mut self, id: NodeId) {
        self.nodes[id].expanded = true;
    }

    /// Adds a node as it is, without its children. Its parent is there, and its number, if any, is not taken.
    pub fn adopt(&mut self, store: &mut Store, node: Node, row: &[TermId]) {
        let id = NodeId::new(self.folder.insert(store, row));
        self.folder.set_alive(id.index(), node.fate == Fate::Live);
        if let Some(number) = node.number {
            if self.published.len() <= number.index() {
                self.published.resize(number.index() + 1, id);
            }
            self.published[number] = id;
            self.frontier.push(id);
        }
        if let Fate::Orphaned(_) = node.fate {
            self.orphans.push(id);
        }
        self.attach(id, node);
    }

    /// Compares a row with the living nodes. None if one of them subsumes it.
    pub fn probe(&mut self, store: &mut Store, row: &[TermId], budget: &Budget) -> Limited<Option<Novelty>> {
        if self.folder.subsumer(store, row, budget)?.is_some() {
            return Ok(None);
        }
        let instances = self.folder.instances(store, budget)?;
        Ok(Some(Novelty(instances.into_iter().map(NodeId::new).collect())))
    }

    /// Adds a node for the row last probed, or a renaming of it, and evicts what it subsumes.
    pub fn add(&mut self, store: &mut Store, node: Node, row: &[TermId], Novelty(instances): Novelty) {
        let id = NodeId::new(self.folder.insert_probed(store, row));
        self.attach(id, node);
        self.evict(id, instances);
    }

    /// Adds a node that is compared with no other here. The tree has its own way to fold, if any.
    pub fn add_unindexed(&mut self, store: &mut Store, node: Node, row: &[TermId]) -> NodeId {
        let id = NodeId::new(self.folder.append(store, row));
        self.attach(id, node);
        id
    }

    fn attach(&mut self, id: NodeId, node: Node) {
        debug_assert_eq!(id.index(), self.nodes.len());
        if let Some(parent) = node.parent {
            debug_assert_eq!(node.depth, self.nodes[parent].depth + 1);
            self.nodes[parent].children.push(id);
        }
        if node.number.is_none() {
            self.pending.push_back(id);
        }
        make_room(&mut self.nodes, 1);
        self.nodes.push(node);
        self.size.store(self.nodes.len(), Ordering::Relaxed);
    }

    fn set_fate(&mut self, id: NodeId, fate: Fate) {
        self.nodes[id].fate = fate;
        self.folder.set_alive(id.index(), fate == Fate::Live);
    }

    fn evict(&mut self, newcomer: NodeId, mut victims: Vec<NodeId>) {
        // To evict an ancestor would take the newcomer with it.
        victims.retain(|&victim| !self.ancestors(newcomer).any(|ancestor| ancestor == victim));
        self.supersede(newcomer, victims);
    }

    /// Evicts the victims, which the newcomer subsumes, and their descendants but for the newcomer.
    pub fn supersede(&mut self, newcomer: NodeId, victims: Vec<NodeId>) {
        for &victim in &victims {
            self.set_fate(victim, Fate::Subsumed(newcomer));
        }

        // The newcomer's descendants are expected to cover the victims'.
        for victim in victims {
            let mut descendants = self.nodes[victim].children.clone();
            while let Some(id) = descendants.pop() {
                if self.is_live(id) && id != newcomer {
                    self.set_fate(id, Fate::Orphaned(victim));
                    self.orphans.push(id);
                    descendants.extend(&self.nodes[id].children);
                }
            }
        }
        debug_assert!(self.is_live(newcomer));
    }

    /// Numbers the waiting nodes that are `ready`, until `most` nodes have a number. Says how many it numbered.
    pub fn publish(&mut self, most: Option<usize>, ready: impl Fn(&Self, NodeId) -> bool) -> usize {
        let before = self.published.len();
        for id in std::mem::take(&mut self.pending) {
            if !self.is_live(id) {
                continue;
            }
            if most.is_none_or(|most| self.published.len() < most) && ready(self, id) {
                self.nodes[id].number = Some(NodeNumber::new(self.published.len()));
                self.published.push(id);
                self.frontier.push(id);
            } else {
                self.pending.push_back(id);
            }
        }
        self.published.len() - before
    }

    /// Finds each orphan a living subsumer, oldest first. The first that has none is taken back, and returned.
    pub fn settle_orphans(&mut self, store: &mut Store, budget: &Budget) -> Limited<Option<NodeId>> {
        self.sort_orphans();
        // An orphan leaves the list only once it is settled, in case a limit ends the comparison.
        while let Some(id) = self.oldest_orphan() {
            let row = Short::from_slice(self.row(id));
            let subsumer = self.folder.subsumer(store, &row, budget)?;
            self.settle_oldest_orphan(subsumer.map(NodeId::new));
            if subsumer.is_none() {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    pub fn sort_orphans(&mut self) {
        self.orphans.sort_unstable_by(|a, b| b.cmp(a));
    }

    /// Once they are [sorted](Self::sort_orphans).
    pub fn oldest_orphan(&self) -> Option<NodeId> {
        self.orphans.last().copied()
    }

    /// Without a subsumer it is taken back.
    pub fn settle_oldest_orphan(&mut self, subsumer: Option<NodeId>) {
        let Some(id) = self.orphans.pop() else { return };
        match subsumer {
            Some(subsumer) => self.set_fate(id, Fate::Subsumed(subsumer)),
            None => self.revive(id),
        }
    }

    fn revive(&mut self, id: NodeId) {
        self.set_fate(id, Fate::Live);
        self.nodes[id].expanded = false;
        self.pending.retain(|&other| other != id);
        match self.nodes[id].number {
            Some(_) => self.frontier.push(id),
            None => self.pending.push_back(id),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_more_general_node_evicts_its_sibling_before_that_is_published() {
        let mut example = Example::new("sort S . ops a r : -> S . op g : S -> S . var X : S .");
        let [root, special, general] = ["r", "g(a)", "g(X)"].map(|text| example.term(text));
        let store = &mut example.store;
        let mut nodes = Nodes::default();
        nodes.adopt(store, Node::root(0), &[root]);
        for term in [special, general] {
            let novelty = nodes.probe(store, &[term], &Budget::default()).unwrap().unwrap();
            let child = Node { parent: Some(NodeId::ROOT), depth: 1, number: None, ..Node::root(1) };
            nodes.add(store, child, &[term], novelty);
        }
        assert_eq!(nodes[NodeId::new(1)].fate, Fate::Subsumed(NodeId::new(2)));
        nodes.publish(None, |_, _| true);
        assert_eq!(nodes.published(), [NodeId::ROOT, NodeId::new(2)]);
    }
}
