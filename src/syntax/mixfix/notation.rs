//! How an operator is written: the words of its name, its precedence and its gathering, with Maude's defaults.

use crate::signature::{Operator, Sorts};
use crate::syntax::lexer::is_special;
use crate::syntax::token::Token;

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

impl Piece {
    #[inline]
    pub fn is_hole(&self) -> bool {
        matches!(self, Self::Hole(_))
    }
}

/// An operator's name as one token: brackets and commas follow a backquote, and one separates two words.
pub fn op_name(tokens: &[Token]) -> String {
    let mut name = String::new();
    for token in without_parentheses(tokens) {
        let ends_word = name.ends_with(|last| last != '_' && !is_special(last));
        if token.text.starts_with(is_special) || (ends_word && !token.text.starts_with(['_', '`'])) {
            name.push('`');
        }
        name.push_str(&token.text);
    }
    name
}

/// Parentheses around a whole name are no part of it.
fn without_parentheses(tokens: &[Token]) -> &[Token] {
    let [open, inner @ .., close] = tokens else { return tokens };
    if !open.is("(") || !close.is(")") || inner.is_empty() {
        return tokens;
    }
    let mut depth = 0;
    for token in inner {
        depth += token.nesting();
        if depth < 0 {
            return tokens;
        }
    }
    inner
}

pub fn holes(name: &str) -> usize {
    if name.starts_with('"') { 0 } else { name.matches('_').count() }
}

/// The precedence and pieces of the mixfix form, or of the bare name if there is none.
pub fn spell(operator: &Operator, notation: &Notation, sorts: &Sorts) -> (i16, Vec<Piece>) {
    let mut pieces = split(operator);
    let places: Vec<usize> = (0..pieces.len()).filter(|&at| pieces[at].is_hole()).collect();
    if places.is_empty() {
        return (0, pieces);
    }
    let precedence = match notation.precedence {
        Some(precedence) => precedence.min(LOOSEST as usize) as i16,
        None if !pieces[0].is_hole() && !pieces[pieces.len() - 1].is_hole() => 0,
        None if operator.arity() == 1 => UNARY,
        None => INFIX,
    };
    let mut gather = notation.gather.clone();
    if gather.len() != places.len() {
        gather = default_gather(operator, &pieces, precedence, sorts);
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

/// The words of the name, and its holes if there is one for each argument.
fn split(operator: &Operator) -> Vec<Piece> {
    let name = &operator.name;
    let is_mixfix = operator.arity() > 0 && holes(name) == operator.arity();
    let mut pieces = Vec::new();
    let mut word = String::new();
    // The last backquote ends the last word.
    for character in name.chars().chain(['`']) {
        let piece = match character {
            '`' => None,
            '_' if is_mixfix => Some(Piece::Hole(LOOSEST)),
            _ if is_special(character) && !name.starts_with('"') => Some(Piece::Word(character.into())),
            _ => {
                word.push(character);
                continue;
            }
        };
        if !word.is_empty() {
            pieces.push(Piece::Word(std::mem::take(&mut word)));
        }
        pieces.extend(piece);
    }
    pieces
}

fn default_gather(operator: &Operator, pieces: &[Piece], precedence: i16, sorts: &Sorts) -> Vec<Gather> {
    // A hole between two words takes anything.
    let last = pieces.len() - 1;
    let mut gather = Vec::new();
    for at in (0..=last).filter(|&at| pieces[at].is_hole()) {
        let is_enclosed = 0 < at && at < last && !pieces[at - 1].is_hole() && !pieces[at + 1].is_hole();
        gather.push(if is_enclosed { Gather::Any } else { Gather::Equal });
    }
    let is_infix = operator.arity() >= 2 && pieces[0].is_hole() && pieces[last].is_hole();
    if is_infix
        && precedence > 0
        && let Some(place) = tight_place(operator, sorts)
    {
        gather[place] = Gather::Lower;
    }
    gather
}

/// An infix operator groups to the right if it is associative, or else to the only side on which its sorts let it
/// nest. This is the argument on the other side.
fn tight_place(operator: &Operator, sorts: &Sorts) -> Option<usize> {
    let last = operator.arity() - 1;
    if operator.axioms.assoc {
        return Some(0);
    }
    if operator.domain[0] != operator.range || operator.domain[last] != operator.range {
        return None;
    }
    let declarations = &operator.declarations;
    let nests_at = |place: usize| {
        declarations.iter().any(|inner| declarations.iter().any(|outer| sorts.leq(inner.range, outer.domain[place])))
    };
    match (nests_at(0), nests_at(last)) {
        (false, true) => Some(0),
        (true, false) => Some(last),
        _ => None,
    }
}

#[test]
fn the_sorts_of_an_infix_operator_decide_how_it_groups() {
    let module =
        crate::testing::Example::new("sorts E L . subsort E < L . op _:_ : E L -> L . op -_ : E -> E .").module;
    let precedences = |name| module.syntax.precedences(module.syntax.ops_named(name)[0]);
    assert_eq!(precedences("_:_"), Some((INFIX, vec![INFIX - 1, INFIX])));
    assert_eq!(precedences("-_"), Some((UNARY, vec![UNARY])));
}
