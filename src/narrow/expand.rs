//! Expands one node: takes each narrowing step from it, and folds the result into the tree.

use super::moves::{Action, Move};
use super::node::{Law, Node, NodeId, Step};
use super::tree::Tree;
use crate::budget::{Budget, Limited};
use crate::rewrite::EquationId;
use crate::term::{TermId, VarId};
use crate::util::Short;

/// A variant with more variables is not renumbered in order of appearance, so that it shares subterms with its parent.
const MOST_RENUMBERED: usize = 32;

impl Tree {
    /// Computes the children of one node, unpublished. After a halt it is still open, and those found so far stay.
    pub(super) fn expand(&mut self, id: NodeId, budget: &Budget) -> Limited<()> {
        if let Some(mut searcher) = self.searcher() {
            return searcher.expand(id, budget);
        }
        for step in self.moves(id, budget)? {
            // Most steps give nothing new, and then their terms are freed.
            let mark = self.store.mark();
            self.take(id, step, budget)?;
            self.store.release(mark);
        }
        self.nodes.set_expanded(id);
        Ok(())
    }

    pub(super) fn moves(&mut self, id: NodeId, budget: &Budget) -> Limited<Vec<Move>> {
        let row = Short::from_slice(self.row(id));
        let irreducible = self.irreducible(&row[1..]);
        self.narrower.moves(&mut self.store, row[0], &irreducible, self.nodes[id].bound, budget)
    }

    fn take(&mut self, parent: NodeId, step: Move, budget: &Budget) -> Limited<()> {
        // A variant's substitution is irreducible. Guards have checked only the parts that the redex decides.
        let mut bindings = self.instances.of(&mut self.store, &step, &self.nodes.row(parent)[1..]);
        budget.spend(bindings.iter().map(|&term| self.store.arity(term)).sum())?;
        if self.spoiled(&bindings, budget)?.is_some() {
            return Ok(());
        }
        match step.action {
            Action::Rewrite(equation) => self.add_child(parent, step, equation, bindings, budget),
            // The two sides of the problem are equal now, so the bindings are a unifier of the input.
            Action::Solve => {
                self.store.renumber(&mut bindings);
                self.solutions.offer(&mut self.store, &bindings, budget)?;
                Ok(())
            }
        }
    }

    fn add_child(
        &mut self,
        parent: NodeId,
        mut step: Move,
        equation: EquationId,
        bindings: Short<TermId>,
        budget: &Budget,
    ) -> Limited<()> {
        // The new variant's term is the normal form of what the step gives. Maude counts the step as a rewrite too.
        let mut contractum = self.contractum(parent, &step, equation);
        let mut row = bindings;
        row.insert(0, self.narrower.rewriter.normalize(&mut self.store, contractum, budget)?);
        self.narrower.rewriter.rewrites += 1;

        // Folding: an instance of a living variant is dropped.
        let Some(novelty) = self.nodes.probe(&mut self.store, &row, budget)? else { return Ok(()) };

        self.instances.remember(&self.store, &step, &self.nodes.row(parent)[1..], &row[1..]);
        if (2..=MOST_RENUMBERED).contains(&step.bound) {
            self.renumber(parent, &mut step, &mut row, &mut contractum);
        }
        let edge =
            Step { law: Law::Equation(equation), redex: step.redex, unifier: step.substitution.into(), contractum };
        let child = Node::child(parent, self.nodes[parent].depth + 1, edge, step.bound);
        self.nodes.add(&mut self.store, child, &row, novelty);
        Ok(())
    }

    /// The node's term under the step's unifier, with the equation's right side in the place of the redex.
    pub(super) fn contractum(&mut self, id: NodeId, step: &Move, equation: EquationId) -> TermId {
        let term = self.term(id);
        let rhs = self.theory().equations[equation].rhs;
        let position = self.store.position(term, step.redex).unwrap_or_default();
        let replacement = self.store.apply(rhs, step.for_equation());
        self.store.replace(term, &position, replacement, step.for_variant())
    }

    /// Numbers the new variant's variables in order of appearance, in its row and everywhere in its step.
    fn renumber(&mut self, parent: NodeId, step: &mut Move, row: &mut [TermId], contractum: &mut TermId) {
        let store = &mut self.store;
        let variables = store.variables(row);
        step.bound = variables.len();
        if VarId::enumerate(&variables).all(|(id, &variable)| store.var_id(variable) == id) {
            return;
        }
        let renaming = store.renaming(&variables, VarId::starting_at(0));
        store.apply_all(row, &renaming);

        // A variable that the step left alone may get another index now, so the unifier has to mention it.
        for variable in store.variables(self.nodes.row(parent)) {
            let value = &mut step.substitution[store.var_id(variable)];
            if *value == TermId::NONE {
                *value = variable;
            }
        }
        for value in &mut step.substitution {
            if *value != TermId::NONE {
                *value = store.apply(*value, &renaming);
            }
        }
        *contractum = store.apply(*contractum, &renaming);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Example, PEANO};

    #[test]
    fn each_equation_that_unifies_gives_a_child() {
        let mut example = Example::new(PEANO);
        let mut tree = example.tree("X + Y");
        tree.expand(NodeId::ROOT, &Budget::default()).unwrap();
        let children = &tree.node(NodeId::ROOT).children;
        let rows: Vec<String> = children.iter().map(|&child| example.show(&tree.store, tree.row(child))).collect();
        assert_eq!(rows, ["#1:N, 0, #1:N", "s(#1:N + #2:N), s(#1:N), #2:N"]);
    }
}
