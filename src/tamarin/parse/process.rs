//! SAPIC's processes, read far enough to know where they end.
//!
//! A process is a chain of steps. Its end does not depend on how they group, so one loop reads them and counts the
//! open parentheses, and a long process needs no recursion.

use super::parser::{Dialect, Parsed, Parser};
use crate::tamarin::tree::Word;

impl Parser<'_, '_> {
    /// `ident ["(" variables ")"] "=" process`, after `let`.
    pub(super) fn process_definition(&mut self) -> Parsed<Word> {
        self.dialect = Dialect::Process;
        let name = self.identifier("the name of a process")?;
        if self.cursor.at("(") {
            self.bracketed(["(", ")"], |parser| parser.variable("a variable"))?;
        }
        self.expect("=")?;
        self.process()?;
        Ok(name)
    }

    /// `opening* step closing* ((";" | "|" | "||" | "+" | "else") process)?`
    pub(super) fn process(&mut self) -> Parsed {
        self.dialect = Dialect::Process;
        let mut open = 0usize;
        loop {
            open += self.openings()?;
            self.step()?;
            self.skip_idle_semicolon();
            while open > 0 && self.cursor.eat(")") {
                open -= 1;
                // The place at which the process runs.
                if self.cursor.eat("@") {
                    self.term()?;
                }
                self.skip_idle_semicolon();
            }
            if !self.cursor.eat_any(&[";", "||", "|", "+"]) && !self.cursor.eat_word("else") {
                break;
            }
        }
        if open > 0 { Err(self.cursor.unexpected("`;`, `|` or `)`")) } else { Ok(()) }
    }

    /// Takes a semicolon after which no process comes.
    fn skip_idle_semicolon(&mut self) {
        let before = self.cursor;
        if self.cursor.eat(";") {
            let is_idle = self.cursor.at_any(&[")", "|"]) || self.cursor.at_word("else") || self.at_other_item();
            if !is_idle {
                self.cursor = before;
            }
        }
    }

    /// Whether an item starts here that cannot be a process.
    fn at_other_item(&self) -> bool {
        let word = self.cursor.word();
        word != "let" && !self.processes.contains(word) && self.at_item()
    }

    /// Takes all that a process must follow, and gives the number of parentheses in it:
    /// `("(" | "!" | "if" formula "then" | "lookup" term "as" variable "in" | "let" (term "=" term)+ "in")*`
    fn openings(&mut self) -> Parsed<usize> {
        let mut parentheses = 0;
        loop {
            if self.cursor.eat("(") {
                parentheses += 1;
            } else if self.cursor.eat_word("if") {
                self.formula()?;
                self.expect("then")?;
            } else if self.cursor.eat_word("lookup") {
                self.term()?;
                self.expect_word("as")?;
                self.variable("a variable")?;
                self.expect_word("in")?;
            } else if self.cursor.eat_word("let") {
                self.patterns()?;
            } else if !self.cursor.eat("!") {
                return Ok(parentheses);
            }
        }
    }

    fn patterns(&mut self) -> Parsed {
        loop {
            self.term()?;
            self.expect("=")?;
            self.term()?;
            if self.cursor.eat_word("in") {
                return Ok(());
            }
        }
    }

    /// `"new" variable | "event" fact | "insert" term "," term | ("delete" | "lock" | "unlock") term | transition |
    /// ident ["(" terms ")"]`. The last covers `0`, `in(...)`, `out(...)` and the call of a process.
    fn step(&mut self) -> Parsed {
        if self.cursor.at("[") {
            self.transition()?;
            return Ok(());
        }
        if self.at_other_item() {
            return Err(self.cursor.unexpected("a process"));
        }
        match self.identifier("a process")?.text.as_str() {
            "new" => drop(self.variable("a variable")?),
            "event" => drop(self.fact()?),
            "delete" | "lock" | "unlock" => drop(self.term()?),
            "insert" => {
                self.term()?;
                self.expect(",")?;
                self.term()?;
            }
            name if self.takes_arguments(name) => drop(self.bracketed(["(", ")"], Self::term)?),
            _ => {}
        }
        Ok(())
    }

    /// After `0`, a parenthesis can only open the second process of an `equivLemma`.
    fn takes_arguments(&self, name: &str) -> bool {
        name != "0" && self.cursor.at("(")
    }
}
