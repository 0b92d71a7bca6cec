//! How a node came about: its own step, or all steps from the input.

use super::fields::{field, position};
use crate::budget::Budget;
use crate::narrow::{Law, NodeId, State};
use crate::view::exploration::{Listed, Speller};
use crate::view::rules::{law_name, law_text, law_title};
use crate::view::style::{Role, VariableSorts};
use crate::view::terms::reason;
use crate::view::tree::marks::{Marking, marks};
use crate::view::{Exploration, Out, Shown, Style};

const WHOLE: usize = usize::MAX;

pub fn show(out: Out, exploration: &mut Exploration, id: NodeId, style: Style, budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    let sorts = VariableSorts::Shown;
    let mut speller = Speller::new(&module.syntax, &exploration.tree, sorts);
    heading(out, exploration, id, style)?;
    field(out, style, "term", [term(&mut speller, exploration, id)?])?;
    field(out, style, "sort", [exploration.sort_name(id).into()])?;
    field(out, style, "substitution", speller.substitution(&mut exploration.tree, id, Listed::All, WHOLE))?;
    step(out, &mut speller, exploration, id, sorts, style)?;
    let mut rewrites = normalization(&mut speller, exploration, id, budget)?;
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

pub fn path(
    out: Out,
    exploration: &mut Exploration,
    end: NodeId,
    sorts: VariableSorts,
    style: Style,
    budget: &Budget,
) -> Shown {
    let module = exploration.module.clone();
    let mut speller = Speller::new(&module.syntax, &exploration.tree, sorts);
    writeln!(out, "{}  {}", style.paint(Role::Name, "input"), exploration.input(sorts, WHOLE))?;
    for id in exploration.path(end) {
        budget.spend(256)?;
        step(out, &mut speller, exploration, id, sorts, style)?;
        field(out, style, "normalization", normalization(&mut speller, exploration, id, budget)?)?;
        let name = style.padded(Role::Name, &exploration.name(id), "input".len());
        writeln!(out, "{name}  {}", term(&mut speller, exploration, id)?)?;
    }
    field(out, style, "substitution", speller.substitution(&mut exploration.tree, end, Listed::All, WHOLE))
}

fn heading(out: Out, exploration: &Exploration, id: NodeId, style: Style) -> Shown {
    let name = style.paint(Role::Name, &exploration.name(id));
    let is_state = exploration.tree.search.is_some() && !exploration.tree.is_disjunction(id);
    let state = if is_state { format!("state {}, ", exploration.tree.state_number(id)) } else { String::new() };
    let origin = match exploration.tree.node(id).parent {
        Some(parent) => format!("child of {}", exploration.name(parent)),
        None => "the normal form of the input".into(),
    };
    Ok(writeln!(out, "{name} of T{}, {state}depth {}, {origin}", exploration.number, exploration.depth(id))?)
}

fn term(speller: &mut Speller, exploration: &mut Exploration, id: NodeId) -> Shown<String> {
    let term = exploration.tree.term(id);
    speller.text(&mut exploration.tree, id, term)
}

/// The equation or rule, redex and unifier that led to the node. The root has none.
fn step(
    out: Out,
    speller: &mut Speller,
    exploration: &mut Exploration,
    id: NodeId,
    sorts: VariableSorts,
    style: Style,
) -> Shown {
    let node = exploration.tree.node(id);
    let Some(parent) = node.parent else { return Ok(()) };
    let Some(step) = node.step.clone() else { return Ok(()) };

    let name = law_name(&exploration.module, step.law);
    let text = law_text(&exploration.module, step.law, sorts, WHOLE);
    if let Law::Start(_) = step.law {
        return field(out, style, law_title(step.law), [text]);
    }
    field(out, style, law_title(step.law), [format!("[{name}] {text}")])?;

    let redex = speller.text(&mut exploration.tree, parent, step.redex)?;
    let place = position(&exploration.step_position(id));
    field(out, style, "redex", [format!("{redex}   at {place} of {}", exploration.name(parent))])?;

    let unifier = exploration.unifier(id);
    field(out, style, "unifier", speller.unifier(&mut exploration.tree, id, &unifier, WHOLE))
}

fn normalization(
    speller: &mut Speller,
    exploration: &mut Exploration,
    id: NodeId,
    budget: &Budget,
) -> Shown<Vec<String>> {
    let mut lines = Vec::new();
    for step in exploration.normalization(id, budget)? {
        if lines.is_empty() {
            lines.push(format!("  {}", speller.text(&mut exploration.tree, id, step.before)?));
        }
        let after = speller.text(&mut exploration.tree, id, step.after)?;
        lines.push(format!("= {after}   by {}", reason(&exploration.module, step.by)));
    }
    Ok(lines)
}

/// With the marks that go without saying in a tree.
fn all_marks(exploration: &mut Exploration, id: NodeId, style: Style, budget: &Budget) -> Shown<String> {
    let marks = marks(exploration, id, Marking::Full, budget)?;
    let mut words: Vec<String> = marks.iter().map(|mark| style.paint(mark.role(), &mark.text)).collect();
    match exploration.tree.state(id, budget)? {
        State::Leaf if exploration.tree.search.is_some() => {}
        State::Leaf => words.push("closed".into()),
        State::Expanded => words.insert(0, "expanded".into()),
        State::Open => {}
    }
    Ok(words.join(", "))
}
