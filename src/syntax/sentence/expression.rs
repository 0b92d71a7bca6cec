//! Module expressions, and the mappings of renamings and views.

use super::ast::{Expression, Mapping, Name, OpMapping, TermMapping};
use super::operator::{attributes, one_name, types};
use super::phrase::{Match, Rule};
use crate::syntax::Diagnostic;

/// Expressions are evaluated by recursion.
const MOST_OPERATIONS: usize = 64;

pub fn expression(sum: &Match) -> Result<Expression, Diagnostic> {
    let mut summands = sum.parts().map(|part| summand(&part)).collect::<Result<Vec<_>, _>>()?;
    Ok(if summands.len() == 1 { summands.remove(0) } else { Expression::Sum(summands) })
}

/// A name or an expression in parentheses, and then its instantiations and renamings.
fn summand(renamed: &Match) -> Result<Expression, Diagnostic> {
    let parts: Vec<Match> = renamed.parts().collect();
    let base = &parts[0];
    let operations = &parts[1..];
    if let Some(excess) = operations.get(MOST_OPERATIONS) {
        let message = format!("a module is renamed or instantiated more than {MOST_OPERATIONS} times in a row");
        return Err(Diagnostic::at(excess.span(), message).our_limit());
    }
    let mut result = if base.rule() == Rule::name { Expression::Named(base.name()) } else { expression(base)? };
    for operation in operations {
        result = if operation.rule() == Rule::instance {
            Expression::Instance(result.into(), names(operation))
        } else {
            let mappings = operation.parts().map(|part| mapping(&part)).collect::<Result<_, _>>()?;
            Expression::Renamed(result.into(), mappings)
        };
    }
    Ok(result)
}

fn names(part: &Match) -> Vec<Name> {
    part.parts().map(|name| name.name()).collect()
}

pub fn mapping(part: &Match) -> Result<Mapping, Diagnostic> {
    match (part.rule(), &names(part)[..]) {
        (Rule::sort_to, [from, to]) => Ok(Mapping::Sort(from.clone(), to.clone())),
        (Rule::label_to, [from, to]) => Ok(Mapping::Label(from.clone(), to.clone())),
        _ => op_mapping(part),
    }
}

fn op_mapping(part: &Match) -> Result<Mapping, Diagnostic> {
    let from = part.get(Rule::old_name).tokens();
    if let Some(term) = part.find(Rule::rest) {
        return Ok(Mapping::Term(TermMapping { from: from.to_vec(), to: term.tokens().to_vec(), span: part.span() }));
    }
    Ok(Mapping::Op(OpMapping {
        from: one_name(from),
        types: part.find(Rule::profile).map(|profile| types(&profile)),
        to: one_name(part.get(Rule::new_name).tokens()),
        attributes: attributes(part)?,
    }))
}
