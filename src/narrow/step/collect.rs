//! Collects the most general unifiers of one redex with all left sides.

use std::cell::Cell;
use std::ops::ControlFlow::Continue;
use std::rc::Rc;
use std::time::Instant;

use super::Narrower;
use crate::budget::{Budget, Halt, Limited};
use crate::narrow::folder::Folder;
use crate::narrow::guards::first_reducible;
use crate::narrow::moves::{Action, Unifier};
use crate::narrow::overlap::overlap_among;
use crate::narrow::redexes::equations_for;
use crate::rewrite::Rewriter;
use crate::term::{Store, TermId};
use crate::unify::{Coverage, Receiver, Screen};
use crate::util::Short;

/// Counts the terms that unification asks about. Unlike time, that is the same in every run.
pub struct Effort {
    pub spent: Cell<usize>,
    allowed: usize,
}

impl Effort {
    pub fn up_to(allowed: usize) -> Self {
        Self { spent: Cell::new(0), allowed }
    }

    pub fn is_used_up(&self) -> bool {
        self.spent.get() > self.allowed
    }

    /// Ends the search as a time limit would.
    fn tick(&self) -> Limited<()> {
        self.spent.set(self.spent.get() + 1);
        if self.is_used_up() { Err(Halt::Time) } else { Ok(()) }
    }
}

/// The unifiers of one redex while they are collected.
struct Collection<'a> {
    redex: TermId,
    /// The redex's variables, by index.
    variables: &'a [TermId],
    /// What must stay irreducible: those variables, and the guards.
    irreducible: Vec<TermId>,
    /// The left sides whose unifiers compete, if unification may rely on that.
    rivals: Short<TermId>,
    effort: &'a Effort,
    /// Row `i` holds the values that `unifiers[i]` gives to `variables`.
    folder: Folder,
    unifiers: Vec<Unifier>,
}

impl Narrower {
    /// The variables of `redex` are numbered from 0, and `guards` have no others.
    pub(super) fn most_general_unifiers(
        &mut self,
        store: &mut Store,
        (redex, guards): (TermId, &[TermId]),
        effort: &Effort,
        budget: &Budget,
    ) -> Limited<Rc<[Unifier]>> {
        let theory = self.rewriter.theory().clone();
        let equations = equations_for(&theory, store, redex);
        let mut variables = store.variables(&[redex]);
        variables.sort_unstable_by_key(|&variable| store.var_id(variable));
        let mut found = Collection {
            redex,
            variables: &variables,
            irreducible: [&variables[..], guards].concat(),
            rivals: Short::new(),
            effort,
            folder: Folder::default(),
            unifiers: Vec::new(),
        };
        if self.takes_shortcuts() {
            found.rivals.extend(equations.iter().map(|&equation| theory.equations[equation].lhs));
        }

        // The unifiers with all equations compete in one folder, where the first of equals stays.
        let mut tester = Rewriter::new(theory.clone());
        if store.op(redex) == theory.signature().problem_op() {
            self.collect(store, Action::Solve, &mut found, &mut tester, budget)?;
        }
        for equation in equations {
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
        let screen: &mut Screen = &mut |store, term| {
            found.effort.tick()?;
            tester.is_reducible(store, term, budget)
        };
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
        let coverage =
            overlap_among(store, &theory, sides, (found.variables, &found.rivals), guards, budget, receiver)?;
        if coverage == Coverage::Incomplete {
            self.coverage = Coverage::Incomplete;
        }
        Ok(())
    }
}
