//! The words that start and end Maude's sentences.

use super::diagnostic::{Diagnostic, quoted};
use super::token::Token;

/// The first words of our commands.
pub const COMMAND_WORDS: &[&str] = &[
    "browse",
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
    "fvu-narrow",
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
    "repair",
    "restore",
    "save",
    "select",
    "set",
    "show",
    "sload",
    "unify",
    "variant",
    "vu-narrow",
];
/// Maude's commands that glints does not have.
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
    "where",
    "xmatch",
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

/// Whether the token starts a line with the first word of a command or a unit.
pub fn starts_item(token: &Token) -> bool {
    token.starts_line && (is_in(token, COMMAND_WORDS) || is_in(token, LACKING_WORDS) || is_in(token, UNIT_WORDS))
}

pub fn starts_declaration(token: &Token) -> bool {
    token.starts_line && is_in(token, DECLARATION_WORDS)
}

/// A keyword that starts a line in the middle of a sentence is the likelier cause of an error in that sentence.
pub fn missing_period(error: Diagnostic, tokens: &[Token]) -> Diagnostic {
    for (at, token) in tokens.iter().enumerate().skip(1) {
        let is_call = tokens.get(at + 1).is_some_and(|next| next.is("(") && next.span.start == token.span.end);
        if (starts_item(token) || starts_declaration(token)) && !is_call {
            let message = format!("a period seems to be missing here, before {}", quoted(&token.text));
            let guess = Diagnostic::at(tokens[at - 1].span, message).note(format!("as it stands: {}", error.message));
            return Diagnostic { our_limit: error.our_limit, ..guess };
        }
    }
    error
}
