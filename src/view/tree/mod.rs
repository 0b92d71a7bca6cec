//! `show tree`: one aligned line for each node, in the width of the terminal.

mod drawing;
pub(super) mod marks;
mod outline;

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::style::{Role, clipped};
use super::terms::Levels;
use super::{Exploration, Out, Shown, Style, Switches, counted, listing};
use crate::budget::Budget;
use crate::narrow::NodeId;
use drawing::Drawing;
use marks::Kind;
pub use outline::Window;
use outline::{Line, Outline};

/// A new tree: its input, and the input's normal form.
pub fn root(out: Out, exploration: &Exploration, switches: Switches, style: Style) -> Shown {
    title(out, exploration, switches, style)?;
    let tree = &exploration.tree;
    let mut levels = Levels::new(&exploration.module.syntax, switches.variable_sorts());
    let term = levels.elided(0, &tree.store, tree.term(NodeId::ROOT), style.width - 4);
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

    let module = exploration.module.clone();
    let levels = Levels::new(&module.syntax, switches.variable_sorts());
    Drawing { exploration, levels, switches, style, budget }.lines(out, &lines)?;
    summary(out, exploration, abridged, style, budget)?;
    legend(out, &lines, style)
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
fn legend(out: Out, lines: &[Line], style: Style) -> Shown {
    let used: BTreeSet<Kind> = lines.iter().flat_map(|line| &line.marks).filter_map(|mark| mark.kind).collect();
    let mut heading = "Legend";
    for kind in used {
        let entry = format!("{heading:8}{}: {}", kind.word(), kind.meaning());
        writeln!(out, "{}", style.paint(Role::Faint, &clipped(&entry, style.width)))?;
        heading = "";
    }
    Ok(())
}
