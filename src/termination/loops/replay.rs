//! The checker of loops. It redoes each step with the matcher that rewriting uses, and alone makes a [`Loop`].

use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Solution, Want};
use crate::rewrite::EquationId;
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::termination::rule::Rule;
use crate::util::{Flow, Short, stop_if};

/// A claim that each term rewrites to the next, by the rule with the same index.
#[derive(Clone)]
pub struct Derivation {
    pub terms: Vec<TermId>,
    pub rules: Vec<Rule>,
}

impl Derivation {
    pub fn start(&self) -> TermId {
        self.terms[0]
    }

    pub fn end(&self) -> TermId {
        self.terms[self.terms.len() - 1]
    }
}

/// `start` rewrites to `end`, which holds an instance of it. So that instance can do the same, for ever.
#[derive(Debug)]
pub struct Loop {
    start: TermId,
    end: TermId,
    equations: Vec<EquationId>,
    identity: Option<OpId>,
    named_after: Option<EquationId>,
}

impl Loop {
    /// None unless every step is one, and the end holds an instance of the start.
    pub(super) fn replay(store: &mut Store, derivation: &Derivation, budget: &Budget) -> Limited<Option<Self>> {
        let start = derivation.start();
        let end = derivation.end();
        let is_loop = is_valid(store, derivation, budget)? && holds_instance(store, end, start, budget)?;
        let equations = derivation.rules.iter().map(|rule| rule.equation).collect();
        Ok(is_loop.then_some(Self { start, end, equations, identity: None, named_after: None }))
    }

    /// If the identity `e` rewrites to `t`, then `t`, which is `t * e`, rewrites to `t * t`.
    pub(super) fn replay_in_identity(
        store: &mut Store,
        op: OpId,
        derivation: &Derivation,
        budget: &Budget,
    ) -> Limited<Option<Self>> {
        let operator = store.signature().op(op);
        let has_one_kind = operator.domain.iter().all(|&kind| kind == operator.range);
        if !has_one_kind || store.identity(op) != Some(derivation.start()) || !is_valid(store, derivation, budget)? {
            return Ok(None);
        }
        let start = derivation.end();
        let end = store.make(op, &[start, start]);
        let equations = derivation.rules.iter().map(|rule| rule.equation).collect();
        Ok(Some(Self { start, end, equations, identity: Some(op), named_after: None }))
    }

    pub(super) fn with_names_of(self, equation: EquationId) -> Self {
        Self { named_after: Some(equation), ..self }
    }

    /// The equation whose variables the terms have, unless narrowing made new ones.
    pub fn named_after(&self) -> Option<EquationId> {
        self.named_after
    }

    pub fn start(&self) -> TermId {
        self.start
    }

    pub fn end(&self) -> TermId {
        self.end
    }

    /// One for each step.
    pub fn equations(&self) -> &[EquationId] {
        &self.equations
    }

    /// The operator whose identity the steps rewrite, unseen in `start`.
    pub fn identity(&self) -> Option<OpId> {
        self.identity
    }
}

fn is_valid(store: &mut Store, derivation: &Derivation, budget: &Budget) -> Limited<bool> {
    if derivation.rules.is_empty() || derivation.terms.len() != derivation.rules.len() + 1 {
        return Ok(false);
    }
    'steps: for (step, &rule) in derivation.terms.windows(2).zip(&derivation.rules) {
        for place in evaluated_places(store, step[0]) {
            let mut is_next = |_: &mut Store, result: TermId| stop_if(result == step[1]);
            if rewrite_at(store, step[0], &place, rule, budget, &mut is_next)?.is_break() {
                continue 'steps;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

pub fn holds_instance(store: &mut Store, term: TermId, pattern: TermId, budget: &Budget) -> Limited<bool> {
    let mut matcher = Matcher::default();
    for Place { subterm, .. } in evaluated_places(store, term) {
        if may_match(store, pattern, subterm) {
            let stop = &mut |_: &mut Store, _: Solution| Ok(Flow::Break(()));
            if matcher.solve_within(store, (pattern, subterm), Want::Existence, budget, stop)?.is_break() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

fn may_match(store: &Store, pattern: TermId, subject: TermId) -> bool {
    if store.is_rigid(pattern) {
        store.op(pattern) == store.op(subject)
    } else {
        store.kind(pattern) == store.kind(subject)
    }
}

pub struct Place {
    pub position: Short<u32>,
    pub subterm: TermId,
}

/// From the top down. A strategy may leave arguments alone, and a loop there is none.
pub fn evaluated_places(store: &Store, term: TermId) -> Vec<Place> {
    let mut places = vec![Place { position: Short::new(), subterm: term }];
    let mut next = 0;
    while let Some(Place { position, subterm }) = places.get(next) {
        next += 1;
        if store.is_variable(*subterm) || !store.signature().op(store.op(*subterm)).strategy.is_empty() {
            continue;
        }
        let position = position.clone();
        for (place, &argument) in (0..).zip(store.args(*subterm)) {
            places.push(Place { position: position.iter().copied().chain([place]).collect(), subterm: argument });
        }
    }
    places
}

/// Hands out the results of applying `rule` at one place of `term`. They are released unless the receiver stops.
pub fn rewrite_at(
    store: &mut Store,
    term: TermId,
    place: &Place,
    rule: Rule,
    budget: &Budget,
    receiver: &mut dyn FnMut(&mut Store, TermId) -> Flow,
) -> Limited<Flow> {
    budget.tick()?;
    let subject = place.subterm;
    if !may_match(store, rule.lhs, subject) {
        return Ok(Flow::Continue(()));
    }

    // A tower is matched whole, and at its foot.
    let op = store.op(subject);
    let mut parts = Short::from_elem(subject, 1);
    if store.axioms(subject).iter && store.op(rule.lhs) == op && store.count(rule.lhs) < store.count(subject) {
        parts.push(store.iterate(op, store.count(rule.lhs), store.arg(subject, 0)));
    }
    for part in parts {
        let flow =
            Matcher::default().solve_within(store, (rule.lhs, part), Want::All, budget, &mut |store, found| {
                let mut result = store.apply(rule.rhs, found.bindings);
                if found.extension.iter().any(|rest| !rest.is_empty()) {
                    result = store.make(op, &[found.extension[0], &[result], found.extension[1]].concat());
                } else if part != subject {
                    result = store.iterate(op, store.count(subject) - store.count(part), result);
                }
                let result = store.replace(term, &place.position, result, &[]);
                Ok(receiver(store, result))
            })?;
        if flow.is_break() {
            return Ok(flow);
        }
    }
    Ok(Flow::Continue(()))
}
