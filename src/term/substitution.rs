//! Substitutions. One is a slice of terms by variable index; [`TermId::NONE`] and indices past the end are left alone.

use super::id::TermId;
use super::store::Store;
use super::variable::VarId;
use crate::signature::OpId;
use crate::util::deep;

/// Smaller terms are rebuilt at each occurrence, which is cheaper than remembering them.
const WORTH_SHARING: u32 = 8;

/// Whether the variables in a variable's value are replaced too. It is a constant parameter, as this is the hottest loop.
const ONCE: bool = false;
const TO_THE_END: bool = true;

/// Gives the variables that `other` binds those values in `substitution`, which has room for them.
pub fn overwrite(substitution: &mut [TermId], other: &[TermId]) {
    for (value, &new) in substitution.iter_mut().zip(other) {
        if new != TermId::NONE {
            *value = new;
        }
    }
}

impl Store {
    /// Applies a substitution to all variables at once.
    #[inline]
    pub fn apply(&mut self, term: TermId, substitution: &[TermId]) -> TermId {
        if self.size(term) >= WORTH_SHARING {
            self.memo.reset(self.nodes.len());
        }
        self.instantiate::<ONCE>(term, substitution, u64::MAX)
    }

    /// Applies a substitution to each of `terms`, in place. Subterms without a bound variable are not entered.
    pub fn apply_all(&mut self, terms: &mut [TermId], substitution: &[TermId]) {
        self.memo.reset(self.nodes.len());
        let mut domain = 0;
        for (variable, &value) in VarId::enumerate(substitution) {
            if value != TermId::NONE {
                domain |= variable.bit();
            }
        }
        for term in terms {
            *term = self.instantiate::<ONCE>(*term, substitution, domain);
        }
    }

    /// Applies a substitution without cycles until no bound variable is left. `domain` is the mask of the bound
    /// variables.
    #[inline]
    pub fn resolve(&mut self, term: TermId, substitution: &[TermId], domain: u64) -> TermId {
        self.memo.reset(self.nodes.len());
        self.instantiate::<TO_THE_END>(term, substitution, domain)
    }

    /// Adds `offset` to the index of every variable in `terms`, in place.
    pub fn shift(&mut self, terms: &mut [TermId], offset: usize) {
        let variables = self.variables(terms);
        let indices: Vec<VarId> =
            variables.iter().map(|&variable| VarId::new(self.var_id(variable).index() + offset)).collect();
        let renaming = self.renaming(&variables, indices);
        self.apply_all(terms, &renaming);
    }

    /// The substitution that gives `variables` these indices, in order, and keeps their sorts.
    pub fn renaming(&mut self, variables: &[TermId], indices: impl IntoIterator<Item = VarId>) -> Vec<TermId> {
        let mut renaming = vec![TermId::NONE; self.index_bound(variables)];
        for (&variable, index) in variables.iter().zip(indices) {
            renaming[self.var_id(variable)] = self.variable(index, self.sort(variable));
        }
        renaming
    }

    /// One more than the largest index among `variables`.
    pub fn index_bound(&self, variables: &[TermId]) -> usize {
        variables.iter().map(|&variable| self.var_id(variable).index() + 1).max().unwrap_or(0)
    }

    /// Numbers the variables of `terms` from 0 in order of appearance, in place, and gives the new variables.
    pub fn renumber(&mut self, terms: &mut [TermId]) -> Vec<TermId> {
        let mut variables = self.variables(terms);
        let renaming = self.renaming(&variables, VarId::starting_at(0));
        self.apply_all(terms, &renaming);
        self.apply_all(&mut variables, &renaming);
        variables
    }

    #[inline(always)]
    fn instantiate<const CHASE: bool>(&mut self, term: TermId, substitution: &[TermId], domain: u64) -> TermId {
        if self.node(term).variables & domain == 0 {
            term
        } else {
            self.instantiate_open::<CHASE>(term, substitution, domain)
        }
    }

    fn instantiate_open<const CHASE: bool>(&mut self, term: TermId, substitution: &[TermId], domain: u64) -> TermId {
        let node = self.node(term);
        if node.op == OpId::VARIABLE {
            return match substitution.get(node.data as usize) {
                None | Some(&TermId::NONE) => term,
                Some(&value) if CHASE => deep(|| self.instantiate::<CHASE>(value, substitution, domain)),
                Some(&value) => value,
            };
        }
        if node.size < WORTH_SHARING && !CHASE {
            return self.instantiate_arguments::<CHASE>(term, substitution, domain);
        }
        if let Some(known) = self.memo.get(term) {
            return known;
        }
        let instance = deep(|| self.instantiate_arguments::<CHASE>(term, substitution, domain));
        self.memo.set(term, instance);
        instance
    }

    #[inline(always)]
    fn instantiate_arguments<const CHASE: bool>(
        &mut self,
        term: TermId,
        substitution: &[TermId],
        domain: u64,
    ) -> TermId {
        let base = self.scratch.len();
        let mut changed = false;
        for place in self.node(term).arguments() {
            let argument = self.arguments[place];
            let instance = self.instantiate::<CHASE>(argument, substitution, domain);
            changed |= instance != argument;
            self.scratch.push(instance);
        }
        if changed {
            return self.rebuild(term, base);
        }
        self.scratch.truncate(base);
        term
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Example;

    #[test]
    fn applying_replaces_once_and_resolving_goes_on() {
        let mut example = Example::new("sort S . op a : -> S . op g : S -> S . vars X Y : S .");
        let [x, gy, a, ga] = ["X", "g(Y)", "a", "g(a)"].map(|text| example.term(text));
        assert_eq!(example.store.apply(x, &[gy, a]), gy);
        assert_eq!(example.store.resolve(x, &[gy, a], u64::MAX), ga);
    }
}
