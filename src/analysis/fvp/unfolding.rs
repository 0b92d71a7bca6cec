//! The terms that a loop builds in any number of rounds, seen from nearby.
//!
//! Each of their subterms is a subterm of the loop, its *template*, in some round. A look from one round reaches only
//! [`HORIZON`] rounds far; beyond that anything may stand. So an unfolding of a few rounds offers every view that a longer
//! one does, and what holds at all its places holds for any greater number of rounds.

use super::loops::{Loop, arguments};
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Set, Short};

const HORIZON: usize = 4;

/// The rounds in which a template is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Usage {
    /// In the loop's inputs.
    First,
    /// In its context, patterns and carried values.
    Every,
    /// In its call.
    Last,
}

pub type Template = (TermId, Usage);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub term: TermId,
    usage: Usage,
    round: usize,
    /// The round from which it is seen.
    centre: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Out of sight, or liable to be rewritten.
    Any,
    /// One of the loop's variables in one round. Nothing is put in its place.
    Constant(TermId, usize),
    Application(Place),
}

pub struct Unfolding<'a> {
    pub store: &'a mut Store,
    pub found: &'a Loop,
    rounds: usize,
    /// The templates that may be rewritten at their top in some round.
    pub restless: Set<Template>,
}

impl<'a> Unfolding<'a> {
    /// A sum gathers arguments from all rounds, and a left side may pick up to `picks` of them, however far apart. Each
    /// needs a neighbourhood of its own.
    pub fn new(store: &'a mut Store, found: &'a Loop, picks: usize) -> Self {
        let mut linked = found.consumed.values().chain(found.carried.values()).chain([&found.context]);
        let has_long_sums = linked.any(|&term| store.axioms(term).assoc);
        let neighbourhoods = if has_long_sums { 1 + picks } else { 1 };
        Self { store, found, rounds: neighbourhoods * (2 * HORIZON + 2) + 1, restless: Set::default() }
    }

    /// The templates that are applications.
    pub fn templates(&mut self) -> Vec<Template> {
        let found = self.found;
        let repeated = found.consumed.values().chain(found.carried.values()).chain([&found.context]);
        let mut unread: Vec<Template> = repeated.map(|&term| (term, Usage::Every)).collect();
        unread.extend(found.inputs.iter().map(|&term| (term, Usage::First)));
        unread.push((found.call, Usage::Last));
        let mut seen = Set::default();
        let mut templates = Vec::new();
        while let Some((term, usage)) = unread.pop() {
            if !self.store.is_variable(term) && seen.insert((term, usage)) {
                templates.push((term, usage));
                unread.extend(arguments(self.store, term).into_iter().map(|argument| (argument, usage)));
            }
        }
        templates
    }

    pub fn places(&self, (term, usage): Template) -> impl Iterator<Item = Place> + use<> {
        let rounds = match usage {
            Usage::First => 0..1,
            Usage::Every => 0..self.rounds,
            Usage::Last => self.rounds - 1..self.rounds,
        };
        rounds.map(move |round| Place { term, usage, round, centre: round })
    }

    pub fn arguments(&mut self, place: Place) -> Short<Shape> {
        arguments(self.store, place.term).into_iter().map(|term| self.shape(Place { term, ..place })).collect()
    }

    /// The arguments of a sum under `op`, from all rounds. Each one from another round is seen from its own.
    pub fn summands(&self, op: OpId, shape: Shape) -> Vec<Shape> {
        let mut summands = Vec::new();
        match shape {
            Shape::Application(place) if self.is_sum(op, place) => self.gather(op, place, None, &mut summands),
            _ => summands.push(shape),
        }
        summands
    }

    /// Whether this is a sum that the same template takes in, in the round before or after.
    pub fn is_part_of_longer_sum(&self, sum: Place) -> bool {
        if sum.usage != Usage::Every || !self.store.axioms(sum.term).assoc {
            return false;
        }
        let neighbours = [sum.round.checked_sub(1), Some(sum.round + 1).filter(|&round| round < self.rounds)];
        neighbours.into_iter().flatten().any(|round| {
            let mut links =
                self.store.args(sum.term).iter().filter_map(|&term| self.link(Place { term, round, ..sum }));
            links.any(|linked| linked.term == sum.term && linked.round == sum.round)
        })
    }

    /// Only one variable is `followed` from round to round, and only if the sum has it once. So every round in between
    /// has the same share.
    fn gather(&self, op: OpId, sum: Place, followed: Option<TermId>, summands: &mut Vec<Shape>) {
        let terms = self.store.args(sum.term);
        for &term in terms {
            let is_single = terms.iter().filter(|&&other| other == term).count() == 1;
            let place = Place { term, ..sum };
            let next = self.link(place).filter(|_| is_single && followed.is_none_or(|variable| variable == term));
            if let Some(next) = next.filter(|&next| self.is_sum(op, next) && !self.is_restless(next)) {
                self.gather(op, Place { centre: next.round, ..next }, Some(term), summands);
                continue;
            }
            summands.push(match self.shape(place) {
                Shape::Application(inner) if self.is_sum(op, inner) => Shape::Any,
                shape => shape,
            });
        }
    }

    fn is_sum(&self, op: OpId, place: Place) -> bool {
        self.store.op(place.term) == op
    }

    fn is_restless(&self, place: Place) -> bool {
        self.restless.contains(&(place.term, place.usage))
    }

    fn shape(&self, mut place: Place) -> Shape {
        while let Some(next) = self.link(place) {
            if next.round.abs_diff(next.centre) > HORIZON {
                return Shape::Any;
            }
            place = next;
        }
        if self.store.is_variable(place.term) {
            let is_same_in_all_rounds = self.found.carried.contains_key(&place.term);
            Shape::Constant(place.term, if is_same_in_all_rounds { 0 } else { place.round })
        } else if self.is_restless(place) {
            Shape::Any
        } else {
            Shape::Application(place)
        }
    }

    /// What stands in the place of a variable, if anything does.
    fn link(&self, place: Place) -> Option<Place> {
        let found = self.found;
        let is_last = place.round + 1 == self.rounds;
        let in_round = |term: TermId, round: usize| Place { term, usage: Usage::Every, round, ..place };
        if place.term == found.hole {
            let call = Place { term: found.call, usage: Usage::Last, ..place };
            return Some(if is_last { call } else { in_round(found.context, place.round + 1) });
        }
        if let Some(&pattern) = found.consumed.get(&place.term) {
            return (!is_last).then(|| in_round(pattern, place.round + 1));
        }
        let &value = found.carried.get(&place.term)?;
        (value != place.term && place.round > 0).then(|| in_round(value, place.round - 1))
    }
}
