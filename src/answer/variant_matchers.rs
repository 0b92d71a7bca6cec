//! `variant match`: each variant of the pattern is matched against the subject's normal form.

use super::halted::Answered;
use super::harvest::{Pace, Picker};
use super::problem::Problem;
use super::search::{Legend, Method, Noun, Question, RewriteCounts, Search};
use super::source::Answer;
use crate::budget::{Budget, Limited};
use crate::narrow::{Purpose, Tree, variant_matchers};
use crate::term::TermId;

pub struct VariantMatch(pub Problem);

impl Question for VariantMatch {
    fn ask(self, budget: &Budget) -> Answered<Search> {
        let Self(mut problem) = self;
        let is_joint = problem.pairs.len() > 1;
        if is_joint {
            join_pairs(&mut problem);
        }
        let legend = Legend::new(&mut problem, Noun::Matcher, RewriteCounts::Once);
        let (_, subject) = problem.pairs[0];
        let picker = Matchers { subject, found: Vec::new().into_iter() };
        let method = match Method::narrowing(problem, Purpose::Variants, Pace::WholeTree, picker, budget)? {
            Method::Narrowing(tree, harvest) if is_joint => Method::TupleNarrowing(tree, harvest),
            method => method,
        };
        Ok(Search { legend, method })
    }
}

/// Makes one pair of several, with a tuple on each side.
fn join_pairs(problem: &mut Problem) {
    let (patterns, subjects): (Vec<TermId>, Vec<TermId>) = problem.pairs.iter().copied().unzip();
    let tuple = problem.module.theory.signature().problem_op();
    problem.pairs = vec![(problem.store.make(tuple, &patterns), problem.store.make(tuple, &subjects))];

    // A tree binds the first variables, so those of all patterns move to the front.
    let mut variables = problem.store.variables(&patterns);
    variables.sort_by_key(|&variable| problem.store.var_id(variable));
    problem.renumber(&variables);
}

struct Matchers {
    subject: TermId,
    found: std::vec::IntoIter<Vec<TermId>>,
}

impl Picker for Matchers {
    fn catch_up(&mut self, tree: &mut Tree, budget: &Budget) -> Limited<()> {
        let first_fresh = tree.query.variables.len();
        self.found = variant_matchers(tree, self.subject, first_fresh, budget)?.into_iter();
        Ok(())
    }

    fn pick(&mut self, _: &Tree) -> Option<Answer> {
        self.found.next().map(Answer::Substitution)
    }
}
