//! Says why a sentence has no reading, or more than one.

use super::slips;
use crate::signature::OpId;
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::keywords::{is_in, missing_period};
use crate::syntax::lexer::has_open_string;
use crate::syntax::mixfix::clause::{Clause, Phrase, Scope};
use crate::syntax::mixfix::grammar::Word;
use crate::syntax::mixfix::parse::{DEEPEST_TERM, Mismatch, Overrun, Parser};
use crate::syntax::mixfix::print::{Naming, Printer};
use crate::syntax::mixfix::table::Syntax;
use crate::syntax::token::{Span, Token, span_of};
use crate::term::{Store, Variable};
use crate::util::Short;

pub const AMBIGUOUS: &str = "ambiguous term: it has two readings";
/// An unknown name is blamed if it is within so many tokens of where parsing stopped.
const LOOKAHEAD: usize = 8;
const LONGEST_READING: usize = 400;

/// The parser would stop at an unmatched parenthesis or quote too, but far from the cause.
pub fn check_brackets(parser: &Parser) -> Result<(), Diagnostic> {
    let mut open = Short::new();
    for (token, &word) in parser.tokens.iter().zip(&parser.words) {
        if word == Word::OPEN {
            open.push(token.span);
        } else if word == Word::CLOSE && open.pop().is_none() {
            return Err(Diagnostic::at(token.span, "this parenthesis closes nothing"));
        } else if word == Word::FOREIGN && has_open_string(&token.text) {
            return Err(Diagnostic::at(token.span, "this string is never closed"));
        }
        if open.len() > DEEPEST_TERM {
            return Err(overrun(parser.tokens, Overrun::Nesting));
        }
    }
    let Some(span) = open.pop() else { return Ok(()) };
    Err(missing_period(Diagnostic::at(span, "this parenthesis is never closed"), parser.tokens).unfinished())
}

pub fn overrun(tokens: &[Token], overrun: Overrun) -> Diagnostic {
    let message = match overrun {
        Overrun::Nesting => format!("this term is nested too deeply: the limit is {DEEPEST_TERM} levels"),
        Overrun::Steps => "this term is too ambiguous to read; add parentheses".into(),
        Overrun::Halted(halt) => format!("{halt} while reading this term"),
    };
    Diagnostic::at(tokens[0].span, message).our_limit()
}

pub fn ambiguity(syntax: &Syntax, span: Span, readings: [&[Phrase]; 2], store: &Store, scope: &Scope) -> Diagnostic {
    if let Some(error) = undeclared(syntax, scope) {
        return error;
    }
    let mut printer = Printer::new(syntax, Naming::user(&scope.variables)).explicit();
    let mut show = |phrase: &Phrase| {
        let [left, right] = phrase.sides.map(|side| printer.elided(store, side, LONGEST_READING));
        match phrase.shape.infix() {
            Some(word) => format!("{left}  {word}  {right}"),
            None => format!("{}: {left}", syntax.signature.sorts.name(store.sort(phrase.sides[0]))),
        }
    };
    let [first, second] = readings.map(|phrases| phrases.iter().map(&mut show).collect::<Vec<_>>().join(", "));
    Diagnostic::at(span, AMBIGUOUS)
        .note(format!("one:   {first}"))
        .note(format!("other: {second}"))
        .note("add parentheses, or a sort as in `(t).Sort`")
        .our_limit()
}

/// The error for two readings that take an undeclared name as variables of two kinds.
fn undeclared(syntax: &Syntax, scope: &Scope) -> Option<Diagnostic> {
    for &(id, span) in &scope.inferred {
        let Variable { name, sort, .. } = &scope.variables[id];
        if let Some(error) = slips::glued(syntax, name, span) {
            return Some(error);
        }
        if scope.variables.iter().any(|other| other.inferred && other.name == *name && other.sort != *sort) {
            let message = format!("{} is not declared, and its place does not tell its sort", quoted(name));
            let example = syntax.signature.sorts.name(syntax.representative(*sort));
            return Some(
                Diagnostic::at(span, message).note(format!("give it one, as in `{name}:{example}`")).our_limit(),
            );
        }
    }
    None
}

/// The likeliest cause: an unknown name, then a term of the wrong kind, and last the place where parsing stopped.
pub fn failure(parser: &Parser, first_clause: &Clause) -> Diagnostic {
    let Parser { tokens, furthest, .. } = *parser;
    if let Some(error) = (furthest..tokens.len()).take(LOOKAHEAD).find_map(|at| unknown_name(parser, at, first_clause))
    {
        return error;
    }
    if let Some(Mismatch { tokens: range, found, wanted }) = &parser.mismatch
        && range.end >= furthest
    {
        let sorts = &parser.syntax.signature.sorts;
        let message =
            format!("this term has the kind {}, but its place needs {}", sorts.name(*found), sorts.name(*wanted));
        return Diagnostic::at(span_of(&tokens[range.clone()]), message);
    }
    let stopper = tokens.get(furthest);
    let error = match stopper {
        Some(token) => Diagnostic::at(token.span, format!("unexpected {} in this term", quoted(&token.text))),
        None => Diagnostic::at(tokens[tokens.len() - 1].span, "the term ends too early").unfinished(),
    };
    let mut infixes = first_clause.shapes.iter().filter_map(|shape| shape.infix());
    if let Some(word) = infixes.find(|word| !tokens.iter().any(|token| token.is(word))) {
        return error.note(format!("two terms are needed, with `{word}` between them"));
    }
    let is_binary = |&op: &OpId| parser.syntax.signature.op(op).arity() == 2;
    if let Some(Token { text, .. }) = stopper
        && parser.syntax.ops_named(text).iter().any(is_binary)
        && !tokens.get(furthest + 1).is_some_and(|next| next.is("("))
    {
        return error
            .note(format!("`{text}` is written before its arguments; an infix operator is declared as `_{text}_`"));
    }
    if stopper.is_some_and(|token| is_in(token, &[",", ")"])) {
        return error.note("does the operator take this many arguments?");
    }
    error
}

/// An error if the token means nothing in the module.
fn unknown_name(parser: &Parser, at: usize, clause: &Clause) -> Option<Diagnostic> {
    if has_meaning(parser, at) {
        return None;
    }
    let syntax = parser.syntax;
    let Token { text, span, .. } = &parser.tokens[at];
    if let Some(error) = slips::explain(syntax, parser.tokens, at, clause) {
        return Some(error);
    }
    if let Some(mut sort) = sort_part(parser.tokens, at) {
        if !parser.sorts_at(at, sort).is_empty() {
            return None;
        }
        // In `X:[Sort]`, the name is the token after the bracket.
        if sort.is_empty()
            && let Some(member) = parser.tokens.get(at + 2)
        {
            sort = &member.text;
        }
        return Some(
            Diagnostic::at(*span, format!("unknown sort {}", quoted(sort))).suggest(sort, syntax.sort_names()),
        );
    }
    let declared = syntax.grammar.words.keys().chain(syntax.aliases.keys()).map(String::as_str);
    let message = format!("unknown name {}: no operator or variable is declared with it", quoted(text));
    let error = Diagnostic::at(*span, message).suggest(text, declared);
    let is_call = parser.tokens.get(at + 1).is_some_and(|next| next.is("("));
    if error.notes.is_empty() && text.starts_with(char::is_uppercase) && !is_call {
        return Some(
            error.note(format!("a variable needs `var {text} : SORT .` in the module, or is written `{text}:SORT`")),
        );
    }
    Some(error)
}

fn has_meaning(parser: &Parser, at: usize) -> bool {
    let token = &parser.tokens[at];
    let follows_bracket = at > 0 && is_in(&parser.tokens[at - 1], &["[", "{"]);
    parser.words[at] != Word::FOREIGN
        || parser.syntax.is_variable_or_literal(&token.text)
        || parser.may_be_inferred(at)
        || parser.is_wildcard(at)
        || !parser.towers(at).is_empty()
        || is_in(token, &["[", "]", "{", "}"])
        || (follows_bracket && parser.syntax.sort(&token.text).is_some())
}

/// What should be a sort, in `X:Sort`, `.Sort` or `: Sort`.
fn sort_part(tokens: &[Token], at: usize) -> Option<&str> {
    let text = tokens[at].text.as_str();
    let follows_colon = at > 0 && tokens[at - 1].is(":");
    if text.len() <= 1 && !follows_colon {
        return None;
    }
    if let Some((_, sort)) = text.rsplit_once(':') {
        return Some(sort);
    }
    text.strip_prefix('.').or(follows_colon.then_some(text))
}
