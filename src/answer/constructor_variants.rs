//! `get constructor variants`: the answers are instances of the tree's nodes.

use super::halted::Answered;
use super::harvest::{Cursor, Pace, Picker};
use super::problem::Problem;
use super::search::{Legend, Method, Noun, Question, RewriteCounts, Search};
use super::source::Answer;
use crate::budget::{Budget, Limited};
use crate::narrow::{ConstructorVariants, Purpose, Tree};

pub struct GetConstructorVariants {
    pub problem: Problem,
    /// How many answers will be taken at first, unless all will.
    pub bound: Option<usize>,
}

impl Question for GetConstructorVariants {
    fn ask(mut self, budget: &Budget) -> Answered<Search> {
        let legend = Legend::new(&mut self.problem, Noun::Variant, RewriteCounts::Throughout);
        // Whoever wants all can wait, and gets a minimal set for it.
        let pace = if self.bound.is_some() { Pace::ByLevel } else { Pace::WholeTree };
        let method = Method::narrowing(self.problem, Purpose::Variants, pace, Instances::default(), budget)?;
        Ok(Search { legend, method })
    }
}

#[derive(Default)]
struct Instances {
    found: ConstructorVariants,
    cursor: Cursor,
}

impl Picker for Instances {
    fn catch_up(&mut self, tree: &mut Tree, budget: &Budget) -> Limited<()> {
        self.found.catch_up(tree, budget)
    }

    fn pick(&mut self, tree: &Tree) -> Option<Answer> {
        let rows = &self.found.rows;
        let index = self.cursor.next(rows.len(), |index| rows.is_alive(index))?;
        Some(Answer::variant(rows.row(index), tree.node(self.found.sources[index]).depth))
    }
}
