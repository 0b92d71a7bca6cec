//! The steps from a node that gave no child, each with its reason.

use super::fields::{field, pairs, position};
use crate::budget::Budget;
use crate::narrow::{FoldedSteps, NodeId, Reason, State};
use crate::view::style::{Role, VariableSorts};
use crate::view::terms::{INLINE, Levels, cited, equation_name};
use crate::view::{Exploration, Out, Shown, Style, counted};

pub fn folded(
    out: Out,
    exploration: &mut Exploration,
    id: NodeId,
    found: &FoldedSteps,
    style: Style,
    budget: &Budget,
) -> Shown {
    let name = exploration.name(id);
    if exploration.tree.state(id, budget)? == State::Leaf {
        writeln!(
            out,
            "{name} is a leaf: no subterm unifies with a variant equation's left side, so there is no step."
        )?;
        return Ok(());
    }
    let fruitful = counted(exploration.tree.children(id).len(), "step");
    let painted = style.paint(Role::Name, &name);
    writeln!(out, "From {painted}, {fruitful} gave a child and {} gave none.", found.steps.len())?;

    let module = exploration.module.clone();
    let mut levels = Levels::new(&module.syntax, VariableSorts::Shown);
    let depth = exploration.depth(id);
    for step in &found.steps {
        let detail = detail(&mut levels, exploration, depth + 1, &step.reason);
        writeln!(out, "\n{}: {detail}", style.paint(Role::Warning, &verdict(exploration, &step.reason)))?;
        field(out, style, "equation", [cited(&module, step.equation)])?;
        let redex = levels.elided(depth, &exploration.tree.store, step.redex, INLINE);
        field(out, style, "redex", [format!("{redex}   at {}", position(exploration, id, step.redex))])?;
        let unifier = exploration.restrict(id, &step.unifier);
        field(out, style, "unifier", pairs(&mut levels, &exploration.tree.store, depth, &unifier)?)?;
    }
    if found.cut_short {
        writeln!(out, "\nThere are further unifiers, each reducible or less general; they are not listed.")?;
    }
    if found.to_come > 0 {
        writeln!(out, "\n{} would give a new variant: `expand {name} .`", counted(found.to_come, "further step"))?;
    }
    Ok(())
}

fn verdict(exploration: &Exploration, reason: &Reason) -> String {
    match *reason {
        Reason::Instance { of, .. } => format!("instance of {}", exploration.name(of)),
        Reason::Reducible(_) => "reducible substitution".into(),
        Reason::LessGeneral(_) => "less general unifier".into(),
    }
}

/// `depth` is that of the child which the step would have given.
fn detail(levels: &mut Levels, exploration: &Exploration, depth: usize, reason: &Reason) -> String {
    let store = &exploration.tree.store;
    match *reason {
        Reason::Instance { term, .. } => format!("the step gives {}", levels.elided(depth, store, term, INLINE)),
        Reason::Reducible(term) => format!("{} can be rewritten", levels.elided(depth, store, term, INLINE)),
        Reason::LessGeneral(Some(other)) => {
            format!("one with [{}] covers it", equation_name(&exploration.module, other))
        }
        Reason::LessGeneral(None) => "a solution of the problem covers it".into(),
    }
}
