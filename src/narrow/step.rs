//! The narrowing steps from one variant (Escobar, Sasse and Meseguer 2012).
//!
//! A step unifies a non-variable subterm, the *redex*, with a variant equation's left side. Only unifiers that leave the
//! variant's substitution irreducible count, and among those only the most general on the term's variables.
//!
//! The same redex comes up in many variants. So its unifiers are computed once, with its variables numbered from 0, and
//! are then placed into each variant (`moves`). The parts of the substitution that the redex's variables alone decide
//! are its *guards* (`guards`). They prune its unification, and so they are part of what it is remembered under.

use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use smallvec::smallvec;

use super::folder::Folder;
use super::guards::{add_guards, first_reducible};
use super::moves::{Action, Move, Unifier};
use super::overlap::overlap;
use super::redexes::{equations_for, redexes};
use crate::budget::{Budget, Halt, Limited};
use crate::rewrite::{EquationId, Rewriter, Theory};
use crate::term::{Store, TermId, VarId};
use crate::unify::{Coverage, Receiver, Screen};
use crate::util::{Map, Short};

/// What a term is narrowed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Variants,
    /// The term is a unification problem, whose solutions are steps too.
    Unifiers,
}

/// Finds steps for the terms of one store.
pub struct Narrower {
    pub rewriter: Rewriter,
    purpose: Purpose,
    /// By a redex and then its guards, with the variables numbered from 0.
    unifiers: Map<Box<[TermId]>, Rc<[Unifier]>>,
    /// The answers of [`Self::unifies`], by a redex with its variables numbered from 0.
    narrowable: Map<TermId, bool>,
    pub coverage: Coverage,
    /// By equation: the time spent on unifying with it.
    pub time: Vec<Duration>,
}

/// The unifiers of one redex while they are collected.
struct Collection<'a> {
    redex: TermId,
    /// The redex's variables, by index.
    variables: &'a [TermId],
    /// What must stay irreducible: those variables, and the guards.
    irreducible: Vec<TermId>,
    /// Row `i` holds the values that `unifiers[i]` gives to `variables`.
    folder: Folder,
    unifiers: Vec<Unifier>,
}

impl Narrower {
    pub fn new(theory: Arc<Theory>, purpose: Purpose) -> Self {
        Self {
            time: vec![Duration::ZERO; theory.equations.len()],
            rewriter: Rewriter::new(theory),
            purpose,
            unifiers: Map::default(),
            narrowable: Map::default(),
            coverage: Coverage::Complete,
        }
    }

    /// The most general steps from `term` that may leave the terms `irreducible` so, in breadth-first and then module
    /// order. The indices of the variant's variables are below `bound`.
    pub(super) fn moves(
        &mut self,
        store: &mut Store,
        term: TermId,
        irreducible: &[TermId],
        bound: usize,
        budget: &Budget,
    ) -> Limited<Vec<Move>> {
        // A unification problem is a redex itself: the step there solves it.
        let mut redexes = redexes(self.rewriter.theory(), store, term, budget)?;
        if self.purpose == Purpose::Unifiers {
            redexes.insert(0, term);
        }

        // Each most general unifier of each redex is a step.
        let mut moves = Vec::new();
        let mut narrowed_variables = Vec::new();
        for redex in redexes {
            let variables = store.variables(&[redex]);
            let unifiers = self.unifiers_of(store, redex, &variables, irreducible, budget)?;
            budget.spend(unifiers.len() * (1 + bound / 16))?;
            moves.extend(unifiers.iter().map(|unifier| unifier.place(store, redex, &variables, bound)));
            if !unifiers.is_empty() {
                narrowed_variables.extend(variables);
            }
        }

        // A step at one redex may still be an instance of a step at another.
        if moves.iter().all(|step| step.redex == moves[0].redex) {
            return Ok(moves);
        }
        most_general_moves(store, moves, narrowed_variables, budget)
    }

    /// The unifiers of a redex that has these variables, from memory if it was met before with the same guards.
    fn unifiers_of(
        &mut self,
        store: &mut Store,
        redex: TermId,
        variables: &[TermId],
        irreducible: &[TermId],
        budget: &Budget,
    ) -> Limited<Rc<[Unifier]>> {
        let mut key: Short<TermId> = smallvec![redex];
        add_guards(self.rewriter.theory(), store, variables, irreducible, &mut key);
        budget.spend(variables.len() + key.len())?;

        // Neither the indices of the variables nor the order of the guards matters.
        let renaming = store.renaming(variables, VarId::starting_at(0));
        store.apply_all(&mut key, &renaming);
        key[1..].sort_unstable();

        if let Some(known) = self.unifiers.get(&key[..]) {
            return Ok(known.clone());
        }
        let unifiers = self.most_general_unifiers(store, key[0], &key[1..], budget)?;
        store.keep();
        self.unifiers.insert(key[..].into(), unifiers.clone());
        Ok(unifiers)
    }

    /// The variables of `redex` are numbered from 0, and `guards` have no others.
    fn most_general_unifiers(
        &mut self,
        store: &mut Store,
        redex: TermId,
        guards: &[TermId],
        budget: &Budget,
    ) -> Limited<Rc<[Unifier]>> {
        let mut variables = store.variables(&[redex]);
        variables.sort_unstable_by_key(|&variable| store.var_id(variable));
        let mut found = Collection {
            redex,
            variables: &variables,
            irreducible: [&variables[..], guards].concat(),
            folder: Folder::default(),
            unifiers: Vec::new(),
        };

        // The unifiers with all equations compete in one folder, where the first of equals stays.
        let theory = self.rewriter.theory().clone();
        let mut tester = Rewriter::new(theory.clone());
        if store.op(redex) == theory.signature().problem_op() {
            self.collect(store, Action::Solve, &mut found, &mut tester, budget)?;
        }
        for equation in equations_for(&theory, store, redex) {
            let start = Instant::now();
            self.collect(store, Action::Rewrite(equation), &mut found, &mut tester, budget)?;
            self.time[equation] += start.elapsed();
        }
        found.folder.survivors().map(|row| found.unifiers[row].smallest(store, variables.len(), budget)).collect()
    }

    /// Adds the unifiers for one action. `tester` is a second rewriter, which unification uses to prune its search.
    fn collect(
        &mut self,
        store: &mut Store,
        action: Action,
        found: &mut Collection,
        tester: &mut Rewriter,
        budget: &Budget,
    ) -> Limited<()> {
        let theory = tester.theory().clone();
        let screen: &mut Screen = &mut |store, term| tester.is_reducible(store, term, budget);
        let receiver: &mut Receiver = &mut |store, values| {
            // Pruning may miss a reducible instance, so each unifier is checked.
            let mut instances = Short::from_slice(&found.irreducible);
            store.apply_all(&mut instances, values);
            let is_irreducible = first_reducible(&mut self.rewriter, store, &instances, budget)?.is_none();
            if is_irreducible && found.folder.offer(store, &values[..found.variables.len()], budget)?.is_some() {
                found.unifiers.push(Unifier::new(store, action, values));
            }
            Ok(Continue(()))
        };
        let sides = (found.redex, action.equation());
        let guards = Some((&found.irreducible[..], screen));
        if overlap(store, &theory, sides, found.variables, guards, budget, receiver)? == Coverage::Incomplete {
            self.coverage = Coverage::Incomplete;
        }
        Ok(())
    }

    /// Whether `redex` itself unifies with a variant equation's left side. If that cannot be decided, it may.
    pub fn unifies(&mut self, store: &mut Store, redex: TermId, budget: &Budget) -> Limited<bool> {
        let theory = self.rewriter.theory();
        let equations = equations_for(theory, store, redex);
        if equations.is_empty() {
            return Ok(false);
        }
        let mut renamed = [redex];
        let variables = store.renumber(&mut renamed);
        store.keep();
        let [redex] = renamed;
        if let Some(&known) = self.narrowable.get(&redex) {
            return Ok(known);
        }
        let unifies = may_overlap(store, theory, redex, &variables, &equations, budget)?;
        self.narrowable.insert(redex, unifies);
        Ok(unifies)
    }
}

/// The steps whose unifier is most general on `variables`. Of equals the first stays.
fn most_general_moves(
    store: &mut Store,
    moves: Vec<Move>,
    mut variables: Vec<TermId>,
    budget: &Budget,
) -> Limited<Vec<Move>> {
    variables.sort_unstable();
    variables.dedup();
    let mut folder = Folder::default();
    let mut entered = Vec::new();
    for step in moves {
        let values = step.instances(store, &variables);
        if let Some(row) = folder.offer(store, &values, budget)? {
            entered.push((row, step));
        }
    }
    Ok(entered.into_iter().filter(|&(row, _)| folder.is_alive(row)).map(|(_, step)| step).collect())
}

/// False only if `redex` has no unifier with the left side of any of these equations.
fn may_overlap(
    store: &mut Store,
    theory: &Theory,
    redex: TermId,
    variables: &[TermId],
    equations: &[EquationId],
    budget: &Budget,
) -> Limited<bool> {
    for &equation in equations {
        let mut has_unifier = false;
        let receiver: &mut Receiver = &mut |_, _| {
            has_unifier = true;
            Ok(Break(()))
        };
        match overlap(store, theory, (redex, Some(equation)), variables, None, budget, receiver) {
            Ok(Coverage::Complete) if !has_unifier => {}
            Ok(_) | Err(Halt::Unsupported(_)) => return Ok(true),
            Err(halt) => return Err(halt),
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Example, XOR};

    /// The values of `X` in the steps from `X + a`.
    fn steps(irreducible: &[&str]) -> Vec<String> {
        let mut example = Example::new(XOR);
        let [term, x] = ["X + a", "X"].map(|text| example.term(text));
        let irreducible: Vec<TermId> = irreducible.iter().map(|text| example.term(text)).collect();
        let mut store = example.store.clone();
        let mut narrower = Narrower::new(example.module.theory.clone(), Purpose::Variants);
        let moves = narrower.moves(&mut store, term, &irreducible, 1, &Budget::default()).unwrap();
        let values: Vec<TermId> = moves.iter().map(|step| step.instances(&mut store, &[x])[0]).collect();
        values.iter().map(|&value| example.show(&store, &[value])).collect()
    }

    #[test]
    fn only_the_most_general_irreducible_unifiers_are_steps() {
        assert_eq!(steps(&[]), ["0", "a", "a + #1:M"]);
    }

    #[test]
    fn a_guard_rules_out_the_steps_that_make_it_reducible() {
        assert_eq!(steps(&["X + b"]), ["a", "a + #1:M"]);
    }
}
