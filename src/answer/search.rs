//! A question that has many answers, and the search that asking it starts.

use std::rc::Rc;

use super::enumeration::Enumeration;
use super::halted::Answered;
use super::harvest::{Harvest, Pace, Picker};
use super::problem::Problem;
use crate::budget::Budget;
use crate::module::Module;
use crate::narrow::{Purpose, Tree};
use crate::syntax::{Naming, Printer};
use crate::term::Variable;

pub trait Question {
    /// Sets the search up. No answer is looked for yet.
    fn ask(self, budget: &Budget) -> Answered<Search>;
}

/// Whether answers that are instances of others may be given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Minimality {
    /// Answers are given as they are found.
    Any,
    /// Only the most general ones, which are known when the whole search is over.
    Minimal,
}

impl From<Minimality> for Pace {
    fn from(minimality: Minimality) -> Self {
        match minimality {
            Minimality::Any => Self::ByLevel,
            Minimality::Minimal => Self::WholeTree,
        }
    }
}

pub struct Search {
    pub legend: Legend,
    pub method: Method,
}

pub enum Method {
    /// Unification or matching modulo the axioms.
    Axioms(Box<Enumeration>),
    /// Narrowing. The tree is apart from its harvest, so that it can be shown and grown between two answers.
    Narrowing(Box<Tree>, Harvest),
    /// The same with a tree whose terms are tuples. They are no terms of the module, so it is not for showing.
    TupleNarrowing(Box<Tree>, Harvest),
    /// An irreducibility constraint is reducible as it stands, so there are no answers.
    Unsatisfiable,
}

impl Method {
    pub(super) fn narrowing(
        problem: Problem,
        purpose: Purpose,
        pace: Pace,
        picker: impl Picker + 'static,
        budget: &Budget,
    ) -> Answered<Self> {
        let harvest = Harvest::new(problem.module.clone(), pace, Box::new(picker));
        Ok(match problem.plant(purpose, budget)? {
            Some(tree) => Self::Narrowing(Box::new(tree), harvest),
            None => Self::Unsatisfiable,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Noun {
    Variant,
    Unifier,
    Matcher,
}

/// When Maude gives the count of rewrites.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RewriteCounts {
    Never,
    /// Before the first answer, when the whole search is over.
    Once,
    /// With each answer, and at the end.
    Throughout,
}

impl From<Minimality> for RewriteCounts {
    fn from(minimality: Minimality) -> Self {
        match minimality {
            Minimality::Any => Self::Throughout,
            Minimality::Minimal => Self::Once,
        }
    }
}

/// What is needed to read the answers of a search.
pub struct Legend {
    pub module: Rc<Module>,
    pub noun: Noun,
    pub rewrite_counts: RewriteCounts,
    /// The names of the variables that each answer binds.
    pub names: Vec<String>,
    variables: Vec<Variable>,
}

impl Legend {
    pub(super) fn new(problem: &mut Problem, noun: Noun, rewrite_counts: RewriteCounts) -> Self {
        // The variables of a matcher's subject, and those that only a constraint has, are not bound.
        let bound_in = if noun == Noun::Unifier { problem.sides() } else { vec![problem.term()] };
        let count = problem.store.variables(&bound_in).len();
        let name = |variable| Printer::variable_name(&problem.module.syntax, variable);
        let names = problem.variables[..count].iter().map(name).collect();
        Self { module: problem.module.clone(), noun, rewrite_counts, names, variables: problem.variables.clone() }
    }

    /// For the values of a unifier or a matcher. Only a matcher's hold the user's variables. Fresh ones are from a
    /// family that none of the user's is from.
    pub fn naming(&self) -> Naming<'_> {
        let user = if self.noun == Noun::Matcher { &self.variables[..] } else { &[] };
        let is_unused = |&family: &char| !self.variables.iter().any(|variable| variable.name.starts_with(family));
        let family = ['#', '%', '@'].into_iter().find(is_unused).unwrap_or('#');
        Naming { family, ..Naming::user(user) }
    }
}
