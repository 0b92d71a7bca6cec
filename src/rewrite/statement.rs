//! Equations and memberships, as a module states them.

use crate::signature::SortId;
use crate::term::{TermId, Variable};
use crate::util::index_type;

index_type! {
    /// An equation's place in [`Theory::equations`](super::Theory::equations).
    pub struct EquationId(u32);
}

index_type! {
    /// A membership's place in [`Theory::memberships`](super::Theory::memberships).
    pub struct MembershipId(u32);
}

/// One conjunct of a condition. A bare Boolean term `t` is `Equal(t, true)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fragment {
    Equal(TermId, TermId),
    /// `pattern := subject`
    Match(TermId, TermId),
    HasSort(TermId, SortId),
}

/// Its terms use the variables `0..variables.len()`. If it is executable, each is bound before it is used.
#[derive(Clone, Debug)]
pub struct Equation {
    pub label: Option<String>,
    pub lhs: TermId,
    pub rhs: TermId,
    pub condition: Vec<Fragment>,
    pub variables: Vec<Variable>,
    pub variant: bool,
    pub executable: bool,
    pub owise: bool,
}

impl Equation {
    /// Whether narrowing uses it.
    pub fn is_narrowed(&self) -> bool {
        self.executable && self.variant
    }

    /// Whether only rewriting uses it.
    pub fn is_plain(&self) -> bool {
        self.executable && !self.variant
    }
}

/// An executable `mb` or `cmb`, with variables as in [`Equation`].
#[derive(Clone, Debug)]
pub struct Membership {
    pub lhs: TermId,
    pub sort: SortId,
    pub condition: Vec<Fragment>,
}
