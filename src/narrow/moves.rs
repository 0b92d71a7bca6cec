//! Steps that are yet to be taken, and the remembered unifiers that they are made from.

use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::rewrite::EquationId;
use crate::term::{Store, TermId, VarId};
use crate::util::Short;

/// What a step does with its redex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Unifies it with this equation's left side, and rewrites it.
    Rewrite(EquationId),
    /// The redex is a whole unification problem, and the step unifies its sides.
    Solve,
}

impl Action {
    pub fn equation(self) -> Option<EquationId> {
        match self {
            Self::Rewrite(equation) => Some(equation),
            Self::Solve => None,
        }
    }
}

/// A step from one variant.
pub struct Move {
    pub redex: TermId,
    pub action: Action,
    /// For the variables of the variant, then those of the equation.
    pub substitution: Vec<TermId>,
    /// The number of the former.
    split: usize,
    /// One more than the largest variable index after the step.
    pub bound: usize,
}

impl Move {
    pub fn for_variant(&self) -> &[TermId] {
        &self.substitution[..self.split]
    }

    pub fn for_equation(&self) -> &[TermId] {
        &self.substitution[self.split..]
    }

    /// The instances of terms over the variant's variables.
    pub fn instances(&self, store: &mut Store, terms: &[TermId]) -> Short<TermId> {
        let mut terms = Short::from_slice(terms);
        store.apply_all(&mut terms, self.for_variant());
        terms
    }
}

/// A unifier of a redex whose variables are numbered from 0.
pub struct Unifier {
    action: Action,
    /// For the redex's variables, then the equation's.
    values: Box<[TermId]>,
    /// The variables in the values.
    fresh: Box<[TermId]>,
}

impl Unifier {
    pub fn new(store: &mut Store, action: Action, values: &[TermId]) -> Self {
        store.keep();
        Self { action, values: values.into(), fresh: store.variables(values).into() }
    }

    pub fn values(&self) -> &[TermId] {
        &self.values
    }

    /// Under an identity one unifier has many spellings. This is one without the variables that the others can stand in
    /// for, judged on its first `count` values.
    pub fn smallest(&self, store: &mut Store, count: usize, budget: &Budget) -> Limited<Self> {
        let mut values = self.values.to_vec();
        let mut matcher = Matcher::default();
        for &variable in self.fresh.iter().rev() {
            for unit in Short::from_slice(store.units()) {
                if !store.may_equal(variable, unit) {
                    continue;
                }
                // The variable is not needed if the unifier is no less general with an identity in its place.
                let mut erasure = vec![TermId::NONE; store.index_bound(&[variable])];
                erasure[store.var_id(variable)] = unit;
                let mut smaller = values.clone();
                store.apply_all(&mut smaller, &erasure);
                if matcher.subsumes(store, &smaller[..count], &values[..count], budget)? {
                    values = smaller;
                }
            }
        }
        store.renumber(&mut values);
        Ok(Self::new(store, self.action, &values))
    }

    /// The step that the unifier gives at a redex with these `variables`, in a variant whose indices are below `bound`.
    pub fn place(&self, store: &mut Store, redex: TermId, variables: &[TermId], bound: usize) -> Move {
        // The fresh variables get indices that the rest of the variant does not use.
        let ids = self.ids_for_fresh(store, variables, bound);
        let bound_after = ids.iter().map(|id| id.index() + 1).fold(bound, usize::max);
        let renaming = store.renaming(&self.fresh, ids);
        let mut values = Short::from_slice(&self.values);
        store.apply_all(&mut values, &renaming);

        // The redex's variables get their values, and the variant's other variables are left alone.
        let (for_redex, for_equation) = values.split_at(variables.len());
        let mut substitution = Vec::with_capacity(bound + for_equation.len());
        substitution.resize(bound, TermId::NONE);
        for (&variable, &value) in variables.iter().zip(for_redex) {
            if value != variable {
                substitution[store.var_id(variable)] = value;
            }
        }
        substitution.extend_from_slice(for_equation);
        Move { redex, action: self.action, substitution, split: bound, bound: bound_after }
    }

    /// A variable that is only renamed keeps its index, so that most of the variant stays as it is. The other fresh
    /// variables take the indices that the step sets free, and then new ones from `bound` on.
    fn ids_for_fresh(&self, store: &Store, variables: &[TermId], bound: usize) -> Short<VarId> {
        let mut kept: Short<Option<VarId>> = Short::from_elem(None, self.fresh.len());
        let mut freed = Short::new();
        for (&variable, value) in variables.iter().zip(&self.values) {
            match self.fresh.iter().position(|fresh| fresh == value) {
                Some(place) if kept[place].is_none() => kept[place] = Some(store.var_id(variable)),
                _ => freed.push(store.var_id(variable)),
            }
        }
        let mut unused = freed.into_iter().chain(VarId::starting_at(bound));
        kept.into_iter().filter_map(|id| id.or_else(|| unused.next())).collect()
    }
}
