//! The terms outside the equations: those of a rule, and those that are typed in a command.

use super::model::Model;
use super::parse::{Cursor, Dialect, Parser};
use super::translation::Extra;
use super::tree::{Formula, Head, Literal, Rule, Sort, Term, Variable};
use crate::syntax::Diagnostic;
use crate::util::Set;

impl Rule {
    /// The arguments of its facts, and the terms that its `_restrict`s take from it. Its `let` is not applied.
    pub fn terms(&self) -> Vec<&Term> {
        let transition = &self.transition;
        let facts = transition.premises.iter().chain(&transition.actions).chain(&transition.conclusions);
        let mut terms: Vec<&Term> = facts.flat_map(|fact| &fact.arguments).collect();
        terms.extend(transition.restrictions.iter().flat_map(free_terms));
        terms
    }

    /// The terms that come from the network.
    pub fn received(&self) -> Vec<&Term> {
        let inputs = self.transition.premises.iter().filter(|fact| fact.name.text == "In");
        inputs.flat_map(|fact| &fact.arguments).collect()
    }

    /// Its terms, and those of its `let`.
    pub fn written(&self) -> impl Iterator<Item = &Term> {
        self.bindings.iter().map(|binding| &binding.term).chain(self.terms())
    }
}

/// The largest terms of a formula that have no bound variable and no time point.
fn free_terms(formula: &Formula) -> Vec<&Term> {
    // A bound variable may be used without its sort.
    let is_bound = |variable: &Variable| {
        let is_same = |bound: &Variable| bound.name == variable.name && bound.index == variable.index;
        variable.sort == Sort::Node || formula.bound.iter().any(is_same)
    };
    let mut free = Vec::new();
    let mut pending: Vec<&Term> = formula.terms.iter().rev().collect();
    while let Some(term) = pending.pop() {
        if term.subterms().iter().any(|part| matches!(&part.head, Head::Variable(variable) if is_bound(variable))) {
            pending.extend(term.arguments.iter().rev());
        } else {
            free.push(term);
        }
    }
    free
}

impl Model {
    /// The constants that these terms may need and the theory lacks. A natural variable needs `%1`, for its sort.
    pub fn constants_for<'a>(&'a self, terms: impl Iterator<Item = &'a Term>) -> Vec<Extra> {
        let bodies = self.macros.iter().map(|definition| &definition.body);
        let mut seen = Set::default();
        let mut extras = Vec::new();
        for term in terms.chain(bodies).flat_map(Term::subterms) {
            let name = match &term.head {
                Head::Name(text, _) => text,
                Head::Literal(literal) => literal.function(),
                Head::Variable(variable) if variable.sort == Sort::Nat => Literal::NatOne.function(),
                _ => continue,
            };
            if self.theory.signature.find(name).is_none() && seen.insert(name) {
                extras.push((name.into(), 0));
            }
        }
        extras
    }
}

/// Reads terms in a model's syntax from a text, with other words between them. Places are offsets into that text.
pub struct TermReader<'a> {
    model: &'a Model,
    cursor: Cursor<'a>,
}

impl<'a> TermReader<'a> {
    pub fn new(model: &'a Model, text: &'a str) -> Self {
        Self { model, cursor: Cursor::new(text, 0) }
    }

    pub fn term(&mut self) -> Result<Term, Diagnostic> {
        self.read(Dialect::Command)
    }

    /// A term that may have the wildcards of a query.
    pub fn pattern(&mut self) -> Result<Term, Diagnostic> {
        self.read(Dialect::Pattern)
    }

    fn read(&mut self, dialect: Dialect) -> Result<Term, Diagnostic> {
        let processes = Set::default();
        let mut parser = Parser::new(self.cursor, &self.model.theory.signature, &processes);
        parser.dialect = dialect;
        let term = parser.term()?;
        self.cursor = parser.cursor;
        Ok(term)
    }

    /// Takes the word or the sign if it stands here, and says whether it did.
    pub fn eat(&mut self, word: &str) -> bool {
        if word.ends_with(char::is_alphabetic) { self.cursor.eat_word(word) } else { self.cursor.eat(word) }
    }

    pub fn expect(&mut self, word: &str) -> Result<(), Diagnostic> {
        if self.eat(word) { Ok(()) } else { Err(self.cursor.unexpected(&format!("`{word}`"))) }
    }

    pub fn finish(self) -> Result<(), Diagnostic> {
        if self.cursor.rest().is_empty() { Ok(()) } else { Err(self.cursor.unexpected("the end of the command")) }
    }
}
