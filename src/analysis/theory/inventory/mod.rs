//! The one place that says what a theory contains, beyond unconditional equations over free, C and AC operators.
//!
//! A theorem lists the features that its proof covers. Any other feature keeps it from being used, so one that is
//! added here gives `unknown` everywhere until somebody has thought about it.

mod fitness;

use std::collections::BTreeMap;
use std::marker::PhantomData;

use super::rule::Rule;
use super::scope::{Scope, Subject, ops_of, terms_of};
use crate::budget::{Budget, Limited};
use crate::rewrite::{Equation, EquationId, Rewriter};
use crate::signature::{Builtin, OpId, Operator, SortId};
use crate::term::{Store, TermId};
use crate::util::Set;
use fitness::sorts_fit_axioms;

/// In the order in which they are offered as the reason for an `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    Condition,
    Owise,
    /// One that can give a sort to a term of the equations.
    Membership,
    /// A step that holds for a term but not for its instances: `==`, `::`, and the prelude's conditions and `owise`.
    Comparison,
    /// A left side holds a built-in operation, or rewrites a built-in value.
    BuiltinOnLeft,
    BuiltinOnRight,
    /// The user declares a built-in operation again, with sorts that its results need not have.
    OverloadedBuiltin,
    /// One that can leave a redex alone.
    Strategy,
    Idempotence,
    /// Terms that are equal by the axioms have different sorts by the declarations.
    UnfitSorts,
    /// Of an associative operator.
    OneSidedIdentity,
    /// An identity element is no normal form.
    RewrittenIdentity,
    /// A left side is a variable, or collapses to one.
    VariableLeftSide,
    /// An identity can take the top symbol from a left side.
    CollapsingLeftSide,
    RaisedSort,
    /// A well-sorted term can hold an error term, or come to.
    ErrorTerms,
    /// An executable equation without `variant`.
    PlainEquation,
    /// Without commutativity.
    Associativity,
    Iteration,
}

#[derive(Clone, Copy, Debug)]
pub enum Place {
    Equation(EquationId),
    Operator(OpId),
    Kind(SortId),
}

/// A feature, with the first place where it is found.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub feature: Feature,
    pub place: Place,
}

/// A conclusion, whose proof covers these features.
pub trait Theorem {
    const HANDLES: &[Feature];
}

/// The premise that the theory has nothing that `T` cannot handle.
pub struct Handled<T>(PhantomData<fn() -> T>);

#[derive(Default)]
pub struct Inventory {
    places: BTreeMap<Feature, Place>,
}

impl Inventory {
    /// The premise for `T`, or the feature that stands in its way.
    pub fn admit<T: Theorem>(&self) -> Result<Handled<T>, Use> {
        match self.places.iter().find(|(feature, _)| !T::HANDLES.contains(feature)) {
            Some((&feature, &place)) => Err(Use { feature, place }),
            None => Ok(Handled(PhantomData)),
        }
    }

    pub fn find(&self, feature: Feature) -> Option<Use> {
        self.places.get(&feature).map(|&place| Use { feature, place })
    }

    pub(super) fn note(&mut self, feature: Feature, place: Place) {
        self.places.entry(feature).or_insert(place);
    }

    /// Everything but raised sorts and error terms, which `error_terms` adds.
    pub(super) fn take(subject: Subject, scope: &Scope, store: &mut Store, budget: &Budget) -> Limited<Self> {
        let mut inventory = Self::default();
        for &id in &scope.own {
            inventory.note_own_equation(scope, store, id, budget)?;
        }
        for &id in &scope.equations {
            inventory.note_calls(scope, store, id);
        }
        for &op in &scope.used {
            inventory.note_operator(subject, op);
            if !sorts_fit_axioms(store, op, budget)? {
                inventory.note(Feature::UnfitSorts, Place::Operator(op));
            }
        }
        inventory.note_memberships(scope, store);
        inventory.note_identities(scope, store, budget)?;
        Ok(inventory)
    }

    fn note_own_equation(&mut self, scope: &Scope, store: &mut Store, id: EquationId, budget: &Budget) -> Limited<()> {
        let equation = &scope.theory.equations[id];
        let place = Place::Equation(id);
        if !equation.condition.is_empty() {
            self.note(Feature::Condition, place);
        }
        if equation.owise {
            self.note(Feature::Owise, place);
        }
        if !equation.variant {
            self.note(Feature::PlainEquation, place);
        }
        if meets_builtin(store, equation) {
            self.note(Feature::BuiltinOnLeft, place);
        }
        if store.is_collapsible(equation.lhs) {
            self.note(Feature::CollapsingLeftSide, place);
        }
        let forms = Rule::written(&scope.theory, id).forms(store, budget)?;
        if forms.iter().any(|form| store.is_variable(form.lhs)) {
            self.note(Feature::VariableLeftSide, place);
        }
        Ok(())
    }

    /// What applying the equation, which may be the prelude's, sets in motion.
    fn note_calls(&mut self, scope: &Scope, store: &mut Store, id: EquationId) {
        let equation = &scope.theory.equations[id];
        let place = Place::Equation(id);
        for op in ops_of(store, &terms_of(equation)[1..]) {
            let operator = scope.theory.signature().op(op);
            if computes(operator) {
                self.note(Feature::BuiltinOnRight, place);
            }
            if matches!(operator.builtin, Some(Builtin::Equal | Builtin::Unequal | Builtin::HasSort(_))) {
                self.note(Feature::Comparison, place);
            }
        }
        if !equation.variant {
            self.note(Feature::PlainEquation, place);
        }
        if scope.own.contains(&id) {
            return;
        }
        // To the user, a conditional operation of the prelude is one more built-in.
        if !equation.condition.is_empty() {
            self.note(Feature::BuiltinOnRight, place);
        }
        if !equation.condition.is_empty() || equation.owise {
            self.note(Feature::Comparison, place);
        }
    }

    fn note_operator(&mut self, subject: Subject, op: OpId) {
        let operator = subject.theory.signature().op(op);
        let place = Place::Operator(op);
        if computes(operator) && subject.user_ops[op.index()] {
            self.note(Feature::OverloadedBuiltin, place);
        }
        if leaves_redexes(operator) {
            self.note(Feature::Strategy, place);
        }
        if operator.axioms.idem {
            self.note(Feature::Idempotence, place);
        }
        if operator.axioms.assoc && !operator.axioms.comm {
            self.note(Feature::Associativity, place);
        }
        if operator.axioms.assoc && operator.axioms.left_id != operator.axioms.right_id {
            self.note(Feature::OneSidedIdentity, place);
        }
        if operator.axioms.iter {
            self.note(Feature::Iteration, place);
        }
    }

    fn note_memberships(&mut self, scope: &Scope, store: &mut Store) {
        let theory = &scope.theory;
        if theory.memberships.is_empty() {
            return;
        }
        let terms: Vec<TermId> = scope.equations.iter().flat_map(|&id| terms_of(&theory.equations[id])).collect();
        let kinds: Set<SortId> = store.subterms(&terms).into_iter().map(|term| store.kind(term)).collect();
        let kinds = scope.kinds_inside(kinds);
        for membership in &theory.memberships {
            let kind = store.kind(membership.lhs);
            if kinds.contains(&kind) {
                self.note(Feature::Membership, Place::Kind(kind));
            }
            // Its condition is evaluated in every reduction, and need not end.
            if !membership.condition.is_empty() {
                self.note(Feature::Condition, Place::Kind(kind));
            }
        }
    }

    fn note_identities(&mut self, scope: &Scope, store: &mut Store, budget: &Budget) -> Limited<()> {
        let mut rewriter = Rewriter::new(scope.theory.clone());
        let identities: Vec<TermId> = scope.used.iter().filter_map(|&op| store.identity(op)).collect();
        for part in store.subterms(&identities) {
            for &id in &scope.own {
                // A condition is a feature by itself, and may not end.
                let is_plain = scope.theory.equations[id].condition.is_empty();
                if is_plain && rewriter.apply_equation(store, id, part, budget)?.is_some() {
                    self.note(Feature::RewrittenIdentity, Place::Equation(id));
                }
            }
        }
        Ok(())
    }
}

/// Whether the operator is a built-in operation, and no mere constructor of built-in values.
pub fn computes(operator: &Operator) -> bool {
    operator.arity() > 0 && operator.builtin.is_some_and(|builtin| builtin != Builtin::Successor)
}

/// Whether the equation and a built-in operation can compete for a term or for one of its arguments.
fn meets_builtin(store: &mut Store, equation: &Equation) -> bool {
    let signature = store.signature().clone();
    let lhs = equation.lhs;
    let rewrites_value = if store.is_rigid(lhs) {
        signature.op(store.op(lhs)).builtin.is_some()
    } else {
        let is_value = |operator: &Operator| operator.arity() == 0 && operator.builtin.is_some();
        signature
            .ops()
            .map(|op| signature.op(op))
            .any(|operator| operator.range == store.kind(lhs) && is_value(operator))
    };
    rewrites_value || ops_of(store, &[lhs]).into_iter().any(|op| computes(signature.op(op)))
}

/// A strategy that evaluates every argument, and then the top, only chooses the order of the steps.
fn leaves_redexes(operator: &Operator) -> bool {
    let strategy = &operator.strategy;
    let is_thorough = strategy.last() == Some(&0) && (1..=operator.arity()).all(|place| strategy.contains(&place));
    !strategy.is_empty() && !is_thorough
}
