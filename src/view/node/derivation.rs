//! How a node came about: its own step, or all steps from the input.

use super::fields::{field, pairs, position};
use crate::budget::Budget;
use crate::narrow::{NodeId, State};
use crate::view::style::{Role, VariableSorts};
use crate::view::terms::{Levels, equation_name, equation_text, reason};
use crate::view::tree::marks::marks;
use crate::view::{Exploration, Out, Shown, Style};

pub fn show(out: Out, exploration: &mut Exploration, id: NodeId, style: Style, budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    let mut levels = Levels::new(&module.syntax, VariableSorts::Shown);
    heading(out, exploration, id, style)?;
    field(out, style, "term", [term(&mut levels, exploration, id)?])?;
    field(out, style, "sort", [exploration.sort_name(id).into()])?;
    field(out, style, "substitution", substitution(&mut levels, exploration, id)?)?;
    step(out, &mut levels, exploration, id, style)?;
    let mut rewrites = normalization(&mut levels, exploration, id, budget)?;
    if rewrites.is_empty() {
        rewrites.push("none needed".into());
    }
    field(out, style, "normalization", rewrites)?;
    field(out, style, "marks", [all_marks(exploration, id, style, budget)?])?;
    let children: Vec<String> = exploration.tree.children(id).iter().map(|&child| exploration.name(child)).collect();
    if !children.is_empty() {
        field(out, style, "children", [children.join(" ")])?;
    }
    Ok(())
}

pub fn path(out: Out, exploration: &mut Exploration, end: NodeId, style: Style, budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    let mut levels = Levels::new(&module.syntax, VariableSorts::Shown);
    writeln!(out, "{}  {}", style.paint(Role::Name, "input"), exploration.input(VariableSorts::Shown, usize::MAX))?;
    for id in exploration.path(end) {
        step(out, &mut levels, exploration, id, style)?;
        field(out, style, "normalization", normalization(&mut levels, exploration, id, budget)?)?;
        let name = style.padded(Role::Name, &exploration.name(id), "input".len());
        writeln!(out, "{name}  {}", term(&mut levels, exploration, id)?)?;
    }
    field(out, style, "substitution", substitution(&mut levels, exploration, end)?)
}

fn heading(out: Out, exploration: &Exploration, id: NodeId, style: Style) -> Shown {
    let name = style.paint(Role::Name, &exploration.name(id));
    let origin = match exploration.tree.node(id).parent {
        Some(parent) => format!("child of {}", exploration.name(parent)),
        None => "the normal form of the input".into(),
    };
    Ok(writeln!(out, "{name} of T{}, depth {}, {origin}", exploration.number, exploration.depth(id))?)
}

fn term(levels: &mut Levels, exploration: &Exploration, id: NodeId) -> Shown<String> {
    levels.text(exploration.depth(id), &exploration.tree.store, exploration.tree.term(id))
}

fn substitution(levels: &mut Levels, exploration: &Exploration, id: NodeId) -> Shown<Vec<String>> {
    let mut lines = Vec::new();
    for (name, value) in exploration.bindings(id) {
        let value = levels.text(exploration.depth(id), &exploration.tree.store, value)?;
        lines.push(format!("{name} --> {value}"));
    }
    Ok(lines)
}

/// The equation, redex and unifier that led to the node. The root has none.
fn step(out: Out, levels: &mut Levels, exploration: &mut Exploration, id: NodeId, style: Style) -> Shown {
    let node = exploration.tree.node(id);
    let Some(parent) = node.parent else { return Ok(()) };
    let Some(step) = &node.step else { return Ok(()) };
    let depth = exploration.depth(parent);

    let name = equation_name(&exploration.module, step.equation);
    let text = equation_text(&exploration.module, step.equation, VariableSorts::Shown, usize::MAX);
    field(out, style, "equation", [format!("[{name}] {text}")])?;

    let redex = levels.text(depth, &exploration.tree.store, step.redex)?;
    let place = position(exploration, parent, step.redex);
    field(out, style, "redex", [format!("{redex}   at {place} of {}", exploration.name(parent))])?;

    let unifier = exploration.unifier(id);
    field(out, style, "unifier", pairs(levels, &exploration.tree.store, depth, &unifier)?)
}

fn normalization(
    levels: &mut Levels,
    exploration: &mut Exploration,
    id: NodeId,
    budget: &Budget,
) -> Shown<Vec<String>> {
    let steps = exploration.normalization(id, budget)?;
    let depth = exploration.depth(id);
    let store = &exploration.tree.store;
    let mut lines = Vec::new();
    for step in steps {
        if lines.is_empty() {
            lines.push(format!("  {}", levels.text(depth, store, step.before)?));
        }
        let after = levels.text(depth, store, step.after)?;
        lines.push(format!("= {after}   by {}", reason(&exploration.module, step.by)));
    }
    Ok(lines)
}

/// With the marks that go without saying in a tree.
fn all_marks(exploration: &mut Exploration, id: NodeId, style: Style, budget: &Budget) -> Shown<String> {
    let marks = marks(exploration, id, budget)?;
    let mut words: Vec<String> = marks.iter().map(|mark| style.paint(mark.role(), &mark.text)).collect();
    match exploration.tree.state(id, budget)? {
        State::Leaf => words.push("closed".into()),
        State::Expanded => words.insert(0, "expanded".into()),
        State::Open => {}
    }
    Ok(words.join(", "))
}
