//! Proves that a flat term has infinitely many variants, by a narrowing loop that no derivation can avoid. The theory
//! need not be convergent.
//!
//! With finitely many variants, all normalised instances reach a normal form within one bound on the number of steps
//! (Comon-Lundh and Delaune). A loop gives instances that need ever more steps, provided that each of its steps is by a
//! left-linear equation over constructors that overlaps no other, below constructors only. `docs/fvp.md` has the proof.

use std::collections::VecDeque;

use super::finite::repeated_variables;
use super::loops::{Loop, Recurrence, new_hole};
use super::refutation::{Argument, Refutation};
use crate::analysis::theory::{ByTop, Feature, Handled, Report, SortDecreasing, Theorem, computes};
use crate::budget::{Budget, Limited};
use crate::narrow::overlap;
use crate::rewrite::{EquationId, Theory};
use crate::term::{Store, TermId, Visit};
use crate::unify::may_unify;
use crate::util::{Flow, Short, deep};

const LONGEST_LOOP: usize = 8;
const MOST_DERIVATIONS: usize = 500;

struct Unavoidable;

impl Theorem for Unavoidable {
    /// The proof looks at each operator and equation that the loop touches, and takes none with any of these.
    const HANDLES: &[Feature] = &[
        Feature::Condition,
        Feature::Owise,
        Feature::Comparison,
        Feature::BuiltinOnLeft,
        Feature::BuiltinOnRight,
        Feature::OverloadedBuiltin,
        Feature::Strategy,
        Feature::Idempotence,
        Feature::OneSidedIdentity,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

pub struct Pump<'a> {
    _handled: Handled<Unavoidable>,
    /// Without it, an argument could lose its sort while it is reduced, and stop the loop.
    sort_decreasing: Option<&'a SortDecreasing>,
    theory: &'a Theory,
    executable: ByTop<EquationId>,
}

/// The flat term's `instance` rewrites to `result`, which has `call` below constructors only.
#[derive(Clone)]
struct Derivation {
    instance: TermId,
    result: TermId,
    call: TermId,
    equations: Vec<EquationId>,
}

impl<'a> Pump<'a> {
    pub fn new(theory: &'a Theory, report: &'a Report) -> Option<Self> {
        let handled = report.contents.as_ref().ok()?.inventory.admit().ok()?;
        let executable = theory.equation_ids().filter(|&id| theory.equations[id].executable);
        let executable = ByTop::new(&theory.store, executable.map(|id| (theory.equations[id].lhs, id)));
        Some(Self { _handled: handled, sort_decreasing: report.sort_decreasing.proof(), theory, executable })
    }

    /// Searches the derivations from `flat`, a term of `store`, breadth first. The refutation's terms are in `shared`.
    pub fn refute(
        &self,
        store: &mut Store,
        flat: TermId,
        shared: &mut Store,
        budget: &Budget,
    ) -> Limited<Option<Refutation>> {
        let mut queue =
            VecDeque::from([Derivation { instance: flat, result: flat, call: flat, equations: Vec::new() }]);
        for _ in 0..MOST_DERIVATIONS {
            let Some(derivation) = queue.pop_front() else { break };
            for next in self.extend(store, &derivation, budget)? {
                if let Some(found) = self.as_loop(store, flat, &next) {
                    return Ok(Some(Refutation::new(Argument::Unavoidable, &found, next.equations, store, shared)));
                }
                if next.equations.len() < LONGEST_LOOP {
                    queue.push_back(next);
                }
            }
        }
        Ok(None)
    }

    /// Narrows the call by each equation that cannot be avoided, and takes up each call of its right side.
    fn extend(&self, store: &mut Store, derivation: &Derivation, budget: &Budget) -> Limited<Vec<Derivation>> {
        let mut terms = [derivation.call, derivation.instance, derivation.result];
        let variables = store.renumber(&mut terms);
        let [call, instance, result] = terms;
        let mut longer = Vec::new();
        let Some(position) = self.way_to(store, result, call) else { return Ok(longer) };
        for &id in self.theory.variant_equations_at(store.op(call)) {
            if !self.is_orthogonal(store, id) {
                continue;
            }
            let equations = [&derivation.equations[..], &[id]].concat();
            overlap(store, self.theory, (call, Some(id)), &variables, None, budget, &mut |store, values| {
                let (own, theirs) = values.split_at(variables.len());
                let rhs = store.apply(self.theory.equations[id].rhs, theirs);
                let instance = store.apply(instance, own);
                let result = store.replace(result, &position, rhs, own);
                store.keep();
                for call in self.needed_calls(store, rhs) {
                    longer.push(Derivation { instance, result, call, equations: equations.clone() });
                }
                Ok(Flow::Continue(()))
            })?;
        }
        longer.retain(|next| self.keeps_its_sorts(store, next.call));
        Ok(longer)
    }

    fn keeps_its_sorts(&self, store: &Store, call: TermId) -> bool {
        self.sort_decreasing.is_some() || store.args(call).iter().all(|&argument| self.is_data(store, argument))
    }

    /// The instance must be linear and over data, and the call must have a variable of its own for each of its patterns.
    fn as_loop(&self, store: &mut Store, flat: TermId, derivation: &Derivation) -> Option<Loop> {
        let Derivation { instance, result, call, .. } = *derivation;
        if store.op(call) != store.op(flat) || !repeated_variables(store, instance).is_empty() {
            return None;
        }
        let inputs = store.args(instance).to_vec();
        let next_inputs = store.args(call).to_vec();
        let mut consumed = Vec::new();
        for (&input, &next) in inputs.iter().zip(&next_inputs).filter(|&(&input, _)| !store.is_variable(input)) {
            if !self.is_data(store, input) || !store.is_variable(next) || consumed.contains(&next) {
                return None;
            }
            consumed.push(next);
        }
        let hole = new_hole(store, &[instance], flat);
        let context = store.replace(result, &self.way_to(store, result, call)?, hole, &[]);
        Loop::new(store, Recurrence { term: flat, inputs: &inputs, next_inputs: &next_inputs, context, hole })
    }

    /// A position of `call` that has only constructors above it.
    fn way_to(&self, store: &Store, term: TermId, call: TermId) -> Option<Vec<u32>> {
        if term == call {
            return Some(Vec::new());
        }
        if store.is_variable(term) || !self.is_constructor(store, term) {
            return None;
        }
        (0..).zip(store.args(term)).find_map(|(place, &argument)| {
            let rest = deep(|| self.way_to(store, argument, call))?;
            Some([&[place], &rest[..]].concat())
        })
    }

    /// No equation and no built-in operation can apply at the top of an instance of this application.
    fn is_constructor(&self, store: &Store, term: TermId) -> bool {
        let operator = self.theory.signature().op(store.op(term));
        let is_passive = !computes(operator) && operator.strategy.is_empty() && !operator.axioms.idem;
        is_passive && self.executable.matching(store, term).is_empty()
    }

    /// Variables, and constructors without axioms.
    fn is_data(&self, store: &Store, term: TermId) -> bool {
        if store.is_variable(term) {
            return true;
        }
        let is_plain = store.axioms(term).is_free() || store.axioms(term).iter;
        is_plain
            && self.is_constructor(store, term)
            && store.args(term).iter().all(|&argument| deep(|| self.is_data(store, argument)))
    }

    /// Left-linear, over data, and the only equation for its instances, whatever sorts their arguments come to have.
    fn is_orthogonal(&self, store: &mut Store, id: EquationId) -> bool {
        let lhs = self.theory.equations[id].lhs;
        let operator = self.theory.signature().op(store.op(lhs));
        let is_plain = operator.axioms.is_free() && operator.builtin.is_none() && operator.strategy.is_empty();
        let is_over_data = store.args(lhs).iter().all(|&argument| self.is_data(store, argument));
        if !is_plain || !is_over_data || !repeated_variables(store, lhs).is_empty() {
            return false;
        }
        let own = at_kinds(store, lhs);
        self.executable.matching(store, lhs).into_iter().filter(|&other| other != id).all(|other| {
            let other = at_kinds(store, self.theory.equations[other].lhs);
            !may_unify(store, own, other) || towers_differ(store, own, other)
        })
    }

    /// The outermost calls. Nothing above them can be rewritten, so nothing can discard them.
    fn needed_calls(&self, store: &mut Store, term: TermId) -> Short<TermId> {
        let mut calls = Short::new();
        store.walk(&[term], |store, subterm| {
            if store.is_variable(subterm) || self.is_constructor(store, subterm) {
                return Visit::Enter;
            }
            calls.push(subterm);
            Visit::Skip
        });
        calls
    }
}

/// The term with each variable at its kind.
fn at_kinds(store: &mut Store, term: TermId) -> TermId {
    let variables = store.variables(&[term]);
    let mut lifted = vec![TermId::NONE; store.index_bound(&variables)];
    for variable in variables {
        let id = store.var_id(variable);
        lifted[id] = store.variable(id, store.kind(variable));
    }
    store.apply(term, &lifted)
}

/// Whether the two terms clash where both have a tower: the shorter one stands on a rigid term.
fn towers_differ(store: &Store, left: TermId, right: TermId) -> bool {
    let axioms = store.axioms(left);
    if store.is_variable(left) || store.op(left) != store.op(right) || !(axioms.is_free() || axioms.iter) {
        return false;
    }
    if axioms.iter && store.count(left) != store.count(right) {
        let shorter = if store.count(left) < store.count(right) { left } else { right };
        return store.is_rigid(store.arg(shorter, 0));
    }
    let mut pairs = store.args(left).iter().zip(store.args(right));
    pairs.any(|(&a, &b)| !may_unify(store, a, b) || deep(|| towers_differ(store, a, b)))
}
