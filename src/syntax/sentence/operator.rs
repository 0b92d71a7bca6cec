//! The parts of an operator's declaration: its names, its sorts and its attributes.

use super::ast::{Attributes, Frozen, Name, OpDeclaration, Type};
use super::phrase::{Match, Rule};
use crate::syntax::token::span_of;
use crate::syntax::{Diagnostic, Gather, Token, op_name};

/// For suggestions.
pub const ATTRIBUTES: &[&str] = &[
    "assoc", "comm", "ctor", "ditto", "format", "frozen", "gather", "id:", "idem", "iter", "memo", "metadata", "poly",
    "prec", "strat",
];

/// One for each name of an `op` or `ops` sentence.
pub fn op_declarations(part: &Match) -> Result<Vec<OpDeclaration>, Diagnostic> {
    let types = types(&part.get(Rule::profile));
    let attributes = attributes(part)?;
    let tokens = part.get(Rule::op_names).tokens();
    let names = if part.has(Rule::several) { several_names(tokens) } else { vec![one_name(tokens)] };
    let declaration = |name| OpDeclaration { name, types: types.clone(), attributes: attributes.clone() };
    Ok(names.into_iter().map(declaration).collect())
}

pub fn one_name(tokens: &[Token]) -> Name {
    Name { text: op_name(tokens), span: span_of(tokens) }
}

/// In `ops`, a name ends at a blank outside parentheses.
fn several_names(tokens: &[Token]) -> Vec<Name> {
    let mut names = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        depth += token.nesting();
        let goes_on = tokens.get(at + 1).is_some_and(|next| depth > 0 || token.span.end == next.span.start);
        if !goes_on {
            names.push(one_name(&tokens[start..=at]));
            start = at + 1;
        }
    }
    names
}

/// The sorts and kinds directly inside `owner`. With `~>`, every sort stands for its kind.
pub fn types(owner: &Match) -> Vec<Type> {
    let is_partial = owner.has(Rule::partial);
    let mut types = Vec::new();
    for part in owner.parts() {
        match part.rule() {
            Rule::kind => types.push(Type { sorts: part.parts().map(|sort| sort.name()).collect(), kind: true }),
            Rule::sort => {
                let name = part.name();
                types.push(backquoted_kind(&name).unwrap_or(Type { sorts: vec![name], kind: is_partial }));
            }
            _ => {}
        }
    }
    types
}

/// A kind may be one token, written with backquotes.
fn backquoted_kind(name: &Name) -> Option<Type> {
    let sort = name.text.strip_prefix('[')?.strip_suffix(']')?;
    Some(Type { sorts: vec![Name { text: sort.into(), span: name.span }], kind: true })
}

pub fn attributes(owner: &Match) -> Result<Attributes, Diagnostic> {
    let mut attributes = Attributes::default();
    for part in owner.all(Rule::attribute).filter_map(|attribute| attribute.parts().next()) {
        match part.rule() {
            Rule::flag => set_flag(&mut attributes, part.word()),
            Rule::identity => {
                attributes.axioms.left_id |= !part.has(Rule::right);
                attributes.axioms.right_id |= !part.has(Rule::left);
                attributes.identity = part.get(Rule::unit).tokens().to_vec();
            }
            Rule::precedence => attributes.precedence = numbers(&part)?.pop(),
            Rule::gather => attributes.gather = part.parts().map(|letter| gather(letter.word())).collect(),
            Rule::strategy => attributes.strategy = numbers(&part)?,
            Rule::frozen => attributes.frozen = frozen(&part),
            Rule::poly => attributes.poly = numbers(&part)?,
            Rule::builtin => attributes.builtin = Some(part.get(Rule::word).word().into()),
            Rule::special => attributes.special = true,
            _ => {}
        }
    }
    if attributes.axioms.comm && attributes.axioms.has_identity() {
        attributes.axioms.left_id = true;
        attributes.axioms.right_id = true;
    }
    Ok(attributes)
}

fn set_flag(attributes: &mut Attributes, word: &str) {
    match word {
        "assoc" | "associative" => attributes.axioms.assoc = true,
        "comm" | "commutative" => attributes.axioms.comm = true,
        "idem" | "idempotent" => attributes.axioms.idem = true,
        "iter" | "iterated" => attributes.axioms.iter = true,
        "ctor" | "constructor" => attributes.ctor = true,
        "ditto" => attributes.ditto = true,
        "pconst" => attributes.pconst = true,
        _ => {}
    }
}

fn numbers(part: &Match) -> Result<Vec<usize>, Diagnostic> {
    part.parts().map(|number| number.number()).collect()
}

/// What is no number among its places means nothing.
fn frozen(part: &Match) -> Frozen {
    match part.tokens() {
        [_] => Frozen::All,
        tokens => Frozen::Only(tokens.iter().filter_map(|token| token.text.parse().ok()).collect()),
    }
}

fn gather(letter: &str) -> Gather {
    match letter {
        "e" => Gather::Lower,
        "E" => Gather::Equal,
        _ => Gather::Any,
    }
}
