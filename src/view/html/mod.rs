//! A tree as one web page: its [picture](Picture) as data, and the script and style that draw it.
//!
//! `export html` and `browse` give the same page. It offers its actions when its data has a session.

mod picture;

use serde::Serialize;

use super::style::VariableSorts;
use super::{Exploration, Out, Shown, json};
use crate::budget::Budget;
use crate::narrow::NodeId;
use picture::Picture;

const PAGE: &str = include_str!("../page/page.html");
const STYLE: &str = include_str!("../page/page.css");
/// In the order in which they use each other.
const SCRIPTS: &[&str] = &[
    include_str!("../page/model.js"),
    include_str!("../page/layout.js"),
    include_str!("../page/drawing.js"),
    include_str!("../page/figure.js"),
    include_str!("../page/difference.js"),
    include_str!("../page/engine.js"),
    include_str!("../page/panel.js"),
    include_str!("../page/actions.js"),
    include_str!("../page/page.js"),
];
/// The whole picture is sent after each action, so `browse` shows only the first nodes of a larger tree.
const MOST_SERVED: usize = 3000;
const LONGEST_INPUT: usize = 60;

#[derive(Serialize)]
pub struct Data {
    /// What `export json` gives, for programs that read an exported page.
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<json::Document>,
    picture: Picture,
    /// The trees that `browse` can change to. An exported page has none.
    session: Option<Vec<Choice>>,
}

#[derive(Serialize)]
pub struct Choice {
    number: usize,
    title: String,
}

impl Choice {
    pub fn of(exploration: &Exploration) -> Self {
        let input = exploration.input(VariableSorts::Hidden, LONGEST_INPUT);
        let title = format!("T{} in {}: {input}", exploration.number, exploration.module.name());
        Self { number: exploration.number.index(), title }
    }
}

pub fn export(out: Out, exploration: &mut Exploration, branch: Option<NodeId>, budget: &Budget) -> Shown {
    let tree = json::document(exploration, branch, budget)?;
    let picture = Picture::whole(exploration, &exploration.selection(branch), budget)?;
    write(out, &Data { tree: Some(tree), picture, session: None })
}

/// For `browse`.
pub fn served(exploration: &mut Exploration, session: Vec<Choice>, budget: &Budget) -> Shown<Data> {
    let mut selection = exploration.selection(None);
    selection.truncate(MOST_SERVED);
    let picture = Picture::as_time_allows(exploration, &selection, budget)?;
    Ok(Data { tree: None, picture, session: Some(session) })
}

pub fn write(out: Out, data: &Data) -> Shown {
    // An exported page may ask nobody for anything.
    let peers = if data.session.is_some() { "'self'" } else { "'none'" };
    let text = serde_json::to_string(data).map_err(std::io::Error::from)?;
    // With no `<` left, no name can end the script element or open a comment in it.
    let text = text.replace('<', "\\u003c");
    for piece in PAGE.split("@@") {
        match piece {
            "peers" => out.write_all(peers.as_bytes())?,
            "style" => write!(out, "<style>\n{STYLE}</style>")?,
            "data" => out.write_all(text.as_bytes())?,
            "script" => write!(out, "<script>\n{}</script>", SCRIPTS.concat())?,
            markup => out.write_all(markup.as_bytes())?,
        }
    }
    Ok(())
}
