//! Loops that need no narrowing: rewrites a left side, breadth first, until an instance of it turns up.

use super::replay::{Derivation, Loop, evaluated_places, holds_instance, rewrite_at};
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::termination::rule::Rule;
use crate::util::{Flow, Set};

/// The search looks at this many successors of a term, and at none that is larger than this.
const MOST_SUCCESSORS: usize = 60;
const LARGEST_SUCCESSOR: u32 = 400;

/// A step that rewrites an identity element. No measure sees those.
pub fn loop_by_identity(store: &mut Store, rules: &[Rule], budget: &Budget) -> Limited<Option<Loop>> {
    for op in store.signature().ops() {
        let Some(identity) = store.identity(op) else { continue };
        for (result, rule) in successors(store, identity, rules, budget)? {
            let derivation = Derivation { terms: vec![identity, result], rules: vec![rule] };
            if result != identity
                && let Some(found) = Loop::replay_in_identity(store, op, &derivation, budget)?
            {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

pub fn search(store: &mut Store, rules: &[Rule], budget: &Budget) -> Limited<Option<Loop>> {
    for &rule in rules {
        for substitution in identity_substitutions(store, rule) {
            let terms = [rule.lhs, rule.rhs].map(|side| store.apply(side, &substitution)).to_vec();
            if let Some(found) = continued(store, Derivation { terms, rules: vec![rule] }, rules, budget)? {
                return Ok(Some(found.with_names_of(rule.equation)));
            }
        }
    }
    Ok(None)
}

/// The empty substitution, and for each identity those that give it to one variable, or to all that can have it.
fn identity_substitutions(store: &mut Store, rule: Rule) -> Vec<Vec<TermId>> {
    let variables = store.variables(&[rule.lhs]);
    let empty = vec![TermId::NONE; store.index_bound(&variables)];
    let mut found = vec![empty.clone()];
    for &unit in store.units() {
        let mut all = empty.clone();
        for &variable in variables.iter().filter(|&&variable| store.has_sort(unit, store.sort(variable))) {
            let mut one = empty.clone();
            one[store.var_id(variable)] = unit;
            all[store.var_id(variable)] = unit;
            found.push(one);
        }
        if !found.contains(&all) {
            found.push(all);
        }
    }
    found
}

fn continued(store: &mut Store, first: Derivation, rules: &[Rule], budget: &Budget) -> Limited<Option<Loop>> {
    let mut seen = Set::from_iter([first.end()]);
    let mut reached = vec![first];
    for next in 0..MOST_SUCCESSORS {
        let Some(derivation) = reached.get(next).cloned() else { break };
        if holds_instance(store, derivation.end(), derivation.start(), budget)? {
            return Loop::replay(store, &derivation, budget);
        }
        if reached.len() >= MOST_SUCCESSORS {
            continue;
        }
        for (result, rule) in successors(store, derivation.end(), rules, budget)? {
            if store.size(result) <= LARGEST_SUCCESSOR && seen.insert(result) {
                let mut longer = derivation.clone();
                longer.terms.push(result);
                longer.rules.push(rule);
                reached.push(longer);
            }
        }
    }
    Ok(None)
}

/// One result for each place and rule.
fn successors(store: &mut Store, term: TermId, rules: &[Rule], budget: &Budget) -> Limited<Vec<(TermId, Rule)>> {
    let mut found = Vec::new();
    for place in evaluated_places(store, term) {
        for &rule in rules {
            let _ = rewrite_at(store, term, &place, rule, budget, &mut |store, result| {
                store.keep();
                found.push((result, rule));
                Flow::Break(())
            })?;
        }
    }
    Ok(found)
}
