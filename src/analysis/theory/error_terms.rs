//! Which sorts a step can take from a term, and in which kinds error terms matter.
//!
//! The verdicts are about well-sorted terms. Error terms matter where such a term can hold one or rewrite to one.
//! Sorts are monotone, so for each sort only the most general ways for a left side to have it need a look.

use super::inventory::{Feature, Inventory, Place};
use super::scope::Scope;
use crate::budget::{Budget, Limited};
use crate::rewrite::EquationId;
use crate::signature::{Declaration, Operator, Signature, SortId};
use crate::term::{Store, TermId};
use crate::unify::{Declarations, Specialiser};
use crate::util::{Map, Set, Short};

/// An instance of an equation, over its own variable indices, whose left side has a sort that its right side lacks.
#[derive(Clone, Copy)]
pub struct Ascent {
    pub equation: EquationId,
    pub sides: [TermId; 2],
    pub(super) sort: SortId,
}

/// By declared sorts alone. The sets err towards more.
pub struct Losses {
    pub(super) ascents: Vec<Ascent>,
    losable: Set<SortId>,
    error_kinds: Set<SortId>,
}

impl Losses {
    pub(super) fn find(scope: &Scope, store: &mut Store, inventory: &mut Inventory, budget: &Budget) -> Limited<Self> {
        let ascents = ascents(scope, store, budget)?;
        let losable = losable_sorts(scope, &ascents, budget)?;
        let error_kinds = error_kinds(scope, store, &losable);
        if let Some(ascent) = ascents.first() {
            inventory.note(Feature::RaisedSort, Place::Equation(ascent.equation));
        }
        if let Some(&kind) = error_kinds.iter().min() {
            inventory.note(Feature::ErrorTerms, Place::Kind(kind));
        }
        Ok(Self { ascents, losable, error_kinds })
    }

    /// Whether a step anywhere in a term may take this sort from it.
    pub fn is_losable(&self, sort: SortId) -> bool {
        self.losable.contains(&sort)
    }

    /// Whether error terms of this kind can turn up while a well-sorted term is rewritten.
    pub fn has_error_terms(&self, kind: SortId) -> bool {
        self.error_kinds.contains(&kind)
    }

    /// The sorts that the rest of a sum around `lhs` can have: those that its operator takes, and those that `lhs`
    /// itself speaks of.
    pub fn rest_sorts(&self, store: &Store, lhs: TermId) -> Short<SortId> {
        let signature = store.signature();
        let operator = signature.op(store.op(lhs));
        if self.has_error_terms(operator.range) {
            return Short::from_elem(operator.range, 1);
        }
        let taken = operator.declarations.iter().flat_map(|declaration| declaration.domain.iter().copied());
        let variables = store.args(lhs).iter().filter(|&&argument| store.is_variable(argument));
        signature.sorts.maximal(taken.chain(variables.map(|&variable| store.sort(variable))))
    }
}

/// In a kind without error terms, a variable of the kind stands for terms of its one maximal sort. This gives it that sort.
pub(super) fn lower_to_proper_sorts(store: &mut Store, terms: &mut [TermId]) {
    let variables = store.variables(terms);
    let mut lowering = vec![TermId::NONE; store.index_bound(&variables)];
    for variable in variables {
        let id = store.var_id(variable);
        let proper = store.signature().sorts.proper(store.sort(variable));
        lowering[id] = store.variable(id, proper);
    }
    store.apply_all(terms, &lowering);
}

fn ascents(scope: &Scope, store: &mut Store, budget: &Budget) -> Limited<Vec<Ascent>> {
    let sorts = &scope.theory.signature().sorts;
    let mut sorts_of_kind: Map<SortId, Vec<SortId>> = Map::default();
    for sort in sorts.declared() {
        sorts_of_kind.entry(sorts.kind(sort)).or_default().push(sort);
    }
    let mut ascents = Vec::new();
    for &id in &scope.own {
        let equation = &scope.theory.equations[id];
        for &sort in sorts_of_kind.get(&store.kind(equation.lhs)).into_iter().flatten() {
            let mut specialiser = Specialiser::new(store, budget, Declarations::All);
            for specialisation in specialiser.solve(&[(equation.lhs, sort)])? {
                let mut sides = [equation.lhs, equation.rhs].map(|side| store.apply(side, &specialisation));
                lower_to_proper_sorts(store, &mut sides);
                if !store.has_sort(sides[1], sort) {
                    ascents.push(Ascent { equation: id, sides, sort });
                }
            }
        }
    }
    store.keep();
    Ok(ascents)
}

/// A loss at a redex spreads to the terms around it.
fn losable_sorts(scope: &Scope, ascents: &[Ascent], budget: &Budget) -> Limited<Set<SortId>> {
    let signature = scope.theory.signature();
    let mut losable: Set<SortId> = ascents.iter().map(|ascent| ascent.sort).collect();
    let mut known = 0;
    while known < losable.len() {
        known = losable.len();
        for &op in &scope.ops {
            let operator = signature.op(op);
            for declaration in &operator.declarations {
                budget.spend(operator.declarations.len())?;
                let lost = lost_with_an_argument(signature, operator, declaration, &losable);
                losable.extend(lost);
            }
        }
    }
    Ok(losable)
}

/// The sorts that a term built by `used` can lose when one of its arguments loses a sort.
fn lost_with_an_argument(
    signature: &Signature,
    operator: &Operator,
    used: &Declaration,
    losable: &Set<SortId>,
) -> Vec<SortId> {
    if !used.domain.iter().any(|sort| losable.contains(sort)) {
        return Vec::new();
    }
    // Another declaration may take the arguments whatever they lose.
    let is_safe = |other: &Declaration| {
        let mut places = used.domain.iter().zip(&other.domain);
        places.all(|(&low, high)| signature.leq(low, *high) && !losable.contains(high))
    };
    let is_kept =
        |sort: SortId| operator.declarations.iter().any(|other| signature.leq(other.range, sort) && is_safe(other));
    signature.sorts.declared().filter(|&sort| signature.leq(used.range, sort) && !is_kept(sort)).collect()
}

fn error_kinds(scope: &Scope, store: &Store, losable: &Set<SortId>) -> Set<SortId> {
    let signature = scope.theory.signature();
    let sorts = &signature.sorts;
    let mut kinds = Set::default();

    // A term that loses a sort is still well-sorted if it keeps a larger one.
    for &sort in losable {
        if !sorts.declared().any(|larger| sorts.leq(sort, larger) && !losable.contains(&larger)) {
            kinds.insert(sorts.kind(sort));
        }
    }

    // A declaration may give a sort to a term whose arguments have none, and so may a membership.
    for declaration in scope.ops.iter().flat_map(|&op| &signature.op(op).declarations) {
        if !sorts.is_kind(declaration.range) {
            kinds.extend(declaration.domain.iter().filter(|&&sort| sorts.is_kind(sort)));
        }
    }
    kinds.extend(scope.theory.memberships.iter().map(|membership| store.kind(membership.lhs)));

    // Anything can stand inside an error term.
    scope.kinds_inside(kinds)
}
