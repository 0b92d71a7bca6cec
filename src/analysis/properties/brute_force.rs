//! Rewriting in every possible way, for small terms.

use std::time::Duration;

use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Want};
use crate::module::Module;
use crate::rewrite::{EquationId, Rewriter};
use crate::term::{Store, TermId};
use crate::util::{Flow, Set};

const MOST_REACHED: usize = 30;
const LARGEST: u32 = 14;
const LONGEST_SUM: usize = 4;

/// It only ends computations that could go on for ever. No assertion needs it to be reached, or not to be.
pub fn limit(milliseconds: u64) -> Budget {
    Budget::default().within(Duration::from_millis(milliseconds))
}

pub fn normal_form(module: &Module, store: &mut Store, term: TermId) -> Limited<TermId> {
    let normal = Rewriter::new(module.theory.clone()).normalize(store, term, &limit(5));
    store.keep();
    normal
}

/// The parts that the axioms can make a subterm at the top, each with the arguments before and after it.
fn parts(store: &mut Store, term: TermId) -> Vec<(TermId, Vec<TermId>, Vec<TermId>)> {
    let axioms = store.axioms(term);
    let arguments = store.args(term).to_vec();
    if axioms.iter {
        let below = store.iterate(store.op(term), store.count(term) - 1u32, arguments[0]);
        return vec![(below, Vec::new(), Vec::new())];
    }
    let mut parts = Vec::new();
    for start in 0..arguments.len() {
        parts.push((arguments[start], arguments[..start].to_vec(), arguments[start + 1..].to_vec()));
    }
    // Taking one argument away at a time reaches every part of a sum or a word.
    if axioms.assoc && arguments.len() > 2 {
        let last = arguments.len() - 1;
        for place in (0..=last).filter(|&place| axioms.comm || place == 0 || place == last) {
            let mut rest = arguments.clone();
            let other = vec![rest.remove(place)];
            let part = store.make(store.op(term), &rest);
            parts.push(if place == 0 { (part, other, Vec::new()) } else { (part, Vec::new(), other) });
        }
    }
    parts
}

/// The steps by one equation on the whole term, without extension.
pub fn at_top(module: &Module, store: &mut Store, id: EquationId, term: TermId) -> Vec<TermId> {
    let equation = &module.theory.equations[id];
    let mut found = Vec::new();
    if !equation.executable || equation.owise || store.kind(equation.lhs) != store.kind(term) {
        return found;
    }
    if !equation.condition.is_empty() {
        let result = Rewriter::new(module.theory.clone()).apply_equation(store, id, term, &limit(5));
        found.extend(result.ok().flatten());
    } else {
        let pair = (equation.lhs, term);
        let outcome = Matcher::default().solve(store, pair, Want::All, &Budget::default(), &mut |store, solution| {
            found.push(store.apply(equation.rhs, solution.bindings));
            store.keep();
            Ok(Flow::Continue(()))
        });
        assert!(outcome.is_ok());
    }
    store.keep();
    found
}

/// Every step, outside the arguments that a strategy leaves alone. A built-in operation steps to its normal form.
pub fn successors(module: &Module, store: &mut Store, term: TermId) -> Vec<TermId> {
    let mut found: Vec<TermId> = module.theory.equation_ids().flat_map(|id| at_top(module, store, id, term)).collect();
    if store.is_variable(term) {
        return found;
    }
    let op = store.op(term);
    let operator = module.theory.signature().op(op);
    if operator.builtin.is_some() {
        found.extend(normal_form(module, store, term).ok().filter(|&normal| normal != term));
    }
    if operator.strategy != [0] {
        for (part, before, after) in parts(store, term) {
            for next in successors(module, store, part) {
                found.push(store.make(op, &[&before[..], &[next], &after[..]].concat()));
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    store.keep();
    found
}

pub struct Reached {
    /// In at least one step.
    pub terms: Set<TermId>,
    pub is_all: bool,
}

pub fn reachable(module: &Module, store: &mut Store, term: TermId) -> Reached {
    let mut reached = Reached { terms: Set::default(), is_all: true };
    let mut queue = vec![term];
    let mut next = 0;
    while let Some(&term) = queue.get(next) {
        next += 1;
        let has_long_sum = store.subterms(&[term]).into_iter().any(|subterm| store.arity(subterm) > LONGEST_SUM);
        if next > MOST_REACHED || store.size(term) > LARGEST || has_long_sum {
            reached.is_all = false;
            continue;
        }
        queue.extend(successors(module, store, term).into_iter().filter(|&successor| reached.terms.insert(successor)));
    }
    reached
}
