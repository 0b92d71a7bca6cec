//! Finds the tokens in which two texts differ: those outside a longest common subsequence, by dynamic programming.

use crate::util::{Map, Set};

const PUNCTUATION: [char; 7] = ['(', ')', '[', ']', '{', '}', ','];

/// A word, a bracket or a comma, with the blank after it.
#[derive(Clone)]
pub struct Token {
    pub text: String,
    pub differs: bool,
}

/// The names of the variables in the two texts.
#[derive(Default)]
pub struct Twins {
    /// Each with the variable on the right that plays its part, if one does.
    pub left: Map<String, Option<String>>,
    pub right: Set<String>,
}

impl Twins {
    /// A variable is like its twin alone, whatever they are called.
    fn are_alike(&self, left: &Token, right: &Token) -> bool {
        match self.left.get(left.name()) {
            Some(twin) => twin.as_deref() == Some(right.name()),
            None => !self.right.contains(right.name()) && left.text.trim_end() == right.text.trim_end(),
        }
    }
}

impl Token {
    /// `X` for `X:Nat`.
    fn name(&self) -> &str {
        let word = self.text.trim_end();
        word.rsplit_once(':').map_or(word, |(name, _)| name)
    }
}

/// Each token counts as different until its like is found.
fn tokens(text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    for character in text.chars() {
        let is_in_word = |last: &Token| !last.text.ends_with(PUNCTUATION) && !last.text.ends_with(' ');
        // A parenthesis that opens arguments goes with its operator.
        let goes_on_word = character == '(' || !PUNCTUATION.contains(&character);
        match tokens.last_mut() {
            Some(last) if character == ' ' || (goes_on_word && is_in_word(last)) => last.text.push(character),
            _ => tokens.push(Token { text: character.into(), differs: true }),
        }
    }
    tokens
}

/// The tokens of each text. This takes quadratic time.
pub fn differences(left: &str, right: &str, twins: &Twins) -> [Vec<Token>; 2] {
    let mut left = tokens(left);
    let mut right = tokens(right);

    // `common[i][j]` is the length of a longest common subsequence of `left[i..]` and `right[j..]`.
    let mut common = vec![vec![0u16; right.len() + 1]; left.len() + 1];
    for i in (0..left.len()).rev() {
        for j in (0..right.len()).rev() {
            common[i][j] = if twins.are_alike(&left[i], &right[j]) {
                common[i + 1][j + 1] + 1
            } else {
                common[i + 1][j].max(common[i][j + 1])
            };
        }
    }

    // Follow one such subsequence from the start, passing over the token whose loss costs less.
    let mut i = 0;
    let mut j = 0;
    while i < left.len() && j < right.len() {
        if twins.are_alike(&left[i], &right[j]) {
            left[i].differs = false;
            right[j].differs = false;
            i += 1;
            j += 1;
        } else if common[i + 1][j] >= common[i][j + 1] {
            i += 1;
        } else {
            j += 1;
        }
    }
    [left, right]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_differs_is_marked() {
        let twins =
            Twins { left: Map::from_iter([("X".into(), Some("Y".into()))]), right: Set::from_iter(["Y".into()]) };
        let [left, right] = differences("f(X, a)", "f(Y, b)", &twins);
        for (tokens, wanted) in [(left, "a"), (right, "b")] {
            let marked: Vec<&str> = tokens.iter().filter(|token| token.differs).map(|token| &*token.text).collect();
            assert_eq!(marked, [wanted]);
        }
    }
}
