//! The reasons for the verdicts on termination.

use super::Explainer;
use crate::analysis::theory::Terminating;
use crate::termination::Loop;
use crate::view::{Out, Shown, termination};

impl Explainer<'_> {
    pub(super) fn measure(self, out: Out, terminating: &Terminating) -> Shown {
        termination::show(out, self.reporter, &self.report.store, &terminating.proof)
    }

    pub(super) fn cycle(self, out: Out, cycle: &Loop) -> Shown {
        let reporter = self.reporter;
        let variables = cycle.named_after().map_or(&[][..], |id| &reporter.module.theory.equations[id].variables);
        let text = |term| reporter.term(&self.report.store, variables, term);
        writeln!(out, "  This term loops:\n    {}", text(cycle.start()))?;
        if let Some(op) = cycle.identity() {
            writeln!(
                out,
                "  Modulo the axioms it holds the identity of {}, which is no normal form.",
                reporter.op(op)
            )?;
        }
        writeln!(out, "  It rewrites to a term that holds an instance of it again:\n    {}\n  by", text(cycle.end()))?;
        reporter.equations(out, cycle.equations())
    }
}
