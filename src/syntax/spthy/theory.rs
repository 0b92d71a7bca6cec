//! The functions and equations of a Tamarin model, checked as Tamarin checks them and spelled for Maude.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::builtins::INFIXES;
use super::{Pair, Place, Rule};
use crate::syntax::{Diagnostic, quoted};

const MOST_ARGUMENTS: usize = 1000;

struct Function {
    name: String,
    arity: usize,
    sort: &'static str,
    axioms: &'static str,
}

/// A name and a sort.
type Variable = (String, &'static str);

/// Maude's text, in which each variable has its sort.
#[derive(Clone, Default)]
struct Term {
    text: String,
    variables: BTreeSet<Variable>,
    is_variable: bool,
}

#[derive(Default)]
pub struct Theory {
    functions: Vec<Function>,
    equations: Vec<(String, Term, Term)>,
}

/// An underscore would be a hole.
fn spelled(name: &str) -> String {
    name.chars()
        .map(|character| if character.is_alphanumeric() || "'.~%".contains(character) { character } else { '-' })
        .collect()
}

fn call(name: &str, arguments: Vec<Term>) -> Term {
    let mut term = Term { text: spelled(name), ..Term::default() };
    let count = arguments.len();
    for (place, argument) in arguments.into_iter().enumerate() {
        let _ = write!(
            term.text,
            "{}{}{}",
            if place == 0 { "(" } else { ", " },
            argument.text,
            if place + 1 == count { ")" } else { "" }
        );
        term.variables.extend(argument.variables);
    }
    term
}

fn tuple(parts: Vec<Term>) -> Term {
    let (count, mut term) = (parts.len(), Term::default());
    for (place, part) in parts.into_iter().enumerate() {
        term.text += &if place + 1 < count { format!("pair({}, ", part.text) } else { part.text + &")".repeat(place) };
        term.is_variable = part.is_variable && count == 1;
        term.variables.extend(part.variables);
    }
    term
}

impl Theory {
    pub fn read(&mut self, place: Place, entry: Pair) -> Result<(), Diagnostic> {
        let parts: Vec<Pair> = entry.clone().into_inner().collect();
        let count = |rule| parts.iter().filter(|part| part.as_rule() == rule).count();
        let has = |attribute| parts.iter().any(|part| part.as_rule() == Rule::attribute && part.as_str() == attribute);
        if entry.as_rule() == Rule::equation {
            return self.equation(place, &entry, &parts);
        }
        let arity = parts
            .iter()
            .find(|part| part.as_rule() == Rule::number)
            .map_or(Ok(count(Rule::sort) + count(Rule::sort_free)), |number| number.as_str().parse());
        let arity = arity
            .ok()
            .filter(|&arity| arity <= MOST_ARGUMENTS)
            .ok_or_else(|| place.error(&entry, format!("the arity is too large: the limit is {MOST_ARGUMENTS}")))?;
        let known = ["private", "destructor", "constructor", "AC", "NDC", "NDC-diff", "data"];
        if let Some(other) = parts.iter().find(|part| {
            part.as_rule() == Rule::attribute && !known.contains(&part.as_str()) && place.builtin.is_none()
        }) {
            return Err(place
                .error(other, format!("unknown attribute {}", quoted(other.as_str())))
                .suggest(other.as_str(), known));
        }
        if has("AC") && arity != 2 {
            return Err(place.error(&entry, "an `[AC]` function must have arity 2"));
        }
        let axioms = if has("AC") {
            " [assoc comm]"
        } else if has("commutative") {
            " [comm]"
        } else {
            ""
        };
        let name = parts[0].as_str();
        self.declare(Function {
            name: name.into(),
            arity,
            sort: if has("natural") { "TamNat" } else { "Msg" },
            axioms,
        })
        .map_err(|message| place.error(&entry, message))?;
        for index in (1..=arity).filter(|_| has("data")) {
            let projection = format!("{name}_{index}");
            self.declare(Function { name: projection.clone(), arity: 1, sort: "Msg", axioms: "" })
                .map_err(|message| place.error(&entry, message))?;
            let arguments: Vec<Term> = (1..=arity).map(|index| variable(format!("x.{index}"), "Msg")).collect();
            self.add(
                place,
                &entry,
                call(&projection, vec![call(name, arguments.clone())]),
                arguments[index - 1].clone(),
            );
        }
        Ok(())
    }

    fn function(&self, name: &str) -> Option<&Function> {
        self.functions.iter().find(|function| function.name == name)
    }

    fn declare(&mut self, new: Function) -> Result<(), String> {
        match self.function(&new.name) {
            None => self.functions.push(new),
            Some(old) if (old.arity, old.axioms) == (new.arity, new.axioms) || ["fst", "snd"].contains(&&*new.name) => {
            }
            Some(old) => {
                return Err(format!(
                    "{} is already declared as {}/{}{}",
                    quoted(&new.name),
                    old.name,
                    old.arity,
                    old.axioms
                ));
            }
        }
        Ok(())
    }

    fn equation(&mut self, place: Place, entry: &Pair, sides: &[Pair]) -> Result<(), Diagnostic> {
        let (left, right) = (self.term(place, sides[0].clone())?, self.term(place, sides[1].clone())?);
        if left.is_variable {
            return Err(
                place.error(entry, "the left side of an equation cannot be a variable: it would rewrite every term")
            );
        }
        if let Some((name, _)) = right.variables.difference(&left.variables).next() {
            return Err(place.error(
                entry,
                format!(
                    "the variable {} is on the right side of this equation, but not on the left side",
                    quoted(name)
                ),
            ));
        }
        self.add(place, entry, left, right);
        Ok(())
    }

    /// Tamarin's own output restates the equations that every theory has, so a renamed copy is dropped.
    fn add(&mut self, place: Place, entry: &Pair, left: Term, right: Term) {
        let shape = |left: &Term, right: &Term| {
            let mut seen: Vec<&str> = Vec::new();
            let words = left.text.split(['(', ')', ',', ' ']).chain(right.text.split(['(', ')', ',', ' ']));
            let words = words.map(|word| match word.split_once(':') {
                Some((_, sort)) => {
                    seen.extend((!seen.contains(&word)).then_some(word));
                    format!("{:?}{sort}", seen.iter().position(|&other| other == word))
                }
                None => word.into(),
            });
            words.collect::<Vec<String>>()
        };
        if self.equations.iter().any(|(_, l, r)| {
            l.text.starts_with(left.text.split('(').next().unwrap_or_default()) && shape(l, r) == shape(&left, &right)
        }) {
            return;
        }
        let label = match place.builtin {
            Some(name) => format!(
                "{name}-{}",
                1 + self
                    .equations
                    .iter()
                    .filter(|(label, ..)| label.rsplit_once('-').is_some_and(|(own, _)| own == name))
                    .count()
            ),
            None => {
                let line = 1 + place.file.text[..place.span(entry).start as usize].matches('\n').count();
                let file: String = place
                    .file
                    .name
                    .chars()
                    .map(
                        |character| {
                            if character.is_alphanumeric() || ".-_".contains(character) { character } else { '_' }
                        },
                    )
                    .collect();
                format!("{}:{line}", file.trim_start_matches('-'))
            }
        };
        self.equations.push((label, left, right));
    }

    fn apply(&self, place: Place, at: &Pair, name: &str, mut arguments: Vec<Term>) -> Result<Term, Diagnostic> {
        let Some(function) = self.function(name) else {
            let error =
                place.error(at, format!("unknown function {}: it must be declared before it is used", quoted(name)));
            return Err(error.suggest(name, self.functions.iter().map(|function| function.name.as_str())));
        };
        if function.arity == 1 && arguments.len() > 1 {
            arguments = vec![tuple(arguments)];
        }
        if arguments.len() != function.arity && !(function.axioms.contains("assoc") && arguments.len() > 2) {
            return Err(place.error(
                at,
                format!("{} takes {} arguments, but has {} here", quoted(name), function.arity, arguments.len()),
            ));
        }
        Ok(call(name, arguments))
    }

    fn term(&mut self, place: Place, pair: Pair) -> Result<Term, Diagnostic> {
        let parts: Vec<Pair> = pair.clone().into_inner().collect();
        let mut terms =
            |parts: &[Pair]| parts.iter().map(|part| self.term(place, part.clone())).collect::<Result<Vec<_>, _>>();
        match pair.as_rule() {
            Rule::term => self.infix(place, &parts),
            Rule::tuple => terms(&parts).map(tuple),
            Rule::nat_one => self.apply(place, &pair, "tone", Vec::new()),
            Rule::application => {
                terms(&parts[1..]).and_then(|arguments| self.apply(place, &parts[0], parts[0].as_str(), arguments))
            }
            Rule::sealed => {
                let mut body = terms(&parts[1..])?;
                let key = body.split_off(body.len() - 1);
                self.apply(place, &parts[0], parts[0].as_str(), [vec![tuple(body)], key].concat())
            }
            Rule::name => {
                let sort = if pair.as_str().starts_with('~') {
                    "Fresh"
                } else if pair.as_str().starts_with('%') {
                    "TamNat"
                } else {
                    "Pub"
                };
                self.declare(Function { name: pair.as_str().into(), arity: 0, sort, axioms: "" })
                    .map_err(|message| place.error(&pair, message))?;
                Ok(call(pair.as_str(), Vec::new()))
            }
            _ if pair.as_str() == "1" => self.apply(place, &pair, "one", Vec::new()),
            _ if self.function(pair.as_str()).is_some_and(|function| function.arity == 0) => {
                Ok(call(pair.as_str(), Vec::new()))
            }
            _ => {
                let marks = parts.iter().filter(|part| matches!(part.as_rule(), Rule::sigil | Rule::suffix));
                let sort = marks.fold("Msg", |_, mark| match mark.as_str() {
                    "~" | "fresh" => "Fresh",
                    "$" | "pub" => "Pub",
                    "%" | "nat" => "TamNat",
                    _ => "Msg",
                });
                let name: Vec<&str> = parts
                    .iter()
                    .filter(|part| matches!(part.as_rule(), Rule::ident | Rule::number))
                    .map(Pair::as_str)
                    .collect();
                Ok(variable(spelled(&name.join(".")), sort))
            }
        }
    }

    /// Operands and operators alternate. All operators associate to the left.
    fn infix(&mut self, place: Place, parts: &[Pair]) -> Result<Term, Diagnostic> {
        let level = |at: usize| {
            INFIXES.iter().position(|(signs, _)| signs.contains(&parts[at].as_str())).unwrap_or(INFIXES.len())
        };
        let Some(loosest) = (1..parts.len()).step_by(2).map(level).min() else {
            return self.term(place, parts[0].clone());
        };
        let cuts: Vec<usize> =
            (1..parts.len()).step_by(2).filter(|&at| level(at) == loosest).chain([parts.len()]).collect();
        let mut left = self.infix(place, &parts[..cuts[0]])?;
        for pair in cuts.windows(2) {
            let (sign, right) = (&parts[pair[0]], self.infix(place, &parts[pair[0] + 1..pair[1]])?);
            if INFIXES.get(loosest).is_none()
                && self.function(sign.as_str()).is_none_or(|function| function.axioms.is_empty())
            {
                return Err(
                    place.error(sign, format!("unexpected {}; is a comma missing before it?", quoted(sign.as_str())))
                );
            }
            left = self.apply(
                place,
                sign,
                INFIXES.get(loosest).map_or(sign.as_str(), |(_, name)| name),
                vec![left, right],
            )?;
        }
        Ok(left)
    }

    pub fn module(&self, name: &str) -> String {
        let mentions_naturals = |term: &Term| term.variables.iter().any(|(_, sort)| *sort == "TamNat");
        let naturals = self.functions.iter().any(|function| function.sort == "TamNat")
            || self.equations.iter().any(|(_, left, _)| mentions_naturals(left));
        let below = if naturals { "Fresh Pub TamNat" } else { "Fresh Pub" };
        let mut text = format!("fmod {name} is\n  sorts Msg {below} .\n  subsorts {below} < Msg .\n");
        for Function { name, arity, sort, axioms } in &self.functions {
            let _ = writeln!(text, "  op {} : {}-> {sort}{axioms} .", spelled(name), format!("{sort} ").repeat(*arity));
        }
        for (label, left, right) in &self.equations {
            let _ = writeln!(text, "  eq [{label}] : {} = {} [variant] .", left.text, right.text);
        }
        text + "endfm"
    }
}

fn variable(name: String, sort: &'static str) -> Term {
    Term { text: format!("{name}:{sort}"), variables: [(name, sort)].into(), is_variable: true }
}
