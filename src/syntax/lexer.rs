//! Splits text into Maude's tokens and passes over its comments.

use compact_str::CompactString;

use super::{Diagnostic, Span, Token};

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

    /// Moves to the next token, and says whether a line ended on the way.
    fn skip_blanks(&mut self) -> bool {
        let mut new_line = self.offset == 0;
        // Most tokens follow the last one at once, or after one space.
        self.offset += usize::from(self.text.as_bytes().get(self.offset) == Some(&b' '));
        if let Some(b'(' | b')' | b',' | b'.'..=b'~') = self.text.as_bytes().get(self.offset) {
            return new_line;
        }
        loop {
            let rest = &self.text[self.offset..];
            let word = rest.trim_start_matches(is_space);
            new_line |= rest[..rest.len() - word.len()].contains('\n');
            self.offset += rest.len() - word.len();
            if !word.starts_with("***") && !word.starts_with("---") && (self.offset > 0 || !word.starts_with("#!")) {
                return new_line;
            }
            let block =
                word.get(3..).map(|after| after.trim_start_matches([' ', '\t'])).filter(|after| after.starts_with('('));
            match block {
                Some(block) => new_line |= self.skip_block(self.text.len() - block.len()),
                None => self.offset = self.line_end(),
            }
        }
    }

    fn skip_block(&mut self, open: usize) -> bool {
        let (mut depth, mut escaped) = (0usize, false);
        let close = self.text[open..].bytes().position(|byte| {
            match byte {
                b'(' if !escaped => depth += 1,
                b')' if !escaped => depth -= 1,
                _ => {}
            }
            escaped = byte == b'`';
            depth == 0
        });
        if close.is_none() {
            let fault = Diagnostic::at(self.span(self.offset, open + 1), "this comment's parenthesis is never closed");
            self.fault = Some(fault.unfinished(true));
        }
        self.offset = close.map_or(self.text.len(), |close| open + close + 1);
        self.text[open..self.offset].contains('\n')
    }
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
        let starts_line = self.skip_blanks();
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
