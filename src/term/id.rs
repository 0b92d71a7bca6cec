//! The id of a term, which in a debug build also shows whether the term has been released.

use std::hash::{Hash, Hasher};

/// How often a store had released terms when a node was made. A node that takes a released one's place has a later
/// generation, so the old id no longer fits it. It takes no space in a release build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Generation(#[cfg(debug_assertions)] u32);

impl Generation {
    #[cfg(debug_assertions)]
    pub const FIRST: Self = Self(0);
    #[cfg(not(debug_assertions))]
    pub const FIRST: Self = Self();

    #[inline]
    pub fn advance(&mut self) {
        #[cfg(debug_assertions)]
        {
            self.0 = self.0.wrapping_add(1);
        }
    }
}

/// A term of one store. Two canonical terms are equal modulo the axioms exactly when their ids are equal.
/// Arguments have smaller ids than their parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TermId {
    index: u32,
    pub(super) generation: Generation,
}

impl TermId {
    /// No term: in a substitution, a variable that is left alone.
    pub const NONE: Self = Self { index: u32::MAX, generation: Generation::FIRST };

    #[inline]
    pub(super) fn new(index: usize, generation: Generation) -> Self {
        Self { index: index as u32, generation }
    }

    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// Without the generation, so that hash tables have the same order in every build.
impl Hash for TermId {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.index.hash(hasher);
    }
}
