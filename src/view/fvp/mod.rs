//! The report of `check fvp`: what was checked, any fault, a row for each operator, the verdict, and its reason.

mod evidence;
mod premises;
mod refutation;
mod table;

use super::report::Reporter;
use super::theory::{Selection, verdicts};
use super::{Out, Shown, Style, counted};
use crate::analysis::fvp::{Assessment, Conclusion, Obstacle, Row, Verdict};
use crate::module::Module;
use crate::narrow::TreeId;

/// At most this many rows are explained one by one.
const MOST_EXPLAINED: usize = 4;

/// `trees` has the number of each row's tree, if it has one.
pub fn show(out: Out, module: &Module, assessment: &Assessment, trees: &[Option<TreeId>], style: Style) -> Shown {
    let reporter = Reporter { module, style };
    reporter.heading(out)?;
    premises::basis(out, reporter, &assessment.basis)?;
    if assessment.theory.has_fault() {
        verdicts(out, reporter, &assessment.theory, Selection::Faults)?;
        writeln!(out)?;
    }
    table::show(out, reporter, assessment, trees)?;
    conclusion(out, reporter, assessment, trees)?;
    if assessment.theory.has_fault() || assessment.verdict() == Verdict::No {
        reporter.point_to_repair(out, &assessment.theory)?;
    }
    Ok(())
}

/// The same without the heading and the faults, for a report that has shown those.
pub fn searches(out: Out, reporter: Reporter, assessment: &Assessment, trees: &[Option<TreeId>]) -> Shown {
    premises::basis(out, reporter, &assessment.basis)?;
    table::show(out, reporter, assessment, trees)?;
    conclusion(out, reporter, assessment, trees)
}

/// The verdict, with its proof or its evidence.
pub fn conclusion(out: Out, reporter: Reporter, assessment: &Assessment, trees: &[Option<TreeId>]) -> Shown {
    reporter.verdict(out, "FVP", assessment.verdict())?;
    let needs_words: fn(&Row) -> bool = match assessment.conclusion {
        Conclusion::Yes(_) => return premises::assumptions(out, reporter, &assessment.theory),
        Conclusion::No => |row| row.refutation().is_some(),
        Conclusion::Unknown(obstacle) => {
            if !matches!(obstacle, Obstacle::Unfinished) {
                premises::obstacle(out, reporter, obstacle)?;
            }
            |row| !row.is_finite()
        }
    };
    let explained: Vec<_> = assessment.rows.iter().zip(trees).filter(|(row, _)| needs_words(row)).collect();
    for &(row, &tree) in explained.iter().take(MOST_EXPLAINED) {
        writeln!(out)?;
        match row.refutation() {
            Some(found) => refutation::show(out, reporter, &assessment.store, row, found)?,
            None => evidence::show(out, reporter, assessment, row, tree)?,
        }
    }
    if explained.len() > MOST_EXPLAINED {
        writeln!(out, "\nThe table has {} like these.", counted(explained.len() - MOST_EXPLAINED, "further row"))?;
    }
    Ok(())
}
