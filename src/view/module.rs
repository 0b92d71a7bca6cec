//! A flat module's sorts, operators and equations, as declarations.

use std::cmp::Ordering;

use super::style::VariableSorts;
use super::terms::{equation_name, equation_text, names_of_set};
use super::{Out, Shown};
use crate::module::Module;
use crate::rewrite::EquationId;
use crate::signature::{Axioms, Builtin, OpId};
use crate::syntax::{Naming, Printer};

pub fn sorts(out: Out, module: &Module) -> Shown {
    let sorts = &module.theory.signature().sorts;
    for sort in sorts.declared() {
        let name = sorts.name(sort);
        let just_below = sorts.maximal(sorts.below(sort).filter(|&lower| lower != sort));
        let lower: Vec<&str> = just_below.into_iter().map(|lower| sorts.name(lower)).collect();
        match lower[..] {
            [] => writeln!(out, "sort {name} .")?,
            [one] => writeln!(out, "sort {name} .  subsort {one} < {name} .")?,
            _ => writeln!(out, "sort {name} .  subsorts {} < {name} .", lower.join(" "))?,
        }
    }
    Ok(())
}

/// The operators that exist for every kind or sort are left out.
pub fn ops(out: Out, module: &Module) -> Shown {
    let signature = module.theory.signature();
    for op in signature.ops() {
        let operator = signature.op(op);
        if matches!(operator.builtin, Some(Builtin::Branch | Builtin::Equal | Builtin::Unequal | Builtin::HasSort(_))) {
            continue;
        }
        let shared = attributes(module, op)?;
        for declaration in &operator.declarations {
            let domain: String =
                declaration.domain.iter().map(|&sort| format!("{} ", signature.sorts.name(sort))).collect();
            let range = signature.sorts.name(declaration.range);
            let mut attributes = names_of_set(&[(declaration.ctor, "ctor")]);
            attributes.extend(shared.iter().map(String::as_str));
            writeln!(out, "op {} : {domain}-> {range}{} .", operator.name, bracketed(&attributes))?;
        }
    }
    Ok(())
}

/// ` [a b]`, or nothing if there are no attributes.
pub(super) fn bracketed(attributes: &[&str]) -> String {
    if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(" ")) }
}

/// Those that all declarations of the operator share.
fn attributes(module: &Module, op: OpId) -> Shown<Vec<String>> {
    let operator = module.theory.signature().op(op);
    let store = &module.theory.store;
    let axioms = operator.axioms;
    let flags = [(axioms.assoc, "assoc"), (axioms.comm, "comm"), (axioms.idem, "idem"), (axioms.iter, "iter")];
    let mut attributes: Vec<String> = names_of_set(&flags).into_iter().map(String::from).collect();
    if let Some(identity) = store.identity(op) {
        let mut printer = Printer::new(&module.syntax, Naming::user(&[]));
        attributes.push(format!("{} {}", identity_keyword(axioms), printer.print(store, identity)?));
    }
    if !operator.strategy.is_empty() {
        let places: Vec<String> = operator.strategy.iter().map(usize::to_string).collect();
        attributes.push(format!("strat ({})", places.join(" ")));
    }
    if !operator.frozen.is_empty() {
        let places: Vec<String> = operator.frozen.iter().map(usize::to_string).collect();
        attributes.push(format!("frozen ({})", places.join(" ")));
    }
    if let Some((precedence, holes)) = module.syntax.precedences(op) {
        let letters: Vec<&str> = holes.into_iter().map(|loosest| gather_letter(loosest, precedence)).collect();
        attributes.push(format!("prec {precedence} gather ({})", letters.join(" ")));
    }
    Ok(attributes)
}

fn identity_keyword(axioms: Axioms) -> &'static str {
    if axioms.left_id == axioms.right_id {
        "id:"
    } else if axioms.left_id {
        "left id:"
    } else {
        "right id:"
    }
}

/// For a hole that takes terms up to the precedence `loosest`.
fn gather_letter(loosest: i16, precedence: i16) -> &'static str {
    match loosest.cmp(&precedence) {
        Ordering::Less => "e",
        Ordering::Equal => "E",
        Ordering::Greater => "&",
    }
}

/// The user's equations, or the prelude's if the module has no others. A comment gives an unlabelled one's name.
pub fn equations(out: Out, module: &Module) -> Shown {
    let has_own = module.user_equations.contains(&true);
    for (number, equation) in EquationId::enumerate(&module.theory.equations) {
        if module.user_equations[number] != has_own {
            continue;
        }
        let keyword = if equation.condition.is_empty() { "eq" } else { "ceq" };
        let text = equation_text(module, number, VariableSorts::Shown, usize::MAX);
        let flags = [(equation.variant, "variant"), (equation.owise, "owise"), (!equation.executable, "nonexec")];
        let flags = bracketed(&names_of_set(&flags));
        match &equation.label {
            Some(label) => writeln!(out, "{keyword} [{label}] : {text}{flags} .")?,
            None => writeln!(out, "{keyword} {text}{flags} .  --- {}", equation_name(module, number))?,
        }
    }
    Ok(())
}
