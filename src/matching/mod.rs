//! Order-sorted matching modulo axioms: find substitutions that make each pattern equal to its subject.
//!
//! All pairs form one problem. Whatever is forced is done first, in every pair; only then is one choice made, in the
//! goal that has the fewest. Sums of variables come last and are solved together, by counting (`distribute`).
//! The subject's variables are constants, even where they have the same indices as the pattern's.

mod ac;
mod assoc;
mod binary;
mod distribute;
#[cfg(test)]
mod properties;
mod syntactic;

pub use syntactic::{is_syntactic, match_syntactically};

use std::ops::ControlFlow;

use crate::budget::{Budget, Limited};
use crate::signature::OpId;
use crate::term::{Store, TermId, VarId};
use crate::util::{Flow, Set, deep, stop_if};

/// Among a goal's patterns, the part of the subject that the pattern leaves over.
const EXTENSION: TermId = TermId::NONE;
/// Patterns of this size may be small as graphs, so their pairs are remembered.
const MAYBE_SHARED: u32 = 256;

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

/// Takes a solution and says whether to stop. Unless it stops or keeps them, the solution's terms are released.
pub type Receiver<'a> = dyn FnMut(&mut Store, Solution) -> Limited<Flow> + 'a;

/// A range of [`Matcher::lists`].
#[derive(Clone, Copy, Default)]
struct List {
    start: u32,
    end: u32,
}

impl List {
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    fn len(self) -> usize {
        (self.end - self.start) as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Theory {
    Ac,
    Assoc,
    Binary,
}

/// What is left of a pair that needs a choice. A binary goal lists the pattern and the subject themselves.
#[derive(Clone, Copy)]
struct Goal {
    op: OpId,
    theory: Theory,
    patterns: List,
    subjects: List,
    /// Under a one-sided identity, the index in `lists` of the pattern that cannot disappear.
    firm: u32,
}

enum Progress {
    Failed,
    Solved,
    Stuck,
}

struct Search<'a, 'r> {
    store: &'a mut Store,
    budget: &'a Budget,
    want: Want,
    receiver: &'a mut Receiver<'r>,
}

/// Reusable working memory.
#[derive(Default)]
pub struct Matcher {
    bindings: Vec<TermId>,
    trail: Vec<VarId>,
    pairs: Vec<(TermId, TermId)>,
    /// A stack of frames. The goals of the present branch are those from the frame's start on.
    goals: Vec<Goal>,
    lists: Vec<TermId>,
    extension: [List; 2],
    seen: Set<(TermId, TermId)>,
    seen_trail: Vec<(TermId, TermId)>,
    removed: Vec<TermId>,
    systems: Vec<distribute::System>,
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
        self.pairs.extend(patterns.iter().copied().zip(subjects.iter().copied()).rev());
        let found =
            self.run(Search { store, budget, want: Want::Existence, receiver: &mut |_, _| Ok(ControlFlow::Break(())) });
        store.release(mark);
        found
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
        self.pairs.extend(patterns.iter().copied().zip(subjects.iter().copied()).rev());
        let receiver: &mut Receiver = &mut |_, solution| {
            found = Some(solution.bindings.to_vec());
            Ok(ControlFlow::Break(()))
        };
        self.run(Search { store, budget, want: Want::First, receiver })?;
        Ok(found)
    }

    /// Fixes variables for the next search.
    pub fn given(&mut self, bindings: &[TermId]) -> &mut Self {
        for (index, &value) in VarId::enumerate(bindings).filter(|&(_, &value)| value != TermId::NONE) {
            self.bind(index, value);
        }
        self
    }

    /// Hands out matchers, and says whether the receiver stopped the search.
    pub fn solve(
        &mut self,
        store: &mut Store,
        pair: (TermId, TermId),
        want: Want,
        budget: &Budget,
        receiver: &mut Receiver,
    ) -> Limited<Flow> {
        self.pairs.push(pair);
        self.run(Search { store, budget, want, receiver }).map(stop_if)
    }

    /// Like [`Self::solve`], but under an associative operator the pattern may match a part of the subject.
    pub fn solve_within(
        &mut self,
        store: &mut Store,
        pair: (TermId, TermId),
        want: Want,
        budget: &Budget,
        receiver: &mut Receiver,
    ) -> Limited<Flow> {
        let (pattern, subject) = pair;
        if store.op(pattern) == store.op(subject) && store.axioms(pattern).assoc {
            self.defer(store, pattern, subject, true);
        } else {
            self.pairs.push(pair);
        }
        self.run(Search { store, budget, want, receiver }).map(stop_if)
    }

    fn run(&mut self, mut search: Search) -> Limited<bool> {
        let stopped = self.search(&mut search, 0);
        self.undo(0, 0);
        self.pairs.clear();
        self.goals.clear();
        self.lists.clear();
        self.extension = Default::default();
        stopped
    }

    fn search(&mut self, search: &mut Search, frame: usize) -> Limited<bool> {
        if !self.propagate(search, frame)? {
            self.pairs.clear();
            return Ok(false);
        }
        let mut best: Option<(usize, usize, Option<TermId>)> = None;
        for index in frame..self.goals.len() {
            let goal = self.goals[index];
            let (choices, alien) = match goal.theory {
                Theory::Ac => {
                    self.easiest_alien(search.store, goal).map_or((usize::MAX, None), |(n, alien)| (n, Some(alien)))
                }
                Theory::Assoc => (goal.subjects.len() + 1, None),
                Theory::Binary => (2, None),
            };
            if choices == 0 {
                return Ok(false);
            }
            if best.is_none_or(|(fewest, ..)| choices < fewest) {
                best = Some((choices, index, alien));
            }
        }
        let Some((_, index, alien)) = best else {
            let extension = self.extension.map(|list| &self.lists[list.range()]);
            return (search.receiver)(search.store, Solution { bindings: &self.bindings, extension })
                .map(|flow| flow.is_break());
        };
        match (self.goals[index].theory, alien) {
            (Theory::Ac, Some(alien)) => self.place_alien(search, frame, index, alien),
            (Theory::Ac, None) => self.distribute(search, frame, self.goals[index].op),
            (Theory::Assoc, _) => self.split_word(search, frame, index),
            (Theory::Binary, _) => self.choose_sides(search, frame, index),
        }
    }

    /// Does everything that needs no choice. False if there is no solution.
    fn propagate(&mut self, search: &mut Search, frame: usize) -> Limited<bool> {
        loop {
            while let Some((pattern, subject)) = self.pairs.pop() {
                search.budget.tick()?;
                if !self.decompose(search.store, pattern, subject) {
                    return Ok(false);
                }
            }
            let mut index = frame;
            while let Some(mut goal) = self.goals.get(index).copied() {
                search.budget.spend(1 + goal.subjects.len() / 4)?;
                let progress = match goal.theory {
                    Theory::Ac => self.simplify_sum(search.store, &mut goal),
                    Theory::Assoc => self.simplify_word(search.store, &mut goal),
                    Theory::Binary => self.simplify_binary(search.store, goal),
                };
                match progress {
                    Progress::Failed => return Ok(false),
                    Progress::Solved => drop(self.goals.swap_remove(index)),
                    Progress::Stuck => (self.goals[index], index) = (goal, index + 1),
                }
            }
            if self.pairs.is_empty() {
                return Ok(true);
            }
        }
    }

    #[inline]
    fn decompose(&mut self, store: &mut Store, pattern: TermId, subject: TermId) -> bool {
        if let Some(value) = self.known(store, pattern) {
            return value == subject;
        }
        if let Some(index) = store.as_variable(pattern) {
            self.bind(index, subject);
            return store.fits(subject, store.sort(pattern));
        }
        if store.is_collapsible(pattern) {
            self.defer(store, pattern, subject, false);
            return store.kind(pattern) == store.kind(subject);
        }
        let (op, axioms, size) = (store.op(pattern), store.axioms(pattern), store.size(pattern));
        if op != store.op(subject)
            || (size > store.size(subject) && store.units().is_empty() && store.is_stable(pattern))
        {
            return false;
        }
        if size >= MAYBE_SHARED && store.arity(pattern) > 1 {
            if !self.seen.insert((pattern, subject)) {
                return true;
            }
            self.seen_trail.push((pattern, subject));
        }
        if axioms.assoc || axioms.comm {
            self.defer(store, pattern, subject, false);
        } else if axioms.iter {
            let (outer, whole) = (store.count(pattern), store.count(subject));
            if outer > whole {
                return false;
            }
            let rest = store.iterate(op, whole - outer, store.arg(subject, 0));
            self.pairs.push((store.arg(pattern, 0), rest));
        } else {
            self.pairs.extend(store.args(pattern).iter().copied().zip(store.args(subject).iter().copied()).rev());
        }
        true
    }

    fn defer(&mut self, store: &Store, pattern: TermId, subject: TermId, extend: bool) {
        let (op, axioms) = (store.op(pattern), store.axioms(pattern));
        let ends: &[TermId] = if extend { &[EXTENSION] } else { &[] };
        let mut goal =
            Goal { op, theory: Theory::Ac, patterns: List::default(), subjects: List::default(), firm: u32::MAX };
        if axioms.is_ac() {
            goal.patterns = self.list([store.args(pattern), ends]);
            goal.subjects = self.list([store.summands(op, &subject)]);
        } else if axioms.assoc {
            goal.theory = Theory::Assoc;
            goal.patterns = self.list([ends, store.args(pattern), ends]);
            goal.subjects = self.list([store.summands(op, &subject)]);
            if axioms.left_id != axioms.right_id {
                let List { start, end } = goal.patterns;
                goal.firm = if axioms.left_id { end - 1 - u32::from(extend) } else { start + u32::from(extend) };
                if goal.subjects.len() == 0 {
                    goal.subjects = self.list([&[subject]]);
                }
            }
        } else {
            (goal.theory, goal.patterns, goal.subjects) =
                (Theory::Binary, self.list([&[pattern]]), self.list([&[subject]]));
        }
        self.goals.push(goal);
    }

    /// Searches one branch: the frame's goals that `keeps` accepts, and what `choose` adds.
    fn attempt(
        &mut self,
        search: &mut Search,
        frame: usize,
        keeps: impl Fn(usize, &Goal) -> bool,
        choose: impl FnOnce(&mut Self, &mut Store),
    ) -> Limited<bool> {
        let (next, lists, extension) = (self.goals.len(), self.lists.len(), self.extension);
        let (trail, seen, mark) = (self.trail.len(), self.seen_trail.len(), search.store.mark());
        for index in frame..next {
            if keeps(index, &self.goals[index]) {
                self.goals.push(self.goals[index]);
            }
        }
        choose(self, search.store);
        if deep(|| self.search(search, next))? {
            return Ok(true);
        }
        self.undo(trail, seen);
        self.goals.truncate(next);
        self.lists.truncate(lists);
        self.extension = extension;
        search.store.release(mark);
        Ok(false)
    }

    /// The instance of a ground pattern or a bound variable.
    #[inline]
    fn known(&self, store: &Store, pattern: TermId) -> Option<TermId> {
        match store.as_variable(pattern) {
            Some(index) => self.bindings.get(index.index()).copied().filter(|&value| value != TermId::NONE),
            None => store.is_ground(pattern).then_some(pattern),
        }
    }

    #[inline]
    fn bind(&mut self, index: VarId, value: TermId) {
        if index.index() >= self.bindings.len() {
            self.bindings.resize(index.index() + 1, TermId::NONE);
        }
        self.bindings[index] = value;
        self.trail.push(index);
    }

    #[inline]
    fn undo(&mut self, trail: usize, seen: usize) {
        for index in self.trail.drain(trail..) {
            self.bindings[index] = TermId::NONE;
        }
        for pair in self.seen_trail.drain(seen..) {
            self.seen.remove(&pair);
        }
    }

    #[inline]
    fn list<const N: usize>(&mut self, pieces: [&[TermId]; N]) -> List {
        let start = self.lists.len() as u32;
        for piece in pieces {
            self.lists.extend_from_slice(piece);
        }
        List { start, end: self.lists.len() as u32 }
    }

    /// A copy of `list` with the entries that `keeps` accepts.
    #[inline]
    fn filtered(&mut self, list: List, mut keeps: impl FnMut(&mut Self, usize, TermId) -> bool) -> List {
        let start = self.lists.len() as u32;
        for index in list.range() {
            let term = self.lists[index];
            if keeps(self, index, term) {
                self.lists.push(term);
            }
        }
        List { start, end: self.lists.len() as u32 }
    }
}
