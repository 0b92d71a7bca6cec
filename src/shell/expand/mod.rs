//! `expand`: grows a tree, and says what was added and why the growth stopped.

mod postponed;

use std::io::Write;

use super::Shell;
use super::failure::{Outcome, explained};
use crate::answer::Halted;
use crate::budget::{Budget, Halt, Limited};
use crate::narrow::{Decision, Goal, NodeId, State, Stop, Tree, TreeId};
use crate::syntax::ast::{NodeName, Reach};
use crate::view::{self, Exploration, counted};

impl Shell {
    pub(super) fn expand(&mut self, reach: Reach, from: Option<NodeName>) -> Outcome {
        let budget = self.exploring_budget();
        let patience = self.state.settings.patience();
        let (exploration, from) = self.state.node_or_tree(from)?;
        if let Some(search) = &mut exploration.tree.search {
            search.allow(patience);
        }
        let before = exploration.tree.published().len();
        let was_collapsed = from.is_some_and(|id| exploration.hidden.remove(&id));

        let progress = self.console.progress("expanding", Some(exploration.tree.size.clone()));
        let grown = grow(exploration, reach, from, &budget);
        drop(progress);

        let after = exploration.tree.published().len();
        write!(
            self.console,
            "Added {}; T{} has {}.",
            added(before, after),
            exploration.number,
            counted(after, "node")
        )?;
        if was_collapsed {
            write!(self.console, " The hidden nodes are shown again.")?;
        }
        writeln!(self.console, " Stopped: {}.", reason(exploration, reach, from, grown))?;

        let halted = grown.err().map(|halt| Halted::in_tree(halt, &exploration.module, &exploration.tree));
        let may_miss_variants = exploration.tree.may_miss_variants();
        // After a limit the user has waited long enough.
        if self.at_prompt && self.loading.is_empty() && halted.is_none() {
            let number = exploration.number;
            self.show_growth(number, from, before)?;
        }
        if may_miss_variants {
            self.warn_incomplete();
        }
        let Some(halted) = halted else { return Ok(()) };
        // For `expand` a limit is a result, and is worth a warning only if it cut some rewriting or unification short.
        if !matches!(halted.halt, Halt::Time | Halt::Memory | Halt::Interrupt) {
            return Err(halted.into());
        }
        if halted.runaway.is_some() || halted.stuck.is_some() {
            self.warn(&explained(&halted));
        }
        Ok(())
    }

    /// Draws the nodes after the first `before`. If there are none, the node that was expanded shows why.
    fn show_growth(&mut self, number: TreeId, from: Option<NodeId>, before: usize) -> Outcome {
        let budget = self.budget();
        let switches = self.state.settings.show;
        let style = self.console.style;
        let exploration = self.state.exploration(Some(number))?;
        let mut nodes = exploration.tree.published()[before..].to_vec();
        if nodes.is_empty()
            && let Some(id) = from
        {
            nodes = exploration.tree.children(id);
            nodes.extend(nodes.is_empty().then_some(id));
        }
        Ok(view::tree::part(&mut self.console, exploration, &nodes, switches, style, &budget)?)
    }
}

fn grow(exploration: &mut Exploration, reach: Reach, from: Option<NodeId>, budget: &Budget) -> Limited<Stop> {
    let Exploration { tree, marker, .. } = exploration;
    let goal = Goal { from, ..Goal::default() };
    let mut hold_at_embedding = |tree: &mut Tree, id: NodeId| {
        let embeds = marker.embedded_ancestor(tree, id, budget)?.is_some();
        Ok(if embeds && tree.state(id, budget)? != State::Leaf { Decision::Hold } else { Decision::Expand })
    };
    let stop = match reach {
        Reach::Level => tree.grow_level(None, budget)?,
        Reach::Node => {
            tree.grow_node(from.unwrap_or(NodeId::ROOT), budget)?;
            Stop::Bound
        }
        Reach::Depth(depth) => tree.grow(Goal { depth: Some(depth), ..goal }, budget)?,
        Reach::Variants(count) => tree.grow(Goal { variants: Some(count), ..goal }, budget)?,
        Reach::All => tree.grow(goal, budget)?,
        Reach::Embedding => tree.grow_unless(goal, &mut hold_at_embedding, budget)?,
    };
    // The nodes at the bound may all be leaves.
    Ok(if tree.is_exhausted(from, budget)? { Stop::Complete } else { stop })
}

/// The nodes that came when the tree went from `before` nodes to `after`.
fn added(before: usize, after: usize) -> String {
    match after - before {
        0 => "no node".into(),
        1 => format!("1 node (V{before})"),
        count => format!("{count} nodes (V{before} to V{})", after - 1),
    }
}

fn reason(exploration: &Exploration, reach: Reach, from: Option<NodeId>, grown: Limited<Stop>) -> String {
    let tree = &exploration.tree;
    if matches!(reach, Reach::Node) && from.is_some_and(|id| !tree.is_live(id)) {
        return "bound; the node is subsumed, so it is not expanded".into();
    }
    let subject = match from {
        Some(id) => format!("the subtree of {}", exploration.name(id)),
        None => "the tree".into(),
    };
    match grown {
        Ok(Stop::Complete) if tree.may_miss_variants() => {
            format!("no node of {subject} is open, but {} may be missing", exploration.nouns())
        }
        Ok(Stop::Complete) if from.is_some() => format!("{subject} is complete"),
        Ok(Stop::Complete) => "complete".into(),
        Ok(Stop::Bound) => "bound".into(),
        Ok(Stop::Held) => "embedding; each open node embeds an ancestor".into(),
        Err(Halt::Time) => "time limit; `expand` again goes on".into(),
        Err(Halt::Memory) => "memory limit".into(),
        Err(Halt::Interrupt) => "interrupt; `expand` again goes on".into(),
        Err(_) => "error".into(),
    }
}
