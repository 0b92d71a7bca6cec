//! The backtracking search for matchers.
//!
//! All pairs form one problem. Whatever is forced is done first, in every pair. Only then is one choice made, in the
//! goal that has the fewest. Sums of variables come last and are solved together, by counting (`distribute`).
//!
//! A method that returns a [`Flow`] gives `Break` if the receiver has stopped the search. Its argument `frame` is where
//! the present branch's goals start.

use std::ops::ControlFlow::{Break, Continue};

use super::goal::{Clash, Goal, Progress, Shape};
use super::matcher::{Matcher, Search, Solution};
use crate::budget::Limited;
use crate::term::{Store, TermId};
use crate::util::{Flow, deep};

/// The next choice in one goal.
#[derive(Clone, Copy)]
enum Choice {
    /// Which argument of the subject this argument of the pattern matches.
    Alien(TermId),
    /// How the subject's arguments are shared among variables.
    Shares,
    /// How long a prefix of the subject the first pattern takes.
    Prefix,
    /// How the subject is seen as a binary application.
    Sides,
}

impl Matcher {
    pub(super) fn search(&mut self, search: &mut Search, frame: usize) -> Limited<Flow> {
        // What is forced comes first, since it may refute the branch without a choice.
        if let Err(Clash) = self.propagate(search, frame)? {
            self.pairs.clear();
            return Ok(Continue(()));
        }

        // With no goal left, the bindings are a solution.
        if frame == self.goals.len() {
            let extension = [&self.lists[self.extension.before], &self.lists[self.extension.after]];
            return (search.receiver)(search.store, Solution { bindings: &self.bindings, extension });
        }

        // Otherwise the goal with the fewest options opens a branch for each.
        let Some((index, choice)) = self.easiest(search.store, frame) else { return Ok(Continue(())) };
        match choice {
            Choice::Alien(alien) => self.place_alien(search, frame, index, alien),
            Choice::Shares => self.distribute(search, frame, self.goals[index].op),
            Choice::Prefix => self.split_word(search, frame, index),
            Choice::Sides => self.choose_sides(search, frame, index),
        }
    }

    /// Does everything that needs no choice.
    fn propagate(&mut self, search: &mut Search, frame: usize) -> Limited<Result<(), Clash>> {
        loop {
            // Pairs give bindings and goals.
            while let Some(pair) = self.pairs.pop() {
                search.budget.tick()?;
                if let Err(Clash) = self.decompose(search.store, pair) {
                    return Ok(Err(Clash));
                }
            }

            // Bindings shorten goals, which may give new pairs.
            let mut index = frame;
            while let Some(mut goal) = self.goals.get(index).copied() {
                search.budget.spend(1 + goal.subjects.len() / 4)?;
                match self.simplify(search.store, &mut goal) {
                    Progress::Failed => return Ok(Err(Clash)),
                    Progress::Solved => {
                        self.goals.swap_remove(index);
                    }
                    Progress::Stuck => {
                        self.goals[index] = goal;
                        index += 1;
                    }
                }
            }
            if self.pairs.is_empty() {
                return Ok(Ok(()));
            }
        }
    }

    #[inline]
    fn simplify(&mut self, store: &mut Store, goal: &mut Goal) -> Progress {
        match goal.shape {
            Shape::Sum => self.simplify_sum(store, goal),
            Shape::Word => self.simplify_word(store, goal),
            Shape::Binary => self.simplify_binary(store, *goal),
        }
    }

    /// The index of the first goal with the fewest options, and its choice. None if some goal has no option.
    fn easiest(&self, store: &Store, frame: usize) -> Option<(usize, Choice)> {
        let mut best = None;
        let mut fewest = usize::MAX;
        for index in frame..self.goals.len() {
            let (options, choice) = self.next_choice(store, self.goals[index]);
            if options == 0 {
                return None;
            }
            if best.is_none() || options < fewest {
                best = Some((index, choice));
                fewest = options;
            }
        }
        best
    }

    /// With an estimate of its options.
    #[inline]
    fn next_choice(&self, store: &Store, goal: Goal) -> (usize, Choice) {
        match goal.shape {
            Shape::Sum => match self.easiest_alien(store, goal) {
                Some((options, alien)) => (options, Choice::Alien(alien)),
                None => (usize::MAX, Choice::Shares),
            },
            Shape::Word => (goal.subjects.len() + 1, Choice::Prefix),
            Shape::Binary => (2, Choice::Sides),
        }
    }

    /// Searches one branch: the frame's goals that `keeps` accepts, by their index, and what `choose` adds.
    /// The branch is undone unless it stops the search, so the last solution's terms outlive it.
    pub(super) fn attempt(
        &mut self,
        search: &mut Search,
        frame: usize,
        keeps: impl Fn(usize, &Goal) -> bool,
        choose: impl FnOnce(&mut Self, &mut Store),
    ) -> Limited<Flow> {
        debug_assert!(self.pairs.is_empty());
        let checkpoint = self.checkpoint();
        let mark = search.store.mark();

        let next_frame = self.goals.len();
        for index in frame..next_frame {
            if keeps(index, &self.goals[index]) {
                self.goals.push(self.goals[index]);
            }
        }
        choose(self, search.store);
        if deep(|| self.search(search, next_frame))?.is_break() {
            return Ok(Break(()));
        }

        self.restore(checkpoint);
        search.store.release(mark);
        Ok(Continue(()))
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn a_binding_in_one_place_settles_a_choice_in_another() {
        let mut example =
            Example::new("sort S . ops a b : -> S . op c : S S -> S [comm] . op f : S S -> S . vars X Y : S .");
        assert_eq!(example.matchers("f(c(X, Y), X)", "f(c(a, b), b)"), ["b, a"]);
    }
}
