//! Prints the terms of one tree for people, with the [names](super::names) that their variables have at each node.

use super::names::{Namer, Names};
use crate::narrow::{NodeId, Tree};
use crate::syntax::{Naming, Printer, Syntax};
use crate::term::{Store, TermId};
use crate::util::{Map, Set};
use crate::view::Shown;
use crate::view::style::VariableSorts;
use crate::view::terms::printer;

pub struct Speller<'a> {
    syntax: &'a Syntax,
    printer: Printer<'a>,
    sorts: VariableSorts,
    /// Of the nodes that were asked for.
    known: Map<NodeId, Names>,
}

/// Which bindings of a substitution are listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listed {
    All,
    /// All but those like `X --> X`.
    Telling,
}

/// The names of the variables before and after a substitution.
pub struct Change {
    pub before: Names,
    pub after: Names,
}

impl<'a> Speller<'a> {
    pub fn new(syntax: &'a Syntax, tree: &Tree, sorts: VariableSorts) -> Self {
        // Only their sorts tell `X:Nat` from `X:Bool`.
        let inputs = &tree.query.variables;
        let names: Set<&str> = inputs.iter().map(|input| input.name.as_str()).collect();
        let sorts = if names.len() < inputs.len() { VariableSorts::Shown } else { sorts };
        let known = Map::from_iter([(NodeId::ROOT, Names::root(inputs))]);
        Self { syntax, printer: printer(syntax, Naming::level(0), sorts), sorts, known }
    }

    pub fn names(&mut self, tree: &mut Tree, id: NodeId) -> Names {
        // Go up to a node whose names are known, and follow the steps down from there.
        let mut unknown = Vec::new();
        let mut top = id;
        while !self.known.contains_key(&top) {
            unknown.push(top);
            top = tree.node(top).parent.unwrap_or(NodeId::ROOT);
        }
        let mut names = self.known[&top].clone();
        for child in unknown.into_iter().rev() {
            let node = tree.node(child);
            let Some((parent, step)) = node.parent.zip(node.step.clone()) else { continue };
            let result = [tree.row(child), &[step.contractum]].concat();
            names = self.step(tree, parent, &names, &step.unifier, &result);
        }
        self.known.insert(id, names.clone());
        names
    }

    /// The names before and after a step from the node that gave no child.
    pub fn change(&mut self, tree: &mut Tree, id: NodeId, unifier: &[TermId], result: &[TermId]) -> Change {
        let before = self.names(tree, id);
        let after = self.step(tree, id, &before, unifier, result);
        Change { before, after }
    }

    fn step(&self, tree: &mut Tree, from: NodeId, before: &Names, unifier: &[TermId], result: &[TermId]) -> Names {
        let row = tree.row(from).to_vec();
        let namer = Namer { syntax: self.syntax, inputs: &tree.query.variables };
        namer.after(before, &mut tree.store, &row, unifier, result)
    }

    /// A term over the node's variables, in at most `width` characters.
    pub fn elided(&mut self, tree: &mut Tree, id: NodeId, term: TermId, width: usize) -> String {
        let names = self.names(tree, id);
        self.elided_with(&names, &tree.store, term, width)
    }

    pub fn elided_with(&mut self, names: &Names, store: &Store, term: TermId, width: usize) -> String {
        self.printer.rename(&names.list);
        self.printer.elided(store, term, width)
    }

    /// The whole of a term over the node's variables.
    pub fn text(&mut self, tree: &mut Tree, id: NodeId, term: TermId) -> Shown<String> {
        let names = self.names(tree, id);
        self.printer.rename(&names.list);
        Ok(self.printer.print(&tree.store, term)?.into())
    }

    /// `X --> value` for the node's substitution, with each value in at most `width` characters.
    pub fn substitution(&mut self, tree: &mut Tree, id: NodeId, listed: Listed, width: usize) -> Vec<String> {
        let change = Change { before: self.names(tree, NodeId::ROOT), after: self.names(tree, id) };
        let inputs = tree.row(NodeId::ROOT)[1..].iter().copied();
        let pairs: Vec<(TermId, TermId)> = inputs.zip(tree.row(id)[1..].iter().copied()).collect();
        self.bindings(&tree.store, &change, &pairs, listed, width)
    }

    /// What the node's step did to the variables of its parent's term. `pairs` are those with their values.
    pub fn unifier(&mut self, tree: &mut Tree, id: NodeId, pairs: &[(TermId, TermId)], width: usize) -> Vec<String> {
        let Some(parent) = tree.node(id).parent else { return Vec::new() };
        let change = Change { before: self.names(tree, parent), after: self.names(tree, id) };
        self.bindings(&tree.store, &change, pairs, Listed::Telling, width)
    }

    pub fn bindings(
        &mut self,
        store: &Store,
        change: &Change,
        pairs: &[(TermId, TermId)],
        listed: Listed,
        width: usize,
    ) -> Vec<String> {
        let mut lines = Vec::new();
        for &(variable, value) in pairs {
            let has_same_sort = store.sort(variable) == store.sort(value);
            let has_same_name =
                store.is_variable(value) && change.before.of(store, variable) == change.after.of(store, value);
            if listed == Listed::Telling && has_same_sort && has_same_name {
                continue;
            }
            let left = self.elided_with(&change.before, store, variable, width);
            let mut right = self.elided_with(&change.after, store, value, width);
            // The lower sort is all that such a binding says.
            if store.is_variable(value) && !has_same_sort && self.sorts == VariableSorts::Hidden {
                right = format!("{right}:{}", store.signature().sorts.name(store.sort(value)));
            }
            lines.push(format!("{left} --> {right}"));
        }
        lines
    }
}
