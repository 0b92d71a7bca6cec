//! Proves that a flat term has infinitely many variants, by a narrowing loop that can be pumped.
//!
//! With finitely many variants, all normalised instances reach a normal form within one bound on the number of steps
//! (Comon-Lundh and Delaune). A loop gives instances that need ever more steps, provided that no step of it can be
//! avoided: each is by a left-linear equation over constructors that overlaps no other, below constructors only.
//! `docs/fvp.md` has the argument.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::{Argument, Proof};
use crate::budget::{Budget, Limited};
use crate::narrow::{Tree, overlap};
use crate::rewrite::{EquationId, Theory};
use crate::signature::Builtin;
use crate::term::{Store, TermId, Visit};
use crate::unify::may_unify;
use crate::util::{Short, deep};

const LONGEST_LOOP: usize = 8;
const MOST_DERIVATIONS: usize = 500;
const FAMILY: usize = 3;

/// The flat term's `instance` rewrites to `result`, which has `call` below constructors only.
#[derive(Clone)]
struct Derivation {
    instance: TermId,
    result: TermId,
    call: TermId,
    equations: Vec<EquationId>,
}

/// Without `sort_decreasing`, an argument could lose its sort while it is reduced, and stop the loop.
pub fn prove(tree: &mut Tree, sort_decreasing: bool, budget: &Budget) -> Limited<Option<Proof>> {
    let (theory, flat, store) = (tree.theory().clone(), tree.query.term, &mut tree.store);
    let collapsing = theory
        .equations
        .iter()
        .any(|equation| equation.executable && equation.variant && !store.is_rigid(equation.lhs));
    if collapsing || !store.axioms(flat).is_free() || !theory.memberships.is_empty() {
        return Ok(None);
    }
    let mut queue = VecDeque::from([Derivation { instance: flat, result: flat, call: flat, equations: Vec::new() }]);
    for _ in 0..MOST_DERIVATIONS {
        let Some(derivation) = queue.pop_front() else { break };
        let mut terms = [derivation.call, derivation.instance, derivation.result];
        let variables = store.renumber(&mut terms);
        let [call, instance, result] = terms;
        let settled = store.args(call).iter().all(|&argument| is_data(&theory, store, argument));
        for &number in theory.variant_equations_at(store.op(call)) {
            if !(settled || sort_decreasing) || !is_orthogonal(&theory, store, number) {
                continue;
            }
            let mut unifiers = Vec::new();
            overlap(store, &theory, (call, Some(number)), &variables, None, budget, &mut |store, values| {
                store.keep();
                unifiers.push(values.to_vec());
                Ok(ControlFlow::Continue(()))
            })?;
            for values in unifiers {
                let (own, theirs) = values.split_at(variables.len());
                let (rhs, position) = (
                    store.apply(theory.equations[number].rhs, theirs),
                    store.position(result, call).unwrap_or_default(),
                );
                let (instance, result) = (store.apply(instance, own), store.replace(result, &position, rhs, own));
                for call in needed_calls(&theory, store, rhs) {
                    let next = Derivation {
                        instance,
                        result,
                        call,
                        equations: [&derivation.equations[..], &[number]].concat(),
                    };
                    let settled = store.args(call).iter().all(|&argument| is_data(&theory, store, argument));
                    if (settled || sort_decreasing) && repeats(&theory, store, &next) {
                        return Ok(Some(pump(store, next)));
                    }
                    queue.extend((next.equations.len() < LONGEST_LOOP).then_some(next));
                }
            }
        }
    }
    Ok(None)
}

/// No equation and no built-in operation can apply at the top of an instance of this application.
fn is_constructor(theory: &Theory, store: &Store, term: TermId) -> bool {
    let operator = theory.signature().op(store.op(term));
    let rewrites = |lhs: TermId| {
        if store.is_rigid(lhs) { store.op(lhs) == store.op(term) } else { store.kind(lhs) == operator.range }
    };
    (operator.arity() == 0 || operator.builtin.is_none_or(|builtin| builtin == Builtin::Successor))
        && operator.strategy.is_empty()
        && !operator.axioms.idem
        && !theory.equations.iter().any(|equation| equation.executable && rewrites(equation.lhs))
}

/// Variables, and constructors without axioms.
fn is_data(theory: &Theory, store: &Store, term: TermId) -> bool {
    let plain = store.axioms(term).is_free() || store.axioms(term).iter;
    store.is_variable(term)
        || (plain
            && is_constructor(theory, store, term)
            && store.args(term).iter().all(|&argument| deep(|| is_data(theory, store, argument))))
}

fn occurrences(store: &Store, term: TermId) -> usize {
    if store.is_variable(term) {
        1
    } else {
        store.args(term).iter().map(|&argument| deep(|| occurrences(store, argument))).sum()
    }
}

/// Left-linear, over data, and the only equation for its instances, whatever sorts their arguments come to have.
fn is_orthogonal(theory: &Theory, store: &mut Store, number: EquationId) -> bool {
    let lhs = theory.equations[number].lhs;
    let mut at_kinds = |term: TermId| {
        let variables = store.variables(&[term]);
        let mut lifted = vec![TermId::NONE; store.index_bound(&variables)];
        for variable in variables {
            let index = store.var_id(variable);
            lifted[index] = store.variable(index, store.kind(variable));
        }
        store.apply(term, &lifted)
    };
    let own = at_kinds(lhs);
    let others =
        EquationId::enumerate(&theory.equations).filter(|&(other, equation)| other != number && equation.executable);
    let others: Vec<TermId> = others.map(|(_, equation)| at_kinds(equation.lhs)).collect();
    let operator = theory.signature().op(store.op(lhs));
    operator.axioms.is_free()
        && operator.builtin.is_none()
        && operator.strategy.is_empty()
        && store.args(lhs).iter().all(|&argument| is_data(theory, store, argument))
        && occurrences(store, lhs) == store.variables(&[lhs]).len()
        && !others.into_iter().any(|other| may_unify(store, own, other) && !towers_differ(store, own, other))
}

/// Whether the two terms clash where both have a tower: the shorter one stands on a rigid term.
fn towers_differ(store: &Store, left: TermId, right: TermId) -> bool {
    if store.is_variable(left)
        || store.op(left) != store.op(right)
        || !(store.axioms(left).is_free() || store.axioms(left).iter)
    {
        return false;
    }
    if store.axioms(left).iter && store.count(left) != store.count(right) {
        return store.is_rigid(store.arg(if store.count(left) < store.count(right) { left } else { right }, 0));
    }
    store
        .args(left)
        .iter()
        .zip(store.args(right))
        .any(|(&a, &b)| !may_unify(store, a, b) || deep(|| towers_differ(store, a, b)))
}

/// The outermost calls. Nothing above them can be rewritten, so nothing can discard them.
fn needed_calls(theory: &Theory, store: &mut Store, term: TermId) -> Short<TermId> {
    let mut calls = Short::new();
    store.walk(&[term], |store, subterm| {
        let passes = store.is_variable(subterm) || is_constructor(theory, store, subterm);
        calls.extend((!passes).then_some(subterm));
        Visit::enter_if(passes)
    });
    calls
}

/// Whether the call can take the instance's arguments again: where those are patterns it has distinct variables of
/// them, with room for their sorts, and elsewhere it has terms of the right sorts.
fn repeats(theory: &Theory, store: &mut Store, Derivation { instance, call, .. }: &Derivation) -> bool {
    if store.op(*call) != store.op(*instance) {
        return false;
    }
    let patterns: Short<TermId> =
        store.args(*instance).iter().copied().filter(|&argument| !store.is_variable(argument)).collect();
    let mut unused = store.variables(&patterns);
    let linear = occurrences(store, *instance) == store.variables(&[*instance]).len();
    let mut fits =
        store.args(*instance).iter().zip(store.args(*call)).map(|(&before, &after)| match store.is_variable(before) {
            true => store.has_sort(after, store.sort(before)),
            false => {
                store.has_sort(before, store.sort(after))
                    && unused.iter().position(|&variable| variable == after).map(|at| unused.remove(at)).is_some()
            }
        });
    linear
        && !patterns.is_empty()
        && patterns.iter().all(|&pattern| is_data(theory, store, pattern))
        && fits.all(|fits| fits)
}

/// Goes round the loop a few times.
fn pump(store: &mut Store, found: Derivation) -> Proof {
    let mut once = [found.instance, found.result, found.call];
    let count = store.renumber(&mut once).len();
    let (mut current, mut family) = (once, vec![[once[0], once[1]]]);
    for round in 1..FAMILY {
        let mut next = once;
        store.shift(&mut next, round * count);
        let (mut earlier, mut later) =
            (vec![TermId::NONE; (round + 1) * count], vec![TermId::NONE; (round + 1) * count]);
        let places: Vec<(TermId, TermId)> =
            store.args(current[2]).iter().copied().zip(store.args(next[0]).iter().copied()).collect();
        for &(given, pattern) in places.iter().filter(|&&(_, pattern)| !store.is_variable(pattern)) {
            earlier[store.var_id(given)] = pattern;
        }
        for (given, pattern) in places {
            if let Some(index) = store.as_variable(pattern) {
                later[index] = store.apply(given, &earlier);
            }
        }
        store.apply_all(&mut next, &later);
        let position = store.position(current[1], current[2]).unwrap_or_default();
        current = [store.apply(current[0], &earlier), store.replace(current[1], &position, next[1], &earlier), next[2]];
        let mut member = [current[0], current[1]];
        store.renumber(&mut member);
        family.push(member);
    }
    store.keep();
    Proof { argument: Argument::Loop { instance: once[0], result: once[1], equations: found.equations }, family }
}
