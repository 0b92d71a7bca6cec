//! The text of a command's terms, for a second reading in a model's syntax.

use crate::syntax::{Diagnostic, Token};

/// Maude's tokens, put together again.
pub struct Line<'a> {
    tokens: &'a [Token],
    pub text: String,
    /// Where each token starts in the text.
    starts: Vec<usize>,
}

impl<'a> Line<'a> {
    /// There is at least one token.
    pub fn of(tokens: &'a [Token]) -> Self {
        let mut line = Self { tokens, text: String::new(), starts: Vec::new() };
        let mut end = tokens[0].span.start;
        for token in tokens {
            if token.span.start != end {
                line.text.push(' ');
            }
            line.starts.push(line.text.len());
            line.text += &token.text;
            end = token.span.end;
        }
        line
    }

    /// Moves an error from its place in the text to the token there.
    pub fn placed(&self, error: Diagnostic) -> Diagnostic {
        let Some(offset) = error.span.map(|span| span.start as usize) else { return error };
        let token = &self.tokens[self.starts.partition_point(|&start| start <= offset) - 1];
        if offset >= self.text.len() {
            let message = error.message.replace("the file ends", "the command ends");
            return Diagnostic::at(token.span, message).unfinished();
        }
        Diagnostic { span: Some(token.span), ..error }
    }
}

/// If neither syntax can read a text, it is probably meant in the one that got further.
pub fn more_telling(in_maude: Diagnostic, in_model: Diagnostic) -> Diagnostic {
    let start = |error: &Diagnostic| error.span.map(|span| span.start);
    if start(&in_maude) > start(&in_model) { in_maude } else { in_model }
}
