//! Formulas that no quotes enclose: those of predicates, of `_restrict`, and of a process's `if`.
//!
//! Only a formula's end and its terms are wanted, so the connectives need no precedence. A parenthesis may open a
//! formula or a term. It is read as a formula, and taken for a term if it turns out to hold nothing else.

use super::parser::{Parsed, Parser};
use crate::tamarin::tree::{Formula, Head, Term};

const CONNECTIVES: &[&str] = &["&", "∧", "|", "∨", "==>", "⇒", "<=>", "⇔"];
/// A sign stands before those that it starts with.
const RELATIONS: &[&str] = &["=", "<<", "⊏", "(<)", "<"];

impl Parser<'_, '_> {
    pub(super) fn formula(&mut self) -> Parsed<Formula> {
        let start = self.cursor;
        let mut formula = Formula::default();
        if let Some(predicate) = self.connected(&mut formula)? {
            add_predicate(&mut formula, predicate);
        }
        formula.span = self.cursor.since(start);
        Ok(formula)
    }

    /// `prefix* atom (connective prefix* atom)*`. If all that is one term, it is given back instead of being added.
    fn connected(&mut self, formula: &mut Formula) -> Parsed<Option<Term>> {
        let start = self.cursor.offset();
        loop {
            self.prefixes(formula)?;
            let is_first = self.cursor.offset() == start;
            let lone = self.formula_atom(formula)?;
            let goes_on = self.cursor.eat_any(CONNECTIVES);
            if is_first && !goes_on {
                return Ok(lone);
            }
            if let Some(predicate) = lone {
                add_predicate(formula, predicate);
            }
            if !goes_on {
                return Ok(None);
            }
        }
    }

    /// `("not" | ("All" | "Ex") variable+ ".")*`
    fn prefixes(&mut self, formula: &mut Formula) -> Parsed {
        loop {
            if self.cursor.eat_word("not") || self.cursor.eat("¬") {
                continue;
            }
            let is_quantifier = matches!(self.cursor.token(), "All" | "Ex" | "∀" | "∃");
            if !is_quantifier || self.cursor.after_word().at("(") {
                return Ok(());
            }
            self.cursor.skip_token();
            while !self.cursor.eat(".") {
                formula.bound.push(self.variable("a variable, or `.`")?);
            }
        }
    }

    /// `"⊤" | "⊥" | "(" formula ")" | fact "@" variable | term relation term | term`. The last is given back: it is a
    /// predicate, `T`, `F`, or a part of a larger term.
    fn formula_atom(&mut self, formula: &mut Formula) -> Parsed<Option<Term>> {
        if self.cursor.eat_any(&["⊤", "⊥"]) {
            return Ok(None);
        }
        let left = if self.cursor.at("(") {
            let inside = self.nested(|parser| {
                parser.expect("(")?;
                parser.connected(formula)
            })?;
            self.expect(")")?;
            let Some(first) = inside else { return Ok(None) };
            self.term_from(first)?
        } else {
            self.cursor.eat("!");
            self.term()?
        };
        self.annotations()?;
        if self.cursor.eat("@") {
            self.variable("a time point")?;
            add_predicate(formula, left);
            return Ok(None);
        }
        if self.cursor.at_any(CONNECTIVES) || !self.cursor.eat_any(RELATIONS) {
            return Ok(Some(left));
        }
        formula.terms.push(left);
        formula.terms.push(self.term()?);
        Ok(None)
    }

    /// `":" list(fact "<=>" formula)`
    pub(super) fn predicates(&mut self) -> Parsed {
        self.expect(":")?;
        self.open_list(|parser| {
            parser.fact()?;
            if !parser.cursor.eat("⇔") {
                parser.expect("<=>")?;
            }
            parser.formula()
        })?;
        Ok(())
    }
}

/// Adds the arguments of a fact or a predicate, which was read as a term.
fn add_predicate(formula: &mut Formula, mut predicate: Term) {
    if let Head::Function(_) = predicate.head {
        formula.terms.append(&mut predicate.arguments);
    }
}
