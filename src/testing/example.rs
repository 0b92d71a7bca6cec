//! Terms written as text, for the small test in each algorithm's file.

use std::ops::ControlFlow::Continue;
use std::rc::Rc;

use crate::budget::Budget;
use crate::matching::{Matcher, Solution, Want};
use crate::module::Module;
use crate::narrow::{Options, Purpose, Query, Tree};
use crate::syntax::ast::{Command, Item};
use crate::syntax::{Clause, Naming, Next, Printer, Reader, Scope, Shape, Unknowns};
use crate::term::{Store, TermId};
use crate::unify::{Problem, unify};

/// Addition, which has infinitely many variants.
pub const PEANO: &str = "sort N . op 0 : -> N [ctor] . op s : N -> N [ctor] . op _+_ : N N -> N . vars X Y : N .
    eq 0 + Y = Y [variant] . eq s(X) + Y = s(X + Y) [variant] .";

/// Exclusive or, which has finitely many.
pub const XOR: &str = "sort M . ops 0 a b : -> M . op _+_ : M M -> M [assoc comm] . vars X Y : M .
    eq X + 0 = X [variant] . eq X + X = 0 [variant] . eq X + X + Y = Y [variant] .";

/// A module and a store. The variables of all terms are numbered in the order in which they are first read.
pub struct Example {
    pub module: Rc<Module>,
    pub store: Store,
    scope: Scope,
}

impl Example {
    pub fn new(declarations: &str) -> Self {
        let module = super::try_module(declarations).expect("the declarations are a module");
        Self { store: module.theory.store.clone(), module, scope: Scope::default() }
    }

    pub fn term(&mut self, text: &str) -> TermId {
        let command = format!("parse {text} .");
        let Next::Item(Item::Command(Command::Ask(question)), place) = Reader::new(&command, 0, 0).read() else {
            panic!("not a term: {text}")
        };
        let clauses = [Clause::one(&[Shape::Term(None)])];
        let tokens = (&question.terms[..], place);
        let budget = Budget::default();
        let read =
            self.module.syntax.read(tokens, &clauses, Unknowns::Variables, &mut self.store, &mut self.scope, &budget);
        self.store.keep();
        read.unwrap_or_else(|error| panic!("{text}: {}", error.message))[0].sides[0]
    }

    /// The tree of the term's variants, with only its root. No other variables have been read before the term's.
    pub fn tree(&mut self, text: &str) -> Tree {
        let term = self.term(text);
        self.tree_for(term, Purpose::Variants)
    }

    pub fn tree_for(&self, term: TermId, purpose: Purpose) -> Tree {
        let query = Query { term, variables: self.scope.variables.clone(), irreducible: Vec::new(), purpose };
        let mut tree = Tree::new(self.module.theory.clone(), self.store.clone(), query);
        tree.plant(&Budget::default()).unwrap();
        tree
    }

    /// The same for narrowing with the rules, without a goal.
    pub fn search(&mut self, text: &str, options: Options) -> Tree {
        let mut tree = self.tree(text);
        tree.search_with(options, None, &Budget::default()).unwrap();
        tree
    }

    /// The terms with commas between them. Variables are called `#1`, `#2` and so on.
    pub fn show(&self, store: &Store, terms: &[TermId]) -> String {
        let mut printer = Printer::new(&self.module.syntax, Naming::level(0));
        terms.iter().map(|&term| printer.elided(store, term, 500)).collect::<Vec<_>>().join(", ")
    }

    /// The values of the variables under each unifier, in alphabetical order.
    pub fn unifiers(&mut self, equations: &[(&str, &str)]) -> Vec<String> {
        let equations: Vec<_> = equations.iter().map(|(left, right)| (self.term(left), self.term(right))).collect();
        let variables = self.store.declare(&self.scope.variables);
        let problem = Problem { equations: &equations, variables: &variables, guards: None };
        let mut found = Vec::new();
        let mut collect = |store: &mut Store, values: &[TermId]| {
            found.push(self.show(store, values));
            Ok(Continue(()))
        };
        unify(&mut self.store.clone(), problem, &Budget::default(), &mut collect).unwrap();
        found.sort();
        found
    }

    /// The values of the pattern's variables under each matcher, in alphabetical order.
    pub fn matchers(&mut self, pattern: &str, subject: &str) -> Vec<String> {
        let pair = (self.term(pattern), self.term(subject));
        let mut found = Vec::new();
        let mut collect = |store: &mut Store, solution: Solution| {
            found.push(self.show(store, solution.bindings));
            Ok(Continue(()))
        };
        let _ = Matcher::default()
            .solve(&mut self.store.clone(), pair, Want::All, &Budget::default(), &mut collect)
            .unwrap();
        found.sort();
        found
    }
}
