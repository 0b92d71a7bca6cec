//! The commands that start, show, query and export trees.

use std::io::Write;
use std::path::Path;

use super::failure::Outcome;
use super::{Shell, files};
use crate::analysis::{self, Hits};
use crate::answer::model::read_patterns;
use crate::answer::{Halted, Problem};
use crate::budget::Budget;
use crate::narrow::{NodeId, Purpose, State, TreeId};
use crate::syntax::ast::{Detail, Format, Name, NodeName};
use crate::syntax::{Diagnostic, Span, Token};
use crate::view::node::{Extent, Folded};
use crate::view::tree::Window;
use crate::view::{self, Fault};

/// `show folded` explains this many of a node's unifiers.
const MOST_FOLDED: usize = 500;

impl Shell {
    pub(super) fn explore(&mut self, problem: Problem, budget: &Budget) -> Outcome {
        let module = problem.module.clone();
        let Some(tree) = problem.plant(Purpose::Variants, budget)? else {
            let message = "an irreducibility constraint is reducible as it stands, so there are no variants to explore";
            return Err(Diagnostic::new(message).into());
        };
        self.state.keep_tree(module, tree);
        let switches = self.state.settings.show;
        let style = self.console.style;
        Ok(view::tree::root(&mut self.console, self.state.exploration(None)?, switches, style)?)
    }

    pub(super) fn collapse(&mut self, name: NodeName) -> Outcome {
        let (exploration, id) = self.state.node(name)?;
        if !exploration.tree.children(id).is_empty() {
            exploration.hidden.insert(id);
        }
        Ok(())
    }

    pub(super) fn show_tree(&mut self, tree: Option<TreeId>, from: Option<NodeName>, depth: Option<usize>) -> Outcome {
        let budget = self.budget();
        let switches = self.state.settings.show;
        let style = self.console.style;
        let (exploration, from) = match from {
            Some(name) => self.state.node(name)?,
            None => (self.state.exploration(tree)?, NodeId::ROOT),
        };
        Ok(view::tree::show(
            &mut self.console,
            exploration,
            Window { from, depth, only: None },
            switches,
            style,
            &budget,
        )?)
    }

    pub(super) fn show_node(&mut self, detail: Detail, name: NodeName) -> Outcome {
        let budget =
            if matches!(detail, Detail::Folded | Detail::AllFolded) { self.exploring_budget() } else { self.budget() };
        let style = self.console.style;
        let sorts = self.state.settings.show.variable_sorts();
        let out = &mut self.console;
        let (exploration, id) = self.state.node(name)?;
        match detail {
            Detail::Node => view::node::show(out, exploration, id, style, &budget)?,
            Detail::Path => view::node::path(out, exploration, id, sorts, style, &budget)?,
            Detail::Meta => view::meta::show(out, exploration, id)?,
            Detail::Folded => folded(out, Folded { exploration, id, sorts, style }, Extent::Summary, &budget)?,
            Detail::AllFolded => folded(out, Folded { exploration, id, sorts, style }, Extent::EachStep, &budget)?,
        }
        Ok(())
    }

    pub(super) fn list_variants(&mut self) -> Outcome {
        let budget = self.budget();
        Ok(view::answers::tree_variants(&mut self.console, self.state.exploration(None)?, None, &budget)?)
    }

    pub(super) fn list_resultants(&mut self) -> Outcome {
        let budget = self.budget();
        let style = self.console.style;
        Ok(view::listing::resultants(&mut self.console, self.state.exploration(None)?, style, &budget)?)
    }

    pub(super) fn list_stats(&mut self) -> Outcome {
        let budget = self.budget();
        let style = self.console.style;
        Ok(view::listing::stats(&mut self.console, self.state.exploration(None)?, style, &budget)?)
    }

    pub(super) fn list_trees(&mut self) -> Outcome {
        let budget = self.budget();
        let style = self.console.style;
        Ok(view::listing::trees(&mut self.console, self.state.trees.values_mut(), self.state.tree, style, &budget)?)
    }

    pub(super) fn select_tree(&mut self, number: TreeId) -> Outcome {
        self.state.exploration(Some(number))?;
        self.state.tree = Some(number);
        Ok(())
    }

    pub(super) fn drop_tree(&mut self, number: TreeId) -> Outcome {
        self.state.exploration(Some(number))?;
        self.state.trees.remove(&number);
        if self.state.tree == Some(number) {
            self.state.tree = self.state.trees.keys().next_back().copied();
        }
        Ok(())
    }

    pub(super) fn query(&mut self, wanted: Hits, tokens: &[Token], place: Span) -> Outcome {
        let budget = self.budget();
        let style = self.console.style;
        let exploration = self.state.exploration(None)?;
        let patterns = read_patterns(&exploration.module, (tokens, place), &mut exploration.tree.store, &budget)?;
        exploration.hits = analysis::query(&mut exploration.tree, &patterns, wanted, &budget)?;
        Ok(view::listing::hits(&mut self.console, exploration, style, &budget)?)
    }

    pub(super) fn export(&mut self, format: Format, branch: Option<NodeName>, file: Option<&Name>) -> Outcome {
        let budget = self.budget();
        let switches = self.state.settings.show;
        let (exploration, branch) = self.state.node_or_tree(branch)?;
        let mut write = |out: &mut dyn Write| match format {
            Format::Json => view::json::export(out, exploration, branch, &budget),
            Format::Meta => view::meta::export(out, exploration, branch, &budget),
            Format::Dot => view::dot::export(out, exploration, branch, switches, &budget),
            Format::Html => view::html::export(out, exploration, branch, &budget),
            Format::Variants => view::answers::tree_variants(out, exploration, branch, &budget),
        };
        let Some(file) = file else { return Ok(write(&mut self.console)?) };
        match files::write_whole(&files::resolve(&file.text, Path::new("")), write) {
            Err(Fault::Io(error)) => Err(files::cannot_write(file, &error).into()),
            written => Ok(written?),
        }
    }
}

pub(super) fn folded(out: &mut dyn Write, mut view: Folded, extent: Extent, budget: &Budget) -> Outcome {
    let exploration = &mut *view.exploration;
    if exploration.tree.state(view.id, budget)? == State::Leaf {
        return Ok(view.leaf(out)?);
    }
    let steps = exploration.folded_steps(view.id, MOST_FOLDED, budget);
    let steps = steps.map_err(|halt| Halted::in_tree(halt, &exploration.module, &exploration.tree))?;
    Ok(view.show(out, &steps, extent)?)
}
