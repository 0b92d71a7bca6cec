//! `help`, the usage lines of error messages, and the words that completion offers.

use std::io::Write;

use super::console::Console;
use super::failure::Outcome;
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, quoted};

/// Topics are separated by blank lines. In each, `=` starts a heading, `>` a form, `+` a line of the example and
/// `&` the name of the lines that the example starts with; the rest is the description.
const TEXT: &str = include_str!("help.txt");

const MODULE: &str = "fmod XOR is
  sort Msg .  ops 0 a b : -> Msg [ctor] .  op _+_ : Msg Msg -> Msg [assoc comm] .
  vars X Y : Msg .
  eq [unit] : X + 0 = X [variant] .
  eq [cancel] : X + X = 0 [variant] .
  eq [cancel-ext] : X + X + Y = Y [variant] .
endfm";

#[derive(Clone, Copy)]
struct Topic(&'static str);

fn topics() -> impl Iterator<Item = Topic> {
    TEXT.split("\n\n").map(Topic)
}

impl Topic {
    fn marked(self, mark: char) -> impl Iterator<Item = &'static str> {
        self.0.lines().filter_map(move |line| line.strip_prefix(mark)?.strip_prefix(' '))
    }

    fn description(self) -> impl Iterator<Item = &'static str> {
        self.0.lines().filter(|line| !["= ", "> ", "+ ", "& "].iter().any(|mark| line.starts_with(mark)))
    }

    /// The sequences of keywords with which its forms can start.
    fn phrases(self) -> Vec<Vec<&'static str>> {
        let mut phrases = Vec::new();
        for form in self.marked('>') {
            let mut open: Vec<Vec<&str>> = vec![Vec::new()];
            for word in form.split(' ') {
                let optional =
                    word.strip_prefix('[').and_then(|word| word.strip_suffix(']')).filter(|word| word.len() > 1);
                let choices = optional.unwrap_or(word).split('|');
                if !choices.clone().all(|choice| choice.bytes().all(|byte| byte.is_ascii_lowercase())) {
                    break;
                }
                let longer: Vec<Vec<&str>> = open
                    .iter()
                    .flat_map(|start| choices.clone().map(move |choice| [&start[..], &[choice]].concat()))
                    .collect();
                open = if optional.is_some() { [open, longer].concat() } else { longer };
            }
            phrases.extend(open);
        }
        phrases
    }
}

/// The keywords that can follow these.
pub fn next_words(words: &[&str]) -> Vec<&'static str> {
    let mut next: Vec<&str> = topics()
        .flat_map(Topic::phrases)
        .filter(|phrase| phrase.starts_with(words))
        .filter_map(|phrase| phrase.get(words.len()).copied())
        .collect();
    next.sort_unstable();
    next.dedup();
    next
}

fn about(words: &[&str]) -> Vec<Topic> {
    let short = [
        ("red", "reduce"),
        ("cont", "continue"),
        ("q", "quit"),
        ("sload", "load"),
        ("in", "load"),
        ("irred", "irredundant"),
    ];
    let words: Vec<&str> =
        words.iter().map(|&word| short.iter().find(|pair| pair.0 == word).map_or(word, |pair| pair.1)).collect();
    let matching = |test: &dyn Fn(&[&str]) -> bool| {
        topics().filter(|topic| topic.phrases().iter().any(|phrase| test(phrase))).collect::<Vec<_>>()
    };
    let exact = matching(&|phrase| phrase.starts_with(&words));
    if exact.is_empty() { matching(&|phrase| words.iter().all(|word| phrase.contains(word))) } else { exact }
}

/// A note for an error in the command that starts with `word`.
pub fn usage(word: &str) -> Option<String> {
    let forms: Vec<&str> = about(&[word])
        .into_iter()
        .flat_map(|topic| topic.marked('>'))
        .filter(|form| form.split(' ').next() == Some(word))
        .collect();
    match forms[..] {
        [] => None,
        [form] => Some(format!("usage: {form}")),
        _ => Some(format!("`help {word}` shows its forms")),
    }
}

pub fn show(console: &mut Console, name: Option<&Name>) -> Outcome {
    let Some(name) = name else {
        for topic in topics() {
            topic.marked('=').try_for_each(|heading| writeln!(console, "{heading}"))?;
            topic.marked('>').try_for_each(|form| writeln!(console, "  {form}"))?;
        }
        return Ok(writeln!(
            console,
            "A command ends with ` .`; at the prompt, one that is on one line needs none.\n`help COMMAND` explains one, with an example."
        )?);
    };
    let found = about(&name.text.split_whitespace().collect::<Vec<_>>());
    if found.is_empty() {
        let error = Diagnostic::at(name.span, format!("there is no command {}", quoted(&name.text)));
        return Err(error.suggest(&name.text, next_words(&[])).note("`help` lists the commands").into());
    }
    for topic in &found {
        topic.marked('>').try_for_each(|form| writeln!(console, "{form}"))?;
        topic.description().try_for_each(|line| writeln!(console, "  {line}"))?;
        writeln!(console)?;
    }
    let needs = |what: &str| found.iter().any(|topic| topic.marked('&').any(|own| own == what));
    let setting = [(needs("module") || needs("tree"), MODULE), (needs("tree"), "explore X + Y .\nexpand all .")];
    let setting = setting.into_iter().filter(|&(needed, _)| needed).flat_map(|(_, lines)| lines.lines());
    writeln!(console, "Example:")?;
    Ok(setting
        .chain(found.iter().flat_map(|topic| topic.marked('+')))
        .try_for_each(|line| writeln!(console, "  {line}"))?)
}
