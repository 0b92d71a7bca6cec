//! How an operator is written: the words of its name, its precedence and its gathering, with Maude's defaults.

use crate::signature::{Operator, Sorts};
use crate::syntax::Token;
use crate::syntax::lexer::is_special;

pub const LOOSEST: i16 = 127;
const UNARY: i16 = 15;
const INFIX: i16 = 41;

/// The precedence that an argument may have, relative to its operator's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gather {
    Lower,
    Equal,
    Any,
}

/// What a declaration says about the writing of an operator.
#[derive(Clone, Debug, Default)]
pub struct Notation {
    pub precedence: Option<usize>,
    /// Empty for the default.
    pub gather: Vec<Gather>,
    /// It came with a module that the user did not ask for, so it loses against the user's own syntax.
    pub implicit: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Word(String),
    /// With the highest precedence that it takes.
    Hole(i16),
}

/// An operator's name as one token: brackets and commas follow a backquote, and one separates two words.
pub fn op_name(mut tokens: &[Token]) -> String {
    if let [open, inner @ .., close] = tokens
        && open.is("(")
        && close.is(")")
        && !inner.is_empty()
        && inner
            .iter()
            .try_fold(0usize, |depth, token| (depth + usize::from(token.is("("))).checked_sub(token.is(")").into()))
            .is_some()
    {
        tokens = inner;
    }
    let mut name = String::new();
    for token in tokens {
        let ends_word = name.ends_with(|last| last != '_' && !is_special(last));
        if token.text.starts_with(is_special) || (ends_word && !token.text.starts_with(['_', '`'])) {
            name.push('`');
        }
        name.push_str(&token.text);
    }
    name
}

pub fn holes(name: &str) -> usize {
    if name.starts_with('"') { 0 } else { name.matches('_').count() }
}

/// The words of a name, and its holes if it is `mixfix`.
fn split(name: &str, mixfix: bool) -> Vec<Piece> {
    let (mut pieces, mut word) = (Vec::new(), String::new());
    for character in name.chars().chain(['`']) {
        let piece = match character {
            '`' => None,
            '_' if mixfix => Some(Piece::Hole(LOOSEST)),
            _ if is_special(character) && !name.starts_with('"') => Some(Piece::Word(character.into())),
            _ => {
                word.push(character);
                continue;
            }
        };
        pieces.extend((!word.is_empty()).then(|| Piece::Word(std::mem::take(&mut word))).into_iter().chain(piece));
    }
    pieces
}

/// The precedence and pieces of the mixfix form, or of the bare name if there is none.
pub fn layout(operator: &Operator, notation: &Notation, sorts: &Sorts) -> (i16, Vec<Piece>) {
    let arity = operator.arity();
    let mut pieces = split(&operator.name, arity > 0 && holes(&operator.name) == arity);
    let places: Vec<usize> = (0..pieces.len()).filter(|&at| matches!(pieces[at], Piece::Hole(_))).collect();
    let (open_left, open_right) =
        (places.first() == Some(&0), places.last().is_some_and(|&last| last + 1 == pieces.len()));
    let precedence = match notation.precedence {
        _ if places.is_empty() => 0,
        Some(precedence) => precedence.min(LOOSEST as usize) as i16,
        None if !open_left && !open_right => 0,
        None => {
            if arity == 1 {
                UNARY
            } else {
                INFIX
            }
        }
    };
    let mut gather = notation.gather.clone();
    if gather.len() != places.len() {
        let is_hole =
            |at: Option<usize>| at.and_then(|at| pieces.get(at)).is_none_or(|piece| matches!(piece, Piece::Hole(_)));
        gather = places
            .iter()
            .map(|&at| if is_hole(at.checked_sub(1)) || is_hole(Some(at + 1)) { Gather::Equal } else { Gather::Any })
            .collect();
        if arity >= 2 && open_left && open_right && precedence > 0 {
            let declarations = &operator.declarations;
            let nests = |place: usize| {
                declarations
                    .iter()
                    .any(|inner| declarations.iter().any(|outer| sorts.leq(inner.range, outer.domain[place])))
            };
            let one_kind = operator.domain[0] == operator.range && operator.domain[arity - 1] == operator.range;
            match (nests(0), nests(arity - 1)) {
                _ if operator.axioms.assoc => gather[0] = Gather::Lower,
                (false, true) if one_kind => gather[0] = Gather::Lower,
                (true, false) if one_kind => gather[arity - 1] = Gather::Lower,
                _ => {}
            }
        }
    }
    for (at, gather) in places.into_iter().zip(gather) {
        pieces[at] = Piece::Hole(match gather {
            Gather::Lower => (precedence - 1).max(0),
            Gather::Equal => precedence,
            Gather::Any => LOOSEST,
        });
    }
    (precedence, pieces)
}

/// The text around the holes. Words are spaced, except after an opening bracket and before any bracket or comma.
pub fn gaps(pieces: &[Piece]) -> Vec<String> {
    let (mut gaps, mut gap, mut tight) = (Vec::new(), String::new(), true);
    for piece in pieces {
        let word = if let Piece::Word(word) = piece { word.as_str() } else { "" };
        gap.extend((!tight && !word.starts_with(is_special)).then_some(' '));
        gap.push_str(word);
        gaps.extend(word.is_empty().then(|| std::mem::take(&mut gap)));
        tight = matches!(word, "(" | "[" | "{");
    }
    gaps.push(gap);
    gaps
}
