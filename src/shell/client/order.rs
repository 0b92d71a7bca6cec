//! The order of the binding lines in a reply.
//!
//! Tamarin numbers its fresh variables in that order, so a proof that was stored with Maude replays only if we keep it.
//! Maude lists variables by first occurrence, from left to right, after it has sorted the arguments of commutative
//! operators. That sorting is done again here, by Maude's order on terms:
//!
//! - Terms compare by arity, then by the order in which their operators were declared, then by their arguments.
//!   Constants come before variables.
//! - Sums compare by their number of distinct arguments, and then by each argument's multiplicity and by itself.
//! - Variables compare by when their sort first appeared on a variable, and then by when their name first appeared.

use std::cmp::Ordering;

use crate::answer::Problem;
use crate::module::Module;
use crate::term::{Store, TermId, Variable};
use crate::util::{Map, Set, deep};

/// Names, numbered in the order in which they were first met.
#[derive(Default)]
struct Ranks(Map<String, usize>);

impl Ranks {
    fn of(&mut self, name: &str) -> usize {
        if let Some(&rank) = self.0.get(name) {
            return rank;
        }
        let rank = self.0.len();
        self.0.insert(name.into(), rank);
        rank
    }
}

/// What a session has shown of its variables.
#[derive(Default)]
pub struct VariableOrder {
    sorts: Ranks,
    names: Ranks,
}

/// The rank of a variable's sort, and that of its name.
type Rank = (usize, usize);

impl VariableOrder {
    /// Takes note of the variables of a statement or a request, which are in order of appearance.
    pub fn meet(&mut self, module: &Module, variables: &[Variable]) -> Vec<Rank> {
        let sorts = &module.theory.signature().sorts;
        let rank = |variable: &Variable| (self.sorts.of(sorts.name(variable.sort)), self.names.of(&variable.name));
        variables.iter().map(rank).collect()
    }

    /// Maude meets the names of a request from left to right, but the sorts inside a sum from right to left.
    pub fn meet_request(&mut self, problem: &Problem) {
        let store = &problem.store;
        let mut unread = problem.sides();
        unread.reverse();
        let mut visited = Set::default();
        while let Some(term) = unread.pop() {
            if store.is_ground(term) || !visited.insert(term) {
                continue;
            }
            if store.is_variable(term) {
                self.sorts.of(store.signature().sorts.name(store.sort(term)));
            }
            let mut arguments = store.args(term).to_vec();
            // The store has reordered a sum, but its variables are numbered as they were written.
            if store.axioms(term).is_ac() {
                arguments.sort_by_key(|&argument| store.variable_mask(argument));
            } else {
                arguments.reverse();
            }
            unread.extend(arguments);
        }
        self.meet(&problem.module, &problem.variables);
    }

    /// Numbers the problem's variables as Maude would.
    pub fn arrange(&mut self, problem: &mut Problem) {
        let ranks = self.meet(&problem.module, &problem.variables);
        let mut sorter = Sorter { store: &problem.store, ranks, arguments: Map::default() };
        let mut occurrences = Occurrences::default();
        for side in problem.sides() {
            sorter.sort(side);
            occurrences.walk(side, &sorter);
        }
        problem.renumber(&occurrences.variables);
    }
}

/// An argument, after how often it stands in its sum. Other operators have each of theirs once.
type Argument = (usize, TermId);

struct Sorter<'a> {
    store: &'a Store,
    /// By variable.
    ranks: Vec<Rank>,
    /// Those of each term that has been sorted, in Maude's order.
    arguments: Map<TermId, Vec<Argument>>,
}

impl Sorter<'_> {
    /// Sorts bottom-up, because terms compare by their sorted arguments.
    fn sort(&mut self, term: TermId) {
        if self.arguments.contains_key(&term) {
            return;
        }
        let mut arguments = self.store.args(term).to_vec();
        for &argument in &arguments {
            deep(|| self.sort(argument));
        }
        let axioms = self.store.axioms(term);
        if axioms.comm {
            arguments.sort_by(|&a, &b| self.compare(a, b));
        }
        let runs = arguments.chunk_by(|a, b| axioms.is_ac() && a == b);
        self.arguments.insert(term, runs.map(|run| (run.len(), run[0])).collect());
    }

    fn compare(&self, a: TermId, b: TermId) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        let left = &self.arguments[&a];
        let right = &self.arguments[&b];
        let by_top = self.compare_tops(a, b).then(left.len().cmp(&right.len()));
        if by_top.is_ne() {
            return by_top;
        }
        // Equal terms are one term, so the first arguments that differ decide.
        match left.iter().zip(right).find(|(x, y)| x != y) {
            Some((&(m, x), &(n, y))) => m.cmp(&n).then_with(|| deep(|| self.compare(x, y))),
            None => self.store.text(a).cmp(&self.store.text(b)),
        }
    }

    fn compare_tops(&self, a: TermId, b: TermId) -> Ordering {
        let store = self.store;
        let arity = |term| if store.is_variable(term) { 0 } else { store.signature().op(store.op(term)).arity() };
        let rank = |term| store.as_variable(term).map(|id| self.ranks[id]);
        let by_symbol = (arity(a), rank(a), store.op(a)).cmp(&(arity(b), rank(b), store.op(b)));
        // A numeral is a tower of successors.
        if by_symbol.is_eq() && store.axioms(a).iter { store.count(a).cmp(&store.count(b)) } else { by_symbol }
    }
}

#[derive(Default)]
struct Occurrences {
    /// By first occurrence.
    variables: Vec<TermId>,
    visited: Set<TermId>,
}

impl Occurrences {
    fn walk(&mut self, term: TermId, sorter: &Sorter) {
        if !self.visited.insert(term) {
            return;
        }
        if sorter.store.is_variable(term) {
            self.variables.push(term);
        }
        for &(_, argument) in &sorter.arguments[&term] {
            deep(|| self.walk(argument, sorter));
        }
    }
}
