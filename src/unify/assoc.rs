//! Unification modulo associativity, with or without identity: the distinct arguments become the letters of a word
//! equation (`words`), and each of its solutions becomes equations between terms.

use super::words::{Equation, Graph, Length, Word};
use super::{Coverage, Pair, Search, may_unify};
use crate::budget::Limited;
use crate::signature::OpId;
use crate::term::TermId;
use crate::util::Short;

impl Search<'_, '_, '_, '_> {
    pub(super) fn word_equation(&self, op: OpId, (left, right): Pair) -> Limited<(Vec<TermId>, Graph)> {
        let store = &*self.store;
        let mut letters: Vec<TermId> = [store.summands(op, &left), store.summands(op, &right)].concat();
        letters.sort_unstable();
        letters.dedup();
        let spell = |side: TermId| {
            store.summands(op, &side).iter().filter_map(|term| letters.binary_search(term).ok()).collect()
        };
        let lengths = letters.iter().map(|&term| {
            match (store.signature().summands(op, store.sort(term)).many, store.may_vanish_under(op, term)) {
                _ if !store.is_variable(term) => Length::One,
                (true, true) => Length::Any,
                (true, false) => Length::AtLeastOne,
                (false, true) => Length::AtMostOne,
                (false, false) => Length::One,
            }
        });
        let merge = |x: usize, y: usize| {
            let (a, b) = (letters[x], letters[y]);
            let possible = match (store.is_variable(a), store.is_variable(b)) {
                (true, true) => self.summand_sort(op, [a, b].into_iter()).is_some(),
                (true, false) => self.can_hold(op, a, b),
                (false, true) => self.can_hold(op, b, a),
                (false, false) => store.op(a) == store.op(b) && may_unify(store, a, b),
            };
            // The more definite letter clashes sooner.
            let definite = |term| (store.is_ground(term), !store.is_variable(term));
            possible.then_some(if definite(a) >= definite(b) { x } else { y })
        };
        let equation = Equation { sides: [spell(left), spell(right)], lengths: lengths.collect() };
        let graph = Graph::new(equation, &merge, self.budget)?;
        Ok((letters, graph))
    }

    pub(super) fn solve_word(&mut self, stuck: &[Pair], op: OpId, pair: Pair) -> Limited<bool> {
        let (letters, graph) = self.word_equation(op, pair)?;
        let allowed = self.word_steps;
        if !graph.is_finite() || allowed == 0 {
            self.coverage = Coverage::Incomplete;
        }
        if allowed == 0 {
            return Ok(false);
        }
        // After one incomplete equation, a long chain of others would add time and no certainty.
        self.word_steps = if graph.is_finite() { allowed - 1 } else { allowed / 2 };
        let stopped = graph.solutions(self.budget, &mut |words| {
            let Some(sorts) = self.letter_sorts(op, &letters, words) else { return Ok(false) };
            self.attempt(stuck, |search| {
                let values: Vec<TermId> = sorts
                    .iter()
                    .zip(&letters)
                    .map(|(sort, &letter)| sort.map_or(letter, |sort| search.fresh(sort)))
                    .collect();
                for variables in [false, true] {
                    for (&letter, word) in letters.iter().zip(words) {
                        if search.store.is_variable(letter) == variables {
                            let word: Short<TermId> = word.iter().map(|&at| values[at]).collect();
                            search.pairs.push((letter, search.store.make(op, &word)));
                        }
                    }
                }
            })
        });
        self.word_steps = allowed;
        stopped
    }

    /// For each letter that needs a fresh variable in a solution, its sort. Any other stands for itself.
    fn letter_sorts(
        &self,
        op: OpId,
        letters: &[TermId],
        words: &[Word],
    ) -> Option<Vec<Option<crate::signature::SortId>>> {
        let sorts = (0..letters.len()).map(|letter| {
            if words[letter] == [letter] || !words[letter].contains(&letter) {
                return Some(None);
            }
            // What is left of a variable may be empty, and then has the identity's sort.
            let sort = self.summand_sort(op, [letters[letter]].into_iter())?;
            let too_low = self.store.identity(op).is_some_and(|identity| !self.store.has_sort(identity, sort));
            Some(Some(if too_low { self.store.kind(letters[letter]) } else { sort }))
        });
        sorts.collect()
    }
}
