//! A tree as one web page: the JSON export, and the script and style that draw it.

use serde::Serialize;

use super::exploration::Speller;
use super::style::VariableSorts;
use super::terms::equation_name;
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
    let tree = json::document(exploration, branch, budget)?;
    let extras = extras(exploration, branch, budget)?;
    let data = serde_json::to_string(&Data { tree, extras }).map_err(std::io::Error::from)?;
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

fn extras(exploration: &mut Exploration, branch: Option<NodeId>, budget: &Budget) -> Shown<Vec<Extra>> {
    let module = exploration.module.clone();
    let mut speller = Speller::new(&module.syntax, &exploration.tree, VariableSorts::Hidden);
    let mut hits = hit_captions(exploration, &mut speller);
    let mut extras = Vec::new();
    for id in exploration.selection(branch) {
        budget.spend(256)?;
        let pairs = exploration.unifier(id);
        let unifier = speller.unifier(&mut exploration.tree, id, &pairs, LONGEST_CAPTION);
        let term = exploration.tree.term(id);
        let caption = speller.elided(&mut exploration.tree, id, term, LONGEST_CAPTION);
        let tree = &exploration.tree;
        let node = tree.node(id);
        extras.push(Extra {
            caption,
            equation: node.step.as_ref().map(|step| equation_name(&module, step.equation)),
            unifier,
            meta: meta::node(exploration, id)?,
            hits: hits.remove(&id).unwrap_or_default(),
            collapsed: exploration.hidden.contains(&id),
            live: node.fate == Fate::Live,
        });
    }
    Ok(extras)
}

/// For each node, the terms that the last query found in it.
fn hit_captions(exploration: &mut Exploration, speller: &mut Speller) -> Map<NodeId, Vec<String>> {
    let mut captions: Map<NodeId, Vec<String>> = Map::default();
    for hit in &exploration.hits {
        for &term in &hit.terms {
            let caption = speller.elided(&mut exploration.tree, hit.node, term, LONGEST_CAPTION);
            captions.entry(hit.node).or_default().push(caption);
        }
    }
    captions
}
