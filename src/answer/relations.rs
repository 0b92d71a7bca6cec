//! `check embedding` and `check closed`: whether the two terms of a pair are so related.

use super::halted::{Answered, Halted};
use super::problem::Problem;
use crate::analysis::{Closedness, Embedding};
use crate::budget::Budget;
use crate::narrow::{Narrower, Purpose};

pub fn embeds(mut problem: Problem, budget: &Budget) -> Answered<bool> {
    let (big, small) = problem.pairs[0];
    let holds = Embedding::default().embeds(&mut problem.store, big, small, budget);
    holds.map_err(|halt| Halted::new(halt, &problem.module))
}

pub fn is_closed(mut problem: Problem, budget: &Budget) -> Answered<bool> {
    let (term, root) = problem.pairs[0];
    let mut narrower = Narrower::new(problem.module.theory.clone(), Purpose::Variants);
    let holds = Closedness::new(root).is_closed(&mut problem.store, &mut narrower, term, budget);
    holds.map_err(|halt| Halted::new(halt, &problem.module))
}
