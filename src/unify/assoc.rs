//! Unification modulo associativity, with or without identity: the distinct arguments become the letters of a word
//! equation (`words`), and each of its solutions becomes equations between terms.

use std::ops::ControlFlow::Continue;

use super::problem::Pair;
use super::search::Search;
use super::word_graph::Graph;
use super::words::{Equation, Length, Letter, Word};
use crate::budget::Limited;
use crate::signature::{OpId, SortId};
use crate::term::TermId;
use crate::util::{Flow, Short};

pub(super) struct WordProblem {
    /// By letter: the argument that it stands for.
    terms: Vec<TermId>,
    pub graph: Graph,
}

/// What a letter means in the words of a solution.
#[derive(Clone, Copy)]
enum Meaning {
    Itself,
    /// What is left of a variable after a prefix was taken off: a fresh variable of this sort.
    Rest(SortId),
}

impl Search<'_> {
    pub(super) fn word_problem(&self, op: OpId, (left, right): Pair) -> Limited<WordProblem> {
        let sides = [self.store.summands(op, &left), self.store.summands(op, &right)];
        let mut terms = sides.concat();
        terms.sort_unstable();
        terms.dedup();
        let letter = |term: &TermId| Letter::new(terms.partition_point(|other| other < term));
        let equation = Equation {
            sides: sides.map(|side| side.iter().map(letter).collect()),
            lengths: terms.iter().map(|&term| self.length(op, term)).collect(),
        };
        let graph = Graph::new(equation, &|x, y| self.merge(op, &terms, x, y), self.budget)?;
        Ok(WordProblem { terms, graph })
    }

    /// How many arguments of `op` an instance of the argument `term` can be.
    fn length(&self, op: OpId, term: TermId) -> Length {
        if !self.store.is_variable(term) {
            return Length::One;
        }
        let may_be_many = self.store.signature().summands(op, self.store.sort(term)).many;
        let may_be_none = self.store.may_vanish_under(op, term);
        match (may_be_many, may_be_none) {
            (true, true) => Length::Any,
            (true, false) => Length::AtLeastOne,
            (false, true) => Length::AtMostOne,
            (false, false) => Length::One,
        }
    }

    /// Which of two single letters should stand for both, if they can be equal.
    fn merge(&self, op: OpId, terms: &[TermId], x: Letter, y: Letter) -> Option<Letter> {
        let store = &*self.store;
        let [a, b] = [terms[x], terms[y]];
        let may_be_equal = if store.is_variable(a) && store.is_variable(b) {
            self.summand_sort(op, [a, b]).is_some()
        } else {
            self.may_share_summand(op, a, b)
        };
        // The more definite letter clashes sooner.
        let definiteness = |term| (store.is_ground(term), !store.is_variable(term));
        may_be_equal.then_some(if definiteness(a) >= definiteness(b) { x } else { y })
    }

    pub(super) fn solve_word(&mut self, stuck: &[Pair], op: OpId, pair: Pair) -> Limited<Flow> {
        let WordProblem { terms, graph } = self.word_problem(op, pair)?;
        let allowed = self.word_steps;
        if !graph.is_finite() || allowed == 0 {
            self.coverage.set_incomplete();
        }
        if allowed == 0 {
            return Ok(Continue(()));
        }
        // After one incomplete equation, a long chain of others would add time and no certainty.
        self.word_steps = if graph.is_finite() { allowed - 1 } else { allowed / 2 };
        let flow = graph.solutions(self.budget, &mut |words| match self.meanings(op, &terms, words) {
            Some(meanings) => self.attempt(stuck, |search| search.equate_with_words(op, &terms, &meanings, words)),
            None => Ok(Continue(())),
        });
        self.word_steps = allowed;
        flow
    }

    /// By letter. None if the rest of some variable can have no sort.
    fn meanings(&self, op: OpId, terms: &[TermId], words: &[Word]) -> Option<Vec<Meaning>> {
        let mut meanings = Vec::new();
        for (letter, word) in Letter::enumerate(words) {
            if *word == [letter] || !word.contains(&letter) {
                meanings.push(Meaning::Itself);
                continue;
            }
            // What is left of a variable may be empty, and then has the identity's sort.
            let sort = self.summand_sort(op, [terms[letter]])?;
            let too_low = self.store.identity(op).is_some_and(|identity| !self.store.has_sort(identity, sort));
            meanings.push(Meaning::Rest(if too_low { self.store.kind(terms[letter]) } else { sort }));
        }
        Some(meanings)
    }

    /// Adds an equation between each letter's term and its word.
    fn equate_with_words(&mut self, op: OpId, terms: &[TermId], meanings: &[Meaning], words: &[Word]) {
        let mut values = terms.to_vec();
        for (value, &meaning) in values.iter_mut().zip(meanings) {
            if let Meaning::Rest(sort) = meaning {
                *value = self.fresh(sort);
            }
        }
        let translated = |word: &Word| word.iter().map(|&letter| values[letter]).collect();
        let words: Vec<Short<TermId>> = words.iter().map(translated).collect();
        self.equate_with_sums(op, terms.iter().copied().zip(words.iter().map(Short::as_slice)));
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn a_word_is_cut_at_each_place() {
        let mut example = Example::new("sort S . ops a b c : -> S . op __ : S S -> S [assoc] . vars X Y : S .");
        assert_eq!(example.unifiers(&[("X Y", "a b c")]), ["a b, c", "a, b c"]);
    }
}
