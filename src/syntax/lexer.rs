//! Splits text into Maude's tokens and passes over its comments.

use compact_str::CompactString;

use super::diagnostic::Diagnostic;
use super::token::{Span, Token};

pub fn is_special(character: char) -> bool {
    matches!(character, '(' | ')' | '[' | ']' | '{' | '}' | ',')
}

/// No-break and zero-width spaces come along with text pasted from documents.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

#[derive(Clone)]
pub struct Lexer<'a> {
    pub text: &'a str,
    source: u32,
    pub offset: usize,
    /// A comment or string that does not end.
    pub fault: Option<Diagnostic>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, source: u32, offset: usize) -> Self {
        Self { text, source, offset, fault: None }
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        Span { source: self.source, start: start as u32, end: end as u32 }
    }

    pub fn line_end(&self) -> usize {
        self.text[self.offset..].find('\n').map_or(self.text.len(), |length| self.offset + length)
    }

    /// Moves to the next token.
    fn skip_blanks(&mut self) -> Gap {
        let start = self.offset;
        // Most tokens follow the last one at once, or after one space.
        if self.text.as_bytes().get(self.offset) == Some(&b' ') {
            self.offset += 1;
        }
        if let Some(b'(' | b')' | b',' | b'.'..=b'~') = self.text.as_bytes().get(self.offset) {
            return if start == 0 { Gap::NewLine } else { Gap::SameLine };
        }
        self.skip_spaces();
        while self.is_at_comment() {
            self.skip_comment();
            self.skip_spaces();
        }
        if start == 0 || self.text[start..self.offset].contains('\n') { Gap::NewLine } else { Gap::SameLine }
    }

    fn skip_spaces(&mut self) {
        self.offset = self.text.len() - self.text[self.offset..].trim_start_matches(is_space).len();
    }

    fn is_at_comment(&self) -> bool {
        let rest = &self.text[self.offset..];
        rest.starts_with("***") || rest.starts_with("---") || (self.offset == 0 && rest.starts_with("#!"))
    }

    /// A comment runs to the end of its line, unless it starts with a parenthesis.
    fn skip_comment(&mut self) {
        let body = self.text.get(self.offset + 3..).unwrap_or_default().trim_start_matches([' ', '\t']);
        if !body.starts_with('(') {
            self.offset = self.line_end();
            return;
        }
        let open = self.text.len() - body.len();
        if let Some(length) = block_length(body) {
            self.offset = open + length;
            return;
        }
        let fault = Diagnostic::at(self.span(self.offset, open + 1), "this comment's parenthesis is never closed");
        self.fault = Some(fault.unfinished());
        self.offset = self.text.len();
    }
}

/// What lies between two tokens.
#[derive(PartialEq)]
enum Gap {
    SameLine,
    NewLine,
}

/// The length of the parenthesised text that starts `text`. A parenthesis after a backquote does not count.
fn block_length(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    let mut escaped = false;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' if !escaped => depth += 1,
            b')' if !escaped => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(at + 1);
        }
        escaped = byte == b'`';
    }
    None
}

/// The length of the string literal that starts `text`, if it ends on its line.
fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (_, b'\\') => drop(bytes.next()),
            (at, b'"') => return Some(at + 1),
            (_, b'\n') => return None,
            _ => {}
        }
    }
}

/// Whether a token has a quote that nothing closes.
pub fn has_open_string(mut token: &str) -> bool {
    while let Some(start) = token.bytes().position(|byte| byte == b'"') {
        let Some(length) = string_length(&token[start..]) else { return true };
        token = &token[start + length..];
    }
    false
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        let starts_line = self.skip_blanks() == Gap::NewLine;
        let start = self.offset;
        // Half the tokens of a term in prefix form are the first three.
        let text = match self.text.as_bytes().get(start)? {
            b'(' => CompactString::const_new("("),
            b')' => CompactString::const_new(")"),
            b',' => CompactString::const_new(","),
            _ => self.text[start..][..token_length(&self.text[start..])].into(),
        };
        self.offset += text.len();
        Some(Token { text, span: self.span(start, self.offset), starts_line })
    }
}

/// The length of the token that starts `rest`.
fn token_length(rest: &str) -> usize {
    let mut length = 0;
    loop {
        length +=
            rest.as_bytes()[length..].iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b':').count();
        let Some(character) = rest[length..].chars().next() else { break };
        match character {
            _ if is_special(character) && length == 0 => return 1,
            _ if is_special(character) || is_space(character) => break,
            '`' if rest[length + 1..].starts_with(is_special) => length += 2,
            '"' => length += string_length(&rest[length..]).unwrap_or(1),
            _ => length += character.len_utf8(),
        }
    }
    length
}

#[test]
fn brackets_stand_alone_and_comments_are_passed_over() {
    let tokens: Vec<Token> = Lexer::new("f(X:[Nat]) ***( a (b) )\n \"c d\" --- e", 0, 0).collect();
    let texts: Vec<&str> = tokens.iter().map(|token| token.text.as_str()).collect();
    assert_eq!(texts, ["f", "(", "X:", "[", "Nat", "]", ")", "\"c d\""]);
    assert!(tokens[7].starts_line && !tokens[6].starts_line);
}
