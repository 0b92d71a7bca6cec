//! Rules and their facts.

use super::cursor::Cursor;
use super::parser::{Parsed, Parser};
use crate::tamarin::tree::{Binding, Fact, Modulo, Rule, Transition, Word};

impl<'a> Parser<'a, '_> {
    /// `rule ["left" rule "right" rule]`. The first `rule` starts at `start`, and its keyword has been taken.
    pub(super) fn rule(&mut self, start: Cursor<'a>) -> Parsed<Rule> {
        let mut rule = self.rule_with_variants(start)?;
        if self.cursor.at_word("left") && !self.cursor.at_prose() {
            let left = self.side("left")?;
            let right = self.side("right")?;
            rule.sides = Some(Box::new([left, right]));
            rule.span = self.cursor.since(start);
        }
        Ok(rule)
    }

    fn side(&mut self, side: &str) -> Parsed<Rule> {
        self.expect_word(side)?;
        let start = self.cursor;
        self.expect("rule")?;
        self.rule_with_variants(start)
    }

    /// `plain ["variants" plain ("," plain)*]`
    fn rule_with_variants(&mut self, start: Cursor<'a>) -> Parsed<Rule> {
        let mut rule = self.plain_rule(start)?;
        if self.cursor.at_prose() || !self.cursor.eat_word("variants") {
            return Ok(rule);
        }
        loop {
            let variant_start = self.cursor;
            self.expect("rule")?;
            rule.variants.push(self.plain_rule(variant_start)?);
            if !self.cursor.eat(",") || !self.at_variant() {
                break;
            }
        }
        rule.span = self.cursor.since(start);
        Ok(rule)
    }

    /// After a trailing comma, a rule that does not say `(modulo AC)` is the next item.
    fn at_variant(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.eat_word("rule") && ahead.eat("(") && ahead.eat_word("modulo") && ahead.at_word("AC")
    }

    /// `"rule" [modulo] ident [attributes] ":" [bindings] transition`
    fn plain_rule(&mut self, start: Cursor<'a>) -> Parsed<Rule> {
        let modulo = self.modulo()?;
        let name = self.take(self.cursor.hyphenated(), "the rule's name")?;
        if modulo == Modulo::Ac {
            // An intruder's rule may say how often it can be applied in a row.
            self.cursor.advance(self.cursor.digits().len());
        }
        let attributes = self.attributes()?;
        self.expect(":")?;
        let bindings = self.bindings()?;
        let transition = self.transition()?;
        let span = self.cursor.since(start);
        Ok(Rule { name, modulo, attributes, bindings, transition, variants: Vec::new(), sides: None, span })
    }

    /// `["(" "modulo" ("E" | "AC") ")"]`
    pub(super) fn modulo(&mut self) -> Parsed<Modulo> {
        if !self.cursor.eat("(") {
            return Ok(Modulo::E);
        }
        self.expect_word("modulo")?;
        let modulo = match self.cursor.word() {
            "E" => Modulo::E,
            "AC" => Modulo::Ac,
            _ => return Err(self.cursor.unexpected("`E` or `AC`")),
        };
        self.cursor.skip_token();
        self.expect(")")?;
        Ok(modulo)
    }

    /// `["let" (variable "=" term)* "in"]`
    fn bindings(&mut self) -> Parsed<Vec<Binding>> {
        let mut bindings = Vec::new();
        if !self.cursor.eat("let") {
            return Ok(bindings);
        }
        while !self.cursor.eat_word("in") {
            let start = self.cursor;
            let variable = self.variable("a variable, or `in`")?;
            self.expect("=")?;
            let term = self.term()?;
            bindings.push(Binding { variable, term, span: self.cursor.since(start) });
        }
        Ok(bindings)
    }

    /// `facts ("-->" | "--[" actions "]->") facts`
    pub(super) fn transition(&mut self) -> Parsed<Transition> {
        let mut transition = Transition { premises: self.bracketed(["[", "]"], Self::fact)?, ..Transition::default() };
        if self.cursor.at("--[") {
            self.bracketed(["--[", "]->"], |parser| parser.action(&mut transition))?;
        } else if !self.cursor.eat("-->") {
            return Err(self.cursor.unexpected("`-->` or `--[`"));
        }
        transition.conclusions = self.bracketed(["[", "]"], Self::fact)?;
        Ok(transition)
    }

    /// `fact | "_restrict" "(" formula ")"`
    fn action(&mut self, transition: &mut Transition) -> Parsed {
        if !self.cursor.eat_word("_restrict") {
            transition.actions.push(self.fact()?);
            return Ok(());
        }
        self.expect("(")?;
        transition.restrictions.push(self.formula()?);
        self.expect(")")
    }

    /// `["!"] ident "(" terms ")" [annotations]`
    pub(super) fn fact(&mut self) -> Parsed<Fact> {
        let start = self.cursor;
        let persistent = self.cursor.eat("!");
        let name = self.identifier("a fact")?;
        let arguments = self.bracketed(["(", ")"], Self::term)?;
        let annotations = self.annotations()?;
        Ok(Fact { persistent, name, arguments, annotations, span: self.cursor.since(start) })
    }

    /// `["[" list("+" | "-" | ident) "]"]`
    pub(super) fn annotations(&mut self) -> Parsed<Vec<Word>> {
        if !self.cursor.at("[") {
            return Ok(Vec::new());
        }
        self.bracketed(["[", "]"], |parser| {
            let text = if parser.cursor.at_any(&["+", "-"]) { parser.cursor.token() } else { parser.cursor.word() };
            parser.take(text, "`+`, `-` or `no_precomp`")
        })
    }
}
