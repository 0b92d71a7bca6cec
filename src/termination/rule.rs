//! What the layer is asked about, and how hard it is asked to try.

use crate::rewrite::{EquationId, Theory};
use crate::term::TermId;

/// An equation without a condition, read from left to right.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub equation: EquationId,
    pub lhs: TermId,
    pub rhs: TermId,
}

impl Rule {
    pub fn of(theory: &Theory, equation: EquationId) -> Self {
        Self { equation, lhs: theory.equations[equation].lhs, rhs: theory.equations[equation].rhs }
    }
}

/// Both are bounded by counts of steps, so the answer is the same on every machine that has the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Milliseconds, on a small theory.
    Glance,
    /// Up to seconds.
    Full,
}
