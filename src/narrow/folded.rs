//! The steps from a node that gave no child, each with its reason.
//!
//! Expansion never builds most of them, so they are found again by plain unification, without guards or caches.

use super::step::{Move, Unifier, overlap};
use super::{NodeId, Tree};
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::rewrite::EquationId;
use crate::term::TermId;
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
    pub equation: EquationId,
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

impl Tree {
    /// All steps that reach an instance of a node, and the other reasons among the first `most` unifiers.
    pub fn folded_steps(&mut self, id: NodeId, most: usize, budget: &Budget) -> Limited<FoldedSteps> {
        let mut folded = FoldedSteps::default();
        let variables = self.store.variables(self.folder.row(id.index()));
        let taken = self.moves(id, budget)?;
        let mut children = self.children(id);
        for step in &taken {
            self.classify(id, step, &mut children, &mut folded, budget)?;
        }
        let general: Vec<_> = taken.iter().map(|step| step.instances(&mut self.store, &variables)).collect();
        let (mut matched, mut matcher) = (vec![false; taken.len()], Matcher::default());
        let mut plain = self.plain_moves(id, most + 1, budget)?;
        folded.cut_short = plain.len() > most;
        plain.truncate(most);
        'steps: for step in plain {
            let row = step.instances(&mut self.store, &variables);
            let mut subsumer = None;
            for (index, other) in taken.iter().enumerate() {
                if matcher.subsumes(&mut self.store, &general[index], &row, budget)? {
                    let twin = !matched[index] && (other.redex, other.equation) == (step.redex, step.equation);
                    if twin && matcher.subsumes(&mut self.store, &row, &general[index], budget)? {
                        matched[index] = true;
                        continue 'steps;
                    }
                    subsumer = subsumer.or(Some(Reason::LessGeneral(other.equation)));
                }
            }
            match self.spoiled(id, &step, budget)?.or(subsumer) {
                Some(reason) => folded.add(&step, reason),
                None => self.classify(id, &step, &mut children, &mut folded, budget)?,
            }
        }
        Ok(folded)
    }

    /// The first `most` unifiers of all subterms with all left sides.
    fn plain_moves(&mut self, id: NodeId, most: usize, budget: &Budget) -> Limited<Vec<Move>> {
        let (theory, bound, mut moves) = (self.theory().clone(), self.nodes[id].bound, Vec::new());
        for redex in self.narrower.redexes(&mut self.store, self.folder.row(id.index())[0], budget)? {
            let (own, mut renamed) = (self.store.variables(&[redex]), [redex]);
            let variables = self.store.renumber(&mut renamed);
            for number in self.narrower.equations(&self.store, redex) {
                if moves.len() < most {
                    overlap(
                        &mut self.store,
                        &theory,
                        (renamed[0], Some(number)),
                        &variables,
                        None,
                        budget,
                        &mut |store, values| {
                            moves.push(Unifier::new(store, Some(number), values).place(store, redex, &own, bound));
                            store.keep();
                            Ok(stop_if(moves.len() == most))
                        },
                    )?;
                }
            }
        }
        Ok(moves)
    }

    fn spoiled(&mut self, id: NodeId, step: &Move, budget: &Budget) -> Limited<Option<Reason>> {
        let bindings = step.instances(&mut self.store, &self.folder.row(id.index())[1..]);
        for term in self.irreducible(&bindings) {
            if self.narrower.rewriter.is_reducible(&mut self.store, term, budget)? {
                return Ok(Some(Reason::Reducible(term)));
            }
        }
        Ok(None)
    }

    /// Takes a most general step. If it gave one of `children`, that child is struck off.
    fn classify(
        &mut self,
        id: NodeId,
        step: &Move,
        children: &mut Vec<NodeId>,
        folded: &mut FoldedSteps,
        budget: &Budget,
    ) -> Limited<()> {
        let Some(equation) = step.equation else { return Ok(()) };
        if let Some(reason) = self.spoiled(id, step, budget)? {
            folded.add(step, reason);
            return Ok(());
        }
        let (_, term) = self.contract(id, step, equation, budget)?;
        let mut row: Short<TermId> = step.instances(&mut self.store, self.folder.row(id.index()));
        row[0] = term;
        let mut matcher = Matcher::default();
        for (place, &child) in children.iter().enumerate() {
            let own = self.folder.row(child.index());
            if matcher.subsumes(&mut self.store, own, &row, budget)?
                && matcher.subsumes(&mut self.store, &row, own, budget)?
            {
                children.remove(place);
                return Ok(());
            }
        }
        for &of in &self.numbered {
            if matcher.subsumes(&mut self.store, self.folder.row(of.index()), &row, budget)? {
                folded.add(step, Reason::Instance { of, term });
                return Ok(());
            }
        }
        folded.to_come += 1;
        Ok(())
    }
}

impl FoldedSteps {
    fn add(&mut self, step: &Move, reason: Reason) {
        let unifier = step.substitution[..step.split].to_vec();
        self.steps.extend(step.equation.map(|equation| FoldedStep { equation, redex: step.redex, unifier, reason }));
    }
}
