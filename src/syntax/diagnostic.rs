//! Messages about places in the input.

use super::token::Span;

/// An error or a warning, with its place and cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Option<Span>,
    /// Lines that follow the quoted place: a near name, the readings of an ambiguous term, what to do.
    pub notes: Vec<String>,
    /// The input was right as far as it went, so at the prompt more of it may follow.
    pub unfinished: bool,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), span: None, notes: Vec::new(), unfinished: false }
    }

    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span).filter(|span| span.source != Span::NOWHERE.source), ..Self::new(message) }
    }

    pub fn unfinished(self, unfinished: bool) -> Self {
        Self { unfinished, ..self }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Suggests the candidate nearest to `name`, if one is near.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let (lower, tolerance) = (name.to_lowercase(), name.chars().count().div_ceil(3).min(3));
        let similar = candidates.into_iter().filter(|&other| other != name && other.len().abs_diff(name.len()) < 8);
        let ranked = similar.map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
        match ranked.filter(|&(distance, _)| distance <= tolerance && distance < name.chars().count()).min() {
            Some((_, near)) => self.note(format!("did you mean `{near}`?")),
            None => self,
        }
    }
}

/// A token for a message, shortened if it is very long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}
