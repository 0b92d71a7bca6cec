//! What the ordinary checks say of a candidate.

use std::cmp::Reverse;

use super::candidate::Candidate;
use super::fact::FactId;
use super::laws::Laws;
use super::replay::Equivalent;
use super::workspace::Workspace;
use crate::analysis::fvp;
use crate::analysis::theory::{self, Effort, Verdict};
use crate::budget::{Budget, Limited};
use crate::rewrite::EquationId;

/// How good a candidate is, from the worst to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    /// No fault was found, but convergence was not proved.
    Unproved,
    WithoutFvp,
    Convergent,
    WithFvp,
}

pub struct Judged<'a> {
    pub candidate: Candidate<'a>,
    pub equivalent: Equivalent,
    pub grade: Grade,
}

impl Judged<'_> {
    /// Of two with one grade, the one with the smaller change is the better.
    pub fn rank(&self) -> impl Ord + use<> {
        (self.grade, Reverse(self.candidate.reversals()), Reverse(self.candidate.entries.len()))
    }
}

/// The grade, and the rules that may keep it from being better. None if the candidate is not convergent.
pub fn judge(
    laws: &Laws,
    candidate: &Candidate,
    effort: Effort,
    space: &mut Workspace,
    budget: &Budget,
) -> Limited<Option<(Grade, Vec<FactId>)>> {
    let draft = candidate.draft(space);
    let subject = draft.subject(laws);
    let report = theory::check(subject, effort, &budget.share(3))?;
    if report.terminating.is_no() || report.confluent.is_no() || report.not_confluent.is_some() {
        return Ok(None);
    }
    if !report.is_convergent() {
        return Ok(Some((Grade::Unproved, candidate.facts())));
    }
    let allowance = match effort {
        Effort::Full => budget.share(3),
        Effort::Glance => budget.share(6),
    };
    let assessment = fvp::assess(subject, &allowance)?;
    let fact = |id: &EquationId| candidate.entries.get(id.index()).map(|entry| entry.fact);
    let loops = assessment.rows.iter().filter_map(|row| row.refutation());
    Ok(Some(match assessment.verdict() {
        Verdict::Yes => (Grade::WithFvp, Vec::new()),
        Verdict::No => (Grade::WithoutFvp, loops.flat_map(|found| &found.equations).filter_map(fact).collect()),
        Verdict::Unknown => (Grade::Convergent, candidate.facts()),
    }))
}
