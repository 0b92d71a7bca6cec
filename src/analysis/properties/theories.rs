//! Random small theories, with every feature of the inventory.

use std::rc::Rc;

use fastrand::Rng;

use crate::module::Module;
use crate::signature::{OpId, SortId};
use crate::syntax::{Naming, Printer};
use crate::term::{Store, TermId, VarId};
use crate::testing::try_module;

const SIGNATURES: &[&str] = &[
    "sort S . op a : -> S . ops f g h : S -> S .",
    "sort S . op a : -> S . ops f g : S -> S . op p : S S -> S .",
    "sorts E S . subsort E < S . op a : -> E . op g : S -> E . ops f h : S -> S . op c : S S -> S [comm] .",
    "sort S . op a : -> S . ops f g : S -> S . op _+_ : S S -> S [assoc comm] .",
    "sorts E S . subsort E < S . op a : -> E . op n : -> S . op g : E -> E . op _+_ : S S -> S [assoc comm] .",
    // Error terms, and sorts that can be raised.
    "sorts Z A B . subsorts Z < A < B . op z : -> Z . op s : Z -> A . op s : B -> B . op f : A -> A . op k : [B] -> A .",
    "sorts A B . subsort A < B . ops a b : -> A . op e : -> B . op _+_ : A A -> A [assoc comm] .",
    // Identities, and left sides that collapse.
    "sorts N S . subsort N < S . op e : -> S . op a : -> N . op f : S -> S . op _+_ : S S -> S [assoc comm id: e] .",
    "sorts N S . subsort N < S . op e : -> S . op f : S -> S . op _+_ : S S -> S [assoc comm id: e] . mb e : N .",
    "sort S . ops u a : -> S . op _*_ : S S -> S [assoc comm id: u] . op _+_ : S S -> S [assoc comm] .",
    // Built-in operations, `==`, and an operator of the prelude that is declared again.
    "protecting NAT . op f : Nat -> Nat .",
    "protecting BOOL . sort S . ops a b : -> S . op f : S S -> Bool .",
    "protecting NAT . op _^_ : Zero Zero -> Zero [ditto] .",
    // Strategies, towers and words.
    "sort S . ops a b : -> S . op f : S -> S . op lazy : S -> S [strat (0)] .",
    "sort S . ops a b : -> S . op s : S -> S [iter] . op f : S -> S .",
    "sort S . ops a b : -> S . op _;_ : S S -> S [assoc] . op f : S S -> S .",
];
/// The operators of the prelude that are drawn too.
const BORROWED: &[&str] = &["0", "s_", "_+_", "_>_", "_==_", "true", "false"];

/// Random terms of a module's kinds, well-sorted or not.
pub struct Drawer {
    pub module: Rc<Module>,
    pub store: Store,
    random: Rng,
    ops: Vec<OpId>,
}

impl Drawer {
    pub fn new(module: Rc<Module>, seed: u64) -> Self {
        let signature = module.theory.signature().clone();
        let is_drawn = |op: &OpId| module.user_ops[op.index()] || BORROWED.contains(&signature.op(*op).name.as_str());
        let ops = signature.ops().filter(is_drawn).collect();
        Self { store: module.theory.store.clone(), module, random: Rng::with_seed(seed), ops }
    }

    /// Two of each kind, of random sorts.
    pub fn variables(&mut self) -> Vec<TermId> {
        let sorts = &self.module.theory.signature().sorts;
        let mut variables = Vec::new();
        for kind in sorts.kinds().flat_map(|kind| [kind, kind]) {
            let choices: Vec<SortId> = sorts.below(kind).filter(|&sort| sort != kind).collect();
            let largest = sorts.maximal(choices.iter().copied())[0];
            let sort = if self.random.usize(..3) == 0 { largest } else { self.random.choice(choices).unwrap() };
            variables.push(self.store.variable(VarId::new(variables.len()), sort));
        }
        variables
    }

    pub fn application(&mut self, depth: usize, variables: &[TermId]) -> TermId {
        let op = self.ops[self.random.usize(..self.ops.len())];
        self.apply(op, depth, variables)
    }

    fn apply(&mut self, op: OpId, depth: usize, variables: &[TermId]) -> TermId {
        let domain = self.module.theory.signature().op(op).domain.clone();
        let arguments: Vec<TermId> = domain.iter().map(|&kind| self.term(kind, depth.max(1) - 1, variables)).collect();
        self.store.make(op, &arguments)
    }

    fn term(&mut self, kind: SortId, depth: usize, variables: &[TermId]) -> TermId {
        let fitting: Vec<TermId> = variables.iter().copied().filter(|&term| self.store.kind(term) == kind).collect();
        if !fitting.is_empty() && self.random.usize(..10) < if depth == 0 { 8 } else { 2 } {
            return self.random.choice(fitting).unwrap();
        }
        let signature = self.module.theory.signature().clone();
        let mut ops: Vec<OpId> = self.ops.iter().copied().filter(|&op| signature.op(op).range == kind).collect();
        // Constants end a term at the bottom, and are rare above it.
        let wants_constant = depth == 0 || self.random.usize(..8) == 0;
        ops.sort_by_key(|&op| (signature.op(op).arity() == 0) != wants_constant);
        let is_constant = signature.op(ops[0]).arity() == 0;
        ops.retain(|&op| (signature.op(op).arity() == 0) == is_constant);
        let op = self.random.choice(ops).unwrap();
        self.apply(op, depth, variables)
    }

    /// A term at which an equation is likely to matter: an instance of a left side or of its flat term, in a context.
    pub fn near_an_equation(&mut self, variables: &[TermId]) -> Option<TermId> {
        let module = self.module.clone();
        let id = self.random.choice(module.subject().written().collect::<Vec<_>>())?;
        let equation = &module.theory.equations[id];
        let kinds = equation.variables.iter().map(|variable| module.theory.signature().sorts.kind(variable.sort));
        let values: Vec<TermId> = kinds.map(|kind| self.term(kind, 0, variables)).collect();
        let mut term = self.store.apply(equation.lhs, &values);
        if !variables.is_empty() && self.random.bool() {
            term = self.apply(self.store.op(equation.lhs), 1, variables);
        }
        let context = self.application(1, variables);
        let fitting =
            (0..).zip(self.store.args(context)).find(|&(_, &old)| self.store.kind(old) == self.store.kind(term));
        Some(fitting.map(|(place, _)| place).map_or(term, |place| self.store.replace(context, &[place], term, &[])))
    }

    /// The term with one subterm replaced by a part of it, or by a constant: a likely recursion, or a likely loop.
    fn mutant(&mut self, term: TermId) -> TermId {
        let subterms = self.store.subterms(&[term]);
        let old = self.random.choice(&subterms[subterms.len().min(2) - 1..]).copied().unwrap();
        let kind = self.store.kind(old);
        let part = self.store.args(old).iter().copied().find(|&argument| self.store.kind(argument) == kind);
        let new = part.unwrap_or_else(|| self.term(kind, 0, &[]));
        let position = self.store.position(term, old).unwrap();
        self.store.replace(term, &position, new, &[])
    }

    pub fn show(&self, term: TermId) -> String {
        Printer::new(&self.module.syntax, Naming::level(0)).elided(&self.store, term, 500)
    }

    fn statement(&mut self, is_exotic: bool) -> String {
        let variables = self.variables();
        let lhs = loop {
            let depth = self.random.usize(1..4).min(2);
            let lhs = self.application(depth, &variables);
            if !self.store.is_variable(lhs)
                && self.store.size(lhs) < 7
                && (self.store.size(lhs) > 1 || self.random.usize(..4) == 0)
            {
                break lhs;
            }
        };
        let own = self.store.variables(&[lhs]);
        let kind = self.store.kind(lhs);
        let depth = self.random.usize(..3);
        let rhs = if self.random.bool() { self.mutant(lhs) } else { self.term(kind, depth, &own) };
        let tested = self.term(kind, 1, &own);
        let sorts = &self.module.theory.signature().sorts;
        let sort =
            sorts.name(self.random.choice(sorts.below(kind).filter(|&sort| sort != kind).collect::<Vec<_>>()).unwrap());
        let [lhs, rhs, tested] = [lhs, rhs, tested].map(|term| format!("({})", self.show(term)));
        match if is_exotic { self.random.usize(..14) } else { usize::MAX } {
            0..3 => format!("eq {lhs} = {rhs} ."),
            3 => format!("eq {lhs} = {rhs} [owise] ."),
            4 => format!("ceq {lhs} = {rhs} if {tested} = {rhs} ."),
            5 | 6 => format!("mb {lhs} : {sort} ."),
            7 => format!("cmb {lhs} : {sort} if {tested} = {rhs} ."),
            _ => format!("eq {lhs} = {rhs} [variant] ."),
        }
    }
}

/// The declarations and statements of a module, unless glints refuses the draw.
pub fn draw(seed: u64) -> Option<(String, Rc<Module>)> {
    let mut text = String::from(SIGNATURES[seed as usize % SIGNATURES.len()]);
    let mut drawer = Drawer::new(try_module(&text).expect("the signatures are right"), seed);
    let is_exotic = drawer.random.bool();
    for _ in 0..drawer.random.usize(..4).max(1) {
        text += &format!("\n{}", drawer.statement(is_exotic));
    }
    let module = try_module(&text)?;
    Some((text, module))
}
