//! What the tests of all layers share: small theories, and seeded random terms over them.

mod example;

pub use example::{Example, PEANO, XOR};

use std::rc::Rc;

use fastrand::Rng;

use crate::budget::Budget;
use crate::module::{Catalog, Includes, Module};
use crate::narrow::{Purpose, Query, Tree};
use crate::signature::{OpId, SortId};
use crate::syntax::ast::Item;
use crate::syntax::{Naming, Next, Printer, Reader};
use crate::term::{Store, TermId, VarId, Variable};

/// Each combination of axioms, with subsorts.
pub const SIGNATURES: &[&str] = &[
    "sorts E O N . subsorts E O < N . op z : -> E . op s : N -> N . op s : E -> O . op s : O -> E . op f : N N -> N .",
    "sorts A B . subsort A < B . op a : -> A . op b : -> B . op g : B -> A . op c : B B -> B [comm] . op c : A B -> A [comm] .",
    "sorts E P S . subsorts E < P < S . ops a b : -> E . op n : -> S . op g : S -> E . op _+_ : S S -> S [assoc comm] .
     op _+_ : P P -> P [ditto] . op _*_ : S S -> S [assoc comm prec 31] .",
    "sorts E P S . subsorts E < P < S . ops a b : -> E . op n : -> S . op g : S -> E . op _;_ : S S -> S [assoc comm id: n] .
     op _;_ : P S -> P [ditto] . op p : S S -> E .",
    "sort N . ops 0 1 a : -> N . op g : N -> N . op _+_ : N N -> N [assoc comm id: 0 prec 33] . op _*_ : N N -> N [assoc comm id: 1 prec 31] .",
    "sorts E S . subsort E < S . op a : -> E . op e : -> S . op g : S -> E . op cu : S S -> S [comm id: e] . op u : S S -> S [id: e] .
     op l : S S -> S [left id: e] . op r : E S -> S [right id: e] .",
    "sorts Z P N . subsorts Z P < N . op z : -> Z . op s : N -> P [iter] . op f : N N -> N [comm] .",
    "sorts E W . subsort E < W . ops a b : -> E . op g : W -> E . op __ : W W -> W [assoc] .",
    "sorts E L . subsort E < L . ops a b : -> E . op n : -> L . op g : L -> E . op _:_ : L L -> L [assoc id: n] .",
];

/// Convergent, coherent, and with the finite variant property.
pub const THEORIES: &[&str] = &[
    "sort M . ops 0 a b : -> M [ctor] . op _+_ : M M -> M [assoc comm] . op p : M M -> M [ctor] . op f : M -> M . vars X Y : M .
     eq X + 0 = X [variant] . eq X + X = 0 [variant] . eq X + X + Y = Y [variant] . eq f(p(X, Y)) = X [variant] .",
    "sorts K M . subsort K < M . ops k l : -> K [ctor] . op m : -> M [ctor] . op e : K M -> M [ctor] . op d : K M -> M . var K : K . var X : M .
     eq e(K, d(K, X)) = X [variant] . eq d(K, e(K, X)) = X [variant] .",
    "sorts E B . subsort E < B . ops a b : -> E [ctor] . op n : -> B [ctor] . op _;_ : B B -> B [ctor assoc comm id: n] . op del : E B -> B .
     var X : E . var S : B . eq del(X, X ; S) = S [variant] .",
    "sorts Z P N I . subsorts Z < P N < I . op 0 : -> Z [ctor] . op s : P -> P [ctor] . op p : N -> N [ctor] . ops s p : I -> I .
     var X : I . eq s(p(X)) = X [variant] . eq p(s(X)) = X [variant] .",
    "sorts P N . subsort P < N . op 0 : -> N [ctor] . op 1 : -> P [ctor] . op _+_ : N N -> N [assoc comm] . op _+_ : P P -> P [ctor assoc comm] .
     op t : N -> N [iter] . var X : N . eq X + 0 = X [variant] . eq t(t(X)) = X [variant] .",
    "sort M . ops 1 a : -> M [ctor] . op _*_ : M M -> M [ctor assoc comm] . op i : M -> M [ctor] . vars X Y Z : M .
     eq X * 1 = X [variant] . eq X * i(X) = 1 [variant] . eq X * i(X) * Y = Y [variant] . eq i(i(X)) = X [variant] . eq i(1) = 1 [variant] .
     eq i(X) * i(Y) = i(X * Y) [variant] . eq i(X) * i(Y) * Z = i(X * Y) * Z [variant] . eq i(X * Y) * Y = i(X) [variant] .
     eq i(X * Y) * Y * Z = i(X) * Z [variant] . eq i(i(X) * Y) = X * i(Y) [variant] .",
];

pub fn try_module(declarations: &str) -> Option<Rc<Module>> {
    let Next::Item(Item::Unit(unit), _) = Reader::new(&format!("fmod M is {declarations} endfm"), 0, 0).read() else {
        return None;
    };
    let mut catalog = Catalog::default();
    let name = unit.name.clone();
    catalog.declare(*unit, Includes::None, &Budget::default()).ok()?;
    catalog.module(&name, &Budget::default()).ok()
}

/// Random well-sorted terms of a module.
pub struct Terms {
    pub module: Rc<Module>,
    pub store: Store,
    pub random: Rng,
}

impl Terms {
    pub fn new(declarations: &str, seed: u64) -> Self {
        let module = try_module(declarations).unwrap_or_else(|| panic!("not a module: {declarations}"));
        Self { store: module.theory.store.clone(), module, random: Rng::with_seed(seed) }
    }

    pub fn sort(&mut self) -> SortId {
        self.random.choice(self.module.theory.signature().sorts.declared().collect::<Vec<_>>()).unwrap()
    }

    /// Variables of random sorts, numbered from 0.
    pub fn variables(&mut self, count: usize) -> Vec<TermId> {
        VarId::below(count)
            .map(|index| (index, self.sort()))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|(index, sort)| self.store.variable(index, sort))
            .collect()
    }

    /// A term of the sort, if the draw gives one.
    pub fn term(&mut self, sort: SortId, depth: usize, variables: &[TermId]) -> Option<TermId> {
        let signature = self.module.theory.signature().clone();
        let fitting: Vec<TermId> =
            variables.iter().copied().filter(|&variable| self.store.has_sort(variable, sort)).collect();
        if !fitting.is_empty() && self.random.usize(..10) < if depth == 0 { 7 } else { 2 } {
            return self.random.choice(fitting);
        }
        let declarations = signature
            .ops()
            .flat_map(|op| signature.op(op).declarations.iter().map(move |declaration| (op, declaration)));
        let declarations: Vec<_> =
            declarations.filter(|(_, d)| signature.leq(d.range, sort) && (depth > 0 || d.domain.is_empty())).collect();
        let (op, declaration) = self.random.choice(declarations)?;
        let arguments =
            declaration.domain.iter().map(|&sort| self.term(sort, depth - 1, variables)).collect::<Option<Vec<_>>>()?;
        Some(self.store.make(op, &arguments))
    }

    pub fn of_sort(&mut self, sort: SortId, depth: usize, variables: &[TermId]) -> TermId {
        (0..1000).find_map(|attempt| self.term(sort, depth + attempt / 20 % 3, variables)).expect("the sort has terms")
    }

    pub fn any(&mut self, depth: usize, variables: &[TermId]) -> TermId {
        let sorts = &self.module.theory.signature().sorts;
        let kind = self.random.choice(sorts.kinds().collect::<Vec<_>>()).unwrap();
        self.of_sort(kind, depth, variables)
    }

    pub fn substitution(&mut self, domain: &[TermId], depth: usize, variables: &[TermId]) -> Vec<TermId> {
        domain.iter().map(|&variable| self.of_sort(self.store.sort(variable), depth, variables)).collect()
    }

    /// All ground terms up to this height.
    pub fn ground(&mut self, height: usize) -> Vec<TermId> {
        let (signature, mut terms) = (self.module.theory.signature().clone(), Vec::new());
        for _ in 0..=height {
            let mut next = terms.clone();
            for op in signature.ops().collect::<Vec<OpId>>() {
                let choices: Vec<Vec<TermId>> =
                    signature.op(op).domain.iter().map(|&kind| self.within(&terms, kind)).collect();
                next.extend(product(&choices).iter().map(|arguments| self.store.make(op, arguments)));
            }
            next.retain(|&term| !signature.sorts.is_kind(self.store.sort(term)));
            next.sort_unstable();
            next.dedup();
            terms = next;
        }
        self.store.keep();
        terms
    }

    pub fn within(&self, terms: &[TermId], sort: SortId) -> Vec<TermId> {
        terms.iter().copied().filter(|&term| self.store.has_sort(term, sort)).collect()
    }

    pub fn show(&self, terms: &[TermId]) -> String {
        let mut printer = Printer::new(&self.module.syntax, Naming::level(0));
        terms.iter().map(|&term| printer.elided(&self.store, term, 500)).collect::<Vec<_>>().join("  ,  ")
    }
}

/// A small random term's tree with only its root, and the term's variables.
pub fn planted(terms: &mut Terms) -> (Tree, Vec<TermId>) {
    let (term, own) = loop {
        let variables = terms.variables(2);
        let mut term = [terms.any(2, &variables)];
        let own = terms.store.renumber(&mut term);
        if !own.is_empty() && (2..=4).contains(&terms.store.size(term[0])) {
            break (term, own);
        }
    };
    let variables = own
        .iter()
        .map(|&variable| Variable { name: "X".into(), sort: terms.store.sort(variable), inferred: false })
        .collect();
    let query = Query { term: term[0], variables, irreducible: Vec::new(), purpose: Purpose::Variants };
    let mut tree = Tree::new(terms.module.theory.clone(), terms.store.clone(), query);
    tree.plant(&Budget::default()).unwrap();
    (tree, own)
}

pub fn product(choices: &[Vec<TermId>]) -> Vec<Vec<TermId>> {
    choices.iter().fold(vec![Vec::new()], |tuples, options| {
        tuples.iter().flat_map(|tuple| options.iter().map(move |&option| [&tuple[..], &[option]].concat())).collect()
    })
}
