//! The usual cure for a rule with many variants: to say which of its variables hold fresh values.
//!
//! An exponent or a summand of sort `Msg` may be a product, an inverse or a sum, and each case is a variant. A fresh one
//! is none of these.

use crate::module::Module;
use crate::term::{Store, TermId};
use crate::util::Set;

/// The sets of variables that are worth making fresh: those that do not come from the network, and then all.
pub fn candidates(module: &Module, store: &mut Store, calls: &[TermId], received: &[TermId]) -> Vec<Vec<TermId>> {
    let message = module.syntax.sort("Msg");
    let mut operands = Set::default();
    for term in store.subterms(calls) {
        operands.extend(algebraic_arguments(module, store, term));
    }
    let mut all = store.variables(calls);
    all.retain(|&variable| operands.contains(&variable) && Some(store.sort(variable)) == message);
    all.sort_by_key(|&variable| store.var_id(variable));

    let received: Set<TermId> = store.variables(received).into_iter().collect();
    let own: Vec<TermId> = all.iter().copied().filter(|variable| !received.contains(variable)).collect();
    let mut sets = vec![own, all];
    sets.dedup();
    sets.retain(|set| !set.is_empty());
    sets
}

/// The exponents, scalars, factors and summands among a term's arguments.
fn algebraic_arguments(module: &Module, store: &Store, term: TermId) -> Vec<TermId> {
    if store.is_variable(term) || module.theory.variant_equations_at(store.op(term)).is_empty() {
        return Vec::new();
    }
    match (store.signature().op(store.op(term)).name.as_str(), store.args(term)) {
        ("exp", &[_, exponent]) => vec![exponent],
        ("pmult", &[scalar, _]) | ("inv", &[scalar]) => vec![scalar],
        (_, operands) if store.axioms(term).assoc => operands.to_vec(),
        _ => Vec::new(),
    }
}

/// The terms with these variables of the sort `Fresh`.
pub fn with_fresh(module: &Module, store: &mut Store, terms: &[TermId], variables: &[TermId]) -> Vec<TermId> {
    let mut terms = terms.to_vec();
    let Some(fresh) = module.syntax.sort("Fresh") else { return terms };
    let mut substitution = vec![TermId::NONE; store.index_bound(variables)];
    for &variable in variables {
        let id = store.var_id(variable);
        substitution[id] = store.variable(id, fresh);
    }
    store.apply_all(&mut terms, &substitution);
    terms
}
