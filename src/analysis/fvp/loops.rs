//! A narrowing derivation that can be composed with itself for ever.
//!
//! An instance of a term rewrites to a context around another instance, the *call*. Where the two instances differ,
//! either the call has a variable and the first instance a pattern: the next round *consumes* that variable, by putting
//! the pattern in its place. Or the first instance has a variable: it *carries* the call's term into the next round.
//! Every other variable is new in each round.

use std::collections::BTreeMap;

use crate::term::{Store, TermId, VarId};
use crate::util::Short;

pub struct Loop {
    /// The values of the term's variables in the first round.
    pub inputs: Vec<TermId>,
    /// The term with those values.
    pub instance: TermId,
    /// What that rewrites to, with `hole` once in the place of `call`.
    pub context: TermId,
    pub hole: TermId,
    pub call: TermId,
    /// For a variable, the pattern that it is in the next round.
    pub consumed: BTreeMap<TermId, TermId>,
    /// For a variable, its value in terms of the round before.
    pub carried: BTreeMap<TermId, TermId>,
}

/// A term's instance, and the instance that it leads to.
pub struct Recurrence<'a> {
    pub term: TermId,
    pub inputs: &'a [TermId],
    /// The values of the term's variables in the call.
    pub next_inputs: &'a [TermId],
    pub context: TermId,
    pub hole: TermId,
}

impl Loop {
    /// The loop, if the call can take the first instance's form again and again.
    pub fn new(store: &mut Store, recurrence: Recurrence) -> Option<Self> {
        let mut consumed = BTreeMap::new();
        let mut carried = BTreeMap::new();
        let mut pairs: Vec<(TermId, TermId)> =
            recurrence.inputs.iter().copied().zip(recurrence.next_inputs.iter().copied()).collect();
        while let Some((before, after)) = pairs.pop() {
            if store.is_variable(before) {
                bind(store, &mut carried, before, after)?;
            } else if store.is_variable(after) {
                bind(store, &mut consumed, after, before)?;
            } else if store.op(before) == store.op(after) && store.arity(before) == store.arity(after) {
                if store.arity(before) == 0 && before != after {
                    return None;
                }
                pairs.extend(arguments(store, before).into_iter().zip(arguments(store, after)));
            } else {
                return None;
            }
        }
        let found = Self {
            inputs: recurrence.inputs.to_vec(),
            instance: store.apply(recurrence.term, recurrence.inputs),
            context: recurrence.context,
            hole: recurrence.hole,
            call: store.apply(recurrence.term, recurrence.next_inputs),
            consumed,
            carried,
        };
        store.keep();
        found.is_well_founded(store).then_some(found)
    }

    /// Whether each variable has one role, and no value is defined through itself by going forth and back.
    fn is_well_founded(&self, store: &mut Store) -> bool {
        let patterns: Vec<TermId> = self.consumed.values().copied().collect();
        let values: Vec<TermId> = self.carried.values().copied().collect();
        let looks_back = store.variables(&patterns).iter().any(|&variable| self.changes(variable));
        let looks_ahead = store.variables(&values).iter().any(|variable| self.consumed.contains_key(variable));
        let has_two_roles = self.consumed.keys().any(|variable| self.carried.contains_key(variable));
        !(self.consumed.is_empty() || has_two_roles || (looks_back && looks_ahead))
    }

    /// Whether the variable is carried, and not as it is.
    pub fn changes(&self, variable: TermId) -> bool {
        self.carried.get(&variable).is_some_and(|&value| value != variable)
    }

    /// What the first instance rewrites to.
    pub fn result(&self, store: &mut Store) -> TermId {
        let mut filling = vec![TermId::NONE; store.var_id(self.hole).index()];
        filling.push(self.call);
        store.apply(self.context, &filling)
    }

    /// For one round, two, and so on: the term's instance, and what it rewrites to.
    pub fn family(&self, store: &mut Store, count: usize) -> Vec<[TermId; 2]> {
        (1..=count).map(|rounds| self.member(store, rounds)).collect()
    }

    /// Each round has its own copy of the variables, and one triangular substitution links the copies.
    fn member(&self, store: &mut Store, rounds: usize) -> [TermId; 2] {
        let variables = store.variables(&[self.instance, self.hole]);
        let width = store.index_bound(&variables);
        let in_round = |store: &mut Store, round: usize, term: TermId| {
            let mut copy = [term];
            store.shift(&mut copy, round * width);
            copy[0]
        };
        let slot = |store: &Store, round: usize, variable: TermId| round * width + store.var_id(variable).index();
        let mut links = vec![TermId::NONE; rounds * width];
        for round in 1..rounds {
            links[slot(store, round - 1, self.hole)] = in_round(store, round, self.context);
            for (&variable, &pattern) in &self.consumed {
                links[slot(store, round - 1, variable)] = in_round(store, round, pattern);
            }
            for (&variable, &value) in &self.carried {
                links[slot(store, round, variable)] = in_round(store, round - 1, value);
            }
        }
        links[slot(store, rounds - 1, self.hole)] = in_round(store, rounds - 1, self.call);
        [self.instance, self.context].map(|term| store.resolve(term, &links, u64::MAX))
    }
}

/// A variable that no term of `terms` has, for a hole of this kind.
pub fn new_hole(store: &mut Store, terms: &[TermId], like: TermId) -> TermId {
    let variables = store.variables(terms);
    store.variable(VarId::new(store.index_bound(&variables)), store.kind(like))
}

/// Fails if the variable has another value, or if this one does not have its sort.
fn bind(store: &Store, values: &mut BTreeMap<TermId, TermId>, variable: TermId, value: TermId) -> Option<()> {
    let is_consistent = *values.entry(variable).or_insert(value) == value;
    (is_consistent && store.has_sort(value, store.sort(variable))).then_some(())
}

/// The arguments, with a tower taken one level at a time.
pub fn arguments(store: &mut Store, term: TermId) -> Short<TermId> {
    if !store.axioms(term).iter {
        return Short::from_slice(store.args(term));
    }
    let below = store.iterate(store.op(term), store.count(term) - 1u32, store.arg(term, 0));
    Short::from_elem(below, 1)
}
