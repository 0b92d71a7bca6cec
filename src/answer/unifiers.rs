//! `unify` and `irredundant unify`: the unifiers of some pairs modulo the axioms.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::enumeration::Enumeration;
use super::halted::Answered;
use super::problem::Problem;
use super::search::{Legend, Method, Minimality, Noun, Question, RewriteCounts, Search};
use super::solver::Solver;
use crate::budget::{Budget, Limited};
use crate::narrow::Folder;
use crate::term::{Store, TermId};
use crate::unify::{self, Coverage, CoverageWatch, Receiver, unify_watched};

pub struct Unify {
    pub problem: Problem,
    pub minimality: Minimality,
    /// How many answers will be taken at first, unless all will.
    pub bound: Option<usize>,
}

impl Question for Unify {
    fn ask(self, _: &Budget) -> Answered<Search> {
        let Self { mut problem, mut minimality, bound } = self;
        if bound.is_none() && has_mostly_redundant_unifiers(&mut problem) {
            minimality = Minimality::Minimal;
        }
        let legend = Legend::new(&mut problem, Noun::Unifier, RewriteCounts::Never);
        let variables = problem.store.declare(&problem.variables);
        let solver =
            Unification { equations: problem.pairs, variables, minimality, coverage: CoverageWatch::default() };
        let method = Method::Axioms(Enumeration::new(problem.module, problem.store, Arc::new(solver)));
        Ok(Search { legend, method })
    }
}

/// That is so where associativity without commutativity meets identities.
fn has_mostly_redundant_unifiers(problem: &mut Problem) -> bool {
    let sides = problem.sides();
    let store = &mut problem.store;
    if store.units().is_empty() {
        return false;
    }
    store.subterms(&sides).into_iter().any(|term| store.axioms(term).assoc && !store.axioms(term).comm)
}

struct Unification {
    equations: Vec<(TermId, TermId)>,
    variables: Vec<TermId>,
    minimality: Minimality,
    coverage: CoverageWatch,
}

impl Solver for Unification {
    fn solve(&self, store: &mut Store, budget: &Budget, receiver: &mut Receiver) -> Limited<()> {
        let problem = unify::Problem { equations: &self.equations, variables: &self.variables, guards: None };
        if self.minimality == Minimality::Any {
            return unify_watched(store, problem, &self.coverage, budget, receiver);
        }
        // A folder drops each unifier that is an instance of another.
        let mut folder = Folder::default();
        unify_watched(store, problem, &self.coverage, budget, &mut |store, values| {
            folder.offer(store, values, budget)?;
            Ok(ControlFlow::Continue(()))
        })?;
        for id in folder.survivors() {
            if receiver(store, folder.row(id))?.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn coverage(&self) -> Coverage {
        self.coverage.get()
    }

    fn works_first(&self) -> bool {
        self.minimality == Minimality::Minimal
    }
}
