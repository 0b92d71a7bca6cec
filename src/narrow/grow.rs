//! Grows a tree breadth first towards a goal, and publishes each level when it is finished.

use super::{Fate, NodeId, NodeNumber, State, Tree};
use crate::budget::{Budget, Limited};
use crate::util::Short;

/// How far to grow. The default is all the way.
#[derive(Clone, Copy, Default)]
pub struct Goal {
    /// Only this node's subtree.
    pub from: Option<NodeId>,
    /// No node deeper than this, counted from the root.
    pub depth: Option<usize>,
    /// No more published nodes than this.
    pub variants: Option<usize>,
}

/// Why growth ended, when no limit ended it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// No node within reach of the goal is open.
    Complete,
    Bound,
    /// All open nodes are held back.
    Held,
}

/// What becomes of an open node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    Expand,
    Hold,
}

pub type Hold<'a> = dyn FnMut(&mut Tree, NodeId) -> Limited<Decision> + 'a;

impl Tree {
    pub fn grow(&mut self, goal: Goal, budget: &Budget) -> Limited<Stop> {
        self.grow_unless(goal, &mut |_, _| Ok(Decision::Expand), budget)
    }

    pub fn grow_unless(&mut self, goal: Goal, hold: &mut Hold, budget: &Budget) -> Limited<Stop> {
        let deepest = goal.depth.unwrap_or(usize::MAX);
        let is_full = |tree: &Self| goal.variants.is_some_and(|most| tree.numbered.len() >= most);
        while !is_full(self) {
            let mut level = Vec::new();
            for id in self.open_nodes(goal.from) {
                if self.nodes[id].depth < deepest && hold(self, id)? == Decision::Expand {
                    level.push(id);
                }
            }
            budget.spend(1 + self.frontier.len())?;
            let shallowest = level.iter().map(|&id| self.nodes[id].depth).min();
            // A node waits while a shallower one may still give a sibling that evicts it.
            let finished = shallowest.unwrap_or(deepest);
            if self.publish(goal.variants, |tree, id| tree.nodes[id].depth <= finished && tree.is_within(id, goal.from))
            {
                continue;
            }
            if level.is_empty() && !self.revive_orphans(budget)? {
                break;
            }
            for id in level {
                if Some(self.nodes[id].depth) == shallowest && self.is_live(id) {
                    self.expand(id, budget)?;
                }
            }
        }
        let open = self.open_nodes(goal.from);
        let (waiting, held) =
            (self.waiting(goal.from).next().is_some(), open.iter().all(|&id| self.nodes[id].depth < deepest));
        Ok(match () {
            () if open.is_empty() && !waiting && !(is_full(self) && self.revive_orphans(budget)?) => Stop::Complete,
            () if held && !waiting && !is_full(self) => Stop::Held,
            () => Stop::Bound,
        })
    }

    /// Finishes the shallowest level that is not finished, within the bound on published nodes.
    pub fn grow_level(&mut self, variants: Option<usize>, budget: &Budget) -> Limited<Stop> {
        let depth = self.open_nodes(None).into_iter().map(|id| self.nodes[id].depth + 1).min();
        let depth = self.waiting(None).map(|id| self.nodes[id].depth).chain(depth).min();
        self.grow(Goal { from: None, depth, variants }, budget)
    }

    /// Computes and publishes the children of this node alone.
    pub fn grow_node(&mut self, id: NodeId, budget: &Budget) -> Limited<()> {
        if self.is_live(id) && !self.nodes[id].expanded {
            self.expand(id, budget)?;
        }
        self.publish(None, |tree, child| tree.nodes[child].parent == Some(id));
        Ok(())
    }

    /// Whether no published node within reach is open, and none is waiting. Leaves need no expansion to tell.
    pub fn is_exhausted(&mut self, from: Option<NodeId>, budget: &Budget) -> Limited<bool> {
        for id in self.open_nodes(from) {
            if self.state(id, budget)? != State::Leaf {
                return Ok(false);
            }
        }
        Ok(self.waiting(from).next().is_none() && (from.is_some() || !self.revive_orphans(budget)?))
    }

    /// Whether the live nodes are known to be a complete set of variants.
    pub fn is_complete(&mut self, budget: &Budget) -> Limited<bool> {
        Ok(!self.may_miss_variants() && self.is_exhausted(None, budget)?)
    }

    fn is_within(&self, id: NodeId, from: Option<NodeId>) -> bool {
        from.is_none_or(|from| id == from || self.ancestors(id).any(|ancestor| ancestor == from))
    }

    fn open_nodes(&mut self, from: Option<NodeId>) -> Vec<NodeId> {
        self.frontier.retain(|&id| self.nodes[id].fate == Fate::Live && !self.nodes[id].expanded);
        self.frontier.iter().copied().filter(|&id| self.is_within(id, from)).collect()
    }

    fn waiting(&self, from: Option<NodeId>) -> impl Iterator<Item = NodeId> + '_ {
        self.pending.iter().copied().filter(move |&id| self.is_live(id) && self.is_within(id, from))
    }

    /// Numbers the waiting nodes that are `ready`, and says whether there were any.
    fn publish(&mut self, most: Option<usize>, ready: impl Fn(&Self, NodeId) -> bool) -> bool {
        let before = self.numbered.len();
        for id in std::mem::take(&mut self.pending) {
            if !self.is_live(id) {
                continue;
            }
            if most.is_none_or(|most| self.numbered.len() < most) && ready(self, id) {
                self.nodes[id].number = Some(NodeNumber::new(self.numbered.len()));
                self.numbered.push(id);
                self.frontier.push(id);
            } else {
                self.pending.push_back(id);
            }
        }
        self.numbered.len() > before
    }

    /// Other steps may have been folded onto a node before it was evicted with an ancestor. So when nothing else is
    /// left to do, each such node must have a living subsumer, or it is taken back. Says whether one was.
    fn revive_orphans(&mut self, budget: &Budget) -> Limited<bool> {
        if self.orphans.is_empty() || self.waiting(None).next().is_some() {
            return Ok(false);
        }
        for id in self.open_nodes(None) {
            if self.state(id, budget)? != State::Leaf {
                return Ok(false);
            }
        }
        self.orphans.sort_unstable_by(|a, b| b.cmp(a));
        while let Some(&id) = self.orphans.last() {
            let row = Short::from_slice(self.row(id));
            let subsumer = self.folder.subsumer(&mut self.store, &row, budget)?;
            self.orphans.pop();
            self.nodes[id].fate = subsumer.map(NodeId::new).map_or(Fate::Live, Fate::Subsumed);
            if subsumer.is_none() {
                self.folder.set_alive(id.index(), true);
                self.nodes[id].expanded = false;
                self.pending.retain(|&other| other != id);
                if self.nodes[id].number.is_some() {
                    self.frontier.push(id)
                } else {
                    self.pending.push_back(id)
                }
                return Ok(true);
            }
        }
        Ok(false)
    }
}
