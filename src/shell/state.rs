//! What a session has gathered: modules, trees and settings. `save session` saves just this.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::failure::Outcome;
use super::settings::Settings;
use crate::module::{Catalog, Module};
use crate::narrow::{NodeId, Tree, TreeId};
use crate::syntax::Diagnostic;
use crate::syntax::ast::NodeName;
use crate::view::Exploration;

#[derive(Default)]
pub struct State {
    pub catalog: Catalog,
    /// The name of the current module.
    pub module: Option<String>,
    pub trees: BTreeMap<TreeId, Exploration>,
    /// The current tree.
    pub tree: Option<TreeId>,
    /// Numbers are not used again after a tree is dropped.
    pub trees_made: usize,
    pub settings: Settings,
}

impl State {
    /// Makes the tree the current one, and gives its number.
    pub fn keep_tree(&mut self, module: Rc<Module>, tree: Tree) -> TreeId {
        self.trees_made += 1;
        let number = TreeId::new(self.trees_made);
        self.trees.insert(number, Exploration::new(number, module, tree));
        self.tree = Some(number);
        number
    }

    /// The tree with this number, or else the current one.
    pub fn exploration(&mut self, number: Option<TreeId>) -> Outcome<&mut Exploration> {
        let Some(number) = number.or(self.tree) else {
            let error = Diagnostic::new("there is no current tree");
            return Err(error.note("`explore TERM .` starts one, and `show trees .` lists those there are").into());
        };
        let Some(exploration) = self.trees.get_mut(&number) else {
            let error = Diagnostic::new(format!("there is no tree T{number}"));
            return Err(error.note("`show trees .` lists those there are").into());
        };
        Ok(exploration)
    }

    /// The named node, and its tree.
    pub fn node(&mut self, name: NodeName) -> Outcome<(&mut Exploration, NodeId)> {
        let exploration = self.exploration(name.tree)?;
        let Some(id) = exploration.tree.by_number(name.number) else {
            let last = exploration.tree.published().len() - 1;
            let message = format!("T{} has no node V{}: its last is V{last}", exploration.number, name.number);
            return Err(Diagnostic::at(name.span, message).into());
        };
        Ok((exploration, id))
    }

    /// The named node and its tree, or else the current tree alone.
    pub fn node_or_tree(&mut self, name: Option<NodeName>) -> Outcome<(&mut Exploration, Option<NodeId>)> {
        let Some(name) = name else { return Ok((self.exploration(None)?, None)) };
        let (exploration, id) = self.node(name)?;
        Ok((exploration, Some(id)))
    }
}
