//! The table of `check fvp`: a row for each term whose variants were searched.

use crate::analysis::fvp::{Assessment, Conclusion, Obstacle, Outcome, Row, Verdict};
use crate::narrow::{NodeId, TreeId};
use crate::view::report::{Reporter, word};
use crate::view::style::{Role, clipped};
use crate::view::{Out, Shown, counted};

/// The columns beside the term.
const OTHER_COLUMNS: usize = 38;

pub fn show(out: Out, reporter: Reporter, assessment: &Assessment, trees: &[Option<TreeId>]) -> Shown {
    let mut lines = Vec::new();
    let mut constructors = Vec::new();
    for (row, &tree) in assessment.rows.iter().zip(trees) {
        let op = assessment.store.op(row.start.term);
        if is_constructor(assessment, row) {
            constructors.push(op);
        } else {
            lines.push(cells(reporter, assessment, row, tree));
        }
    }
    if !lines.is_empty() {
        let mut heading = vec!["term", "variants", "depth", "verdict", "tree"];
        if trees.iter().all(Option::is_none) {
            heading.pop();
            lines.iter_mut().for_each(|line| line.truncate(heading.len()));
        }
        reporter.style.table(out, &heading, &[1, 2], &lines)?;
    }
    constructors.dedup();
    if !constructors.is_empty() {
        let names: Vec<&str> = constructors.iter().map(|&op| reporter.op(op)).collect();
        let line = format!("  No equation applies at {}: {}", counted(names.len(), "operator"), names.join(" "));
        writeln!(out, "{}", reporter.style.paint(Role::Faint, &clipped(&line, reporter.style.width.max(60))))?;
    }
    Ok(())
}

/// A left side that collapses is tried at every operator of its kind, so the search has the last word.
fn is_constructor(assessment: &Assessment, row: &Row) -> bool {
    let theory = &assessment.basis.theory;
    let op = assessment.store.op(row.start.term);
    let is_defined = theory.variant_equations_at(op).iter().any(|&id| theory.store.op(theory.equations[id].lhs) == op);
    let is_rewritten = || row.tree.as_ref().is_some_and(|tree| tree.term(NodeId::ROOT) != tree.query.term);
    row.is_finite() && row.variants == 1 && !is_defined && !is_rewritten()
}

fn cells(reporter: Reporter, assessment: &Assessment, row: &Row, tree: Option<TreeId>) -> Vec<(Role, String)> {
    let width = reporter.style.width.saturating_sub(OTHER_COLUMNS).max(20);
    let term = reporter.clipped_term(&assessment.store, &row.start.variables, row.start.term, width);
    let (variants, depth) = match row.outcome {
        Outcome::Finite => (row.variants.to_string(), row.depth.to_string()),
        Outcome::Infinite(_) => ("infinite".into(), "-".into()),
        _ => (format!("{}+", row.variants), format!("{}+", row.depth)),
    };
    let (role, verdict) = match row.outcome {
        Outcome::Finite if proves_something(assessment) => word(Verdict::Yes),
        Outcome::Finite => (Role::Warning, "finite"),
        Outcome::Infinite(_) => word(Verdict::No),
        _ => word(Verdict::Unknown),
    };
    let tree = tree.map_or("-".into(), |number| format!("T{number}"));
    vec![(Role::Plain, term), (Role::Plain, variants), (Role::Plain, depth), (role, verdict.into()), (Role::Name, tree)]
}

/// Whether a search that ends speaks for the property.
fn proves_something(assessment: &Assessment) -> bool {
    match assessment.conclusion {
        Conclusion::Yes(_) | Conclusion::Unknown(Obstacle::Unfinished) => true,
        Conclusion::No => !assessment.theory.has_fault(),
        Conclusion::Unknown(_) => false,
    }
}
