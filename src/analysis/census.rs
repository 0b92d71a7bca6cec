//! Counts the variants of many lists of terms, such as the rules of a protocol, within one time limit.
//!
//! The variants of a list are those of its *calls*, the largest subterms at whose top an equation can apply. Calls that
//! share no variable vary independently. So they are split into groups, each group's tree is grown alone, and the counts
//! are multiplied. Groups that are equal up to renaming share one tree. The count is that of `get variants`: it includes
//! a variant that only a deeper one subsumes.

use std::sync::Arc;
use std::time::Duration;

use crate::budget::{Budget, Halt, Limited};
use crate::narrow::{Goal, Purpose, Query, Tree};
use crate::rewrite::{Rewriter, Theory};
use crate::signature::OpId;
use crate::term::{Store, TermId, Variable, Visit};
use crate::util::{Map, Set, index_type};

/// A larger product is given as at least this.
const LARGEST_COUNT: u64 = 1_000_000_000_000_000;
/// A group is given up at this many variants; more would only fill the memory.
const MOST_NODES: usize = 50_000;
/// Each group gets this much time in the first round, and twice as much in each further one.
const FIRST_SLICE: Duration = Duration::from_millis(4);
/// For the normal form of one list. Without it the groups are only larger.
const NORMALISING: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Exactly(u64),
    AtLeast(u64),
}

impl Count {
    pub fn number(self) -> u64 {
        let (Self::Exactly(number) | Self::AtLeast(number)) = self;
        number
    }

    pub fn is_exact(self) -> bool {
        matches!(self, Self::Exactly(_))
    }

    fn times(self, other: Self) -> Self {
        let product = self.number().saturating_mul(other.number());
        if self.is_exact() && other.is_exact() && product <= LARGEST_COUNT {
            Self::Exactly(product)
        } else {
            Self::AtLeast(product.min(LARGEST_COUNT))
        }
    }
}

index_type! {
    struct SearchId(u32);
}

struct Search {
    term: TermId,
    count: Count,
    /// It has a tree only between its first turn and its last.
    tree: Option<Box<Tree>>,
}

struct Call {
    term: TermId,
    variables: Vec<TermId>,
    alone: SearchId,
}

struct Group {
    calls: Vec<Call>,
    together: SearchId,
}

/// A list of terms that a [`Census`] counts.
pub struct Entry(Vec<Group>);

pub struct Census {
    theory: Arc<Theory>,
    /// Holds the terms that are entered.
    pub store: Store,
    /// A binary operator without axioms or equations, to make one term of a group.
    join: OpId,
    searches: Vec<Search>,
    by_term: Map<TermId, SearchId>,
    /// The searches that more time can take further.
    open: Vec<SearchId>,
}

impl Census {
    /// The theory has no identities, so an equation applies only at the top operator of its left side.
    pub fn new(theory: Arc<Theory>, join: OpId) -> Self {
        debug_assert!(theory.store.units().is_empty() && theory.variant_equations_at(join).is_empty());
        let store = theory.store.clone();
        Self { theory, store, join, searches: Vec::new(), by_term: Map::default(), open: Vec::new() }
    }

    pub fn enter(&mut self, terms: &[TermId], budget: &Budget) -> Entry {
        let mut groups = Vec::new();
        let calls = self.calls(terms, budget);
        for calls in connected(calls) {
            let terms: Vec<TermId> = calls.iter().map(|call| call.term).collect();
            groups.push(Group { calls, together: self.search_for(terms) });
        }
        Entry(groups)
    }

    fn calls(&mut self, terms: &[TermId], budget: &Budget) -> Vec<Call> {
        self.store.keep();
        let mut rewriter = Rewriter::new(self.theory.clone());
        let allowance = budget.clone().within(NORMALISING);
        let normal: Limited<Vec<TermId>> =
            terms.iter().map(|&term| rewriter.normalize(&mut self.store, term, &allowance)).collect();
        self.store.keep();

        let mut found = Vec::new();
        self.store.walk(normal.as_deref().unwrap_or(terms), |store, term| {
            if store.is_ground(term) || store.is_variable(term) {
                return Visit::Skip;
            }
            if self.theory.variant_equations_at(store.op(term)).is_empty() {
                return Visit::Enter;
            }
            found.push(term);
            Visit::Skip
        });
        let call = |term| Call { term, variables: self.store.variables(&[term]), alone: self.search_for(vec![term]) };
        found.into_iter().map(call).collect()
    }

    fn search_for(&mut self, mut terms: Vec<TermId>) -> SearchId {
        self.store.renumber(&mut terms);
        let mut term = terms[0];
        for &next in &terms[1..] {
            term = self.store.make(self.join, &[term, next]);
        }
        *self.by_term.entry(term).or_insert_with(|| {
            let id = SearchId::new(self.searches.len());
            self.searches.push(Search { term, count: Count::AtLeast(1), tree: None });
            self.open.push(id);
            id
        })
    }

    /// Lets the open searches take turns with doubling time slices. Only an interrupt is an error.
    pub fn run(&mut self, budget: &Budget) -> Limited<()> {
        let mut slice = FIRST_SLICE;
        while !self.open.is_empty() && budget.check().is_ok() {
            let round = std::mem::take(&mut self.open);
            for (done, &id) in round.iter().enumerate() {
                let share = budget.share((round.len() - done) as u32).within(slice);
                match self.advance(id, &share) {
                    Err(Halt::Interrupt) => return Err(Halt::Interrupt),
                    Err(Halt::Time) => self.open.push(id),
                    _ => self.searches[id].tree = None,
                }
            }
            slice = slice.saturating_mul(2);
        }
        if budget.check() == Err(Halt::Interrupt) { Err(Halt::Interrupt) } else { Ok(()) }
    }

    fn advance(&mut self, id: SearchId, budget: &Budget) -> Limited<()> {
        budget.check()?;
        let search = &mut self.searches[id];
        let tree = search.tree.get_or_insert_with(|| new_tree(&self.theory, &self.store, search.term));
        if tree.nodes().is_empty() {
            tree.plant(budget)?;
        }
        let grown = tree.grow(Goal { variants: Some(MOST_NODES), ..Goal::default() }, budget);
        let found = tree.published().len() as u64;
        search.count = Count::AtLeast(found);
        grown?;
        if tree.is_complete(budget)? {
            search.count = Count::Exactly(found);
        }
        Ok(())
    }

    /// As far as it is known by now.
    pub fn count(&self, entry: &Entry) -> Count {
        entry.0.iter().map(|group| self.group_count(group)).fold(Count::Exactly(1), Count::times)
    }

    fn group_count(&self, group: &Group) -> Count {
        let together = self.searches[group.together].count;
        if together.is_exact() {
            return together;
        }
        // Further calls only add variants, so some that share no variable give a lower bound too.
        let mut calls: Vec<&Call> = group.calls.iter().collect();
        calls.sort_by_key(|call| std::cmp::Reverse(self.searches[call.alone].count.number()));
        let mut used = Set::default();
        let mut product = Count::AtLeast(1);
        for call in calls {
            if call.variables.iter().all(|variable| !used.contains(variable)) {
                used.extend(call.variables.iter().copied());
                product = product.times(self.searches[call.alone].count);
            }
        }
        Count::AtLeast(together.number().max(product.number()))
    }

    /// Each call with the number of variants that it has alone.
    pub fn calls_of(&self, entry: &Entry) -> Vec<(TermId, Count)> {
        let calls = entry.0.iter().flat_map(|group| &group.calls);
        calls.map(|call| (call.term, self.searches[call.alone].count)).collect()
    }
}

fn new_tree(theory: &Arc<Theory>, home: &Store, term: TermId) -> Box<Tree> {
    let mut store = theory.store.clone();
    let mut terms = [term];
    store.import(home, &mut terms);
    let mut variables = store.variables(&terms);
    variables.sort_by_key(|&variable| store.var_id(variable));
    let unnamed = |&variable: &TermId| Variable { name: String::new(), sort: store.sort(variable), inferred: false };
    let variables = variables.iter().map(unnamed).collect();
    let query = Query { term: terms[0], variables, irreducible: Vec::new(), purpose: Purpose::Variants };
    Box::new(Tree::new(theory.clone(), store, query))
}

/// The connected components, where two calls are neighbours if they share a variable.
fn connected(calls: Vec<Call>) -> Vec<Vec<Call>> {
    let mut users: Map<TermId, Vec<usize>> = Map::default();
    for (index, call) in calls.iter().enumerate() {
        for &variable in &call.variables {
            users.entry(variable).or_default().push(index);
        }
    }
    let mut unplaced: Vec<Option<Call>> = calls.into_iter().map(Some).collect();
    let mut groups = Vec::new();
    for first in 0..unplaced.len() {
        let mut group = Vec::new();
        let mut pending = vec![first];
        while let Some(index) = pending.pop() {
            let Some(call) = unplaced[index].take() else { continue };
            for variable in &call.variables {
                pending.extend(users.remove(variable).into_iter().flatten().rev());
            }
            group.push(call);
        }
        if !group.is_empty() {
            groups.push(group);
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    const THEORY: &str = "sort S . op 0 : -> S . op _+_ : S S -> S [assoc comm] . op p : S S -> S . op fst : S -> S .
        vars X Y Z W : S . eq X + 0 = X [variant] . eq X + X = 0 [variant] . eq X + X + Y = Y [variant] .
        eq fst(p(X, Y)) = X [variant] .";

    #[test]
    fn the_product_is_the_size_of_the_whole_tree() {
        for text in ["p(X + Y, Z + W)", "p(fst(X), p(X + Y, fst(Z)))", "p(fst(p(X, Y + Z)), p(fst(Y), Z))", "p(X, Y)"] {
            let mut tree = Example::new(THEORY).tree(text);
            tree.grow(Goal::default(), &Budget::default()).unwrap();

            let mut census = Census::new(tree.theory().clone(), tree.store.op(tree.query.term));
            let mut terms = [tree.query.term];
            census.store.import(&tree.store, &mut terms);
            let entry = census.enter(&terms, &Budget::default());
            census.run(&Budget::default()).unwrap();
            assert_eq!(census.count(&entry), Count::Exactly(tree.published().len() as u64), "{text}");
        }
    }

    #[test]
    fn a_count_without_time_is_a_lower_bound() {
        let tree = Example::new(THEORY).tree("p(X + Y, Z)");
        let mut census = Census::new(tree.theory().clone(), tree.store.op(tree.query.term));
        let mut terms = [tree.query.term];
        census.store.import(&tree.store, &mut terms);
        let entry = census.enter(&terms, &Budget::default());
        census.run(&Budget::default().within(Duration::ZERO)).unwrap();
        assert_eq!(census.count(&entry), Count::AtLeast(1));
    }
}
