//! The terms that proofs speak of: without sorts, and modulo commutativity and AC only.
//!
//! They are apart from the store because proofs need symbols that the signature lacks, and no identity may vanish.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use crate::budget::{Budget, Limited};
use crate::signature::{OpId, Signature};
use crate::term::TermId;
use crate::util::{Map, Set, Short};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Name {
    Op(OpId),
    /// A string or the like.
    Literal(TermId),
    /// A constant that stands for the variables of the term being rewritten, and the literals that no rule mentions.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    pub name: Name,
    /// It is the top of a side of a dependency pair. The mark of an AC operator is unary, and stands above the sum.
    pub marked: bool,
}

impl Symbol {
    pub fn plain(name: Name) -> Self {
        Self { name, marked: false }
    }

    fn laws(self, signature: &Signature) -> Laws {
        let Name::Op(op) = self.name else { return Laws::Free };
        let axioms = signature.op(op).axioms;
        if axioms.assoc {
            if self.marked { Laws::Free } else { Laws::Ac }
        } else if axioms.comm {
            Laws::Commutative
        } else {
            Laws::Free
        }
    }

    pub fn commutes(self, signature: &Signature) -> bool {
        self.laws(signature) != Laws::Free
    }

    /// Whether it is the mark of an AC operator.
    fn marks_sum(self, signature: &Signature) -> bool {
        self.marked && Self::plain(self.name).laws(signature) == Laws::Ac
    }

    pub fn arity(self, signature: &Signature) -> usize {
        match self.name {
            _ if self.marks_sum(signature) => 1,
            Name::Op(op) => signature.op(op).arity(),
            Name::Literal(_) | Name::Other => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Laws {
    Free,
    Commutative,
    /// Also of an operator that is only associative: more equalities allow more steps, so proofs carry over.
    Ac,
}

/// Two terms of one [`Terms`] are equal modulo the laws exactly when their ids are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(usize);

/// A rule, a dependency pair, or two terms to compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub lhs: Term,
    pub rhs: Term,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Variable(usize),
    /// Sums are flat, and the arguments of a commutative symbol are sorted.
    Application(Symbol, Rc<[Term]>),
}

/// A sum in which a summand has been replaced by one of its arguments.
pub struct Embedding {
    pub sum: Term,
    /// The top symbol of that summand, and the place of the argument.
    pub removed: Symbol,
    pub place: usize,
}

/// How much more often each symbol and variable occurs on the left than on the right. Sums count as binary.
#[derive(Default)]
pub struct Surplus {
    pub symbols: BTreeMap<Symbol, i64>,
    pub variables: Map<Term, i64>,
}

#[derive(Clone)]
pub struct Terms {
    signature: Arc<Signature>,
    nodes: Vec<Node>,
    ids: Map<Node, Term>,
    variable_count: usize,
}

impl Terms {
    pub fn new(signature: Arc<Signature>) -> Self {
        Self { signature, nodes: Vec::new(), ids: Map::default(), variable_count: 0 }
    }

    pub fn laws(&self, symbol: Symbol) -> Laws {
        symbol.laws(&self.signature)
    }

    pub fn marks_sum(&self, symbol: Symbol) -> bool {
        symbol.marks_sum(&self.signature)
    }

    pub fn arity(&self, symbol: Symbol) -> usize {
        symbol.arity(&self.signature)
    }

    pub fn node(&self, term: Term) -> Node {
        self.nodes[term.0].clone()
    }

    /// None for a variable.
    pub fn root(&self, term: Term) -> Option<Symbol> {
        match self.nodes[term.0] {
            Node::Variable(_) => None,
            Node::Application(symbol, _) => Some(symbol),
        }
    }

    pub fn is_variable(&self, term: Term) -> bool {
        self.root(term).is_none()
    }

    pub fn args(&self, term: Term) -> &[Term] {
        match &self.nodes[term.0] {
            Node::Variable(_) => &[],
            Node::Application(_, arguments) => arguments,
        }
    }

    pub fn variable(&mut self, number: usize) -> Term {
        self.variable_count = self.variable_count.max(number + 1);
        self.intern(Node::Variable(number))
    }

    /// A variable that no term has yet.
    pub fn fresh_variable(&mut self) -> Term {
        self.variable(self.variable_count)
    }

    pub fn make(&mut self, symbol: Symbol, arguments: &[Term]) -> Term {
        let laws = self.laws(symbol);
        let mut flat = Short::new();
        for &argument in arguments {
            if laws == Laws::Ac && self.root(argument) == Some(symbol) {
                flat.extend_from_slice(self.args(argument));
            } else {
                flat.push(argument);
            }
        }
        if laws != Laws::Free {
            flat.sort_unstable();
        }
        self.intern(Node::Application(symbol, Rc::from(&flat[..])))
    }

    fn intern(&mut self, node: Node) -> Term {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Term(self.nodes.len() - 1)
        })
    }

    /// The distinct subterms of `roots`, in preorder. A part of a sum is not listed.
    pub fn subterms(&self, roots: &[Term]) -> Vec<Term> {
        let mut found = Vec::new();
        let mut seen = Set::default();
        let mut waiting: Vec<Term> = roots.iter().rev().copied().collect();
        while let Some(term) = waiting.pop() {
            if seen.insert(term) {
                found.push(term);
                waiting.extend(self.args(term).iter().rev());
            }
        }
        found
    }

    /// The distinct symbols of `pairs`, sorted.
    pub fn symbols(&self, pairs: &[Pair]) -> Vec<Symbol> {
        let sides: Vec<Term> = pairs.iter().flat_map(|pair| [pair.lhs, pair.rhs]).collect();
        let mut symbols: Vec<Symbol> = self.subterms(&sides).into_iter().filter_map(|term| self.root(term)).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    /// The arguments of `term`, each with its place in the symbol's declaration. The later summands share the second.
    pub fn placed_args(&self, term: Term) -> Short<(usize, Term)> {
        let last = self.root(term).map_or(0, |symbol| self.arity(symbol).saturating_sub(1));
        self.args(term).iter().enumerate().map(|(place, &argument)| (place.min(last), argument)).collect()
    }

    pub fn embeddings(&mut self, sum: Term) -> Vec<Embedding> {
        let Node::Application(top, summands) = self.node(sum) else { return Vec::new() };
        let mut found = Vec::new();
        for (index, &summand) in summands.iter().enumerate() {
            let Some(removed) = self.root(summand) else { continue };
            for (place, argument) in self.placed_args(summand) {
                let mut changed = Short::from_slice(&summands);
                changed[index] = argument;
                found.push(Embedding { sum: self.make(top, &changed), removed, place });
            }
        }
        found
    }

    pub fn surplus(&self, pair: Pair, budget: &Budget) -> Limited<Surplus> {
        let mut surplus = Surplus::default();
        let mut waiting = vec![(pair.lhs, 1), (pair.rhs, -1)];
        while let Some((term, sign)) = waiting.pop() {
            budget.tick()?;
            let Some(root) = self.root(term) else {
                *surplus.variables.entry(term).or_default() += sign;
                continue;
            };
            let applications = 1 + self.args(term).len() - self.arity(root);
            *surplus.symbols.entry(root).or_default() += sign * applications as i64;
            waiting.extend(self.args(term).iter().map(|&argument| (argument, sign)));
        }
        Ok(surplus)
    }

    /// Whether `part` is `whole` or a subterm of it, modulo the laws.
    pub fn contains(&self, whole: Term, part: Term) -> bool {
        let sum = self.root(part).filter(|&symbol| self.laws(symbol) == Laws::Ac);
        self.subterms(&[whole]).into_iter().any(|subterm| {
            let is_same_sum = sum.is_some() && self.root(subterm) == sum;
            subterm == part || (is_same_sum && without(self.args(part), self.args(subterm)).is_empty())
        })
    }
}

/// The difference of two multisets.
pub fn without(terms: &[Term], removed: &[Term]) -> Vec<Term> {
    let mut rest = terms.to_vec();
    for term in removed {
        if let Some(place) = rest.iter().position(|other| other == term) {
            rest.remove(place);
        }
    }
    rest
}
