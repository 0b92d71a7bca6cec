//! One unification of a part of a state with a pattern: splits it, and puts the solver's answers back in their place.

use super::Searcher;
use super::solver::{Home, ProblemId, Unfinished, Unifier};
use super::split::Parts;
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId, VarId};
use crate::util::Short;

pub struct Posed {
    asker: Unfinished,
    /// The indices of all variables, the state's and the pattern's, are below this.
    bound: usize,
    taken: Short<(TermId, TermId)>,
    /// Those of the rest, in the order in which the solver numbers them.
    variables: Vec<TermId>,
    problem: ProblemId,
    /// The index of the next unifier.
    pub next: usize,
}

impl Searcher<'_> {
    pub(super) fn pose(&mut self, parts: Parts, bound: usize, asker: Unfinished, budget: &Budget) -> Limited<Posed> {
        let Parts { taken, rest: mut sides } = parts;
        let variables = self.store.variables(&sides);
        budget.spend(4 + variables.len())?;
        let renaming = self.store.renaming(&variables, VarId::starting_at(0));
        self.store.apply_all(&mut sides, &renaming);
        let numbered: Short<TermId> = variables.iter().map(|&variable| renaming[self.store.var_id(variable)]).collect();
        let home = Home { store: self.store, narrower: self.narrower };
        let problem = self.search.solver.pose(home, &sides, &numbered, budget)?;
        Ok(Posed { asker, bound, taken, variables, problem, next: 0 })
    }

    pub(super) fn has_next_unifier(&mut self, posed: &Posed, budget: &Budget) -> Limited<bool> {
        let home = Home { store: self.store, narrower: self.narrower };
        Ok(self.search.solver.unifier(home, posed.problem, posed.next, posed.asker, budget)?.is_some())
    }

    /// The next unifier, as a substitution. It stays the next one, so that nothing is lost at a limit.
    pub(super) fn next_unifier(&mut self, posed: &Posed, budget: &Budget) -> Limited<Option<Vec<TermId>>> {
        let home = Home { store: self.store, narrower: self.narrower };
        let Some(unifier) = self.search.solver.unifier(home, posed.problem, posed.next, posed.asker, budget)? else {
            return Ok(None);
        };
        budget.spend(4 + posed.bound)?;
        let mut substitution = posed.place(self.store, unifier);

        // A variable that takes a part of the state takes its instance.
        let mut parts: Short<TermId> = posed.taken.iter().map(|&(_, part)| part).collect();
        self.store.apply_all(&mut parts, &substitution);
        for (&(variable, _), part) in posed.taken.iter().zip(parts) {
            substitution[self.store.var_id(variable)] = self.narrower.rewriter.normalize(self.store, part, budget)?;
        }
        Ok(Some(substitution))
    }
}

impl Posed {
    fn place(&self, store: &mut Store, unifier: &Unifier) -> Vec<TermId> {
        // A variable that is only renamed keeps its index, so that most of the state stays as it is.
        let mut ids = Short::new();
        for (unused, fresh) in VarId::starting_at(self.bound).zip(&unifier.fresh) {
            let renamed = unifier.values.iter().position(|value| value == fresh);
            ids.push(renamed.map_or(unused, |place| store.var_id(self.variables[place])));
        }
        let renaming = store.renaming(&unifier.fresh, ids);
        let mut values = Short::from_slice(&unifier.values);
        store.apply_all(&mut values, &renaming);

        let mut substitution = vec![TermId::NONE; self.bound];
        for (&variable, value) in self.variables.iter().zip(values) {
            if value != variable {
                substitution[store.var_id(variable)] = value;
            }
        }
        substitution
    }
}
