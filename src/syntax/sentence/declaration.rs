//! Parses the header and the declarations of a module, theory or view into a [`Unit`].

use super::ast::{Name, Statement, StatementKind, Unit, UnitKind};
use super::expression::{expression, mapping};
use super::glued::glued_keyword;
use super::operator::{ATTRIBUTES, op_declarations, types};
use super::phrase::{Match, Rule, Sentence};
use crate::syntax::keywords::DECLARATION_WORDS;
use crate::syntax::{Diagnostic, Token, quoted};

/// `header` runs from the opening keyword to `is`, and has a name.
pub fn start(header: &[Token]) -> Unit {
    let keyword = header[0].text.as_str();
    let kind = match keyword {
        "view" => UnitKind::View,
        "fth" | "th" => UnitKind::Theory,
        _ => UnitKind::Module,
    };
    let mut unit = Unit::empty(kind, Name { text: header[1].text.to_string(), span: header[1].span });
    unit.lacks = match keyword {
        "omod" | "oth" => Some("object modules"),
        "smod" | "sth" => Some("strategy modules"),
        _ => None,
    };
    if let Err(error) = read_header(&mut unit, header) {
        unit.errors.push(error);
    }
    unit
}

fn read_header(unit: &mut Unit, tokens: &[Token]) -> Result<(), Diagnostic> {
    let sentence = Sentence::new(tokens);
    sentence.check_nesting()?;
    let parts =
        sentence.parse(Rule::header, &[]).map_err(|error| glued_keyword(tokens, Rule::header).unwrap_or(error))?;
    for part in parts {
        match part.rule() {
            Rule::parameter => {
                let theory = expression(&part.get(Rule::expression))?;
                unit.parameters.push((part.get(Rule::name).name(), theory));
            }
            Rule::expression => unit.imports.push(expression(&part)?),
            _ => {}
        }
    }
    let ends = if unit.kind == UnitKind::View { 2 } else { 0 };
    if unit.imports.len() != ends {
        let message = "a view, and only a view, starts as `view NAME from THEORY to MODULE is`";
        return Err(Diagnostic::at(unit.name.span, message));
    }
    Ok(())
}

/// Takes in one sentence, without its period.
pub fn add(unit: &mut Unit, tokens: &[Token]) {
    if let Err(error) = declare(unit, tokens) {
        unit.errors.push(error.finished());
    }
}

fn declare(unit: &mut Unit, tokens: &[Token]) -> Result<(), Diagnostic> {
    let sentence = Sentence::new(tokens);
    let first = &tokens[0];
    let is_view = unit.kind == UnitKind::View;
    match first.text.as_str() {
        // There is no rule here that could be missed.
        "rl" | "crl" if is_view || tokens.len() == 1 => return Ok(()),
        // The grammar does not enter a term, so that may be nested at will.
        "eq" | "ceq" | "cq" | "mb" | "cmb" | "rl" | "crl" => {}
        word if is_view || DECLARATION_WORDS.contains(&word) => sentence.check_nesting()?,
        word => {
            let error = Diagnostic::at(first.span, format!("{} does not start a declaration", quoted(word)));
            return Err(error.suggest(word, DECLARATION_WORDS.iter().copied()));
        }
    }
    let rule = if is_view { Rule::view_item } else { Rule::declaration };
    let parts = sentence.parse(rule, ATTRIBUTES).map_err(|error| glued_keyword(tokens, rule).unwrap_or(error))?;
    let part = &parts[0];
    match part.rule() {
        Rule::import => unit.imports.push(expression(&part.get(Rule::expression))?),
        Rule::sorts => unit.sorts.extend(sorts(part)),
        Rule::subsorts => unit.subsorts.extend(subsorts(part)),
        Rule::vars => {
            let sort = types(part).remove(0);
            unit.vars.extend(part.all(Rule::name).map(|name| (name.name(), sort.clone())));
        }
        Rule::ops => {
            let declarations = op_declarations(part)?;
            if declarations.iter().any(|op| op.attributes.special) {
                unit.lacks = Some("Maude's `special` hooks");
            }
            unit.ops.extend(declarations);
        }
        Rule::statement if part.word().ends_with("rl") => unit.rules.push(statement(part)),
        Rule::statement => unit.statements.push(statement(part)),
        _ => unit.mappings.push(mapping(part)?),
    }
    Ok(())
}

fn sorts(part: &Match) -> Vec<Name> {
    part.all(Rule::sort).map(|sort| sort.name()).collect()
}

/// Each sort of a layer is below each of the next.
fn subsorts(part: &Match) -> Vec<(Name, Name)> {
    let layers: Vec<Vec<Name>> = part.parts().map(|layer| sorts(&layer)).collect();
    let mut pairs = Vec::new();
    for neighbours in layers.windows(2) {
        for lower in &neighbours[0] {
            for upper in &neighbours[1] {
                pairs.push((lower.clone(), upper.clone()));
            }
        }
    }
    pairs
}

fn statement(part: &Match) -> Statement {
    let keyword = part.word();
    let has = |word: &str| part.all(Rule::property).any(|property| property.word() == word);
    let kind = match keyword {
        "mb" | "cmb" => StatementKind::Membership,
        "rl" | "crl" => StatementKind::Rule,
        _ => StatementKind::Equation,
    };
    Statement {
        kind,
        conditional: keyword.starts_with('c'),
        label: part.all(Rule::label).last().map(|label| label.word().into()),
        body: part.get(Rule::body).tokens().to_vec(),
        variant: has("variant"),
        narrowing: has("narrowing"),
        executable: !has("nonexec"),
        owise: has("owise") || has("otherwise"),
        span: part.span(),
    }
}
