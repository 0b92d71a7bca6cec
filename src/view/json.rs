//! A tree as JSON. The shapes here are a public format; `docs/formats.md` describes them.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::rules::{law_label, law_text};
use super::style::VariableSorts;
use super::terms::{Levels, justification};
use super::{Exploration, Out, Shown};
use crate::budget::Budget;
use crate::narrow::{Fate, Law, NodeId, NodeNumber, State};
use crate::term::TermId;

const FORMAT: u32 = 1;

/// An object whose keys keep their order.
pub struct Bindings(Vec<(String, String)>);

impl Serialize for Bindings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

#[derive(Serialize)]
pub struct Document {
    format: u32,
    module: String,
    input: String,
    complete: bool,
    normalization: Vec<Rewrite>,
    nodes: Vec<Node>,
}

#[derive(Serialize)]
struct Node {
    id: Option<usize>,
    parent: Option<usize>,
    depth: usize,
    term: String,
    sort: String,
    substitution: Bindings,
    state: &'static str,
    subsumed_by: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    set_aside_with: Option<usize>,
    embeds: Option<usize>,
    closed: bool,
    /// Only in a search with rules.
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<bool>,
    step: Option<Step>,
}

#[derive(Serialize)]
struct Step {
    label: Option<String>,
    equation: String,
    position: Vec<usize>,
    redex: String,
    unifier: Bindings,
    normalization: Vec<Rewrite>,
}

#[derive(Serialize)]
struct Rewrite {
    by: &'static str,
    name: String,
    before: String,
    after: String,
}

pub fn export(out: Out, exploration: &mut Exploration, branch: Option<NodeId>, budget: &Budget) -> Shown {
    serde_json::to_writer_pretty(&mut *out, &document(exploration, branch, budget)?).map_err(std::io::Error::from)?;
    Ok(writeln!(out)?)
}

pub fn document(exploration: &mut Exploration, branch: Option<NodeId>, budget: &Budget) -> Shown<Document> {
    let module = exploration.module.clone();
    let selection = exploration.selection(branch);
    let complete = exploration.is_complete(&selection, budget)?;
    let input = exploration.input(VariableSorts::Shown, usize::MAX);
    let mut writer = Writer {
        names: exploration.variable_names(),
        levels: Levels::new(&module.syntax, VariableSorts::Shown),
        laws: BTreeMap::new(),
        exploration,
        budget,
    };
    let mut nodes = Vec::new();
    for id in selection {
        nodes.push(writer.node(id)?);
    }
    let normalization = writer.normalization(NodeId::ROOT)?;
    Ok(Document { format: FORMAT, module: module.name().into(), input, complete, normalization, nodes })
}

struct Writer<'a> {
    exploration: &'a mut Exploration,
    levels: Levels<'a>,
    names: Vec<String>,
    /// The texts of those that were met.
    laws: BTreeMap<Law, String>,
    budget: &'a Budget,
}

impl Writer<'_> {
    fn text(&mut self, depth: usize, term: TermId) -> Shown<String> {
        self.levels.text(depth, &self.exploration.tree.store, term)
    }

    /// What the format calls a node's id.
    fn number(&self, id: Option<NodeId>) -> Option<usize> {
        self.exploration.tree.node(id?).number.map(NodeNumber::index)
    }

    fn node(&mut self, id: NodeId) -> Shown<Node> {
        self.budget.spend(256)?;
        let marks = self.exploration.marks(id, self.budget)?;
        let meets_goal = self.exploration.tree.meets_goal(id, self.budget)?;
        let step = self.step(id)?;
        let depth = self.exploration.depth(id);
        let evicted_ancestor = match self.exploration.tree.node(id).fate {
            Fate::Orphaned(ancestor) => Some(ancestor),
            Fate::Live | Fate::Subsumed(_) => None,
        };
        Ok(Node {
            id: self.number(Some(id)),
            parent: self.number(self.exploration.tree.node(id).parent),
            depth,
            substitution: self.substitution(id)?,
            term: self.text(depth, self.exploration.tree.term(id))?,
            sort: self.exploration.sort_name(id).into(),
            state: match marks.state {
                State::Open => "open",
                State::Expanded => "expanded",
                State::Leaf => "leaf",
            },
            subsumed_by: self.number(self.exploration.subsumer(id)),
            set_aside_with: self.number(evicted_ancestor),
            embeds: self.number(marks.embeds),
            closed: marks.closed,
            goal: self.exploration.tree.search.is_some().then_some(meets_goal),
            step,
        })
    }

    fn substitution(&mut self, id: NodeId) -> Shown<Bindings> {
        let tree = &self.exploration.tree;
        let mut bindings = Vec::new();
        for (name, &value) in self.names.iter().zip(&tree.row(id)[1..]) {
            bindings.push((name.clone(), self.levels.text(tree.node(id).depth, &tree.store, value)?));
        }
        Ok(Bindings(bindings))
    }

    /// The root has none.
    fn step(&mut self, id: NodeId) -> Shown<Option<Step>> {
        let node = self.exploration.tree.node(id);
        let Some(parent) = node.parent else { return Ok(None) };
        let Some(step) = node.step.clone() else { return Ok(None) };
        let module = &self.exploration.module;
        let text =
            self.laws.entry(step.law).or_insert_with(|| law_text(module, step.law, VariableSorts::Shown, usize::MAX));
        Ok(Some(Step {
            label: law_label(module, step.law),
            equation: text.clone(),
            position: self.exploration.step_position(id),
            unifier: self.unifier(id)?,
            redex: self.text(self.exploration.depth(parent), step.redex)?,
            normalization: self.normalization(id)?,
        }))
    }

    fn unifier(&mut self, id: NodeId) -> Shown<Bindings> {
        let depth = self.exploration.depth(id);
        let mut bindings = Vec::new();
        for (variable, value) in self.exploration.unifier(id) {
            bindings.push((self.text(depth - 1, variable)?, self.text(depth, value)?));
        }
        Ok(Bindings(bindings))
    }

    fn normalization(&mut self, id: NodeId) -> Shown<Vec<Rewrite>> {
        let depth = self.exploration.depth(id);
        let mut rewrites = Vec::new();
        for step in self.exploration.normalization(id, self.budget)? {
            let (by, name) = justification(&self.exploration.module, step.by);
            let before = self.text(depth, step.before)?;
            let after = self.text(depth, step.after)?;
            rewrites.push(Rewrite { by, name, before, after });
        }
        Ok(rewrites)
    }
}
