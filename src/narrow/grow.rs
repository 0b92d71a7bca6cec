//! Grows a tree breadth first towards a goal, and publishes each level when it is finished.

use super::node::{NodeId, State};
use super::nodes::Nodes;
use super::tree::Tree;
use crate::budget::{Budget, Limited};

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

impl Goal {
    fn deepest(self) -> usize {
        self.depth.unwrap_or(usize::MAX)
    }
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

pub type Decide<'a> = dyn FnMut(&mut Tree, NodeId) -> Limited<Decision> + 'a;

impl Tree {
    pub fn grow(&mut self, goal: Goal, budget: &Budget) -> Limited<Stop> {
        self.grow_unless(goal, &mut |_, _| Ok(Decision::Expand), budget)
    }

    pub fn grow_unless(&mut self, goal: Goal, decide: &mut Decide, budget: &Budget) -> Limited<Stop> {
        while !self.is_full(goal) {
            let candidates = self.expandable(goal, decide)?;
            budget.spend(1 + self.nodes.frontier_size())?;
            let shallowest = candidates.iter().map(|&id| self.nodes[id].depth).min();

            // A node waits for its number while a shallower one may still give a sibling that evicts it.
            let finished = shallowest.unwrap_or(goal.deepest());
            let is_ready = |nodes: &Nodes, id: NodeId| nodes[id].depth <= finished && nodes.is_within(id, goal.from);
            if self.nodes.publish(goal.variants, is_ready) > 0 {
                continue;
            }

            // With nothing to expand, only an orphan that is taken back can give more.
            if candidates.is_empty() && self.revive_orphan(budget)?.is_none() {
                break;
            }

            // Expand one level. Its later nodes may be evicted by the children of its earlier ones.
            for id in candidates {
                if Some(self.nodes[id].depth) == shallowest && self.is_live(id) {
                    self.expand(id, budget)?;
                }
            }
        }
        self.why_stopped(goal, budget)
    }

    fn is_full(&self, goal: Goal) -> bool {
        goal.variants.is_some_and(|most| self.published().len() >= most)
    }

    /// The open nodes that the goal and `decide` allow to be expanded.
    fn expandable(&mut self, goal: Goal, decide: &mut Decide) -> Limited<Vec<NodeId>> {
        let mut allowed = Vec::new();
        for id in self.nodes.open(goal.from) {
            if self.nodes[id].depth < goal.deepest() && decide(self, id)? == Decision::Expand {
                allowed.push(id);
            }
        }
        Ok(allowed)
    }

    fn why_stopped(&mut self, goal: Goal, budget: &Budget) -> Limited<Stop> {
        let open = self.nodes.open(goal.from);
        if self.nodes.has_waiting(goal.from) {
            return Ok(Stop::Bound);
        }
        if open.is_empty() {
            // A tree that is full stopped before it looked at its orphans.
            let has_more = self.is_full(goal) && self.revive_orphan(budget)?.is_some();
            return Ok(if has_more { Stop::Bound } else { Stop::Complete });
        }
        let at_bound = self.is_full(goal) || open.iter().any(|&id| self.nodes[id].depth >= goal.deepest());
        Ok(if at_bound { Stop::Bound } else { Stop::Held })
    }

    /// Finishes the shallowest level that is not finished, within the bound on published nodes.
    pub fn grow_level(&mut self, variants: Option<usize>, budget: &Budget) -> Limited<Stop> {
        let to_compute = self.nodes.open(None).into_iter().map(|id| self.nodes[id].depth + 1);
        let to_publish = self.nodes.waiting(None).map(|id| self.nodes[id].depth);
        let depth = to_compute.chain(to_publish).min();
        self.grow(Goal { from: None, depth, variants }, budget)
    }

    /// Computes and publishes the children of this node alone.
    pub fn grow_node(&mut self, id: NodeId, budget: &Budget) -> Limited<()> {
        if self.is_live(id) && !self.nodes[id].expanded {
            self.expand(id, budget)?;
        }
        self.nodes.publish(None, |nodes, child| nodes[child].parent == Some(id));
        Ok(())
    }

    /// Whether no published node within reach is open, and none is waiting. Leaves need no expansion to tell.
    pub fn is_exhausted(&mut self, from: Option<NodeId>, budget: &Budget) -> Limited<bool> {
        if !self.only_leaves_are_open(from, budget)? || self.nodes.has_waiting(from) {
            return Ok(false);
        }
        Ok(from.is_some() || self.revive_orphan(budget)?.is_none())
    }

    /// Whether the live nodes are known to be a complete set of variants.
    pub fn is_complete(&mut self, budget: &Budget) -> Limited<bool> {
        Ok(!self.may_miss_variants() && self.is_exhausted(None, budget)?)
    }

    fn only_leaves_are_open(&mut self, from: Option<NodeId>, budget: &Budget) -> Limited<bool> {
        for id in self.nodes.open(from) {
            if self.state(id, budget)? != State::Leaf {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Other steps may have been folded onto a node before it was evicted with an ancestor. So when nothing else is
    /// left to do, each such node must have a living subsumer, or it is taken back. Gives the one that was.
    fn revive_orphan(&mut self, budget: &Budget) -> Limited<Option<NodeId>> {
        if !self.nodes.has_orphans() || self.nodes.has_waiting(None) || !self.only_leaves_are_open(None, budget)? {
            return Ok(None);
        }
        if let Some(mut searcher) = self.searcher() {
            return searcher.settle_orphans(budget);
        }
        self.nodes.settle_orphans(&mut self.store, budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Example, PEANO, XOR};

    #[test]
    fn a_finite_tree_is_complete_and_an_endless_one_stops_at_its_bound() {
        let mut finite = Example::new(XOR).tree("X + Y");
        assert_eq!(finite.grow(Goal::default(), &Budget::default()), Ok(Stop::Complete));
        assert_eq!(finite.published().len(), 7);

        let mut endless = Example::new(PEANO).tree("X + Y");
        assert_eq!(endless.grow(Goal { depth: Some(2), ..Goal::default() }, &Budget::default()), Ok(Stop::Bound));
        assert_eq!(endless.published().len(), 5);
    }
}
