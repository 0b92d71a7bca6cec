//! Turns the sentences of a module, theory or view into a [`Unit`].

use super::ast::{Attributes, Expression, Mapping, Name, OpDeclaration, Statement, Type, Unit, UnitKind};
use super::phrase::{Match, Rule, Sentence};
use crate::syntax::keywords::DECLARATION_WORDS;
use crate::syntax::{Diagnostic, Gather, Token, op_name, quoted};

const ATTRIBUTES: &[&str] = &[
    "assoc", "comm", "ctor", "ditto", "format", "frozen", "gather", "id:", "idem", "iter", "memo", "metadata", "poly",
    "prec", "strat",
];

/// `header` runs from the opening keyword to `is`, and has a name.
pub fn start(header: &[Token]) -> Unit {
    let (kind, lacks) = match header[0].text.as_str() {
        "view" => (UnitKind::View, None),
        "fth" | "th" => (UnitKind::Theory, None),
        "omod" | "oth" => (UnitKind::Module, Some("object modules")),
        "smod" | "sth" => (UnitKind::Module, Some("strategy modules")),
        _ => (UnitKind::Module, None),
    };
    let mut unit = Unit {
        kind,
        name: Name { text: header[1].text.to_string(), span: header[1].span },
        text: String::new(),
        parameters: Vec::new(),
        imports: Vec::new(),
        sorts: Vec::new(),
        subsorts: Vec::new(),
        ops: Vec::new(),
        vars: Vec::new(),
        statements: Vec::new(),
        mappings: Vec::new(),
        lacks,
        errors: Vec::new(),
    };
    if let Err(error) = unit.read_header(header) {
        unit.errors.push(error);
    }
    unit
}

impl Unit {
    fn read_header(&mut self, tokens: &[Token]) -> Result<(), Diagnostic> {
        let sentence = Sentence::new(tokens);
        sentence.check_nesting()?;
        for part in sentence.parse(Rule::header, &[])? {
            match part.rule() {
                Rule::parameter => {
                    self.parameters.push((part.get(Rule::name).name(), expression(&part.get(Rule::expression))?))
                }
                Rule::expression => self.imports.push(expression(&part)?),
                _ => {}
            }
        }
        if self.imports.len() != if self.kind == UnitKind::View { 2 } else { 0 } {
            return Err(Diagnostic::at(
                self.name.span,
                "a view, and only a view, starts as `view NAME from THEORY to MODULE is`",
            ));
        }
        Ok(())
    }

    /// Takes in one sentence, without its period.
    pub(super) fn read(&mut self, tokens: &[Token]) {
        if self.lacks.is_none()
            && let Err(error) = self.declare(tokens)
        {
            self.errors.push(error.unfinished(false));
        }
    }

    fn declare(&mut self, tokens: &[Token]) -> Result<(), Diagnostic> {
        let (first, view) = (&tokens[0], self.kind == UnitKind::View);
        match first.text.as_str() {
            "rl" | "crl" => return Ok(()),
            "eq" | "ceq" | "cq" | "mb" | "cmb" => {}
            word if view || DECLARATION_WORDS.contains(&word) => Sentence::new(tokens).check_nesting()?,
            word => {
                let error = Diagnostic::at(first.span, format!("{} does not start a declaration", quoted(word)));
                return Err(error.suggest(word, DECLARATION_WORDS.iter().copied()));
            }
        }
        let sentence = Sentence::new(tokens);
        let part = sentence.parse(if view { Rule::view_item } else { Rule::declaration }, ATTRIBUTES)?.swap_remove(0);
        let sorts = |part: &Match| part.all(Rule::sort).map(|sort| sort.name()).collect::<Vec<_>>();
        match part.rule() {
            Rule::import => self.imports.push(expression(&part.get(Rule::expression))?),
            Rule::sorts => self.sorts.extend(sorts(&part)),
            Rule::subsorts => {
                let layers: Vec<Vec<Name>> = part.parts().map(|layer| sorts(&layer)).collect();
                for pair in layers.windows(2) {
                    self.subsorts.extend(
                        pair[0].iter().flat_map(|lower| pair[1].iter().map(|upper| (lower.clone(), upper.clone()))),
                    );
                }
            }
            Rule::vars => self.vars.extend(part.all(Rule::name).map(|name| (name.name(), types(&part).remove(0)))),
            Rule::ops => {
                let (types, attributes) = (types(&part.get(Rule::profile)), attributes(&part)?);
                if attributes.special {
                    self.lacks = Some("Maude's `special` hooks");
                }
                let names = op_names(part.get(Rule::op_names).tokens(), part.has(Rule::several));
                self.ops.extend(names.into_iter().map(|name| OpDeclaration {
                    name,
                    types: types.clone(),
                    attributes: attributes.clone(),
                }));
            }
            Rule::statement => {
                let has = |word: &str| part.all(Rule::property).any(|property| property.word() == word);
                self.statements.push(Statement {
                    membership: first.text.ends_with("mb"),
                    conditional: first.text.starts_with('c'),
                    label: part.all(Rule::label).last().map(|label| label.word().into()),
                    body: part.get(Rule::body).tokens().to_vec(),
                    variant: has("variant"),
                    executable: !has("nonexec"),
                    owise: has("owise") || has("otherwise"),
                    span: part.span(),
                });
            }
            _ => self.mappings.push(mapping(&part)?),
        }
        Ok(())
    }
}

fn types(part: &Match) -> Vec<Type> {
    let partial = part.has(Rule::partial);
    let types = part.parts().filter_map(|part| match part.rule() {
        Rule::kind => Some(Type { sorts: part.parts().map(|sort| sort.name()).collect(), kind: true }),
        Rule::sort => {
            let mut name = part.name();
            // A kind may be one token, written with backquotes.
            let inner = name.text.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')).map(String::from);
            let kind = partial || inner.is_some();
            name.text = inner.unwrap_or(name.text);
            Some(Type { sorts: vec![name], kind })
        }
        _ => None,
    });
    types.collect()
}

/// In `ops`, a name ends at a blank outside parentheses.
fn op_names(tokens: &[Token], several: bool) -> Vec<Name> {
    let mut depth = 0isize;
    let names = tokens.chunk_by(|token, next| {
        depth += isize::from(token.is("(")) - isize::from(token.is(")"));
        !several || depth > 0 || token.span.end == next.span.start
    });
    names.map(|name| Name { text: op_name(name), span: name[0].span.to(name[name.len() - 1].span) }).collect()
}

fn attributes(owner: &Match) -> Result<Attributes, Diagnostic> {
    let mut attributes = Attributes::default();
    for part in owner.all(Rule::attribute).filter_map(|attribute| attribute.parts().next()) {
        let numbers = || part.parts().map(|number| number.number()).collect::<Result<Vec<_>, _>>();
        match (part.rule(), part.word()) {
            (Rule::flag, "assoc" | "associative") => attributes.axioms.assoc = true,
            (Rule::flag, "comm" | "commutative") => attributes.axioms.comm = true,
            (Rule::flag, "idem" | "idempotent") => attributes.axioms.idem = true,
            (Rule::flag, "iter" | "iterated") => attributes.axioms.iter = true,
            (Rule::flag, "ctor" | "constructor") => attributes.ctor = true,
            (Rule::flag, "ditto") => attributes.ditto = true,
            (Rule::identity, _) => {
                attributes.axioms.left_id |= !part.has(Rule::right);
                attributes.axioms.right_id |= !part.has(Rule::left);
                attributes.identity = part.get(Rule::unit).tokens().to_vec();
            }
            (Rule::precedence, _) => attributes.precedence = numbers()?.pop(),
            (Rule::gather, _) => {
                let strength = |part: Match| match part.word() {
                    "e" => Gather::Lower,
                    "E" => Gather::Equal,
                    _ => Gather::Any,
                };
                attributes.gather = part.parts().map(strength).collect();
            }
            (Rule::strategy, _) => attributes.strategy = numbers()?,
            (Rule::poly, _) => attributes.poly = numbers()?,
            (Rule::builtin, _) => attributes.builtin = Some(part.get(Rule::word).word().into()),
            (Rule::special, _) => attributes.special = true,
            _ => {}
        }
    }
    if attributes.axioms.comm && attributes.axioms.has_identity() {
        (attributes.axioms.left_id, attributes.axioms.right_id) = (true, true);
    }
    Ok(attributes)
}

fn expression(sum: &Match) -> Result<Expression, Diagnostic> {
    let mut summands = Vec::new();
    for renamed in sum.parts() {
        let mut result = Expression::Sum(Vec::new());
        for (count, part) in renamed.parts().enumerate() {
            result = match part.rule() {
                _ if count > 64 => {
                    return Err(Diagnostic::at(
                        part.span(),
                        "a module is renamed or instantiated more than 64 times in a row",
                    ));
                }
                Rule::name => Expression::Named(part.name()),
                Rule::expression => expression(&part)?,
                Rule::instance => {
                    Expression::Instance(result.into(), part.parts().map(|argument| argument.name()).collect())
                }
                _ => Expression::Renamed(
                    result.into(),
                    part.parts().map(|part| mapping(&part)).collect::<Result<_, _>>()?,
                ),
            };
        }
        summands.push(result);
    }
    Ok(if summands.len() == 1 { summands.remove(0) } else { Expression::Sum(summands) })
}

fn mapping(part: &Match) -> Result<Mapping, Diagnostic> {
    let names: Vec<Name> = part.parts().map(|name| name.name()).collect();
    let op = |rule| op_names(part.get(rule).tokens(), false).remove(0);
    Ok(match (part.rule(), part.find(Rule::rest)) {
        (Rule::sort_to, _) => Mapping::Sort(names[0].clone(), names[1].clone()),
        (Rule::label_to, _) => Mapping::Label(names[0].clone(), names[1].clone()),
        (_, Some(term)) => Mapping::Term {
            from: part.get(Rule::old_name).tokens().to_vec(),
            to: term.tokens().to_vec(),
            span: part.span(),
        },
        _ => Mapping::Op {
            from: op(Rule::old_name),
            types: part.find(Rule::profile).map(|profile| types(&profile)),
            to: op(Rule::new_name),
            attributes: attributes(part)?,
        },
    })
}
