//! Polynomials over any semiring, and the value of a term when each symbol means a vector of them.
//!
//! The checker computes with numbers, and the search with circuits.

use std::collections::BTreeMap;
use std::rc::Rc;

use smallvec::SmallVec;

use super::terms::{Node, Symbol, Term, Terms};
use crate::budget::{Budget, Limited};
use crate::util::{Map, deep};

/// Zero is no element: it is the coefficient of the monomials that a polynomial lacks.
pub trait Semiring {
    type Number: Clone;

    fn one(&mut self) -> Self::Number;
    fn add(&mut self, left: &Self::Number, right: &Self::Number) -> Self::Number;
    fn multiply(&mut self, left: &Self::Number, right: &Self::Number) -> Self::Number;
}

/// One component of a variable's value. In the meaning of a symbol, the variables are the places of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unknown {
    pub variable: usize,
    pub component: usize,
}

/// A product, sorted. The empty one is that of the constant.
pub type Monomial = SmallVec<[Unknown; 2]>;
pub type Polynomial<N> = BTreeMap<Monomial, N>;
pub type Vector<N> = Rc<[Polynomial<N>]>;

/// A larger product is given up.
const MOST_MONOMIALS: usize = 256;

/// The first component of a variable.
pub fn leading(variable: usize) -> Monomial {
    Monomial::from_elem(Unknown { variable, component: 0 }, 1)
}

pub struct Algebra<N> {
    pub dimension: usize,
    pub meanings: BTreeMap<Symbol, Vector<N>>,
    values: Map<Term, Option<Vector<N>>>,
}

impl<N: Clone> Algebra<N> {
    pub fn new(dimension: usize, meanings: BTreeMap<Symbol, Vector<N>>) -> Self {
        Self { dimension, meanings, values: Map::default() }
    }

    /// None if a symbol has no meaning, or the value is too large.
    pub fn value(
        &mut self,
        ring: &mut impl Semiring<Number = N>,
        terms: &Terms,
        term: Term,
        budget: &Budget,
    ) -> Limited<Option<Vector<N>>> {
        if let Some(known) = self.values.get(&term) {
            return Ok(known.clone());
        }
        budget.spend(64)?;
        let value = match terms.node(term) {
            Node::Variable(number) => Some(self.variable(ring, number)),
            Node::Application(symbol, arguments) => {
                let mut values = Vec::new();
                for &argument in arguments.iter() {
                    values.push(deep(|| self.value(ring, terms, argument, budget))?);
                }
                let values: Option<Vec<Vector<N>>> = values.into_iter().collect();
                values.and_then(|values| self.apply_flat(ring, symbol, terms.arity(symbol), &values))
            }
        };
        self.values.insert(term, value.clone());
        Ok(value)
    }

    fn variable(&self, ring: &mut impl Semiring<Number = N>, variable: usize) -> Vector<N> {
        let unknown = |component| Monomial::from_elem(Unknown { variable, component }, 1);
        (0..self.dimension).map(|component| Polynomial::from([(unknown(component), ring.one())])).collect()
    }

    /// A sum with more arguments than its symbol's arity is grouped to the left.
    fn apply_flat(
        &self,
        ring: &mut impl Semiring<Number = N>,
        symbol: Symbol,
        arity: usize,
        arguments: &[Vector<N>],
    ) -> Option<Vector<N>> {
        let mut value = self.apply(ring, symbol, &arguments[..arity])?;
        for next in &arguments[arity..] {
            value = self.apply(ring, symbol, &[value, next.clone()])?;
        }
        Some(value)
    }

    fn apply(&self, ring: &mut impl Semiring<Number = N>, symbol: Symbol, values: &[Vector<N>]) -> Option<Vector<N>> {
        self.meanings.get(&symbol)?.iter().map(|polynomial| substitute(ring, polynomial, values)).collect()
    }

    /// The values of `f(x, y)` and `f(y, x)`.
    pub fn commuted(&self, ring: &mut impl Semiring<Number = N>, symbol: Symbol) -> Option<[Vector<N>; 2]> {
        let [x, y] = [0, 1].map(|number| self.variable(ring, number));
        Some([self.apply(ring, symbol, &[x.clone(), y.clone()])?, self.apply(ring, symbol, &[y, x])?])
    }

    /// The values of `f(f(x, y), z)` and `f(x, f(y, z))`.
    pub fn regrouped(&self, ring: &mut impl Semiring<Number = N>, symbol: Symbol) -> Option<[Vector<N>; 2]> {
        let [x, y, z] = [0, 1, 2].map(|number| self.variable(ring, number));
        let front = self.apply(ring, symbol, &[x.clone(), y.clone()])?;
        let back = self.apply(ring, symbol, &[y, z.clone()])?;
        Some([self.apply(ring, symbol, &[front, z])?, self.apply(ring, symbol, &[x, back])?])
    }

    /// The coefficients of the monomials that mention this argument of `symbol`.
    pub fn coefficients_of(&self, symbol: Symbol, place: usize) -> Vec<&N> {
        let entries = self.meanings.get(&symbol).into_iter().flat_map(|meaning| meaning.iter().flatten());
        let mentions = |monomial: &Monomial| monomial.iter().any(|unknown| unknown.variable == place);
        entries.filter(|(monomial, _)| mentions(monomial)).map(|(_, coefficient)| coefficient).collect()
    }
}

fn substitute<R: Semiring>(
    ring: &mut R,
    polynomial: &Polynomial<R::Number>,
    values: &[Vector<R::Number>],
) -> Option<Polynomial<R::Number>> {
    let mut sum = Polynomial::new();
    for (monomial, coefficient) in polynomial {
        let mut product = Polynomial::from([(Monomial::new(), coefficient.clone())]);
        for unknown in monomial {
            product = multiply(ring, &product, values.get(unknown.variable)?.get(unknown.component)?)?;
        }
        for (monomial, coefficient) in product {
            add_to(ring, &mut sum, monomial, coefficient);
        }
    }
    Some(sum)
}

fn multiply<R: Semiring>(
    ring: &mut R,
    left: &Polynomial<R::Number>,
    right: &Polynomial<R::Number>,
) -> Option<Polynomial<R::Number>> {
    if left.len() * right.len() > MOST_MONOMIALS {
        return None;
    }
    let mut product = Polynomial::new();
    for (left_monomial, left_coefficient) in left {
        for (right_monomial, right_coefficient) in right {
            let mut monomial = left_monomial.clone();
            monomial.extend_from_slice(right_monomial);
            monomial.sort_unstable();
            let coefficient = ring.multiply(left_coefficient, right_coefficient);
            add_to(ring, &mut product, monomial, coefficient);
        }
    }
    Some(product)
}

fn add_to<R: Semiring>(ring: &mut R, sum: &mut Polynomial<R::Number>, monomial: Monomial, coefficient: R::Number) {
    let total = match sum.get(&monomial) {
        Some(present) => ring.add(present, &coefficient),
        None => coefficient,
    };
    sum.insert(monomial, total);
}
