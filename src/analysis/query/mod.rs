//! Finds the subterms of a tree's nodes that match a pattern with wildcards, modulo the axioms.

mod guess;

use std::collections::hash_map::Entry;

use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Solution, Want};
use crate::narrow::{NodeId, Tree};
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, Set, stop_if};

/// Its variables are numbered in the order in which they were written.
pub struct Pattern {
    pub term: TermId,
    /// The variables whose values are wanted. Without any, the whole subterm is.
    pub reported: Vec<VarId>,
}

#[derive(Clone)]
pub struct Hit {
    pub node: NodeId,
    pub terms: Vec<TermId>,
}

/// How many hits a subterm may give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hits {
    First,
    /// All that differ in the terms that are reported.
    All,
}

/// The hits in each distinct subterm of each published node, outermost and leftmost first.
pub fn query(tree: &mut Tree, patterns: &[Pattern], wanted: Hits, budget: &Budget) -> Limited<Vec<Hit>> {
    let mut search = Search { patterns, wanted, matcher: Matcher::default(), budget };
    // Nodes share most of their subterms, so each is searched once.
    let mut known: Map<TermId, Vec<Vec<TermId>>> = Map::default();
    let mut hits = Vec::new();
    for node in tree.published().to_vec() {
        let mut pending = vec![tree.term(node)];
        let mut seen = Set::default();
        while let Some(subterm) = pending.pop() {
            budget.tick()?;
            if !seen.insert(subterm) {
                continue;
            }
            pending.extend(tree.store.ordered_args(subterm).iter().rev());
            let found = match known.entry(subterm) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(search.at(&mut tree.store, subterm)?),
            };
            hits.extend(found.iter().map(|terms| Hit { node, terms: terms.clone() }));
        }
    }
    Ok(hits)
}

struct Search<'a> {
    patterns: &'a [Pattern],
    wanted: Hits,
    matcher: Matcher,
    budget: &'a Budget,
}

impl Search<'_> {
    /// The terms of each hit at the top of `subterm`.
    fn at(&mut self, store: &mut Store, subterm: TermId) -> Limited<Vec<Vec<TermId>>> {
        let mut found = Vec::new();
        for pattern in self.patterns {
            if self.wanted == Hits::All || found.is_empty() {
                found.extend(self.matches(store, pattern, subterm)?);
            }
            if found.is_empty()
                && let Some(foot) = pattern.foot(store, subterm)
            {
                found.extend(self.matches(store, pattern, foot)?);
            }
        }
        Ok(found)
    }

    fn matches(&mut self, store: &mut Store, pattern: &Pattern, subject: TermId) -> Limited<Vec<Vec<TermId>>> {
        if !pattern.may_match(store, subject) {
            return Ok(Vec::new());
        }
        // The match that a reader of the printed term would expect comes first.
        let guess = guess::in_printed_order(store, pattern.term, subject);
        let mut found = Found::default();
        self.solve(store, (pattern, subject), &guess, Want::First, &mut found)?;

        // Search freely if that was no match, or if more are wanted. Without reported variables, all hits are the same.
        if self.wanted == Hits::All && !pattern.reported.is_empty() {
            self.solve(store, (pattern, subject), &[], Want::All, &mut found)?;
        } else if found.hits.is_empty() {
            self.solve(store, (pattern, subject), &[], Want::First, &mut found)?;
        }
        Ok(found.hits)
    }

    /// Adds the new hits among the matchers that extend `given`.
    fn solve(
        &mut self,
        store: &mut Store,
        (pattern, subject): (&Pattern, TermId),
        given: &[TermId],
        want: Want,
        found: &mut Found,
    ) -> Limited<()> {
        let mut receive = |store: &mut Store, solution: Solution| {
            let terms = pattern.report(subject, solution.bindings);
            if found.seen.insert(terms.clone()) {
                store.keep();
                found.hits.push(terms);
            }
            Ok(stop_if(want == Want::First))
        };
        let _ = self.matcher.given(given).solve(store, (pattern.term, subject), want, self.budget, &mut receive)?;
        Ok(())
    }
}

/// The different hits of one pattern in one subject.
#[derive(Default)]
struct Found {
    hits: Vec<Vec<TermId>>,
    seen: Set<Vec<TermId>>,
}

impl Pattern {
    fn may_match(&self, store: &Store, subject: TermId) -> bool {
        let tops_agree = !store.is_rigid(self.term) || store.op(self.term) == store.op(subject);
        store.kind(self.term) == store.kind(subject) && tops_agree
    }

    /// A tower is one node, but its lower part that is as high as the pattern is a subterm too.
    fn foot(&self, store: &mut Store, tower: TermId) -> Option<TermId> {
        let op = store.op(tower);
        if !store.axioms(tower).iter || store.op(self.term) != op || store.count(self.term) >= store.count(tower) {
            return None;
        }
        Some(store.iterate(op, store.count(self.term), store.arg(tower, 0)))
    }

    fn report(&self, subject: TermId, bindings: &[TermId]) -> Vec<TermId> {
        if self.reported.is_empty() {
            return vec![subject];
        }
        self.reported.iter().map(|&variable| bindings[variable]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn the_printed_order_gives_the_first_hit() {
        let mut example = Example::new("sort S . ops a b c : -> S . op _+_ : S S -> S [assoc comm] .");
        let patterns = [Pattern { term: example.term("X:S + Y:S"), reported: vec![VarId::new(0)] }];
        let subject = example.term("a + b + c");
        let budget = Budget::default();
        for (wanted, count) in [(Hits::First, 1), (Hits::All, 6)] {
            let mut search = Search { patterns: &patterns, wanted, matcher: Matcher::default(), budget: &budget };
            let found = search.at(&mut example.store, subject).unwrap();
            assert_eq!(found.len(), count);
            assert_eq!(example.show(&example.store, &found[0]), "a");
        }
    }
}
