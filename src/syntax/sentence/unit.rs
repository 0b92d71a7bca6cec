//! Cuts a module, theory or view into its header and its declarations.

use super::ast::Unit;
use super::cursor::{Cursor, without_period};
use super::declaration;
use crate::syntax::keywords::{DECLARATION_WORDS, END_WORDS, UNIT_WORDS, is_in, starts_declaration, starts_item};
use crate::syntax::{Diagnostic, Span, Token, quoted};

/// Declarations that end in a term, which may have periods of its own.
const STATEMENT_WORDS: &[&str] = &["eq", "ceq", "cq", "mb", "cmb", "rl", "crl"];

/// Reads the unit that starts with `first`, the next token. Errors that leave its end clear are kept in the unit.
pub fn read(cursor: &mut Cursor, first: &Token) -> Result<(Unit, Span), Diagnostic> {
    let header = take_header(cursor);
    if header.len() < 2 {
        return Err(Diagnostic::at(first.span, "the module's name is missing").unfinished());
    }
    let mut unit = declaration::start(&header);
    // The declarations of a unit that we lack may start with the words of commands.
    while cursor.ahead_is(|next| !is_in(next, END_WORDS) && (unit.lacks.is_some() || !starts_item(next))) {
        let tokens = take_declaration(cursor, &mut unit);
        if !tokens.is_empty() && unit.lacks.is_none() {
            declaration::add(&mut unit, &tokens);
        }
    }
    let last = take_end(cursor, first, &mut unit)?;
    let span = first.span.to(last.span);
    unit.text = cursor.lexer.text[span.start as usize..span.end as usize].into();
    Ok((unit, span))
}

/// The keyword, the name, and all up to `is`. If that is missing, the header ends before the first declaration.
fn take_header(cursor: &mut Cursor) -> Vec<Token> {
    let mut header = Vec::from_iter(cursor.take());
    header.extend(cursor.take());
    while header.last().is_some_and(|last| !last.is("is"))
        && let Some(token) = cursor.take_if(|next| !is_in(next, END_WORDS) && !starts_declaration(next))
    {
        header.push(token);
    }
    header
}

fn take_end(cursor: &mut Cursor, first: &Token, unit: &mut Unit) -> Result<Token, Diagnostic> {
    let end = END_WORDS[UNIT_WORDS.iter().position(|word| first.is(word)).unwrap_or(0)];
    let Some(last) = cursor.take_if(|next| is_in(next, END_WORDS)) else {
        let message = format!("`{end}` is missing at the end of {}", quoted(&unit.name.text));
        let error = cursor.lexer.fault.take().unwrap_or_else(|| Diagnostic::at(unit.name.span, message));
        return Err(if cursor.ahead.is_none() { error.unfinished() } else { error.finished() });
    };
    cursor.take_if(|next| next.is(".") && !next.starts_line);
    if !last.is(end) {
        let message = format!("`{}` ends with `{end}`, not with `{}`", first.text, last.text);
        unit.errors.push(Diagnostic::at(last.span, message));
    }
    Ok(last)
}

/// What a declaration's tokens are part of, which decides whether a period ends it.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Term,
    OpName,
    /// Maude's own syntax, in which a period is nothing else.
    Plain,
}

/// A token of a declaration, and what is around it.
struct Position<'a> {
    place: Place,
    /// In parentheses.
    depth: isize,
    previous: Option<&'a Token>,
    token: &'a Token,
    next: Option<&'a Token>,
}

/// The tokens of one declaration, without its period.
fn take_declaration(cursor: &mut Cursor, unit: &mut Unit) -> Vec<Token> {
    let mut place = if unit.lacks.is_some() || cursor.ahead_is(|first| is_in(first, STATEMENT_WORDS)) {
        Place::Term
    } else if cursor.ahead_is(|first| is_in(first, &["op", "ops"])) {
        Place::OpName
    } else {
        Place::Plain
    };
    let mut tokens = Vec::new();
    let mut depth = 0;
    while let Some(token) = cursor.take() {
        depth += token.nesting();
        if place == Place::OpName && token.is(":") {
            place = Place::Plain;
        }
        let position = Position { place, depth, previous: tokens.last(), token: &token, next: cursor.ahead.as_ref() };
        if position.is_final_period() {
            tokens.extend(without_period(token));
            break;
        }
        if position.lacks_period() {
            unit.errors.push(Diagnostic::at(token.span, "a period is missing after this declaration"));
            tokens.push(token);
            break;
        }
        tokens.push(token);
        if place == Place::Term {
            cursor.take_meta_module(&mut tokens);
        }
    }
    tokens
}

impl Position<'_> {
    fn ends_line(&self) -> bool {
        self.next.is_none_or(|next| next.starts_line)
    }

    fn ends_unit(&self) -> bool {
        self.next.is_none_or(|next| is_in(next, END_WORDS))
    }

    fn is_before_keyword(&self) -> bool {
        let is_keyword = self.next.is_some_and(|next| is_in(next, DECLARATION_WORDS) || starts_item(next));
        is_keyword && (self.depth == 0 || self.ends_line())
    }

    fn is_final_period(&self) -> bool {
        if !self.token.text.ends_with('.') {
            return false;
        }
        if self.ends_unit() {
            return true;
        }
        if !self.token.is(".") {
            // A period that is glued to a word of a term must end the line too.
            return self.is_before_keyword() && (self.ends_line() || self.place != Place::Term);
        }
        let after_attributes = self.ends_line() && self.previous.is_some_and(|previous| previous.is("]"));
        self.is_before_keyword() || (self.depth == 0 && (self.place == Place::Plain || after_attributes))
    }

    /// Whether the declaration seems to end here all the same.
    fn lacks_period(&self) -> bool {
        if self.ends_unit() {
            return true;
        }
        if self.place != Place::Plain || self.depth != 0 || !self.ends_line() || !self.is_before_keyword() {
            return false;
        }
        // An attribute or a sort may have the name of a keyword.
        !is_in(self.token, &["[", "->"]) && !self.next.is_some_and(|next| is_in(next, &["msg", "set"]))
    }
}
