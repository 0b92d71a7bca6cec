//! Makes the states of a search: the start terms, and what each step gives.

use super::steps::{Candidate, Steps};
use super::{Searcher, is_disjunction};
use crate::budget::{Budget, Limited};
use crate::narrow::node::{Law, Node, NodeId, StartId, Step};
use crate::term::{TermId, VarId};
use crate::util::Short;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// A state was added.
    Added,
    /// The node has no further step, and is expanded now.
    Finished,
}

impl Searcher<'_> {
    /// Makes states of the start terms, in a tree that has only its root.
    pub(super) fn start(&mut self, budget: &Budget) -> Limited<()> {
        self.search.numbers.push(0);
        if !is_disjunction(self.store, self.nodes, NodeId::ROOT) {
            self.search.states_made = 1;
            return self.index(NodeId::ROOT, budget);
        }
        let starts = self.store.args(self.nodes.row(NodeId::ROOT)[0]).to_vec();
        for (id, &start) in StartId::enumerate(&starts) {
            let unifier = self.nodes.row(NodeId::ROOT)[1..].into();
            self.offer(NodeId::ROOT, Step { law: Law::Start(id), redex: start, unifier, contractum: start }, budget)?;
        }
        self.nodes.set_expanded(NodeId::ROOT);
        self.publish();
        Ok(())
    }

    /// Numbers the new states now, and not when their level is finished.
    pub fn publish(&mut self) {
        self.nodes.publish(None, |_, _| true);
    }

    /// Computes all children of a node, unpublished. After a halt it is still open, and those found so far stay.
    pub fn expand(&mut self, id: NodeId, budget: &Budget) -> Limited<()> {
        while self.advance(id, budget)? == Progress::Added {}
        Ok(())
    }

    /// Takes steps from a node until one gives a state that is kept.
    pub fn advance(&mut self, id: NodeId, budget: &Budget) -> Limited<Progress> {
        let mut steps = match self.search.under_way.remove(&id) {
            Some(steps) => steps,
            None => self.steps(id, budget)?,
        };
        let progress = self.take_steps(id, &mut steps, budget);
        if progress == Ok(Progress::Finished) {
            self.nodes.set_expanded(id);
        } else {
            self.search.under_way.insert(id, steps);
        }
        progress
    }

    fn take_steps(&mut self, id: NodeId, steps: &mut Steps, budget: &Budget) -> Limited<Progress> {
        while self.has_next_step(steps, budget)? {
            // The terms of a state that is dropped are freed.
            let mark = self.store.mark();
            let Some(step) = self.next_step(steps, budget)? else { break };
            let mut child = None;
            if !self.crosses_out(&mut steps.earlier_children, id, &step, budget)? {
                child = self.take(id, step, budget)?;
            }
            steps.pass();
            self.store.release(mark);
            if child.is_some() {
                return Ok(Progress::Added);
            }
        }
        Ok(Progress::Finished)
    }

    fn take(&mut self, parent: NodeId, step: Candidate, budget: &Budget) -> Limited<Option<NodeId>> {
        let Candidate { rule, redex, position, unifier, contractum } = step;
        let edge = Step { law: Law::Rule(rule), redex, unifier: unifier.into(), contractum };
        let child = self.offer(parent, edge, budget)?;
        self.narrower.rewriter.rewrites += 1;
        if let Some(child) = child
            && !position.is_empty()
        {
            self.search.places.insert(child, self.store.printed_position(self.nodes.row(parent)[0], &position));
        }
        Ok(child)
    }

    /// Adds the state that a step gives, unless it is folded.
    fn offer(&mut self, parent: NodeId, mut step: Step, budget: &Budget) -> Limited<Option<NodeId>> {
        let state = self.narrower.rewriter.normalize(self.store, step.contractum, budget)?;
        if self.subsumer(state, budget)?.is_some() {
            self.search.states_made += 1;
            return Ok(None);
        }
        let mut row = Short::from_slice(self.nodes.row(parent));
        self.store.apply_all(&mut row[1..], &step.unifier);
        row[0] = state;
        let bound = self.renumber(parent, &mut step, &mut row);
        budget.spend(16 + step.unifier.len())?;
        let cover = self.cover(parent, row[0], budget)?;

        // Nothing can halt from here on, so a state is either there with all that belongs to it, or not at all.
        let child = Node::child(parent, self.nodes[parent].depth + 1, step, bound);
        let id = self.nodes.add_unindexed(self.store, child, &row);
        self.keep(id, cover);
        self.search.numbers.push(self.search.states_made);
        self.search.states_made += 1;
        Ok(Some(id))
    }

    /// Numbers the variables in order of appearance, in the row and then in the step. Gives how many the row has.
    fn renumber(&mut self, parent: NodeId, step: &mut Step, row: &mut [TermId]) -> usize {
        // A variable that the step left alone may get another index, so the unifier has to mention it.
        let mut unbound = self.store.variables(self.nodes.row(parent));
        if let Law::Rule(rule) = step.law {
            let theory = self.narrower.rewriter.theory();
            unbound.extend(&self.search.left_sides.shifted(theory, self.store, rule, self.nodes[parent].bound)[2..]);
        }
        unbound.retain(|&variable| step.unifier[self.store.var_id(variable)] == TermId::NONE);
        for variable in unbound {
            step.unifier[self.store.var_id(variable)] = variable;
        }
        debug_assert!(!step.unifier.contains(&TermId::NONE), "a node's variables are numbered without gaps");

        let bound = self.store.variables(row).len();
        let mut terms = [row, &step.unifier[..], &[step.contractum]].concat();
        let variables = self.store.variables(&terms);
        let renaming = self.store.renaming(&variables, VarId::starting_at(0));
        self.store.apply_all(&mut terms, &renaming);
        row.copy_from_slice(&terms[..row.len()]);
        step.unifier.copy_from_slice(&terms[row.len()..terms.len() - 1]);
        step.contractum = terms[terms.len() - 1];
        bound
    }
}

#[cfg(test)]
mod tests {
    use crate::budget::Budget;
    use crate::narrow::{Goal, Options};
    use crate::testing::Example;

    #[test]
    fn each_position_and_rule_gives_a_child() {
        let mut example = Example::new(
            "sort S . ops a b : -> S . op f : S S -> S . var X : S .
             rl f(X, X) => X [narrowing] . rl a => b [narrowing] . rl b => a .",
        );
        let mut tree = example.search("f(X, a)", Options::default());
        tree.grow(Goal { depth: Some(1), ..Goal::default() }, &Budget::default()).unwrap();
        let rows: Vec<String> = tree.published().iter().map(|&id| example.show(&tree.store, tree.row(id))).collect();
        assert_eq!(rows, ["f(#1:S, a), #1:S", "a, a", "f(#1:S, b), #1:S"]);
    }
}
