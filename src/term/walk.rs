//! Walks over terms that enter each shared subterm once.

use super::id::TermId;
use super::store::Store;

/// Whether a [walk](Store::walk) goes on to the arguments of the term that it is at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    Enter,
    Skip,
}

impl Visit {
    #[inline]
    pub fn enter_if(wanted: bool) -> Self {
        if wanted { Self::Enter } else { Self::Skip }
    }
}

impl Store {
    /// Visits the distinct subterms of `roots` in preorder, and enters those for which `visit` says so.
    #[inline]
    pub fn walk(&mut self, roots: &[TermId], mut visit: impl FnMut(&Self, TermId) -> Visit) {
        self.memo.reset(self.nodes.len());
        let base = self.scratch.len();
        self.scratch.extend(roots.iter().rev());
        while self.scratch.len() > base
            && let Some(term) = self.scratch.pop()
        {
            if self.memo.get(term).is_some() {
                continue;
            }
            self.memo.set(term, term);
            if visit(self, term) == Visit::Enter {
                let arguments = self.node(term).arguments();
                self.scratch.extend(self.arguments[arguments].iter().rev());
            }
        }
    }

    /// The distinct subterms of `roots`, in preorder.
    pub fn subterms(&mut self, roots: &[TermId]) -> Vec<TermId> {
        let mut found = Vec::new();
        self.walk(roots, |_, term| {
            found.push(term);
            Visit::Enter
        });
        found
    }

    /// The distinct variables of `roots`, in order of appearance.
    pub fn variables(&mut self, roots: &[TermId]) -> Vec<TermId> {
        let mut found = Vec::new();
        self.walk(roots, |store, term| {
            if store.is_variable(term) {
                found.push(term);
            }
            Visit::enter_if(!store.is_ground(term))
        });
        found
    }

    pub fn occurs(&mut self, variable: TermId, term: TermId) -> bool {
        let bit = self.variable_mask(variable);
        let mut found = false;
        if self.variable_mask(term) & bit != 0 {
            self.walk(&[term], |store, subterm| {
                found |= subterm == variable;
                Visit::enter_if(!found && store.variable_mask(subterm) & bit != 0)
            });
        }
        found
    }
}
