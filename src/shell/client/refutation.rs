//! Why a request for variants does not end: one try at a proof that the theory lacks the finite variant property.

use std::time::Duration;

use crate::analysis::fvp::{self, Verdict};
use crate::budget::Budget;
use crate::module::Module;
use crate::view::report::Reporter;
use crate::view::{self, Style};

const TIME: Duration = Duration::from_secs(5);

/// The proof as text, if one is found.
pub fn attempt(module: &Module, budget: Budget) -> Option<Vec<u8>> {
    let assessment = fvp::assess(module.subject(), &budget.within(TIME)).ok()?;
    if assessment.verdict() != Verdict::No {
        return None;
    }
    let style = Style { color: false, unicode: false, width: 80 };
    let mut proof = Vec::new();
    // The table of a large model would use up the room on standard error before the proof came.
    let no_trees = vec![None; assessment.rows.len()];
    view::fvp::conclusion(&mut proof, Reporter { module, style }, &assessment, &no_trees).ok()?;
    Some(proof)
}
