//! Everything about one node: its step, its derivation, and the steps from it that were folded.

use super::style::Role;
use super::terms::{INLINE, Levels, cited, equation_name, equation_text, reason};
use super::{Exploration, Out, Shown, Style, counted};
use crate::budget::Budget;
use crate::narrow::{FoldedSteps, NodeId, Reason, State};
use crate::term::TermId;

/// A title and its lines, of which there may be none.
fn field(out: Out, style: Style, title: &str, lines: impl IntoIterator<Item = String>) -> Shown {
    for (index, line) in lines.into_iter().enumerate() {
        writeln!(out, "  {}{line}", style.padded(Role::Faint, if index == 0 { title } else { "" }, 15))?;
    }
    Ok(())
}

fn position(places: &[usize]) -> String {
    if places.is_empty() {
        "the top".into()
    } else {
        format!("position {}", places.iter().map(usize::to_string).collect::<Vec<_>>().join("."))
    }
}

/// `x --> value`, where the values are one level below `depth`.
fn pairs(
    levels: &mut Levels,
    exploration: &Exploration,
    depth: usize,
    unifier: &[(TermId, TermId)],
) -> Shown<Vec<String>> {
    let store = &exploration.tree.store;
    unifier
        .iter()
        .map(|&(variable, value)| {
            Ok(format!("{} --> {}", levels.text(depth, store, variable)?, levels.text(depth + 1, store, value)?))
        })
        .collect()
}

fn substitution(levels: &mut Levels, exploration: &Exploration, id: NodeId) -> Shown<Vec<String>> {
    let (tree, names) = (&exploration.tree, exploration.variable_names());
    names
        .iter()
        .zip(&tree.row(id)[1..])
        .map(|(name, &value)| Ok(format!("{name} --> {}", levels.text(tree.node(id).depth, &tree.store, value)?)))
        .collect()
}

fn normalization(
    levels: &mut Levels,
    exploration: &mut Exploration,
    id: NodeId,
    budget: &Budget,
) -> Shown<Vec<String>> {
    let (steps, depth, mut lines) =
        (exploration.normalization(id, budget)?, exploration.tree.node(id).depth, Vec::new());
    for step in steps {
        if lines.is_empty() {
            lines.push(format!("  {}", levels.text(depth, &exploration.tree.store, step.before)?));
        }
        lines.push(format!(
            "= {}   by {}",
            levels.text(depth, &exploration.tree.store, step.after)?,
            reason(&exploration.module, step.by)
        ));
    }
    Ok(lines)
}

/// The equation, redex and unifier that led to the node.
fn step(out: Out, levels: &mut Levels, exploration: &mut Exploration, id: NodeId, style: Style) -> Shown {
    let node = exploration.tree.node(id).clone();
    let (Some(parent), Some(step)) = (node.parent, node.step) else { return Ok(()) };
    let module = &exploration.module;
    field(
        out,
        style,
        "equation",
        [format!(
            "[{}] {}",
            equation_name(module, step.equation),
            equation_text(module, step.equation, true, usize::MAX)
        )],
    )?;
    let (redex, place) = (
        levels.text(node.depth - 1, &exploration.tree.store, step.redex)?,
        position(&exploration.position(parent, step.redex)),
    );
    field(out, style, "redex", [format!("{redex}   at {place} of {}", exploration.name(parent))])?;
    let unifier = exploration.unifier(id);
    field(out, style, "unifier", pairs(levels, exploration, node.depth - 1, &unifier)?)
}

pub fn show(out: Out, exploration: &mut Exploration, id: NodeId, style: Style, budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    let (mut levels, tree) = (Levels::new(&module.syntax, true), &exploration.tree);
    let (depth, term) = (tree.node(id).depth, tree.term(id));
    let origin = tree
        .node(id)
        .parent
        .map_or("the normal form of the input".into(), |parent| format!("child of {}", exploration.name(parent)));
    writeln!(
        out,
        "{} of T{}, depth {depth}, {origin}",
        style.paint(Role::Name, &exploration.name(id)),
        exploration.number
    )?;
    field(out, style, "term", [levels.text(depth, &tree.store, term)?])?;
    field(out, style, "sort", [module.theory.signature().sorts.name(tree.store.sort(term)).into()])?;
    field(out, style, "substitution", substitution(&mut levels, exploration, id)?)?;
    step(out, &mut levels, exploration, id, style)?;
    let steps = normalization(&mut levels, exploration, id, budget)?;
    field(out, style, "normalization", if steps.is_empty() { vec!["none needed".into()] } else { steps })?;
    let mut marks: Vec<String> =
        super::tree::marks(exploration, id, budget)?.iter().map(|(_, role, text)| style.paint(*role, text)).collect();
    match exploration.tree.state(id, budget)? {
        State::Leaf => marks.push("closed".into()),
        State::Expanded => marks.insert(0, "expanded".into()),
        State::Open => {}
    }
    field(out, style, "marks", [marks.join(", ")])?;
    let children: Vec<String> =
        exploration.tree.children(id).into_iter().map(|child| exploration.name(child)).collect();
    field(out, style, "children", (!children.is_empty()).then(|| children.join(" ")))
}

pub fn path(out: Out, exploration: &mut Exploration, end: NodeId, style: Style, budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    let mut levels = Levels::new(&module.syntax, true);
    writeln!(out, "{}  {}", style.paint(Role::Name, "input"), exploration.input(true, usize::MAX))?;
    for id in exploration.path(end) {
        step(out, &mut levels, exploration, id, style)?;
        field(out, style, "normalization", normalization(&mut levels, exploration, id, budget)?)?;
        let term = levels.text(exploration.tree.node(id).depth, &exploration.tree.store, exploration.tree.term(id))?;
        writeln!(out, "{}  {term}", style.padded(Role::Name, &exploration.name(id), 5))?;
    }
    field(out, style, "substitution", substitution(&mut levels, exploration, end)?)
}

pub fn folded(
    out: Out,
    exploration: &mut Exploration,
    id: NodeId,
    found: &FoldedSteps,
    style: Style,
    budget: &Budget,
) -> Shown {
    let (module, name, depth) = (exploration.module.clone(), exploration.name(id), exploration.tree.node(id).depth);
    let mut levels = Levels::new(&module.syntax, true);
    if exploration.tree.state(id, budget)? == State::Leaf {
        return Ok(writeln!(
            out,
            "{name} is a leaf: no subterm unifies with a variant equation's left side, so there is no step."
        )?);
    }
    let children = exploration.tree.children(id).len();
    writeln!(
        out,
        "From {}, {} gave a child and {} gave none.",
        style.paint(Role::Name, &name),
        counted(children, "step"),
        found.steps.len()
    )?;
    for step in &found.steps {
        let mut text = |depth, term| levels.at(depth).elided(&exploration.tree.store, term, INLINE);
        let (verdict, detail) = match step.reason {
            Reason::Instance { of, term } => {
                (format!("instance of {}", exploration.name(of)), format!("the step gives {}", text(depth + 1, term)))
            }
            Reason::Reducible(term) => {
                ("reducible substitution".into(), format!("{} can be rewritten", text(depth + 1, term)))
            }
            Reason::LessGeneral(Some(other)) => {
                ("less general unifier".into(), format!("one with [{}] covers it", equation_name(&module, other)))
            }
            Reason::LessGeneral(None) => ("less general unifier".into(), "a solution of the problem covers it".into()),
        };
        writeln!(out, "\n{}: {detail}", style.paint(Role::Warning, &verdict))?;
        field(out, style, "equation", [cited(&module, step.equation)])?;
        field(
            out,
            style,
            "redex",
            [format!("{}   at {}", text(depth, step.redex), position(&exploration.position(id, step.redex)))],
        )?;
        let unifier = exploration.restrict(id, &step.unifier);
        field(out, style, "unifier", pairs(&mut levels, exploration, depth, &unifier)?)?;
    }
    if found.cut_short {
        writeln!(out, "\nThere are further unifiers, each reducible or less general; they are not listed.")?;
    }
    if found.to_come > 0 {
        writeln!(out, "\n{} would give a new variant: `expand {name} .`", counted(found.to_come, "further step"))?;
    }
    Ok(())
}
