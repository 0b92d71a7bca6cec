//! What the output device can do, what the user wants to see, and the roles that text can have.

use colored::{ColoredString, Colorize};
use unicode_width::UnicodeWidthStr;

use super::{Out, Shown};

#[derive(Clone, Copy)]
pub struct Style {
    pub color: bool,
    pub unicode: bool,
    pub width: usize,
}

/// The `set show` options.
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Switches {
    pub command: bool,
    pub timing: bool,
    pub stats: bool,
    pub labels: bool,
    pub unifiers: bool,
    pub substitutions: bool,
    pub sorts: bool,
    pub normalization: bool,
}

impl Default for Switches {
    fn default() -> Self {
        Self {
            command: true,
            timing: false,
            stats: true,
            labels: true,
            unifiers: false,
            substitutions: false,
            sorts: false,
            normalization: false,
        }
    }
}

impl Switches {
    pub fn named(&mut self, name: &str) -> &mut bool {
        match name {
            "command" => &mut self.command,
            "timing" => &mut self.timing,
            "stats" => &mut self.stats,
            "labels" => &mut self.labels,
            "unifiers" => &mut self.unifiers,
            "substitutions" => &mut self.substitutions,
            "sorts" => &mut self.sorts,
            _ => &mut self.normalization,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Name,
    Label,
    Faint,
    Good,
    Warning,
    Bad,
    Highlight,
}

impl Style {
    pub fn paint(self, role: Role, text: &str) -> String {
        let painted: ColoredString = match role {
            _ if !self.color || text.is_empty() => return text.into(),
            Role::Plain => return text.into(),
            Role::Name => text.bold(),
            Role::Label => text.cyan(),
            Role::Faint => text.dimmed(),
            Role::Good => text.green(),
            Role::Warning => text.yellow(),
            Role::Bad => text.red().bold(),
            Role::Highlight => text.magenta().bold().underline(),
        };
        painted.to_string()
    }

    /// The text in its role, then blanks up to `width` columns.
    pub fn padded(self, role: Role, text: &str, width: usize) -> String {
        self.paint(role, text) + &" ".repeat(width.saturating_sub(text.width()))
    }

    /// A sentence broken into lines that fit, each after `indent`.
    pub fn paragraph(self, out: Out, indent: &str, text: &str) -> Shown {
        let mut line = String::new();
        for word in text.split(' ') {
            if !line.is_empty() && indent.len() + line.width() + 1 + word.width() > self.width.min(100) {
                writeln!(out, "{indent}{}", std::mem::take(&mut line))?;
            }
            line += if line.is_empty() { "" } else { " " };
            line += word;
        }
        Ok(writeln!(out, "{indent}{line}")?)
    }

    /// Aligned columns under a faint heading. Those listed in `right` hold numbers.
    pub fn table(self, out: Out, heading: &[&str], right: &[usize], rows: &[Vec<(Role, String)>]) -> Shown {
        let heading: Vec<(Role, String)> = heading.iter().map(|&title| (Role::Faint, title.into())).collect();
        let widths: Vec<usize> = (0..heading.len())
            .map(|column| rows.iter().chain([&heading]).map(|row| row[column].1.width()).max().unwrap_or(0))
            .collect();
        for row in [&heading].into_iter().chain(rows) {
            let cells = row.iter().enumerate().map(|(column, (role, text))| match right.contains(&column) {
                true => " ".repeat(widths[column] - text.width()) + &self.paint(*role, text),
                false => self.padded(*role, text, widths[column]),
            });
            writeln!(out, "  {}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        Ok(())
    }
}

/// `1 node`, `2 nodes`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// At most `width` columns of the text, ending in `...` if some is left out.
pub fn clipped(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let mut used = 3;
    let kept = text.chars().take_while(|&character| {
        used += unicode_width::UnicodeWidthChar::width(character).unwrap_or(0);
        used <= width
    });
    kept.chain("...".chars()).collect()
}
