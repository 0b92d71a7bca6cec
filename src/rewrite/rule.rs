//! Rules, as a module states them. They are never rewritten with: only narrowing uses them.

use super::statement::Fragment;
use crate::term::{TermId, Variable};
use crate::util::index_type;

index_type! {
    /// A rule's place in [`Theory::rules`](super::Theory::rules).
    pub struct RuleId(u32);
}

/// One conjunct of a rule's condition.
#[derive(Clone, Copy, Debug)]
pub enum Premise {
    Equational(Fragment),
    Rewrite(TermId, TermId),
}

/// Its terms use the variables `0..variables.len()`.
#[derive(Clone, Debug)]
pub struct Rule {
    pub label: Option<String>,
    pub lhs: TermId,
    pub rhs: TermId,
    pub condition: Vec<Premise>,
    pub variables: Vec<Variable>,
    /// Only a rule without a condition narrows. It need not be executable.
    pub narrowing: bool,
    pub executable: bool,
}
