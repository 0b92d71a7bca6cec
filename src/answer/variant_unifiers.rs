//! `variant unify` and `filtered variant unify`.
//!
//! The whole problem is narrowed as one term. Wherever its pairs unify modulo the axioms, the tree notes a solution.

use super::halted::Answered;
use super::harvest::{Cursor, Picker};
use super::problem::Problem;
use super::search::{Legend, Method, Minimality, Noun, Question, Search};
use super::source::Answer;
use crate::budget::{Budget, Limited};
use crate::narrow::{Purpose, Tree, filter_unifiers};

pub struct VariantUnify(pub Problem, pub Minimality);

impl Question for VariantUnify {
    fn ask(self, budget: &Budget) -> Answered<Search> {
        let Self(mut problem, minimality) = self;
        let legend = Legend::new(&mut problem, Noun::Unifier, minimality.into());
        let picker = Solutions { minimality, cursor: Cursor::default() };
        let method = Method::narrowing(problem, Purpose::Unifiers, minimality.into(), picker, budget)?;
        Ok(Search { legend, method })
    }
}

struct Solutions {
    minimality: Minimality,
    cursor: Cursor,
}

impl Picker for Solutions {
    fn catch_up(&mut self, tree: &mut Tree, budget: &Budget) -> Limited<()> {
        match self.minimality {
            Minimality::Any => Ok(()),
            Minimality::Minimal => filter_unifiers(tree, budget),
        }
    }

    fn pick(&mut self, tree: &Tree) -> Option<Answer> {
        let solutions = &tree.solutions;
        let index = self.cursor.next(solutions.len(), |index| solutions.is_alive(index))?;
        Some(Answer::Substitution(solutions.row(index).to_vec()))
    }
}
