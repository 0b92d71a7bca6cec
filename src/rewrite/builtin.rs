//! Evaluates the prelude's built-in operators.

use crate::budget::{Budget, Limited};
use crate::signature::Signature;
use crate::term::{Store, TermId};

/// The operators that built-in results are made of.
#[derive(Clone, Debug, Default)]
pub struct Builtins {}

impl Builtins {
    pub fn new(_signature: &Signature) -> Self {
        Self {}
    }

    /// One built-in step at the top of `term`, whose operator has a `builtin`. The arguments are evaluated as far as
    /// the operator's strategy says, and the result is normalised by the caller.
    pub fn evaluate(&self, _store: &mut Store, _term: TermId, _budget: &Budget) -> Limited<Option<TermId>> {
        Ok(None)
    }
}
