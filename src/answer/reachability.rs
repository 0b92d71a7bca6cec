//! The terms of `vu-narrow` and `explore rules`: how they are written, and the tree that they start.

use std::rc::Rc;

use super::halted::{Answered, Halted};
use super::problem::undeclared_variables;
use crate::budget::Budget;
use crate::module::Module;
use crate::narrow::{Arrow, Options, Purpose, Query, Target, Tree};
use crate::syntax::ast::Narrowing;
use crate::syntax::{Clause, Diagnostic, Naming, Printer, Scope, Shape, Span, Token, Unknowns, quoted};
use crate::term::{Store, TermId, Variable};

const OR: &str = "\\/";
const TERM: Shape = Shape::Term(None);

/// The question whether some start term reaches a goal, in a store of its own.
pub struct Reachability {
    pub module: Rc<Module>,
    pub store: Store,
    /// Those of the start terms come first.
    pub variables: Vec<Variable>,
    pub starts: Vec<TermId>,
    pub target: Option<Target>,
    /// What the user should know before they trust the answers.
    pub warnings: Vec<Diagnostic>,
}

impl Reachability {
    /// `place` is where to point if the command has no terms.
    pub fn read(module: Rc<Module>, command: &Narrowing, place: Span, budget: &Budget) -> Result<Self, Diagnostic> {
        let tokens = &command.terms;
        let arrow = tokens.iter().find_map(|token| Arrow::named(&token.text));
        let last = arrow.map_or(TERM, |arrow| Shape::Pair(arrow.symbol()));
        let read = |clause: Clause| Self::read_as(&module, (tokens, place), clause, arrow, budget);

        // The module may have an operator `_\/_` of its own, which comes first.
        let mut question = read(Clause::one(&[last]));
        if question.is_err() && tokens.iter().any(|token| token.is(OR)) {
            let shapes = if arrow.is_some() { vec![TERM, last] } else { vec![TERM] };
            question = read(Clause { separator: Some(OR), ..Clause::one(&shapes) });
        }
        let mut question = question.map_err(|error| unsupported(tokens).unwrap_or(error))?;
        question.check().map_err(|message| Diagnostic::at(place, message))?;
        question.warnings.extend(missing_rules(&module));
        Ok(question)
    }

    fn read_as(
        module: &Rc<Module>,
        tokens: (&[Token], Span),
        clause: Clause,
        arrow: Option<Arrow>,
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        let mut store = module.theory.store.clone();
        let mut scope = Scope::default();
        let phrases = module.syntax.read(tokens, &[clause], Unknowns::Variables, &mut store, &mut scope, budget)?;
        store.keep();
        let last = phrases.len() - 1;
        if phrases[..last].iter().any(|phrase| phrase.shape != TERM) || (arrow.is_some() && phrases[last].shape == TERM)
        {
            return Err(Diagnostic::at(tokens.1, "a search has one goal, which comes after all start terms"));
        }
        Ok(Self {
            module: module.clone(),
            starts: phrases.iter().map(|phrase| phrase.sides[0]).collect(),
            target: arrow.map(|arrow| Target { arrow, goal: phrases[last].sides[1] }),
            warnings: undeclared_variables(module, &scope),
            variables: scope.variables,
            store,
        })
    }

    /// The error says why the terms are refused.
    fn check(&mut self) -> Result<(), String> {
        if let Some(variable) = self.variables.iter().find(|variable| is_reserved(&variable.name)) {
            return Err(format!("the name {} is kept for the variables that the search makes", quoted(&variable.name)));
        }
        if self.starts.iter().any(|&start| self.store.kind(start) != self.store.kind(self.starts[0])) {
            return Err("the start terms are not all of one kind".into());
        }
        if self.starts.len() == 1 {
            return Ok(());
        }
        let mut seen = Vec::new();
        for &term in self.starts.iter().chain(self.target.as_ref().map(|target| &target.goal)) {
            let variables = self.store.variables(&[term]);
            if let Some(&shared) = variables.iter().find(|variable| seen.contains(*variable)) {
                let name = Printer::variable_name(&self.module.syntax, &self.variables[self.store.var_id(shared)]);
                let name = quoted(&name);
                return Err(format!(
                    "with several start terms, each term needs its own variables, but {name} is in two"
                ));
            }
            seen.extend(variables);
        }
        Ok(())
    }

    /// A tree with only the start states.
    pub fn plant(mut self, options: Options, budget: &Budget) -> Answered<Tree> {
        let term = match self.starts[..] {
            [only] => only,
            _ => self.store.make(self.module.theory.signature().disjunction_op(), &self.starts),
        };
        let query = Query { term, variables: self.variables, irreducible: Vec::new(), purpose: Purpose::Variants };
        let mut tree = Tree::new(self.module.theory.clone(), self.store, query);
        if let Err(halt) = tree.plant(budget).and_then(|()| tree.search_with(options, self.target, budget)) {
            let naming = Naming::user(&tree.query.variables);
            let halted = Halted::in_rewriting(halt, &self.module, &tree.narrower.rewriter, &tree.store, naming);
            return Err(halted.with_unfinished(&tree));
        }
        Ok(tree)
    }
}

/// `#1`, `%1` or `@1`
fn is_reserved(name: &str) -> bool {
    name.strip_prefix(['#', '%', '@']).is_some_and(|number| !number.starts_with('0') && number.parse::<u64>().is_ok())
}

/// The likely cause if the terms cannot be read.
fn unsupported(tokens: &[Token]) -> Option<Diagnostic> {
    if let Some(word) = tokens.iter().find(|token| token.is("such") || token.is("s.t.")) {
        return Some(Diagnostic::at(word.span, "a search by narrowing takes no condition"));
    }
    None
}

/// A search without the rules that the user means gives answers that look complete.
fn missing_rules(module: &Module) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let unread: Vec<&str> = module.unread_rules().collect();
    if !unread.is_empty() {
        let message = format!("the search lacks the rules that could not be read: {}", unread.join(", "));
        warnings.push(Diagnostic::new(message));
    }
    if module.theory.narrowing_rules().next().is_none() {
        let warning = Diagnostic::new(format!("{} has no rule that narrows, so there is no step", module.name()));
        warnings
            .push(warning.note("narrowing uses only the rules that are marked `[narrowing]` and have no condition"));
    }
    warnings
}
