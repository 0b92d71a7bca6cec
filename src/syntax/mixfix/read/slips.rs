//! Knows the slips of people who are new to Maude, for a token that means nothing where it stands.

use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::keywords::is_in;
use crate::syntax::mixfix::clause::Clause;
use crate::syntax::mixfix::table::Syntax;
use crate::syntax::token::{Span, Token};

const ATTRIBUTES: &[&str] = &["variant", "nonexec", "owise", "otherwise", "narrowing", "label", "metadata", "print"];
/// What stands between the terms of a command or a statement.
const CONNECTIVES: &[&str] = &["=", "=?", "<=?", "=>", ":=", "/\\"];

impl Syntax {
    /// `X + a` for `X+a`, if each of the pieces means something.
    pub fn spaced_out(&self, word: &str) -> Option<String> {
        let is_of_name = |character: &char| character.is_alphanumeric() || "':_?".contains(*character);
        // The question mark of `=?` is no wildcard.
        let marked = word.replace("=?", "=\0");
        let characters: Vec<char> = marked.chars().collect();
        let runs = characters.chunk_by(|one, next| is_of_name(one) == is_of_name(next));
        let pieces: Vec<String> = runs.map(|run| String::from_iter(run).replace('\0', "?")).collect();
        let is_known = |piece: &String| {
            self.grammar.word(piece).is_some()
                || self.is_variable_or_literal(piece)
                || piece.starts_with(char::is_uppercase)
                || CONNECTIVES.contains(&piece.as_str())
                || matches!(piece.as_str(), "_" | "?")
        };
        (pieces.len() > 1 && pieces.iter().all(is_known)).then(|| pieces.join(" "))
    }
}

/// Only blanks, brackets and commas end a word.
pub fn glued(syntax: &Syntax, word: &str, span: Span) -> Option<Diagnostic> {
    let spaced = syntax.spaced_out(word)?;
    let lack = if spaced.matches(' ').count() == 1 { "a space is" } else { "spaces are" };
    let message = format!("{} is read as one word: {lack} missing", quoted(word));
    Some(Diagnostic::at(span, message).note(format!("write {}", quoted(&spaced))))
}

/// The error for the unknown token at `at`, if it is one of these slips.
pub fn explain(syntax: &Syntax, tokens: &[Token], at: usize, clause: &Clause) -> Option<Diagnostic> {
    let infixes: Vec<&str> = clause.shapes.iter().filter_map(|shape| shape.infix()).collect();
    let is_statement = infixes.iter().any(|word| matches!(*word, "=" | "=>"));
    let misplaced = if is_statement { in_statement(syntax, tokens, at) } else { in_command(tokens, at) };
    misplaced
        .or_else(|| wrong_connective(tokens, at, &infixes))
        .or_else(|| glued(syntax, &tokens[at].text, tokens[at].span))
}

/// The bound or the module of a command, which ended up among its terms.
fn in_command(tokens: &[Token], at: usize) -> Option<Diagnostic> {
    let token = &tokens[at];
    let is_number = token.text.bytes().all(|byte| byte.is_ascii_digit());
    let starts_term = |next: &Token| next.text.starts_with(char::is_alphanumeric);
    let message = match (at, tokens) {
        (0, [first, name, ..]) if first.is("in") => format!("a colon is missing: write `in {} :`", name.text),
        (0 | 1, [name, colon, ..]) if colon.is(":") => format!("`in` is missing: write `in {} :`", name.text),
        (0, [_, next, ..]) if is_number && starts_term(next) => format!("a bound is written `[{}]`", token.text),
        (1, [open, _, close, _, ..]) if is_number && open.is("[") && close.is("]") => {
            "a bound comes right after the command's name, and not every command takes one".into()
        }
        _ => return None,
    };
    Some(Diagnostic::at(token.span, message))
}

/// The label or the attributes of a statement, which ended up among its terms.
fn in_statement(syntax: &Syntax, tokens: &[Token], at: usize) -> Option<Diagnostic> {
    let token = &tokens[at];
    let next_is = |text: &str| tokens.get(at + 1).is_some_and(|next| next.is(text));
    if at == 1 && tokens[0].is("[") && next_is("]") {
        return Some(Diagnostic::at(token.span, format!("a label needs a colon after it: write `[{}] :`", token.text)));
    }
    if token.is(".") && (next_is("[") || at + 1 == tokens.len()) {
        return Some(Diagnostic::at(token.span, "the period comes last, after any attributes"));
    }
    let last_bracket = tokens.iter().rposition(|token| token.is("["));
    match last_bracket {
        Some(open) if open < at && tokens[tokens.len() - 1].is("]") => {
            attributes(syntax, &tokens[open + 1..tokens.len() - 1])
        }
        _ if is_in(token, ATTRIBUTES) && at + 1 == tokens.len() => {
            Some(Diagnostic::at(token.span, format!("an attribute stands in brackets: write `[{}]`", token.text)))
        }
        _ => None,
    }
}

/// `words` are those between the brackets at the end of a statement.
fn attributes(syntax: &Syntax, words: &[Token]) -> Option<Diagnostic> {
    let follows_keyword = |at: usize| at > 0 && is_in(&words[at - 1], &["label", "metadata"]);
    let wrong = (0..words.len()).find(|&at| !is_in(&words[at], ATTRIBUTES) && !follows_keyword(at))?;
    let token = &words[wrong];
    if token.is(",") && wrong > 0 {
        return Some(Diagnostic::at(token.span, "attributes are separated by spaces, not by commas"));
    }
    let error = Diagnostic::at(token.span, format!("unknown attribute {}", quoted(&token.text)));
    let error = error.suggest(&token.text, ATTRIBUTES.iter().copied());
    // Brackets may be those of an operator.
    let is_surely_attribute = wrong > 0 || !error.notes.is_empty() || syntax.grammar.word("[").is_none();
    is_surely_attribute.then_some(error)
}

/// As in `unify A = B`, or `eq A -> B`.
fn wrong_connective(tokens: &[Token], at: usize, infixes: &[&str]) -> Option<Diagnostic> {
    let token = &tokens[at];
    let wanted = infixes.first()?;
    let looks_like_one = token.text.chars().all(|character| "=<>?-~".contains(character));
    if !looks_like_one || tokens.iter().any(|token| is_in(token, infixes)) {
        return None;
    }
    Some(Diagnostic::at(
        token.span,
        format!("unexpected {}; `{wanted}` stands between the two terms", quoted(&token.text)),
    ))
}

#[test]
fn a_word_is_spaced_out_only_into_known_pieces() {
    let example = crate::testing::Example::new(crate::testing::XOR);
    let syntax = &example.module.syntax;
    assert_eq!(syntax.spaced_out("X+a=?b").as_deref(), Some("X + a =? b"));
    assert_eq!(syntax.spaced_out("X+c"), None);
}
