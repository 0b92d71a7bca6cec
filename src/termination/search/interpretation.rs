//! An interpretation with unknown coefficients, as a circuit (Fuhs, Giesl, Middeldorp, Schneider-Kamp, Thiemann, Zankl).

use std::collections::BTreeMap;

use super::circuit::{Circuit, Lit};
use super::encoding::{Comparison, Encoding, LARGEST_CIRCUIT, Monotonicity};
use super::numbers::Arithmetic;
use crate::budget::{Budget, Limited};
use crate::termination::check::{Domain, Interpretation, Order};
use crate::termination::polynomial::{Algebra, Monomial, Polynomial, Semiring, Unknown, Vector, leading};
use crate::termination::terms::{Laws, Pair, Symbol, Terms};

/// The monomials of each symbol's meaning, and the bounds of their coefficients.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub dimension: usize,
    pub products: Products,
    pub largest_factor: u32,
    pub largest_constant: u32,
}

/// Which symbols may multiply two of their arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Products {
    None,
    OfSums,
    /// Any symbol with up to four arguments.
    Mixed,
    /// Also a unary symbol may square its argument.
    All,
}

struct Gates<'a, A> {
    arithmetic: A,
    circuit: &'a mut Circuit,
}

impl<A: Arithmetic> Semiring for Gates<'_, A> {
    type Number = A::Number;

    fn one(&mut self) -> A::Number {
        self.arithmetic.one(self.circuit)
    }

    // Past the limit, results are nonsense, and `compare` drops them.
    fn add(&mut self, left: &A::Number, right: &A::Number) -> A::Number {
        if self.circuit.size() > LARGEST_CIRCUIT { self.one() } else { self.arithmetic.add(self.circuit, left, right) }
    }

    fn multiply(&mut self, left: &A::Number, right: &A::Number) -> A::Number {
        let is_full = self.circuit.size() > LARGEST_CIRCUIT;
        if is_full { self.one() } else { self.arithmetic.multiply(self.circuit, left, right) }
    }
}

pub struct UnknownInterpretation<A: Arithmetic> {
    arithmetic: A,
    algebra: Algebra<A::Number>,
}

impl<A: Arithmetic> UnknownInterpretation<A> {
    pub fn new(
        circuit: &mut Circuit,
        terms: &Terms,
        symbols: &[Symbol],
        (arithmetic, shape): (A, Shape),
        monotonicity: Monotonicity,
    ) -> Self {
        debug_assert!(A::DOMAIN == Domain::Natural || monotonicity == Monotonicity::Weak);
        let mut meanings = BTreeMap::new();
        for &symbol in symbols {
            // Only the first component of a marked term matters.
            let mut meaning = vec![Polynomial::new(); shape.dimension];
            for polynomial in meaning.iter_mut().take(if symbol.marked { 1 } else { shape.dimension }) {
                for monomial in monomials(terms, symbol, shape) {
                    let largest = match monomial.len() {
                        0 => shape.largest_constant,
                        1 => shape.largest_factor,
                        _ => shape.largest_factor.min(2),
                    };
                    polynomial.insert(monomial, arithmetic.unknown(circuit, largest));
                }
            }
            meanings.insert(symbol, Vector::from(meaning));
        }
        let unknown = Self { arithmetic, algebra: Algebra::new(shape.dimension, meanings) };
        for &symbol in symbols {
            unknown.require_laws(circuit, terms, symbol);
            unknown.require_bounds(circuit, terms, symbol, monotonicity);
        }
        unknown
    }

    fn require_laws(&self, circuit: &mut Circuit, terms: &Terms, symbol: Symbol) {
        let mut gates = Gates { arithmetic: self.arithmetic, circuit };
        let mut laws = Vec::new();
        if terms.laws(symbol) != Laws::Free {
            laws.extend(self.algebra.commuted(&mut gates, symbol));
        }
        if terms.laws(symbol) == Laws::Ac {
            laws.extend(self.algebra.regrouped(&mut gates, symbol));
        }
        for [left, right] in laws {
            for holds in [self.at_least(circuit, &left, &right), self.at_least(circuit, &right, &left)] {
                circuit.require(&[holds]);
            }
        }
    }

    /// The coefficients that must be at least the semiring's one.
    fn require_bounds(&self, circuit: &mut Circuit, terms: &Terms, symbol: Symbol, monotonicity: Monotonicity) {
        let mut monomials = Vec::new();
        if A::DOMAIN == Domain::Arctic {
            monomials.push(Monomial::new());
        }
        if monotonicity == Monotonicity::Strict {
            monomials.extend((0..terms.arity(symbol)).map(leading));
        }
        let one = self.arithmetic.one(circuit);
        for monomial in monomials {
            let holds = self.arithmetic.at_least(circuit, &self.algebra.meanings[&symbol][0][&monomial], &one);
            circuit.require(&[holds]);
        }
    }

    fn at_least(&self, circuit: &mut Circuit, left: &Vector<A::Number>, right: &Vector<A::Number>) -> Lit {
        let zero = self.arithmetic.zero(circuit);
        let mut conditions = Vec::new();
        for (left, right) in left.iter().zip(right.iter()) {
            for (monomial, coefficient) in right {
                conditions.push(self.arithmetic.at_least(circuit, left.get(monomial).unwrap_or(&zero), coefficient));
            }
        }
        circuit.all(&conditions)
    }
}

fn monomials(terms: &Terms, symbol: Symbol, shape: Shape) -> Vec<Monomial> {
    let arity = terms.arity(symbol);
    let mut found = vec![Monomial::new()];
    for variable in 0..arity {
        found.extend((0..shape.dimension).map(|component| Monomial::from_elem(Unknown { variable, component }, 1)));
    }
    let product = |left: usize, right: usize| leading(left).into_iter().chain(leading(right)).collect::<Monomial>();
    match (shape.products, arity) {
        (Products::OfSums, _) if terms.laws(symbol) == Laws::Ac => found.push(product(0, 1)),
        (Products::Mixed, 2..=4) => {
            found.extend((0..arity).flat_map(|right| (0..right).map(move |left| product(left, right))));
        }
        (Products::All, 1) if !symbol.marked => found.push(product(0, 0)),
        (Products::All, 2) => found.push(product(0, 1)),
        _ => {}
    }
    found
}

impl<A: Arithmetic> Encoding for UnknownInterpretation<A> {
    fn compare(
        &mut self,
        circuit: &mut Circuit,
        terms: &mut Terms,
        pair: Pair,
        budget: &Budget,
    ) -> Limited<Comparison> {
        let mut gates = Gates { arithmetic: self.arithmetic, circuit };
        let left = self.algebra.value(&mut gates, terms, pair.lhs, budget)?;
        let right = self.algebra.value(&mut gates, terms, pair.rhs, budget)?;
        let Some((left, right)) = left.zip(right).filter(|_| circuit.size() <= LARGEST_CIRCUIT) else {
            return Ok(Comparison { strict: circuit.constant(false), weak: circuit.constant(false) });
        };
        let weak = self.at_least(circuit, &left, &right);

        // A sum grows with its constant, but a maximum only with all its parts.
        let zero = self.arithmetic.zero(circuit);
        let mut conditions = vec![weak];
        let constant = Monomial::new();
        let decisive = if A::DOMAIN == Domain::Arctic { right[0].keys().collect() } else { vec![&constant] };
        for monomial in decisive {
            let [own, theirs] = [&left[0], &right[0]].map(|side| side.get(monomial).unwrap_or(&zero));
            conditions.push(self.arithmetic.greater(circuit, own, theirs));
        }
        Ok(Comparison { strict: circuit.all(&conditions), weak })
    }

    fn regards(&self, circuit: &mut Circuit, symbol: Symbol, place: usize) -> Lit {
        let coefficients = self.algebra.coefficients_of(symbol, place).into_iter();
        let present: Vec<Lit> = coefficients.map(|number| self.arithmetic.is_nonzero(circuit, number)).collect();
        circuit.any(&present)
    }

    fn decode(&self, circuit: &Circuit) -> Order {
        let decode = |polynomial: &Polynomial<A::Number>| {
            let mut known = Polynomial::new();
            for (monomial, coefficient) in polynomial {
                known.extend(self.arithmetic.value(circuit, coefficient).map(|value| (monomial.clone(), value)));
            }
            known
        };
        let mut meanings = BTreeMap::new();
        for (&symbol, meaning) in &self.algebra.meanings {
            meanings.insert(symbol, meaning.iter().map(decode).collect());
        }
        Order::Interpretation(Interpretation { domain: A::DOMAIN, dimension: self.algebra.dimension, meanings })
    }
}
