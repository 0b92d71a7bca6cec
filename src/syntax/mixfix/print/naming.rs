//! The names of variables in printed terms.

use crate::term::Variable;

/// How variables are called: the first by the user's names, and the others `#1`, `#2`, … in some family.
#[derive(Clone, Copy)]
pub struct Naming<'a> {
    pub user: &'a [Variable],
    pub family: char,
    pub sorts: bool,
    /// A variable that was typed without a sort is shown without one.
    pub as_typed: bool,
}

impl<'a> Naming<'a> {
    pub fn user(user: &'a [Variable]) -> Self {
        Self { user, family: '#', sorts: true, as_typed: false }
    }

    /// The two families alternate by level, as in Maude.
    pub fn level(depth: usize) -> Self {
        Self { user: &[], family: if depth.is_multiple_of(2) { '#' } else { '%' }, sorts: true, as_typed: false }
    }

    pub fn typed(user: &'a [Variable]) -> Self {
        Self { as_typed: true, ..Self::user(user) }
    }

    pub fn with_sorts(self, sorts: bool) -> Self {
        Self { sorts, ..self }
    }
}
