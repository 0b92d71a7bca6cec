//! The terms of a command in a model's module: in Maude's syntax, in the model's, or those of a rule.

use std::rc::Rc;

use super::builder::{Builder, Side, Vocabulary};
use super::line::{Line, more_telling};
use crate::answer::problem::{Form, Problem};
use crate::budget::Budget;
use crate::module::{Module, with_extras};
use crate::syntax::ast::{Request, Verb};
use crate::syntax::{Clause, Diagnostic, Span, Token, quoted};
use crate::tamarin::tree::Term;
use crate::tamarin::{Model, TermReader};
use crate::term::TermId;

type Read<T = Problem> = Result<T, Diagnostic>;

/// As [`Problem::read`], which is all that a module without a model gets.
pub fn read_problem(module: Rc<Module>, request: &Request, place: Span, budget: &Budget) -> Read {
    let Some(translation) = module.model() else { return Problem::read(module, request, place, budget) };
    let model = &translation.model;
    if let (Verb::Explore, [word, name, side @ ..]) = (request.verb, &request.terms[..])
        && word.is("rule")
        && !name.is("(")
    {
        return rule(&module, model, name, side, budget);
    }

    // A name such as `X^Y` is one undeclared variable to Maude, so only a reading without any is final.
    let in_maude = match Problem::read(module.clone(), request, place, budget) {
        Ok(problem) if !problem.variables.iter().any(|variable| variable.inferred) => return Ok(problem),
        Err(error) if request.terms.is_empty() => return Err(error),
        other => other,
    };
    let line = Line::of(&request.terms);
    let fault = match Written::read(model, request.verb, &line.text) {
        Ok(written) => return written.build(&module, model, budget).map_err(|error| line.placed(error)),
        Err(fault) => line.placed(fault),
    };

    // The model's syntax has no names such as `get-key` and `X'`.
    match in_maude {
        Ok(problem) => Problem::read(module.clone(), &with_sorts(request, &problem), place, budget),
        Err(error) => Err(more_telling(error, fault)),
    }
}

/// The request with `X:Msg` for each undeclared variable `X` that its problem has.
fn with_sorts(request: &Request, problem: &Problem) -> Request {
    let mut terms = request.terms.clone();
    for token in &mut terms {
        if problem.variables.iter().any(|variable| variable.inferred && token.is(&variable.name)) {
            token.text.push_str(":Msg");
        }
    }
    Request { verb: request.verb, bound: request.bound, module: None, terms }
}

/// A command's terms in the model's syntax.
struct Written {
    /// One term, or the sides of each pair.
    sides: Vec<Term>,
    irreducible: Vec<Term>,
}

impl Written {
    fn read(model: &Model, verb: Verb, text: &str) -> Read<Self> {
        let form = Form::of(verb);
        let mut reader = TermReader::new(model, text);
        let sides = clause(&mut reader, &form.clauses[0], form.relation())?;
        let irreducible = match form.clauses.get(1) {
            Some(constraints) => clause(&mut reader, constraints, None)?,
            None => Vec::new(),
        };
        reader.finish()?;
        Ok(Self { sides, irreducible })
    }

    fn build(&self, plain: &Rc<Module>, model: &Model, budget: &Budget) -> Read {
        let module = with_extras(plain, model.constants_for(self.sides.iter().chain(&self.irreducible)), budget)?;
        let vocabulary = vocabulary(&module)?;
        let mut store = module.theory.store.clone();
        let mut builder = Builder::new(&vocabulary, &mut store, Side::Left, budget);
        let sides = builder.terms(&self.sides)?;
        let irreducible = builder.terms(&self.irreducible)?;
        if builder.has_met_diff {
            return Err(Diagnostic::new("`diff` stands for two terms: write one of its sides"));
        }
        let variables = builder.variables;
        let pairs = sides.chunks(2).map(|pair| (pair[0], pair[pair.len() - 1])).collect();
        Ok(in_order(Problem { module: module.clone(), store, variables, pairs, irreducible, warnings: Vec::new() }))
    }
}

fn vocabulary(module: &Module) -> Read<Vocabulary<'_>> {
    let translation = module.model().ok_or_else(|| Diagnostic::new("this module is not a Tamarin model"))?;
    Ok(Vocabulary::new(module, translation))
}

/// The terms of one clause. With a `relation`, they come in pairs.
fn clause(reader: &mut TermReader, clause: &Clause, relation: Option<&str>) -> Read<Vec<Term>> {
    let mut terms = Vec::new();
    if let [first, others @ ..] = clause.opening {
        if !reader.eat(first) {
            return Ok(terms);
        }
        others.iter().try_for_each(|word| reader.expect(word))?;
    }
    loop {
        terms.push(reader.term()?);
        if let Some(relation) = relation {
            reader.expect(relation)?;
            terms.push(reader.term()?);
        }
        if !clause.separator.is_some_and(|separator| reader.eat(separator)) {
            break;
        }
    }
    if let Some(closing) = clause.closing {
        reader.expect(closing)?;
    }
    Ok(terms)
}

/// A macro or a `let` can lose a variable. Those that are left keep their order, and the lost ones go.
fn in_order(mut problem: Problem) -> Problem {
    let sides = problem.sides();
    let mut kept: Vec<TermId> = Vec::new();
    for terms in [&sides[..1], &sides, &problem.irreducible] {
        let mut variables = problem.store.variables(terms);
        variables.sort_by_key(|&variable| problem.store.var_id(variable));
        variables.retain(|variable| !kept.contains(variable));
        kept.extend(variables);
    }
    problem.renumber(&kept);
    problem.variables.truncate(kept.len());
    problem
}

/// `rule NAME [left | right]`: the rule's terms, as the arguments of an operator that is named after it.
fn rule(plain: &Rc<Module>, model: &Model, name: &Token, side: &[Token], budget: &Budget) -> Read {
    let Some(rule) = model.rules.iter().find(|rule| name.is(&rule.name.text)) else {
        let error = Diagnostic::at(name.span, format!("{} has no rule {}", model.name, quoted(&name.text)));
        return Err(error.suggest(&name.text, model.rules.iter().map(|rule| rule.name.text.as_str())));
    };
    let side = match side {
        [] => Side::Left,
        [word] if word.is("left") => Side::Left,
        [word] if word.is("right") => Side::Right,
        [word, ..] => return Err(Diagnostic::at(word.span, "only `left` or `right` can follow the rule's name")),
    };
    let rule = side.of(rule);
    let operator = format!("rule-{}", rule.name.text);
    let mut extras = model.constants_for(rule.written());
    extras.push((operator.clone(), rule.terms().len()));
    let module = with_extras(plain, extras, budget)?;

    let vocabulary = vocabulary(&module)?;
    let mut store = module.theory.store.clone();
    let mut builder = Builder::new(&vocabulary, &mut store, side, budget);
    let terms = builder.rule(rule)?;
    let term = builder.application(&operator, &terms, rule.name.span)?;
    let variables = builder.variables;
    let pairs = vec![(term, term)];
    let irreducible = Vec::new();
    Ok(in_order(Problem { module: module.clone(), store, variables, pairs, irreducible, warnings: Vec::new() }))
}
