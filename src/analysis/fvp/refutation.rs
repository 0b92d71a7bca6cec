//! Why a term has infinitely many most general variants.

use super::loops::Loop;
use crate::rewrite::EquationId;
use crate::signature::OpId;
use crate::term::{Store, TermId};

/// This many members of the infinite family are shown.
const FAMILY: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// No derivation can avoid a step of the loop.
    Unavoidable,
    /// The normal forms keep a variable that lies ever deeper in the substitution.
    Deeper,
    /// The normal forms have ever more symbols above the last call.
    Taller,
    /// The normal forms have ever more copies of this operator, and the substitutions have none.
    More(OpId),
    /// Ever more is erased, and one step can erase only so much.
    Erasing,
}

pub struct Refutation {
    pub argument: Argument,
    /// The first members of the family: an instance of the term, and what it rewrites to. The very first is the loop.
    pub family: Vec<[TermId; 2]>,
    /// Those of the loop's narrowing steps.
    pub equations: Vec<EquationId>,
}

impl Refutation {
    /// The loop is in `own`, and the refutation will be in `shared`.
    pub(super) fn new(
        argument: Argument,
        found: &Loop,
        equations: Vec<EquationId>,
        own: &mut Store,
        shared: &mut Store,
    ) -> Self {
        let mut family = found.family(own, FAMILY);
        for member in &mut family {
            shared.import(own, member);
            shared.renumber(member);
        }
        shared.keep();
        Self { argument, family, equations }
    }
}
