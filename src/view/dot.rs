//! A tree as a Graphviz graph.

use super::rules::law_name;
use super::terms::Levels;
use super::tree::marks::{Kind, Mark, Marking, marks};
use super::{Exploration, Out, Shown, Switches};
use crate::budget::Budget;
use crate::narrow::NodeId;

const LONGEST_TERM: usize = 120;

pub fn export(
    out: Out,
    exploration: &mut Exploration,
    branch: Option<NodeId>,
    switches: Switches,
    budget: &Budget,
) -> Shown {
    let module = exploration.module.clone();
    let mut levels = Levels::new(&module.syntax, switches.variable_sorts());
    let title = format!("{}: {}", module.name(), exploration.input(switches.variable_sorts(), LONGEST_TERM));
    writeln!(out, "digraph variants {{")?;
    writeln!(out, "  label={}; labelloc=t;", quoted(&[title]))?;
    writeln!(out, "  node [shape=box, style=\"rounded,filled\", fillcolor=white];")?;
    for id in exploration.selection(branch) {
        node(out, &mut levels, exploration, id, switches, budget)?;
        edge(out, &mut levels, exploration, id, switches)?;
    }
    Ok(writeln!(out, "}}")?)
}

fn node(
    out: Out,
    levels: &mut Levels,
    exploration: &mut Exploration,
    id: NodeId,
    switches: Switches,
    budget: &Budget,
) -> Shown {
    let marks = marks(exploration, id, Marking::Exported, budget)?;
    let name = exploration.name(id);
    let term = levels.elided(exploration.depth(id), &exploration.tree.store, exploration.tree.term(id), LONGEST_TERM);
    let mut lines = vec![name.clone(), term];
    if switches.substitutions {
        for (name, value) in exploration.bindings(id) {
            let value = levels.elided(exploration.depth(id), &exploration.tree.store, value, LONGEST_TERM);
            lines.push(format!("{name} --> {value}"));
        }
    }
    let words: Vec<&str> = marks.iter().map(|mark| mark.text.as_str()).collect();
    lines.push(words.join(", "));
    let fill = marks.iter().find_map(color).unwrap_or("white");
    Ok(writeln!(out, "  {name} [label={}, fillcolor={fill}];", quoted(&lines))?)
}

/// The edge that leads to the node. The root has none.
fn edge(out: Out, levels: &mut Levels, exploration: &mut Exploration, id: NodeId, switches: Switches) -> Shown {
    let node = exploration.tree.node(id);
    let Some(parent) = node.parent else { return Ok(()) };
    let Some(step) = &node.step else { return Ok(()) };
    let mut lines = Vec::new();
    if switches.labels {
        lines.push(law_name(&exploration.module, step.law));
    }
    if switches.unifiers {
        let depth = exploration.depth(id);
        for (variable, value) in exploration.unifier(id) {
            let variable = levels.elided(depth - 1, &exploration.tree.store, variable, LONGEST_TERM);
            let value = levels.elided(depth, &exploration.tree.store, value, LONGEST_TERM);
            lines.push(format!("{variable} --> {value}"));
        }
    }
    Ok(writeln!(out, "  {} -> {} [label={}];", exploration.name(parent), exploration.name(id), quoted(&lines))?)
}

fn color(mark: &Mark) -> Option<&'static str> {
    match mark.kind? {
        Kind::Goal => Some("lightskyblue"),
        Kind::Leaf => Some("navajowhite"),
        Kind::Embeds => Some("palegreen"),
        Kind::Subsumed => Some("gainsboro"),
        _ => None,
    }
}

/// Graphviz reads backslash escapes and character entities in a quoted label.
fn quoted(lines: &[String]) -> String {
    let lines: Vec<String> =
        lines.iter().map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")).collect();
    format!("\"{}\"", lines.join("\\n"))
}
