//! The tokens of a text, with a look at the next one.

use crate::syntax::keywords::{END_WORDS, UNIT_WORDS, is_in};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::Token;

/// Words after which `mod` or `view` can only start a term.
const BEFORE_TERM: &[&str] = &[
    "(", ",", "=", ":=", "==", "=/=", "=>", ":", ";", "<", "[", "{", "/\\", "if", "then", "else", "eq", "ceq", "red",
    "reduce",
];
/// The first words of units that, unlike `mod`, are no likely name of an operator.
const UNMISTAKABLE: &[&str] = &["fmod", "fth", "smod", "sth"];
/// The most tokens before the `is` of a module in a term.
const LONGEST_META_HEADER: usize = 30;

pub struct Cursor<'a> {
    pub lexer: Lexer<'a>,
    pub ahead: Option<Token>,
    /// No module inside a term ends before this offset, so the text up to it is not searched again.
    searched: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(mut lexer: Lexer<'a>) -> Self {
        Self { ahead: lexer.next(), lexer, searched: 0 }
    }

    #[inline]
    pub fn take(&mut self) -> Option<Token> {
        std::mem::replace(&mut self.ahead, self.lexer.next())
    }

    pub fn take_if(&mut self, test: impl FnOnce(&Token) -> bool) -> Option<Token> {
        if self.ahead_is(test) { self.take() } else { None }
    }

    pub fn ahead_is(&self, test: impl FnOnce(&Token) -> bool) -> bool {
        self.ahead.as_ref().is_some_and(test)
    }

    pub fn is_at_line_end(&self) -> bool {
        self.ahead.as_ref().is_none_or(|next| next.starts_line)
    }

    pub fn jump_to(&mut self, offset: usize) {
        self.lexer.offset = offset;
        self.ahead = self.lexer.next();
    }

    /// Adds a whole module to `tokens` if one stands next as a term, as at the meta-level: its periods and keywords
    /// end nothing.
    #[inline(always)]
    pub fn take_meta_module(&mut self, tokens: &mut Vec<Token>) {
        if self.ahead_is(|next| is_in(next, UNIT_WORDS) && next.span.start as usize >= self.searched)
            && let Some(length) = tokens.last().and_then(|previous| self.meta_module_length(previous))
        {
            for _ in 0..length {
                tokens.extend(self.take());
            }
        }
    }

    /// The number of tokens in the module that starts next, if it is a term and ends within the present parentheses.
    #[cold]
    fn meta_module_length(&mut self, previous: &Token) -> Option<usize> {
        let mut scout = Self { lexer: self.lexer.clone(), ahead: self.ahead.clone(), searched: 0 };
        let mut previous = previous.clone();
        let mut length = 0;
        let mut depth = 0;
        let mut has_header = false;
        // Modules that have been opened and not ended: one may stand inside another.
        let mut open = 0;
        while let Some(token) = scout.take() {
            length += 1;
            depth += token.nesting();
            has_header |= token.is("is");
            if opens_meta_module(&previous, &token, scout.ahead.as_ref()) {
                open += 1;
            } else if is_in(&token, END_WORDS) && has_header {
                open -= 1;
            }
            if open == 0 {
                return has_header.then_some(length);
            }
            if depth < 0 || (!has_header && length > LONGEST_META_HEADER) {
                break;
            }
            previous = token;
        }
        if has_header {
            self.searched = scout.lexer.offset;
        }
        None
    }
}

fn opens_meta_module(previous: &Token, word: &Token, next: Option<&Token>) -> bool {
    let has_quoted_name = next.is_some_and(|name| name.text.starts_with('\''));
    let is_mid_line = is_in(word, UNMISTAKABLE) && !word.starts_line;
    is_in(word, UNIT_WORDS) && (is_in(previous, BEFORE_TERM) || has_quoted_name || is_mid_line)
}

/// Takes the period off a token such as `Nat.`, or drops a token that is one.
pub fn without_period(mut token: Token) -> Option<Token> {
    token.text.pop();
    token.span.end -= 1;
    (!token.text.is_empty()).then_some(token)
}

#[test]
fn a_module_in_a_term_is_taken_with_the_modules_inside_it() {
    let mut cursor = Cursor::new(Lexer::new("= fmod 'A is f(mod 'B is endm) endfm , rest", 0, 0));
    let mut tokens = Vec::from_iter(cursor.take());
    cursor.take_meta_module(&mut tokens);
    assert!(cursor.ahead_is(|next| next.is(",")));
}
