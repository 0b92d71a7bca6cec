//! Loops by narrowing (Lankford and Musser's forward closures; Payet's unfoldings).
//!
//! Each rule is a derivation of one step. A derivation grows at its end, where a subterm unifies with a left side, or at
//! its start, where one unifies with a right side. The unifier applies to all its terms. It closes when a subterm of its
//! end is an instance of its start, or unifies with it. The search is breadth first.

use std::collections::VecDeque;

use super::replay::{Derivation, Loop, Place, evaluated_places, holds_instance};
use crate::budget::{Budget, Halt, Limited};
use crate::term::{Store, TermId, VarId};
use crate::termination::rule::Rule;
use crate::unify::{Problem, may_unify, unify};
use crate::util::{Set, stop_if};

const LARGEST_TERM: u32 = 60;
/// Unification modulo associativity is costly, so its problems are smaller, and count for more.
const LARGEST_PROBLEM_WITH_SUMS: u32 = 24;
const COST_OF_SUMS: usize = 8;
const MOST_UNIFIERS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    /// Also at variables. That finds loops in which the copies of one argument go different ways.
    ForwardIntoVariables,
    Backward,
}

/// A rule, or the rule inside a longer sum.
#[derive(Clone, Copy)]
struct Link {
    rule: Rule,
    sides: [TermId; 2],
}

struct Search<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    direction: Direction,
    /// Unification problems and derivations that may still be paid for.
    fuel: usize,
    waiting: VecDeque<Derivation>,
    seen: Set<[TermId; 2]>,
}

pub fn search(
    store: &mut Store,
    rules: &[Rule],
    direction: Direction,
    fuel: usize,
    budget: &Budget,
) -> Limited<Option<Loop>> {
    let links = links(store, rules);
    let mut search = Search { store, budget, direction, fuel, waiting: VecDeque::new(), seen: Set::default() };
    for link in &links {
        if let Some(found) = search.offer(Derivation { terms: link.sides.to_vec(), rules: vec![link.rule] })? {
            return Ok(Some(found));
        }
    }
    while search.fuel > 0
        && let Some(derivation) = search.waiting.pop_front()
    {
        for longer in search.narrowings(&derivation, &links)? {
            if let Some(found) = search.offer(longer)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

fn links(store: &mut Store, rules: &[Rule]) -> Vec<Link> {
    let mut links = Vec::new();
    for &rule in rules {
        let mut sides = [rule.lhs, rule.rhs];
        let variables = store.renumber(&mut sides);
        links.push(Link { rule, sides });
        if !store.axioms(sides[0]).assoc {
            continue;
        }
        let op = store.op(sides[0]);
        for domain in store.signature().maximal_domains(op, |_| true) {
            let rest = store.variable(VarId::new(variables.len()), domain[1]);
            links.push(Link { rule, sides: sides.map(|side| store.make(op, &[side, rest])) });
        }
    }
    links
}

impl Search<'_> {
    /// Closes the derivation, or else queues it if it is new.
    fn offer(&mut self, mut derivation: Derivation) -> Limited<Option<Loop>> {
        if derivation.terms.iter().any(|&term| self.store.size(term) > LARGEST_TERM) {
            return Ok(None);
        }

        // A loop of error terms would say little, unless the equation is about those.
        let is_error = |term: TermId| self.store.sort(term) == self.store.kind(term);
        if is_error(derivation.start()) && !is_error(derivation.rules[0].lhs) {
            return Ok(None);
        }
        self.fuel = self.fuel.saturating_sub(1);
        let variables = self.store.renumber(&mut derivation.terms);
        let start = derivation.start();
        if !self.seen.insert([start, derivation.end()]) {
            return Ok(None);
        }
        if holds_instance(self.store, derivation.end(), start, self.budget)? {
            return Loop::replay(self.store, &derivation, self.budget);
        }
        for Place { subterm, .. } in evaluated_places(self.store, derivation.end()) {
            if self.store.is_variable(subterm) {
                continue;
            }
            for unifier in self.unifiers(start, subterm, &variables)? {
                let mut instance = derivation.clone();
                self.store.apply_all(&mut instance.terms, &unifier);
                if let Some(found) = Loop::replay(self.store, &instance, self.budget)? {
                    return Ok(Some(found));
                }
            }
        }
        self.waiting.push_back(derivation);
        Ok(None)
    }

    fn narrowings(&mut self, derivation: &Derivation, links: &[Link]) -> Limited<Vec<Derivation>> {
        let is_backward = self.direction == Direction::Backward;
        let term = if is_backward { derivation.start() } else { derivation.end() };
        let own_variables = self.store.variables(&derivation.terms);
        let mut places = evaluated_places(self.store, term);
        if self.direction != Direction::ForwardIntoVariables {
            places.retain(|place| !self.store.is_variable(place.subterm));
        }
        let mut found = Vec::new();
        for &Link { rule, mut sides } in links {
            self.budget.spend(places.len())?;
            if is_backward {
                sides.reverse();
            }
            if self.fuel == 0 || !places.iter().any(|place| may_unify(self.store, place.subterm, sides[0])) {
                continue;
            }
            self.store.shift(&mut sides, own_variables.len());
            let mut variables = [&own_variables[..], &self.store.variables(&sides)].concat();
            variables.sort_unstable_by_key(|&variable| self.store.var_id(variable));
            for place in &places {
                for unifier in self.unifiers(place.subterm, sides[0], &variables)? {
                    let replacement = self.store.apply(sides[1], &unifier);
                    let neighbour = self.store.replace(term, &place.position, replacement, &unifier);
                    let mut longer = derivation.clone();
                    self.store.apply_all(&mut longer.terms, &unifier);
                    longer.terms.insert(if is_backward { 0 } else { longer.terms.len() }, neighbour);
                    longer.rules.insert(if is_backward { 0 } else { longer.rules.len() }, rule);
                    found.push(longer);
                }
            }
        }
        Ok(found)
    }

    /// Some unifiers: leaving any out only loses loops.
    fn unifiers(&mut self, left: TermId, right: TermId, variables: &[TermId]) -> Limited<Vec<Vec<TermId>>> {
        let mut found = Vec::new();
        if self.fuel == 0 || self.store.kind(left) != self.store.kind(right) || !may_unify(self.store, left, right) {
            return Ok(found);
        }
        let has_sums = self.store.subterms(&[left, right]).into_iter().any(|term| self.store.axioms(term).assoc);
        self.fuel = self.fuel.saturating_sub(if has_sums { COST_OF_SUMS } else { 1 });
        if has_sums && self.store.size(left).saturating_add(self.store.size(right)) > LARGEST_PROBLEM_WITH_SUMS {
            return Ok(found);
        }
        let problem = Problem { equations: &[(left, right)], variables, guards: None };
        let outcome = unify(self.store, problem, self.budget, &mut |store, values| {
            store.keep();
            found.push(values.to_vec());
            Ok(stop_if(found.len() >= MOST_UNIFIERS))
        });
        match outcome {
            Ok(_) | Err(Halt::Unsupported(_)) => Ok(found),
            Err(halt) => Err(halt),
        }
    }
}
