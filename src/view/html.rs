//! A tree as one web page: the JSON export, and the script and style that draw it.

use serde::Serialize;

use super::terms::{Levels, equation_name};
use super::{Exploration, Out, Shown, json, meta};
use crate::budget::Budget;
use crate::narrow::{Fate, NodeId};
use crate::util::Map;

const PAGE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
/// In the order in which they use each other.
const SCRIPTS: &[&str] = &[
    include_str!("page/model.js"),
    include_str!("page/layout.js"),
    include_str!("page/drawing.js"),
    include_str!("page/panel.js"),
    include_str!("page/page.js"),
];
const LONGEST_CAPTION: usize = 200;

#[derive(Serialize)]
struct Data {
    tree: json::Document,
    /// For each node of the tree.
    extras: Vec<Extra>,
}

#[derive(Serialize)]
struct Extra {
    /// The term without its variables' sorts.
    caption: String,
    equation: Option<String>,
    unifier: Vec<String>,
    meta: [String; 2],
    hits: Vec<String>,
    collapsed: bool,
    live: bool,
}

pub fn export(out: Out, exploration: &mut Exploration, branch: Option<NodeId>, budget: &Budget) -> Shown {
    let document = json::document(exploration, branch, budget)?;
    let unifiers: Vec<_> = exploration.selection(branch).into_iter().map(|id| (id, exploration.unifier(id))).collect();
    let (tree, module) = (&exploration.tree, &exploration.module);
    let (mut levels, mut hits) = (Levels::new(&module.syntax, false), Map::<NodeId, Vec<String>>::default());
    for hit in &exploration.hits {
        hits.entry(hit.node).or_default().extend(
            hit.terms
                .iter()
                .map(|&term| levels.at(tree.node(hit.node).depth).elided(&tree.store, term, LONGEST_CAPTION)),
        );
    }
    let extras = unifiers.into_iter().map(|(id, unifier)| {
        budget.spend(256)?;
        let depth = tree.node(id).depth;
        let mut text = |depth, term| levels.at(depth).elided(&tree.store, term, LONGEST_CAPTION);
        Ok(Extra {
            caption: text(depth, tree.term(id)),
            unifier: unifier
                .into_iter()
                .map(|(variable, value)| format!("{} --> {}", text(depth - 1, variable), text(depth, value)))
                .collect(),
            equation: tree.node(id).step.as_ref().map(|step| equation_name(module, step.equation)),
            meta: meta::node(exploration, id)?,
            hits: hits.remove(&id).unwrap_or_default(),
            collapsed: exploration.hidden.contains(&id),
            live: tree.node(id).fate == Fate::Live,
        })
    });
    let data = serde_json::to_string(&Data { tree: document, extras: extras.collect::<Shown<_>>()? })
        .map_err(std::io::Error::from)?;
    // With no `<` left, no name can end the script element or open a comment in it.
    let data = data.replace('<', "\\u003c");
    for piece in PAGE.split("@@") {
        match piece {
            "style" => write!(out, "<style>\n{STYLE}</style>")?,
            "data" => out.write_all(data.as_bytes())?,
            "script" => write!(out, "<script>\n{}</script>", SCRIPTS.concat())?,
            markup => out.write_all(markup.as_bytes())?,
        }
    }
    Ok(())
}
