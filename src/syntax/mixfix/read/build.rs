//! Makes terms of the parse trees that were chosen.

use num_bigint::{BigInt, BigUint};

use super::derive::Derivation;
use crate::rewrite::unquote;
use crate::signature::{OpId, SortId};
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::mixfix::clause::{Phrase, Scope};
use crate::syntax::mixfix::parse::{Origin, Parse, ParseId, Parser, Reading};
use crate::syntax::token::{Span, Token};
use crate::term::{Store, TermId};
use crate::util::{Short, deep};

const LONGEST_NUMERAL: usize = 1_300_000;

/// Which parse tree to take where a reading has two.
#[derive(Clone, Copy)]
pub enum Choice {
    First,
    Rival,
}

impl Choice {
    fn of(self, reading: Reading) -> ParseId {
        match self {
            Self::First => reading.parse,
            Self::Rival => reading.rival.unwrap_or(reading.parse),
        }
    }
}

pub struct Builder<'a> {
    pub parser: &'a Parser<'a>,
    pub store: &'a mut Store,
    pub scope: &'a mut Scope,
}

impl Builder<'_> {
    pub fn phrases(&mut self, derivation: &Derivation, choice: Choice) -> Result<Vec<Phrase>, Diagnostic> {
        let mut phrases = Vec::new();
        for &Phrase { clause, shape, sides, sort } in &derivation.phrases {
            let [left, right] = sides.map(|side| choice.of(side));
            let first = self.term(left)?;
            let second = if right == left { first } else { self.term(right)? };
            phrases.push(Phrase { clause, shape, sides: [first, second], sort });
        }
        Ok(phrases)
    }

    fn term(&mut self, parse: ParseId) -> Result<TermId, Diagnostic> {
        let tokens = self.parser.tokens;
        match *self.parser.forest.get(parse) {
            Parse::Application(op, ref arguments) => self.application(op, arguments),
            Parse::Tower { op, token, argument } => {
                let Token { text, span, .. } = &tokens[token];
                let count = number(text.rsplit('^').next().unwrap_or_default(), *span)?;
                let argument = deep(|| self.term(argument))?;
                Ok(self.store.iterate(op, BigUint::try_from(count).unwrap_or_default(), argument))
            }
            Parse::Literal { op, token } => self.literal(op, &tokens[token]),
            Parse::Variable { token, length, sort, origin } => {
                self.variable(&tokens[token].text[..length], sort, origin, tokens[token].span)
            }
        }
    }

    fn application(&mut self, op: OpId, own: &[ParseId]) -> Result<TermId, Diagnostic> {
        let is_associative = self.store.signature().op(op).axioms.assoc;
        let mut pending: Short<ParseId> = own.iter().rev().copied().collect();
        let mut arguments = Short::new();
        while let Some(next) = pending.pop() {
            match self.parser.forest.get(next) {
                // Flattening here keeps a long sum from being built once for each suffix.
                Parse::Application(inner, nested) if *inner == op && is_associative => {
                    pending.extend(nested.iter().rev().copied());
                }
                _ => arguments.push(deep(|| self.term(next))?),
            }
        }
        Ok(self.store.make(op, &arguments))
    }

    fn literal(&mut self, op: OpId, Token { text, span, .. }: &Token) -> Result<TermId, Diagnostic> {
        let builtins = &self.parser.syntax.builtins;
        let literal = match text.as_bytes()[0] {
            b'"' => builtins.make_string(self.store, &unquote(text)),
            b'\'' => Some(self.store.literal(op, &text[1..])),
            _ => builtins.make_integer(self.store, number(text, *span)?),
        };
        literal.ok_or_else(|| Diagnostic::at(*span, "this constant needs an operator that the module lacks"))
    }

    fn variable(&mut self, name: &str, sort: SortId, origin: Origin, span: Span) -> Result<TermId, Diagnostic> {
        let id = match origin {
            Origin::Stated => self.scope.sorted(name, sort),
            Origin::Wildcard => self.scope.wildcard(name, sort),
            Origin::Inferred => self.scope.unsorted(name, sort, span).ok_or_else(|| {
                Diagnostic::at(span, format!("the undeclared variable {} is used in two kinds", quoted(name)))
            })?,
        };
        Ok(self.store.variable(id, sort))
    }
}

fn number(digits: &str, span: Span) -> Result<BigInt, Diagnostic> {
    if digits.len() <= LONGEST_NUMERAL
        && let Ok(number) = digits.parse()
    {
        return Ok(number);
    }
    Err(Diagnostic::at(span, format!("this number is too large: the limit is {LONGEST_NUMERAL} digits")).our_limit())
}
