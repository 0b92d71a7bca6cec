//! Dependency pairs modulo C and AC (Arts and Giesl; Yamada, Sternagel, Thiemann and Kusakari), and usable rules.
//!
//! If rewriting does not end, there is an infinite chain of instances of pairs, in which all arguments of the marked
//! terms terminate. Between two pairs those arguments are rewritten, and summands of a marked sum are dropped.

use crate::termination::terms::{Laws, Pair, Symbol, Term, Terms};
use crate::util::{Map, Set};

/// Rules by the top symbol of their left side.
pub type Definitions = Map<Symbol, Vec<Pair>>;

pub fn definitions(terms: &Terms, rules: &[Pair]) -> Definitions {
    let mut definitions = Definitions::default();
    for &rule in rules {
        if let Some(root) = terms.root(rule.lhs) {
            definitions.entry(root).or_default().push(rule);
        }
    }
    definitions
}

/// `l + z -> r + z`, for each rule whose left side is a sum.
pub fn extensions(terms: &mut Terms, rules: &[Pair]) -> Vec<Pair> {
    let rest = terms.fresh_variable();
    let mut found = Vec::new();
    for rule in rules {
        if let Some(sum) = terms.root(rule.lhs).filter(|&root| terms.laws(root) == Laws::Ac) {
            found.push(Pair { lhs: terms.make(sum, &[rule.lhs, rest]), rhs: terms.make(sum, &[rule.rhs, rest]) });
        }
    }
    found
}

pub fn dependency_pairs(terms: &mut Terms, rules: &[Pair]) -> Vec<Pair> {
    let defined = definitions(terms, rules);
    let mut calls = Vec::new();
    for rule in rules {
        for call in terms.subterms(&[rule.rhs]) {
            // A proper subterm of a smallest term that does not terminate does.
            let is_defined = terms.root(call).is_some_and(|root| defined.contains_key(&root));
            if is_defined && (call == rule.lhs || !terms.contains(rule.lhs, call)) {
                calls.push(Pair { lhs: rule.lhs, rhs: call });
            }
        }
    }
    calls.extend(extensions(terms, rules));
    let mut seen = Set::default();
    calls.retain(|&call| seen.insert(call));
    calls.into_iter().map(|call| Pair { lhs: marked(terms, call.lhs), rhs: marked(terms, call.rhs) }).collect()
}

fn marked(terms: &mut Terms, term: Term) -> Term {
    let Some(root) = terms.root(term) else { return term };
    let mark = Symbol { marked: true, ..root };
    let arguments = if terms.marks_sum(mark) { vec![term] } else { terms.args(term).to_vec() };
    terms.make(mark, &arguments)
}

/// `#(x + y + z) -> #(x + y)`, for each marked sum in `pairs`.
pub fn deletions(terms: &mut Terms, pairs: &[Pair]) -> Vec<Pair> {
    let summands = [0, 1, 2].map(|number| terms.variable(number));
    let mut found = Vec::new();
    for mark in terms.symbols(pairs) {
        if terms.marks_sum(mark) {
            let longer = terms.make(Symbol::plain(mark.name), &summands);
            let shorter = terms.make(Symbol::plain(mark.name), &summands[..2]);
            found.push(Pair { lhs: marked(terms, longer), rhs: marked(terms, shorter) });
        }
    }
    found
}

/// The rules of the symbols that the right sides of `pairs` call, directly or not, in arguments that are regarded.
pub fn usable_rules(
    terms: &Terms,
    definitions: &Definitions,
    pairs: &[Pair],
    regards: impl Fn(Symbol, usize) -> bool,
) -> Vec<Pair> {
    let mut usable = Vec::new();
    let mut called = Set::default();
    let mut seen = Set::default();
    let mut waiting: Vec<Term> = pairs.iter().map(|pair| pair.rhs).collect();
    while let Some(term) = waiting.pop() {
        let Some(root) = terms.root(term).filter(|_| seen.insert(term)) else { continue };
        for (place, argument) in terms.placed_args(term) {
            if regards(root, place) {
                waiting.push(argument);
            }
        }
        if let Some(rules) = definitions.get(&root).filter(|_| called.insert(root)) {
            usable.extend(rules);
            waiting.extend(rules.iter().map(|rule| rule.rhs));
        }
    }
    usable
}
