//! A place in a model's text, and the tokens that can stand there. To look ahead, copy the cursor.

use crate::syntax::{Diagnostic, Span, quoted};

/// It always stands at a token: blanks and comments are passed as soon as they are reached.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    source: u32,
    offset: usize,
    /// Where the token before ended.
    last_end: usize,
}

pub fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Spaces without width come along with text pasted from documents.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// The length of the comment that starts `text`, unless none does or it is never closed. Block comments nest.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    if !text.starts_with("/*") {
        return None;
    }
    let mut depth = 1;
    let mut length = 2;
    while depth > 0 {
        match text.as_bytes().get(length..length + 2)? {
            b"/*" => {
                depth += 1;
                length += 2;
            }
            b"*/" => {
                depth -= 1;
                length += 2;
            }
            _ => length += 1,
        }
    }
    Some(length)
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, source: u32) -> Self {
        let mut cursor = Self { text, source, offset: 0, last_end: 0 };
        cursor.advance(0);
        cursor
    }

    pub fn offset(self) -> usize {
        self.offset
    }

    pub fn rest(self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Takes `length` bytes as a token, and moves to the next one.
    pub fn advance(&mut self, length: usize) {
        if length > 0 {
            self.offset += length;
            self.last_end = self.offset;
        }
        loop {
            self.offset = self.text.len() - self.rest().trim_start_matches(is_blank).len();
            let Some(length) = comment_length(self.rest()) else { return };
            self.offset += length;
        }
    }

    /// A copy that has taken `length` bytes.
    pub fn after(mut self, length: usize) -> Self {
        self.advance(length);
        self
    }

    /// Whether no token is left. A comment at which the cursor has stopped is one that is never closed.
    pub fn is_exhausted(self) -> bool {
        self.rest().is_empty() || self.at("/*")
    }

    pub fn starts_line(self) -> bool {
        self.last_end == 0 || self.text[self.last_end..self.offset].contains('\n')
    }

    pub fn is_at_margin(self) -> bool {
        self.text[..self.offset].ends_with('\n')
    }

    /// The last character of the token before.
    pub fn previous(self) -> Option<char> {
        self.text[..self.last_end].chars().next_back()
    }

    pub fn at(self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub fn at_any(self, signs: &[&str]) -> bool {
        signs.iter().any(|sign| self.at(sign))
    }

    /// Takes the sign if it stands here, and says whether it did.
    pub fn eat(&mut self, sign: &str) -> bool {
        let found = self.at(sign);
        if found {
            self.advance(sign.len());
        }
        found
    }

    pub fn eat_any(&mut self, signs: &[&str]) -> bool {
        signs.iter().any(|sign| self.eat(sign))
    }

    /// Like [`Self::eat`], for a whole word.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(word)
    }

    pub fn at_word(self, word: &str) -> bool {
        self.rest().strip_prefix(word).is_some_and(|after| !after.starts_with(is_letter))
    }

    /// The longest run of such characters from here on.
    pub fn run(self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        &rest[..rest.len() - rest.trim_start_matches(belongs).len()]
    }

    /// The identifier that stands here. It is empty if there is none.
    pub fn word(self) -> &'a str {
        if self.at("_") { "" } else { self.run(is_letter) }
    }

    /// A word such as `diffie-hellman`.
    pub fn hyphenated(self) -> &'a str {
        self.run(|character| is_letter(character) || character == '-')
    }

    pub fn digits(self) -> &'a str {
        self.run(|character| character.is_ascii_digit())
    }

    pub fn after_word(self) -> Self {
        self.after(self.word().len())
    }

    /// The `'text'` that stands here, with its quotes. It ends on its line.
    pub fn name(self) -> Option<&'a str> {
        let inside = self.rest().strip_prefix('\'')?;
        let length = inside.find(['\'', '\n'])?;
        inside[length..].starts_with('\'').then(|| &self.rest()[..length + 2])
    }

    /// The quoted name, the word or else the one character that stands here.
    pub fn token(self) -> &'a str {
        if let Some(name) = self.name() {
            return name;
        }
        let word = self.run(is_letter);
        if !word.is_empty() {
            return word;
        }
        &self.rest()[..self.rest().chars().next().map_or(0, char::len_utf8)]
    }

    pub fn skip_token(&mut self) {
        self.advance(self.token().len());
    }

    /// The place of the next `length` bytes.
    pub fn span(self, length: usize) -> Span {
        Span { source: self.source, start: self.offset as u32, end: (self.offset + length) as u32 }
    }

    /// The text of the tokens that were taken since `start`.
    pub fn text_since(self, start: Self) -> &'a str {
        &self.text[start.offset..self.last_end.max(start.offset)]
    }

    /// The place of those tokens.
    pub fn since(self, start: Self) -> Span {
        start.span(self.text_since(start).len())
    }

    /// A message about the token that stands here.
    pub fn fault(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span(self.token().len()), message)
    }

    pub fn unexpected(self, expected: &str) -> Diagnostic {
        if self.at("/*") {
            Diagnostic::at(self.span(2), "this comment is never closed")
        } else if self.rest().is_empty() {
            let place = Self { offset: self.last_end, ..self }.span(0);
            Diagnostic::at(place, format!("the file ends too early; expected {expected}"))
        } else {
            self.fault(format!("unexpected {}; expected {expected}", quoted(self.token())))
        }
    }
}
