//! The state of rewriting in one store. The other files of this folder add its methods.

use std::sync::Arc;

use super::collector::{Collector, Schedule};
use super::provisional::Provisional;
use super::stack::{Runaway, Stack};
use super::statement::EquationId;
use super::theory::Theory;
use super::trace::Tracer;
use crate::matching::Matcher;
use crate::term::TermId;

/// Rewrites the terms of one store.
pub struct Rewriter {
    pub(super) theory: Arc<Theory>,
    pub(super) stack: Stack,
    pub(super) provisional: Provisional,
    /// Spare ones. A condition is matched while the match of its left side is still open.
    matchers: Vec<Matcher>,
    /// The matcher of the equation that was tried last, if that took no search.
    pub(super) bindings: Vec<TermId>,
    pub(super) tracer: Option<Tracer>,
    /// Only a rewriter [for programs](Self::for_programs) has one.
    pub(super) collector: Option<Collector>,
    /// Whether instances are built with their [arithmetic done](super::eager).
    pub(super) is_eager: bool,
    /// Applications of equations, memberships and built-in operations.
    pub rewrites: u64,
    pub by_equation: Vec<u64>,
    /// Set when normalisation halts.
    pub runaway: Option<Runaway>,
}

impl Rewriter {
    pub fn new(theory: Arc<Theory>) -> Self {
        Self {
            by_equation: vec![0; theory.equations.len()],
            theory,
            stack: Stack::default(),
            provisional: Provisional::default(),
            matchers: Vec::new(),
            bindings: Vec::new(),
            tracer: None,
            collector: None,
            is_eager: false,
            rewrites: 0,
            runaway: None,
        }
    }

    /// For reductions that may be long. It gives no traces, and of the terms that `normalize` builds, only the normal
    /// form is sure to outlive the call.
    pub fn for_programs(theory: Arc<Theory>, schedule: Schedule) -> Self {
        Self { collector: Some(Collector::new(schedule)), ..Self::new(theory) }
    }

    pub fn theory(&self) -> &Arc<Theory> {
        &self.theory
    }

    /// Notes that the equation has rewritten the innermost active term.
    #[inline]
    pub(super) fn count(&mut self, equation: EquationId) {
        self.rewrites += 1;
        self.by_equation[equation] += 1;
        self.stack.record(equation);
    }

    #[inline]
    pub(super) fn with_matcher<R>(&mut self, work: impl FnOnce(&mut Self, &mut Matcher) -> R) -> R {
        let mut matcher = self.matchers.pop().unwrap_or_default();
        let result = work(self, &mut matcher);
        self.matchers.push(matcher);
        result
    }
}
