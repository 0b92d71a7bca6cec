//! Equations that follow from the laws, each with its derivation.

use crate::rewrite::EquationId;
use crate::term::TermId;
use crate::util::index_type;

/// The left side and the right side.
pub type Sides = [TermId; 2];

pub fn reversed([left, right]: Sides) -> Sides {
    [right, left]
}

index_type! {
    /// A place in the list of facts. A derivation cites only earlier ones.
    pub struct FactId(u32);
}

/// One application of a fact from left to right, somewhere in a term.
#[derive(Clone, Copy)]
pub struct Step {
    pub by: FactId,
    pub result: TermId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Law(EquationId),
    /// A term, which equals itself.
    Peak(TermId),
}

/// Two terms that are known to be equal, and the steps that rewrite each.
#[derive(Clone)]
pub struct Derivation {
    pub source: Source,
    /// The sides of the law, or the peak twice.
    pub start: Sides,
    pub steps: [Vec<Step>; 2],
}

impl Derivation {
    pub fn of_law(id: EquationId, sides: Sides) -> Self {
        Self { source: Source::Law(id), start: sides, steps: Default::default() }
    }

    pub fn of_peak(peak: TermId, steps: [Vec<Step>; 2]) -> Self {
        Self { source: Source::Peak(peak), start: [peak, peak], steps }
    }

    /// The equation that it proves.
    pub fn ends(&self) -> Sides {
        [0, 1].map(|side| self.steps[side].last().map_or(self.start[side], |step| step.result))
    }

    pub fn reversed(mut self) -> Self {
        self.start.reverse();
        self.steps.reverse();
        self
    }

    /// The two facts that overlap in its peak.
    pub fn parents(&self) -> Option<[FactId; 2]> {
        let Source::Peak(_) = self.source else { return None };
        Some([self.steps[0].first()?.by, self.steps[1].first()?.by])
    }
}

pub struct Fact {
    /// The ends of the derivation, up to the names of variables.
    pub sides: Sides,
    pub derivation: Derivation,
}
