//! Whether an operator can have its attributes, and whether its declarations agree with one another.

use std::rc::Rc;

use super::failure::halted;
use super::presentation::{Op, Owned};
use crate::budget::Budget;
use crate::signature::{Builtin, Operator, Sorts, irregularity};
use crate::syntax::{Diagnostic, Notation, Span, holes, quoted};

const HIGHEST_PRECEDENCE: usize = 127;

pub fn check(
    operator: &Operator,
    notation: &Notation,
    sorts: &Sorts,
    span: Span,
    budget: &Budget,
) -> Result<(), Diagnostic> {
    if let Some(fault) = misfit_axioms(operator).or_else(|| misfit_notation(operator, notation)) {
        return Err(Diagnostic::at(span, format!("{} {fault}", quoted(&operator.name))));
    }
    // Two sorts may have no least common supersort. That is no fault of the user's, and any minimal one will do.
    if operator.builtin == Some(Builtin::Branch) {
        return Ok(());
    }
    check_preregular(operator, sorts, span, budget)
}

/// Why the operator cannot have its axioms.
fn misfit_axioms(operator: &Operator) -> Option<String> {
    let Operator { axioms, domain, range, .. } = operator;
    let needs = |attribute: &str, requirement: &str| Some(format!("cannot be `{attribute}`: that needs {requirement}"));
    let is_binary = domain.len() == 2;
    let keeps_first = is_binary && domain[0] == *range;
    let keeps_second = is_binary && domain[1] == *range;
    let is_closed = keeps_first && keeps_second;
    if axioms.assoc && !is_closed {
        return needs("assoc", "two arguments and a result in one kind");
    }
    if axioms.idem && !is_closed {
        return needs("idem", "two arguments and a result in one kind");
    }
    if axioms.comm && !(is_binary && domain[0] == domain[1]) {
        return needs("comm", "two arguments in one kind");
    }
    if axioms.iter && *domain != [*range] {
        return needs("iter", "one argument in the kind of the result");
    }
    if (axioms.left_id && !keeps_second) || (axioms.right_id && !keeps_first) {
        let requirement = "two arguments, and the one that remains in the kind of the result";
        return Some(format!("cannot have an identity (`id:`): that needs {requirement}"));
    }
    if axioms.assoc && axioms.idem {
        return Some("cannot be both `assoc` and `idem`; write idempotence as an equation".into());
    }
    None
}

/// Why the operator cannot be written or evaluated as its declaration says.
fn misfit_notation(operator: &Operator, notation: &Notation) -> Option<String> {
    let name = &operator.name;
    let arity = operator.arity();
    if holes(name) != arity && (name.starts_with('_') || name.ends_with('_')) {
        return Some(format!("has {} underscores, but {arity} arguments", holes(name)));
    }
    if name == "_" {
        return Some("needs a word or a second hole in its name".into());
    }
    if !notation.gather.is_empty() && notation.gather.len() != arity {
        return Some(format!("needs one letter in `gather` for each of its {arity} arguments"));
    }
    if notation.precedence.is_some_and(|precedence| precedence > HIGHEST_PRECEDENCE) {
        return Some(format!("has a precedence that is too large: the most is {HIGHEST_PRECEDENCE}"));
    }
    if operator.strategy.iter().any(|&place| place > arity) {
        return Some(format!("has only {arity} arguments, but `strat` names a later one"));
    }
    None
}

fn check_preregular(operator: &Operator, sorts: &Sorts, span: Span, budget: &Budget) -> Result<(), Diagnostic> {
    let Some(found) = irregularity(operator, sorts, budget).map_err(|halt| halted(halt, span))? else { return Ok(()) };
    let name = quoted(&operator.name);
    let arguments: Vec<&str> = found.arguments.iter().map(|&sort| sorts.name(sort)).collect();
    let [one, other] = found.sorts.map(|sort| sorts.name(sort));
    let case =
        if arguments.is_empty() { String::new() } else { format!("on arguments of sorts {} ", arguments.join(", ")) };
    let message = format!("{name} is not preregular: {case}it has the sorts {one} and {other}, and no least sort");
    Err(Diagnostic::at(span, message)
        .note(format!("declare it with a common subsort of {one} and {other} as the result")))
}

/// A warning if the declarations that have attributes of their own differ in their axioms.
pub fn disagreement(operator: &Operator, stated: &[&Owned<Rc<Op>>]) -> Option<Diagnostic> {
    let other = stated.iter().find(|op| op.item.axioms != operator.axioms)?;
    let message = format!(
        "this declaration of {} has other axioms than the first in its kinds; those of the first hold for all",
        quoted(&other.item.name)
    );
    Some(Diagnostic::at(other.span, message))
}

/// An error if a built-in operator is declared again with another meaning: it would compute in place of the new one.
pub fn clash(operator: &Operator, stated: &[&Owned<Rc<Op>>], span: Span) -> Option<Diagnostic> {
    let computes = !matches!(operator.builtin?, Builtin::True | Builtin::False | Builtin::Zero | Builtin::NotFound);
    if !computes || stated.iter().all(|op| op.item.builtin == operator.builtin) {
        return None;
    }
    let owner = stated.iter().find(|op| op.item.builtin == operator.builtin)?.prelude.as_ref()?;
    let name = quoted(&operator.name);
    let message = format!("{name} clashes with the built-in operator of {owner}, which is in the same kinds");
    Some(Diagnostic::at(span, message).note("rename one of them, or extend the built-in one with `[ditto]`"))
}
