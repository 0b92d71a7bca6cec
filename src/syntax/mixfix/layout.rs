//! How an operator is printed.

use super::notation::{Notation, Piece, spell};
use crate::signature::{Operator, Sorts};
use crate::syntax::lexer::is_special;

/// The facts from `shares_words` on are about the whole syntax. They are filled in by `clashes`.
#[derive(Default)]
pub struct Layout {
    pub precedence: i16,
    pub pieces: Vec<Piece>,
    /// The text before each hole, with its blanks, and then the text after the last.
    pub gaps: Vec<String>,
    pub mixfix: bool,
    pub implicit: bool,
    /// One of its words, or its juxtaposition, also has another use.
    pub shares_words: bool,
    /// A run of it must show its nesting, because the flat text has another reading.
    pub nests: bool,
    /// An operator of the same name has another precedence, so precedences cannot be relied on.
    pub irregular: bool,
    /// No place needs it in parentheses.
    pub self_contained: bool,
    /// Another operator is written the same way, or nearly, so this one does not tell the kinds of its arguments.
    pub overloaded: bool,
    /// Not even the kinds of its arguments tell it from another.
    pub needs_sort: bool,
}

impl Layout {
    pub fn new(operator: &Operator, notation: &Notation, sorts: &Sorts) -> Self {
        let (precedence, pieces) = spell(operator, notation, sorts);
        let mixfix = pieces.iter().any(Piece::is_hole);
        Self { precedence, gaps: gaps(&pieces), pieces, mixfix, implicit: notation.implicit, ..Self::default() }
    }

    /// The indices of the pieces that are holes.
    #[inline]
    pub fn holes(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.pieces.len()).filter(|&at| self.pieces[at].is_hole())
    }

    pub fn starts_with_hole(&self) -> bool {
        self.pieces.first().is_some_and(Piece::is_hole)
    }

    pub fn ends_with_hole(&self) -> bool {
        self.pieces.last().is_some_and(Piece::is_hole)
    }

    /// Whether it has a hole at either end.
    pub fn is_open(&self) -> bool {
        self.starts_with_hole() || self.ends_with_hole()
    }

    /// Whether the piece `at` has a hole beside it.
    pub fn is_beside_hole(&self, at: usize) -> bool {
        (at > 0 && self.pieces[at - 1].is_hole()) || self.pieces.get(at + 1).is_some_and(Piece::is_hole)
    }
}

/// The text around the holes. Words are spaced, except after an opening bracket and before any bracket or comma.
fn gaps(pieces: &[Piece]) -> Vec<String> {
    let mut gaps = Vec::new();
    let mut gap = String::new();
    let mut wants_space = false;
    for piece in pieces {
        let word = if let Piece::Word(word) = piece { word.as_str() } else { "" };
        if wants_space && !word.starts_with(is_special) {
            gap.push(' ');
        }
        gap.push_str(word);
        if piece.is_hole() {
            gaps.push(std::mem::take(&mut gap));
        }
        wants_space = !matches!(word, "(" | "[" | "{");
    }
    gaps.push(gap);
    gaps
}
