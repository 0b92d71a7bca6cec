//! What became of the steps from a node that was expanded and has no child.

use std::collections::BTreeSet;

use super::Exploration;
use crate::budget::{Budget, Limited};
use crate::narrow::{FoldedSteps, NodeId, NodeNumber, Reason};

#[derive(Clone)]
pub enum Folding {
    /// Each step that is taken gives an instance of one of these nodes.
    Into(BTreeSet<NodeNumber>),
    /// None is taken, since each would make a binding or a constraint reducible.
    Reducible,
    /// None is taken, since a solution of the problem is more general.
    Solved,
}

impl Exploration {
    /// Looking at a tree does not add to its counts of work.
    pub fn folded_steps(&mut self, id: NodeId, most: usize, budget: &Budget) -> Limited<FoldedSteps> {
        let rewrites = self.tree.narrower.rewriter.rewrites;
        let by_equation = self.tree.narrower.rewriter.by_equation.clone();
        let time = self.tree.narrower.time.clone();
        let steps = self.tree.folded_steps(id, most, budget);
        self.tree.narrower.rewriter.rewrites = rewrites;
        self.tree.narrower.rewriter.by_equation = by_equation;
        self.tree.narrower.time = time;
        steps
    }

    /// None while the nodes that cover its steps are not shown.
    pub fn folding(&mut self, id: NodeId, budget: &Budget) -> Limited<Option<Folding>> {
        if let Some(known) = self.foldings.get(&id) {
            return Ok(Some(known.clone()));
        }
        // One of the unifiers that were pruned tells why, if no step was taken.
        let found = self.folded_steps(id, 1, budget)?;
        if found.to_come > 0 {
            return Ok(None);
        }
        let mut targets = BTreeSet::new();
        let mut without_target = Folding::Solved;
        for step in found.steps {
            match step.reason {
                Reason::Instance { of, .. } => {
                    targets.insert(self.tree.number(of));
                }
                Reason::Reducible(_) | Reason::LessGeneral(Some(_)) => without_target = Folding::Reducible,
                Reason::LessGeneral(None) => {}
            }
        }
        let folding = if targets.is_empty() { without_target } else { Folding::Into(targets) };
        self.foldings.insert(id, folding.clone());
        Ok(Some(folding))
    }
}

/// `V1-V3, V7`. After `most` such runs, the others are left out.
pub fn node_list(numbers: &BTreeSet<NodeNumber>, most: usize) -> String {
    let numbers: Vec<usize> = numbers.iter().map(|number| number.index()).collect();
    let runs: Vec<&[usize]> = numbers.chunk_by(|one, next| one + 1 == *next).collect();
    let mut parts = Vec::new();
    for run in runs.iter().take(most) {
        match run {
            [only] => parts.push(format!("V{only}")),
            [first, .., last] => parts.push(format!("V{first}-V{last}")),
            [] => {}
        }
    }
    if runs.len() > most {
        parts.push("...".into());
    }
    parts.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_nodes_are_written_as_ranges() {
        let numbers = [1, 2, 3, 5, 6, 8, 10, 11].map(NodeNumber::new).into();
        assert_eq!(node_list(&numbers, 4), "V1-V3, V5-V6, V8, V10-V11");
        assert_eq!(node_list(&numbers, 1), "V1-V3, ...");
    }
}
