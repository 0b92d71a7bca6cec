//! Cuts a text into units and commands, so that an error in one leaves the next readable.
//!
//! A period can also be a token of the user's syntax. It ends a sentence when the line ends, or when a keyword follows.

use super::ast::{Command, Item, Name, Unit};
use super::{command, unit};
use crate::syntax::keywords::{
    COMMAND_WORDS, DECLARATION_WORDS, END_WORDS, LACKING_LINES, LACKING_WORDS, UNIT_WORDS, is_in, missing_period,
    starts_item,
};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Diagnostic, Span, Token, quoted};

/// Declarations that end in a term, which may have periods of its own.
const STATEMENT_WORDS: &[&str] = &["eq", "ceq", "cq", "mb", "cmb", "rl", "crl"];
/// Words after which `fmod` or `mod` can only start a term.
const BEFORE_TERM: &[&str] = &[
    "(", ",", "=", ":=", "==", "=/=", "=>", ":", ";", "<", "[", "{", "/\\", "if", "then", "else", "eq", "ceq", "red",
    "reduce",
];
const LONGEST_META_HEADER: usize = 30;

/// What a text holds next.
pub enum Next {
    Item(Item, Span),
    /// With the first word of what could not be read.
    Error(Diagnostic, String),
    /// The text ends inside a command, which may be this one if only its period is missing.
    Unended(Result<Command, Diagnostic>, Span),
    End,
}

pub struct Reader<'a> {
    lexer: Lexer<'a>,
    ahead: Option<Token>,
    /// No module inside a term ends before this offset, so the text up to it is not searched again.
    searched: usize,
}

/// Takes the period off a token such as `Nat.`, or drops a token that is one.
fn without_period(mut token: Token) -> Option<Token> {
    token.text.pop();
    token.span.end -= 1;
    (!token.text.is_empty()).then_some(token)
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, source: u32, offset: usize) -> Self {
        let mut lexer = Lexer::new(text, source, offset);
        Self { ahead: lexer.next(), lexer, searched: 0 }
    }

    /// Where the next item starts.
    pub fn offset(&self) -> usize {
        match (&self.ahead, &self.lexer.fault) {
            (Some(Token { span, .. }), _) | (None, Some(Diagnostic { span: Some(span), .. })) => span.start as usize,
            _ => self.lexer.text.len(),
        }
    }

    fn take(&mut self) -> Option<Token> {
        std::mem::replace(&mut self.ahead, self.lexer.next())
    }

    fn ahead_is(&self, test: impl FnOnce(&Token) -> bool) -> bool {
        self.ahead.as_ref().is_some_and(test)
    }

    pub fn read(&mut self) -> Next {
        // Full Maude writes its units and commands in parentheses.
        let wrapped = self.ahead_is(|token| token.is("(")) && self.take().is_some();
        let next = match self.ahead.clone() {
            None if wrapped => Next::Error(
                Diagnostic::at(self.last_character(), "nothing follows this parenthesis").unfinished(true),
                String::new(),
            ),
            None => return self.lexer.fault.take().map_or(Next::End, |fault| Next::Error(fault, String::new())),
            Some(first) if is_in(&first, UNIT_WORDS) => self.unit(&first),
            Some(first)
                if is_in(&first, &["load", "sload", "in", "help", "quit", "q", "eof", "quit.", "q.", "help."])
                    || is_in(&first, LACKING_LINES) =>
            {
                self.line(&first, wrapped)
            }
            Some(first) => self.command(&first, wrapped),
        };
        if wrapped && self.ahead_is(|token| token.is(")")) {
            self.take();
        }
        next
    }

    fn last_character(&self) -> Span {
        let text = self.lexer.text.trim_end();
        self.lexer.span(text.char_indices().last().map_or(0, |(start, _)| start), text.len())
    }

    /// A command that ends with its line, or with a period before that.
    fn line(&mut self, first: &Token, wrapped: bool) -> Next {
        let start = first.span.end as usize;
        let line = &self.lexer.text[start..self.lexer.line_end()];
        let unquoted = line.rfind('"').unwrap_or(0);
        let stop =
            [" ***", " ---", "\t***", "\t---", " . "].iter().filter_map(|mark| line[unquoted..].find(mark)).min();
        let taken = stop.map_or(line.len(), |stop| {
            unquoted + stop + if line[unquoted + stop..].starts_with(" . ") { 2 } else { 0 }
        });
        let argument = line[..taken].trim_end();
        let argument = argument.strip_suffix(')').filter(|_| wrapped).unwrap_or(argument).trim_end();
        let argument = argument.strip_suffix('.').filter(|rest| !rest.ends_with('.')).unwrap_or(argument).trim_end();
        let span = self.lexer.span(start + argument.len() - argument.trim_start().len(), start + argument.len());
        let argument = argument.trim_start();
        self.lexer.offset = start + taken;
        self.ahead = self.lexer.next();
        let error = |message: String| Next::Error(Diagnostic::at(first.span, message), first.text.to_string());
        let command = match first.text.trim_end_matches('.') {
            "quit" | "q" => Command::Quit,
            "eof" => Command::Eof,
            "help" => Command::Help((!argument.is_empty()).then(|| Name { text: argument.into(), span })),
            word if LACKING_LINES.contains(&word) => return error(lacking(word)),
            word if argument.is_empty() => return error(format!("`{word}` needs a file name")),
            _ => Command::Load(command::file_name(argument, span)),
        };
        Next::Item(Item::Command(command), first.span.to(span))
    }

    fn command(&mut self, first: &Token, wrapped: bool) -> Next {
        let known = is_in(first, COMMAND_WORDS)
            || is_in(first, LACKING_WORDS)
            || is_in(first, &["expand.", "continue.", "cont."]);
        let (mut tokens, mut depth, mut ended) = (Vec::<Token>::with_capacity(24), 0isize, false);
        while !ended && let Some(token) = self.take() {
            let (text, line_ends) = (token.text.as_bytes(), self.ahead.as_ref().is_none_or(|next| next.starts_line));
            depth += isize::from(text == b"(") - isize::from(text == b")");
            let closes = || wrapped && depth == 0 && self.ahead_is(|next| next.is(")"));
            let before_keyword = || {
                text == b"." && depth == 0 && self.ahead_is(|next| is_in(next, COMMAND_WORDS) || is_in(next, &["fmod"]))
            };
            ended = text.ends_with(b".") && (line_ends || closes() || before_keyword()) && text != b"s.t.";
            if ended {
                tokens.extend(without_period(token));
            } else {
                tokens.push(token);
                if known {
                    self.take_meta_module(&mut tokens);
                }
            }
            // What is no command at all may be prose or data, so reading starts again on the next line that can be one.
            ended |= !known && line_ends && self.ahead.as_ref().is_none_or(starts_item);
        }
        let span = first.span.to(tokens.last().map_or(first.span, |last| last.span));
        let word = first.text.trim_end_matches('.');
        let parsed = match self.lexer.fault.take_if(|_| !ended) {
            Some(fault) => Err(fault),
            None if !known => Err(unknown(first)),
            None if is_in(first, LACKING_WORDS) => Err(Diagnostic::at(first.span, lacking(word))),
            None => command::parse(&tokens, self.lexer.text).map_err(|error| missing_period(error, &tokens)),
        };
        match parsed {
            parsed if !ended => Next::Unended(parsed, span),
            Ok(command) => Next::Item(Item::Command(command), span),
            Err(error) => Next::Error(error.unfinished(false), word.into()),
        }
    }

    fn unit(&mut self, first: &Token) -> Next {
        let mut header = Vec::from_iter(self.take());
        while !header[header.len() - 1].is("is")
            && self.ahead_is(|next| {
                header.len() < 2 || !(is_in(next, END_WORDS) || next.starts_line && is_in(next, DECLARATION_WORDS))
            })
        {
            header.extend(self.take());
        }
        if header.len() < 2 {
            return Next::Error(
                Diagnostic::at(first.span, "the module's name is missing").unfinished(true),
                String::new(),
            );
        }
        let mut unit = unit::start(&header);
        let end = END_WORDS[UNIT_WORDS.iter().position(|word| first.is(word)).unwrap_or(0)];
        while self.ahead_is(|next| !is_in(next, END_WORDS) && (unit.lacks.is_some() || !starts_item(next))) {
            let tokens = self.declaration(&mut unit);
            if !tokens.is_empty() {
                unit.read(&tokens);
            }
        }
        let Some(last) = self.ahead.clone().filter(|next| is_in(next, END_WORDS)) else {
            let error =
                Diagnostic::at(unit.name.span, format!("`{end}` is missing at the end of {}", quoted(&unit.name.text)));
            return Next::Error(
                self.lexer.fault.take().unwrap_or(error).unfinished(self.ahead.is_none()),
                String::new(),
            );
        };
        self.take();
        if self.ahead_is(|next| next.is(".") && !next.starts_line) {
            self.take();
        }
        if !last.is(end) {
            unit.errors.push(Diagnostic::at(
                last.span,
                format!("`{}` ends with `{end}`, not with `{}`", first.text, last.text),
            ));
        }
        unit.text = self.lexer.text[first.span.start as usize..last.span.end as usize].into();
        Next::Item(Item::Unit(unit.into()), first.span.to(last.span))
    }

    /// Takes a whole module if one stands next as a term, as at the meta-level: its periods and keywords end nothing.
    #[inline(always)]
    fn take_meta_module(&mut self, tokens: &mut Vec<Token>) -> bool {
        let opens = self.ahead_is(|next| is_in(next, UNIT_WORDS) && next.span.start as usize >= self.searched);
        opens && tokens.last().is_some_and(|last| is_in(last, BEFORE_TERM)) && self.take_if_whole(tokens)
    }

    /// Takes the module that starts next, if it ends within the present parentheses.
    #[cold]
    fn take_if_whole(&mut self, tokens: &mut Vec<Token>) -> bool {
        let (mut depth, mut scout) = (0isize, self.lexer.clone());
        let inside = scout.by_ref().take_while(|token| {
            depth += isize::from(token.is("(")) - isize::from(token.is(")"));
            depth >= 0
        });
        let mut places = inside.enumerate();
        if !places.by_ref().take(LONGEST_META_HEADER).any(|(_, token)| token.is("is")) {
            return false;
        }
        let last = places.find(|(_, token)| is_in(token, END_WORDS));
        self.searched = scout.offset;
        last.map(|(place, _)| tokens.extend((0..place + 2).filter_map(|_| self.take()))).is_some()
    }

    /// The tokens of one declaration, without its period.
    fn declaration(&mut self, unit: &mut Unit) -> Vec<Token> {
        let (mut tokens, mut depth) = (Vec::<Token>::new(), 0isize);
        let statement = self.ahead_is(|first| is_in(first, STATEMENT_WORDS)) || unit.lacks.is_some();
        let mut in_name = self.ahead_is(|first| is_in(first, &["op", "ops"]));
        while let Some(token) = self.take() {
            depth += isize::from(token.is("(")) - isize::from(token.is(")"));
            in_name &= !token.is(":");
            let next = self.ahead.as_ref();
            let (line_ends, unit_ends) =
                (next.is_none_or(|next| next.starts_line), next.is_none_or(|next| is_in(next, END_WORDS)));
            let before_keyword = next
                .is_some_and(|next| (is_in(next, DECLARATION_WORDS) || starts_item(next)) && (depth == 0 || line_ends));
            let after_attributes = line_ends && depth == 0 && tokens.last().is_some_and(|last| last.is("]"));
            let plain_end = token.is(".") && (after_attributes || (!statement && !in_name && depth == 0));
            if plain_end
                || (token.text.ends_with('.')
                    && (unit_ends || (before_keyword && (token.is(".") || line_ends || !statement))))
            {
                tokens.extend(without_period(token));
                break;
            }
            let cut = !statement
                && !in_name
                && depth == 0
                && line_ends
                && before_keyword
                && !token.is("[")
                && !token.is("->");
            tokens.push(token);
            if statement && self.take_meta_module(&mut tokens) {
                continue;
            }
            let span = tokens[tokens.len() - 1].span;
            if unit_ends || (cut && !self.ahead_is(|next| is_in(next, &["msg", "set"]))) {
                unit.errors.push(Diagnostic::at(span, "a period is missing after this declaration"));
                break;
            }
        }
        tokens
    }
}

fn lacking(word: &str) -> String {
    let word = if word == "{" { "vu-narrow" } else { word };
    format!("Maude's `{word}` command is not supported: glints works with equations, variants and unification")
}

fn unknown(first: &Token) -> Diagnostic {
    let error = Diagnostic::at(first.span, format!("unknown command {}", quoted(&first.text)));
    if is_in(first, DECLARATION_WORDS) || is_in(first, END_WORDS) {
        return error.note("declarations belong between `fmod NAME is` and `endfm`");
    }
    error.suggest(&first.text, COMMAND_WORDS.iter().chain(UNIT_WORDS).copied()).note("`help` lists the commands")
}
