//! All that the page shows of a tree, in the words and names of the terminal's views. `page/model.js` has the same shapes.

use std::collections::BTreeSet;
use std::time::Duration;

use serde::Serialize;

use crate::budget::{Budget, Halt};
use crate::narrow::{NodeId, State, Tree};
use crate::term::TermId;
use crate::util::Map;
use crate::view::exploration::{Listed, Speller};
use crate::view::rules::{law_name, law_text};
use crate::view::style::VariableSorts;
use crate::view::terms::reason;
use crate::view::tree::marks::{Kind, Mark, Marking, folded, marks};
use crate::view::{Exploration, Fault, Shown, counted, listing, meta};

const LONGEST_CAPTION: usize = 200;
const LONGEST_COMPARED: usize = 2000;
const WHOLE: usize = usize::MAX;
/// After this time, a node is only said to be folded, and not into what.
const FOLDING_TIME: Duration = Duration::from_secs(3);

#[derive(Serialize)]
pub struct Picture {
    number: usize,
    module: String,
    input: String,
    /// The names of the variables that each node binds.
    inputs: Vec<String>,
    summary: String,
    /// Whether `embeds` and `closed` are shown only on request.
    quiet: bool,
    /// Whether it is the tree of a search with rules.
    rules: bool,
    /// Each mark's word and meaning.
    legend: Vec<[&'static str; 2]>,
    nodes: Vec<Node>,
}

#[derive(Serialize)]
struct Node {
    id: usize,
    parent: Option<usize>,
    depth: usize,
    /// The term and the bindings that say something, short and without the sorts of variables.
    caption: String,
    bindings: Vec<String>,
    /// Each one's word in the legend, and its text.
    marks: Vec<(&'static str, String)>,
    embeds: Option<usize>,
    hits: Vec<String>,
    collapsed: bool,
    step: Option<Step>,
    details: Details,
    compared: Compared,
}

#[derive(Serialize)]
struct Step {
    label: String,
    equation: String,
    position: Vec<usize>,
    redex: String,
    unifier: Vec<String>,
}

#[derive(Serialize)]
struct Details {
    term: String,
    sort: String,
    substitution: Vec<String>,
    /// Each term, and what led to it. Nothing led to the first.
    normalization: Vec<[String; 2]>,
    meta: [String; 2],
}

#[derive(Serialize)]
struct Compared {
    /// The term and then the value of each input.
    row: Vec<String>,
    /// The names of its commutative operators.
    commutative: BTreeSet<String>,
    /// The name and the sort of each.
    variables: Vec<[String; 2]>,
}

impl Picture {
    pub fn whole(exploration: &mut Exploration, selection: &[NodeId], budget: &Budget) -> Shown<Self> {
        let mut nodes = Vec::new();
        describe(&mut nodes, exploration, selection, budget)?;
        Self::new(exploration, nodes, budget)
    }

    /// With as many of the nodes as there is time for.
    pub fn as_time_allows(exploration: &mut Exploration, selection: &[NodeId], budget: &Budget) -> Shown<Self> {
        let mut nodes = Vec::new();
        match describe(&mut nodes, exploration, selection, &budget.share(2)) {
            Err(Fault::Halted(Halt::Time)) if !nodes.is_empty() => {}
            described => described?,
        }
        Self::new(exploration, nodes, budget)
    }

    fn new(exploration: &mut Exploration, nodes: Vec<Node>, budget: &Budget) -> Shown<Self> {
        let published = exploration.tree.published().len();
        let deepest = listing::levels(&exploration.tree).len() - 1;
        let status = listing::status(&mut exploration.tree, budget)?;
        let mut summary = format!("{}, depth {deepest}: {status}.", counted(published, "node"));
        if nodes.len() < published {
            summary += &format!(" Only {} of them are shown.", nodes.len());
        }
        let inputs = exploration.tree.query.variables.iter().take(exploration.tree.row(NodeId::ROOT).len() - 1);
        Ok(Self {
            number: exploration.number.index(),
            module: exploration.module.name().into(),
            input: exploration.input(VariableSorts::Shown, WHOLE),
            inputs: inputs.map(|input| input.name.clone()).collect(),
            summary,
            quiet: Marking::of(exploration, budget)? == Marking::Quiet,
            rules: exploration.tree.search.is_some(),
            legend: legend(&exploration.tree, &nodes),
            nodes,
        })
    }
}

fn legend(tree: &Tree, nodes: &[Node]) -> Vec<[&'static str; 2]> {
    let is_used = |kind: &Kind| nodes.iter().flat_map(|node| &node.marks).any(|mark| mark.0 == kind.word());
    let kinds = <Kind as strum::IntoEnumIterator>::iter().filter(is_used);
    kinds.map(|kind| [kind.word(), kind.meaning(tree)]).collect()
}

fn describe(nodes: &mut Vec<Node>, exploration: &mut Exploration, selection: &[NodeId], budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    let mut hits: Map<NodeId, Vec<TermId>> = Map::default();
    for hit in &exploration.hits {
        hits.entry(hit.node).or_default().extend(&hit.terms);
    }
    let mut describer = Describer {
        brief: Speller::new(&module.syntax, &exploration.tree, VariableSorts::Hidden),
        full: Speller::new(&module.syntax, &exploration.tree, VariableSorts::Shown),
        hits,
        exploration,
        budget,
        folding_budget: budget.share(2).within(FOLDING_TIME),
    };
    for &id in selection {
        budget.check()?;
        nodes.push(describer.node(id)?);
    }
    Ok(())
}

struct Describer<'a> {
    exploration: &'a mut Exploration,
    brief: Speller<'a>,
    full: Speller<'a>,
    hits: Map<NodeId, Vec<TermId>>,
    budget: &'a Budget,
    folding_budget: Budget,
}

impl Describer<'_> {
    fn number(&self, id: NodeId) -> usize {
        self.exploration.tree.number(id).index()
    }

    fn caption(&mut self, id: NodeId, term: TermId) -> String {
        self.brief.elided(&mut self.exploration.tree, id, term, LONGEST_CAPTION)
    }

    fn node(&mut self, id: NodeId) -> Shown<Node> {
        let hits = self.hits.get(&id).cloned().unwrap_or_default();
        Ok(Node {
            id: self.number(id),
            parent: self.exploration.tree.node(id).parent.map(|parent| self.number(parent)),
            depth: self.exploration.depth(id),
            caption: self.caption(id, self.exploration.tree.term(id)),
            bindings: self.brief.substitution(&mut self.exploration.tree, id, Listed::Telling, LONGEST_CAPTION),
            marks: self.marks(id)?.into_iter().map(|mark| (mark.kind.map_or("", Kind::word), mark.text)).collect(),
            embeds: self.exploration.marks(id, self.budget)?.embeds.map(|ancestor| self.number(ancestor)),
            hits: hits.into_iter().map(|term| self.caption(id, term)).collect(),
            collapsed: self.exploration.hidden.contains(&id),
            step: self.step(id)?,
            details: self.details(id)?,
            compared: self.compared(id),
        })
    }

    fn marks(&mut self, id: NodeId) -> Shown<Vec<Mark>> {
        let mut marks = marks(self.exploration, id, Marking::Exported, self.budget)?;
        let tree = &mut self.exploration.tree;
        if tree.is_live(id) && tree.children(id).is_empty() && tree.state(id, self.budget)? == State::Expanded {
            let folding = self.folding_budget.check().and_then(|()| self.exploration.folding(id, &self.folding_budget));
            marks.insert(0, folded(folding.ok().flatten()));
        }
        if self.hits.contains_key(&id) {
            marks.push(Mark::new(Kind::Hit));
        }
        Ok(marks)
    }

    /// The root has none.
    fn step(&mut self, id: NodeId) -> Shown<Option<Step>> {
        let node = self.exploration.tree.node(id);
        let Some((parent, step)) = node.parent.zip(node.step.clone()) else { return Ok(None) };
        let unifier = self.exploration.unifier(id);
        Ok(Some(Step {
            label: law_name(&self.exploration.module, step.law),
            equation: law_text(&self.exploration.module, step.law, VariableSorts::Shown, WHOLE),
            position: self.exploration.step_position(id),
            redex: self.brief.text(&mut self.exploration.tree, parent, step.redex)?,
            unifier: self.brief.unifier(&mut self.exploration.tree, id, &unifier, WHOLE),
        }))
    }

    fn details(&mut self, id: NodeId) -> Shown<Details> {
        let mut normalization = Vec::new();
        for step in self.exploration.normalization(id, self.budget)? {
            if normalization.is_empty() {
                normalization.push([self.brief.text(&mut self.exploration.tree, id, step.before)?, String::new()]);
            }
            let after = self.brief.text(&mut self.exploration.tree, id, step.after)?;
            normalization.push([after, reason(&self.exploration.module, step.by)]);
        }
        let term = self.exploration.tree.term(id);
        Ok(Details {
            term: self.full.text(&mut self.exploration.tree, id, term)?,
            sort: self.exploration.sort_name(id).into(),
            substitution: self.full.substitution(&mut self.exploration.tree, id, Listed::All, WHOLE),
            normalization,
            meta: meta::node(self.exploration, id)?,
        })
    }

    fn compared(&mut self, id: NodeId) -> Compared {
        let tree = &mut self.exploration.tree;
        let terms = tree.row(id).to_vec();
        let mut compared = Compared { row: Vec::new(), commutative: BTreeSet::new(), variables: Vec::new() };
        for &term in &terms {
            compared.row.push(self.brief.elided(tree, id, term, LONGEST_COMPARED));
        }
        for part in tree.store.subterms(&terms) {
            if tree.store.arity(part) > 1 && tree.store.axioms(part).comm {
                compared.commutative.insert(tree.store.signature().op(tree.store.op(part)).name.clone());
            }
        }
        for variable in tree.store.variables(&terms) {
            let name = self.brief.elided(tree, id, variable, WHOLE);
            compared.variables.push([name, tree.store.signature().sorts.name(tree.store.sort(variable)).into()]);
        }
        compared
    }
}
