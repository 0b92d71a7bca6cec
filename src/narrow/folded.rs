//! The steps from a node that gave no child, each with its reason.
//!
//! Expansion never builds most of them, so they are found again by plain unification, without guards or caches.

use super::moves::{Action, Move, Unifier};
use super::node::{Law, NodeId};
use super::overlap::overlap;
use super::redexes::{equations_for, redexes};
use super::tree::Tree;
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::rewrite::EquationId;
use crate::term::{Store, TermId};
use crate::unify::Receiver;
use crate::util::{Short, stop_if};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The step gives `term`, and with it an instance of this node.
    Instance { of: NodeId, term: TermId },
    /// The step makes this binding or constraint reducible.
    Reducible(TermId),
    /// A step with this equation, or a solution of the problem, has a unifier that is at least as general.
    LessGeneral(Option<EquationId>),
}

pub struct FoldedStep {
    pub law: Law,
    pub redex: TermId,
    /// For the node's variables.
    pub unifier: Vec<TermId>,
    pub reason: Reason,
}

#[derive(Default)]
pub struct FoldedSteps {
    pub steps: Vec<FoldedStep>,
    /// Whether there are more unifiers than were looked at.
    pub cut_short: bool,
    /// Steps that give a new variant, which the tree does not show yet.
    pub to_come: usize,
}

/// A most general step, which expansion takes.
struct Taken {
    redex: TermId,
    action: Action,
    /// For the node's variables.
    values: Short<TermId>,
    /// Whether plain unification has found it again.
    found_again: bool,
}

/// How a step of plain unification relates to those that expansion takes.
enum Relation {
    Same,
    /// Its unifier is an instance of that of a step with this action.
    Instance(Action),
    Unrelated,
}

/// Accounts for the steps from one node.
struct Survey<'a> {
    tree: &'a mut Tree,
    id: NodeId,
    budget: &'a Budget,
    matcher: Matcher,
    /// The children that no step has accounted for yet.
    children: Vec<NodeId>,
    folded: FoldedSteps,
}

impl Tree {
    /// All steps that reach an instance of a node, and the other reasons among the first `most` unifiers.
    pub fn folded_steps(&mut self, id: NodeId, most: usize, budget: &Budget) -> Limited<FoldedSteps> {
        if let Some(mut searcher) = self.searcher() {
            return searcher.folded_steps(id, budget);
        }
        let children = self.children(id);
        let folded = FoldedSteps::default();
        Survey { tree: self, id, budget, matcher: Matcher::default(), children, folded }.run(most)
    }

    /// The first `most` unifiers of all subterms with all left sides.
    fn plain_moves(&mut self, id: NodeId, most: usize, budget: &Budget) -> Limited<Vec<Move>> {
        let theory = self.theory().clone();
        let term = self.term(id);
        let bound = self.nodes[id].bound;
        let store = &mut self.store;
        let mut moves = Vec::new();
        for redex in redexes(&theory, store, term, budget)? {
            let own_variables = store.variables(&[redex]);
            let mut renamed = [redex];
            let variables = store.renumber(&mut renamed);
            for equation in equations_for(&theory, store, redex) {
                if moves.len() == most {
                    return Ok(moves);
                }
                let receiver: &mut Receiver = &mut |store, values| {
                    let unifier = Unifier::new(store, Action::Rewrite(equation), values);
                    moves.push(unifier.place(store, redex, &own_variables, bound));
                    store.keep();
                    Ok(stop_if(moves.len() == most))
                };
                overlap(store, &theory, (renamed[0], Some(equation)), &variables, None, budget, receiver)?;
            }
        }
        Ok(moves)
    }
}

impl Survey<'_> {
    fn run(mut self, most: usize) -> Limited<FoldedSteps> {
        let variables = self.tree.store.variables(self.tree.nodes.row(self.id));

        // A step that expansion takes gives a child, or is folded.
        let moves = self.tree.moves(self.id, self.budget)?;
        for step in &moves {
            self.take(step)?;
        }
        let mut taken: Vec<Taken> =
            moves.iter().map(|step| Taken::new(&mut self.tree.store, step, &variables)).collect();

        // Any other unifier was pruned because it is reducible, or less general than one of those.
        let mut plain = self.tree.plain_moves(self.id, most + 1, self.budget)?;
        self.folded.cut_short = plain.len() > most;
        plain.truncate(most);
        for step in &plain {
            match self.relate(step, &variables, &mut taken)? {
                Relation::Same => {}
                Relation::Instance(general) => {
                    let reducible = self.reducible(step)?;
                    self.add(step, reducible.unwrap_or(Reason::LessGeneral(general.equation())));
                }
                Relation::Unrelated => self.take(step)?,
            }
        }
        Ok(self.folded)
    }

    fn relate(&mut self, step: &Move, variables: &[TermId], taken: &mut [Taken]) -> Limited<Relation> {
        let store = &mut self.tree.store;
        let values = step.instances(store, variables);
        let mut first_general = None;
        for other in taken {
            if !self.matcher.subsumes(store, &other.values, &values, self.budget)? {
                continue;
            }
            let may_be_same = !other.found_again && other.redex == step.redex && other.action == step.action;
            if may_be_same && self.matcher.subsumes(store, &values, &other.values, self.budget)? {
                other.found_again = true;
                return Ok(Relation::Same);
            }
            first_general.get_or_insert(other.action);
        }
        Ok(first_general.map_or(Relation::Unrelated, Relation::Instance))
    }

    fn reducible(&mut self, step: &Move) -> Limited<Option<Reason>> {
        let bindings = step.instances(&mut self.tree.store, &self.tree.nodes.row(self.id)[1..]);
        Ok(self.tree.spoiled(&bindings, self.budget)?.map(Reason::Reducible))
    }

    /// Takes a step, and records what came of it unless that is a child.
    fn take(&mut self, step: &Move) -> Limited<()> {
        let Action::Rewrite(equation) = step.action else { return Ok(()) };
        if let Some(reason) = self.reducible(step)? {
            self.add(step, reason);
            return Ok(());
        }
        let tree = &mut *self.tree;
        let contractum = tree.contractum(self.id, step, equation);
        let term = tree.narrower.rewriter.normalize(&mut tree.store, contractum, self.budget)?;
        let mut row = step.instances(&mut tree.store, tree.nodes.row(self.id));
        row[0] = term;

        if let Some(place) = self.equal_child(&row)? {
            self.children.remove(place);
        } else if let Some(of) = self.published_subsumer(&row)? {
            self.add(step, Reason::Instance { of, term });
        } else {
            self.folded.to_come += 1;
        }
        Ok(())
    }

    /// The place in `children` of one that is `row` up to renaming.
    fn equal_child(&mut self, row: &[TermId]) -> Limited<Option<usize>> {
        let Tree { store, nodes, .. } = &mut *self.tree;
        for (place, &child) in self.children.iter().enumerate() {
            if self.matcher.subsumes(store, nodes.row(child), row, self.budget)?
                && self.matcher.subsumes(store, row, nodes.row(child), self.budget)?
            {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    fn published_subsumer(&mut self, row: &[TermId]) -> Limited<Option<NodeId>> {
        let Tree { store, nodes, .. } = &mut *self.tree;
        for &id in nodes.published() {
            if self.matcher.subsumes(store, nodes.row(id), row, self.budget)? {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    fn add(&mut self, step: &Move, reason: Reason) {
        if let Action::Rewrite(equation) = step.action {
            let unifier = step.for_variant().to_vec();
            self.folded.steps.push(FoldedStep { law: Law::Equation(equation), redex: step.redex, unifier, reason });
        }
    }
}

impl Taken {
    fn new(store: &mut Store, step: &Move, variables: &[TermId]) -> Self {
        Self { redex: step.redex, action: step.action, values: step.instances(store, variables), found_again: false }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::narrow::Goal;
    use crate::testing::{Example, XOR};

    #[test]
    fn a_unifier_with_a_reducible_value_gives_no_child() {
        let mut tree = Example::new(XOR).tree("X + a");
        tree.grow(Goal::default(), &Budget::default()).unwrap();
        let folded = tree.folded_steps(NodeId::ROOT, 100, &Budget::default()).unwrap();
        assert!(folded.steps.iter().any(|step| matches!(step.reason, Reason::Reducible(_))));
        assert_eq!(folded.to_come, 0);
    }
}
