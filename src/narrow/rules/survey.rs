//! Takes the steps from a state once more, to tell what became of each.

use super::steps::Candidate;
use super::{Fold, Searcher, is_disjunction};
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::narrow::folded::{FoldedStep, FoldedSteps, Reason};
use crate::narrow::node::{Law, NodeId};
use crate::term::TermId;
use crate::util::Short;

impl Searcher<'_> {
    /// The steps from a node that gave no child.
    pub fn folded_steps(&mut self, id: NodeId, budget: &Budget) -> Limited<FoldedSteps> {
        let mut folded = FoldedSteps::default();
        if is_disjunction(self.store, self.nodes, id) {
            return Ok(folded);
        }
        let mut steps = self.steps(id, budget)?;
        steps.earlier_children.retain(|&child| self.nodes[child].number.is_some());
        while self.has_next_step(&mut steps, budget)? {
            let Some(step) = self.next_step(&steps, budget)? else { break };
            steps.pass();
            if self.crosses_out(&mut steps.earlier_children, id, &step, budget)? {
                continue;
            }
            let term = self.narrower.rewriter.normalize(self.store, step.contractum, budget)?;
            self.store.keep();
            let Some(of) = self.published_subsumer(term, budget)? else {
                folded.to_come += 1;
                continue;
            };
            let unifier = step.unifier[..self.nodes[id].bound].to_vec();
            let reason = Reason::Instance { of, term };
            folded.steps.push(FoldedStep { law: Law::Rule(step.rule), redex: step.redex, unifier, reason });
        }
        Ok(folded)
    }

    /// Whether one of `children` is what the step gives, up to renaming. That one is removed from the list.
    pub(super) fn crosses_out(
        &mut self,
        children: &mut Vec<NodeId>,
        parent: NodeId,
        step: &Candidate,
        budget: &Budget,
    ) -> Limited<bool> {
        if children.is_empty() {
            return Ok(false);
        }
        let mut row = Short::from_slice(self.nodes.row(parent));
        self.store.apply_all(&mut row[1..], &step.unifier);
        row[0] = self.narrower.rewriter.normalize(self.store, step.contractum, budget)?;

        let mut matcher = Matcher::default();
        for (place, &child) in children.iter().enumerate() {
            let is_by_rule = self.nodes[child].step.as_ref().is_some_and(|own| own.law == Law::Rule(step.rule));
            if is_by_rule
                && matcher.subsumes(self.store, self.nodes.row(child), &row, budget)?
                && matcher.subsumes(self.store, &row, self.nodes.row(child), budget)?
            {
                children.remove(place);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A living one if there is one. The state may also have been folded into a node that was evicted later.
    fn published_subsumer(&mut self, state: TermId, budget: &Budget) -> Limited<Option<NodeId>> {
        if self.search.options.fold == Fold::Never {
            return Ok(None);
        }
        if let Some(id) = self.subsumer(state, budget)?.filter(|&id| self.nodes[id].number.is_some()) {
            return Ok(Some(id));
        }
        let mut matcher = Matcher::default();
        for &id in self.nodes.published() {
            let kept = self.nodes.row(id)[0];
            if self.store.kind(kept) == self.store.kind(state)
                && matcher.subsumes(self.store, &[kept], &[state], budget)?
            {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }
}
