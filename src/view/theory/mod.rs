//! The verdicts of `check theory`, each with its reason or its witness.

mod coherence;
mod confluence;
mod termination;

use super::report::Reporter;
use super::{Out, Shown, Style};
use crate::analysis::theory::{Ascent, Finding, Report, Unsure, Verdict};
use crate::module::Module;
use crate::rewrite::EquationId;

/// Which verdicts to show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Selection {
    All,
    Faults,
}

/// The report of `check theory`.
pub fn show(out: Out, module: &Module, report: &Report, style: Style) -> Shown {
    let reporter = Reporter { module, style };
    reporter.heading(out)?;
    let theory = &module.theory;
    let is_left_out = |&id: &EquationId| module.user_equations[id] && !theory.equations[id].executable;
    let left_out: Vec<EquationId> = theory.equation_ids().filter(is_left_out).collect();
    if !left_out.is_empty() {
        reporter.say(out, "These equations are `nonexec`, so the verdicts are not about them:")?;
        reporter.equations(out, &left_out)?;
    }
    verdicts(out, reporter, report, Selection::All)?;
    if report.has_fault() {
        reporter.point_to_repair(out, report)?;
    }
    Ok(())
}

pub fn verdicts(out: Out, reporter: Reporter, report: &Report, selection: Selection) -> Shown {
    let explainer = Explainer { reporter, report, selection };
    explainer.finding(out, "Terminating", &report.terminating, Explainer::measure, Explainer::cycle)?;
    explainer.finding(out, "Locally confluent", &report.confluent, Explainer::joined, Explainer::unjoinable)?;
    if let Some(witness) = &report.not_confluent {
        reporter.verdict(out, "Confluent", Verdict::No)?;
        explainer.two_normal_forms(out, witness)?;
    }
    explainer.finding(out, "Coherent", &report.coherent, Explainer::covered, Explainer::uncovered)?;
    explainer.finding(
        out,
        "Sort-decreasing",
        &report.sort_decreasing,
        |_, _, _| Ok(()),
        |explainer, out, witness| explainer.ascent(out, witness.ascent),
    )
}

#[derive(Clone, Copy)]
struct Explainer<'a> {
    reporter: Reporter<'a>,
    report: &'a Report,
    selection: Selection,
}

impl Explainer<'_> {
    fn finding<Proof, Witness>(
        self,
        out: Out,
        question: &str,
        finding: &Finding<Proof, Witness>,
        show_proof: fn(Self, Out, &Proof) -> Shown,
        show_witness: fn(Self, Out, &Witness) -> Shown,
    ) -> Shown {
        if self.selection == Selection::Faults && !finding.is_no() {
            return Ok(());
        }
        self.reporter.verdict(out, question, finding.verdict())?;
        match finding {
            Finding::Yes(proof) => show_proof(self, out, proof),
            Finding::No(witness) => show_witness(self, out, witness),
            Finding::Unknown(unsure) => self.unsure(out, unsure),
        }
    }

    fn ascent(self, out: Out, Ascent { equation, sides, .. }: Ascent) -> Shown {
        let mut store = self.report.store.clone();
        let mut variables = self.reporter.module.theory.equations[equation].variables.clone();
        for variable in store.variables(&sides) {
            variables[store.var_id(variable)].sort = store.sort(variable);
        }
        writeln!(out, "  In this instance of {} the sort goes up:", self.reporter.cited(equation))?;
        for (lead, side) in ["    ", "  = "].into_iter().zip(sides) {
            let sort = store.signature().sorts.name(store.sort(side));
            writeln!(out, "{lead}{}   has the sort {sort}", self.reporter.term(&store, &variables, side))?;
        }
        Ok(())
    }

    fn unsure(self, out: Out, unsure: &Unsure) -> Shown {
        let reporter = self.reporter;
        match unsure {
            Unsure::Halted(halt) => reporter.say(out, &format!("The check was not finished: {halt}.")),
            Unsure::Unhandled(obstacle) => reporter.unhandled(out, *obstacle),
            Unsure::NoOrderFound => reporter.say(out, "No proof was found, and no loop either."),
            Unsure::Unlisted(equations) => {
                reporter.say(out, "Unification cannot list all the overlaps of")?;
                reporter.equations(out, equations)
            }
            Unsure::Unjoined(peak) => {
                reporter.say(out, "No common reduct was found for the two results of this term:")?;
                self.peak(out, peak)
            }
            Unsure::LostSort(equations) => {
                let reason = "A step that raises a sort may stop a variable from matching, and critical pairs do not \
                              show that. See";
                reporter.say(out, reason)?;
                reporter.equations(out, equations)
            }
            Unsure::JoinsByCases(peak) => {
                let reason = "Some normal forms differ only until each variable is known to be the identity or not, so \
                              all their ground instances agree. For example:";
                reporter.say(out, reason)?;
                self.peak(out, peak)
            }
        }
    }
}
