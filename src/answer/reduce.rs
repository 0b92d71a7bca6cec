//! `reduce`: the normal form of a term.

use super::halted::{Answered, Halted};
use super::problem::Problem;
use crate::budget::Budget;
use crate::rewrite::{Rewriter, Schedule};
use crate::syntax::Naming;
use crate::term::TermId;

pub struct Reduction {
    /// In the problem's store.
    pub normal_form: TermId,
    pub rewrites: u64,
}

pub fn reduce(problem: &mut Problem, budget: &Budget) -> Answered<Reduction> {
    let mut rewriter = Rewriter::for_programs(problem.module.theory.clone(), Schedule::default());
    let term = problem.term();
    match rewriter.normalize(&mut problem.store, term, budget) {
        Ok(normal_form) => Ok(Reduction { normal_form, rewrites: rewriter.rewrites }),
        Err(halt) => {
            let naming = Naming::user(&problem.variables);
            Err(Halted::in_rewriting(halt, &problem.module, &rewriter, &problem.store, naming))
        }
    }
}
