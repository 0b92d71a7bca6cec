//! The titled fields in which a node and its steps are described.

use crate::view::style::Role;
use crate::view::{Out, Shown, Style};

const TITLE_WIDTH: usize = 15;

/// A title and its lines, of which there may be none.
pub fn field(out: Out, style: Style, mut title: &str, lines: impl IntoIterator<Item = String>) -> Shown {
    for line in lines {
        writeln!(out, "  {}{line}", style.padded(Role::Faint, title, TITLE_WIDTH))?;
        title = "";
    }
    Ok(())
}

/// A position in words.
pub fn position(places: &[usize]) -> String {
    let places: Vec<String> = places.iter().map(usize::to_string).collect();
    if places.is_empty() { "the top".into() } else { format!("position {}", places.join(".")) }
}
