//! The titled fields in which a node and its steps are described.

use crate::narrow::NodeId;
use crate::term::TermId;
use crate::view::style::Role;
use crate::view::{Exploration, Out, Shown, Style};

const TITLE_WIDTH: usize = 15;

/// A title and its lines, of which there may be none.
pub fn field(out: Out, style: Style, mut title: &str, lines: impl IntoIterator<Item = String>) -> Shown {
    for line in lines {
        writeln!(out, "  {}{line}", style.padded(Role::Faint, title, TITLE_WIDTH))?;
        title = "";
    }
    Ok(())
}

/// Where `redex` is in the node's term, in words.
pub fn position(exploration: &Exploration, id: NodeId, redex: TermId) -> String {
    let places: Vec<String> = exploration.position(id, redex).iter().map(usize::to_string).collect();
    if places.is_empty() { "the top".into() } else { format!("position {}", places.join(".")) }
}
