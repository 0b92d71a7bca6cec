//! `help`, the usage lines of error messages, and the words that completion offers.

use std::io::{self, Write};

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

const TREE: &str = "explore X + Y .\nexpand all .";

/// Short words, and the ones that the topics use for them.
const SYNONYMS: &[(&str, &str)] = &[
    ("red", "reduce"),
    ("cont", "continue"),
    ("q", "quit"),
    ("sload", "load"),
    ("in", "load"),
    ("irred", "irredundant"),
];

/// The keywords with which a command starts.
type Phrase = Vec<&'static str>;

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

    fn forms(self) -> impl Iterator<Item = &'static str> {
        self.marked('>')
    }

    fn phrases(self) -> Vec<Phrase> {
        self.forms().flat_map(phrases_of).collect()
    }

    /// Whether its example starts with the lines of this name.
    fn needs(self, name: &str) -> bool {
        self.marked('&').any(|needed| needed == name)
    }
}

/// `get [irredundant] variants [n] T .` has `get variants` and `get irredundant variants`.
fn phrases_of(form: &'static str) -> Vec<Phrase> {
    let mut phrases = vec![Phrase::new()];
    for word in form.split(' ') {
        // `[n]` is a bound, and no optional keyword.
        let optional = word.strip_prefix('[').and_then(|word| word.strip_suffix(']')).filter(|word| word.len() > 1);
        let choices: Vec<&str> = optional.unwrap_or(word).split('|').collect();
        if !choices.iter().all(|choice| is_keyword(choice)) {
            break;
        }
        let mut longer = if optional.is_some() { phrases.clone() } else { Vec::new() };
        for phrase in &phrases {
            for &choice in &choices {
                longer.push([&phrase[..], &[choice]].concat());
            }
        }
        phrases = longer;
    }
    phrases
}

fn is_keyword(word: &str) -> bool {
    !word.starts_with('-') && word.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')
}

/// The keywords that can follow these.
pub fn next_words(words: &[&str]) -> Vec<&'static str> {
    let mut next = Vec::new();
    for phrase in topics().flat_map(Topic::phrases) {
        if phrase.starts_with(words) {
            next.extend(phrase.get(words.len()));
        }
    }
    next.sort_unstable();
    next.dedup();
    next
}

fn spelled_out(word: &str) -> &str {
    SYNONYMS.iter().find(|&&(short, _)| short == word).map_or(word, |&(_, long)| long)
}

fn topics_with(is_wanted: impl Fn(&Phrase) -> bool) -> Vec<Topic> {
    topics().filter(|topic| topic.phrases().iter().any(&is_wanted)).collect()
}

/// The topics of the commands that start with these words, or else of those that have them.
fn about(text: &str) -> Vec<Topic> {
    let words: Vec<&str> = text.split_whitespace().map(spelled_out).collect();
    let starting = topics_with(|phrase| phrase.starts_with(&words));
    if !starting.is_empty() {
        return starting;
    }
    topics_with(|phrase| words.iter().all(|word| phrase.contains(word)))
}

/// A note for an error in the command that starts with `word`.
pub fn usage(word: &str) -> Option<String> {
    let forms = about(word).into_iter().flat_map(Topic::forms);
    let forms: Vec<&str> =
        forms.filter(|form| phrases_of(form).iter().any(|phrase| phrase.first() == Some(&word))).collect();
    match forms[..] {
        [] => None,
        [form] => Some(format!("usage: {form}")),
        _ => Some(format!("`help {word}` shows its forms")),
    }
}

pub fn show(out: &mut impl Write, name: Option<&Name>) -> Outcome {
    let Some(name) = name else { return Ok(list(out)?) };
    let found = about(&name.text);
    if found.is_empty() {
        let error = Diagnostic::at(name.span, format!("there is no command {}", quoted(&name.text)));
        return Err(error.suggest(&name.text, next_words(&[])).note("`help` lists the commands").into());
    }
    for topic in &found {
        write_lines(out, "", topic.forms())?;
        write_lines(out, "  ", topic.description())?;
        writeln!(out)?;
    }
    Ok(example(out, &found)?)
}

fn list(out: &mut impl Write) -> io::Result<()> {
    for topic in topics() {
        write_lines(out, "", topic.marked('='))?;
        write_lines(out, "  ", topic.forms())?;
    }
    writeln!(out, "A command ends with ` .`; at the prompt, one that is on one line needs none.")?;
    writeln!(out, "`help COMMAND` explains one, with an example.")
}

/// One example for all these topics, which runs as it stands.
fn example(out: &mut impl Write, topics: &[Topic]) -> io::Result<()> {
    let needs = |name: &str| topics.iter().any(|topic| topic.needs(name));
    writeln!(out, "Example:")?;
    if needs("module") || needs("tree") {
        write_lines(out, "  ", MODULE.lines())?;
    }
    if needs("tree") {
        write_lines(out, "  ", TREE.lines())?;
    }
    for topic in topics {
        write_lines(out, "  ", topic.marked('+'))?;
    }
    Ok(())
}

fn write_lines(out: &mut impl Write, indent: &str, lines: impl Iterator<Item = &'static str>) -> io::Result<()> {
    for line in lines {
        writeln!(out, "{indent}{line}")?;
    }
    Ok(())
}
