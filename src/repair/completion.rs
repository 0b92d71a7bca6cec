//! One run of completion (Knuth and Bendix), which can be stopped and continued.
//!
//! The smallest waiting equation is normalised. If its sides still differ it becomes a rule, simplifies the other
//! rules, and is overlapped with them. One that gets no direction is set aside, since a later rule may join it.

use std::collections::BTreeMap;

use super::directions::Compass;
use super::fact::{Derivation, FactId, Sides, Step};
use super::laws::Laws;
use super::overlaps::Overlaps;
use super::system::System;
use super::workspace::Workspace;
use crate::budget::{Budget, Halt, Limited};
use crate::term::TermId;

/// A run is given up at an equation that is this much larger than the largest law.
const MOST_GROWTH: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It has used up its turn.
    Open,
    /// All critical pairs join.
    Complete,
    /// Only equations without a direction are left.
    Stuck,
    /// Its terms grow beyond all measure.
    Abandoned,
}

/// A rule is known by the fact that it first was. Its right side may have been simplified since.
#[derive(Clone, Copy)]
struct Rule {
    name: FactId,
    fact: FactId,
}

enum Waiting {
    Equation(Box<Derivation>),
    Pair { peak: TermId, results: Sides, parents: [Rule; 2] },
}

pub struct Run<'a> {
    pub compass: Compass<'a>,
    /// Each rule's present fact, by its name.
    rules: BTreeMap<FactId, FactId>,
    system: System,
    /// By size, and then by age.
    waiting: BTreeMap<(usize, usize), Waiting>,
    arrivals: usize,
    /// Normal, but without a direction.
    pub set_aside: Vec<Derivation>,
    /// Whether no rule has come since everything was last looked at again.
    is_reviewed: bool,
    largest_allowed: usize,
}

impl<'a> Run<'a> {
    pub fn new(laws: &Laws, compass: Compass<'a>, space: &Workspace) -> Self {
        let largest_law = laws.all.iter().map(|&id| space.size(laws.sides(id))).max().unwrap_or(0);
        let mut run = Self {
            compass,
            rules: BTreeMap::new(),
            system: System::new(),
            waiting: BTreeMap::new(),
            arrivals: 0,
            set_aside: Vec::new(),
            is_reviewed: false,
            largest_allowed: largest_law + MOST_GROWTH,
        };
        // The laws come first, so that they have the first say in the order.
        for &id in &laws.all {
            run.enqueue(0, Waiting::Equation(Derivation::of_law(id, laws.sides(id)).into()));
        }
        run
    }

    /// The present rules, oldest first.
    pub fn rules(&self) -> Vec<FactId> {
        self.rules.values().copied().collect()
    }

    pub fn rule_sides(&self, space: &Workspace) -> Vec<Sides> {
        self.rules.values().map(|&fact| space.sides(fact)).collect()
    }

    /// Goes on for about so much work.
    pub fn advance(
        &mut self,
        space: &mut Workspace,
        overlaps: &mut Overlaps,
        work: usize,
        budget: &Budget,
    ) -> Limited<Status> {
        let end = space.work.saturating_add(work);
        let mut status = Status::Open;
        while status == Status::Open && space.work < end {
            status = match self.take_next(space, overlaps, budget) {
                Err(Halt::Loop) => Status::Abandoned,
                outcome => outcome?,
            };
        }
        self.compass.rest();
        self.system.forget();
        Ok(status)
    }

    fn take_next(&mut self, space: &mut Workspace, overlaps: &mut Overlaps, budget: &Budget) -> Limited<Status> {
        budget.tick()?;
        let Some((_, next)) = self.waiting.pop_first() else { return self.review(space, overlaps, budget) };
        let Some(derivation) = self.normalized(space, next, budget)? else { return Ok(Status::Open) };
        let sides = derivation.ends();
        if space.size(sides) > self.largest_allowed {
            return Ok(Status::Abandoned);
        }
        for earlier in &self.set_aside {
            budget.tick()?;
            if is_instance(space, sides, earlier.ends(), budget)? {
                return Ok(Status::Open);
            }
        }
        let rules = self.rule_sides(space);
        match self.compass.direction(space, &derivation, &rules, budget)? {
            Some(rule) if rule == sides => self.add_rule(space, overlaps, derivation, budget)?,
            Some(_) => self.add_rule(space, overlaps, derivation.reversed(), budget)?,
            None => self.set_aside.push(derivation),
        }
        Ok(Status::Open)
    }

    /// None if the sides join, or if the pair is from a rule that has gone.
    fn normalized(&mut self, space: &mut Workspace, next: Waiting, budget: &Budget) -> Limited<Option<Derivation>> {
        let mut derivation = match next {
            Waiting::Equation(derivation) => *derivation,
            Waiting::Pair { peak, results, parents } => {
                let is_orphan = parents.iter().any(|parent| !self.rules.contains_key(&parent.name));
                if is_orphan || weight(&mut self.system, space, results, budget)?.is_none() {
                    return Ok(None);
                }
                Derivation::of_peak(
                    peak,
                    [0, 1].map(|side| vec![Step { by: parents[side].fact, result: results[side] }]),
                )
            }
        };
        self.system.finish(space, &mut derivation, budget)?;
        let [left, right] = derivation.ends();
        Ok((left != right).then_some(derivation))
    }

    fn add_rule(
        &mut self,
        space: &mut Workspace,
        overlaps: &mut Overlaps,
        derivation: Derivation,
        budget: &Budget,
    ) -> Limited<()> {
        let fact = space.record(derivation);
        self.system.insert(space, fact, budget)?;
        self.simplify_with(space, fact, budget)?;
        self.rules.insert(fact, fact);
        self.is_reviewed = false;
        self.deduce(space, overlaps, Rule { name: fact, fact }, budget)
    }

    /// What the new rule rewrites waits again, unless that is only the right side of a rule.
    fn simplify_with(&mut self, space: &mut Workspace, new: FactId, budget: &Budget) -> Limited<()> {
        let mut newcomer = System::of(space, &[new], budget)?;
        for derivation in std::mem::take(&mut self.set_aside) {
            let [left, right] = derivation.ends();
            if newcomer.reduces(space, left, budget)? || newcomer.reduces(space, right, budget)? {
                self.enqueue(space.size([left, right]), Waiting::Equation(derivation.into()));
            } else {
                self.set_aside.push(derivation);
            }
        }
        for (name, fact) in self.rules.clone() {
            let [lhs, rhs] = space.sides(fact);
            if newcomer.reduces(space, lhs, budget)? {
                self.system.remove(space, fact);
                self.rules.remove(&name);
                self.enqueue(0, Waiting::Equation(space.facts[fact].derivation.clone().into()));
            } else if newcomer.reduces(space, rhs, budget)? {
                let mut derivation = space.facts[fact].derivation.clone();
                self.system.finish_side(space, &mut derivation, 1, budget)?;
                let simpler = space.record(derivation);
                self.system.remove(space, fact);
                self.system.insert(space, simpler, budget)?;
                self.rules.insert(name, simpler);
            }
        }
        Ok(())
    }

    /// Lets those critical pairs wait that do not join, between the rule and each that is no younger.
    fn deduce(&mut self, space: &mut Workspace, overlaps: &mut Overlaps, rule: Rule, budget: &Budget) -> Limited<()> {
        let mut found = Vec::new();
        for (&name, &fact) in self.rules.range(..=rule.name) {
            let other = Rule { name, fact };
            let both_ways = [[rule, other], [other, rule]];
            for &parents in &both_ways[..if name == rule.name { 1 } else { 2 }] {
                let sides = parents.map(|parent| space.sides(parent.fact));
                found.push((parents, overlaps.between(space, sides, budget)?));
            }
        }

        // Only the weights of the normal forms are kept, since most pairs never have their turn.
        let mark = space.store.mark();
        for (parents, pairs) in found {
            'pairs: for pair in pairs.iter() {
                for &part in &pair.below {
                    if self.system.reduces(space, part, budget)? {
                        continue 'pairs;
                    }
                }
                if let Some(weight) = weight(&mut self.system, space, pair.results, budget)? {
                    self.enqueue(weight, Waiting::Pair { peak: pair.peak, results: pair.results, parents });
                }
            }
        }
        self.system.forget();
        space.store.release(mark);
        Ok(())
    }

    /// A pair that joined under an earlier order need not join now, and an equation may have a direction now.
    fn review(&mut self, space: &mut Workspace, overlaps: &mut Overlaps, budget: &Budget) -> Limited<Status> {
        if self.is_reviewed {
            return Ok(if self.set_aside.is_empty() { Status::Complete } else { Status::Stuck });
        }
        self.is_reviewed = true;
        self.compass.allow(self.set_aside.len());
        for derivation in std::mem::take(&mut self.set_aside) {
            self.enqueue(space.size(derivation.ends()), Waiting::Equation(derivation.into()));
        }
        for (name, fact) in self.rules.clone() {
            self.deduce(space, overlaps, Rule { name, fact }, budget)?;
        }
        Ok(Status::Open)
    }

    fn enqueue(&mut self, weight: usize, item: Waiting) {
        self.arrivals += 1;
        self.waiting.insert((weight, self.arrivals), item);
    }
}

/// The size of the equation's normal form. None if its sides join.
pub fn weight(system: &mut System, space: &mut Workspace, sides: Sides, budget: &Budget) -> Limited<Option<usize>> {
    let left = system.normalize(space, sides[0], budget)?;
    let right = system.normalize(space, sides[1], budget)?;
    Ok((left != right).then(|| space.size([left, right])))
}

fn is_instance(space: &mut Workspace, [left, right]: Sides, general: Sides, budget: &Budget) -> Limited<bool> {
    space.work += 2;
    let store = &mut space.store;
    Ok(store.kind(left) == store.kind(general[0])
        && (space.matcher.subsumes(store, &general, &[left, right], budget)?
            || space.matcher.subsumes(store, &general, &[right, left], budget)?))
}
