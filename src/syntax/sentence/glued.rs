//! Finds a missing space in a declaration that does not parse, as in `op f :-> S` or `subsort A<B`, or a
//! comma in the place of one.
//!
//! Only blanks and brackets end a word, and an operator may well be called `_->_`. So a word is blamed only if the
//! declaration parses once that word is taken apart.

use super::phrase::{Rule, Sentence};
use crate::syntax::{Diagnostic, Token, quoted};

/// Longer ones first.
const SEPARATORS: &[&str] = &["::", "->", "~>", ":", "<"];
/// Each costs a parse of the whole declaration.
const MOST_SUSPECTS: usize = 16;

/// The error for a sentence that does not match `rule`, if a missing space is its cause.
pub fn glued_keyword(tokens: &[Token], rule: Rule) -> Option<Diagnostic> {
    glued_word(tokens, rule).or_else(|| comma_for_space(tokens, rule))
}

/// As in `vars X, Y : S` or `[assoc, comm]`.
fn comma_for_space(tokens: &[Token], rule: Rule) -> Option<Diagnostic> {
    let comma = tokens.iter().rfind(|token| token.is(","))?;
    let others: Vec<Token> = tokens.iter().filter(|token| !token.is(",")).cloned().collect();
    Sentence::new(&others).first_match(rule)?;
    Some(Diagnostic::at(comma.span, "names, sorts and attributes are separated by spaces, not by commas"))
}

fn glued_word(tokens: &[Token], rule: Rule) -> Option<Diagnostic> {
    let is_suspect = |&at: &usize| pieces(&tokens[at].text).len() > 1;
    let suspects: Vec<usize> = (0..tokens.len()).filter(is_suspect).take(MOST_SUSPECTS).collect();
    let parses = |split: &[usize]| Sentence::new(&taken_apart(tokens, split)).first_match(rule).is_some();
    // One word may be to blame, or several together. Names come first in a declaration, so later words are likelier.
    let alone = suspects.iter().rev().find(|&&at| parses(&[at]));
    let token = &tokens[*alone.or_else(|| suspects.last().filter(|_| parses(&suspects)))?];
    let message = format!("{} is read as one word: a space is missing", quoted(&token.text));
    Some(Diagnostic::at(token.span, message).note(format!("write {}", quoted(&pieces(&token.text).join(" ")))))
}

fn taken_apart(tokens: &[Token], split: &[usize]) -> Vec<Token> {
    let mut result = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if split.contains(&at) {
            result.extend(pieces(&token.text).into_iter().map(|piece| Token { text: piece.into(), ..*token }));
        } else {
            result.push(token.clone());
        }
    }
    result
}

/// The word, cut before and after each separator. The colon of `id:` belongs to it.
fn pieces(word: &str) -> Vec<&str> {
    if word.contains(['"', '_']) {
        return vec![word];
    }
    let mut pieces = Vec::new();
    let mut rest = word;
    if let Some(identity) = word.strip_prefix("id:") {
        pieces.push("id:");
        rest = identity;
    }
    while !rest.is_empty() {
        let length = match separator_at(rest) {
            Some(separator) => separator.len(),
            None => rest
                .char_indices()
                .map(|(at, _)| at)
                .find(|&at| separator_at(&rest[at..]).is_some())
                .unwrap_or(rest.len()),
        };
        pieces.push(&rest[..length]);
        rest = &rest[length..];
    }
    pieces
}

fn separator_at(text: &str) -> Option<&'static str> {
    SEPARATORS.iter().copied().find(|separator| text.starts_with(separator))
}

#[test]
fn a_word_is_cut_at_each_separator() {
    assert_eq!(pieces("f:Nat->Nat"), ["f", ":", "Nat", "->", "Nat"]);
    assert_eq!(pieces("id:nil"), ["id:", "nil"]);
    assert_eq!(pieces("_->_"), ["_->_"]);
}
