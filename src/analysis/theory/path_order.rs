//! Termination by a recursive path order (Dershowitz; Kamin and Lévy), with a precedence found by backtracking.
//!
//! Arguments are compared from the left, or from the right, and those of a commutative operator as a multiset. The
//! order is not compatible with associativity or identities, so equations that use them are left to other methods.

use crate::budget::{Budget, Limited};
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Short, deep};

const MOST_STEPS: usize = 200_000;
const HIGHEST_TOWER: u32 = 64;

/// The first must be greater than the second.
type Goal = (TermId, TermId);
/// What a goal needs of the precedence, and of smaller pairs.
type Way = (Option<(OpId, OpId)>, Short<Goal>);

struct Solver<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    from_right: bool,
    precedence: Vec<(OpId, OpId)>,
    steps: usize,
}

pub fn search(store: &mut Store, rules: &[[TermId; 2]], budget: &Budget) -> Limited<Option<Vec<(OpId, OpId)>>> {
    let suits = |store: &Store, term: TermId| {
        let axioms = store.axioms(term);
        !axioms.assoc
            && !axioms.has_identity()
            && !axioms.idem
            && (!axioms.iter || store.small_count(term).is_some_and(|count| count <= HIGHEST_TOWER))
    };
    if !store.subterms(rules.as_flattened()).into_iter().all(|term| suits(store, term)) {
        return Ok(None);
    }
    for from_right in [false, true] {
        let mut solver = Solver { store, budget, from_right, precedence: Vec::new(), steps: 0 };
        if solver.solve(&mut rules.iter().rev().map(|&[lhs, rhs]| (lhs, rhs)).collect())? {
            return Ok(Some(solver.precedence));
        }
    }
    Ok(None)
}

impl Solver<'_> {
    /// Leaves `goals` as they were if it fails.
    fn solve(&mut self, goals: &mut Vec<Goal>) -> Limited<bool> {
        self.budget.tick()?;
        self.steps += 1;
        let Some((big, small)) = goals.pop() else { return Ok(true) };
        let (waiting, assumed) = (goals.len(), self.precedence.len());
        for (needs, subgoals) in self.ways(big, small) {
            if self.steps > MOST_STEPS || needs.is_some_and(|(above, below)| self.exceeds(below, above)) {
                continue;
            }
            self.precedence.extend(needs.filter(|&(above, below)| !self.exceeds(above, below)));
            goals.extend(subgoals);
            if deep(|| self.solve(goals))? {
                return Ok(true);
            }
            goals.truncate(waiting);
            self.precedence.truncate(assumed);
        }
        goals.push((big, small));
        Ok(false)
    }

    fn exceeds(&self, above: OpId, below: OpId) -> bool {
        let (mut reached, mut next) = (vec![above], 0);
        while let Some(&op) = reached.get(next) {
            next += 1;
            let lower: Short<OpId> = self
                .precedence
                .iter()
                .filter(|pair| pair.0 == op && !reached.contains(&pair.1))
                .map(|pair| pair.1)
                .collect();
            reached.extend(lower);
        }
        reached[1..].contains(&below)
    }

    fn arguments(&mut self, term: TermId) -> Short<TermId> {
        if self.store.axioms(term).iter {
            return Short::from_elem(
                self.store.iterate(self.store.op(term), self.store.count(term) - 1u32, self.store.arg(term, 0)),
                1,
            );
        }
        let arguments = self.store.args(term).iter().copied();
        if self.from_right { arguments.rev().collect() } else { arguments.collect() }
    }

    /// Each way for `big` to be greater.
    fn ways(&mut self, big: TermId, small: TermId) -> Vec<Way> {
        let inside = self.store.subterms(&[big]);
        if big == small
            || self.store.is_variable(big)
            || self.store.variables(&[small]).iter().any(|variable| !inside.contains(variable))
        {
            return Vec::new();
        }
        if inside.contains(&small) {
            return vec![(None, Short::new())];
        }
        let (own, theirs) = (self.arguments(big), self.arguments(small));
        let above_each: Short<Goal> = theirs.iter().map(|&argument| (big, argument)).collect();
        let mut ways = Vec::new();
        if self.store.op(big) != self.store.op(small) {
            ways.push((Some((self.store.op(big), self.store.op(small))), above_each));
        } else if self.store.axioms(big).comm {
            for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let second = (own[1 - a] != theirs[1 - b]).then_some((own[1 - a], theirs[1 - b]));
                ways.push((None, second.into_iter().chain([(own[a], theirs[b])]).collect()));
            }
            ways.extend(own.iter().map(|&argument| (None, theirs.iter().map(|&other| (argument, other)).collect())));
        } else if let Some((&a, &b)) = own.iter().zip(&theirs).find(|(a, b)| a != b) {
            ways.push((None, above_each.into_iter().chain([(a, b)]).collect()));
        }
        ways.extend(own.iter().map(|&argument| {
            (None, if argument == small { Short::new() } else { Short::from_elem((argument, small), 1) })
        }));
        ways
    }
}
