//! `get variants` and `get irredundant variants`: the answers are the tree's nodes.

use super::halted::Answered;
use super::harvest::{Cursor, Picker};
use super::problem::Problem;
use super::search::{Legend, Method, Minimality, Noun, Question, Search};
use super::source::Answer;
use crate::budget::Budget;
use crate::narrow::{Purpose, Tree};

pub struct GetVariants(pub Problem, pub Minimality);

impl Question for GetVariants {
    fn ask(self, budget: &Budget) -> Answered<Search> {
        let Self(mut problem, minimality) = self;
        let legend = Legend::new(&mut problem, Noun::Variant, minimality.into());
        let picker = Nodes { minimality, cursor: Cursor::default() };
        let method = Method::narrowing(problem, Purpose::Variants, minimality.into(), picker, budget)?;
        Ok(Search { legend, method })
    }
}

struct Nodes {
    minimality: Minimality,
    cursor: Cursor,
}

impl Picker for Nodes {
    fn pick(&mut self, tree: &Tree) -> Option<Answer> {
        let nodes = tree.published();
        let is_wanted = |number: usize| self.minimality == Minimality::Any || tree.is_live(nodes[number]);
        let id = nodes[self.cursor.next(nodes.len(), is_wanted)?];
        Some(Answer::variant(tree.row(id), tree.node(id).depth))
    }

    fn enough_nodes(&self, wanted: usize) -> Option<usize> {
        Some(self.cursor.passed.saturating_add(wanted))
    }
}
