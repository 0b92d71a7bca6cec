//! The reasons for the verdicts on termination.

use super::Explainer;
use crate::analysis::theory::{Cycle, Linear, Measure, Terminating};
use crate::view::{Out, Shown};

impl Explainer<'_> {
    pub(super) fn measure(self, out: Out, proof: &Terminating) -> Shown {
        let reporter = self.reporter;
        let reason = match &proof.measure {
            Measure::NoEquations => "there are no equations".into(),
            Measure::Size => {
                "every equation lowers the size of a term: the number of its symbols, identities aside".into()
            }
            Measure::PathOrder(precedence) if precedence.is_empty() => {
                "by a recursive path order, with any precedence".into()
            }
            Measure::PathOrder(precedence) => {
                let pair = |&(above, below)| format!("{} > {}", reporter.op(above), reporter.op(below));
                let pairs: Vec<String> = precedence.iter().map(pair).collect();
                format!("by a recursive path order, with the precedence {}", pairs.join(", "))
            }
            Measure::Interpretation(meanings) => {
                let meanings: Vec<String> = meanings
                    .iter()
                    .map(|(op, meaning)| format!("{} counts {}", reporter.op(*op), formula(meaning)))
                    .collect();
                format!(
                    "by a linear interpretation: every equation lowers the size of a term if {}",
                    meanings.join(", ")
                )
            }
        };
        reporter.say(out, &reason)
    }

    pub(super) fn cycle(self, out: Out, cycle: &Cycle) -> Shown {
        let reporter = self.reporter;
        let variables = &reporter.module.theory.equations[cycle.equations[0]].variables;
        let text = |term| reporter.term(&self.report.store, variables, term);
        writeln!(out, "  This term loops:\n    {}", text(cycle.start))?;
        if let Some(op) = cycle.identity {
            writeln!(
                out,
                "  Modulo the axioms it holds the identity of {}, which is no normal form.",
                reporter.op(op)
            )?;
        }
        writeln!(out, "  It rewrites to a term that holds an instance of it again:\n    {}\n  by", text(cycle.end))?;
        reporter.equations(out, &cycle.equations)
    }
}

fn formula(Linear { factors, constant }: &Linear) -> String {
    let mut text = String::new();
    for (place, &factor) in (1..).zip(factors) {
        text += &if factor == 1 { format!("x{place} + ") } else { format!("{factor} x{place} + ") };
    }
    format!("{text}{constant}")
}
