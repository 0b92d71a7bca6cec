//! The equations to repair, and the features that stand in the way.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::fact::Sides;
use crate::analysis::theory::{Contents, Feature, Losses, Place, Subject, Theorem, Use};
use crate::budget::{Budget, Limited};
use crate::rewrite::{EquationId, Theory};
use crate::term::TermId;

pub struct Laws<'a> {
    pub subject: Subject<'a>,
    /// The user's equations, whatever their attributes, and the prelude's that they use. The fixed ones are first.
    pub all: Vec<EquationId>,
    /// Those that the user cannot change.
    pub fixed: BTreeSet<EquationId>,
    pub losses: Losses,
    /// Whether one of them raises a sort as it is written.
    pub raises_sorts: bool,
}

impl Theorem for Laws<'_> {
    /// With any other feature, the module's equalities are not just those of its equations and axioms.
    const HANDLES: &'static [Feature] = &[
        Feature::RewrittenIdentity,
        Feature::VariableLeftSide,
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

impl<'a> Laws<'a> {
    /// The prelude's equations are fixed, and so are those in `built_in`.
    pub fn of(subject: Subject<'a>, built_in: &[EquationId], budget: &Budget) -> Limited<Result<Self, Use>> {
        let theory = subject.theory;
        if let Some(membership) = theory.memberships.first() {
            let place = Place::Kind(theory.store.kind(membership.lhs));
            return Ok(Err(Use { feature: Feature::Membership, place }));
        }
        let mut equations = theory.equations.clone();
        for id in subject.written() {
            equations[id].executable = true;
        }
        let executable = Arc::new(Theory::new(theory.store.clone(), equations, Vec::new()));
        let Contents { scope, inventory, losses } = Contents::of(Subject { theory: &executable, ..subject }, budget)?;
        if let Err(obstacle) = inventory.admit::<Self>() {
            return Ok(Err(obstacle));
        }
        let mut all: Vec<EquationId> = scope.equations.into_iter().collect();
        let is_fixed = |id: &EquationId| !subject.user_equations[*id] || built_in.contains(id);
        let fixed = all.iter().copied().filter(is_fixed).collect();
        all.sort_by_key(|id| !is_fixed(id));
        let raises_sorts = inventory.find(Feature::RaisedSort).is_some();
        Ok(Ok(Self { subject, all, fixed, losses, raises_sorts }))
    }

    pub fn sides(&self, id: EquationId) -> Sides {
        let equation = &self.subject.theory.equations[id];
        [equation.lhs, equation.rhs]
    }

    /// Those that the user can change.
    pub fn own(&self) -> &[EquationId] {
        &self.all[self.fixed.len()..]
    }

    pub fn terms(&self) -> Vec<TermId> {
        self.all.iter().flat_map(|&id| self.sides(id)).collect()
    }
}
