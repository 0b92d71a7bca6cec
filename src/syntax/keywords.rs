//! The words that start and end Maude's sentences.

use super::diagnostic::{Diagnostic, quoted};
use super::token::Token;

/// The first words of our commands.
pub const COMMAND_WORDS: &[&str] = &[
    "check",
    "collapse",
    "compare",
    "cont",
    "continue",
    "drop",
    "eof",
    "expand",
    "explore",
    "export",
    "filtered",
    "get",
    "help",
    "irred",
    "irredundant",
    "load",
    "match",
    "parse",
    "query",
    "quit",
    "red",
    "reduce",
    "restore",
    "save",
    "select",
    "set",
    "show",
    "sload",
    "unify",
    "variant",
];
/// Maude's commands that glints does not have. A brace starts its narrowing commands with options.
pub const LACKING_WORDS: &[&str] = &[
    "abort",
    "break",
    "debug",
    "do",
    "dsrew",
    "dsrewrite",
    "erew",
    "erewrite",
    "frew",
    "frewrite",
    "fvu-narrow",
    "loop",
    "narrow",
    "print",
    "resume",
    "rew",
    "rewrite",
    "search",
    "smt-search",
    "srew",
    "srewrite",
    "step",
    "trace",
    "vu-narrow",
    "where",
    "xmatch",
    "{",
];
pub const LACKING_LINES: &[&str] = &["cd", "ll", "ls", "popd", "pushd", "pwd"];
pub const UNIT_WORDS: &[&str] = &["fmod", "mod", "fth", "th", "view", "omod", "oth", "smod", "sth"];
pub const END_WORDS: &[&str] = &["endfm", "endm", "endfth", "endth", "endv", "endom", "endoth", "endsm", "endsth"];
pub const DECLARATION_WORDS: &[&str] = &[
    "ceq",
    "cmb",
    "cq",
    "crl",
    "eq",
    "ex",
    "extending",
    "gb",
    "generated-by",
    "inc",
    "including",
    "mb",
    "msg",
    "msgs",
    "op",
    "ops",
    "pr",
    "protecting",
    "rl",
    "sort",
    "sorts",
    "subsort",
    "subsorts",
    "us",
    "using",
    "var",
    "vars",
];

pub fn is_in(token: &Token, words: &[&str]) -> bool {
    words.contains(&token.text.as_str())
}

pub fn starts_item(token: &Token) -> bool {
    token.starts_line
        && [COMMAND_WORDS, LACKING_WORDS, UNIT_WORDS].iter().any(|words| is_in(token, words))
        && !token.is("{")
}

/// A keyword that starts a line in the middle of a sentence is the likelier cause of an error in that sentence.
pub fn missing_period(error: Diagnostic, tokens: &[Token]) -> Diagnostic {
    let is_keyword = |token: &Token| starts_item(token) || (token.starts_line && is_in(token, DECLARATION_WORDS));
    let is_call =
        |at: usize| tokens.get(at + 1).is_some_and(|next| next.is("(") && next.span.start == tokens[at].span.end);
    match (1..tokens.len()).find(|&at| is_keyword(&tokens[at]) && !is_call(at)) {
        Some(at) => Diagnostic::at(
            tokens[at - 1].span,
            format!("a period seems to be missing here, before {}", quoted(&tokens[at].text)),
        )
        .note(format!("as it stands: {}", error.message)),
        None => error,
    }
}
