//! The most general ways to give terms the sorts they must have, by specialising their variables.
//!
//! A variable can move to a subsort, or become an identity so that the term around it collapses. A bound on a term is
//! pushed down through each declaration that meets it, and only the maximal specialisations are kept at every stage.

use std::ops::ControlFlow;

use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Want};
use crate::signature::{Declaration, SortId};
use crate::term::{Store, TermId, VarId};
use crate::util::{Short, deep};

/// For each variable index: a variable with that index, or a ground term.
type Specialisation = Vec<TermId>;

/// The declarations that a term may be built from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declarations {
    All,
    /// Those marked `ctor`.
    Constructors,
}

pub struct Specialiser<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    /// Whether the terms must be built from `ctor` declarations alone.
    constructors: bool,
}

impl<'a> Specialiser<'a> {
    pub fn new(store: &'a mut Store, budget: &'a Budget, allowed: Declarations) -> Self {
        Self { store, budget, constructors: allowed == Declarations::Constructors }
    }

    /// The maximal substitutions under which each term has the sort beside it.
    pub fn solve(&mut self, bounds: &[(TermId, SortId)]) -> Limited<Vec<Specialisation>> {
        let terms: Short<TermId> = bounds.iter().map(|&(term, _)| term).collect();
        let variables = self.store.variables(&terms);
        let indices: Vec<VarId> = variables.iter().filter_map(|&variable| self.store.as_variable(variable)).collect();
        let unchanged = self.store.renaming(&variables, indices);
        self.lower_all(bounds, vec![unchanged])
    }

    fn lower_all(
        &mut self,
        bounds: &[(TermId, SortId)],
        mut found: Vec<Specialisation>,
    ) -> Limited<Vec<Specialisation>> {
        for &(term, sort) in bounds {
            for start in std::mem::take(&mut found) {
                deep(|| self.lower(term, sort, start, &mut found))?;
            }
        }
        Ok(found)
    }

    fn lower(
        &mut self,
        term: TermId,
        sort: SortId,
        start: Specialisation,
        found: &mut Vec<Specialisation>,
    ) -> Limited<()> {
        self.budget.spend(1 + found.len())?;
        let (term, signature) = (self.store.apply(term, &start), self.store.signature().clone());
        if self.store.has_sort(term, sort) && (!self.constructors || self.store.is_variable(term)) {
            self.add(start, found);
            return Ok(());
        }
        if let Some(index) = self.store.as_variable(term) {
            for lower in signature.sorts.meet(self.store.sort(term), sort) {
                let mut next = start.clone();
                next[index] = self.store.variable(index, lower);
                self.add(next, found);
            }
            return Ok(());
        }
        if self.store.is_ground(term) && !self.constructors {
            return Ok(());
        }
        let (op, axioms) = (self.store.op(term), self.store.axioms(term));
        let mut arguments = Short::from_slice(self.store.args(term));
        if axioms.assoc {
            arguments = Short::from_slice(&[arguments[0], self.store.make(op, &arguments[1..])]);
        }
        let fits = |declaration: &Declaration| {
            signature.leq(declaration.range, sort) && (declaration.ctor || !self.constructors)
        };
        let mut domains =
            if axioms.iter { self.iterated_domains(term, sort) } else { signature.maximal_domains(op, fits) };
        if axioms.comm {
            let swapped: Vec<Short<SortId>> = domains
                .iter()
                .filter(|domain| domain[0] != domain[1])
                .map(|domain| domain.iter().rev().copied().collect())
                .collect();
            domains.extend(swapped);
        }
        for domain in &domains {
            let bounds: Short<(TermId, SortId)> = arguments.iter().copied().zip(domain.iter().copied()).collect();
            for next in self.lower_all(&bounds, vec![start.clone()])? {
                self.add(next, found);
            }
        }
        let Some(identity) = self.store.identity(op) else { return Ok(()) };
        for (place, other) in [(0, 1), (1, 0)] {
            let covered = |domain: &Short<SortId>| {
                self.store.has_sort(identity, domain[place]) && signature.leq(sort, domain[other])
            };
            if axioms.drops_identity_at(place, 2) && (self.constructors || !domains.iter().any(covered)) {
                for next in self.equate(arguments[place], identity, &start)? {
                    deep(|| self.lower(arguments[other], sort, next, found))?;
                }
            }
        }
        Ok(())
    }

    fn iterated_domains(&self, tower: TermId, sort: SortId) -> Vec<Short<SortId>> {
        let (signature, op, count) = (self.store.signature(), self.store.op(tower), self.store.count(tower));
        let operator = signature.op(op);
        let levels = self.store.size(tower).saturating_sub(self.store.size(self.store.arg(tower, 0))).max(1) as usize;
        let constructs =
            |argument: SortId| operator.declarations.iter().any(|d| d.ctor && signature.leq(argument, d.domain[0]));
        let fits = |&argument: &SortId| {
            let stages = std::iter::successors(Some(argument), |&sort| Some(signature.least_sort(op, &[sort])));
            signature.leq(signature.iterated_sort(op, argument, &count), sort)
                && (!self.constructors || stages.take(levels.min(signature.sorts.all().count())).all(constructs))
        };
        let maximal = signature.sorts.maximal(signature.sorts.below(operator.domain[0]).filter(fits));
        maximal.into_iter().map(|argument| Short::from_elem(argument, 1)).collect()
    }

    fn equate(&mut self, term: TermId, identity: TermId, start: &Specialisation) -> Limited<Vec<Specialisation>> {
        let mut found = Vec::new();
        if self.store.may_equal(term, identity) {
            let _ = Matcher::default().solve(
                self.store,
                (term, identity),
                Want::All,
                self.budget,
                &mut |store, solution| {
                    let mut next = start.clone();
                    for (value, &bound) in
                        next.iter_mut().zip(solution.bindings).filter(|&(_, &bound)| bound != TermId::NONE)
                    {
                        *value = bound;
                    }
                    if store.arity(identity) > 0 {
                        store.keep();
                    }
                    found.push(next);
                    Ok(ControlFlow::Continue(()))
                },
            )?;
        }
        Ok(found)
    }

    fn add(&self, next: Specialisation, found: &mut Vec<Specialisation>) {
        let store = &*self.store;
        let refines = |special: &Specialisation, general: &Specialisation| {
            special
                .iter()
                .zip(general)
                .all(|(&a, &b)| a == b || (store.is_variable(b) && store.has_sort(a, store.sort(b))))
        };
        if !found.iter().any(|other| refines(&next, other)) {
            found.retain(|other| !refines(other, &next));
            found.push(next);
        }
    }
}
