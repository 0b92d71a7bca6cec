//! Reads a module's own equations, memberships and rules to code, and compiles code for a theory.

use super::code::{Coder, Missing, TypeName};
use super::presentation::{Atom, Statement};
use crate::budget::Budget;
use crate::rewrite::{Equation, Fragment, Membership, Premise, Rule};
use crate::syntax::ast::{self, StatementKind};
use crate::syntax::{Clause, Diagnostic, Phrase, Scope, Shape, Syntax, Unknowns, quoted};
use crate::term::{Store, TermId, VarId, Variable};

const EQUAL: Shape = Shape::Pair("=");
const MATCH: Shape = Shape::Pair(":=");
const REWRITE: Shape = Shape::Pair("=>");

pub fn read(
    written: &ast::Statement,
    coder: &mut Coder,
    store: &mut Store,
    warnings: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Statement, Diagnostic> {
    let syntax = coder.syntax;
    let mut scope = Scope::default();
    let phrases = parse(written, syntax, store, &mut scope, budget)?;
    let conclusion = &phrases[0];
    let condition = &phrases[1..];
    let unbound = first_unbound(conclusion, condition, store).map(|variable| quoted(&scope.variables[variable].name));
    let is_rule = written.kind == StatementKind::Rule;
    if written.executable && written.variant && !is_rule {
        check_variant(written, store, conclusion.sides[0], unbound.as_deref())?;
    }
    if written.executable
        && let Some(name) = &unbound
    {
        let message =
            format!("the variable {name} is used before it is bound, so this statement is taken as `nonexec`");
        warnings.push(Diagnostic::at(written.span, message));
    }
    if is_rule && written.narrowing && written.conditional {
        warnings.push(Diagnostic::at(written.span, "a rule with a condition cannot narrow, so `narrowing` is ignored"));
    }
    let named = |variable: Variable| (variable.name, TypeName::of(syntax, variable.sort));
    Ok(Statement {
        label: written.label.clone(),
        conclusion: encode(conclusion, coder, store),
        condition: condition.iter().map(|phrase| encode(phrase, coder, store)).collect(),
        variables: scope.variables.into_iter().map(named).collect(),
        variant: written.variant,
        narrowing: is_rule && written.narrowing && !written.conditional,
        executable: written.executable && unbound.is_none(),
        owise: written.owise,
    })
}

/// The conclusion, and then each conjunct of the condition.
fn parse(
    written: &ast::Statement,
    syntax: &Syntax,
    store: &mut Store,
    scope: &mut Scope,
    budget: &Budget,
) -> Result<Vec<Phrase>, Diagnostic> {
    let conclusion = match written.kind {
        StatementKind::Equation => [EQUAL],
        StatementKind::Membership => [Shape::Sorted],
        StatementKind::Rule => [REWRITE],
    };
    let mut conjuncts = vec![EQUAL, MATCH, Shape::Sorted];
    if written.kind == StatementKind::Rule {
        conjuncts.push(REWRITE);
    }
    if let Some(truth) = truth(syntax, store) {
        conjuncts.push(Shape::Term(Some(store.kind(truth))));
    }
    let mut clauses = vec![Clause::one(&conclusion)];
    if written.conditional {
        clauses.push(Clause { opening: &["if"], separator: Some("/\\"), ..Clause::one(&conjuncts) });
    }
    syntax.read((&written.body, written.span), &clauses, Unknowns::Refused, store, scope, budget)
}

fn truth(syntax: &Syntax, store: &mut Store) -> Option<TermId> {
    syntax.builtins.truth.map(|op| store.make(op, &[]))
}

/// The left side binds variables, and so does each `:=` and `=>` of the condition in turn.
fn first_unbound(conclusion: &Phrase, condition: &[Phrase], store: &mut Store) -> Option<VarId> {
    let mut bound = store.variables(&conclusion.sides[..1]);
    for (place, phrase) in condition.iter().chain([conclusion]).enumerate() {
        let used = match phrase.shape {
            MATCH => &phrase.sides[1..],
            REWRITE if place < condition.len() => &phrase.sides[..1],
            _ => &phrase.sides[..],
        };
        if let Some(free) = store.variables(used).into_iter().find(|variable| !bound.contains(variable)) {
            return store.as_variable(free);
        }
        bound.extend(store.variables(&phrase.sides));
    }
    None
}

/// Narrowing needs a plain rewrite rule.
fn check_variant(
    written: &ast::Statement,
    store: &Store,
    lhs: TermId,
    unbound: Option<&str>,
) -> Result<(), Diagnostic> {
    if written.conditional || written.kind != StatementKind::Equation {
        return Err(Diagnostic::at(written.span, "only an unconditional equation can be `variant`"));
    }
    if store.is_variable(lhs) {
        let message = "the left side of a variant equation cannot be a variable: it would rewrite every term";
        return Err(Diagnostic::at(written.span, message).our_limit());
    }
    if let Some(name) = unbound {
        let message =
            format!("the variable {name} is on the right side of this variant equation, but not on the left side");
        return Err(Diagnostic::at(written.span, message));
    }
    Ok(())
}

fn encode(phrase: &Phrase, coder: &mut Coder, store: &mut Store) -> Atom {
    let [left, mut right] = phrase.sides;
    let left = coder.encode(store, left);
    if let Some(sort) = phrase.sort {
        return Atom::HasSort(left, TypeName::of(coder.syntax, sort));
    }
    // A bare Boolean term `t` is short for `t = true`.
    if let Shape::Term(_) = phrase.shape
        && let Some(truth) = truth(coder.syntax, store)
    {
        right = truth;
    }
    let right = coder.encode(store, right);
    match phrase.shape {
        MATCH => Atom::Match(left, right),
        REWRITE => Atom::Rewrite(left, right),
        _ => Atom::Equal(left, right),
    }
}

pub enum Compiled {
    Equation(Equation),
    Membership(Membership),
}

fn variables(statement: &Statement, syntax: &Syntax) -> Result<Vec<Variable>, Missing> {
    let mut variables = Vec::new();
    for (name, sort) in &statement.variables {
        variables.push(Variable { name: name.clone(), sort: sort.require(syntax)?, inferred: false });
    }
    Ok(variables)
}

pub fn compile(statement: &Statement, coder: &mut Coder, store: &mut Store) -> Result<Compiled, Missing> {
    let variables = variables(statement, coder.syntax)?;
    let terms = store.declare(&variables);
    let conclusion = decode(&statement.conclusion, coder, store, &terms)?;
    let mut condition = Vec::new();
    for atom in &statement.condition {
        condition.push(decode(atom, coder, store, &terms)?);
    }
    Ok(match conclusion {
        Fragment::HasSort(lhs, sort) => Compiled::Membership(Membership { lhs, sort, condition }),
        Fragment::Equal(lhs, rhs) | Fragment::Match(lhs, rhs) => Compiled::Equation(Equation {
            label: statement.label.clone(),
            lhs,
            rhs,
            condition,
            variables,
            variant: statement.variant,
            executable: statement.executable,
            owise: statement.owise,
        }),
    })
}

pub fn compile_rule(statement: &Statement, coder: &mut Coder, store: &mut Store) -> Result<Rule, Missing> {
    let variables = variables(statement, coder.syntax)?;
    let terms = store.declare(&variables);
    let sides = statement.terms();
    let lhs = coder.decode(store, sides[0], &terms)?;
    let rhs = coder.decode(store, sides[1], &terms)?;
    let mut condition = Vec::new();
    for atom in &statement.condition {
        condition.push(match (atom, decode(atom, coder, store, &terms)?) {
            (Atom::Rewrite(..), Fragment::Equal(left, right)) => Premise::Rewrite(left, right),
            (_, fragment) => Premise::Equational(fragment),
        });
    }
    let Statement { narrowing, executable, .. } = *statement;
    Ok(Rule { label: statement.label.clone(), lhs, rhs, condition, variables, narrowing, executable })
}

/// Of a rewrite, it gives just the two sides, as an equality.
fn decode(atom: &Atom, coder: &mut Coder, store: &mut Store, variables: &[TermId]) -> Result<Fragment, Missing> {
    let syntax = coder.syntax;
    let mut term = |code| coder.decode(store, code, variables);
    Ok(match atom {
        Atom::Equal(left, right) | Atom::Rewrite(left, right) => Fragment::Equal(term(left)?, term(right)?),
        Atom::Match(left, right) => Fragment::Match(term(left)?, term(right)?),
        Atom::HasSort(subject, sort) => Fragment::HasSort(term(subject)?, sort.require(syntax)?),
    })
}
