//! Word equations, and the Nielsen transformations that simplify them.
//!
//! The first letters of the two sides are equal, or one is a prefix of the other. Each case is a move, which rewrites
//! the equation. `word_graph` follows the moves.

use num_integer::Integer;

use crate::util::index_type;

index_type! {
    /// A variable or a constant of a word equation.
    pub struct Letter(u32);
}

pub type Word = Vec<Letter>;

/// Which of two single letters should stand for both, if they can be equal.
pub type Merge<'a> = dyn Fn(Letter, Letter) -> Option<Letter> + 'a;

/// What a letter stands for. The less definite ones come first.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Length {
    Any,
    AtLeastOne,
    AtMostOne,
    One,
}

impl Length {
    fn may_be_empty(self) -> bool {
        matches!(self, Self::Any | Self::AtMostOne)
    }
}

#[derive(Clone, Copy)]
pub enum Move {
    Erase(Letter),
    /// The letter is not empty.
    Require(Letter),
    /// `x := y`
    Rename(Letter, Letter),
    /// `x := y x`
    Prefix(Letter, Letter),
}

impl Move {
    pub fn apply(self, word: &Word) -> Word {
        let mut result = Word::with_capacity(word.len() + 2);
        for &letter in word {
            match self {
                Self::Erase(x) if x == letter => {}
                Self::Rename(x, y) if x == letter => result.push(y),
                Self::Prefix(x, y) if x == letter => result.extend([y, x]),
                _ => result.push(letter),
            }
        }
        result
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Equation {
    pub sides: [Word; 2],
    /// By letter.
    pub lengths: Vec<Length>,
}

impl Equation {
    pub fn len(&self) -> usize {
        self.sides[0].len() + self.sides[1].len()
    }

    pub fn after(&self, step: Move) -> Self {
        let sides = self.sides.each_ref().map(|side| step.apply(side));
        let mut next = Self { sides, lengths: self.lengths.clone() };
        if let Move::Require(x) = step {
            next.lengths[x] = if self.lengths[x] == Length::Any { Length::AtLeastOne } else { Length::One };
        }
        next.cancel();
        next
    }

    /// Takes equal letters off both ends.
    pub fn cancel(&mut self) {
        let [left, right] = &mut self.sides;
        while !left.is_empty() && left.last() == right.last() {
            left.pop();
            right.pop();
        }
        let shared = left.iter().zip(right.iter()).take_while(|(a, b)| a == b).count();
        left.drain(..shared);
        right.drain(..shared);
    }

    /// Whether the two sides can have the same length.
    pub fn balances(&self) -> bool {
        // How much more often each letter occurs on the left.
        let mut excesses = vec![0i64; self.lengths.len()];
        for (side, sign) in self.sides.iter().zip([1, -1]) {
            for &letter in side {
                excesses[letter] += sign;
            }
        }

        // The difference in length when each letter is as short as it can be, and how longer ones can change it.
        let mut difference = 0;
        let mut stride = 0;
        let mut can_rise = false;
        let mut can_fall = false;
        for (&excess, &length) in excesses.iter().zip(&self.lengths) {
            if !length.may_be_empty() {
                difference += excess;
            }
            if length != Length::One {
                stride = excess.gcd(&stride);
                can_rise |= excess > 0;
                can_fall |= excess < 0;
            }
        }
        let can_approach = if difference > 0 { can_fall } else { can_rise };
        difference == 0 || (can_approach && difference % stride == 0)
    }

    /// Moves that together cover every solution.
    pub fn moves(&self, merge: &Merge) -> Vec<Move> {
        let is_single = |letter: Letter| self.lengths[letter] == Length::One;
        match (&self.sides[0][..], &self.sides[1][..]) {
            ([], []) => Vec::new(),
            (&[x, ..], []) | ([], &[x, ..]) if self.lengths[x].may_be_empty() => vec![Move::Erase(x)],
            (_, []) | ([], _) => Vec::new(),
            // Two single letters at the end need no choice.
            (&[.., x], &[.., y]) if is_single(x) && is_single(y) => equate(x, y, merge),
            (&[x, ..], &[y, ..]) if self.lengths[x] <= self.lengths[y] => self.moves_at_front(x, y, merge),
            (&[x, ..], &[y, ..]) => self.moves_at_front(y, x, merge),
        }
    }

    /// The sides start with `x` and `y`, and `y` is at least as definite.
    fn moves_at_front(&self, x: Letter, y: Letter, merge: &Merge) -> Vec<Move> {
        use Length::{Any, AtLeastOne, AtMostOne, One};
        let occurs_once = |letter| self.sides.iter().flatten().filter(|&&other| other == letter).count() == 1;
        match (self.lengths[x], self.lengths[y]) {
            (One, One) => equate(x, y, merge),
            (Any, Any) if occurs_once(x) && occurs_once(y) => vec![Move::Prefix(x, y), Move::Prefix(y, x)],
            (Any, One) if occurs_once(x) => vec![Move::Erase(x), Move::Prefix(x, y)],
            (_, AtMostOne) => vec![Move::Erase(y), Move::Require(y)],
            (Any | AtMostOne, _) => vec![Move::Erase(x), Move::Require(x)],
            (AtLeastOne, One) => vec![Move::Rename(x, y), Move::Prefix(x, y)],
            _ => vec![Move::Rename(x, y), Move::Prefix(x, y), Move::Prefix(y, x)],
        }
    }
}

fn equate(x: Letter, y: Letter, merge: &Merge) -> Vec<Move> {
    match merge(x, y) {
        Some(kept) if kept == x => vec![Move::Rename(y, x)],
        Some(_) => vec![Move::Rename(x, y)],
        None => Vec::new(),
    }
}
