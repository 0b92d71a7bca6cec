//! The items that make the equational theory. Each grammar starts after the keyword.

use super::parser::{Parsed, Parser};
use crate::tamarin::tree::{Declaration, Equation, Equations, Head, Macro, Sort, Term, Word};
use crate::util::{Set, deep};

impl Parser<'_, '_> {
    /// `":" list(word)`, as after `builtins` and `options`.
    pub(super) fn words(&mut self, expected: &str) -> Parsed<Vec<Word>> {
        self.expect(":")?;
        self.open_list(|parser| parser.take(parser.cursor.hyphenated(), expected))
    }

    /// `":" list(declaration)`
    pub(super) fn functions(&mut self) -> Parsed<Vec<Declaration>> {
        self.expect(":")?;
        self.open_list(Self::declaration)
    }

    /// `ident ("/" number | "(" types ")" ":" type) ("[" attributes "]")*`
    fn declaration(&mut self) -> Parsed<Declaration> {
        let start = self.cursor;
        let name = self.identifier("a function, such as `f/2`")?;
        let arity = if self.cursor.at("(") { self.typed_arity()? } else { self.arity()? };
        let mut attributes = Vec::new();
        while self.cursor.eat("[") {
            while !self.cursor.eat("]") {
                attributes.push(self.take(self.cursor.hyphenated(), "an attribute, or `]`")?);
                self.cursor.eat(",");
            }
        }
        Ok(Declaration { name, arity, attributes, span: self.cursor.since(start) })
    }

    fn typed_arity(&mut self) -> Parsed<usize> {
        let types = self.bracketed(["(", ")"], |parser| parser.identifier("a type"))?;
        self.expect(":")?;
        self.identifier("a type")?;
        Ok(types.len())
    }

    /// A number that does not fit is left for the check of the arity's limit.
    fn arity(&mut self) -> Parsed<usize> {
        if self.cursor.is_exhausted() || !self.cursor.eat("/") {
            return Err(self.cursor.unexpected("`/` and the arity"));
        }
        let digits = self.take(self.cursor.digits(), "the arity")?;
        Ok(digits.text.parse().unwrap_or(usize::MAX))
    }

    /// `["[" "convergent" "]"] ":" list(term "=" term)`
    pub(super) fn equations(&mut self) -> Parsed<Equations> {
        let convergent = self.cursor.eat("[");
        if convergent {
            self.expect_word("convergent")?;
            self.expect("]")?;
        }
        self.expect(":")?;
        Ok(Equations { convergent, list: self.open_list(Self::equation)? })
    }

    fn equation(&mut self) -> Parsed<Equation> {
        let start = self.cursor;
        let left = self.term()?;
        self.expect("=")?;
        let right = self.term()?;
        Ok(Equation { left, right, span: self.cursor.since(start) })
    }

    /// `":" list(ident "(" variables ")" "=" term)`
    pub(super) fn macros(&mut self) -> Parsed<Vec<Macro>> {
        self.expect(":")?;
        let mut macros = self.open_list(Self::definition)?;
        // The signature does not have this list's macros yet, so those without parameters were read as variables.
        let mut constants = Set::default();
        for definition in &mut macros {
            mark_constants(&mut definition.body, &constants);
            if definition.parameters.is_empty() {
                constants.insert(definition.name.text.clone());
            }
        }
        Ok(macros)
    }

    fn definition(&mut self) -> Parsed<Macro> {
        let start = self.cursor;
        let name = self.identifier("a macro, such as `m(x) = h(x)`")?;
        let parameters = self.bracketed(["(", ")"], |parser| parser.variable("a variable"))?;
        self.expect("=")?;
        let body = self.term()?;
        Ok(Macro { name, parameters, body, span: self.cursor.since(start) })
    }
}

fn mark_constants(term: &mut Term, constants: &Set<String>) {
    if let Head::Variable(variable) = &term.head
        && variable.index == 0
        && variable.sort == Sort::Msg
        && constants.contains(&variable.name)
    {
        term.head = Head::Function(Word { text: variable.name.clone(), span: term.span });
    }
    for argument in &mut term.arguments {
        deep(|| mark_constants(argument, constants));
    }
}
