//! Where items start.
//!
//! Items have no terminator, and few keywords are reserved: `test` may be a constant, and `equations` a variable. So
//! where a list may either go on or end, the tokens after a word decide whether it is a keyword.

use super::cursor::Cursor;
use super::parser::{Parsed, Parser};
use crate::tamarin::builtins::BUILTINS;
use crate::tamarin::tree::Kind;

/// What a keyword starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    Builtins,
    Functions,
    Equations,
    Macros,
    Rule,
    Outline(Kind),
    Define,
    Include,
    IfDef,
    Else,
    EndIf,
    End,
}

/// The keywords that a colon follows.
const HEADINGS: &[(&str, Start)] = &[
    ("builtins", Start::Builtins),
    ("functions", Start::Functions),
    ("function", Start::Functions),
    ("equations", Start::Equations),
    ("macros", Start::Macros),
    ("predicates", Start::Outline(Kind::Predicates)),
    ("predicate", Start::Outline(Kind::Predicates)),
    ("process", Start::Outline(Kind::Process)),
    ("equivLemma", Start::Outline(Kind::EquivLemma)),
    ("diffEquivLemma", Start::Outline(Kind::DiffEquivLemma)),
    ("options", Start::Outline(Kind::Options)),
    ("heuristic", Start::Outline(Kind::Heuristic)),
    ("tactic", Start::Outline(Kind::Tactic)),
];

/// The keywords that a name follows.
const TITLES: &[(&str, Start)] = &[
    ("rule", Start::Rule),
    ("lemma", Start::Outline(Kind::Lemma)),
    ("diffLemma", Start::Outline(Kind::DiffLemma)),
    ("restriction", Start::Outline(Kind::Restriction)),
    ("axiom", Start::Outline(Kind::Restriction)),
    ("test", Start::Outline(Kind::CaseTest)),
    ("export", Start::Outline(Kind::Export)),
    ("let", Start::Outline(Kind::ProcessDefinition)),
];

const DIRECTIVES: &[(&str, Start)] = &[
    ("#define", Start::Define),
    ("#include", Start::Include),
    ("#ifdef", Start::IfDef),
    ("#else", Start::Else),
    ("#endif", Start::EndIf),
];

impl Cursor<'_> {
    fn keyword_of(self, table: &[(&'static str, Start)]) -> Option<(&'static str, Start)> {
        table.iter().find(|(keyword, _)| self.at_word(keyword)).copied()
    }

    pub(super) fn at_directive(self) -> bool {
        self.at("#") && self.keyword_of(DIRECTIVES).is_some()
    }

    pub(super) fn at_prose(self) -> bool {
        !self.word().is_empty() && self.after_word().at("{*")
    }

    /// The keyword that stands here, where only an item can.
    pub fn keyword(self) -> Option<(&'static str, Start)> {
        if self.at_prose() {
            return Some(("", Start::Outline(Kind::Prose)));
        }
        if self.at_word("end") {
            return Some(("end", Start::End));
        }
        if let Some(found) = [HEADINGS, TITLES, DIRECTIVES].iter().find_map(|table| self.keyword_of(table)) {
            return Some(found);
        }
        // Tamarin needs no blank after a keyword: `rule1:` starts the rule `1`.
        let fused = TITLES.iter().find(|(keyword, _)| self.at(keyword))?;
        self.after_word().at_any(&[":", "["]).then_some(*fused)
    }

    /// Whether an item that can change the theory starts here, for all that the next few tokens show. This is asked
    /// inside other items, so that a missing quote or bracket cannot hide one.
    pub fn at_theory_item(self) -> bool {
        if self.at_directive() {
            return self.starts_line() || self.at("#include");
        }
        let Some((keyword, start)) = self.keyword_of(HEADINGS) else { return false };
        let mut entry = self.after(keyword.len());
        if start == Start::Equations && entry.eat("[") {
            return entry.at_word("convergent");
        }
        if !entry.eat(":") {
            return false;
        }
        // A variable with a sort or a type, such as `equations:msg`, must not count.
        let has_sort = matches!(entry.word(), "msg" | "fresh" | "pub" | "nat" | "node");
        let next = entry.after_word();
        match start {
            Start::Builtins => BUILTINS.iter().any(|(name, _)| *name == entry.hyphenated()),
            Start::Functions | Start::Macros => next.at_any(&["/", "("]),
            Start::Equations if next.at_any(&["(", "{"]) => true,
            Start::Equations if has_sort => false,
            // Only the line's start tells `equations: x add y` from a typed variable before a keyword.
            Start::Equations => next.at_any(&["=", "<", "~", "'"]) || self.starts_line(),
            _ => false,
        }
    }

    /// Whether a line starts here with `rule NAME:` or `lemma NAME:`, which no formula or goal has.
    pub(super) fn at_title_line(self) -> bool {
        if !matches!(self.word(), "rule" | "lemma") || !self.starts_line() {
            return false;
        }
        let name = self.after_word();
        !name.word().is_empty() && name.after_word().at_any(&[":", "["])
    }

    /// Whether this may be a directive that Tamarin does not have, such as `#ifndef`, and not a time point.
    pub fn near_directive(self) -> bool {
        self.at("#") && self.after(1).at_any(&["if", "el", "end", "inc", "def", "undef"])
    }

    /// The word that was probably meant, if the one here is nearly the heading of a declaration.
    pub fn near_heading(self) -> Option<&'static str> {
        if !self.after_word().at_any(&[":", "["]) {
            return None;
        }
        let word = self.word().to_lowercase();
        let is_near =
            |heading: &&str| word.len().abs_diff(heading.len()) <= 2 && strsim::osa_distance(&word, heading) <= 2;
        ["builtins", "functions", "equations", "macros"].into_iter().find(is_near)
    }
}

impl Parser<'_, '_> {
    /// Whether the next item starts here, where a term or a declaration could too.
    pub(super) fn at_item(&self) -> bool {
        let Some((keyword, start)) = self.cursor.keyword() else { return self.cursor.is_exhausted() };
        let next = self.cursor.after(keyword.len());
        match start {
            Start::Outline(Kind::Prose) => true,
            _ if self.cursor.at_directive() => true,
            Start::Outline(Kind::ProcessDefinition) => !next.word().is_empty(),
            _ if self.signature.is_ac(next.word()) || next.at_word("XOR") => next.after_word().at_any(&[":", "["]),
            Start::End => !next.at_any(&["=", "(", "/", "{"]) || next.at_any(&["==", "(*", "/*"]),
            _ if self.cursor.keyword_of(HEADINGS).is_some() => next.at_any(&[":", "["]),
            _ if next.at("(") => next.after(1).at_word("modulo") && !next.after(1).after_word().word().is_empty(),
            _ => !next.word().is_empty(),
        }
    }

    /// `[element ("," element)* [","]]`, up to the next item.
    pub(super) fn open_list<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while !self.at_item() {
            elements.push(element(self)?);
            if !self.cursor.eat(",") {
                self.expect_item("a comma, or the next item")?;
                break;
            }
        }
        Ok(elements)
    }

    pub(super) fn expect_item(&self, expected: &str) -> Parsed {
        if self.at_item() || self.cursor.at_word("end") { Ok(()) } else { Err(self.cursor.unexpected(expected)) }
    }

    /// Moves from the start of text that could not be read to the next item. Whatever can change the theory counts
    /// anywhere. Other items count only from the place that the failed parse `reached`, so that no text is parsed
    /// again and again.
    pub fn recover(&mut self, reached: usize) {
        self.cursor.skip_token();
        while !self.cursor.is_exhausted() && !self.cursor.at_theory_item() {
            let is_last_end = self.cursor.at_word("end") && self.cursor.after_word().is_exhausted();
            if is_last_end || (self.cursor.offset() >= reached && self.can_resume()) {
                return;
            }
            self.cursor.skip_token();
        }
    }

    fn can_resume(&self) -> bool {
        let is_operand = self.cursor.previous().is_some_and(|last| "=(<[,+*^⊕~$%".contains(last));
        match self.cursor.keyword() {
            None => false,
            Some((_, Start::End)) => self.cursor.starts_line() && !is_operand && self.at_item(),
            // An indented `let` is more likely a part of the rule or process that failed.
            Some((_, Start::Outline(Kind::ProcessDefinition))) => self.cursor.is_at_margin(),
            Some((_, Start::Outline(Kind::Prose))) => true,
            Some(_) => self.cursor.at_directive() || (self.cursor.starts_line() && self.at_item()),
        }
    }
}
