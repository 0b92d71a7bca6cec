//! Positions in a term, and replacement at one.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use smallvec::smallvec;

use super::id::TermId;
use super::store::Store;
use crate::util::{Map, Short};

/// A path from the root, as indices into [`Store::args`].
pub type Position = Short<u32>;

impl Store {
    /// The first position of `subterm` in breadth-first order.
    pub fn position(&self, term: TermId, subterm: TermId) -> Option<Position> {
        // Most redexes are at or near the top.
        if term == subterm {
            return Some(Position::new());
        }
        if let Some(place) = self.args(term).iter().position(|&argument| argument == subterm) {
            return Some(smallvec![place as u32]);
        }

        // Go down, and note how each term was first reached. One that is older than the subterm cannot hold it.
        let mut reached_from: Map<TermId, (TermId, u32)> = Map::default();
        let mut queue = VecDeque::from([term]);
        while !reached_from.contains_key(&subterm) {
            let parent = queue.pop_front()?;
            for (place, &argument) in (0..).zip(self.args(parent)) {
                if argument >= subterm
                    && let Entry::Vacant(entry) = reached_from.entry(argument)
                {
                    entry.insert((parent, place));
                    queue.push_back(argument);
                }
            }
        }

        // Follow the notes back up.
        let mut position = Position::new();
        let mut at = subterm;
        while let Some(&(parent, place)) = reached_from.get(&at) {
            position.push(place);
            at = parent;
        }
        position.reverse();
        Some(position)
    }

    /// The same place in the term as it is printed, counting arguments from 1.
    pub fn printed_position(&self, mut term: TermId, position: &[u32]) -> Vec<usize> {
        let mut places = Vec::new();
        for &stored in position {
            let mut place = stored as usize;
            let argument = self.arg(term, place);
            // The arguments of a commutative operator are printed in another order than they are stored in.
            if self.axioms(term).comm {
                place = self.ordered_args(term).iter().position(|&other| other == argument).unwrap_or(place);
            }
            places.push(1 + place);
            term = argument;
        }
        places
    }

    /// Applies `substitution` to `term` except at `position`, where it puts `replacement` as it is.
    pub fn replace(&mut self, term: TermId, position: &[u32], replacement: TermId, substitution: &[TermId]) -> TermId {
        let mut spine = Short::new();
        let mut at = term;
        for &place in position {
            spine.push((at, place as usize));
            at = self.arg(at, place as usize);
        }
        let mut result = replacement;
        for (parent, place) in spine.into_iter().rev() {
            let mut arguments = Short::from_slice(self.args(parent));
            arguments.remove(place);
            self.apply_all(&mut arguments, substitution);
            arguments.insert(place, result);
            result = self.remake(parent, &arguments);
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn the_shallowest_occurrence_is_replaced() {
        let mut example = Example::new("sort S . ops a b : -> S . op g : S -> S . op f : S S -> S .");
        let [term, a, b, expected] = ["f(g(g(a)), g(a))", "a", "b", "f(g(g(a)), g(b))"].map(|text| example.term(text));
        let position = example.store.position(term, a).unwrap();
        assert_eq!(position[..], [1, 0]);
        assert_eq!(example.store.replace(term, &position, b, &[]), expected);
    }
}
