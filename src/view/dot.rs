//! A tree as a Graphviz graph.

use super::terms::{Levels, equation_name};
use super::{Exploration, Out, Shown, Switches};
use crate::budget::Budget;
use crate::narrow::NodeId;

const LONGEST_TERM: usize = 120;

/// Graphviz reads backslash escapes and character entities in a quoted label.
fn quoted(lines: &[String]) -> String {
    let lines: Vec<String> =
        lines.iter().map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")).collect();
    format!("\"{}\"", lines.join("\\n"))
}

pub fn export(
    out: Out,
    exploration: &mut Exploration,
    branch: Option<NodeId>,
    switches: Switches,
    budget: &Budget,
) -> Shown {
    let module = exploration.module.clone();
    let (mut levels, title) = (
        Levels::new(&module.syntax, switches.sorts),
        format!("{}: {}", module.name(), exploration.input(switches.sorts, LONGEST_TERM)),
    );
    writeln!(
        out,
        "digraph variants {{\n  label={}; labelloc=t;\n  node [shape=box, style=\"rounded,filled\", fillcolor=white];",
        quoted(&[title])
    )?;
    for id in exploration.selection(branch) {
        let (marks, unifier) = (
            super::tree::marks(exploration, id, budget)?,
            if switches.unifiers { exploration.unifier(id) } else { Vec::new() },
        );
        let (tree, name, depth) = (&exploration.tree, exploration.name(id), exploration.tree.node(id).depth);
        let mut text = |depth, term| levels.at(depth).elided(&tree.store, term, LONGEST_TERM);
        let mut lines = vec![name.clone(), text(depth, tree.term(id))];
        if switches.substitutions {
            lines.extend(
                exploration
                    .variable_names()
                    .iter()
                    .zip(&tree.row(id)[1..])
                    .map(|(name, &value)| format!("{name} --> {}", text(depth, value))),
            );
        }
        lines.push(marks.iter().map(|(.., text)| text.as_str()).collect::<Vec<_>>().join(", "));
        let fill = marks.iter().find_map(|(key, ..)| {
            [("leaf", "navajowhite"), ("embeds", "palegreen"), ("subsumed", "gainsboro")]
                .into_iter()
                .find(|(own, _)| own == key)
        });
        writeln!(out, "  {name} [label={}, fillcolor={}];", quoted(&lines), fill.map_or("white", |(_, color)| color))?;
        if let (Some(parent), Some(step)) = (tree.node(id).parent, &tree.node(id).step) {
            let label = switches.labels.then(|| equation_name(&module, step.equation));
            let unifier = unifier
                .iter()
                .map(|&(variable, value)| format!("{} --> {}", text(depth - 1, variable), text(depth, value)));
            writeln!(
                out,
                "  {} -> {name} [label={}];",
                exploration.name(parent),
                quoted(&label.into_iter().chain(unifier).collect::<Vec<_>>())
            )?;
        }
    }
    Ok(writeln!(out, "}}")?)
}
