//! Tokens, names, and their places in the input.

use compact_str::CompactString;

/// A range of bytes in one of the texts that the shell has read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub source: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// For a name that the input did not spell out.
    pub const NOWHERE: Self = Self { source: u32::MAX, start: 0, end: 0 };

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }
}

/// A Maude token as written: each of `( ) [ ] { } ,` stands alone unless it follows a backquote, a string keeps its
/// quotes, and anything else runs to the next space. So `X:[Nat]` is four tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub text: CompactString,
    pub span: Span,
    pub starts_line: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    /// By how much the token changes the depth of parentheses.
    #[inline]
    pub fn nesting(&self) -> isize {
        match self.text.as_bytes() {
            b"(" => 1,
            b")" => -1,
            _ => 0,
        }
    }
}

/// A name that may have been several tokens, such as `List{Nat}` or `_[_]`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// From the first to the last of some tokens.
pub fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}
