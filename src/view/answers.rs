//! Variants, unifiers and matchers, in the lines that Maude prints.

use super::terms::Levels;
use super::{Exploration, Out, Shown};
use crate::budget::Budget;
use crate::narrow::NodeId;
use crate::syntax::{Printer, Syntax};
use crate::term::{Store, TermId};

/// One line `X --> value` for each name.
pub fn bindings(out: Out, printer: &mut Printer, store: &Store, names: &[String], values: &[TermId]) -> Shown {
    for (name, &value) in names.iter().zip(values) {
        for piece in [name.as_bytes(), b" --> ", printer.bytes(store, value)?, b"\n"] {
            out.write_all(piece)?;
        }
    }
    Ok(())
}

/// `Sort: term`
pub fn sorted(out: Out, printer: &mut Printer, store: &Store, term: TermId) -> Shown {
    for piece in [store.signature().sorts.name(store.sort(term)).as_bytes(), b": ", printer.bytes(store, term)?, b"\n"]
    {
        out.write_all(piece)?;
    }
    Ok(())
}

/// A blank line, `Variant 3` or the like, and the rewrites so far if they are given.
pub fn heading(out: Out, noun: &str, number: usize, rewrites: Option<&str>) -> Shown {
    let mut digits = itoa::Buffer::new();
    for piece in ["\n", noun, " ", digits.format(number), "\n", rewrites.unwrap_or_default()] {
        out.write_all(piece.as_bytes())?;
    }
    Ok(())
}

pub fn substitution(out: Out, printer: &mut Printer, store: &Store, names: &[String], values: &[TermId]) -> Shown {
    if names.is_empty() {
        writeln!(out, "empty substitution")?;
    }
    bindings(out, printer, store, names, values)
}

/// Prints rows of one tree: a term and then its bindings.
pub struct Variants<'a> {
    levels: Levels<'a>,
    names: Vec<String>,
}

impl<'a> Variants<'a> {
    pub fn new(syntax: &'a Syntax, names: Vec<String>) -> Self {
        Self { levels: Levels::new(syntax, true), names }
    }

    pub fn write(&mut self, out: Out, store: &Store, row: &[TermId], depth: usize) -> Shown {
        sorted(out, self.levels.at(depth), store, row[0])?;
        bindings(out, self.levels.at(depth), store, &self.names, &row[1..])
    }
}

/// The last line of a search that ran out. Only a complete one says that there are no more.
pub fn ending(plural: &str, found: usize, complete: bool) -> String {
    match (found, complete) {
        (0, _) => format!("No {plural}."),
        (_, true) => format!("No more {plural}."),
        (_, false) => format!("No more {plural} were found, but some may be missing."),
    }
}

/// The variants of a tree so far, or of one branch.
pub fn tree_variants(out: Out, exploration: &mut Exploration, branch: Option<NodeId>, budget: &Budget) -> Shown {
    let module = exploration.module.clone();
    let (mut variants, nodes) =
        (Variants::new(&module.syntax, exploration.variable_names()), exploration.selection(branch));
    let tree = &mut exploration.tree;
    let rewrites = format!("rewrites: {}\n", tree.narrower.rewriter.rewrites);
    for &id in &nodes {
        budget.spend(64)?;
        heading(out, "Variant", tree.number(id).index() + 1, Some(&rewrites))?;
        variants.write(out, &tree.store, tree.row(id), tree.node(id).depth)?;
    }
    match nodes.len() == tree.published().len() {
        true if tree.is_exhausted(None, budget)? => {
            writeln!(out, "\n{}", ending("variants", nodes.len(), !tree.may_miss_variants()))?
        }
        true => writeln!(out, "\nThe tree has open nodes, so there may be further variants.")?,
        false => writeln!(out, "\nThese are the variants of one branch.")?,
    }
    Ok(())
}
