//! The head of a file, and the choice of a grammar for each item.

use super::boundary::Start;
use super::cursor::Cursor;
use super::directive::Branch;
use super::opaque::Backslash;
use super::parser::{Parsed, Parser};
use crate::syntax::Diagnostic;
use crate::tamarin::tree::{Declaration, Equations, Kind, Macro, Outline, Rule, Word};
use crate::util::Set;

pub enum Item {
    Builtins(Vec<Word>),
    Functions(Vec<Declaration>),
    Equations(Equations),
    Macros(Vec<Macro>),
    Rule(Box<Rule>),
    Outline(Outline),
    Define(String),
    Include(String),
    /// With the branch that its condition chooses.
    IfDef(Branch),
    Else,
    EndIf,
    End,
}

impl<'a> Parser<'a, '_> {
    /// `"theory" ident ["configuration" ":" string] "begin"`. Gives the name.
    pub fn header(&mut self, warnings: &mut Vec<Diagnostic>) -> Parsed<Word> {
        while self.cursor.at_prose() || self.cursor.at("#") {
            warnings.push(self.cursor.fault("Tamarin allows only comments before `theory`, so this is not read"));
            self.skip_preamble()?;
        }
        if !self.cursor.eat_word("theory") {
            return Err(self.cursor.unexpected("`theory NAME begin`"));
        }
        let name = self.identifier("the theory's name")?;
        if self.cursor.eat_word("configuration") {
            self.expect(":")?;
            self.string(Backslash::Escapes)?;
        }
        self.expect("begin")?;
        Ok(name)
    }

    /// Prose, or the line of a directive.
    fn skip_preamble(&mut self) -> Parsed {
        if self.cursor.at_prose() {
            self.prose()?;
            return Ok(());
        }
        self.cursor.skip_token();
        while !self.cursor.is_exhausted() && !self.cursor.starts_line() && !self.cursor.at_word("theory") {
            self.cursor.skip_token();
        }
        Ok(())
    }

    /// The item that starts here, when exactly `flags` are defined.
    pub fn item(&mut self, flags: &Set<String>) -> Parsed<Item> {
        let start = self.cursor;
        let Some((keyword, kind)) = start.keyword() else {
            return Err(start.unexpected("an item, such as `rule`, `lemma` or `equations:`"));
        };
        self.cursor.advance(keyword.len());
        Ok(match kind {
            Start::Builtins => Item::Builtins(self.words("a builtin")?),
            Start::Functions => Item::Functions(self.functions()?),
            Start::Equations => Item::Equations(self.equations()?),
            Start::Macros => Item::Macros(self.macros()?),
            Start::Rule => Item::Rule(Box::new(self.rule(start)?)),
            Start::Outline(kind) => Item::Outline(self.outline(kind, start)?),
            Start::Define => Item::Define(self.flag()?),
            Start::Include => Item::Include(self.path()?),
            Start::IfDef => Item::IfDef(if self.condition(flags)? { Branch::Then } else { Branch::Else }),
            Start::Else => Item::Else,
            Start::EndIf => Item::EndIf,
            Start::End => Item::End,
        })
    }

    fn outline(&mut self, kind: Kind, start: Cursor<'a>) -> Parsed<Outline> {
        let mut name = None;
        match kind {
            Kind::Lemma => name = Some(self.lemma()?),
            Kind::DiffLemma => name = Some(self.diff_lemma()?),
            Kind::Restriction | Kind::CaseTest => name = Some(self.named_formula()?),
            Kind::ProcessDefinition => name = Some(self.process_definition()?),
            Kind::Tactic => name = Some(self.tactic()?),
            Kind::Export => name = Some(self.export()?),
            Kind::Prose => name = Some(self.prose()?),
            Kind::Predicates => self.predicates()?,
            Kind::Heuristic => self.heuristic()?,
            Kind::Options => drop(self.words("an option")?),
            Kind::Process | Kind::DiffEquivLemma => {
                self.expect(":")?;
                self.process()?;
            }
            Kind::EquivLemma => {
                self.expect(":")?;
                self.process()?;
                self.process()?;
            }
        }
        Ok(Outline { kind, name, span: self.cursor.since(start) })
    }
}
