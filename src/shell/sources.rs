//! The texts that the shell has read, and messages that quote them.

use std::ops::Range;
use std::rc::Rc;

use codespan_reporting::diagnostic::{Diagnostic as Report, Label, Severity};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config};

use crate::syntax::{Diagnostic, Span};
use crate::view::Style;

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

pub struct Source {
    pub name: String,
    pub text: Rc<str>,
    /// The lines of the same input that came before the text.
    pub lines_before: usize,
}

#[derive(Default)]
pub struct Sources(Vec<Source>);

/// The part of one line that a message quotes.
struct Excerpt<'a> {
    name: &'a str,
    text: String,
    line: usize,
    /// The columns that were cut off its start.
    skipped: usize,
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

    fn excerpt(&self, span: Span) -> Option<(Excerpt<'_>, Range<usize>)> {
        let Source { name, text, lines_before } = self.0.get(span.source as usize)?;
        let (before, after) = text.split_at_checked(span.start as usize)?;
        let (line_start, rest) = (before.rsplit('\n').next()?, after.split('\n').next()?);
        let cut = (line_start.len().saturating_sub(CONTEXT)..).find(|&at| line_start.is_char_boundary(at))?;
        let kept =
            (rest.len().min(2 * CONTEXT - line_start.len().min(CONTEXT))..).find(|&at| rest.is_char_boundary(at))?;
        let [opening, closing] = [cut > 0, kept < rest.len()].map(|clipped| if clipped { "..." } else { "" });
        let start = opening.len() + line_start.len() - cut;
        let excerpt = Excerpt {
            name,
            text: [opening, &line_start[cut..], &rest[..kept], closing].concat(),
            line: lines_before + 1 + before.bytes().filter(|&byte| byte == b'\n').count(),
            skipped: line_start[..cut].chars().count().saturating_sub(opening.len()),
        };
        Some((excerpt, start..start + kept.min(span.end.saturating_sub(span.start) as usize)))
    }

    pub fn render(&self, diagnostic: &Diagnostic, is_error: bool, style: Style) -> Vec<u8> {
        let place = diagnostic.span.and_then(|span| self.excerpt(span));
        let strays = place.iter().filter(|_| is_error).flat_map(|(excerpt, _)| {
            LOOK_ALIKES.iter().filter_map(|&(characters, name, meant)| {
                let found = excerpt.text.chars().find(|&character| characters.contains(character))?;
                Some(format!("the line has {name}, `{found}` (U+{:04X}); Maude syntax has `{meant}`", found as u32))
            })
        });
        let notes = strays.chain(diagnostic.notes.iter().map(|note| printable(note))).collect();
        let labels = place.iter().map(|(_, range)| Label::primary((), range.clone())).collect();
        let severity = if is_error { Severity::Error } else { Severity::Warning };
        let report =
            Report::new(severity).with_message(printable(&diagnostic.message)).with_labels(labels).with_notes(notes);
        let excerpt =
            place.map_or(Excerpt { name: "", text: String::new(), line: 0, skipped: 0 }, |(excerpt, _)| excerpt);
        let config =
            Config { chars: if style.unicode { Chars::box_drawing() } else { Chars::ascii() }, ..Config::default() };
        let mut buffer = if style.color { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &config, &excerpt, &report) {
            Ok(()) => buffer.into_inner(),
            Err(_) => format!("error: {}\n", printable(&diagnostic.message)).into_bytes(),
        }
    }
}
