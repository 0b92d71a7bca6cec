//! Orders for equations that have no direction yet, as completion needs them.
//!
//! "This rule decreases" is a literal. In any model of the circuit, all the rules whose literals hold decrease in one
//! order, so together they terminate modulo the axioms. The caller adds what it wishes, and asks for the most.

use super::circuit::{Circuit, Lit};
use super::encoding::{Encoding, Monotonicity};
use super::family::Family;
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};
use crate::termination::check::Order;
use crate::termination::system::{Sorting, Translator};
use crate::termination::terms::{Name, Symbol, Terms};

pub struct Orienter {
    pub circuit: Circuit,
    terms: Terms,
    sorting: Sorting,
    /// Sorted.
    symbols: Vec<Symbol>,
    encoding: Box<dyn Encoding>,
}

impl Orienter {
    /// For equations over the signature's operators and the literals in `samples`. The family is not an arctic one.
    pub fn new(store: &mut Store, samples: &[TermId], family: Family, sorting: Sorting) -> Self {
        let mut names = vec![Name::Other];
        names.extend(store.signature().ops().map(Name::Op));
        let known = store.subterms(&[samples, store.units()].concat());
        names.extend(known.into_iter().filter(|&term| store.text(term).is_some()).map(Name::Literal));
        let mut symbols: Vec<Symbol> = names.into_iter().map(Symbol::plain).collect();
        symbols.sort_unstable();
        let mut circuit = Circuit::new();
        let terms = Terms::new(store.signature().clone());
        let encoding = family.encode(&mut circuit, &terms, &symbols, Monotonicity::Strict);
        Self { circuit, terms, sorting, symbols, encoding }
    }

    /// Holds only if every instance of `lhs`, in every context, is greater than that of `rhs`.
    pub fn decreases(&mut self, store: &Store, lhs: TermId, rhs: TermId, budget: &Budget) -> Limited<Lit> {
        let system = Translator::new(store, &mut self.terms, self.sorting).system(&[[lhs, rhs]], budget)?;
        let is_known = |symbol: &Symbol| self.symbols.binary_search(symbol).is_ok();
        let Some(rules) = system.filter(|rules| self.terms.symbols(rules).iter().all(is_known)) else {
            return Ok(self.circuit.constant(false));
        };
        let mut conditions = Vec::new();
        for rule in rules {
            conditions.push(self.encoding.compare(&mut self.circuit, &mut self.terms, rule, budget)?.strict);
        }
        Ok(self.circuit.all(&conditions))
    }

    /// The order in the circuit's last model.
    pub fn order(&self) -> Order {
        self.encoding.decode(&self.circuit)
    }
}

#[test]
fn a_homomorphism_is_oriented_either_way_but_not_both() {
    use super::circuit::Answer;

    let text = "sort S . op h : S -> S . ops _+_ _*_ : S S -> S [assoc comm] . vars X Y : S .
        eq h(X + Y) = h(X) * h(Y) .";
    let theory = crate::testing::try_module(text).unwrap().theory.clone();
    let equation = theory.equations.last().unwrap();
    let mut store = theory.store.clone();
    let budget = Budget::default();
    for family in [Family::Path, Family::KnuthBendix, Family::LINEAR] {
        let mut orienter = Orienter::new(&mut store, &[], family, Sorting::ByDeclarations);
        let forward = orienter.decreases(&store, equation.lhs, equation.rhs, &budget).unwrap();
        let backward = orienter.decreases(&store, equation.rhs, equation.lhs, &budget).unwrap();
        assert_eq!(orienter.circuit.solve(&[forward], 1000, &budget), Ok(Answer::Satisfiable), "{family:?}");
        assert_eq!(orienter.circuit.solve(&[backward], 1000, &budget), Ok(Answer::Satisfiable), "{family:?}");
        assert_eq!(matches!(orienter.order(), Order::Path(_)), matches!(family, Family::Path));
        assert_eq!(orienter.circuit.solve(&[forward, backward], 100_000, &budget), Ok(Answer::Unsatisfiable));
    }
}
