//! The text that has been printed, and what is known about each term in it.

use std::ops::Range;

use crate::term::TermId;
use crate::util::make_room;

/// Earlier text is forgotten when there is this much of it: so many times the longest term, within these bounds.
/// Reusing a small buffer is faster than touching new memory, so the first bound rises only as the output goes on.
const REMEMBERED_TERMS: usize = 32;
const FEWEST_REMEMBERED_BYTES: usize = 1 << 16;
const MOST_REMEMBERED_BYTES: usize = 1 << 20;
const SHORT_TEXT: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct TooLong;

/// A term's precedence, and the highest precedence that the holes along its bare left and right edges take.
#[derive(Clone, Copy, PartialEq)]
pub struct Edges {
    pub precedence: i16,
    pub left: i16,
    pub right: i16,
}

impl Edges {
    /// An edge that is a word or a parenthesis.
    pub const CLOSED_EDGE: i16 = -1;
    pub const CLOSED: Self = Self { precedence: 0, left: Self::CLOSED_EDGE, right: Self::CLOSED_EDGE };

    /// Whether there is a hole at either edge.
    pub fn is_bare(self) -> bool {
        self.left != Self::CLOSED_EDGE || self.right != Self::CLOSED_EDGE
    }
}

/// There is one for each term of the store, so it is kept small.
#[derive(Clone, Copy)]
struct Entry {
    /// The round in which the term's text was written at `start`.
    round: u8,
    start: u32,
    length: u32,
    /// As in [`Edges`]. The precedence is negative until they are known.
    edges: [i8; 3],
}

const BLANK: Entry = Entry { round: 0, start: 0, length: 0, edges: [-1; 3] };

pub struct Page {
    pub text: Vec<u8>,
    /// The length that the text may reach with the present term.
    limit: usize,
    /// By term.
    entries: Vec<Entry>,
    /// Counts the times that the text was cleared, which outdates all entries at once.
    round: u8,
    /// The longest text of a term so far.
    longest: usize,
    least_room: usize,
}

impl Page {
    pub fn new() -> Self {
        Self {
            text: Vec::new(),
            limit: 0,
            entries: Vec::new(),
            round: 1,
            longest: 0,
            least_room: FEWEST_REMEMBERED_BYTES,
        }
    }

    /// Gets ready for a term whose text may have `room` bytes, and gives the offset at which that starts.
    pub fn begin(&mut self, term: TermId, room: usize) -> usize {
        let remembered = (self.longest * REMEMBERED_TERMS).clamp(self.least_room, MOST_REMEMBERED_BYTES);
        if self.text.len() > remembered {
            self.start_round();
        }
        // Its subterms have smaller ids than it has.
        if term.index() >= self.entries.len() {
            let more = term.index() + 1 - self.entries.len();
            make_room(&mut self.entries, more);
            self.entries.resize(term.index() + 1, BLANK);
        }
        make_room(&mut self.text, self.longest + SHORT_TEXT);
        self.limit = self.text.len() + room;
        self.text.len()
    }

    /// The term that began at `start` has been written.
    pub fn end(&mut self, start: usize) {
        self.longest = self.longest.max(self.text.len() - start).min(MOST_REMEMBERED_BYTES);
    }

    /// Forgets the text of all terms.
    pub fn start_round(&mut self) {
        self.least_room = (self.least_room * 3 / 2).min(MOST_REMEMBERED_BYTES);
        self.text.clear();
        if self.round == u8::MAX {
            self.entries.fill(BLANK);
            self.round = BLANK.round;
        }
        self.round += 1;
    }

    #[inline]
    pub fn is_overfull(&self) -> bool {
        self.text.len() > self.limit
    }

    /// Where the term's text stands, if it is still there.
    #[inline(always)]
    pub fn find(&self, term: TermId) -> Option<Range<usize>> {
        let Entry { round, start, length, .. } = self.entries[term.index()];
        (round == self.round).then_some(start as usize..(start + length) as usize)
    }

    #[inline]
    pub fn remember(&mut self, term: TermId, text: Range<usize>) {
        let entry = &mut self.entries[term.index()];
        entry.round = self.round;
        entry.start = text.start as u32;
        entry.length = text.len() as u32;
    }

    /// Writes earlier text again, but no more of it than makes the page overfull.
    #[inline(always)]
    pub fn copy(&mut self, earlier: Range<usize>) {
        let room = self.limit.saturating_sub(self.text.len());
        self.text.extend_from_within(earlier.start..earlier.end.min(earlier.start + room + 1));
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str) {
        // Most pieces are so short that a call to copy them costs more than the copy.
        match *text.as_bytes() {
            [] => {}
            [only] => self.text.push(only),
            [a, b] => self.text.extend_from_slice(&[a, b]),
            [a, b, c] => self.text.extend_from_slice(&[a, b, c]),
            ref longer => self.text.extend_from_slice(longer),
        }
    }

    #[inline]
    pub fn close_parentheses(&mut self, count: usize) {
        self.text.resize(self.text.len() + count, b')');
    }

    #[inline(always)]
    pub fn edges(&self, term: TermId) -> Option<Edges> {
        let [precedence, left, right] = self.entries[term.index()].edges.map(i16::from);
        (precedence >= 0).then_some(Edges { precedence, left, right })
    }

    pub fn set_edges(&mut self, term: TermId, edges: Edges) {
        self.entries[term.index()].edges = [edges.precedence, edges.left, edges.right].map(|level| level as i8);
    }
}
