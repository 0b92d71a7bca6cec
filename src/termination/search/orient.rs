//! Orders for equations that have no direction yet, as completion needs them.
//!
//! "This rule decreases" is a literal. In any model of the circuit, all the rules whose literals hold decrease in one
//! order, so together they terminate modulo the axioms. One circuit answers many questions, and learns from each.

use super::circuit::{Answer, Circuit, Lit};
use super::encoding::{Encoding, Monotonicity};
use super::family::Family;
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::termination::check::Order;
use crate::termination::system::{Sorting, Translator};
use crate::termination::terms::{Name, Symbol, Terms};
use crate::util::Map;

const CONFLICTS: usize = 300;

pub struct Orienter {
    circuit: Circuit,
    terms: Terms,
    /// Sorted.
    symbols: Vec<Symbol>,
    encoding: Box<dyn Encoding>,
    literals: Map<[TermId; 2], Lit>,
}

impl Orienter {
    /// For equations over the symbols of `samples`, in a theory without memberships. The family is not an arctic one.
    pub fn new(store: &mut Store, samples: &[TermId], family: Family) -> Self {
        let mut names = vec![Name::Other];
        for term in store.subterms(&[samples, store.units()].concat()) {
            if store.text(term).is_some() {
                names.push(Name::Literal(term));
            } else if !store.is_variable(term) {
                names.push(Name::Op(store.op(term)));
            }
        }
        // A variable that cannot be an identity is replaced by each other symbol.
        if !store.units().is_empty() {
            names.extend(store.signature().ops().map(Name::Op));
        }
        let mut symbols: Vec<Symbol> = names.into_iter().map(Symbol::plain).collect();
        symbols.sort_unstable();
        symbols.dedup();
        let mut circuit = Circuit::new();
        let terms = Terms::new(store.signature().clone());
        let encoding = family.encode(&mut circuit, &terms, &symbols, Monotonicity::Strict);
        Self { circuit, terms, symbols, encoding, literals: Map::default() }
    }

    /// An order in which all the rules decrease. None if the family has none, or if it is hard to find.
    pub fn order_for(&mut self, store: &Store, rules: &[[TermId; 2]], budget: &Budget) -> Limited<Option<Order>> {
        let mut assumptions = Vec::new();
        for &rule in rules {
            let decreases = self.decreases(store, rule, budget)?;
            if decreases == self.circuit.constant(false) {
                return Ok(None);
            }
            assumptions.push(decreases);
        }
        let answer = self.circuit.solve(&assumptions, CONFLICTS, budget)?;
        Ok((answer == Answer::Satisfiable).then(|| self.encoding.decode(&self.circuit)))
    }

    /// The number of gates, with which the cost of a question grows.
    pub fn size(&self) -> usize {
        self.circuit.size()
    }

    /// Holds only if every instance of the left side, in every context, is greater than that of the right side.
    fn decreases(&mut self, store: &Store, rule: [TermId; 2], budget: &Budget) -> Limited<Lit> {
        if let Some(&known) = self.literals.get(&rule) {
            return Ok(known);
        }
        let system = Translator::new(store, &mut self.terms, Sorting::ByDeclarations).system(&[rule], budget)?;
        let is_known = |symbol: &Symbol| self.symbols.binary_search(symbol).is_ok();
        let Some(instances) = system.filter(|instances| self.terms.symbols(instances).iter().all(is_known)) else {
            return Ok(self.circuit.constant(false));
        };
        let mut conditions = Vec::new();
        for instance in instances {
            conditions.push(self.encoding.compare(&mut self.circuit, &mut self.terms, instance, budget)?.strict);
        }
        let decreases = self.circuit.all(&conditions);
        self.literals.insert(rule, decreases);
        Ok(decreases)
    }
}

#[test]
fn a_homomorphism_is_oriented_either_way_but_not_both() {
    let mut example =
        crate::testing::Example::new("sort S . op h : S -> S . ops _+_ _*_ : S S -> S [assoc comm] . vars X Y : S .");
    let forward = ["h(X + Y)", "h(X) * h(Y)"].map(|text| example.term(text));
    let backward = [forward[1], forward[0]];
    let store = &mut example.store;
    let budget = Budget::default();
    for family in [Family::Path, Family::KnuthBendix, Family::LINEAR] {
        let mut orienter = Orienter::new(store, &forward, family);
        for (rule, reversed) in [(forward, backward), (backward, forward)] {
            let order = orienter.order_for(store, &[rule], &budget).unwrap().expect("there is an order");
            assert_eq!(order.orients(store, rule, &budget), Ok(true), "{family:?}");
            assert_eq!(order.orients(store, reversed, &budget), Ok(false), "{family:?}");
        }
        assert!(orienter.order_for(store, &[forward, backward], &budget).unwrap().is_none());
    }
}
