//! What the output device can do, what the user wants to see, and the roles that text can have.

use colored::{ColoredString, Colorize};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Out, Shown};

#[derive(Clone, Copy)]
pub struct Style {
    pub color: bool,
    pub unicode: bool,
    pub width: usize,
}

/// Whether a variable is printed as `X:Nat` or as `X`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum VariableSorts {
    Shown,
    Hidden,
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
    /// The bindings that say something, beside each node.
    pub bindings: bool,
    /// `embeds` and `closed` in a finished tree too.
    pub marks: bool,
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
            bindings: true,
            marks: false,
        }
    }
}

impl Switches {
    pub fn variable_sorts(self) -> VariableSorts {
        if self.sorts { VariableSorts::Shown } else { VariableSorts::Hidden }
    }

    pub fn set(&mut self, name: &str, is_on: bool) {
        *self.named(name) = is_on;
        // Whoever turns the substitutions off wants no part of them.
        if name == "substitutions" && !is_on {
            self.bindings = false;
        }
    }

    fn named(&mut self, name: &str) -> &mut bool {
        match name {
            "command" => &mut self.command,
            "timing" => &mut self.timing,
            "stats" => &mut self.stats,
            "labels" => &mut self.labels,
            "unifiers" => &mut self.unifiers,
            "substitutions" => &mut self.substitutions,
            "sorts" => &mut self.sorts,
            "bindings" => &mut self.bindings,
            "marks" => &mut self.marks,
            _ => &mut self.normalization,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Name,
    Label,
    Binding,
    Faint,
    Good,
    Warning,
    Bad,
    Highlight,
}

impl Style {
    pub fn paint(self, role: Role, text: &str) -> String {
        if !self.color || text.is_empty() {
            return text.into();
        }
        let painted: ColoredString = match role {
            Role::Plain => return text.into(),
            Role::Name => text.bold(),
            Role::Label => text.cyan(),
            Role::Binding => text.bright_blue(),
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
            if !line.is_empty() {
                line.push(' ');
            }
            line += word;
        }
        Ok(writeln!(out, "{indent}{line}")?)
    }

    /// Aligned columns under a faint heading. Those listed in `right` hold numbers.
    pub fn table(self, out: Out, heading: &[&str], right: &[usize], rows: &[Vec<(Role, String)>]) -> Shown {
        let heading: Vec<(Role, String)> = heading.iter().map(|&title| (Role::Faint, title.into())).collect();
        let lines = || std::iter::once(&heading).chain(rows);
        let mut widths = vec![0; heading.len()];
        for line in lines() {
            for (width, (_, text)) in widths.iter_mut().zip(line) {
                *width = text.width().max(*width);
            }
        }
        for line in lines() {
            let mut cells = Vec::new();
            for (column, (role, text)) in line.iter().enumerate() {
                if right.contains(&column) {
                    cells.push(" ".repeat(widths[column] - text.width()) + &self.paint(*role, text));
                } else {
                    cells.push(self.padded(*role, text, widths[column]));
                }
            }
            writeln!(out, "  {}", cells.join("  ").trim_end())?;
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
    let mut kept = String::new();
    let mut used = "...".len();
    for character in text.chars() {
        used += character.width().unwrap_or(0);
        if used > width {
            break;
        }
        kept.push(character);
    }
    kept + "..."
}
