//! Cuts a text into units and commands, so that an error in one leaves the next readable.
//!
//! A period can also be a token of the user's syntax. It ends a sentence when the line ends, or when a keyword follows.

use super::ast::{Command, Item, Name};
use super::cursor::{Cursor, without_period};
use super::{command, slips, unit};
use crate::syntax::keywords::{
    COMMAND_WORDS, DECLARATION_WORDS, END_WORDS, LACKING_LINES, LACKING_WORDS, UNIT_WORDS, is_in, missing_period,
    starts_item,
};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Diagnostic, Span, Token, quoted};

/// Commands that need no period.
const LINE_WORDS: &[&str] = &["load", "sload", "in", "help", "quit", "q", "eof", "quit.", "q.", "help."];
/// Commands of one word, with their period.
const ENDED_WORDS: &[&str] = &["expand.", "continue.", "cont."];

/// What a text holds next.
pub enum Next {
    Item(Item, Span),
    /// With the first word of what could not be read.
    Error(Diagnostic, String),
    /// The text ends inside a command, which may be this one if only its period is missing.
    Unended(Result<Command, Diagnostic>, Span),
    End,
}

/// Full Maude writes its units and commands in parentheses.
#[derive(Clone, Copy, PartialEq)]
enum Wrapping {
    Bare,
    Parentheses,
}

/// How a command's tokens ended.
#[derive(PartialEq)]
enum Ending {
    Complete,
    EndOfText,
}

pub struct Reader<'a> {
    cursor: Cursor<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, source: u32, offset: usize) -> Self {
        Self { cursor: Cursor::new(Lexer::new(text, source, offset)) }
    }

    /// Where the next item starts.
    pub fn offset(&self) -> usize {
        let lexer = &self.cursor.lexer;
        let next = self.cursor.ahead.as_ref().map(|token| token.span);
        let fault = lexer.fault.as_ref().and_then(|fault| fault.span);
        next.or(fault).map_or(lexer.text.len(), |span| span.start as usize)
    }

    pub fn read(&mut self) -> Next {
        if self.cursor.take_if(|token| token.is("(")).is_none() {
            return self.item(Wrapping::Bare);
        }
        if self.cursor.ahead.is_none() {
            let error = Diagnostic::at(self.last_character(), "nothing follows this parenthesis");
            return Next::Error(error.unfinished(), String::new());
        }
        let next = self.item(Wrapping::Parentheses);
        self.cursor.take_if(|token| token.is(")"));
        next
    }

    fn item(&mut self, wrapping: Wrapping) -> Next {
        let Some(first) = self.cursor.ahead.clone() else {
            return self.cursor.lexer.fault.take().map_or(Next::End, |fault| Next::Error(fault, String::new()));
        };
        if is_in(&first, UNIT_WORDS) {
            return match unit::read(&mut self.cursor, &first) {
                Ok((unit, span)) => Next::Item(Item::Unit(unit.into()), span),
                Err(error) => Next::Error(error, String::new()),
            };
        }
        if is_in(&first, LINE_WORDS) || is_in(&first, LACKING_LINES) {
            return self.line(&first, wrapping);
        }
        self.command(&first, wrapping)
    }

    fn last_character(&self) -> Span {
        let text = self.cursor.lexer.text.trim_end();
        let start = text.char_indices().last().map_or(0, |(start, _)| start);
        self.cursor.lexer.span(start, text.len())
    }

    /// A command that ends with its line, or with a period before that.
    fn line(&mut self, first: &Token, wrapping: Wrapping) -> Next {
        let lexer = &self.cursor.lexer;
        let start = first.span.end as usize;
        let line = up_to_comment_or_period(&lexer.text[start..lexer.line_end()]);
        let padded = without_closers(line, wrapping);
        let argument = padded.trim_start();
        let end = start + padded.len();
        let span = lexer.span(end - argument.len(), end);
        self.cursor.jump_to(start + line.len());

        let error = |message: String| Next::Error(Diagnostic::at(first.span, message), first.text.to_string());
        let command = match first.text.trim_end_matches('.') {
            "quit" | "q" => Command::Quit,
            "eof" => Command::Eof,
            "help" if argument.is_empty() => Command::Help(None),
            "help" => Command::Help(Some(Name { text: argument.into(), span })),
            word if LACKING_LINES.contains(&word) => return error(lacking(word)),
            word if argument.is_empty() => return error(format!("`{word}` needs a file name")),
            _ => Command::Load(command::file_name(argument, span)),
        };
        Next::Item(Item::Command(command), first.span.to(span))
    }

    fn command(&mut self, first: &Token, wrapping: Wrapping) -> Next {
        let mut tokens = Vec::with_capacity(24);
        let ending = self.take_command(first, wrapping, &mut tokens);
        let span = first.span.to(tokens.last().unwrap_or(first).span);
        if ending == Ending::EndOfText {
            return match self.cursor.lexer.fault.take() {
                Some(fault) => Next::Unended(Err(fault), span),
                None => Next::Unended(self.parse(first, &tokens), span),
            };
        }
        match self.parse(first, &tokens) {
            Ok(command) => Next::Item(Item::Command(command), span),
            Err(error) => Next::Error(error.finished(), first.text.trim_end_matches('.').into()),
        }
    }

    /// Takes the tokens up to the command's period, and leaves that out.
    fn take_command(&mut self, first: &Token, wrapping: Wrapping, tokens: &mut Vec<Token>) -> Ending {
        let is_command = starts_command(first);
        let mut depth = 0;
        while let Some(token) = self.cursor.take() {
            depth += token.nesting();
            if token.text.ends_with('.') && self.ends_command(&token, depth, wrapping) {
                tokens.extend(without_period(token));
                return Ending::Complete;
            }
            tokens.push(token);
            if is_command {
                self.cursor.take_meta_module(tokens);
            } else if self.cursor.ahead.as_ref().is_none_or(starts_item) {
                // This may be prose or data, so reading starts again on the next line that can be a command.
                return Ending::Complete;
            }
        }
        Ending::EndOfText
    }

    /// For a token that ends in a period, inside so many parentheses.
    fn ends_command(&self, token: &Token, depth: isize, wrapping: Wrapping) -> bool {
        if token.is("s.t.") {
            return false;
        }
        let closes = |next: &Token| wrapping == Wrapping::Parentheses && next.is(")");
        let starts_another = |next: &Token| token.is(".") && (is_in(next, COMMAND_WORDS) || next.is("fmod"));
        self.cursor.is_at_line_end()
            || (depth == 0 && self.cursor.ahead_is(|next| closes(next) || starts_another(next)))
    }

    fn parse(&self, first: &Token, tokens: &[Token]) -> Result<Command, Diagnostic> {
        if !starts_command(first) {
            return Err(slips::explain(tokens, unknown(first)));
        }
        if is_in(first, LACKING_WORDS) {
            return Err(Diagnostic::at(first.span, lacking(&first.text)));
        }
        command::parse(tokens, self.cursor.lexer.text)
            .map_err(|error| missing_period(slips::explain(tokens, error), tokens))
    }
}

fn starts_command(first: &Token) -> bool {
    // A brace opens the options of `vu-narrow`.
    first.is("{") || is_in(first, COMMAND_WORDS) || is_in(first, LACKING_WORDS) || is_in(first, ENDED_WORDS)
}

/// The part of a line that belongs to its command, with the period. Nothing inside quotes ends it.
fn up_to_comment_or_period(line: &str) -> &str {
    let unquoted = line.rfind('"').unwrap_or(0);
    let marks = [" ***", " ---", "\t***", "\t---", " . "];
    let Some(stop) = marks.iter().filter_map(|mark| line[unquoted..].find(mark)).min() else { return line };
    let stop = unquoted + stop;
    if line[stop..].starts_with(" . ") { &line[..stop + 2] } else { &line[..stop] }
}

/// Takes off the closing parenthesis and the period. The periods of a path such as `..` stay.
fn without_closers(line: &str, wrapping: Wrapping) -> &str {
    let mut line = line.trim_end();
    if wrapping == Wrapping::Parentheses {
        line = line.strip_suffix(')').unwrap_or(line).trim_end();
    }
    match line.strip_suffix('.') {
        Some(rest) if !rest.ends_with('.') => rest.trim_end(),
        _ => line,
    }
}

fn lacking(word: &str) -> String {
    format!(
        "Maude's `{word}` command is not supported: glints works with equations, variants, unification and narrowing"
    )
}

fn unknown(first: &Token) -> Diagnostic {
    let error = Diagnostic::at(first.span, format!("unknown command {}", quoted(&first.text)));
    if is_in(first, DECLARATION_WORDS) || is_in(first, END_WORDS) {
        return error.note("declarations belong between `fmod NAME is` and `endfm`");
    }
    error.suggest(&first.text, COMMAND_WORDS.iter().chain(UNIT_WORDS).copied()).note("`help` lists the commands")
}

#[test]
fn an_error_leaves_the_next_item_readable() {
    let mut reader = Reader::new("some prose\nreduce a . b . fmod M is endfm", 0, 0);
    assert!(matches!(reader.read(), Next::Error(_, word) if word == "some"));
    assert!(matches!(reader.read(), Next::Item(Item::Command(_), Span { start: 11, end: 23, .. })));
    assert!(matches!(reader.read(), Next::Item(Item::Unit(_), _)));
    assert!(matches!(reader.read(), Next::End));
}
