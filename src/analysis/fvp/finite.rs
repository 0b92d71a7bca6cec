//! The theorem behind `FVP: yes` (Cholewa, Meseguer and Escobar).
//!
//! In a convergent and coherent theory, the variants of a term can be put together from those of flat terms by
//! unification. So they are finitely many if the flat terms' are, and if that unification has finitely many answers.
//! Termination and confluence may be assumed. Every other premise is a field of [`FiniteVariants`].

use std::collections::BTreeSet;

use super::basis::{Basis, Marking};
use super::row::Row;
use crate::analysis::theory::{
    Feature, Handled, Report, Scope, Theorem, Use, computes, ops_of, rewritten_ops, terms_of,
};
use crate::budget::Halt;
use crate::rewrite::{EquationId, Theory};
use crate::signature::{OpId, SortId};
use crate::term::{Store, TermId};
use crate::util::{Map, Set};

pub struct FiniteVariants {
    _handled: Handled<Self>,
    _apart: PlainEquationsApart,
    _finitary: FinitaryUnification,
    _faultless: Faultless,
    _coherent: Coherence,
    _searches: SearchesEnded,
}

impl Theorem for FiniteVariants {
    /// The flat terms at the kinds cover raised sorts and error terms. Built-in operations, plain equations and
    /// associativity have premises of their own.
    const HANDLES: &[Feature] = &[
        Feature::BuiltinOnRight,
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

/// The premise that is missing.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    Halted(Halt),
    /// The theory is known not to be convergent or coherent.
    Fault,
    /// Some row says more.
    Unfinished,
    Unhandled(Use),
    CoherenceUnknown,
    /// No equation is marked, and this one cannot be.
    Unmarkable(EquationId),
    /// This variant equation holds an operator that rewriting evaluates behind narrowing's back.
    Evaluated(EquationId, OpId),
    /// This plain equation holds an operator that is narrowed.
    CallsBack(EquationId, OpId),
    /// A recursion uses this plain equation, and narrowing makes the operator that it takes apart.
    Fed(EquationId, OpId),
    /// A variable occurs twice in this left side, and can hold this associative operator.
    Words(EquationId, OpId),
}

/// `rows` begin with all the flat terms.
pub fn prove(basis: &Basis, report: &Report, rows: &[Row], store: &mut Store) -> Result<FiniteVariants, Obstacle> {
    let contents = report.contents.as_ref().map_err(|&halt| Obstacle::Halted(halt))?;
    let faultless = Faultless::check(report)?;
    if let (Marking::Supplied, Some(&id)) = (basis.marking, basis.left_out.first()) {
        return Err(Obstacle::Unmarkable(id));
    }
    Ok(FiniteVariants {
        _handled: contents.inventory.admit().map_err(Obstacle::Unhandled)?,
        _apart: PlainEquationsApart::check(&contents.scope, store)?,
        _finitary: FinitaryUnification::check(&contents.scope, store)?,
        _faultless: faultless,
        _coherent: Coherence::check(report)?,
        _searches: SearchesEnded::check(rows)?,
    })
}

/// Neither termination nor confluence is refuted.
struct Faultless;

impl Faultless {
    fn check(report: &Report) -> Result<Self, Obstacle> {
        if report.has_fault() { Err(Obstacle::Fault) } else { Ok(Self) }
    }
}

struct Coherence;

impl Coherence {
    fn check(report: &Report) -> Result<Self, Obstacle> {
        if report.coherent.is_yes() { Ok(Self) } else { Err(Obstacle::CoherenceUnknown) }
    }
}

struct SearchesEnded;

impl SearchesEnded {
    fn check(rows: &[Row]) -> Result<Self, Obstacle> {
        if rows.iter().all(Row::is_finite) { Ok(Self) } else { Err(Obstacle::Unfinished) }
    }
}

/// Narrowing sets off only finitely many steps by plain equations and built-in operations, and those make no new call.
struct PlainEquationsApart;

impl PlainEquationsApart {
    fn check(scope: &Scope, store: &mut Store) -> Result<Self, Obstacle> {
        let theory = &scope.theory;
        let (variant, plain): (Vec<EquationId>, Vec<EquationId>) =
            scope.equations.iter().partition(|&&id| theory.equations[id].is_narrowed());
        if variant.is_empty() {
            return Ok(Self);
        }

        // Neither kind of equation holds an operator that the other kind rewrites.
        let evaluated = rewritten_ops(theory, store, &plain);
        let is_evaluated = |op: OpId| evaluated.contains(&op) || computes(theory.signature().op(op));
        if let Some((id, op)) = first_use(theory, store, &variant, is_evaluated) {
            return Err(Obstacle::Evaluated(id, op));
        }
        let narrowed = rewritten_ops(theory, store, &variant);
        if let Some((id, op)) = first_use(theory, store, &plain, |op| narrowed.contains(&op)) {
            return Err(Obstacle::CallsBack(id, op));
        }

        // A recursion must not live on what unification puts in the place of variables.
        let left_sides: Vec<TermId> = variant.iter().map(|&id| theory.equations[id].lhs).collect();
        let supplied: Set<OpId> = ops_of(store, &left_sides).into_iter().collect();
        for id in in_recursions(theory, store) {
            let patterns = ops_of(store, &[theory.equations[id].lhs]);
            let is_fed = |op: &OpId| supplied.contains(op) && theory.signature().op(*op).arity() > 0;
            if let Some(op) = patterns.into_iter().find(is_fed) {
                return Err(Obstacle::Fed(id, op));
            }
        }
        Ok(Self)
    }
}

fn first_use(
    theory: &Theory,
    store: &mut Store,
    equations: &[EquationId],
    is_sought: impl Fn(OpId) -> bool,
) -> Option<(EquationId, OpId)> {
    equations.iter().find_map(|&id| {
        let ops = ops_of(store, &terms_of(&theory.equations[id]));
        ops.into_iter().find(|&op| is_sought(op)).map(|op| (id, op))
    })
}

/// The plain equations that a recursion can use, the prelude's too: a term may hold any of its operators.
fn in_recursions(theory: &Theory, store: &mut Store) -> BTreeSet<EquationId> {
    let plain: Vec<EquationId> = theory.equation_ids().filter(|&id| theory.equations[id].is_plain()).collect();
    let mut used = recursive(theory, store, &plain);
    loop {
        let right_sides: Vec<TermId> =
            used.iter().flat_map(|&id| terms_of(&theory.equations[id]).split_off(1)).collect();
        let called: Set<OpId> = ops_of(store, &right_sides).into_iter().collect();
        let before = used.len();
        used.extend(plain.iter().filter(|&&id| !rewritten_ops(theory, store, &[id]).is_disjoint(&called)));
        if used.len() == before {
            return used;
        }
    }
}

/// The equations that can be used again and again: those that are left when all that call none of them are taken away.
/// One that joins a sum or a word can always be used again.
fn recursive(theory: &Theory, store: &mut Store, equations: &[EquationId]) -> BTreeSet<EquationId> {
    let mut left: BTreeSet<EquationId> = equations.iter().copied().collect();
    loop {
        let defined = rewritten_ops(theory, store, &left);
        let before = left.len();
        left.retain(|&id| {
            let equation = &theory.equations[id];
            let calls_back = ops_of(store, &terms_of(equation)[1..]).iter().any(|op| defined.contains(op));
            calls_back || store.axioms(equation.lhs).assoc
        });
        if left.len() == before {
            return left;
        }
    }
}

/// No left side makes narrowing unify two words of the user's, which can have infinitely many unifiers.
struct FinitaryUnification;

impl FinitaryUnification {
    fn check(scope: &Scope, store: &mut Store) -> Result<Self, Obstacle> {
        let theory = &scope.theory;
        let mut words: Map<SortId, Option<OpId>> = Map::default();
        for id in theory.variant_equations() {
            for variable in repeated_variables(store, theory.equations[id].lhs) {
                let sort = store.sort(variable);
                if let Some(op) = *words.entry(sort).or_insert_with(|| word_inside(scope, sort)) {
                    return Err(Obstacle::Words(id, op));
                }
            }
        }
        Ok(Self)
    }
}

/// A variable occurs twice if it does so in one argument list, or is in two arguments.
pub fn repeated_variables(store: &mut Store, term: TermId) -> Vec<TermId> {
    let mut repeated = Vec::new();
    for subterm in store.subterms(&[term]) {
        let mut seen = Set::default();
        for argument in store.args(subterm).to_vec() {
            repeated.extend(store.variables(&[argument]).into_iter().filter(|&variable| !seen.insert(variable)));
        }
    }
    repeated
}

/// An operator that is associative but not commutative, and that can occur in a term of this sort.
fn word_inside(scope: &Scope, sort: SortId) -> Option<OpId> {
    let signature = scope.theory.signature();
    let mut reached = Set::from_iter([sort]);
    let mut unread = vec![sort];
    while let Some(sort) = unread.pop() {
        for &op in scope.ops.iter().filter(|&&op| signature.can_yield(op, sort)) {
            let operator = signature.op(op);
            if operator.axioms.assoc && !operator.axioms.comm {
                return Some(op);
            }
            let mut inner =
                signature.maximal_domains(op, |declaration| signature.leq(declaration.range, sort)).concat();
            if signature.sorts.is_kind(sort) {
                inner.extend(&operator.domain);
            }
            unread.extend(inner.into_iter().filter(|&inner| reached.insert(inner)));
        }
    }
    None
}
