//! Left sides that are matched by a fixed plan, without the matcher's search.
//!
//! The equations of a program mostly take apart constructors, successors and the ends of lists, which leaves no choice,
//! and at most pick one element of a set or a map. A [`Shape`] does the first, in one walk. A [`Pick`] then tries each
//! element in turn. `planner` makes the plans, and `direct` applies an equation by its plan.

use std::ops::Range;

use crate::signature::{OpId, SortId};
use crate::term::{Store, TermId, VarId};

pub struct Plan {
    pub shape: Shape,
    pub pick: Option<Pick>,
    /// The length of the bindings: a place for each variable, and one for the sum to pick from.
    pub places: usize,
}

/// A pattern that has at most one matcher.
pub enum Shape {
    /// The first occurrence of a variable.
    Bind(VarId, SortId),
    /// A later one.
    Same(VarId),
    Ground(TermId),
    Free(OpId, Vec<Shape>),
    /// So many applications of an `iter` operator.
    Tower(OpId, u32, Box<Shape>),
    Word(Box<Word>),
}

/// Single letters at the two ends of an associative list, and a variable between them.
pub struct Word {
    pub front: Vec<Shape>,
    pub middle: Rest,
    pub back: Vec<Shape>,
}

/// One argument of an associative and commutative sum, and a variable for the others.
pub struct Pick {
    /// Where the plan's shape leaves the sum.
    pub sum: VarId,
    pub element: Shape,
    pub clue: Clue,
    pub rest: Rest,
}

/// What is known of the element before the search for it.
#[derive(Clone, Copy)]
pub enum Clue {
    None,
    Itself(VarId),
    /// Its argument at this place, such as the key of an entry.
    Argument(usize, VarId),
}

/// A variable that takes what is left of a sum, and occurs nowhere else in the left side.
pub struct Rest {
    pub op: OpId,
    pub variable: VarId,
    pub sort: SortId,
    /// Whether each part of a sum of the sort has that sort too, even the empty one.
    pub is_hereditary: bool,
    pub first_use: Use,
}

/// To build a long rest is costly, so that waits until it is needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Condition,
    RightSide,
    Never,
}

impl Shape {
    #[inline]
    pub fn matches(&self, store: &mut Store, subject: TermId, bindings: &mut [TermId]) -> bool {
        match *self {
            Self::Bind(variable, sort) => {
                bindings[variable] = subject;
                store.fits(subject, sort)
            }
            Self::Same(variable) => bindings[variable] == subject,
            Self::Ground(term) => term == subject,
            Self::Free(op, ref arguments) => store.op(subject) == op && match_all(arguments, store, subject, bindings),
            Self::Tower(op, height, ref foot) => {
                store.op(subject) == op && match_foot(foot, height, store, subject, bindings)
            }
            Self::Word(ref word) => word.matches(store, subject, bindings),
        }
    }
}

#[inline(never)]
fn match_all(shapes: &[Shape], store: &mut Store, parent: TermId, bindings: &mut [TermId]) -> bool {
    shapes.iter().enumerate().all(|(place, shape)| shape.matches(store, store.arg(parent, place), bindings))
}

#[inline(never)]
fn match_foot(foot: &Shape, height: u32, store: &mut Store, tower: TermId, bindings: &mut [TermId]) -> bool {
    store.lower(tower, height).is_some_and(|lower| foot.matches(store, lower, bindings))
}

impl Word {
    #[inline(never)]
    fn matches(&self, store: &mut Store, subject: TermId, bindings: &mut [TermId]) -> bool {
        let op = self.middle.op;
        let length = store.summands(op, &subject).len();
        if length < self.front.len() + self.back.len() {
            return false;
        }
        let middle = self.front.len()..length - self.back.len();
        let front = self.front.iter().zip(0..);
        let back = self.back.iter().zip(middle.end..);
        for (shape, place) in front.chain(back) {
            if !shape.matches(store, store.summands(op, &subject)[place], bindings) {
                return false;
            }
        }
        let is_needless = self.middle.first_use == Use::Never && self.middle.is_sure_to_fit(store, subject);
        is_needless || self.middle.bind(store, subject, [middle, 0..0], bindings)
    }
}

impl Pick {
    /// The first place from `start` on whose element fits the clue, and is no copy of the one before it.
    pub fn candidate(&self, store: &Store, start: usize, bindings: &[TermId]) -> Option<usize> {
        let sum = bindings[self.sum];
        let elements = store.summands(self.rest.op, &sum);
        let is_copy = |place: usize| place > 0 && elements[place - 1] == elements[place];
        let start = (start..elements.len()).find(|&place| !is_copy(place))?;
        let mut later = elements[start..].iter();
        let offset = match self.clue {
            Clue::None => 0,
            Clue::Itself(variable) => later.position(|&element| element == bindings[variable])?,
            Clue::Argument(place, variable) => {
                let key = bindings[variable];
                later.position(|&element| store.args(element).get(place) == Some(&key))?
            }
        };
        Some(start + offset)
    }

    /// Binds the rest to all elements but the one at `place`, and tells whether that has its sort.
    pub fn bind_rest(&self, store: &mut Store, place: usize, bindings: &mut [TermId]) -> bool {
        let sum = bindings[self.sum];
        let length = store.summands(self.rest.op, &sum).len();
        self.rest.bind(store, sum, [0..place, place + 1..length], bindings)
    }
}

impl Rest {
    #[inline]
    pub fn is_sure_to_fit(&self, store: &Store, sum: TermId) -> bool {
        self.is_hereditary && store.has_sort(sum, self.sort)
    }

    fn bind(&self, store: &mut Store, sum: TermId, runs: [Range<usize>; 2], bindings: &mut [TermId]) -> bool {
        let Some(part) = store.part(self.op, sum, runs) else { return false };
        bindings[self.variable] = part;
        store.fits(part, self.sort)
    }
}
