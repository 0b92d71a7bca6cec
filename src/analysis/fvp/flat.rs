//! The flat terms `f(X1, …, Xn)` whose variants decide the finite variant property.
//!
//! Each maximal declaration gives one. Where error terms matter, the kinds of the arguments give one more.

use std::collections::BTreeSet;

use super::row::Start;
use crate::analysis::theory::{Contents, Subject, has_sorted_instance};
use crate::budget::{Budget, Limited};
use crate::signature::{OpId, SortId};
use crate::term::{Store, VarId, Variable};
use crate::util::Short;

/// Those of the user's operators, and of the others at which a variant equation can apply.
pub fn flat_terms(subject: Subject, contents: &Contents, store: &mut Store, budget: &Budget) -> Limited<Vec<Start>> {
    let mut ops: BTreeSet<OpId> = subject.declared().collect();
    ops.extend(contents.scope.used.iter().filter(|&&op| !subject.theory.variant_equations_at(op).is_empty()));
    let mut starts = Vec::new();
    for op in ops {
        let signature = subject.theory.signature();
        let mut domains = signature.maximal_domains(op, |_| true);
        let kinds = Short::from_slice(&signature.op(op).domain);
        if !domains.contains(&kinds) && needs_kinds(subject, contents, store, op, budget)? {
            domains.push(kinds);
        }
        starts.extend(domains.iter().map(|domain| flat_term(store, op, domain)));
    }
    Ok(starts)
}

/// Whether an equation can apply to a call of `op` that has no sort.
fn needs_kinds(subject: Subject, contents: &Contents, store: &mut Store, op: OpId, budget: &Budget) -> Limited<bool> {
    let theory = subject.theory;
    let has_error_terms = contents.losses.has_error_terms(theory.signature().op(op).range);
    for &id in theory.variant_equations_at(op) {
        let lhs = theory.equations[id].lhs;
        if has_error_terms || (store.op(lhs) == op && !has_sorted_instance(store, lhs, budget)?) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn flat_term(store: &mut Store, op: OpId, domain: &[SortId]) -> Start {
    let arguments: Vec<_> = VarId::enumerate(domain).map(|(id, &sort)| store.variable(id, sort)).collect();
    let term = store.make(op, &arguments);
    store.keep();
    Start { term, variables: named(domain) }
}

/// `X`, `Y`, `Z`, or `X1`, `X2`, … if there are more.
pub fn named(sorts: &[SortId]) -> Vec<Variable> {
    let name = |index: usize| if sorts.len() > 3 { format!("X{}", index + 1) } else { ["X", "Y", "Z"][index].into() };
    sorts.iter().enumerate().map(|(index, &sort)| Variable { name: name(index), sort, inferred: false }).collect()
}
