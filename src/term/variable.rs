//! Variables: the index that the engine knows one by, and the name that the user does.

use crate::signature::SortId;
use crate::util::index_type;

index_type! {
    /// The index of a variable, which is its place in a substitution.
    pub struct VarId(u32);
}

impl VarId {
    /// Its bit in a [mask of variables](super::Store::variable_mask). Indices that are 64 apart share one.
    #[inline]
    pub fn bit(self) -> u64 {
        1 << (self.0 % u64::BITS)
    }

    /// Whether it is the first of the variables that share its bit.
    #[inline]
    pub fn owns_bit(self) -> bool {
        self.0 < u64::BITS
    }
}

/// A variable as the user wrote it. In a list of these, entry `i` names the variable with index `i`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// Without the sort: `X` for `X:Nat`.
    pub name: String,
    pub sort: SortId,
    /// It was neither declared nor written with a sort, and has the kind of its place.
    pub inferred: bool,
}
