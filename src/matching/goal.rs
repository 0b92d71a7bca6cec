//! Goals: what is left of a pattern and its subject when they need a choice.

use std::ops::Range;

use crate::signature::OpId;
use crate::term::TermId;

/// Among a goal's patterns, the part of the subject that the pattern leaves over.
pub const EXTENSION: TermId = TermId::NONE;

/// A list of terms, as a range of the one vector that holds all lists of a search.
#[derive(Clone, Copy, Default)]
pub struct List {
    start: u32,
    end: u32,
}

impl List {
    #[inline]
    pub fn new(places: Range<usize>) -> Self {
        debug_assert!(places.start <= places.end);
        Self { start: places.start as u32, end: places.end as u32 }
    }

    #[inline]
    pub fn places(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The first `count` entries, and the others.
    #[inline]
    pub fn split_at(self, count: usize) -> (Self, Self) {
        let Range { start, end } = self.places();
        (Self::new(start..start + count), Self::new(start + count..end))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Associative and commutative: the lists are the sorted arguments.
    Sum,
    /// Associative: the lists are the arguments in order.
    Word,
    /// Neither: the lists hold the pattern and the subject themselves.
    Binary,
}

#[derive(Clone, Copy)]
pub struct Goal {
    pub op: OpId,
    pub shape: Shape,
    pub patterns: List,
    pub subjects: List,
    /// In a word with a one-sided identity, the place of the pattern that cannot disappear.
    pub firm: Option<u32>,
}

impl Goal {
    #[inline]
    pub fn is_firm(&self, place: usize) -> bool {
        self.firm == Some(place as u32)
    }
}

/// What came of the steps on a goal that need no choice.
pub enum Progress {
    Failed,
    /// It is gone, perhaps in exchange for new pairs.
    Solved,
    Stuck,
}

/// The pairs and goals of a branch have no solution.
pub struct Clash;

/// A [`Clash`] unless the condition `holds`.
#[inline]
pub fn require(holds: bool) -> Result<(), Clash> {
    if holds { Ok(()) } else { Err(Clash) }
}
