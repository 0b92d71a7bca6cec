//! The places in a state at which a rule may be tried: all that hold no variable and are not frozen, breadth first.

use crate::budget::{Budget, Limited};
use crate::rewrite::{RuleId, Theory};
use crate::signature::{Builtin, OpId};
use crate::term::{Position, Store, TermId};

pub struct Site {
    pub term: TermId,
    /// The index of the site above, and which of its arguments this is.
    above: Option<(usize, usize)>,
}

pub fn sites(store: &Store, state: TermId, budget: &Budget) -> Limited<Vec<Site>> {
    let mut sites = Vec::new();
    if !store.is_variable(state) {
        sites.push(Site { term: state, above: None });
    }
    let mut next = 0;
    while let Some(&Site { term, .. }) = sites.get(next) {
        budget.spend(1 + store.arity(term))?;
        let operator = store.signature().op(store.op(term));
        let arguments = store.args(term);
        let first = sites.len();
        for (place, &argument) in arguments.iter().enumerate() {
            // Equal arguments of a sum are one place.
            let is_repeated = operator.axioms.is_ac() && place > 0 && arguments[place - 1] == argument;
            if !store.is_variable(argument) && !is_repeated && !operator.is_frozen(place) {
                sites.push(Site { term: argument, above: Some((next, place)) });
            }
        }
        if operator.axioms.comm && sites.len() > first + 1 {
            put_in_printed_order(store, &mut sites[first..]);
        }
        next += 1;
    }
    Ok(sites)
}

fn put_in_printed_order(store: &Store, sites: &mut [Site]) {
    let mut order: Vec<TermId> = sites.iter().map(|site| site.term).collect();
    store.order(&mut order);
    sites.sort_by_cached_key(|site| order.iter().position(|&term| term == site.term));
}

pub fn position(sites: &[Site], mut index: usize) -> Position {
    let mut position = Position::new();
    while let Some((above, place)) = sites[index].above {
        position.push(place as u32);
        index = above;
    }
    position.reverse();
    position
}

/// A rule that narrows, and an operator with an argument in which it may apply. The operators that exist for every
/// kind do not count.
pub fn below_the_top(theory: &Theory) -> Option<(RuleId, OpId)> {
    let signature = theory.signature();
    for rule in theory.narrowing_rules() {
        let kind = theory.store.kind(theory.rules[rule].lhs);
        for op in signature.ops() {
            let operator = signature.op(op);
            let is_for_every_kind = matches!(
                operator.builtin,
                Some(Builtin::Branch | Builtin::Equal | Builtin::Unequal | Builtin::HasSort(_))
            );
            let takes_a_state = |place: usize| operator.domain[place] == kind && !operator.is_frozen(place);
            if !is_for_every_kind && (0..operator.arity()).any(takes_a_state) {
                return Some((rule, op));
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn variables_and_frozen_arguments_are_passed_over() {
        let mut example = Example::new("sort S . ops a b : -> S . op f : S S S -> S [frozen (2)] . var X : S .");
        let state = example.term("f(X, b, f(a, b, a))");
        let found = sites(&example.store, state, &Budget::default()).unwrap();
        let positions: Vec<Vec<u32>> = (0..found.len()).map(|index| position(&found, index).to_vec()).collect();
        assert_eq!(positions, [vec![], vec![2], vec![2, 0], vec![2, 2]]);
    }
}
