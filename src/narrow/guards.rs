//! The guards of a redex: the parts of a variant's substitution whose instances a step at that redex decides alone.
//!
//! If a guard's instance is reducible then so is the substitution's, whatever the rest of the variant is.

use super::redexes::is_defined;
use crate::budget::{Budget, Limited};
use crate::rewrite::{Rewriter, Theory};
use crate::term::{Store, TermId};
use crate::util::{Set, Short, deep};

/// Adds the maximal subterms and partial sums of `terms` that have only these variables and could become reducible.
pub fn add_guards(
    theory: &Theory,
    store: &mut Store,
    variables: &[TermId],
    terms: &[TermId],
    guards: &mut Short<TermId>,
) {
    let mask = variables.iter().fold(0, |mask, &variable| mask | store.variable_mask(variable));
    Finder { theory, store, variables, mask, seen: Set::default(), guards }.search(terms);
}

struct Finder<'a> {
    theory: &'a Theory,
    store: &'a mut Store,
    /// The redex's variables, and their mask.
    variables: &'a [TermId],
    mask: u64,
    seen: Set<TermId>,
    guards: &'a mut Short<TermId>,
}

impl Finder<'_> {
    fn search(&mut self, terms: &[TermId]) {
        for &term in terms {
            let is_touched = self.store.variable_mask(term) & self.mask != 0;
            if !is_touched || !is_defined(self.theory, self.store, term) || !self.seen.insert(term) {
                continue;
            }
            if self.is_decided(term) {
                self.guards.push(term);
            } else {
                let parts = self.parts(term);
                deep(|| self.search(&parts));
            }
        }
    }

    /// Whether the term has only the redex's variables.
    fn is_decided(&mut self, term: TermId) -> bool {
        self.store.variable_mask(term) & !self.mask == 0
            && self.store.variables(&[term]).iter().all(|variable| self.variables.contains(variable))
    }

    /// The arguments. In an AC sum, those that the redex decides are one part, because an equation can apply to that.
    fn parts(&mut self, term: TermId) -> Short<TermId> {
        let mut parts = Short::from_slice(self.store.args(term));
        if self.store.axioms(term).is_ac() {
            let decided: Short<TermId> = parts.iter().copied().filter(|&part| self.is_decided(part)).collect();
            if decided.len() > 1 {
                parts.retain(|part| decided.binary_search(part).is_err());
                parts.push(self.store.make(self.store.op(term), &decided));
            }
        }
        parts
    }
}

/// The first of `terms` that a variant equation rewrites.
pub fn first_reducible(
    rewriter: &mut Rewriter,
    store: &mut Store,
    terms: &[TermId],
    budget: &Budget,
) -> Limited<Option<TermId>> {
    for &term in terms {
        if rewriter.is_reducible(store, term, budget)? {
            return Ok(Some(term));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Example, XOR};

    #[test]
    fn the_part_of_a_sum_over_the_redexs_variables_is_a_guard() {
        let mut example = Example::new(XOR);
        let [x, binding, guard] = ["X", "X + Y + a", "X + a"].map(|text| example.term(text));
        let mut guards = Short::new();
        add_guards(&example.module.theory, &mut example.store, &[x], &[binding], &mut guards);
        assert_eq!(guards[..], [guard]);
    }
}
