//! `vu-narrow`: grows a tree with rules breadth first, and unifies each new state with the goal at once.

use std::time::Duration;

use crate::budget::{Budget, Halt, Limited};
use crate::narrow::{Arrow, Meeting, NodeId, Progress, State, Tree};
use crate::term::TermId;

/// The time for finding out whether a state at the depth bound has a step. If that is not enough, it may have one.
const GLANCE: Duration = Duration::from_secs(1);

pub struct Solution {
    pub state: NodeId,
    /// Those of the [`Meeting`].
    pub variables: Vec<TermId>,
    pub values: Vec<TermId>,
}

pub enum Event {
    Solution(Solution),
    /// Some work was done, and there is more.
    Working,
    End(Extent),
}

/// How much of the search was done when it ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// There are states at this depth, the bound, that were not expanded.
    CutAt(usize),
}

/// How far the command has come with its tree. The user may grow the tree meanwhile.
pub struct Solutions {
    arrow: Arrow,
    /// The most steps to a state.
    deepest: Option<usize>,
    /// By node: whether it was compared with the goal. Later nodes are not in the list yet.
    compared: Vec<bool>,
    meeting: Option<Meeting>,
    /// The index of the next node to look at for expansion.
    next: usize,
    /// Its expansion goes on even if one of its children evicts it.
    expanding: Option<NodeId>,
}

impl Solutions {
    pub fn new(arrow: Arrow, deepest: Option<usize>) -> Self {
        let deepest = if arrow == Arrow::OneStep { Some(deepest.map_or(1, |bound| bound.min(1))) } else { deepest };
        Self { arrow, deepest, compared: Vec::new(), meeting: None, next: 0, expanding: None }
    }

    /// Does one small piece of work. After a halt it can be called again.
    pub fn advance(&mut self, tree: &mut Tree, budget: &Budget) -> Limited<Event> {
        budget.tick()?;
        let Some(mut searcher) = tree.searcher() else { return Ok(Event::End(Extent::Whole)) };
        searcher.publish();

        // Each unifier of a state with the goal is a solution.
        if let Some(meeting) = &mut self.meeting {
            if let Some(values) = searcher.next_solution(meeting, budget)? {
                let variables = meeting.variables.clone();
                return Ok(Event::Solution(Solution { state: meeting.state, variables, values }));
            }
            self.meeting = None;
        }

        // A new state meets the goal before its next sibling is made. With `=>!` it waits for its turn to be expanded.
        if self.compared.len() < tree.nodes().len() {
            self.compared.push(false);
            if self.arrow != Arrow::Final {
                self.compare(tree, NodeId::new(self.compared.len() - 1), budget)?;
            }
        } else if let Some(id) = self.expanding {
            self.expand(tree, id, budget)?;
        } else if self.next < tree.nodes().len() {
            self.visit(tree, NodeId::new(self.next), budget)?;
            self.next += 1;
        } else {
            return self.conclude(tree, budget);
        }
        Ok(Event::Working)
    }

    fn compare(&mut self, tree: &mut Tree, id: NodeId, budget: &Budget) -> Limited<()> {
        let is_too_deep = self.deepest.is_some_and(|deepest| tree.steps_to(id) > deepest);
        if self.compared[id] || !tree.is_live(id) || is_too_deep {
            return Ok(());
        }
        if let Some(mut searcher) = tree.searcher() {
            self.meeting = searcher.meeting(id, budget)?;
        }
        self.compared[id] = true;
        Ok(())
    }

    fn expand(&mut self, tree: &mut Tree, id: NodeId, budget: &Budget) -> Limited<()> {
        let was_expanded_by_hand = tree.node(id).expanded;
        let Some(mut searcher) = tree.searcher() else { return Ok(()) };
        if was_expanded_by_hand || searcher.advance(id, budget)? == Progress::Finished {
            self.expanding = None;
        }
        searcher.publish();
        Ok(())
    }

    /// It is this node's turn to be expanded.
    fn visit(&mut self, tree: &mut Tree, id: NodeId, budget: &Budget) -> Limited<()> {
        self.compare(tree, id, budget)?;
        if !is_open(tree, id) {
            return Ok(());
        }
        let is_final = self.arrow == Arrow::Final && tree.state(id, budget)? == State::Leaf;
        if is_final || self.deepest.is_none_or(|deepest| tree.steps_to(id) < deepest) {
            self.expanding = Some(id);
        }
        Ok(())
    }

    /// Every node has had its turn.
    fn conclude(&mut self, tree: &mut Tree, budget: &Budget) -> Limited<Event> {
        if let Some(deepest) = self.deepest {
            if self.arrow == Arrow::OneStep && deepest == 1 {
                return Ok(Event::End(Extent::Whole));
            }
            if may_have_more_steps(tree, budget)? {
                return Ok(Event::End(Extent::CutAt(deepest)));
            }
        }
        let revived = tree.searcher().map_or(Ok(None), |mut searcher| searcher.settle_orphans(budget))?;
        let Some(id) = revived else { return Ok(Event::End(Extent::Whole)) };
        self.next = id.index();
        Ok(Event::Working)
    }
}

fn is_open(tree: &Tree, id: NodeId) -> bool {
    tree.is_live(id) && !tree.node(id).expanded
}

fn may_have_more_steps(tree: &mut Tree, budget: &Budget) -> Limited<bool> {
    for id in frontier(tree) {
        match tree.state(id, &budget.clone().within(GLANCE)) {
            Ok(State::Leaf) => {}
            Ok(_) | Err(Halt::Time | Halt::Unsupported(_)) => return Ok(true),
            Err(halt) => return Err(halt),
        }
    }
    Ok(false)
}

/// The states that are kept and not expanded.
pub fn frontier(tree: &Tree) -> Vec<NodeId> {
    NodeId::below(tree.nodes().len()).filter(|&id| is_open(tree, id)).collect()
}

/// The states that no other subsumes, in a search with folding.
pub fn most_general(tree: &Tree) -> Vec<NodeId> {
    NodeId::below(tree.nodes().len()).filter(|&id| tree.is_live(id) && !tree.is_disjunction(id)).collect()
}
