//! `show tree`: one aligned line for each node, in the width of the terminal.

use std::borrow::Cow;
use std::time::Duration;

use ptree::print_config::{ASCII_CHARS_TICK, UTF_CHARS};
use ptree::{PrintConfig, TreeItem};
use unicode_width::UnicodeWidthStr;

use super::style::{Role, clipped};
use super::terms::{Levels, equation_name, reason};
use super::{Exploration, Out, Shown, Style, Switches, counted};
use crate::budget::{Budget, Halt};
use crate::narrow::{Fate, NodeId, State};
use crate::util::{Map, Set};

/// Without a depth, a larger tree is abridged.
const MOST_LINES: usize = 200;
const INDENT: usize = 3;
const LONGEST_LABEL: usize = 20;
/// Embedding and closedness can be exponential, and a look at the tree should not wait for them.
const MARKING_TIME: Duration = Duration::from_secs(5);

const LEGEND: &[(&str, &str)] = &[
    ("open", "can be expanded"),
    ("leaf", "no variant equation applies"),
    ("embeds", "its term embeds that ancestor's, so the branch may be endless"),
    ("closed", "each of its calls is an instance of the root"),
    ("not closed", "it has a call that is no instance of the root"),
    ("subsumed", "a later variant is more general, so it is not expanded"),
    ("set aside", "that ancestor is subsumed, so it is not expanded"),
    ("hidden", "collapsed; `expand` the node to see them"),
    ("hit", "matches the last query"),
    ("unmarked", "there was no time to work out its marks"),
];

pub struct Window {
    pub from: NodeId,
    /// Counted from the root.
    pub depth: Option<usize>,
}

/// The marks of a node, each with its word in the legend.
pub(super) fn marks(
    exploration: &mut Exploration,
    id: NodeId,
    budget: &Budget,
) -> Shown<Vec<(&'static str, Role, String)>> {
    let mut words = Vec::new();
    let mut add = |key: &'static str, role, detail: String| words.push((key, role, format!("{key}{detail}")));
    let marks = match budget.check().and_then(|()| exploration.marks(id, budget)) {
        Err(Halt::Time) => None,
        marks => Some(marks?),
    };
    match (exploration.tree.node(id).fate, marks.map(|marks| marks.state)) {
        (Fate::Subsumed(_), _) => add(
            "subsumed",
            Role::Faint,
            exploration.subsumer(id).map_or(String::new(), |by| format!(" by {}", exploration.name(by))),
        ),
        (Fate::Orphaned(with), _) => add("set aside", Role::Faint, format!(" with {}", exploration.name(with))),
        (_, Some(State::Leaf)) => add("leaf", Role::Warning, String::new()),
        (_, Some(State::Open)) => add("open", Role::Name, String::new()),
        _ => {}
    }
    match marks {
        None => add("unmarked", Role::Faint, String::new()),
        Some(marks) => {
            if let Some(ancestor) = marks.embeds {
                add("embeds", Role::Good, format!(" {}", exploration.name(ancestor)));
            }
            if marks.state != State::Leaf {
                add(if marks.closed { "closed" } else { "not closed" }, Role::Faint, String::new());
            }
        }
    }
    Ok(words)
}

/// The nodes of one section, for ptree to draw the branches between them.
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
        let children = self.children.get(&self.id).filter(|_| self.room > 0).into_iter().flatten();
        children.map(|&id| Self { id, room: self.room - 1, ..*self }).collect()
    }
}

struct Line {
    id: NodeId,
    branches: String,
    name: String,
    label: String,
    marks: Vec<(&'static str, Role, String)>,
    has_children: bool,
}

struct Drawing<'a> {
    exploration: &'a mut Exploration,
    levels: Levels<'a>,
    switches: Switches,
    style: Style,
    budget: &'a Budget,
}

fn title(out: Out, exploration: &Exploration, switches: Switches, style: Style) -> Shown {
    let title = format!("T{} in {}: ", exploration.number, exploration.module.name());
    let input = exploration.input(switches.sorts, style.width.saturating_sub(title.width()).max(20));
    Ok(writeln!(out, "{}{input}", style.paint(Role::Name, &title))?)
}

/// A new tree: its input, and the input's normal form.
pub fn root(out: Out, exploration: &Exploration, switches: Switches, style: Style) -> Shown {
    title(out, exploration, switches, style)?;
    let term = Levels::new(&exploration.module.syntax, switches.sorts).at(0).elided(
        &exploration.tree.store,
        exploration.tree.term(NodeId::ROOT),
        style.width - 4,
    );
    Ok(writeln!(out, "{}  {term}", style.paint(Role::Name, "V0"))?)
}

pub fn show(
    out: Out,
    exploration: &mut Exploration,
    window: Window,
    switches: Switches,
    style: Style,
    budget: &Budget,
) -> Shown {
    let module = exploration.module.clone();
    title(out, exploration, switches, style)?;
    let (children, left_out) = visible(exploration, &window);
    let (hits, marking): (Set<NodeId>, _) =
        (exploration.hits.iter().map(|hit| hit.node).collect(), budget.clone().within(MARKING_TIME));
    let config = PrintConfig {
        indent: INDENT,
        characters: if style.unicode { UTF_CHARS.into() } else { ASCII_CHARS_TICK.into() },
        ..PrintConfig::default()
    };
    let (room, mut sections, mut lines) = ((style.width / 10).max(2), vec![window.from], Vec::new());
    while let Some(top) = sections.pop() {
        let (mut drawn, pending) = (Vec::new(), sections.len());
        ptree::write_tree_with(&Branch { id: top, children: &children, room }, &mut drawn, &config)?;
        for (branches, id) in String::from_utf8_lossy(&drawn).lines().filter_map(|line| line.split_once('@')) {
            let (id, mut marks) = (id.parse().map_or(NodeId::ROOT, NodeId::new), Vec::new());
            let (node, has_children) = (exploration.tree.node(id), children.contains_key(&id));
            let label = node
                .step
                .as_ref()
                .filter(|_| switches.labels)
                .map(|step| format!("[{}]", clipped(&equation_name(&module, step.equation), LONGEST_LABEL)));
            let cut = has_children && node.depth == exploration.tree.node(top).depth + room;
            if cut {
                sections.insert(pending, id);
                marks.push(("", Role::Faint, "goes on below".into()));
            } else {
                marks = self::marks(exploration, id, &marking)?;
                marks.extend(hits.contains(&id).then(|| ("hit", Role::Highlight, "hit".into())));
                marks.extend(left_out.get(&id).map(|&count| match exploration.hidden.contains(&id) {
                    true => ("hidden", Role::Label, format!("{count} hidden")),
                    false => ("", Role::Faint, format!("+{count} more")),
                }));
            }
            lines.push(Line {
                id,
                branches: branches.into(),
                name: exploration.name(id),
                label: label.unwrap_or_default(),
                marks,
                has_children: has_children && !cut,
            });
        }
    }
    let abridged = left_out.keys().copied().filter(|id| !exploration.hidden.contains(id)).min();
    let mut drawing =
        Drawing { exploration, levels: Levels::new(&module.syntax, switches.sorts), switches, style, budget };
    drawing.lines(out, &lines)?;
    drawing.footer(out, &lines, abridged)
}

/// The children that are shown, and how many descendants are not below each node that has such.
fn visible(exploration: &Exploration, window: &Window) -> (Map<NodeId, Vec<NodeId>>, Map<NodeId, usize>) {
    let (tree, mut children, mut left_out) = (&exploration.tree, Map::<NodeId, Vec<NodeId>>::default(), Map::default());
    // For each node under the window's top: itself if it is shown, or else its nearest shown ancestor.
    let (mut shown_by, mut shown) = (Map::from_iter([(window.from, window.from)]), 1);
    for &id in tree.published() {
        let Some((parent, &by)) = tree.node(id).parent.and_then(|parent| Some((parent, shown_by.get(&parent)?))) else {
            continue;
        };
        let fits = window.depth.map_or(shown < MOST_LINES, |depth| tree.node(id).depth <= depth);
        if by == parent && fits && !exploration.hidden.contains(&parent) {
            children.entry(parent).or_default().push(id);
            shown_by.insert(id, id);
            shown += 1;
        } else {
            *left_out.entry(by).or_default() += 1;
            shown_by.insert(id, by);
        }
    }
    (children, left_out)
}

impl Drawing<'_> {
    fn lines(&mut self, out: Out, lines: &[Line]) -> Shown {
        let (style, widest) = (self.style, |width: &dyn Fn(&Line) -> usize| lines.iter().map(width).max().unwrap_or(0));
        let marks_width = |line: &Line| line.marks.iter().map(|(.., text)| text.width() + 2).sum::<usize>();
        let head = widest(&|line| {
            line.branches.width() + line.name.len() + line.label.width() + usize::from(!line.label.is_empty())
        }) + 2;
        let room = style.width.saturating_sub(head + widest(&marks_width)).max(style.width / 4);
        let tree = &self.exploration.tree;
        let terms: Vec<String> = lines
            .iter()
            .map(|line| {
                clipped(&self.levels.at(tree.node(line.id).depth).elided(&tree.store, tree.term(line.id), room), room)
            })
            .collect();
        let term_width = terms.iter().map(|term| term.width()).max().unwrap_or(0);
        for (index, (line, term)) in lines.iter().zip(&terms).enumerate() {
            self.budget.spend(64)?;
            if index > 0 && line.branches.is_empty() {
                writeln!(out)?;
            }
            let used = line.branches.width() + line.name.len() + 1;
            let start = [
                style.paint(Role::Faint, &line.branches),
                style.paint(Role::Name, &line.name),
                " ".into(),
                style.padded(Role::Label, &line.label, head - used),
            ]
            .concat();
            let marks: String =
                line.marks.iter().map(|(_, role, text)| format!("  {}", style.paint(*role, text))).collect();
            let (term_text, below) = (self.highlighted(line.id, term), self.continuation(line));
            if head + term_width + marks_width(line) <= style.width {
                writeln!(
                    out,
                    "{}",
                    format!("{start}{term_text}{}{marks}", " ".repeat(term_width - term.width())).trim_end()
                )?;
            } else {
                writeln!(out, "{start}{term_text}\n{}{marks}", style.paint(Role::Faint, &below))?;
            }
            if index == 0 || !line.branches.is_empty() {
                for detail in self.details(line.id)? {
                    writeln!(
                        out,
                        "{}",
                        style.paint(Role::Faint, &clipped(&format!("{below}  {detail}"), style.width))
                    )?;
                }
            }
        }
        Ok(())
    }

    /// The branches that pass below a line.
    fn continuation(&self, line: &Line) -> String {
        let bar = if self.style.unicode { '│' } else { '|' };
        let passing =
            line.branches.chars().map(|character| if matches!(character, '│' | '├' | '|') { bar } else { ' ' });
        passing.chain([if line.has_children { bar } else { ' ' }]).collect()
    }

    fn highlighted(&mut self, id: NodeId, text: &str) -> String {
        let (tree, mut result, mut rest) = (&self.exploration.tree, String::new(), text);
        for &term in
            self.exploration.hits.iter().filter(|hit| self.style.color && hit.node == id).flat_map(|hit| &hit.terms)
        {
            let wanted = self.levels.at(tree.node(id).depth).elided(&tree.store, term, text.len() + 4);
            let is_edge = |side: Option<char>| side.is_none_or(|character| " ,()[]{}".contains(character));
            let mut places = rest.match_indices(&wanted).map(|(at, _)| at);
            if let Some(at) = places
                .find(|&at| is_edge(rest[..at].chars().last()) && is_edge(rest[at + wanted.len()..].chars().next()))
            {
                result += &rest[..at];
                result += &self.style.paint(Role::Highlight, &wanted);
                rest = &rest[at + wanted.len()..];
            }
        }
        result + rest
    }

    /// The lines that the switches add below a node.
    fn details(&mut self, id: NodeId) -> Shown<Vec<String>> {
        let (exploration, width, mut details) = (&mut *self.exploration, self.style.width, Vec::new());
        let depth = exploration.tree.node(id).depth;
        let unifier = if self.switches.unifiers { exploration.unifier(id) } else { Vec::new() };
        let trace = if self.switches.normalization { exploration.normalization(id, self.budget)? } else { Vec::new() };
        let mut text = |depth, term| self.levels.at(depth).elided(&exploration.tree.store, term, width);
        let unifier: Vec<String> = unifier
            .iter()
            .map(|&(variable, value)| format!("{} --> {}", text(depth + 1, variable), text(depth, value)))
            .collect();
        details.extend((!unifier.is_empty()).then(|| format!("unifier {}", unifier.join(", "))));
        details.extend(trace.first().map(|step| format!("from {}", text(depth, step.before))));
        details.extend(
            trace
                .iter()
                .map(|step| format!("   = {}   by {}", text(depth, step.after), reason(&exploration.module, step.by))),
        );
        if self.switches.substitutions {
            let bindings = exploration.variable_names().into_iter().zip(&exploration.tree.row(id)[1..]);
            details.extend(bindings.map(|(name, &value)| format!("{name} --> {}", text(depth, value))));
        }
        Ok(details)
    }

    fn footer(&mut self, out: Out, lines: &[Line], abridged: Option<NodeId>) -> Shown {
        let (style, exploration) = (self.style, &mut *self.exploration);
        let deepest = exploration.tree.published().iter().map(|&id| exploration.tree.node(id).depth).max().unwrap_or(0);
        let status = super::listing::status(&mut exploration.tree, self.budget)?;
        writeln!(out)?;
        style.paragraph(
            out,
            "",
            &format!("{}, depth {deepest}: {status}.", counted(exploration.tree.published().len(), "node")),
        )?;
        if let Some(id) = abridged {
            let name = exploration.name(id);
            style.paragraph(out, "", &format!("Abridged: `show tree {name} .` shows a subtree, and `show tree depth {deepest} .` shows everything."))?;
        }
        let used: Vec<_> = LEGEND
            .iter()
            .filter(|(key, _)| lines.iter().any(|line| line.marks.iter().any(|mark| mark.0 == *key)))
            .collect();
        for (index, (key, meaning)) in used.into_iter().enumerate() {
            writeln!(
                out,
                "{}",
                style.paint(
                    Role::Faint,
                    &clipped(&format!("{:8}{key}: {meaning}", if index == 0 { "Legend" } else { "" }), style.width)
                )
            )?;
        }
        Ok(())
    }
}
