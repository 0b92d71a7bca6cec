//! All that `check model` finds, within one time limit.

use std::rc::Rc;
use std::time::Duration;

use super::rules::{self, RuleCounts};
use crate::analysis::fvp::{self, Assessment, Conclusion, Obstacle};
use crate::analysis::theory::{self, Effort, Report, Verdict};
use crate::budget::{Budget, Limited};
use crate::module::Module;
use crate::rewrite::EquationId;
use crate::syntax::{Diagnostic, Span};
use crate::tamarin::Model;

/// For the rules when the FVP is refuted, so that their counts may have no end.
const GLANCE: Duration = Duration::from_millis(1500);

pub struct ModelReport {
    pub module: Rc<Module>,
    /// Its report on the theory is that of `check theory`.
    pub assessment: Assessment,
    /// None unless the module is a Tamarin model.
    pub tamarin: Option<TamarinFindings>,
}

pub struct TamarinFindings {
    /// In the order of the text.
    pub refusals: Vec<Diagnostic>,
    /// The model's own equations whose right side is neither ground nor a proper subterm of the left.
    pub not_subterm: Vec<EquationId>,
    pub rules: RuleCounts,
}

impl TamarinFindings {
    pub fn accepted(&self) -> Verdict {
        if self.refusals.is_empty() { Verdict::Yes } else { Verdict::No }
    }

    pub fn subterm_convergent(&self) -> Verdict {
        if self.not_subterm.is_empty() { Verdict::Yes } else { Verdict::No }
    }
}

impl ModelReport {
    /// Whether the theory is terminating and confluent, and has the FVP.
    pub fn soundness(&self) -> Verdict {
        let theory = &self.assessment.theory;
        let fvp = self.assessment.verdict();
        if theory.has_fault() || fvp == Verdict::No {
            Verdict::No
        } else if fvp == Verdict::Yes && theory.terminating.is_yes() && theory.confluent.is_yes() {
            Verdict::Yes
        } else {
            Verdict::Unknown
        }
    }

    pub fn is_well(&self) -> bool {
        self.soundness() == Verdict::Yes && self.tamarin.as_ref().is_none_or(|findings| findings.refusals.is_empty())
    }
}

/// Only an interrupt is an error.
pub fn check(module: Rc<Module>, budget: &Budget) -> Limited<ModelReport> {
    // Some time is left for the evidence and the printing.
    let budget = budget.portion(19, 20);
    let model = module.model().map(|translation| translation.model.clone());
    let has_rules = model.as_ref().is_some_and(|model| !model.rules.is_empty());
    let assessment = assess(&module, &if has_rules { budget.portion(5, 6) } else { budget.clone() })?;

    let mut tamarin = None;
    if let Some(model) = model {
        let is_endless = assessment.verdict() == Verdict::No || assessment.theory.terminating.is_no();
        let rules = rules::count(&module, &model, &if is_endless { budget.within(GLANCE) } else { budget })?;
        let not_subterm = not_subterm(&module, &model);
        tamarin = Some(TamarinFindings { refusals: refusals(&module, &model), not_subterm, rules });
    }
    Ok(ModelReport { module, assessment, tamarin })
}

/// The check of the FVP gives the theory only a glance. Where that leaves a question open, the full check follows.
fn assess(module: &Module, budget: &Budget) -> Limited<Assessment> {
    let mut assessment = fvp::assess(module.subject(), &budget.portion(4, 5))?;
    if open_questions(&assessment.theory) == 0 {
        return Ok(assessment);
    }
    let subject = theory::Subject { theory: &assessment.basis.theory, ..module.subject() };
    let full = theory::check(subject, Effort::Full, budget)?;
    if open_questions(&full) <= open_questions(&assessment.theory) {
        if full.has_fault() && assessment.verdict() == Verdict::Yes {
            assessment.conclusion = Conclusion::Unknown(Obstacle::Fault);
        }
        assessment.theory = full;
    }
    Ok(assessment)
}

fn open_questions(report: &Report) -> usize {
    let verdicts = [report.terminating.verdict(), report.confluent.verdict(), report.coherent.verdict()];
    verdicts.into_iter().filter(|&verdict| verdict == Verdict::Unknown).count()
}

/// The equations that no builtin has given, each with its place.
fn own_equations(model: &Model) -> impl Iterator<Item = (EquationId, Span)> {
    EquationId::enumerate(&model.theory.laws).filter_map(|(id, law)| Some((id, law.span?)))
}

fn refusals(module: &Module, model: &Model) -> Vec<Diagnostic> {
    let mut refusals = model.refusals();
    for (id, place) in own_equations(model) {
        let equation = &module.theory.equations[id];
        if equation.lhs == equation.rhs && !module.theory.store.is_ground(equation.rhs) {
            refusals.push(Diagnostic::at(place, "the two sides of this equation are the same"));
        }
    }
    refusals.sort_by_key(|refusal| refusal.span.map(|span| (span.source, span.start)));
    refusals
}

fn not_subterm(module: &Module, model: &Model) -> Vec<EquationId> {
    let mut store = module.theory.store.clone();
    let mut found = Vec::new();
    for (id, _) in own_equations(model) {
        let equation = &module.theory.equations[id];
        let is_proper_subterm = store.subterms(&[equation.lhs])[1..].contains(&equation.rhs);
        if !is_proper_subterm && !store.is_ground(equation.rhs) {
            found.push(id);
        }
    }
    found
}
