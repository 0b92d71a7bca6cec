//! Which nodes are shown, in what order, and with what branches, labels and marks.
//!
//! A tree that is too deep for the terminal is cut into sections. A node at the foot of one is the top of a later one.

use std::borrow::Cow;
use std::time::Duration;

use ptree::print_config::{ASCII_CHARS_TICK, UTF_CHARS};
use ptree::{PrintConfig, TreeItem};

use super::marks::{Kind, Mark, Marking, marks};
use crate::budget::Budget;
use crate::narrow::NodeId;
use crate::util::{Map, Set};
use crate::view::rules::law_name;
use crate::view::style::clipped;
use crate::view::{Exploration, Shown, Style, Switches};

/// Without a depth, a larger tree is abridged.
const MOST_LINES: usize = 200;
const INDENT: usize = 3;
const LONGEST_LABEL: usize = 20;
/// Embedding and closedness can be exponential, and a look at the tree should not wait for them.
pub const MARKING_TIME: Duration = Duration::from_secs(5);

pub struct Window {
    pub from: NodeId,
    /// Counted from the root.
    pub depth: Option<usize>,
    /// If there are such, all other nodes are passed over in silence.
    pub only: Option<Set<NodeId>>,
}

pub struct Line {
    pub id: NodeId,
    /// What stands before the name. It is empty at the top of a section.
    pub branches: String,
    pub name: String,
    pub label: String,
    pub marks: Vec<Mark>,
    /// In this section.
    pub has_children: bool,
}

pub struct Outline {
    top: NodeId,
    /// Those that are shown.
    children: Map<NodeId, Vec<NodeId>>,
    /// For a shown node, how many nodes are not shown and have it as their nearest shown ancestor.
    left_out: Map<NodeId, usize>,
    hits: Set<NodeId>,
    switches: Switches,
    style: Style,
}

impl Outline {
    pub fn new(exploration: &Exploration, window: &Window, switches: Switches, style: Style) -> Self {
        let mut children: Map<NodeId, Vec<NodeId>> = Map::default();
        let mut left_out = Map::default();
        // For each node under the window's top: itself if it is shown, or else its nearest shown ancestor.
        let mut shown_by = Map::from_iter([(window.from, window.from)]);
        let mut shown = 1;
        for &id in exploration.tree.published() {
            let Some(parent) = exploration.tree.node(id).parent else { continue };
            let Some(&ancestor) = shown_by.get(&parent) else { continue };
            if window.only.as_ref().is_some_and(|only| !only.contains(&id)) {
                continue;
            }
            let fits = match window.depth {
                Some(depth) => exploration.depth(id) <= depth,
                None => shown < MOST_LINES,
            };
            if ancestor == parent && fits && !exploration.hidden.contains(&parent) {
                children.entry(parent).or_default().push(id);
                shown_by.insert(id, id);
                shown += 1;
            } else {
                *left_out.entry(ancestor).or_default() += 1;
                shown_by.insert(id, ancestor);
            }
        }
        let hits = exploration.hits.iter().map(|hit| hit.node).collect();
        Self { top: window.from, children, left_out, hits, switches, style }
    }

    /// The first node below which some are left out, although the user has not collapsed it.
    pub fn first_abridged(&self, exploration: &Exploration) -> Option<NodeId> {
        self.left_out.keys().copied().filter(|id| !exploration.hidden.contains(id)).min()
    }

    pub fn lines(&self, exploration: &mut Exploration, budget: &Budget) -> Shown<Vec<Line>> {
        let marking = if self.switches.marks { Marking::Full } else { Marking::of(exploration, budget)? };
        let marking_budget = budget.clone().within(MARKING_TIME);
        let height = (self.style.width / 10).max(2);
        let mut lines = Vec::new();
        let mut tops = vec![self.top];
        while let Some(top) = tops.pop() {
            let mut feet = Vec::new();
            for (branches, id) in self.section(top, height)? {
                let has_children = self.children.contains_key(&id);
                let is_foot = has_children && exploration.depth(id) == exploration.depth(top) + height;
                let marks = if is_foot {
                    feet.push(id);
                    vec![Mark::remark("goes on below".into())]
                } else {
                    self.marks(exploration, id, marking, &marking_budget)?
                };
                let name = exploration.name(id);
                let label = self.label(exploration, id);
                lines.push(Line { id, branches, name, label, marks, has_children: has_children && !is_foot });
            }
            // The first foot's section comes next.
            tops.extend(feet.into_iter().rev());
        }
        Ok(lines)
    }

    /// The nodes down to `height` levels below `top`, each after its branches.
    fn section(&self, top: NodeId, height: usize) -> Shown<Vec<(String, NodeId)>> {
        let characters = if self.style.unicode { UTF_CHARS } else { ASCII_CHARS_TICK };
        let config = PrintConfig { indent: INDENT, characters: characters.into(), ..PrintConfig::default() };
        let mut drawn = Vec::new();
        ptree::write_tree_with(&Branch { id: top, children: &self.children, room: height }, &mut drawn, &config)?;
        let mut section = Vec::new();
        for line in String::from_utf8_lossy(&drawn).lines() {
            if let Some((branches, id)) = line.split_once('@') {
                section.push((branches.into(), id.parse().map_or(NodeId::ROOT, NodeId::new)));
            }
        }
        Ok(section)
    }

    fn label(&self, exploration: &Exploration, id: NodeId) -> String {
        match &exploration.tree.node(id).step {
            Some(step) if self.switches.labels => {
                format!("[{}]", clipped(&law_name(&exploration.module, step.law), LONGEST_LABEL))
            }
            _ => String::new(),
        }
    }

    fn marks(&self, exploration: &mut Exploration, id: NodeId, marking: Marking, budget: &Budget) -> Shown<Vec<Mark>> {
        let mut marks = marks(exploration, id, marking, budget)?;
        if self.hits.contains(&id) {
            marks.push(Mark::new(Kind::Hit));
        }
        if let Some(count) = self.left_out.get(&id) {
            if exploration.hidden.contains(&id) {
                marks.push(Mark { kind: Some(Kind::Hidden), text: format!("{count} hidden") });
            } else {
                marks.push(Mark::remark(format!("+{count} more")));
            }
        }
        Ok(marks)
    }
}

/// The nodes of one section, for ptree to draw the branches between them. A node is written as `@` and its id.
#[derive(Clone)]
struct Branch<'a> {
    id: NodeId,
    children: &'a Map<NodeId, Vec<NodeId>>,
    /// Levels that may still be drawn below it.
    room: usize,
}

impl TreeItem for Branch<'_> {
    type Child = Self;

    fn write_self<W: std::io::Write>(&self, out: &mut W, _: &ptree::Style) -> std::io::Result<()> {
        write!(out, "@{}", self.id)
    }

    fn children(&self) -> Cow<'_, [Self]> {
        match self.children.get(&self.id) {
            Some(children) if self.room > 0 => {
                children.iter().map(|&id| Self { id, room: self.room - 1, ..*self }).collect()
            }
            _ => Cow::Borrowed(&[]),
        }
    }
}
