//! `match`: the matchers of a pattern and a subject modulo the axioms.

use std::sync::Arc;

use super::enumeration::Enumeration;
use super::halted::Answered;
use super::problem::Problem;
use super::search::{Legend, Method, Noun, Question, RewriteCounts, Search};
use super::solver::Solver;
use crate::budget::{Budget, Limited};
use crate::rewrite::{Rewriter, Theory};
use crate::term::{Store, TermId};
use crate::unify::Receiver;

pub struct Match(pub Problem);

impl Question for Match {
    fn ask(self, _: &Budget) -> Answered<Search> {
        let Self(mut problem) = self;
        let legend = Legend::new(&mut problem, Noun::Matcher, RewriteCounts::Never);
        let solver = Matching {
            theory: problem.module.theory.clone(),
            pair: problem.pairs[0],
            variable_count: legend.names.len(),
        };
        let method = Method::Axioms(Enumeration::new(problem.module, problem.store, Arc::new(solver)));
        Ok(Search { legend, method })
    }
}

struct Matching {
    /// For its memberships.
    theory: Arc<Theory>,
    /// The pattern and the subject.
    pair: (TermId, TermId),
    /// Of the pattern.
    variable_count: usize,
}

impl Solver for Matching {
    fn solve(&self, store: &mut Store, budget: &Budget, receiver: &mut Receiver) -> Limited<()> {
        let _ = Rewriter::new(self.theory.clone()).match_term(store, self.pair, budget, &mut |store, bindings| {
            receiver(store, &bindings[..self.variable_count])
        })?;
        Ok(())
    }
}
