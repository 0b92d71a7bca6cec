//! What the store holds for one term.

use std::ops::Range;

use super::id::{Generation, TermId};
use crate::signature::{OpId, SortId};

/// Flag: an instance may equal one of the arguments.
pub const COLLAPSIBLE: u8 = 1;
/// Flag: an instance may be an identity element.
pub const MAY_VANISH: u8 = 2;
/// Flag: some subterm is collapsible.
pub const UNSTABLE: u8 = 4;

/// The `data` of an application that was not made canonical.
pub const RAW: u32 = u32::MAX;
/// An iteration count from here on is an index into the table of large counts.
pub const LARGE: u32 = 1 << 31;

#[derive(Clone)]
pub struct Node {
    pub op: OpId,
    /// A variable's index, an iteration count, or one more than a literal's index.
    pub data: u32,
    /// Where its arguments start among those of all nodes, and their number.
    pub start: u32,
    pub len: u32,
    /// The first node whose youngest argument this one is. Only the later ones need the hash table, so building on
    /// new terms stays in memory that was just touched.
    pub first_parent: TermId,
    pub size: u32,
    pub normal: TermId,
    pub sort: SortId,
    pub flags: u8,
    /// Two bits for each note: whether it is known, and its value.
    pub notes: u8,
    /// The mask of the variables in the term.
    pub variables: u64,
    pub(super) generation: Generation,
}

impl Node {
    #[inline]
    pub fn arguments(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    /// The place of a literal's text among the store's.
    #[inline]
    pub fn text_index(&self) -> Option<usize> {
        let is_literal = self.op != OpId::VARIABLE && self.len == 0 && self.data > 0;
        is_literal.then(|| self.data as usize - 1)
    }
}

/// The argument that was made last.
#[inline]
pub fn youngest(arguments: &[TermId]) -> Option<TermId> {
    match *arguments {
        [only] => Some(only),
        [left, right] => Some(left.max(right)),
        [] => None,
        [first, ..] => {
            let mut youngest = first;
            for &argument in arguments {
                if argument.index() > youngest.index() {
                    youngest = argument;
                }
            }
            Some(youngest)
        }
    }
}
