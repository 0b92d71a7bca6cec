//! Writes a tree's lines in four columns: the head (branches, name and label), the term, the bindings, and the marks.
//!
//! The columns are aligned as far as the width allows. What does not fit beside the term goes on the lines below it.

use unicode_width::UnicodeWidthStr;

use super::outline::Line;
use crate::budget::Budget;
use crate::narrow::NodeId;
use crate::term::TermId;
use crate::view::exploration::{Listed, Speller};
use crate::view::style::{Role, clipped};
use crate::view::terms::reason;
use crate::view::{Exploration, Out, Shown, Style, Switches};

/// Between two columns, and between two marks.
const GAP: usize = 2;
/// Of a node with more, the others are only counted.
const MOST_BINDINGS: usize = 12;

pub struct Drawing<'a> {
    pub exploration: &'a mut Exploration,
    pub speller: Speller<'a>,
    pub switches: Switches,
    pub style: Style,
    pub budget: &'a Budget,
}

/// A line with its texts.
struct Row<'a> {
    line: &'a Line,
    term: String,
    /// Each with its brace or comma: `{X --> a,` and `Y --> b}`.
    bindings: Vec<String>,
}

impl Row<'_> {
    /// On one line, with the gap before them.
    fn bindings_width(&self) -> usize {
        if self.bindings.is_empty() { 0 } else { GAP + self.bindings.join(" ").width() }
    }

    fn marks_width(&self) -> usize {
        self.line.marks.iter().map(|mark| GAP + mark.text.width()).sum()
    }
}

/// Where the columns start. The bindings and the marks start with a gap.
#[derive(Clone, Copy)]
struct Columns {
    term: usize,
    /// In a crowded tree this is 0, and each node's follow its term at once.
    bindings: usize,
    /// Unless all marks fit in one column, this is the width, and they all end at the right edge.
    marks: usize,
    /// For bindings on a line of their own. If some are too long for the terms' column, all start under the label.
    below: Option<usize>,
}

fn before_label(line: &Line) -> usize {
    line.branches.width() + line.name.len() + 1
}

fn head_width(line: &Line) -> usize {
    let label = if line.label.is_empty() { 0 } else { 1 + line.label.width() };
    line.branches.width() + line.name.len() + label
}

impl Drawing<'_> {
    pub fn lines(&mut self, out: Out, lines: &[Line]) -> Shown {
        // The terms get the room that the heads leave, but at least a quarter of the line.
        let head = lines.iter().map(head_width).max().unwrap_or(0) + GAP;
        let room = self.style.width.saturating_sub(head).max(self.style.width / 4);
        let mut rows = Vec::new();
        for line in lines {
            self.budget.spend(64)?;
            let term = clipped(&self.elided(line.id, self.exploration.tree.term(line.id), room), room);
            rows.push(Row { line, term, bindings: self.bindings(line) });
        }
        let columns = self.columns(head, &rows);

        for (index, row) in rows.iter().enumerate() {
            self.budget.spend(64)?;
            // The top of a later section has been shown with its details already.
            let is_repeated = index > 0 && row.line.branches.is_empty();
            if is_repeated {
                writeln!(out)?;
            }
            self.row(out, row, columns)?;
            if !is_repeated {
                self.write_details(out, row.line)?;
            }
        }
        Ok(())
    }

    fn elided(&mut self, id: NodeId, term: TermId, width: usize) -> String {
        self.speller.elided(&mut self.exploration.tree, id, term, width)
    }

    /// Those that say something, unless the whole substitution is listed below the node.
    fn bindings(&mut self, line: &Line) -> Vec<String> {
        if !self.switches.bindings || self.switches.substitutions {
            return Vec::new();
        }
        let tree = &mut self.exploration.tree;
        let mut bindings = self.speller.substitution(tree, line.id, Listed::Telling, self.style.width);
        if bindings.len() > MOST_BINDINGS {
            let others = bindings.split_off(MOST_BINDINGS - 1);
            bindings.push(format!("and {} more", others.len()));
        }
        let room = self.style.width.saturating_sub(before_label(line) + "{}".len());
        let mut pieces = Vec::new();
        for (index, binding) in bindings.iter().enumerate() {
            let opening = if index == 0 { "{" } else { "" };
            let closing = if index + 1 == bindings.len() { "}" } else { "," };
            pieces.push(format!("{opening}{}{closing}", clipped(binding, room)));
        }
        pieces
    }

    fn fits_one_line(&self, head: usize, row: &Row) -> bool {
        head + row.term.width() + row.bindings_width() + row.marks_width() <= self.style.width
    }

    fn columns(&self, head: usize, rows: &[Row]) -> Columns {
        let width = self.style.width;
        let (short, long): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(|row| self.fits_one_line(head, row));
        let mut bindings = head + short.iter().map(|row| row.term.width()).max().unwrap_or(0);
        if short.iter().any(|row| bindings + row.bindings_width() + row.marks_width() > width) {
            bindings = 0;
        }
        let widest_bindings = short.iter().map(|row| row.bindings_width()).max().unwrap_or(0);
        let mut marks = bindings + widest_bindings;
        if bindings == 0 || rows.iter().any(|row| marks + row.marks_width() > width) {
            marks = width;
        }
        let fits_below = long.iter().all(|row| head + row.bindings_width().max(row.marks_width()) <= width + GAP);
        Columns { term: head, bindings, marks, below: fits_below.then_some(head) }
    }

    fn row(&mut self, out: Out, row: &Row, columns: Columns) -> Shown {
        let style = self.style;
        let line = row.line;
        let branches = style.paint(Role::Faint, &line.branches);
        let name = style.paint(Role::Name, &line.name);
        let label = style.padded(Role::Label, &line.label, columns.term - before_label(line));
        let mut text = format!("{branches}{name} {label}{}", self.highlighted(line.id, &row.term));
        let mut used = columns.term + row.term.width();

        let mut below = Vec::new();
        let indent = columns.below.unwrap_or(before_label(line));
        if !self.fits_one_line(columns.term, row) {
            below = self.wrapped(&row.bindings, style.width.saturating_sub(indent));
        } else if !row.bindings.is_empty() {
            let padding = columns.bindings.saturating_sub(used);
            text += &" ".repeat(padding + GAP);
            text += &style.paint(Role::Binding, &row.bindings.join(" "));
            used += padding + row.bindings_width();
        }

        // Marks that do not fit go below.
        let marks: Vec<String> = line.marks.iter().map(|mark| style.paint(mark.role(), &mark.text)).collect();
        let marks = marks.join(&" ".repeat(GAP));
        if used + row.marks_width() <= style.width {
            let start = columns.marks.clamp(used, style.width - row.marks_width());
            text += &" ".repeat(start - used + GAP);
            text += &marks;
        } else if !marks.is_empty() {
            below.push(marks);
        }

        writeln!(out, "{}", text.trim_end())?;
        let margin = style.padded(Role::Faint, &self.continuation(line), indent);
        for text in below {
            writeln!(out, "{margin}{text}")?;
        }
        Ok(())
    }

    /// As many bindings on a line as fit in `room`.
    fn wrapped(&self, bindings: &[String], room: usize) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for binding in bindings {
            match lines.last_mut() {
                Some(last) if last.width() + 1 + binding.width() <= room => *last += &format!(" {binding}"),
                Some(_) => lines.push(format!(" {binding}")),
                None => lines.push(binding.clone()),
            }
        }
        lines.iter().map(|line| self.style.paint(Role::Binding, line)).collect()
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
            let wanted = self.elided(id, term, text.len() + 4);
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
        let width = self.style.width;
        let mut details = Vec::new();
        if self.switches.unifiers {
            details.extend(self.unifier(line.id));
        }
        if self.switches.normalization {
            details.extend(self.normalization(line.id)?);
        }
        if self.switches.substitutions {
            details.extend(self.speller.substitution(&mut self.exploration.tree, line.id, Listed::All, width));
        }
        let below = self.continuation(line);
        for detail in details {
            let text = clipped(&format!("{below}  {detail}"), width);
            writeln!(out, "{}", self.style.paint(Role::Faint, &text))?;
        }
        Ok(())
    }

    fn unifier(&mut self, id: NodeId) -> Option<String> {
        let pairs = self.exploration.unifier(id);
        let bindings = self.speller.unifier(&mut self.exploration.tree, id, &pairs, self.style.width);
        (!bindings.is_empty()).then(|| format!("unifier {}", bindings.join(", ")))
    }

    fn normalization(&mut self, id: NodeId) -> Shown<Vec<String>> {
        let mut lines = Vec::new();
        for step in self.exploration.normalization(id, self.budget)? {
            if lines.is_empty() {
                lines.push(format!("from {}", self.elided(id, step.before, self.style.width)));
            }
            let after = self.elided(id, step.after, self.style.width);
            lines.push(format!("   = {after}   by {}", reason(&self.exploration.module, step.by)));
        }
        Ok(lines)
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
