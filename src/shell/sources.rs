//! The texts that the shell has read, and messages that quote them.

use std::ops::Range;
use std::rc::Rc;

pub use codespan_reporting::diagnostic::Severity;
use codespan_reporting::diagnostic::{Diagnostic as Report, Label};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config};

use crate::syntax::{Diagnostic, Span};
use crate::view::Style;
use crate::view::model::Location;

/// Of a longer line, this many bytes on each side of the place are quoted.
const CONTEXT: usize = 70;

/// Characters that documents put in the place of syntax.
const LOOK_ALIKES: &[(&str, &str, &str)] = &[
    ("“”„", "a curly quote", "\""),
    ("‘’", "a curly apostrophe", "'"),
    ("→⟶↦", "an arrow", "->"),
    ("⇒⟹", "a double arrow", "=>"),
    ("⇝↝", "a wavy arrow", "~>"),
    ("−", "a minus sign", "-"),
    ("–‐‑", "a typographic dash", "-"),
    ("—", "a long dash", "---"),
    ("∗×", "a mathematical star", "*"),
    ("∧", "a logical and", "/\\"),
    ("≤", "a less-or-equal sign", "<="),
    ("˜∼", "a typographic tilde", "~"),
    ("ﬁ", "a ligature", "fi"),
    ("ﬂ", "a ligature", "fl"),
    ("…", "an ellipsis", "..."),
];

struct Source {
    name: String,
    text: Rc<str>,
    /// The lines of the same input that came before the text.
    lines_before: usize,
}

#[derive(Default)]
pub struct Sources(Vec<Source>);

/// The part of one line that a message quotes.
#[derive(Default)]
struct Excerpt<'a> {
    name: &'a str,
    text: String,
    line: usize,
    /// The columns that were cut off its start.
    skipped: usize,
    /// The bytes of `text` that the message points at.
    marked: Range<usize>,
}

impl<'a> Files<'a> for Excerpt<'a> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _: usize) -> Result<usize, Error> {
        Ok(0)
    }

    fn line_number(&'a self, (): (), _: usize) -> Result<usize, Error> {
        Ok(self.line)
    }

    fn column_number(&'a self, (): (), _: usize, byte: usize) -> Result<usize, Error> {
        Ok(1 + self.skipped + self.text[..byte].chars().count())
    }

    fn line_range(&'a self, (): (), _: usize) -> Result<Range<usize>, Error> {
        Ok(0..self.text.len())
    }
}

/// Text that is safe to send to a terminal: control characters become their pictures.
pub fn printable(text: &str) -> String {
    let shown = |character: char| match character {
        '\n' | '\t' => character,
        '\u{c}' | '\u{b}' | '\u{1a}' => ' ',
        '\0'..='\u{1f}' => char::from_u32(0x2400 + character as u32).unwrap_or(character),
        '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    if is_plain(text.as_bytes()) {
        text.into()
    } else {
        text.replace("\r\n", "\n").replace('\r', "\n").chars().map(shown).collect()
    }
}

/// Whether the text is printable ASCII. The loop has no early exit, so that it is vectorised.
pub fn is_plain(bytes: &[u8]) -> bool {
    bytes.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~' | b'\n' | b'\t'))
}

impl Sources {
    /// The text is printable.
    pub fn add(&mut self, name: &str, text: Rc<str>, lines_before: usize) -> u32 {
        self.0.push(Source { name: printable(name), text, lines_before });
        self.0.len() as u32 - 1
    }

    /// Forgets the newest source, to which nothing may point any more.
    pub fn discard(&mut self, source: u32) {
        if source as usize + 1 == self.0.len() {
            self.0.pop();
        }
    }

    /// The text that a span covers.
    pub fn text(&self, span: Span) -> Option<&str> {
        self.0.get(span.source as usize)?.text.get(span.start as usize..span.end as usize)
    }

    pub fn locate(&self, span: Span) -> Option<Location> {
        let source = self.0.get(span.source as usize)?;
        let before = source.text.get(..span.start as usize)?;
        let line = source.lines_before + 1 + before.bytes().filter(|&byte| byte == b'\n').count();
        let column = 1 + before.rsplit('\n').next()?.chars().count();
        Some(Location { file: source.name.clone(), line, column })
    }

    fn excerpt(&self, span: Span) -> Option<Excerpt<'_>> {
        let source = self.0.get(span.source as usize)?;
        let (before, after) = source.text.split_at_checked(span.start as usize)?;
        let left = before.rsplit('\n').next()?;
        let right = after.split('\n').next()?;

        // A long line is cut on both sides. The room that its left part does not need goes to its right part.
        let cut = next_boundary(left, left.len().saturating_sub(CONTEXT));
        let kept = next_boundary(right, 2 * CONTEXT - left.len().min(CONTEXT));
        let opening = if cut > 0 { "..." } else { "" };
        let closing = if kept < right.len() { "..." } else { "" };

        let start = opening.len() + left.len() - cut;
        let length = kept.min(span.end.saturating_sub(span.start) as usize);
        Some(Excerpt {
            name: &source.name,
            text: [opening, &left[cut..], &right[..kept], closing].concat(),
            line: source.lines_before + 1 + before.matches('\n').count(),
            skipped: left[..cut].chars().count().saturating_sub(opening.len()),
            marked: start..start + length,
        })
    }

    pub fn render(&self, diagnostic: &Diagnostic, severity: Severity, style: Style) -> Vec<u8> {
        let message = printable(&diagnostic.message);
        let mut report = Report::new(severity).with_message(&message);
        let excerpt = diagnostic.span.and_then(|span| self.excerpt(span));
        if let Some(excerpt) = &excerpt {
            report.labels.push(Label::primary((), excerpt.marked.clone()));
            if severity == Severity::Error {
                report.notes = look_alikes(&excerpt.text);
            }
        }
        report.notes.extend(diagnostic.notes.iter().map(|note| printable(note)));

        let chars = if style.unicode { Chars::box_drawing() } else { Chars::ascii() };
        let config = Config { chars, ..Config::default() };
        let mut buffer = if style.color { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &config, &excerpt.unwrap_or_default(), &report) {
            Ok(()) => buffer.into_inner(),
            Err(_) => format!("error: {message}\n").into_bytes(),
        }
    }
}

/// The first place from `offset` on where the text can be cut, or its end.
fn next_boundary(text: &str, offset: usize) -> usize {
    (offset..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

/// A note for each character of the line that was probably meant as syntax.
fn look_alikes(line: &str) -> Vec<String> {
    let mut notes = Vec::new();
    for &(characters, name, meant) in LOOK_ALIKES {
        if let Some(found) = line.chars().find(|&character| characters.contains(character)) {
            notes.push(format!("the line has {name}, `{found}` (U+{:04X}); Maude syntax has `{meant}`", found as u32));
        }
    }
    notes
}
