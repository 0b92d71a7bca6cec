//! The orders have the properties that the theorems need, and the checker refuses steps whose premises fail.

use std::collections::BTreeMap;

use fastrand::Rng;
use num_bigint::BigInt;

use super::*;
use crate::termination::polynomial::{Monomial, Polynomial, leading};
use crate::termination::terms::{Name, Node};
use crate::testing::try_module;

const SIGNATURE: &str = "sort S . ops a b : -> S . ops f g : S -> S . op p : S S -> S . op c : S S -> S [comm] .
    ops _+_ _*_ : S S -> S [assoc comm] . vars X Y : S .";

fn checker(equations: &str) -> RuleChecker {
    let theory = try_module(&format!("{SIGNATURE} {equations}")).unwrap().theory.clone();
    let rules: Vec<[TermId; 2]> = theory.equations.iter().map(|equation| [equation.lhs, equation.rhs]).collect();
    RuleChecker::new(&theory.store, &rules, Sorting::ByDeclarations, &Budget::default()).unwrap().unwrap()
}

/// A name that ends in `#` is marked.
fn symbol(name: &str) -> Symbol {
    let signature = try_module(SIGNATURE).unwrap().theory.signature().clone();
    let op = signature.ops().find(|&op| signature.op(op).name == name.trim_end_matches('#')).unwrap();
    Symbol { name: Name::Op(op), marked: name.ends_with('#') }
}

/// Each meaning is a constant and then a factor for each argument. In the natural numbers 0 is left out.
fn linear(domain: Domain, meanings: &[(&str, &[i32])]) -> Order {
    let mut all = BTreeMap::new();
    for &(name, coefficients) in meanings {
        let monomials = std::iter::once(Monomial::new()).chain((0..).map(leading));
        let entries = monomials.zip(coefficients).filter(|&(_, &value)| value != 0 || domain == Domain::Arctic);
        let polynomial: Polynomial<BigInt> = entries.map(|(monomial, &value)| (monomial, value.into())).collect();
        all.insert(symbol(name), [polynomial].into());
    }
    Order::Interpretation(Interpretation { domain, dimension: 1, meanings: all })
}

#[test]
fn corrupted_orders_remove_no_rule() {
    let remove = |equations: &str, order| checker(equations).remove_rules(order, &Budget::default()).unwrap();
    let natural = |meanings: &[(&str, &[i32])]| linear(Domain::Natural, meanings);
    let rule = "eq f(X) + Y = X + Y .";
    assert_eq!(remove(rule, natural(&[("f", &[1, 1]), ("_+_", &[0, 1, 1])])), Outcome::Accepted);
    for corrupted in [
        natural(&[("f", &[0, 1]), ("_+_", &[0, 1, 1])]),
        natural(&[("f", &[1, 1]), ("_+_", &[0, 2, 2])]),
        natural(&[("f", &[1, 1]), ("_+_", &[-1, 1, 1])]),
        natural(&[("f", &[1, 1]), ("_+_", &[0, 1, 1]), ("c", &[0, 2, 1])]),
        natural(&[("f", &[1, 1]), ("_+_", &[0, 1, 1]), ("g", &[1, 0])]),
        natural(&[("f", &[1, 1])]),
    ] {
        assert_eq!(remove(rule, corrupted.clone()), Outcome::Rejected, "{corrupted:?}");
    }
    assert_eq!(remove("eq f(X) = X .", linear(Domain::Arctic, &[("f", &[1, 1])])), Outcome::Rejected);

    // `f(X) = g(f(X))` would decrease if `g` could weigh nothing.
    let weights = KnuthBendix(vec![(symbol("f"), 1), (symbol("g"), 0)]);
    assert_eq!(remove("eq f(X) = g(f(X)) .", Order::KnuthBendix(weights)), Outcome::Rejected);
    let entry = |name, status, kept: &[bool]| Entry { symbol: symbol(name), status, filter: Filter::Keep(kept.into()) };
    let by_place = PathOrder(vec![entry("c", Status::FromRight, &[true, true]), entry("f", Status::FromLeft, &[true])]);
    assert_eq!(remove("eq c(f(X), Y) = c(X, Y) .", Order::Path(by_place)), Outcome::Rejected);
    let blind = PathOrder(vec![entry("f", Status::FromLeft, &[true]), entry("g", Status::FromLeft, &[false])]);
    assert_eq!(remove("eq f(X) = g(f(X)) .", Order::Path(blind)), Outcome::Rejected);
}

#[test]
fn corrupted_steps_remove_no_pair() {
    let budget = Budget::default();
    let pairs = |equations: &str| checker(equations).into_pairs(&budget).unwrap();
    assert!(pairs("eq f(g(X)) = f(X) .").finish().is_none());

    let project = |equations: &str, name, place| pairs(equations).project([(symbol(name), place)].into(), &budget);
    assert_eq!(project("eq p(f(X), Y) = p(X, f(Y)) .", "p#", 0), Ok(Outcome::Accepted));
    assert_eq!(project("eq p(f(X), Y) = p(X, f(Y)) .", "p#", 1), Ok(Outcome::Rejected));
    for place in 0..2 {
        assert_eq!(project("eq c(f(X), Y) = c(X, f(Y)) .", "c#", place), Ok(Outcome::Rejected));
    }

    // The rule for `a` is usable, and increases.
    let order = linear(Domain::Natural, &[("f#", &[0, 1]), ("a", &[0]), ("b", &[1])]);
    assert_eq!(pairs("eq f(b) = f(a) . eq a = b .").reduce(order, &budget), Ok(Outcome::Rejected));

    // Values that fall for ever.
    let order = linear(Domain::Arctic, &[("f#", &[-1, 0]), ("g", &[-1, -1])]);
    assert_eq!(pairs("eq f(X) = f(g(X)) .").reduce(order, &budget), Ok(Outcome::Rejected));
}

struct Draw {
    terms: Terms,
    symbols: Vec<Symbol>,
    random: Rng,
}

impl Draw {
    fn term(&mut self, depth: usize) -> Term {
        if depth == 0 || self.random.usize(..5) == 0 {
            let leaf = self.random.usize(..4);
            return if leaf < 2 { self.terms.variable(leaf) } else { self.terms.make(self.symbols[leaf - 2], &[]) };
        }
        let symbol = self.symbols[self.random.usize(2..self.symbols.len())];
        let arguments: Vec<Term> = (0..self.terms.arity(symbol)).map(|_| self.term(depth - 1)).collect();
        self.terms.make(symbol, &arguments)
    }

    fn instance(&mut self, term: Term, values: [Term; 2]) -> Term {
        match self.terms.node(term) {
            Node::Variable(number) => values[number],
            Node::Application(symbol, arguments) => {
                let arguments: Vec<Term> = arguments.iter().map(|&argument| self.instance(argument, values)).collect();
                self.terms.make(symbol, &arguments)
            }
        }
    }

    fn orders(&mut self) -> [Order; 2] {
        let mut symbols = self.symbols.clone();
        self.random.shuffle(&mut symbols);
        let mut entries = Vec::new();
        let mut weights = Vec::new();
        for symbol in symbols {
            let arity = self.terms.arity(symbol);
            let statuses = [Status::Multiset, Status::FromLeft, Status::FromRight];
            let status = statuses[if self.terms.laws(symbol) == Laws::Free { self.random.usize(..3) } else { 0 }];
            entries.push(Entry { symbol, status, filter: Filter::Keep(vec![true; arity]) });
            let may_be_weightless = arity > 1 || (arity == 1 && weights.is_empty());
            weights.push((symbol, if may_be_weightless { self.random.u32(0..2) } else { 1 }));
        }
        [Order::Path(PathOrder(entries)), Order::KnuthBendix(KnuthBendix(weights))]
    }
}

/// A simplification order is well-founded, so this is all that the theorems ask.
#[test]
fn the_path_and_weight_orders_are_simplification_orders() {
    let symbols = ["a", "b", "f", "g", "p", "c", "_+_", "_*_"].map(symbol).to_vec();
    let mut draw = Draw { terms: checker("").terms, symbols, random: Rng::with_seed(1) };
    let sum = symbol("_+_");
    for _ in 0..40 {
        for order in draw.orders() {
            let mut comparer = comparer(&draw.terms, &order).unwrap();
            let mut greater = |terms: &mut Terms, lhs: Term, rhs: Term| {
                comparer.compare(terms, Pair { lhs, rhs }, &Budget::default()) == Ok(Decrease::Strict)
            };
            for _ in 0..100 {
                let parts = [draw.term(1), draw.term(1), draw.term(1), draw.term(1), draw.term(1), draw.term(2)];
                let big = draw.terms.make(sum, &parts[..2]);
                let small = if draw.random.bool() { draw.terms.make(sum, &parts[2..4]) } else { draw.term(2) };
                let third = draw.terms.make(sum, &parts[3..5]);
                assert!(greater(&mut draw.terms, big, parts[0]));
                for [big, small] in [[big, small], [small, big], [parts[4], parts[5]], [parts[5], parts[4]]] {
                    if !greater(&mut draw.terms, big, small) {
                        continue;
                    }
                    assert!(!greater(&mut draw.terms, small, big));
                    assert!(!greater(&mut draw.terms, small, third) || greater(&mut draw.terms, big, third));
                    let values = [draw.term(1), draw.term(1)];
                    let [lhs, rhs] = [big, small].map(|side| draw.instance(side, values));
                    assert!(greater(&mut draw.terms, lhs, rhs));
                    let context = draw.symbols[draw.random.usize(4..8)];
                    let [lhs, rhs] = [big, small].map(|side| draw.terms.make(context, &[side, values[0]]));
                    assert!(greater(&mut draw.terms, lhs, rhs));
                }
            }
        }
    }
}
