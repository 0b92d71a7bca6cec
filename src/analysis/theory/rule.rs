//! An equation in the forms in which rewriting modulo axioms applies it: as written, collapsed by an identity, and
//! extended by the rest of a sum (Peterson and Stickel).

use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Receiver, Want};
use crate::rewrite::{EquationId, Theory};
use crate::signature::SortId;
use crate::term::{Store, TermId, VarId};
use crate::util::{Flow, Short};

/// Its variables are among the equation's, or are the next ones, one for each sort in `rest`.
#[derive(Clone)]
pub struct Rule<Name = EquationId> {
    pub equation: Name,
    pub lhs: TermId,
    pub rhs: TermId,
    pub rest: Short<SortId>,
    /// The index of the first variable of `rest`.
    first_rest: usize,
}

impl Rule {
    pub fn written(theory: &Theory, id: EquationId) -> Self {
        let equation = &theory.equations[id];
        let first_rest = equation.variables.len();
        Self { equation: id, lhs: equation.lhs, rhs: equation.rhs, rest: Short::new(), first_rest }
    }
}

impl Rule<()> {
    /// A rule that is no equation of a theory.
    pub fn unnamed(store: &mut Store, [lhs, rhs]: [TermId; 2]) -> Self {
        let variables = store.variables(&[lhs, rhs]);
        Self { equation: (), lhs, rhs, rest: Short::new(), first_rest: store.index_bound(&variables) }
    }
}

impl<Name: Copy> Rule<Name> {
    pub fn sides(&self) -> [TermId; 2] {
        [self.lhs, self.rhs]
    }

    /// The rule itself, then its instances in which an identity has taken the top symbol from the left side.
    pub fn forms(self, store: &mut Store, budget: &Budget) -> Limited<Vec<Self>> {
        let mut forms = vec![self];
        let mut next = 0;
        while let Some(form) = forms.get(next).cloned() {
            next += 1;
            for collapsed in form.collapses(store, budget)? {
                if forms.iter().all(|known| known.sides() != collapsed.sides()) {
                    forms.push(collapsed);
                }
            }
        }
        Ok(forms)
    }

    /// The instances in which all arguments of the left side but one are the identity.
    fn collapses(&self, store: &mut Store, budget: &Budget) -> Limited<Vec<Self>> {
        let mut found = Vec::new();
        if !store.is_collapsible(self.lhs) {
            return Ok(found);
        }
        let op = store.op(self.lhs);
        let Some(identity) = store.identity(op) else { return Ok(found) };
        for survivor in 0..store.arity(self.lhs) {
            let mut others = store.args(self.lhs).to_vec();
            others.remove(survivor);
            let vanishing = if let [only] = others[..] { only } else { store.make(op, &others) };
            let receiver: &mut Receiver = &mut |store, solution| {
                let lhs = store.apply(self.lhs, solution.bindings);
                let rhs = store.apply(self.rhs, solution.bindings);
                store.keep();
                found.push(Self { lhs, rhs, ..self.clone() });
                Ok(Flow::Continue(()))
            };
            let _all = Matcher::default().solve(store, (vanishing, identity), Want::All, budget, receiver)?;
        }
        Ok(found)
    }

    /// The rule inside a longer sum or word of its own top operator, whose other arguments have one of these sorts.
    pub fn extensions(&self, store: &mut Store, rest_sorts: &[SortId]) -> Vec<Self> {
        let axioms = store.axioms(self.lhs);
        let mut extensions = Vec::new();
        if !axioms.assoc {
            return extensions;
        }
        for &sort in rest_sorts {
            extensions.push(self.between(store, None, Some(sort)));
            if !axioms.comm {
                extensions.push(self.between(store, Some(sort), None));
                extensions.extend(rest_sorts.iter().map(|&other| self.between(store, Some(sort), Some(other))));
            }
        }
        store.keep();
        extensions
    }

    /// The rule below one more application of its own top operator, which is `iter`.
    pub(super) fn raised(&self, store: &mut Store) -> Self {
        let op = store.op(self.lhs);
        let lhs = store.make(op, &[self.lhs]);
        let rhs = store.make(op, &[self.rhs]);
        store.keep();
        Self { lhs, rhs, ..self.clone() }
    }

    pub(super) fn with_rest_at_the_kind(mut self, store: &mut Store) -> Self {
        let kind = store.kind(self.lhs);
        let mut widening = vec![TermId::NONE; self.first_rest];
        for (id, sort) in VarId::starting_at(self.first_rest).zip(&mut self.rest) {
            *sort = kind;
            widening.push(store.variable(id, kind));
        }
        self.lhs = store.apply(self.lhs, &widening);
        self.rhs = store.apply(self.rhs, &widening);
        store.keep();
        self
    }

    fn between(&self, store: &mut Store, before: Option<SortId>, after: Option<SortId>) -> Self {
        let op = store.op(self.lhs);
        let mut extension = self.clone();
        let before = before.map(|sort| extension.new_variable(store, sort));
        let after = after.map(|sort| extension.new_variable(store, sort));
        let mut surround = |side: TermId| {
            let parts: Short<TermId> = before.into_iter().chain([side]).chain(after).collect();
            store.make(op, &parts)
        };
        extension.lhs = surround(self.lhs);
        extension.rhs = surround(self.rhs);
        extension
    }

    fn new_variable(&mut self, store: &mut Store, sort: SortId) -> TermId {
        let id = VarId::new(self.first_rest + self.rest.len());
        self.rest.push(sort);
        store.variable(id, sort)
    }
}
