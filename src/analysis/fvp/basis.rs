//! Which equations a verdict on the finite variant property is about.
//!
//! Narrowing uses those marked `variant`. If the user has marked none, a verdict on those would be about nothing, so
//! all that could be marked are checked as if they were.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::analysis::theory::{Subject, computes, ops_of};
use crate::rewrite::{Equation, EquationId, Theory};
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::Set;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marking {
    AsWritten,
    /// The user has equations, but none that narrowing uses.
    Supplied,
}

pub struct Basis {
    pub marking: Marking,
    /// With the same equations and terms as the user's, under the same ids.
    pub theory: Arc<Theory>,
    /// The user's equations that narrowing does not use.
    pub left_out: Vec<EquationId>,
    /// The operators that a variant equation's right side calls, and that only rewriting evaluates.
    pub not_narrowed: Vec<OpId>,
}

impl Basis {
    pub fn of(subject: Subject) -> Self {
        let is_forgotten = subject.written().next().is_some() && subject.theory.variant_equations().next().is_none();
        let marking = if is_forgotten { Marking::Supplied } else { Marking::AsWritten };
        let theory = if is_forgotten { Arc::new(marked(subject)) } else { subject.theory.clone() };
        let left_out = subject.written().filter(|&id| !theory.equations[id].is_narrowed()).collect();
        let not_narrowed = not_narrowed(&theory);
        Self { marking, theory, left_out, not_narrowed }
    }
}

fn marked(subject: Subject) -> Theory {
    let mut store = subject.theory.store.clone();
    let mut equations = subject.theory.equations.clone();
    for id in subject.written() {
        if can_be_marked(&mut store, &equations[id]) {
            equations[id].variant = true;
            equations[id].executable = true;
        }
    }
    Theory::new(store, equations, subject.theory.memberships.clone())
}

fn can_be_marked(store: &mut Store, equation: &Equation) -> bool {
    let on_left = store.variables(&[equation.lhs]);
    let is_bound = store.variables(&[equation.rhs]).iter().all(|variable| on_left.contains(variable));
    is_bound && equation.condition.is_empty() && !equation.owise && !store.is_variable(equation.lhs)
}

fn not_narrowed(theory: &Theory) -> Vec<OpId> {
    let mut store = theory.store.clone();
    let plain = theory.equations.iter().filter(|equation| equation.is_plain());
    let rewritten: Set<OpId> = plain.map(|equation| store.op(equation.lhs)).collect();
    let right_sides: Vec<TermId> = theory.variant_equations().map(|id| theory.equations[id].rhs).collect();
    let called: BTreeSet<OpId> = ops_of(&mut store, &right_sides).into_iter().collect();
    let is_evaluated = |op: OpId| rewritten.contains(&op) || computes(theory.signature().op(op));
    called.into_iter().filter(|&op| is_evaluated(op) && theory.variant_equations_at(op).is_empty()).collect()
}
