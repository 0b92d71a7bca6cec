//! `show tree`: one aligned line for each node, in the width of the terminal.

mod drawing;
pub(super) mod marks;
mod outline;

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::exploration::Speller;
use super::style::{Role, clipped};
use super::{Exploration, Out, Shown, Style, Switches, counted, listing};
use crate::budget::Budget;
use crate::narrow::NodeId;
use crate::util::Set;
use drawing::Drawing;
use marks::Kind;
pub use outline::Window;
use outline::{Line, Outline};

/// Of the nodes that one `expand` added.
const MOST_ADDED: usize = 24;

/// A new tree: its input, and the input's normal form.
pub fn root(out: Out, exploration: &mut Exploration, switches: Switches, style: Style) -> Shown {
    title(out, exploration, switches, style)?;
    let tree = &mut exploration.tree;
    let mut speller = Speller::new(&exploration.module.syntax, tree, switches.variable_sorts());
    let term = speller.elided(tree, NodeId::ROOT, tree.term(NodeId::ROOT), style.width - 4);
    Ok(writeln!(out, "{}  {term}", style.paint(Role::Name, "V0"))?)
}

pub fn show(
    out: Out,
    exploration: &mut Exploration,
    window: Window,
    switches: Switches,
    style: Style,
    budget: &Budget,
) -> Shown {
    title(out, exploration, switches, style)?;
    let outline = Outline::new(exploration, &window, switches, style);
    let lines = outline.lines(exploration, budget)?;
    let abridged = outline.first_abridged(exploration);
    draw(out, exploration, &lines, switches, style, budget)?;
    summary(out, exploration, abridged, style, budget)?;
    legend(out, exploration, &lines, style)
}

/// The part that an `expand` added: these nodes, below the last ancestor that they share.
pub fn part(
    out: Out,
    exploration: &mut Exploration,
    nodes: &[NodeId],
    switches: Switches,
    style: Style,
    budget: &Budget,
) -> Shown {
    let shown = &nodes[..nodes.len().min(MOST_ADDED)];
    let paths: Vec<Vec<NodeId>> = shown.iter().map(|&id| exploration.path(id)).collect();
    let Some(first) = paths.first() else { return Ok(()) };
    let is_shared = |depth: &usize| paths.iter().all(|path| *depth + 1 < path.len() && path[*depth] == first[*depth]);
    let from = first[(0..first.len()).take_while(is_shared).last().unwrap_or(0)];
    let only: Set<NodeId> = paths.into_iter().flatten().collect();

    let window = Window { from, depth: None, only: Some(only) };
    let lines = Outline::new(exploration, &window, switches, style).lines(exploration, budget)?;
    draw(out, exploration, &lines, switches, style, budget)?;
    if nodes.len() > shown.len() {
        writeln!(out, "... and {} more: `show tree .`", nodes.len() - shown.len())?;
    }
    // The marks are explained once, with the first nodes of a tree.
    if exploration.tree.published().get(1) == nodes.first() {
        legend(out, exploration, &lines, style)?;
    }
    Ok(())
}

fn draw(
    out: Out,
    exploration: &mut Exploration,
    lines: &[Line],
    switches: Switches,
    style: Style,
    budget: &Budget,
) -> Shown {
    let module = exploration.module.clone();
    let speller = Speller::new(&module.syntax, &exploration.tree, switches.variable_sorts());
    Drawing { exploration, speller, switches, style, budget }.lines(out, lines)
}

fn title(out: Out, exploration: &Exploration, switches: Switches, style: Style) -> Shown {
    let title = format!("T{} in {}: ", exploration.number, exploration.module.name());
    let room = style.width.saturating_sub(title.width()).max(20);
    let input = exploration.input(switches.variable_sorts(), room);
    Ok(writeln!(out, "{}{input}", style.paint(Role::Name, &title))?)
}

fn summary(out: Out, exploration: &mut Exploration, abridged: Option<NodeId>, style: Style, budget: &Budget) -> Shown {
    let deepest = exploration.tree.published().iter().map(|&id| exploration.depth(id)).max().unwrap_or(0);
    let status = listing::status(&mut exploration.tree, budget)?;
    let nodes = counted(exploration.tree.published().len(), "node");
    writeln!(out)?;
    style.paragraph(out, "", &format!("{nodes}, depth {deepest}: {status}."))?;
    if let Some(id) = abridged {
        let subtree = format!("`show tree {} .` shows a subtree", exploration.name(id));
        let everything = format!("`show tree depth {deepest} .` shows everything");
        style.paragraph(out, "", &format!("Abridged: {subtree}, and {everything}."))?;
    }
    Ok(())
}

/// Explains the marks that these lines have.
fn legend(out: Out, exploration: &Exploration, lines: &[Line], style: Style) -> Shown {
    let used: BTreeSet<Kind> = lines.iter().flat_map(|line| &line.marks).filter_map(|mark| mark.kind).collect();
    let mut heading = "Legend";
    for kind in used {
        let entry = format!("{heading:8}{}: {}", kind.word(), kind.meaning(&exploration.tree));
        writeln!(out, "{}", style.paint(Role::Faint, &clipped(&entry, style.width)))?;
        heading = "";
    }
    Ok(())
}
