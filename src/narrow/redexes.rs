//! Where a term may be narrowed, and with which equations, as far as top symbols tell.

use smallvec::smallvec;

use crate::budget::{Budget, Limited};
use crate::rewrite::{EquationId, Theory};
use crate::term::{Note, Store, TermId};
use crate::unify::may_unify;
use crate::util::{Set, Short, deep};

/// The distinct subterms that may unify with a variant equation's left side, breadth first.
pub fn redexes(theory: &Theory, store: &mut Store, term: TermId, budget: &Budget) -> Limited<Short<TermId>> {
    let mut queue: Short<TermId> = smallvec![term];
    let mut seen = Set::default();
    let mut next = 0;
    while let Some(&parent) = queue.get(next) {
        next += 1;
        budget.spend(1 + store.arity(parent) / 8)?;
        let first_argument = queue.len();
        for place in 0..store.arity(parent) {
            let argument = store.arg(parent, place);
            // A ground subterm of a normal form is no instance of a left side.
            let is_settled = store.is_ground(argument) && store.normal_form(argument).is_some();
            if !is_settled && is_defined(theory, store, argument) && seen.insert(argument) {
                queue.push(argument);
            }
        }
        // Steps come in the order in which the user sees their redexes.
        if store.axioms(parent).comm {
            store.order(&mut queue[first_argument..]);
        }
    }
    queue.retain(|subterm| !equations_for(theory, store, *subterm).is_empty());
    Ok(queue)
}

/// The variant equations whose left side may unify with `term`. A variable is never narrowed, and has none.
pub fn equations_for(theory: &Theory, store: &Store, term: TermId) -> Short<EquationId> {
    let fits = |&equation: &EquationId| may_unify(store, term, theory.equations[equation].lhs);
    if store.is_variable(term) {
        Short::new()
    } else if store.is_collapsible(term) {
        theory.variant_equations().filter(fits).collect()
    } else {
        theory.variant_equations_at(store.op(term)).iter().copied().filter(fits).collect()
    }
}

/// Whether some non-variable subterm may have an instance with the top symbol of a variant equation's left side.
#[inline]
pub fn is_defined(theory: &Theory, store: &mut Store, term: TermId) -> bool {
    if let Some(known) = store.note(term, Note::Defined) {
        return known;
    }
    let defined = has_defined_top(theory, store, term)
        || (0..store.arity(term)).any(|place| deep(|| is_defined(theory, store, store.arg(term, place))));
    store.set_note(term, Note::Defined, defined);
    defined
}

fn has_defined_top(theory: &Theory, store: &Store, term: TermId) -> bool {
    if store.is_collapsible(term) {
        return theory.variant_equations().any(|id| store.kind(theory.equations[id].lhs) == store.kind(term));
    }
    !store.is_variable(term) && !theory.variant_equations_at(store.op(term)).is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Example, PEANO};

    #[test]
    fn outer_redexes_come_first() {
        let mut example = Example::new(PEANO);
        let [term, outer, inner] = ["s(X + s(Y + X))", "X + s(Y + X)", "Y + X"].map(|text| example.term(text));
        let found = redexes(&example.module.theory, &mut example.store, term, &Budget::default()).unwrap();
        assert_eq!(found[..], [outer, inner]);
    }
}
