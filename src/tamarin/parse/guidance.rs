//! What guides the prover and its exports: heuristics, tactics and export blocks. Each grammar starts after the keyword.

use super::opaque::Backslash;
use super::parser::{Parsed, Parser};
use crate::tamarin::tree::Word;

impl Parser<'_, '_> {
    /// `":" ranking+`, with all rankings on one line.
    pub(super) fn heuristic(&mut self) -> Parsed {
        self.expect(":")?;
        self.ranking()?;
        while !self.cursor.starts_line() && !self.at_item() {
            self.ranking()?;
        }
        Ok(())
    }

    /// `letters | '"' oracle '"' | "{" tactic "}"`
    fn ranking(&mut self) -> Parsed {
        if self.cursor.at("\"") {
            self.string_in_line()?;
        } else if self.cursor.at("{") {
            self.group()?;
        } else if self.at_item() {
            return Err(self.cursor.unexpected("a ranking"));
        } else {
            self.identifier("a ranking")?;
        }
        Ok(())
    }

    /// `":" ident ["presort" ":" ranking] (("prio" | "deprio") ":" ["{" ident "}"] conditions)*`
    pub(super) fn tactic(&mut self) -> Parsed<Word> {
        self.expect(":")?;
        let name = self.identifier("the tactic's name")?;
        if self.cursor.eat_word("presort") {
            self.expect(":")?;
            self.ranking()?;
        }
        while self.cursor.eat_word("prio") || self.cursor.eat_word("deprio") {
            self.expect(":")?;
            if self.cursor.at("{") {
                self.group()?;
            }
            self.conditions()?;
        }
        self.expect_item("`prio`, `deprio`, a condition or the next item")?;
        Ok(name)
    }

    /// `("not" | "&" | "|" | ident string+)*`. A string is a regular expression, with brackets and slashes of its own.
    fn conditions(&mut self) -> Parsed {
        loop {
            if self.cursor.eat_word("not") || self.cursor.eat_any(&["¬", "&", "∧", "|", "∨", "(", ")"]) {
                continue;
            }
            if self.cursor.word().is_empty() || !self.cursor.after_word().at("\"") {
                return Ok(());
            }
            self.cursor.skip_token();
            while self.cursor.at("\"") {
                self.string_in_line()?;
            }
        }
    }

    /// `ident ":" string`. The string is in another tool's language.
    pub(super) fn export(&mut self) -> Parsed<Word> {
        let name = self.identifier("a name")?;
        self.expect(":")?;
        self.string(Backslash::Escapes)?;
        // If its last quote is missing, the string has run on into some formula.
        self.expect_item("the next item")?;
        Ok(name)
    }
}
