//! Poses the unification problem of one narrowing step.

use crate::budget::{Budget, Limited};
use crate::rewrite::{EquationId, Theory};
use crate::term::{Store, TermId, VarId};
use crate::unify::{Coverage, Focus, Problem, Receiver, Screen, unify_focused};
use crate::util::Short;

/// Unifies a subterm over `variables`, numbered from 0, with an equation's left side, whose variables come after them.
/// Without an equation, it solves the unification problem that the subterm is.
pub fn overlap(
    store: &mut Store,
    theory: &Theory,
    sides: (TermId, Option<EquationId>),
    variables: &[TermId],
    guards: Option<(&[TermId], &mut Screen)>,
    budget: &Budget,
    receiver: &mut Receiver,
) -> Limited<Coverage> {
    overlap_among(store, theory, sides, (variables, &[]), guards, budget, receiver)
}

/// The same, for a caller that also unifies the subterm with all `rivals`, and keeps only the unifiers that are most
/// general on `variables`. Others may then be left out.
pub fn overlap_among(
    store: &mut Store,
    theory: &Theory,
    (redex, equation): (TermId, Option<EquationId>),
    (variables, rivals): (&[TermId], &[TermId]),
    guards: Option<(&[TermId], &mut Screen)>,
    budget: &Budget,
    receiver: &mut Receiver,
) -> Limited<Coverage> {
    let mut all = variables.to_vec();
    let mut equations = Short::new();
    let mut focus = None;
    if let Some(id) = equation {
        let equation = &theory.equations[id];
        for (id, own) in VarId::starting_at(variables.len()).zip(&equation.variables) {
            all.push(store.variable(id, own.sort));
        }
        let renamed_apart = store.apply(equation.lhs, &all[variables.len()..]);
        equations.push((redex, renamed_apart));
        if !rivals.is_empty() {
            focus = Focus::new(store, (redex, renamed_apart), variables, rivals);
        }
    } else {
        debug_assert_eq!(store.op(redex), theory.signature().problem_op());
        equations.extend(store.args(redex).chunks(2).map(|sides| (sides[0], sides[1])));
    }
    unify_focused(store, Problem { equations: &equations, variables: &all, guards }, focus.as_ref(), budget, receiver)
}
