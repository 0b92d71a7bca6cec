//! Writes a tree's lines in three columns: the head (branches, name and label), the term, and the marks.

use unicode_width::UnicodeWidthStr;

use super::outline::Line;
use crate::budget::Budget;
use crate::narrow::NodeId;
use crate::term::TermId;
use crate::view::style::{Role, clipped};
use crate::view::terms::{Levels, reason};
use crate::view::{Exploration, Out, Shown, Style, Switches};

/// Between two columns, and between two marks.
const GAP: usize = 2;

pub struct Drawing<'a> {
    pub exploration: &'a mut Exploration,
    pub levels: Levels<'a>,
    pub switches: Switches,
    pub style: Style,
    pub budget: &'a Budget,
}

#[derive(Clone, Copy)]
struct Widths {
    head: usize,
    term: usize,
}

fn head_width(line: &Line) -> usize {
    let label = if line.label.is_empty() { 0 } else { 1 + line.label.width() };
    line.branches.width() + line.name.len() + label
}

fn marks_width(line: &Line) -> usize {
    line.marks.iter().map(|mark| GAP + mark.text.width()).sum()
}

impl Drawing<'_> {
    pub fn lines(&mut self, out: Out, lines: &[Line]) -> Shown {
        // The terms get the room that the other columns leave, but at least a quarter of the line.
        let head = lines.iter().map(head_width).max().unwrap_or(0) + GAP;
        let marks = lines.iter().map(marks_width).max().unwrap_or(0);
        let room = self.style.width.saturating_sub(head + marks).max(self.style.width / 4);
        let terms: Vec<String> = lines.iter().map(|line| self.node_term(line.id, room)).collect();
        let widths = Widths { head, term: terms.iter().map(|term| term.width()).max().unwrap_or(0) };

        for (index, (line, term)) in lines.iter().zip(&terms).enumerate() {
            self.budget.spend(64)?;
            // The top of a later section has been shown with its details already.
            let is_repeated = index > 0 && line.branches.is_empty();
            if is_repeated {
                writeln!(out)?;
            }
            self.line(out, line, term, widths)?;
            if !is_repeated {
                self.write_details(out, line)?;
            }
        }
        Ok(())
    }

    fn elided(&mut self, depth: usize, term: TermId, width: usize) -> String {
        self.levels.elided(depth, &self.exploration.tree.store, term, width)
    }

    fn node_term(&mut self, id: NodeId, room: usize) -> String {
        let text = self.elided(self.exploration.depth(id), self.exploration.tree.term(id), room);
        clipped(&text, room)
    }

    /// Marks that do not fit go on a line of their own.
    fn line(&mut self, out: Out, line: &Line, term: &str, widths: Widths) -> Shown {
        let style = self.style;
        let branches = style.paint(Role::Faint, &line.branches);
        let name = style.paint(Role::Name, &line.name);
        let before_label = line.branches.width() + line.name.len() + 1;
        let label = style.padded(Role::Label, &line.label, widths.head - before_label);
        let start = format!("{branches}{name} {label}{}", self.highlighted(line.id, term));
        let mut marks = String::new();
        for mark in &line.marks {
            marks += &" ".repeat(GAP);
            marks += &style.paint(mark.role(), &mark.text);
        }
        if widths.head + widths.term + marks_width(line) <= style.width {
            let padding = " ".repeat(widths.term - term.width());
            writeln!(out, "{}", format!("{start}{padding}{marks}").trim_end())?;
        } else {
            writeln!(out, "{start}\n{}{marks}", style.paint(Role::Faint, &self.continuation(line)))?;
        }
        Ok(())
    }

    /// The branches that pass below a line.
    fn continuation(&self, line: &Line) -> String {
        let bar = if self.style.unicode { '│' } else { '|' };
        let mut passing = String::new();
        for character in line.branches.chars() {
            passing.push(if matches!(character, '│' | '├' | '|') { bar } else { ' ' });
        }
        passing.push(if line.has_children { bar } else { ' ' });
        passing
    }

    /// The text of a node's term, with the last query's hits painted from left to right.
    fn highlighted(&mut self, id: NodeId, text: &str) -> String {
        if !self.style.color {
            return text.into();
        }
        let hits = self.exploration.hits.iter().filter(|hit| hit.node == id);
        let terms: Vec<TermId> = hits.flat_map(|hit| &hit.terms).copied().collect();
        let mut painted = String::new();
        let mut rest = text;
        for term in terms {
            let wanted = self.elided(self.exploration.depth(id), term, text.len() + 4);
            if let Some(at) = find_whole(rest, &wanted) {
                painted += &rest[..at];
                painted += &self.style.paint(Role::Highlight, &wanted);
                rest = &rest[at + wanted.len()..];
            }
        }
        painted + rest
    }

    /// The lines that the switches add below a node.
    fn write_details(&mut self, out: Out, line: &Line) -> Shown {
        let mut details = Vec::new();
        if self.switches.unifiers {
            details.extend(self.unifier(line.id));
        }
        if self.switches.normalization {
            details.extend(self.normalization(line.id)?);
        }
        if self.switches.substitutions {
            details.extend(self.substitution(line.id));
        }
        let below = self.continuation(line);
        for detail in details {
            let text = clipped(&format!("{below}  {detail}"), self.style.width);
            writeln!(out, "{}", self.style.paint(Role::Faint, &text))?;
        }
        Ok(())
    }

    fn unifier(&mut self, id: NodeId) -> Option<String> {
        let bindings = self.exploration.unifier_lines(id, &mut self.levels, self.style.width);
        (!bindings.is_empty()).then(|| format!("unifier {}", bindings.join(", ")))
    }

    fn normalization(&mut self, id: NodeId) -> Shown<Vec<String>> {
        let depth = self.exploration.depth(id);
        let mut lines = Vec::new();
        for step in self.exploration.normalization(id, self.budget)? {
            if lines.is_empty() {
                lines.push(format!("from {}", self.elided(depth, step.before, self.style.width)));
            }
            let after = self.elided(depth, step.after, self.style.width);
            lines.push(format!("   = {after}   by {}", reason(&self.exploration.module, step.by)));
        }
        Ok(lines)
    }

    fn substitution(&mut self, id: NodeId) -> Vec<String> {
        self.exploration.substitution_lines(id, &mut self.levels, self.style.width)
    }
}

/// The first place at which `wanted` stands in `text` and is not a part of a longer word.
fn find_whole(text: &str, wanted: &str) -> Option<usize> {
    let is_edge = |neighbour: Option<char>| neighbour.is_none_or(|character| " ,()[]{}".contains(character));
    for (at, _) in text.match_indices(wanted) {
        let before = text[..at].chars().next_back();
        let after = text[at + wanted.len()..].chars().next();
        if is_edge(before) && is_edge(after) {
            return Some(at);
        }
    }
    None
}
