//! Reads a module's own equations and memberships, and turns all of its statements into a theory.

use super::Messages;
use super::code::{Code, Coder, TypeName};
use super::presentation::{Atom, Statement};
use crate::budget::Budget;
use crate::rewrite::{Equation, Fragment, Membership};
use crate::syntax::{Clause, Diagnostic, Phrase, Scope, Shape, Unknowns, ast, quoted};
use crate::term::{Store, VarId, Variable};

pub fn read(
    written: &ast::Statement,
    coder: &mut Coder,
    store: &mut Store,
    messages: &mut Messages,
    budget: &Budget,
) -> Result<Statement, Diagnostic> {
    let syntax = coder.syntax;
    let truth = syntax.builtins.truth.map(|op| store.make(op, &[]));
    let conclusion = [if written.membership { Shape::Sorted } else { Shape::Pair("=") }];
    let fragments = [Shape::Pair("="), Shape::Pair(":="), Shape::Sorted]
        .into_iter()
        .chain(truth.map(|truth| Shape::Term(Some(store.kind(truth)))));
    let fragments: Vec<Shape> = fragments.collect();
    let clauses =
        [Clause::one(&conclusion), Clause { opening: &["if"], separator: Some("/\\"), ..Clause::one(&fragments) }];
    let (clauses, mut scope) = (&clauses[..1 + usize::from(written.conditional)], Scope::default());
    let phrases = syntax.read((&written.body, written.span), clauses, Unknowns::Refused, store, &mut scope, budget)?;
    let refuse = |message: String| Err(Diagnostic::at(written.span, message));
    let unbound = first_unbound(&phrases, store).map(|index| quoted(&scope.variables[index].name));
    match &unbound {
        _ if !written.variant || !written.executable => {}
        _ if written.conditional || written.membership => {
            return refuse("only an unconditional equation can be `variant`".into());
        }
        _ if store.is_variable(phrases[0].sides[0]) => {
            return refuse(
                "the left side of a variant equation cannot be a variable: it would rewrite every term".into(),
            );
        }
        Some(name) => {
            return refuse(format!(
                "the variable {name} is on the right side of this variant equation, but not on the left side"
            ));
        }
        None => {}
    }
    if let Some(name) = unbound.as_ref().filter(|_| written.executable) {
        let message =
            format!("the variable {name} is used before it is bound, so this statement is taken as `nonexec`");
        messages.warnings.push(Diagnostic::at(written.span, message));
    }
    let atoms = phrases.iter().map(|phrase| {
        let [left, right] = phrase.sides.map(|side| coder.encode(store, side));
        match (phrase.shape, phrase.sort, truth) {
            (_, Some(sort), _) => Atom::HasSort(left, TypeName::of(syntax, sort)),
            (Shape::Pair(":="), ..) => Atom::Match(left, right),
            (Shape::Term(_), _, Some(truth)) => Atom::Equal(left, coder.encode(store, truth)),
            _ => Atom::Equal(left, right),
        }
    });
    Ok(Statement {
        label: written.label.clone(),
        atoms: atoms.collect(),
        variables: scope
            .variables
            .iter()
            .map(|variable| (variable.name.clone(), TypeName::of(syntax, variable.sort)))
            .collect(),
        variant: written.variant,
        executable: written.executable && unbound.is_none(),
        owise: written.owise,
    })
}

/// The left side binds variables, and so does each `:=` of the condition in turn.
fn first_unbound(phrases: &[Phrase], store: &mut Store) -> Option<VarId> {
    let mut bound = store.variables(&phrases[0].sides[..1]);
    for phrase in phrases[1..].iter().chain(&phrases[..1]) {
        let binds = phrase.shape == Shape::Pair(":=");
        if let Some(free) =
            store.variables(&phrase.sides[usize::from(binds)..]).into_iter().find(|variable| !bound.contains(variable))
        {
            return store.as_variable(free);
        }
        bound.extend(store.variables(&phrase.sides[..1]));
    }
    None
}

pub enum Executable {
    Equation(Equation),
    Membership(Option<Membership>),
}

/// The error names a sort or operator that the module does not have in the form that the statement needs.
pub fn compile(statement: &Statement, coder: &mut Coder, store: &mut Store) -> Result<Executable, String> {
    let syntax = coder.syntax;
    let sort = |name: &TypeName| name.resolve(syntax).ok_or_else(|| name.sort.clone());
    let variables = statement
        .variables
        .iter()
        .map(|(name, own)| Ok(Variable { name: name.clone(), sort: sort(own)?, inferred: false }));
    let variables: Vec<Variable> = variables.collect::<Result<_, String>>()?;
    let terms = store.declare(&variables);
    let mut term = |code: &Code| coder.decode(store, code, &terms);
    let fragments = statement.atoms.iter().map(|atom| {
        Ok(match atom {
            Atom::Equal(left, right) => Fragment::Equal(term(left)?, term(right)?),
            Atom::Match(left, right) => Fragment::Match(term(left)?, term(right)?),
            Atom::HasSort(subject, name) => Fragment::HasSort(term(subject)?, sort(name)?),
        })
    });
    let mut condition: Vec<Fragment> = fragments.collect::<Result<_, String>>()?;
    let Statement { variant, executable, owise, .. } = *statement;
    Ok(match condition.remove(0) {
        Fragment::HasSort(lhs, sort) => {
            Executable::Membership(executable.then_some(Membership { lhs, sort, condition }))
        }
        Fragment::Equal(lhs, rhs) | Fragment::Match(lhs, rhs) => Executable::Equation(Equation {
            label: statement.label.clone(),
            lhs,
            rhs,
            condition,
            variables,
            variant,
            executable,
            owise,
        }),
    })
}
