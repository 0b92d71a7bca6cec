//! The source of the commands that narrow: grows a tree, and picks a command's answers from it.

use std::rc::Rc;

use super::halted::{Answered, Halted};
use super::source::{Answer, Source};
use crate::budget::{Budget, Limited};
use crate::module::Module;
use crate::narrow::{Goal, Stop, Tree};
use crate::term::Store;
use crate::unify::Coverage;

/// What one command takes from a tree.
pub(super) trait Picker {
    /// Does all of the search, at the pace [`Pace::WholeTree`].
    fn search_whole(&mut self, tree: &mut Tree, budget: &Budget) -> Limited<Stop> {
        tree.grow(Goal::default(), budget)
    }

    /// Where the answers are, if they were found without growing the tree to its end.
    fn own_store(&self) -> Option<&Store> {
        None
    }

    /// Takes in what the tree has gained, if the answers are not in the tree as they are.
    fn catch_up(&mut self, _tree: &mut Tree, _budget: &Budget) -> Limited<()> {
        Ok(())
    }

    /// The next answer that the tree has so far.
    fn pick(&mut self, tree: &Tree) -> Option<Answer>;

    /// How many nodes are enough for `wanted` more answers, if that can be told.
    fn enough_nodes(&self, _wanted: usize) -> Option<usize> {
        None
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pace {
    /// Answers are given after each level.
    ByLevel,
    /// None is given before the tree is whole, since a later node may subsume it.
    WholeTree,
}

/// How far a command has come with its tree.
pub struct Harvest {
    module: Rc<Module>,
    pace: Pace,
    picker: Box<dyn Picker>,
    exhausted: bool,
}

impl Harvest {
    pub(super) fn new(module: Rc<Module>, pace: Pace, picker: Box<dyn Picker>) -> Self {
        Self { module, pace, picker, exhausted: false }
    }

    /// `tree` is the one that came with this harvest. It may have been grown since.
    pub fn source<'a>(&'a mut self, tree: &'a mut Tree) -> impl Source + 'a {
        Narrowing { harvest: self, tree }
    }

    /// Whether the answers were found without the tree, which is then still to be grown for whoever looks at it.
    pub fn has_bypassed_tree(&self) -> bool {
        self.picker.own_store().is_some()
    }

    fn grow(&mut self, tree: &mut Tree, wanted: Option<usize>, budget: &Budget) -> Limited<()> {
        let stop = match self.pace {
            Pace::ByLevel => tree.grow_level(wanted.and_then(|wanted| self.picker.enough_nodes(wanted)), budget)?,
            Pace::WholeTree => self.picker.search_whole(tree, budget)?,
        };
        self.picker.catch_up(tree, budget)?;
        self.exhausted = stop == Stop::Complete;
        Ok(())
    }
}

struct Narrowing<'a> {
    harvest: &'a mut Harvest,
    tree: &'a mut Tree,
}

impl Source for Narrowing<'_> {
    fn take(&mut self) -> Option<Answer> {
        if self.harvest.pace == Pace::WholeTree && !self.harvest.exhausted {
            return None;
        }
        self.harvest.picker.pick(self.tree)
    }

    fn is_exhausted(&self) -> bool {
        self.harvest.exhausted
    }

    fn advance(&mut self, wanted: Option<usize>, budget: &Budget) -> Answered<()> {
        let grown = self.harvest.grow(self.tree, wanted, budget);
        grown.map_err(|halt| Halted::in_tree(halt, &self.harvest.module, self.tree))
    }

    fn coverage(&self) -> Coverage {
        if self.tree.may_miss_variants() { Coverage::Incomplete } else { Coverage::Complete }
    }

    fn store(&self) -> &Store {
        self.harvest.picker.own_store().unwrap_or(&self.tree.store)
    }

    fn tree(&self) -> Option<&Tree> {
        Some(self.tree)
    }
}

/// A place in a list that grows at its end.
#[derive(Default)]
pub(super) struct Cursor {
    pub passed: usize,
}

impl Cursor {
    /// Moves past the next index below `length` that is wanted, or else to the end.
    pub fn next(&mut self, length: usize, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let found = (self.passed..length).find(|&index| is_wanted(index));
        self.passed = found.map_or(length, |index| index + 1);
        found
    }
}
