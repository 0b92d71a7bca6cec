//! The checks of a theory as data.

use super::session::{Error, Session};
use crate::analysis::fvp;
use crate::analysis::theory::{self, Effort};
use crate::view;

/// Whether a theory has a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is proved to hold, under the assumptions that the explanation names.
    Yes,
    /// It is refuted.
    No,
    /// Neither, within the limits.
    Unknown,
}

/// The answer of [`Session::check_fvp`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FvpReport {
    /// Whether the theory has the finite variant property.
    pub verdict: Verdict,
    /// The report of `check fvp`, with its proofs and assumptions. It is for people, and its wording may change.
    pub explanation: String,
}

/// The answer of [`Session::check_theory`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TheoryReport {
    /// Whether all rewriting ends.
    pub terminating: Verdict,
    /// Whether any two steps from one term can be joined.
    pub locally_confluent: Verdict,
    /// Whether the equations are coherent with the axioms.
    pub coherent: Verdict,
    /// Whether no step raises a term's sort.
    pub sort_decreasing: Verdict,
    /// The report of `check theory`, with its proofs and witnesses. It is for people, and its wording may change.
    pub explanation: String,
}

impl Session {
    /// Whether the current module has the finite variant property. Without a `set timeout` it gets ten seconds.
    ///
    /// ```
    /// use glints::{Session, Verdict};
    ///
    /// let mut session = Session::new();
    /// session.run("fmod TWICE is sort S . op f : S -> S . eq f(f(X:S)) = X:S [variant] . endfm")?;
    /// assert_eq!(session.check_fvp()?.verdict, Verdict::Yes);
    ///
    /// session.run("fmod PAST is sort S . ops f g : S -> S . eq f(g(X:S)) = g(f(X:S)) [variant] . endfm")?;
    /// let report = session.check_fvp()?;
    /// assert_eq!(report.verdict, Verdict::No);
    /// assert!(report.explanation.contains("FVP: no"));
    /// # Ok::<(), glints::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no current module, or it cannot be used. A limit gives [`Verdict::Unknown`].
    pub fn check_fvp(&mut self) -> Result<FvpReport, Error> {
        self.attempt("", |shell, _| {
            let module = shell.module(None)?;
            let assessment = fvp::assess(module.subject(), &shell.exploring_budget())?;
            let no_trees = vec![None; assessment.rows.len()];
            let mut text = Vec::new();
            view::fvp::show(&mut text, &module, &assessment, &no_trees, shell.console.style)?;
            Ok(FvpReport { verdict: verdict(assessment.verdict()), explanation: String::from_utf8_lossy(&text).into() })
        })
    }

    /// Tests what variant narrowing assumes of the current module. Without a `set timeout` it gets ten seconds.
    ///
    /// ```
    /// use glints::{Session, Verdict};
    ///
    /// let mut session = Session::new();
    /// session.run("fmod FORK is sort S . ops a b c : -> S . eq a = b . eq a = c . endfm")?;
    /// let report = session.check_theory()?;
    /// assert_eq!(report.terminating, Verdict::Yes);
    /// assert_eq!(report.locally_confluent, Verdict::No);
    /// # Ok::<(), glints::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no current module, or it cannot be used. A limit gives [`Verdict::Unknown`].
    pub fn check_theory(&mut self) -> Result<TheoryReport, Error> {
        self.attempt("", |shell, _| {
            let module = shell.module(None)?;
            let report = theory::check(module.subject(), Effort::Full, &shell.exploring_budget())?;
            let mut text = Vec::new();
            view::theory::show(&mut text, &module, &report, shell.console.style)?;
            Ok(TheoryReport {
                terminating: verdict(report.terminating.verdict()),
                locally_confluent: verdict(report.confluent.verdict()),
                coherent: verdict(report.coherent.verdict()),
                sort_decreasing: verdict(report.sort_decreasing.verdict()),
                explanation: String::from_utf8_lossy(&text).into(),
            })
        })
    }
}

/// Not a `From`, which would put the inner type into the public interface.
fn verdict(inner: theory::Verdict) -> Verdict {
    match inner {
        theory::Verdict::Yes => Verdict::Yes,
        theory::Verdict::No => Verdict::No,
        theory::Verdict::Unknown => Verdict::Unknown,
    }
}
