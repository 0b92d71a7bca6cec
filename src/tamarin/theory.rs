//! A model's equational theory: its declarations and equations, checked, and with the sugar taken out of the terms.

use super::roles::Roles;
use super::signature::{Axioms, Function, FunctionId, Signature};
use super::tree::{Declaration, Equation, Head, Literal, Sort, Term, Variable};
use crate::syntax::{Diagnostic, Span, quoted};
use crate::util::{Map, Set, deep};

const MOST_ARGUMENTS: usize = 1000;
const ATTRIBUTES: [&str; 7] = ["private", "destructor", "constructor", "AC", "NDC", "NDC-diff", "data"];

/// A term is a list of these in prefix order, so a long tuple makes no deep structure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Variable(Variable),
    /// With the number of its arguments here, which for an AC function may exceed its arity.
    Function(FunctionId, usize),
}

/// Where a declaration or an equation comes from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Builtin(&'static str),
    Line { file: &'a str, line: usize, span: Span },
}

/// An equation, used from left to right.
pub struct Law {
    pub label: String,
    /// None for a builtin's.
    pub span: Option<Span>,
    pub left: Vec<Symbol>,
    pub right: Vec<Symbol>,
}

#[derive(Default)]
pub struct Theory {
    pub signature: Signature,
    pub laws: Vec<Law>,
    pub roles: Roles,
    /// The laws up to the names of their variables.
    shapes: Set<Vec<Symbol>>,
    /// How many laws each builtin has given.
    given: Map<&'static str, usize>,
}

impl Theory {
    pub fn declare(&mut self, declaration: &Declaration, origin: Origin) -> Result<(), Diagnostic> {
        let error = |message: String| Diagnostic::at(declaration.span, message);
        if declaration.arity > MOST_ARGUMENTS {
            return Err(error(format!("the arity is too large: the limit is {MOST_ARGUMENTS}")));
        }
        // Only the builtins may say `commutative` and `natural`.
        if let Origin::Line { .. } = origin {
            check_attributes(declaration)?;
        }
        let mut function = Function::free(&declaration.name.text, declaration.arity);
        function.is_builtin = matches!(origin, Origin::Builtin(_));
        if !function.is_builtin {
            self.roles.compare(declaration);
        }
        self.roles.record(declaration);
        if declaration.has("AC") {
            function.axioms = Axioms::Ac;
        }
        if declaration.has("commutative") {
            function.axioms = Axioms::Commutative;
        }
        if declaration.has("natural") {
            function.sort = Sort::Nat;
        }
        let id = self.signature.declare(function).map_err(error)?;
        if declaration.has("data") {
            self.add_projections(id, origin).map_err(error)?;
        }
        Ok(())
    }

    /// For `g/2`, these are `g_1(g(x.1, x.2)) = x.1` and `g_2(g(x.1, x.2)) = x.2`.
    fn add_projections(&mut self, id: FunctionId, origin: Origin) -> Result<(), String> {
        let Function { name, arity, .. } = self.signature.function(id).clone();
        let variable =
            |index: usize| Symbol::Variable(Variable { name: "x".into(), index: index as u64, sort: Sort::Msg });
        for index in 1..=arity {
            let projection = self.signature.declare(Function::free(&format!("{name}_{index}"), 1))?;
            let mut left = vec![Symbol::Function(projection, 1), Symbol::Function(id, arity)];
            left.extend((1..=arity).map(variable));
            self.add_law(left, vec![variable(index)], origin);
        }
        Ok(())
    }

    pub fn add_equation(&mut self, equation: &Equation, origin: Origin) -> Result<(), Diagnostic> {
        let left = self.symbols(&equation.left)?;
        let right = self.symbols(&equation.right)?;
        if let [Symbol::Variable(_)] = left[..] {
            let message = "the left side of an equation cannot be a variable: it would rewrite every term";
            return Err(Diagnostic::at(equation.span, message));
        }
        let bound: Set<&Variable> = variables(&left).collect();
        if let Some(free) = variables(&right).filter(|variable| !bound.contains(variable)).min() {
            let name = quoted(&free.indexed_name());
            let message =
                format!("the variable {name} is on the right side of this equation, but not on the left side");
            return Err(Diagnostic::at(equation.span, message));
        }
        self.add_law(left, right, origin);
        Ok(())
    }

    /// Tamarin's own output restates the equations that every theory has, so a renamed copy is dropped.
    fn add_law(&mut self, left: Vec<Symbol>, right: Vec<Symbol>, origin: Origin) {
        if !self.shapes.insert(shape(&left, &right)) {
            return;
        }
        let label = match origin {
            Origin::Line { file, line, .. } => format!("{file}:{line}"),
            Origin::Builtin(name) => {
                let count = self.given.entry(name).or_default();
                *count += 1;
                format!("{name}-{count}")
            }
        };
        let span = if let Origin::Line { span, .. } = origin { Some(span) } else { None };
        self.laws.push(Law { label, span, left, right });
    }

    /// The term without its sugar. The quoted names and the literals in it are declared on the way.
    fn symbols(&mut self, term: &Term) -> Result<Vec<Symbol>, Diagnostic> {
        let mut symbols = Vec::new();
        self.push_term(term, &mut symbols)?;
        Ok(symbols)
    }

    fn push_term(&mut self, term: &Term, symbols: &mut Vec<Symbol>) -> Result<(), Diagnostic> {
        let count = term.arguments.len();
        match &term.head {
            Head::Variable(variable) if variable.sort == Sort::Node => {
                return Err(Diagnostic::at(term.span, "a time point is not a message"));
            }
            Head::Variable(variable) => symbols.push(Symbol::Variable(variable.clone())),
            Head::Name(text, sort) => symbols.push(self.constant(text, *sort, term.span)?),
            Head::Literal(literal) => {
                let sort = if *literal == Literal::NatOne { Sort::Nat } else { Sort::Msg };
                symbols.push(self.constant(literal.function(), sort, term.span)?);
            }
            Head::Tuple => return self.push_tuple(&term.arguments, term.span, symbols),
            Head::Infix(infix, place) => {
                let symbol = self.application(infix.function(), 2, *place)?;
                symbols.extend(std::iter::repeat_n(symbol, count - 1));
            }
            // A unary function takes several arguments as one tuple.
            Head::Function(name) if count > 1 && self.arity(&name.text) == Some(1) => {
                symbols.push(self.application(&name.text, 1, name.span)?);
                return self.push_tuple(&term.arguments, term.span, symbols);
            }
            Head::Function(name) => symbols.push(self.application(&name.text, count, name.span)?),
        }
        for argument in &term.arguments {
            deep(|| self.push_term(argument, symbols))?;
        }
        Ok(())
    }

    fn push_tuple(&mut self, parts: &[Term], place: Span, symbols: &mut Vec<Symbol>) -> Result<(), Diagnostic> {
        let pair = self.application("pair", 2, place)?;
        for (index, part) in parts.iter().enumerate() {
            if index + 1 < parts.len() {
                symbols.push(pair.clone());
            }
            deep(|| self.push_term(part, symbols))?;
        }
        Ok(())
    }

    fn arity(&self, name: &str) -> Option<usize> {
        self.signature.find(name).map(|id| self.signature.function(id).arity)
    }

    fn constant(&mut self, name: &str, sort: Sort, place: Span) -> Result<Symbol, Diagnostic> {
        let function = Function { sort, ..Function::free(name, 0) };
        let id = self.signature.declare(function).map_err(|message| Diagnostic::at(place, message))?;
        Ok(Symbol::Function(id, 0))
    }

    /// The symbol for a declared function with `count` arguments.
    fn application(&self, name: &str, count: usize, place: Span) -> Result<Symbol, Diagnostic> {
        let Some(id) = self.signature.find(name) else {
            let message = format!("unknown function {}: it must be declared before it is used", quoted(name));
            let known = self.signature.functions().map(|(_, function)| function.name.as_str());
            return Err(Diagnostic::at(place, message).suggest(name, known));
        };
        let function = self.signature.function(id);
        let is_flattened = function.axioms == Axioms::Ac && count > 2;
        if count != function.arity && !is_flattened {
            let message = format!("{} takes {} arguments, but has {count} here", quoted(name), function.arity);
            return Err(Diagnostic::at(place, message));
        }
        Ok(Symbol::Function(id, count))
    }
}

fn check_attributes(declaration: &Declaration) -> Result<(), Diagnostic> {
    for attribute in &declaration.attributes {
        if !ATTRIBUTES.contains(&attribute.text.as_str()) {
            let error = Diagnostic::at(attribute.span, format!("unknown attribute {}", quoted(&attribute.text)));
            return Err(error.suggest(&attribute.text, ATTRIBUTES));
        }
    }
    if declaration.has("AC") && declaration.arity != 2 {
        return Err(Diagnostic::at(declaration.span, "an `[AC]` function must have arity 2"));
    }
    Ok(())
}

pub fn variables(symbols: &[Symbol]) -> impl Iterator<Item = &Variable> {
    symbols.iter().filter_map(|symbol| match symbol {
        Symbol::Variable(variable) => Some(variable),
        Symbol::Function(..) => None,
    })
}

/// Both sides, with the variables numbered by their first occurrence.
fn shape(left: &[Symbol], right: &[Symbol]) -> Vec<Symbol> {
    let mut numbers: Map<&Variable, u64> = Map::default();
    let mut shape = Vec::new();
    for symbol in left.iter().chain(right) {
        if let Symbol::Variable(variable) = symbol {
            let next = numbers.len() as u64;
            let index = *numbers.entry(variable).or_insert(next);
            shape.push(Symbol::Variable(Variable { name: String::new(), index, sort: variable.sort }));
        } else {
            shape.push(symbol.clone());
        }
    }
    shape
}
