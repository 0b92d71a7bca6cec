//! What is known of a search that has neither ended nor been refuted.

use crate::analysis::fvp::{Assessment, MOST_NODES, Outcome, Row};
use crate::budget::Halt;
use crate::narrow::{NodeId, Tree, TreeId};
use crate::rewrite::EquationId;
use crate::view::listing::levels;
use crate::view::report::Reporter;
use crate::view::{Out, Shown};

/// The counts of at most this many levels are listed.
const MOST_LEVELS: usize = 12;

pub fn show(out: Out, reporter: Reporter, assessment: &Assessment, row: &Row, number: Option<TreeId>) -> Shown {
    let term = reporter.term(&assessment.store, &row.start.variables, row.start.term);
    writeln!(out, "{term}: {}.", reason(assessment, row))?;
    let Some(tree) = &row.tree else { return Ok(()) };
    if let (Outcome::Halted(Halt::Loop), Some(runaway)) = (&row.outcome, &tree.narrower.rewriter.runaway) {
        writeln!(out, "  This term has no normal form: {}", reporter.variant(&tree.store, 0, runaway.term))?;
        reporter.equations(out, &runaway.equations)?;
    }
    if tree.nodes().is_empty() {
        return Ok(());
    }
    let counts = levels(tree);
    let listed: Vec<String> = counts.iter().take(MOST_LEVELS).map(usize::to_string).collect();
    let more = if counts.len() > MOST_LEVELS { ", ..." } else { "" };
    writeln!(out, "  Variants per level: {}{more}", listed.join(", "))?;
    let commands = match row.whistle {
        Some((id, ancestor)) => {
            whistle(out, reporter, tree, id, ancestor)?;
            format!("show path {0} .  compare {1} {0} .", name(tree, id), name(tree, ancestor))
        }
        None => "show tree .".into(),
    };
    if let Some(number) = number {
        writeln!(out, "  To look:  select tree T{number} .  {commands}")?;
    }
    Ok(())
}

fn reason(assessment: &Assessment, row: &Row) -> String {
    match row.outcome {
        Outcome::Bounded | Outcome::Halted(Halt::Time) if assessment.theory.has_fault() => {
            "the search got only a glance, and did not end".into()
        }
        Outcome::Bounded => format!("the search was given up at {MOST_NODES} variants"),
        Outcome::Halted(Halt::Time) => "the search did not end in time (`set timeout` gives it more)".into(),
        Outcome::Halted(halt) => format!("the search was stopped: {halt}"),
        _ => "the search ended, but unification modulo associativity may have missed variants".into(),
    }
}

fn whistle(out: Out, reporter: Reporter, tree: &Tree, id: NodeId, ancestor: NodeId) -> Shown {
    let [later, earlier] = [id, ancestor].map(|node| name(tree, node));
    writeln!(out, "  The embedding whistles at {later}, which embeds {earlier}: a hint of a loop, not a proof.")?;
    for node in [ancestor, id] {
        let term = reporter.variant(&tree.store, tree.node(node).depth, tree.term(node));
        writeln!(out, "    {}  {term}", name(tree, node))?;
    }
    writeln!(out, "  The equations on that loop:")?;
    let between = [id].into_iter().chain(tree.ancestors(id)).take_while(|&node| node != ancestor);
    let mut equations: Vec<EquationId> =
        between.filter_map(|node| tree.node(node).step.as_ref()?.law.equation()).collect();
    equations.sort_unstable();
    reporter.equations(out, &equations)
}

fn name(tree: &Tree, id: NodeId) -> String {
    format!("V{}", tree.number(id))
}
