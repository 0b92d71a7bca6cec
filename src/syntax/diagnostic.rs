//! Messages about places in the input.

use super::token::Span;

const LONGEST_QUOTE: usize = 60;
/// A suggestion differs from the name in at most a third of its characters, and in at most this many.
const MOST_TYPOS: usize = 3;

/// An error or a warning, with its place and cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Option<Span>,
    /// Lines that follow the quoted place: a near name, the readings of an ambiguous term, what to do.
    pub notes: Vec<String>,
    /// The input was right as far as it went, so at the prompt more of it may follow.
    pub unfinished: bool,
    /// Maude would have taken the input: it met a limit of ours, or a choice that we refuse to guess.
    pub our_limit: bool,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), span: None, notes: Vec::new(), unfinished: false, our_limit: false }
    }

    pub fn at(span: Span, message: impl Into<String>) -> Self {
        let is_somewhere = span.source != Span::NOWHERE.source;
        Self { span: is_somewhere.then_some(span), ..Self::new(message) }
    }

    pub fn unfinished(self) -> Self {
        Self { unfinished: true, ..self }
    }

    /// The sentence has had its period, so nothing more can follow.
    pub fn finished(self) -> Self {
        Self { unfinished: false, ..self }
    }

    pub fn our_limit(self) -> Self {
        Self { our_limit: true, ..self }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Suggests the candidate nearest to `name`, if one is near.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let length = name.chars().count();
        let tolerance = length.div_ceil(3).min(MOST_TYPOS);
        let lowercase = name.to_lowercase();
        let mut near = Vec::new();
        for other in candidates {
            if other == name || other.len().abs_diff(name.len()) >= 8 {
                continue;
            }
            let distance = strsim::osa_distance(&lowercase, &other.to_lowercase());
            if distance <= tolerance && distance < length {
                near.push((distance, other));
            }
        }
        match near.into_iter().min() {
            Some((_, nearest)) => self.note(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }
}

/// A token for a message, shortened if it is very long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}
