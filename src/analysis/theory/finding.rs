//! What a check can find.

use super::inventory::Use;
use crate::budget::{Halt, Limited};
use crate::rewrite::EquationId;
use crate::term::TermId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Yes,
    No,
    Unknown,
}

pub enum Finding<Proof, Witness> {
    Yes(Proof),
    No(Witness),
    Unknown(Unsure),
}

/// A term, and two terms that it rewrites to, starting with these equations.
#[derive(Clone, Copy)]
pub struct Peak {
    pub term: TermId,
    pub results: [TermId; 2],
    pub equations: [EquationId; 2],
}

/// Why there is no answer.
pub enum Unsure {
    Halted(Halt),
    /// The theorem that would give one does not cover this.
    Unhandled(Use),
    NoOrderFound,
    /// Not all overlaps of these equations could be listed.
    Unlisted([EquationId; 2]),
    /// The two sides of this critical pair were neither joined nor shown to stay apart.
    Unjoined(Peak),
    /// The first equation raises a sort, and a variable of the second may then stop matching.
    LostSort([EquationId; 2]),
    /// Its normal forms differ, but they agree once each variable is taken to be the identity or not.
    JoinsByCases(Peak),
}

impl<Proof, Witness> Finding<Proof, Witness> {
    /// A limit is one more reason for `unknown`. Only an interrupt stays an error.
    pub(super) fn settle(outcome: Limited<Self>) -> Limited<Self> {
        match outcome {
            Err(halt) if halt != Halt::Interrupt => Ok(Self::Unknown(Unsure::Halted(halt))),
            outcome => outcome,
        }
    }

    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Yes(_) => Verdict::Yes,
            Self::No(_) => Verdict::No,
            Self::Unknown(_) => Verdict::Unknown,
        }
    }

    pub fn proof(&self) -> Option<&Proof> {
        if let Self::Yes(proof) = self { Some(proof) } else { None }
    }

    pub fn is_yes(&self) -> bool {
        self.verdict() == Verdict::Yes
    }

    pub fn is_no(&self) -> bool {
        self.verdict() == Verdict::No
    }
}

impl<Proof, Witness> From<Use> for Finding<Proof, Witness> {
    fn from(obstacle: Use) -> Self {
        Self::Unknown(Unsure::Unhandled(obstacle))
    }
}
