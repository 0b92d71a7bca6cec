//! The most general ways to give terms the sorts they must have, by specialising their variables.
//!
//! A variable can move to a subsort, or become an identity so that the term around it collapses. A bound on a term is
//! pushed down through each declaration that meets it, and only the maximal specialisations are kept at every stage.

use std::ops::ControlFlow::Continue;

use smallvec::smallvec;

use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Solution, Want};
use crate::signature::{Declaration, SortId};
use crate::term::{Store, TermId, VarId, overwrite};
use crate::util::{Short, deep};

/// For each variable index: a variable with that index, or a ground term.
type Specialisation = Vec<TermId>;

/// A term, and a sort that it must have.
type Bound = (TermId, SortId);

/// A sort for each argument.
type Domain = Short<SortId>;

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
    allowed: Declarations,
}

impl<'a> Specialiser<'a> {
    pub fn new(store: &'a mut Store, budget: &'a Budget, allowed: Declarations) -> Self {
        Self { store, budget, allowed }
    }

    /// The maximal substitutions under which each term has the sort beside it.
    pub fn solve(&mut self, bounds: &[Bound]) -> Limited<Vec<Specialisation>> {
        let terms: Short<TermId> = bounds.iter().map(|&(term, _)| term).collect();
        let variables = self.store.variables(&terms);
        let ids: Vec<VarId> = variables.iter().map(|&variable| self.store.var_id(variable)).collect();
        let unchanged = self.store.renaming(&variables, ids);
        self.meet_all(bounds, unchanged)
    }

    /// The maximal refinements of `start` that meet all bounds.
    fn meet_all(&mut self, bounds: &[Bound], start: Specialisation) -> Limited<Vec<Specialisation>> {
        let mut found = vec![start];
        for &bound in bounds {
            for start in std::mem::take(&mut found) {
                deep(|| self.meet(bound, start, &mut found))?;
            }
        }
        Ok(found)
    }

    /// Adds to `found` the refinements of `start` that meet one bound.
    fn meet(&mut self, (term, sort): Bound, start: Specialisation, found: &mut Vec<Specialisation>) -> Limited<()> {
        self.budget.spend(1 + found.len())?;
        let term = self.store.apply(term, &start);
        // A term's least sort speaks for it only if every declaration counts.
        let sort_decides = self.allowed == Declarations::All || self.store.is_variable(term);
        if sort_decides && self.store.has_sort(term, sort) {
            self.add(start, found);
        } else if let Some(id) = self.store.as_variable(term) {
            for lower in self.store.signature().sorts.meet(self.store.sort(term), sort) {
                let mut next = start.clone();
                next[id] = self.store.variable(id, lower);
                self.add(next, found);
            }
        } else if !(sort_decides && self.store.is_ground(term)) {
            self.meet_in_arguments((term, sort), &start, found)?;
        }
        Ok(())
    }

    fn meet_in_arguments(
        &mut self,
        (term, sort): Bound,
        start: &Specialisation,
        found: &mut Vec<Specialisation>,
    ) -> Limited<()> {
        // Declarations are binary, so a sum is taken as its first argument and the rest.
        let op = self.store.op(term);
        let axioms = self.store.axioms(term);
        let mut arguments = Short::from_slice(self.store.args(term));
        if axioms.assoc {
            arguments = smallvec![arguments[0], self.store.make(op, &arguments[1..])];
        }

        // Either the arguments fit a declaration that yields the sort,
        let domains = self.domains(term, sort);
        for domain in &domains {
            let bounds: Short<Bound> = arguments.iter().copied().zip(domain.iter().copied()).collect();
            for next in self.meet_all(&bounds, start.clone())? {
                self.add(next, found);
            }
        }

        // or one of them becomes the identity, and the other has the sort.
        let Some(identity) = self.store.identity(op) else { return Ok(()) };
        for (vanishing, staying) in [(0, 1), (1, 0)] {
            let covers = |domain: &Domain| {
                self.store.has_sort(identity, domain[vanishing]) && self.store.signature().leq(sort, domain[staying])
            };
            let is_covered = self.allowed == Declarations::All && domains.iter().any(covers);
            if is_covered || !axioms.drops_identity_at(vanishing, 2) {
                continue;
            }
            for next in self.equate(arguments[vanishing], identity, start)? {
                deep(|| self.meet((arguments[staying], sort), next, found))?;
            }
        }
        Ok(())
    }

    /// The maximal sorts of arguments with which the application `term` has `sort`.
    fn domains(&self, term: TermId, sort: SortId) -> Vec<Domain> {
        if self.store.axioms(term).iter {
            return self.tower_domains(term, sort);
        }
        let signature = self.store.signature();
        let yields = |declaration: &Declaration| {
            signature.leq(declaration.range, sort) && (declaration.ctor || self.allowed == Declarations::All)
        };
        let mut domains = signature.maximal_domains(self.store.op(term), yields);
        if self.store.axioms(term).comm {
            for place in 0..domains.len() {
                let [left, right] = [domains[place][0], domains[place][1]];
                if left != right {
                    domains.push(smallvec![right, left]);
                }
            }
        }
        domains
    }

    fn tower_domains(&self, tower: TermId, sort: SortId) -> Vec<Domain> {
        let signature = self.store.signature();
        let op = self.store.op(tower);
        let count = self.store.count(tower);
        let fits = |&foot: &SortId| {
            signature.leq(signature.iterated_sort(op, foot, &count), sort)
                && (self.allowed == Declarations::All || self.is_constructed_on(tower, foot))
        };
        let candidates = signature.sorts.below(signature.op(op).domain[0]);
        let maximal = signature.sorts.maximal(candidates.filter(fits));
        maximal.into_iter().map(|foot| smallvec![foot]).collect()
    }

    /// Whether each level of the tower fits a constructor declaration, when it stands on a term of sort `foot`.
    fn is_constructed_on(&self, tower: TermId, foot: SortId) -> bool {
        let signature = self.store.signature();
        let op = self.store.op(tower);
        let height = self.store.small_count(tower).map_or(usize::MAX, |count| count as usize);
        let mut sort = foot;
        // After as many levels as there are sorts, the sorts repeat.
        for _ in signature.sorts.all().take(height) {
            let constructs = |declaration: &Declaration| declaration.ctor && signature.leq(sort, declaration.domain[0]);
            if !signature.op(op).declarations.iter().any(constructs) {
                return false;
            }
            sort = signature.least_sort(op, &[sort]);
        }
        true
    }

    /// The refinements of `start` that make `term` the identity.
    fn equate(&mut self, term: TermId, identity: TermId, start: &Specialisation) -> Limited<Vec<Specialisation>> {
        let mut found = Vec::new();
        if !self.store.may_equal(term, identity) {
            return Ok(found);
        }
        let mut collect = |store: &mut Store, solution: Solution| {
            let mut next = start.clone();
            overwrite(&mut next, solution.bindings);
            if store.arity(identity) > 0 {
                store.keep();
            }
            found.push(next);
            Ok(Continue(()))
        };
        let _ = Matcher::default().solve(self.store, (term, identity), Want::All, self.budget, &mut collect)?;
        Ok(found)
    }

    /// Adds `next` to a set of which none refines another.
    fn add(&self, next: Specialisation, found: &mut Vec<Specialisation>) {
        if !found.iter().any(|other| self.refines(&next, other)) {
            found.retain(|other| !self.refines(other, &next));
            found.push(next);
        }
    }

    fn refines(&self, special: &Specialisation, general: &Specialisation) -> bool {
        let store = &*self.store;
        let is_instance = |(&a, &b)| a == b || (store.is_variable(b) && store.has_sort(a, store.sort(b)));
        special.iter().zip(general).all(is_instance)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn a_sum_is_positive_if_either_argument_is() {
        let mut example =
            Example::new("sorts P N . subsort P < N . op _+_ : N N -> N [comm] . op _+_ : P N -> P [comm] .");
        let unifiers = example.unifiers(&[("X:N + Y:N", "Z:P")]);
        assert_eq!(unifiers, ["#1:N, #2:P, #1:N + #2:P", "#1:P, #2:N, #1:P + #2:N"]);
    }
}
