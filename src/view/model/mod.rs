//! The report of `check model`: what Tamarin would say, the verdicts on the theory, and the rules' variants.

pub mod json;
mod place;
mod rules;

pub use place::{Locate, Location};

use super::report::Reporter;
use super::theory::{Selection, verdicts};
use super::{Out, Shown, Style, fvp};
use crate::analysis::theory::Verdict;
use crate::answer::model::{ModelReport, TamarinFindings};
use crate::narrow::TreeId;
use crate::tamarin::Model;

/// At most this many refusals are listed.
const MOST_LISTED: usize = 20;

/// `trees` has the number of each row's tree in the table of the FVP, if it has one.
pub fn show(out: Out, report: &ModelReport, trees: &[Option<TreeId>], locate: Locate, style: Style) -> Shown {
    let reporter = Reporter { module: &report.module, style };
    let tamarin = report.tamarin.as_ref().zip(report.module.model());
    reporter.heading(out)?;
    if let Some((findings, translation)) = tamarin {
        acceptance(out, reporter, findings, &translation.model, locate)?;
        subterm_convergence(out, reporter, report, findings, &translation.model)?;
    }
    verdicts(out, reporter, &report.assessment.theory, Selection::All)?;
    writeln!(out)?;
    fvp::searches(out, reporter, &report.assessment, trees)?;
    if let Some((findings, translation)) = tamarin {
        rules::show(out, &findings.rules, &translation.model, report.soundness(), locate, style)?;
    }
    if report.soundness() == Verdict::No {
        reporter.point_to_repair(out, &report.assessment.theory)?;
    }
    Ok(())
}

fn acceptance(out: Out, reporter: Reporter, findings: &TamarinFindings, model: &Model, locate: Locate) -> Shown {
    reporter.verdict(out, "Accepted by Tamarin", findings.accepted())?;
    for refusal in findings.refusals.iter().take(MOST_LISTED) {
        match refusal.span.and_then(locate) {
            Some(Location { file, line, column }) => writeln!(out, "  {file}:{line}:{column}: {}", refusal.message)?,
            None => writeln!(out, "  {}", refusal.message)?,
        }
    }
    if findings.refusals.len() > MOST_LISTED {
        writeln!(out, "  and {} more", findings.refusals.len() - MOST_LISTED)?;
    }
    if findings.refusals.is_empty() {
        let unread = if model.unread.is_empty() { "" } else { "; some other text could not be read" };
        reporter.say(out, &format!("as far as its declarations and equations go{unread}"))?;
    }
    Ok(())
}

fn subterm_convergence(
    out: Out,
    reporter: Reporter,
    report: &ModelReport,
    findings: &TamarinFindings,
    model: &Model,
) -> Shown {
    reporter.verdict(out, "Subterm convergent", findings.subterm_convergent())?;
    if findings.not_subterm.is_empty() {
        return match report.soundness() {
            Verdict::No => {
                reporter.say(out, "by Tamarin's test, which looks at each equation alone: see the faults below")
            }
            _ => Ok(()),
        };
    }
    reporter.say(out, "The right side is neither ground nor a proper subterm of the left in")?;
    reporter.equations(out, &findings.not_subterm)?;
    let is_promised = model.equations.iter().any(|block| block.convergent);
    let sentence = match (is_promised, report.soundness()) {
        (_, Verdict::Yes) if !findings.refusals.is_empty() => "The theory is still convergent, and has the FVP.",
        (false, Verdict::Yes) => "Tamarin's warning can be ignored: the theory is convergent and has the FVP.",
        (false, Verdict::No) => "Do not ignore Tamarin's warning: the theory has a fault.",
        (false, Verdict::Unknown) => "It is not known whether Tamarin's warning can be ignored.",
        (true, Verdict::Yes) => "The promise `[convergent]` is kept: the theory is convergent and has the FVP.",
        (true, Verdict::No) => "`[convergent]` silences Tamarin's warning, but the theory has a fault.",
        (true, Verdict::Unknown) => "`[convergent]` silences Tamarin's warning, but is not shown to hold.",
    };
    reporter.say(out, sentence)
}
