//! What can be read off a term in constant time.

use num_bigint::BigUint;

use super::id::TermId;
use super::node::{COLLAPSIBLE, LARGE, UNSTABLE};
use super::store::Store;
use super::variable::VarId;
use crate::signature::{Axioms, OpId, SortId};

impl Store {
    /// The top symbol, which is [`OpId::VARIABLE`] for a variable.
    #[inline]
    pub fn op(&self, term: TermId) -> OpId {
        self.node(term).op
    }

    /// The axioms of the top symbol. A variable has none.
    #[inline]
    pub fn axioms(&self, term: TermId) -> Axioms {
        self.axioms.get(self.op(term).index()).copied().unwrap_or_default()
    }

    #[inline]
    pub fn args(&self, term: TermId) -> &[TermId] {
        &self.arguments[self.node(term).arguments()]
    }

    #[inline]
    pub fn arg(&self, term: TermId, place: usize) -> TermId {
        debug_assert!(place < self.arity(term));
        self.arguments[self.node(term).arguments().start + place]
    }

    #[inline]
    pub fn arity(&self, term: TermId) -> usize {
        self.node(term).len as usize
    }

    /// The least sort.
    #[inline]
    pub fn sort(&self, term: TermId) -> SortId {
        self.node(term).sort
    }

    pub fn kind(&self, term: TermId) -> SortId {
        self.signature.sorts.kind(self.sort(term))
    }

    #[inline]
    pub fn has_sort(&self, term: TermId, sort: SortId) -> bool {
        self.signature.leq(self.sort(term), sort)
    }

    /// Whether a variable of `sort` matches the term. As in Maude, a kind that is no more than the sort counts as it.
    #[inline]
    pub fn fits(&self, term: TermId, sort: SortId) -> bool {
        self.has_sort(term, sort) || self.signature.sorts.fills(sort, self.sort(term))
    }

    /// The number of symbols in the term as a tree with binary sums, up to `u32::MAX`.
    #[inline]
    pub fn size(&self, term: TermId) -> u32 {
        self.node(term).size
    }

    /// The part of an application's size that is not its arguments'.
    #[inline]
    pub fn top_size(&self, term: TermId) -> u32 {
        match self.axioms(term) {
            Axioms { iter: true, .. } => self.small_count(term).unwrap_or(u32::MAX),
            Axioms { assoc: true, .. } => self.node(term).len - 1,
            _ => 1,
        }
    }

    /// The index of the variable, if the term is one.
    #[inline]
    pub fn as_variable(&self, term: TermId) -> Option<VarId> {
        self.is_variable(term).then(|| self.var_id(term))
    }

    /// The index of a term that is known to be a variable.
    #[inline]
    pub fn var_id(&self, variable: TermId) -> VarId {
        debug_assert!(self.is_variable(variable));
        VarId::new(self.node(variable).data as usize)
    }

    #[inline]
    pub fn is_variable(&self, term: TermId) -> bool {
        self.op(term) == OpId::VARIABLE
    }

    #[inline]
    pub fn is_ground(&self, term: TermId) -> bool {
        self.node(term).variables == 0
    }

    /// The [bit](VarId::bit) of each variable in the term.
    #[inline]
    pub fn variable_mask(&self, term: TermId) -> u64 {
        self.node(term).variables
    }

    /// Whether an instance of this application may equal one of its arguments, by an identity or idempotence.
    /// If not, every instance has the same top symbol.
    #[inline]
    pub fn is_collapsible(&self, term: TermId) -> bool {
        self.node(term).flags & COLLAPSIBLE != 0
    }

    /// Whether the term is an application whose top symbol is that of all its instances.
    #[inline]
    pub fn is_rigid(&self, term: TermId) -> bool {
        !self.is_variable(term) && !self.is_collapsible(term)
    }

    /// Whether no subterm is collapsible.
    #[inline]
    pub fn is_stable(&self, term: TermId) -> bool {
        self.node(term).flags & UNSTABLE == 0
    }

    #[inline]
    pub fn identity(&self, op: OpId) -> Option<TermId> {
        Some(self.identities[op.index()]).filter(|&identity| identity != TermId::NONE)
    }

    /// The identity elements of all operators.
    pub fn units(&self) -> &[TermId] {
        &self.units
    }

    /// How often the `iter` operator on top is applied.
    pub fn count(&self, term: TermId) -> BigUint {
        match self.node(term).data {
            small @ ..LARGE => small.into(),
            large => self.counts.values[(large - LARGE) as usize].clone(),
        }
    }

    /// [`Self::count`], if it is below 2³¹.
    #[inline]
    pub fn small_count(&self, term: TermId) -> Option<u32> {
        Some(self.node(term).data).filter(|&count| count < LARGE)
    }

    /// [`Self::count`], if the term is a tower that is too high for [`Self::small_count`].
    #[inline]
    pub fn large_count(&self, term: TermId) -> Option<&BigUint> {
        let index = self.node(term).data.checked_sub(LARGE)?;
        self.axioms(term).iter.then(|| &self.counts.values[index as usize])
    }

    /// The text of a term made by [`Self::literal`].
    pub fn text(&self, term: TermId) -> Option<&str> {
        self.node(term).text_index().map(|index| &*self.texts.values[index])
    }
}
