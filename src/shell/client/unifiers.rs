//! The order of the unifiers in a reply.
//!
//! A unifier of two sums is a selection of summands. Our search tries to do without a summand first, and Maude's tries
//! with it. So our order, backwards, is Maude's for most small problems.

use crate::answer::{Ending, Method, Minimality, Problem, Question, Search, Source, Unify};
use crate::budget::Budget;
use crate::shell::Shell;
use crate::shell::failure::Outcome;
use crate::unify::Coverage;
use crate::view::answers::Writer;

/// Answers `unify` without a bound.
pub fn last_first(shell: &mut Shell, problem: Problem, budget: &Budget) -> Outcome {
    let Search { legend, method } = Unify { problem, minimality: Minimality::Any, bound: None }.ask(budget)?;
    let Method::Axioms(mut source) = method else { unreachable!("`unify` does not narrow") };
    shell.paused = None;
    let (unifiers, ending) = source.collect(None, budget);
    if let Ending::Halted(halted) = ending {
        return Err(halted.into());
    }
    if source.coverage() == Coverage::Incomplete {
        shell.warn_incomplete();
    }
    let mut writer = Writer::new(&legend);
    for (index, unifier) in unifiers.iter().rev().enumerate() {
        writer.answer(&mut shell.console, source.store(), unifier, index + 1, "")?;
        budget.spend(unifier.printing_cost(source.store()))?;
    }
    writer.exhausted(&mut shell.console, unifiers.len(), source.coverage(), "")?;
    shell.state.module = Some(legend.module.name().into());
    Ok(())
}
