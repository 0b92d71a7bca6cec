//! A tree as JSON. The shapes here are a public format; `docs/formats.md` describes them.

use serde::{Serialize, Serializer};

use super::terms::{Levels, equation_text, justification};
use super::{Exploration, Out, Shown};
use crate::budget::Budget;
use crate::narrow::{Fate, NodeId, NodeNumber, State};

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
    let whole = exploration.selection(branch).len() == exploration.tree.published().len();
    let complete = exploration.tree.is_complete(budget)? && whole;
    let equations =
        module.theory.equation_ids().map(|number| equation_text(&module, number, true, usize::MAX)).collect();
    let mut writer = Writer {
        names: exploration.variable_names(),
        levels: Levels::new(&module.syntax, true),
        equations,
        exploration,
        budget,
    };
    let nodes = writer.exploration.selection(branch).into_iter().map(|id| writer.node(id)).collect::<Shown<_>>()?;
    let input = writer.exploration.input(true, usize::MAX);
    Ok(Document {
        format: FORMAT,
        module: module.name().into(),
        input,
        complete,
        normalization: writer.normalization(NodeId::ROOT)?,
        nodes,
    })
}

struct Writer<'a> {
    exploration: &'a mut Exploration,
    levels: Levels<'a>,
    names: Vec<String>,
    equations: Vec<String>,
    budget: &'a Budget,
}

impl Writer<'_> {
    fn node(&mut self, id: NodeId) -> Shown<Node> {
        self.budget.spend(256)?;
        let (marks, step) = (self.exploration.marks(id, self.budget)?, self.step(id)?);
        let tree = &self.exploration.tree;
        let (node, number) = (tree.node(id), |id: Option<NodeId>| tree.node(id?).number.map(NodeNumber::index));
        let bindings = self
            .names
            .iter()
            .zip(&tree.row(id)[1..])
            .map(|(name, &value)| Ok((name.clone(), self.levels.text(node.depth, &tree.store, value)?)));
        Ok(Node {
            id: number(Some(id)),
            parent: number(node.parent),
            depth: node.depth,
            substitution: Bindings(bindings.collect::<Shown<_>>()?),
            term: self.levels.text(node.depth, &tree.store, tree.term(id))?,
            sort: tree.store.signature().sorts.name(tree.store.sort(tree.term(id))).into(),
            state: match marks.state {
                State::Open => "open",
                State::Expanded => "expanded",
                State::Leaf => "leaf",
            },
            subsumed_by: number(self.exploration.subsumer(id)),
            set_aside_with: if let Fate::Orphaned(ancestor) = node.fate { number(Some(ancestor)) } else { None },
            embeds: number(marks.embeds),
            closed: marks.closed,
            step,
        })
    }

    fn step(&mut self, id: NodeId) -> Shown<Option<Step>> {
        let node = self.exploration.tree.node(id);
        let (Some(parent), Some(step), depth) = (node.parent, &node.step, node.depth) else { return Ok(None) };
        let (equation, redex) = (step.equation, step.redex);
        let (unifier, store) = (self.exploration.unifier(id), &self.exploration.tree.store);
        let unifier = unifier.into_iter().map(|(variable, value)| {
            Ok((self.levels.text(depth - 1, store, variable)?, self.levels.text(depth, store, value)?))
        });
        Ok(Some(Step {
            label: self.exploration.module.theory.equations[equation].label.clone(),
            equation: self.equations[equation].clone(),
            position: self.exploration.position(parent, redex),
            unifier: Bindings(unifier.collect::<Shown<_>>()?),
            redex: self.levels.text(depth - 1, store, redex)?,
            normalization: self.normalization(id)?,
        }))
    }

    fn normalization(&mut self, id: NodeId) -> Shown<Vec<Rewrite>> {
        let (steps, tree) = (self.exploration.normalization(id, self.budget)?, &self.exploration.tree);
        let rewrites = steps.into_iter().map(|step| {
            let ((by, name), depth) = (justification(&self.exploration.module, step.by), tree.node(id).depth);
            Ok(Rewrite {
                by,
                name,
                before: self.levels.text(depth, &tree.store, step.before)?,
                after: self.levels.text(depth, &tree.store, step.after)?,
            })
        });
        rewrites.collect()
    }
}
