//! What unification is asked, and how it answers.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::budget::Limited;
use crate::term::{Store, TermId};
use crate::util::Flow;

/// The two sides of an equation to solve.
pub type Pair = (TermId, TermId);

/// Takes a unifier's values by variable index. They are released unless it keeps them.
pub type Receiver<'a> = dyn FnMut(&mut Store, &[TermId]) -> Limited<Flow> + 'a;

/// Whether a term is unwanted. That must hold for its instances too, and for any AC sum that extends it.
pub type Screen<'a> = dyn FnMut(&mut Store, TermId) -> Limited<bool> + 'a;

pub struct Problem<'a, 's> {
    pub equations: &'a [Pair],
    /// Variable `i` is entry `i`.
    pub variables: &'a [TermId],
    /// Unifiers under which the screen rejects one of these terms may be left out.
    pub guards: Option<(&'a [TermId], &'a mut Screen<'s>)>,
}

/// Whether associativity made the search leave unifiers out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Complete,
    Incomplete,
}

/// The coverage of a search so far, which can be read while the search is under way, also from another thread.
#[derive(Default)]
pub struct CoverageWatch {
    is_incomplete: AtomicBool,
}

impl CoverageWatch {
    pub fn get(&self) -> Coverage {
        if self.is_incomplete.load(Ordering::Relaxed) { Coverage::Incomplete } else { Coverage::Complete }
    }

    pub(super) fn set_incomplete(&self) {
        self.is_incomplete.store(true, Ordering::Relaxed);
    }
}
