//! Finds what a command that does not parse was meant to be: tries small changes to its first words, and suggests one
//! after which it parses.

use super::command::KEYWORDS;
use super::phrase::{Rule, Sentence};
use crate::syntax::keywords::is_in;
use crate::syntax::{Diagnostic, Token, quoted};

/// Later words are terms or names.
const FIRST_WORDS: usize = 12;
/// Words that people leave out, and words that they put in.
const FORGOTTEN: &[&str] = &["show", "get", "check", "node", "tree", "session", "to"];
const FILLERS: &[&str] = &["and", "with", "to", "of", "the", "tree", "node"];
/// How the properties start that `check theory` tests.
const PROPERTIES: &[&str] = &["conflu", "terminat", "coheren", "converg", "sort-decr", "local", "church"];

/// Gives a better error than the grammar's, or else that one.
pub fn explain(tokens: &[Token], error: Diagnostic) -> Diagnostic {
    let head = &tokens[..tokens.len().min(FIRST_WORDS)];
    // Its words are right, so the error is about their meaning.
    if parses(head) {
        return error;
    }
    if let Some(error) = other_command(head) {
        return error;
    }
    if let Some(typo) = misspelt(head) {
        let is_known = error.span == typo.span && !error.notes.is_empty();
        return if is_known { error } else { typo };
    }
    // More of the command may follow on the next line.
    if error.unfinished {
        return error;
    }
    match one_word_more_or_less(head) {
        Some(meant) => Diagnostic { notes: vec![format!("did you mean {meant}?")], ..error },
        None => error,
    }
}

/// The user asks for something that glints has under another name.
fn other_command(head: &[Token]) -> Option<Diagnostic> {
    let [first, second, rest @ ..] = head else { return None };
    let word = second.text.to_lowercase();
    let hint = if first.is("check") && PROPERTIES.iter().any(|start| word.starts_with(start)) {
        "`check theory .` tests termination, confluence, coherence and sort-decreasingness"
    } else if first.is("export") && ["svg", "png", "pdf"].contains(&word.as_str()) {
        "the page of `browse .` or `export html` saves the picture as SVG, and Graphviz draws `export dot`"
    } else if let [reach, ..] = rest
        && first.is("expand")
        && is_in(reach, &["depth", "variants", "embedding", "all"])
        && parses(&head[..2])
    {
        let error = Diagnostic::at(second.span, "the node comes last");
        return Some(error.note(format!("write `expand {} from {}`", joined(rest), second.text)));
    } else {
        return None;
    };
    Some(Diagnostic::at(second.span, format!("there is no command {}", quoted(&joined(&head[..2])))).note(hint))
}

/// A word one or two typos away from a keyword, or the start of one. It may be a keyword itself, as in `get variant`.
fn misspelt(head: &[Token]) -> Option<Diagnostic> {
    let keywords: Vec<&str> = KEYWORDS.split_whitespace().collect();
    for (at, token) in head.iter().enumerate().skip(1) {
        let most_typos = if is_in(token, &keywords) || token.text.len() < 4 { 1 } else { 2 };
        let typos = |keyword: &&str| strsim::osa_distance(&token.text.to_lowercase(), keyword);
        let is_cut_short = |keyword: &str| token.text.len() >= 4 && keyword.starts_with(token.text.as_str());
        let mut near = keywords.clone();
        near.retain(|keyword| typos(keyword) <= most_typos || is_cut_short(keyword));
        near.sort_by_key(typos);
        for keyword in near {
            let mut changed = head.to_vec();
            changed[at].text = keyword.into();
            if !token.is(keyword) && parses(&changed) {
                let error = Diagnostic::at(token.span, format!("unexpected {}", quoted(&token.text)));
                return Some(error.note(format!("did you mean {}?", quoted(&joined(&changed[..=at])))));
            }
        }
    }
    None
}

/// The start of the mended command, in quotes.
fn one_word_more_or_less(head: &[Token]) -> Option<String> {
    let start = |changed: &[Token], last: usize| quoted(&joined(&changed[..changed.len().min(last + 1)]));
    for (at, token) in head.iter().enumerate() {
        if at > 0 && is_in(token, FILLERS) {
            let changed = [&head[..at], &head[at + 1..]].concat();
            if parses(&changed) {
                return Some(start(&changed, at));
            }
        }
        for &word in FORGOTTEN {
            let changed = [&head[..at], &[Token { text: word.into(), ..*token }], &head[at..]].concat();
            if parses(&changed) {
                return Some(start(&changed, at + 1));
            }
        }
    }
    None
}

fn parses(tokens: &[Token]) -> bool {
    Sentence::new(tokens).first_match(Rule::command).is_some()
}

fn joined(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_suggestion_is_a_command_that_parses() {
    let meant = |text: &str| {
        let tokens: Vec<Token> = crate::syntax::lexer::Lexer::new(text, 0, 0).collect();
        explain(&tokens, Diagnostic::new("unexpected")).notes
    };
    assert_eq!(meant("get variant X"), ["did you mean `get variants`?"]);
    assert_eq!(meant("show V4"), ["did you mean `show node V4`?"]);
    assert!(meant("expand 2 levels").is_empty());
}
