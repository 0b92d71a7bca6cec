//! Makes terms of the store from terms as a model writes them, with its macros and a rule's `let` applied.

use crate::budget::Budget;
use crate::module::Module;
use crate::signature::OpId;
use crate::syntax::{Diagnostic, Span, quoted};
use crate::tamarin::tree::{self, Head, Infix, Rule, Sort, Term, Word};
use crate::tamarin::{Model, Translation};
use crate::term::{Store, TermId, VarId, Variable};
use crate::util::{Map, deep};

/// In symbols. Each line of a `let` can double the size.
const LARGEST_TERM: u32 = 1_000_000;

type Built<T = TermId> = Result<T, Diagnostic>;

/// Which argument of `diff` counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// The rule for this side, if it is written out.
    pub fn of(self, rule: &Rule) -> &Rule {
        rule.sides.as_ref().map_or(rule, |sides| &sides[self as usize])
    }
}

/// A module's operators and macros, by their names in the model.
pub struct Vocabulary<'a> {
    module: &'a Module,
    model: &'a Model,
    ops: Map<&'a str, OpId>,
    /// The index of each.
    macros: Map<&'a str, usize>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(module: &'a Module, translation: &'a Translation) -> Self {
        let signature = module.theory.signature();
        let named = |op: OpId| Some((translation.function(&signature.op(op).name)?.name.as_str(), op));
        let model = &*translation.model;
        let macros = model.macros.iter().enumerate().map(|(index, definition)| (definition.name.text.as_str(), index));
        Self { module, model, ops: signature.ops().filter_map(named).collect(), macros: macros.collect() }
    }

    pub fn op(&self, name: &str, place: Span) -> Built<OpId> {
        self.ops.get(name).copied().ok_or_else(|| {
            let noun = if name.ends_with('\'') { "name" } else { "function" };
            Diagnostic::at(place, format!("unknown {noun} {}", quoted(name))).suggest(name, self.ops.keys().copied())
        })
    }
}

/// What the names in a term stand for.
struct Environment<'a> {
    values: Map<&'a tree::Variable, TermId>,
    /// A macro can use only those before it.
    macros: usize,
}

/// Builds the terms of one rule or one command.
pub struct Builder<'a> {
    vocabulary: &'a Vocabulary<'a>,
    store: &'a mut Store,
    budget: &'a Budget,
    side: Side,
    environment: Environment<'a>,
    known: Map<&'a tree::Variable, TermId>,
    /// In the order in which they were met.
    pub variables: Vec<Variable>,
    pub has_met_diff: bool,
}

impl<'a> Builder<'a> {
    pub fn new(vocabulary: &'a Vocabulary<'a>, store: &'a mut Store, side: Side, budget: &'a Budget) -> Self {
        let environment = Environment { values: Map::default(), macros: vocabulary.model.macros.len() };
        let known = Map::default();
        Self { vocabulary, store, budget, side, environment, known, variables: Vec::new(), has_met_diff: false }
    }

    /// The rule's terms. Its `let` stays in force.
    pub fn rule(&mut self, rule: &'a Rule) -> Built<Vec<TermId>> {
        for binding in &rule.bindings {
            let value = self.term(&binding.term)?;
            self.environment.values.insert(&binding.variable, value);
        }
        self.terms(rule.terms())
    }

    pub fn terms(&mut self, terms: impl IntoIterator<Item = &'a Term>) -> Built<Vec<TermId>> {
        terms.into_iter().map(|term| deep(|| self.term(term))).collect()
    }

    fn term(&mut self, term: &'a Term) -> Built {
        let place = term.span;
        self.budget.tick().map_err(|halt| Diagnostic::at(place, format!("{halt} while this term was expanded")))?;
        let arguments = self.terms(&term.arguments)?;
        match &term.head {
            Head::Variable(variable) => self.variable(variable, place),
            Head::Name(text, _) => self.application(text, &[], place),
            Head::Literal(literal) => self.application(literal.function(), &[], place),
            Head::Tuple => self.tuple(&arguments, place),
            Head::Infix(infix, place) => self.chain(infix, &arguments, *place),
            Head::Function(name) => self.call(name, arguments),
        }
    }

    fn variable(&mut self, variable: &'a tree::Variable, place: Span) -> Built {
        if let Some(&value) = self.environment.values.get(variable).or(self.known.get(variable)) {
            return Ok(value);
        }
        let Some(sort) = self.vocabulary.module.syntax.sort(variable.sort.name()) else {
            return Err(Diagnostic::at(place, "a time point is not a message"));
        };
        let term = self.store.variable(VarId::new(self.variables.len()), sort);
        self.variables.push(Variable { name: variable.indexed_name(), sort, inferred: variable.sort == Sort::Msg });
        self.known.insert(variable, term);
        Ok(term)
    }

    fn tuple(&mut self, parts: &[TermId], place: Span) -> Built {
        let mut tuple = parts[parts.len() - 1];
        for &part in parts.iter().rev().skip(1) {
            tuple = self.application("pair", &[part, tuple], place)?;
        }
        Ok(tuple)
    }

    fn chain(&mut self, infix: &Infix, operands: &[TermId], place: Span) -> Built {
        let function = infix.function();
        if !self.vocabulary.ops.contains_key(function) {
            return Err(Diagnostic::at(place, format!("`{}` needs a builtin that the model lacks", infix.sign())));
        }
        if *infix != Infix::Exp {
            return self.application(function, operands, place);
        }
        let mut power = operands[0];
        for &exponent in &operands[1..] {
            power = self.application(function, &[power, exponent], place)?;
        }
        Ok(power)
    }

    /// Of `diff`, a macro or a function.
    fn call(&mut self, name: &Word, mut arguments: Vec<TermId>) -> Built {
        if let ("diff", &[left, right]) = (name.text.as_str(), &arguments[..]) {
            self.has_met_diff = true;
            return Ok(if self.side == Side::Left { left } else { right });
        }
        // A unary function takes several arguments as one tuple.
        let op = self.vocabulary.op(&name.text, name.span)?;
        if self.store.signature().op(op).arity() == 1 && arguments.len() > 1 {
            arguments = vec![self.tuple(&arguments, name.span)?];
        }
        let application = self.application(&name.text, &arguments, name.span)?;
        match self.vocabulary.macros.get(name.text.as_str()) {
            Some(&index) if index < self.environment.macros => self.expand(index, arguments),
            _ => Ok(application),
        }
    }

    fn expand(&mut self, index: usize, arguments: Vec<TermId>) -> Built {
        let definition = &self.vocabulary.model.macros[index];
        let inner = Environment { values: definition.parameters.iter().zip(arguments).collect(), macros: index };
        let outer = std::mem::replace(&mut self.environment, inner);
        let body = deep(|| self.term(&definition.body));
        self.environment = outer;
        body
    }

    pub fn application(&mut self, name: &str, arguments: &[TermId], place: Span) -> Built {
        let op = self.vocabulary.op(name, place)?;
        let operator = self.store.signature().op(op);
        let arity = operator.arity();
        let count = arguments.len();
        if count != arity && !(operator.axioms.assoc && count > arity) {
            let message = format!("{} takes {arity} arguments, but has {count} here", quoted(name));
            return Err(Diagnostic::at(place, message));
        }
        let size = arguments.iter().map(|&argument| self.store.size(argument)).fold(0, u32::saturating_add);
        if size > LARGEST_TERM {
            return Err(Diagnostic::at(place, format!("this term is too large: the limit is {LARGEST_TERM} symbols")));
        }
        Ok(self.store.make(op, arguments))
    }
}
