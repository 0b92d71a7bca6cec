//! The matcher: what it can be asked, and the state of its search.

use std::ops::ControlFlow::Break;
use std::ops::Index;

use super::goal::{EXTENSION, Goal, List, Shape};
use super::share::Sharing;
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId, VarId};
use crate::util::{Flow, Set};

/// A pattern and its subject.
pub type Pair = (TermId, TermId);

/// How much of the solution set the caller will look at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    /// Only whether there is one. Its bindings may be missing.
    Existence,
    First,
    /// All, perhaps some more than once.
    All,
}

pub struct Solution<'a> {
    /// By variable index.
    pub bindings: &'a [TermId],
    /// The subject's arguments before and after the matched part, in a match with extension.
    pub extension: [&'a [TermId]; 2],
}

/// Takes a solution. Unless it stops the search or keeps them, the solution's terms are released.
pub type Receiver<'a> = dyn FnMut(&mut Store, Solution) -> Limited<Flow> + 'a;

/// What stays the same throughout one search.
pub(super) struct Search<'a> {
    pub store: &'a mut Store,
    pub budget: &'a Budget,
    pub want: Want,
    pub receiver: &'a mut Receiver<'a>,
}

/// The parts of a subject that a pattern leaves over.
#[derive(Clone, Copy, Default)]
pub(super) struct Extension {
    pub before: List,
    pub after: List,
}

/// Reusable working memory. Everything in it is a stack, which a branch adds to and cuts back.
#[derive(Default)]
pub struct Matcher {
    pub(super) bindings: Vec<TermId>,
    /// The bound variables, oldest first.
    trail: Vec<VarId>,
    /// Yet to be decomposed.
    pub(super) pairs: Vec<Pair>,
    /// A frame for each branch that is open. The goals of the present one are those from its frame's start on.
    pub(super) goals: Vec<Goal>,
    /// The terms of every [`List`].
    pub(super) lists: Vec<TermId>,
    pub(super) extension: Extension,
    /// The large pairs that this branch has decomposed, as a set and in order.
    seen: Set<Pair>,
    seen_trail: Vec<Pair>,
    /// Spare memory for `ac` and `distribute`.
    pub(super) subtrahend: Vec<TermId>,
    pub(super) sharings: Vec<Sharing>,
}

/// A state that [`Matcher::restore`] can go back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    trail: usize,
    seen: usize,
    goals: usize,
    lists: usize,
    extension: Extension,
}

impl Matcher {
    /// Whether one substitution takes every pattern to the subject beside it.
    pub fn subsumes(
        &mut self,
        store: &mut Store,
        patterns: &[TermId],
        subjects: &[TermId],
        budget: &Budget,
    ) -> Limited<bool> {
        let mark = store.mark();
        self.push_pairs(patterns, subjects);
        let flow = self.run(Search { store, budget, want: Want::Existence, receiver: &mut |_, _| Ok(Break(())) });
        store.release(mark);
        Ok(flow?.is_break())
    }

    /// Some substitution that takes every pattern to the subject beside it.
    pub fn first(
        &mut self,
        store: &mut Store,
        patterns: &[TermId],
        subjects: &[TermId],
        budget: &Budget,
    ) -> Limited<Option<Vec<TermId>>> {
        let mut found = None;
        self.push_pairs(patterns, subjects);
        let receiver: &mut Receiver = &mut |_, solution| {
            found = Some(solution.bindings.to_vec());
            Ok(Break(()))
        };
        let _ = self.run(Search { store, budget, want: Want::First, receiver })?;
        Ok(found)
    }

    /// Fixes variables for the next search.
    pub fn given(&mut self, bindings: &[TermId]) -> &mut Self {
        for (variable, &value) in VarId::enumerate(bindings) {
            if value != TermId::NONE {
                self.bind(variable, value);
            }
        }
        self
    }

    /// Hands out matchers. Gives `Break` if the receiver stopped the search.
    pub fn solve(
        &mut self,
        store: &mut Store,
        pair: Pair,
        want: Want,
        budget: &Budget,
        receiver: &mut Receiver,
    ) -> Limited<Flow> {
        self.pairs.push(pair);
        self.run(Search { store, budget, want, receiver })
    }

    /// Like [`Self::solve`], but under an associative operator the pattern may match a part of the subject.
    pub fn solve_within(
        &mut self,
        store: &mut Store,
        pair: Pair,
        want: Want,
        budget: &Budget,
        receiver: &mut Receiver,
    ) -> Limited<Flow> {
        let (pattern, subject) = pair;
        if store.op(pattern) == store.op(subject) && store.axioms(pattern).assoc {
            self.defer(store, pair, &[EXTENSION]);
        } else {
            self.pairs.push(pair);
        }
        self.run(Search { store, budget, want, receiver })
    }

    /// Hands out the ways for a variable to take some arguments of a subject whose top symbol is associative.
    pub fn solve_as_part(
        &mut self,
        store: &mut Store,
        (variable, subject): Pair,
        budget: &Budget,
        receiver: &mut Receiver,
    ) -> Limited<Flow> {
        debug_assert!(store.is_variable(variable) && store.axioms(subject).assoc);
        let (shape, patterns) = if store.axioms(subject).comm {
            (Shape::Sum, self.list([&[variable, EXTENSION]]))
        } else {
            (Shape::Word, self.list([&[EXTENSION, variable, EXTENSION]]))
        };
        let subjects = self.list([store.args(subject)]);
        self.goals.push(Goal { op: store.op(subject), shape, patterns, subjects, firm: None });
        self.run(Search { store, budget, want: Want::All, receiver })
    }

    fn run(&mut self, mut search: Search) -> Limited<Flow> {
        let flow = self.search(&mut search, 0);
        self.pairs.clear();
        self.restore(Checkpoint::default());
        flow
    }

    #[inline]
    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            trail: self.trail.len(),
            seen: self.seen_trail.len(),
            goals: self.goals.len(),
            lists: self.lists.len(),
            extension: self.extension,
        }
    }

    #[inline]
    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        for variable in self.trail.drain(checkpoint.trail..) {
            self.bindings[variable] = TermId::NONE;
        }
        for pair in self.seen_trail.drain(checkpoint.seen..) {
            self.seen.remove(&pair);
        }
        self.goals.truncate(checkpoint.goals);
        self.lists.truncate(checkpoint.lists);
        self.extension = checkpoint.extension;
    }

    /// The first pair ends up on top of the stack.
    #[inline]
    pub(super) fn push_pairs(&mut self, patterns: &[TermId], subjects: &[TermId]) {
        debug_assert_eq!(patterns.len(), subjects.len());
        self.pairs.extend(patterns.iter().copied().zip(subjects.iter().copied()).rev());
    }

    /// The instance of a ground pattern or a bound variable.
    #[inline]
    pub(super) fn known(&self, store: &Store, pattern: TermId) -> Option<TermId> {
        match store.as_variable(pattern) {
            Some(variable) => self.bindings.get(variable.index()).copied().filter(|&value| value != TermId::NONE),
            None => store.is_ground(pattern).then_some(pattern),
        }
    }

    /// [`Self::known`] for an entry of a goal's patterns.
    #[inline]
    pub(super) fn known_entry(&self, store: &Store, entry: TermId) -> Option<TermId> {
        if entry == EXTENSION { None } else { self.known(store, entry) }
    }

    #[inline]
    pub(super) fn bind(&mut self, variable: VarId, value: TermId) {
        if variable.index() >= self.bindings.len() {
            self.bindings.resize(variable.index() + 1, TermId::NONE);
        }
        debug_assert_eq!(self.bindings[variable], TermId::NONE);
        self.bindings[variable] = value;
        self.trail.push(variable);
    }

    /// Notes a pair, and says whether this branch meets it for the first time.
    pub(super) fn is_new(&mut self, pair: Pair) -> bool {
        let is_new = self.seen.insert(pair);
        if is_new {
            self.seen_trail.push(pair);
        }
        is_new
    }

    /// A new list, of the pieces one after another.
    #[inline]
    pub(super) fn list<const N: usize>(&mut self, pieces: [&[TermId]; N]) -> List {
        let start = self.lists.len();
        for piece in pieces {
            self.lists.extend_from_slice(piece);
        }
        List::new(start..self.lists.len())
    }

    /// A copy of `list` with the entries that `keeps` accepts. It is given each one's place too.
    #[inline]
    pub(super) fn filtered(&mut self, list: List, mut keeps: impl FnMut(&mut Self, usize, TermId) -> bool) -> List {
        let start = self.lists.len();
        for place in list.places() {
            let term = self.lists[place];
            if keeps(self, place, term) {
                self.lists.push(term);
            }
        }
        List::new(start..self.lists.len())
    }
}

impl Index<List> for Vec<TermId> {
    type Output = [TermId];

    #[inline]
    fn index(&self, list: List) -> &[TermId] {
        &self[list.places()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn one_substitution_must_do_for_all_pairs() {
        let mut example = Example::new("sort S . ops a b : -> S . op g : S -> S . var X : S .");
        let [x, gx, a, ga, gb] = ["X", "g(X)", "a", "g(a)", "g(b)"].map(|text| example.term(text));
        let mut matcher = Matcher::default();
        assert_eq!(matcher.first(&mut example.store, &[x, gx], &[a, ga], &Budget::default()), Ok(Some(vec![a])));
        assert_eq!(matcher.subsumes(&mut example.store, &[x, gx], &[a, gb], &Budget::default()), Ok(false));
    }
}
