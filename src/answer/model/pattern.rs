//! The pattern of a query: in Maude's syntax, or in that of the module's model.

use super::builder::{Builder, Side, Vocabulary};
use super::line::{Line, more_telling};
use crate::analysis::Pattern;
use crate::budget::Budget;
use crate::module::Module;
use crate::syntax::{Diagnostic, Scope, Span, Token};
use crate::tamarin::tree::Term;
use crate::tamarin::{Model, TermReader};
use crate::term::{Store, TermId, VarId, Variable};

/// Every reading of the tokens.
pub fn read_patterns(
    module: &Module,
    (tokens, place): (&[Token], Span),
    store: &mut Store,
    budget: &Budget,
) -> Result<Vec<Pattern>, Diagnostic> {
    let readings = module.syntax.read_patterns((tokens, place), store, budget);
    let is_final = readings.as_ref().is_ok_and(|readings| !readings.iter().any(|(_, scope)| hides_sign(scope)));
    let in_maude = readings.map(|all| all.iter().map(|(term, scope)| pattern(*term, &scope.variables)).collect());
    let Some(translation) = module.model().filter(|_| !is_final && !tokens.is_empty()) else { return in_maude };

    let line = Line::of(tokens);
    let written = match parse(&translation.model, &line.text) {
        Ok(written) => written,
        Err(fault) => return in_maude.map_err(|error| more_telling(error, line.placed(fault))),
    };
    let vocabulary = Vocabulary::new(module, translation);
    let mut builder = Builder::new(&vocabulary, store, Side::Left, budget);
    let terms = builder.terms([&written]).map_err(|error| line.placed(error))?;
    Ok(vec![pattern(terms[0], &builder.variables)])
}

/// To Maude, `X^Y` is the name of one variable.
fn hides_sign(scope: &Scope) -> bool {
    scope.variables.iter().any(|variable| variable.inferred && variable.name.contains(['^', '*', '+', '⊕']))
}

fn parse(model: &Model, text: &str) -> Result<Term, Diagnostic> {
    let mut reader = TermReader::new(model, text);
    let term = reader.pattern()?;
    reader.finish()?;
    Ok(term)
}

/// In a model's syntax, each `?` has an index after its name.
fn pattern(term: TermId, variables: &[Variable]) -> Pattern {
    let is_reported = |&id: &VarId| variables[id].name.split('.').next() == Some("?");
    Pattern { term, reported: VarId::below(variables.len()).filter(is_reported).collect() }
}
