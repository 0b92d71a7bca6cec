//! The commands about trees and their nodes.

use crate::narrow::{NodeNumber, TreeId};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Command, Detail, Format, Name, NodeName, Reach};
use crate::syntax::sentence::phrase::{Match, Rule};

pub fn expand(command: &Match) -> Result<Command, Diagnostic> {
    let from = optional_node(command)?;
    let reach = if let Some(depth) = command.number_in(Rule::depth)? {
        Reach::Depth(depth)
    } else if let Some(variants) = command.number_in(Rule::variants)? {
        Reach::Variants(variants)
    } else if command.has(Rule::embedding) {
        Reach::Embedding
    } else if command.has(Rule::all) {
        Reach::All
    } else if from.is_some() {
        Reach::Node
    } else {
        Reach::Level
    };
    Ok(Command::Expand(reach, from))
}

pub fn compare(command: &Match) -> Result<Command, Diagnostic> {
    let nodes: Vec<Match> = command.all(Rule::node).collect();
    Ok(Command::Compare(node_name(&nodes[0])?, node_name(&nodes[1])?))
}

pub fn query(command: &Match) -> Command {
    Command::Query { all: command.has(Rule::all), pattern: command.get(Rule::rest).tokens().to_vec() }
}

pub fn export(command: &Match, file: Option<Name>) -> Result<Command, Diagnostic> {
    let format = match command.get(Rule::format).word() {
        "json" => Format::Json,
        "meta" => Format::Meta,
        "dot" => Format::Dot,
        "html" => Format::Html,
        _ => Format::Variants,
    };
    Ok(Command::Export { format, path: optional_node(command)?, file })
}

pub fn show_tree(command: &Match) -> Result<Command, Diagnostic> {
    Ok(Command::ShowTree {
        from: optional_node(command)?,
        tree: command.number_in(Rule::tree)?.map(TreeId::new),
        depth: command.number_in(Rule::depth)?,
    })
}

pub fn show_node(command: &Match) -> Result<Command, Diagnostic> {
    let detail = match command.word() {
        "node" => Detail::Node,
        "path" => Detail::Path,
        "folded" if command.has(Rule::all) => Detail::AllFolded,
        "folded" => Detail::Folded,
        _ => Detail::Meta,
    };
    Ok(Command::ShowNode(detail, node(command)?))
}

/// Of a command that always names a tree.
pub fn tree(command: &Match) -> Result<TreeId, Diagnostic> {
    Ok(TreeId::new(command.get(Rule::tree).number()?))
}

/// Of a command that always names a node.
pub fn node(command: &Match) -> Result<NodeName, Diagnostic> {
    node_name(&command.get(Rule::node))
}

fn optional_node(command: &Match) -> Result<Option<NodeName>, Diagnostic> {
    command.find(Rule::node).map(|part| node_name(&part)).transpose()
}

/// `V4` or `T1.V4`
fn node_name(part: &Match) -> Result<NodeName, Diagnostic> {
    let (tree, number) = match part.word().split_once('.') {
        Some((tree, number)) => (Some(TreeId::new(part.digits(tree)?)), number),
        None => (None, part.word()),
    };
    Ok(NodeName { tree, number: NodeNumber::new(part.digits(number)?), span: part.span() })
}
