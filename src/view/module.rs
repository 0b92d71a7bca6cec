//! A flat module's sorts, operators and equations, as declarations.

use super::terms::equation_text;
use super::{Out, Shown};
use crate::module::Module;
use crate::rewrite::EquationId;
use crate::signature::{Builtin, OpId};
use crate::syntax::{Naming, Printer};

pub fn sorts(out: Out, module: &Module) -> Shown {
    let sorts = &module.theory.signature().sorts;
    for sort in sorts.declared() {
        let lower: Vec<&str> = sorts
            .maximal(sorts.below(sort).filter(|&lower| lower != sort))
            .into_iter()
            .map(|lower| sorts.name(lower))
            .collect();
        let name = sorts.name(sort);
        match lower.len() {
            0 => writeln!(out, "sort {name} .")?,
            count => writeln!(
                out,
                "sort {name} .  subsort{} {} < {name} .",
                if count > 1 { "s" } else { "" },
                lower.join(" ")
            )?,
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
            let attributes = declaration
                .ctor
                .then_some("ctor")
                .into_iter()
                .chain(shared.iter().map(String::as_str))
                .collect::<Vec<_>>()
                .join(" ");
            let attributes = if attributes.is_empty() { attributes } else { format!(" [{attributes}]") };
            writeln!(
                out,
                "op {} : {domain}-> {}{attributes} .",
                operator.name,
                signature.sorts.name(declaration.range)
            )?;
        }
    }
    Ok(())
}

fn attributes(module: &Module, op: OpId) -> Shown<Vec<String>> {
    let (operator, store) = (module.theory.signature().op(op), &module.theory.store);
    let (axioms, listed) = (operator.axioms, |items: Vec<String>| format!("({})", items.join(" ")));
    let flags = [(axioms.assoc, "assoc"), (axioms.comm, "comm"), (axioms.idem, "idem"), (axioms.iter, "iter")];
    let mut attributes: Vec<String> = flags.into_iter().filter(|&(has, _)| has).map(|(_, name)| name.into()).collect();
    if let Some(identity) = store.identity(op) {
        let side = if axioms.left_id == axioms.right_id {
            ""
        } else if axioms.left_id {
            "left "
        } else {
            "right "
        };
        attributes
            .push(format!("{side}id: {}", Printer::new(&module.syntax, Naming::user(&[])).print(store, identity)?));
    }
    if !operator.strategy.is_empty() {
        attributes.push(format!("strat {}", listed(operator.strategy.iter().map(usize::to_string).collect())));
    }
    if let Some((precedence, holes)) = module.syntax.precedences(op) {
        let letter = |loosest: i16| ["e", "E", "&"][(loosest.cmp(&precedence) as i8 + 1) as usize].into();
        attributes.push(format!("prec {precedence} gather {}", listed(holes.into_iter().map(letter).collect())));
    }
    Ok(attributes)
}

/// The user's equations, or the prelude's if the module has no others. A comment gives an unlabelled one's name.
pub fn equations(out: Out, module: &Module) -> Shown {
    let has_own = module.user_equations.contains(&true);
    for (number, equation) in
        EquationId::enumerate(&module.theory.equations).filter(|&(number, _)| module.user_equations[number] == has_own)
    {
        let flags = [(equation.variant, "variant"), (equation.owise, "owise"), (!equation.executable, "nonexec")];
        let flags = flags.into_iter().filter(|&(has, _)| has).map(|(_, name)| name).collect::<Vec<_>>().join(" ");
        let flags = if flags.is_empty() { flags } else { format!(" [{flags}]") };
        let (keyword, text) =
            (if equation.condition.is_empty() { "eq" } else { "ceq" }, equation_text(module, number, true, usize::MAX));
        match &equation.label {
            Some(label) => writeln!(out, "{keyword} [{label}] : {text}{flags} .")?,
            None => writeln!(out, "{keyword} {text}{flags} .  --- {}", super::equation_name(module, number))?,
        }
    }
    Ok(())
}
