//! Two columns of text beside a gutter of titles, wrapped to the terminal, with their differences marked.

use unicode_width::UnicodeWidthStr;

use super::difference::Token;
use crate::view::style::{Role, clipped};
use crate::view::{Out, Shown, Style};

const LONGEST_TITLE: usize = 24;
const NARROWEST_COLUMN: usize = 8;
/// After a title.
const GAP: usize = 2;

pub struct Row {
    pub title: String,
    pub tokens: [Vec<Token>; 2],
}

/// One line of one column.
#[derive(Clone, Default)]
struct Line {
    text: String,
    /// Without colour, these stand below the differences.
    carets: String,
}

struct Layout {
    gutter: usize,
    column: usize,
    bar: String,
    style: Style,
}

pub fn write(out: Out, names: [&str; 2], rows: &[Row], style: Style) -> Shown {
    let layout = Layout::new(names, rows, style);
    let left = style.padded(Role::Name, names[0], layout.column);
    let right = style.paint(Role::Name, names[1]);
    writeln!(out, "{}{left}{}{right}", " ".repeat(layout.gutter), layout.bar)?;
    for row in rows {
        layout.row(out, row)?;
    }
    Ok(())
}

impl Layout {
    fn new(names: [&str; 2], rows: &[Row], style: Style) -> Self {
        let bar = if style.unicode { " │ " } else { " | " };
        let widest_title = rows.iter().map(|row| row.title.width()).max().unwrap_or(0);
        let gutter = widest_title.min(LONGEST_TITLE) + GAP;
        let width_of = |tokens: &Vec<Token>| tokens.iter().map(|token| token.text.width()).sum();
        let widths = rows.iter().flat_map(|row| &row.tokens).map(width_of);
        let widest = widths.chain(names.map(str::len)).max().unwrap_or(0) + 1;
        let room = style.width.saturating_sub(gutter + bar.width()) / 2;
        Self { gutter, column: widest.min(room).max(NARROWEST_COLUMN), bar: style.paint(Role::Faint, bar), style }
    }

    fn row(&self, out: Out, row: &Row) -> Shown {
        let [left, right] = row.tokens.each_ref().map(|tokens| self.wrapped(tokens));
        let mut blank = Line::default();
        self.pad(&mut blank, 0);
        let mut title = row.title.as_str();
        for index in 0..left.len().max(right.len()) {
            let left = left.get(index).unwrap_or(&blank);
            let right = right.get(index).unwrap_or(&blank);
            self.line(out, title, &left.text, &right.text)?;
            title = "";
            if left.carets.contains('^') || right.carets.contains('^') {
                self.line(out, "", &left.carets, &right.carets)?;
            }
        }
        Ok(())
    }

    fn line(&self, out: Out, title: &str, left: &str, right: &str) -> Shown {
        let title = self.style.padded(Role::Faint, &clipped(title, self.gutter - GAP), self.gutter);
        Ok(writeln!(out, "{}", format!("{title}{left}{}{right}", self.bar).trim_end())?)
    }

    /// At least one line, each exactly as wide as a column.
    fn wrapped(&self, tokens: &[Token]) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut line = Line::default();
        let mut used = 0;
        for token in tokens {
            let text = clipped(&token.text, self.column);
            if used + text.width() > self.column {
                self.pad(&mut line, used);
                lines.push(std::mem::take(&mut line));
                used = 0;
            }
            let word = text.trim_end();
            let role = if token.differs { Role::Highlight } else { Role::Plain };
            let caret = if token.differs && !self.style.color { "^" } else { " " };
            line.text += &self.style.padded(role, word, text.width());
            line.carets += &self.style.padded(Role::Plain, &caret.repeat(word.width()), text.width());
            used += text.width();
        }
        self.pad(&mut line, used);
        lines.push(line);
        lines
    }

    fn pad(&self, line: &mut Line, used: usize) {
        let blanks = " ".repeat(self.column - used);
        line.text += &blanks;
        line.carets += &blanks;
    }
}
