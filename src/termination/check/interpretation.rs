//! Interpretations: each symbol means a vector of polynomials, and a term means a vector of numbers.
//!
//! This covers polynomials (Lankford), matrices (Endrullis, Waldmann and Zantema) and arctic matrices (Koprowski and
//! Waldmann). One vector is at least another if all its components are, and greater if its first one is greater too.
//! Polynomials are compared coefficient by coefficient.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::order::{Decrease, ReductionPair};
use crate::budget::{Budget, Limited};
use crate::termination::polynomial::{Algebra, Monomial, Polynomial, Semiring, Vector, leading};
use crate::termination::terms::{Laws, Pair, Symbol, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Natural,
    /// The integers and minus infinity, where the sum is the maximum and the product is the sum.
    Arctic,
}

#[derive(Clone, Debug)]
pub struct Interpretation {
    pub domain: Domain,
    pub dimension: usize,
    pub meanings: BTreeMap<Symbol, Vector<BigInt>>,
}

impl Semiring for Domain {
    type Number = BigInt;

    fn one(&mut self) -> BigInt {
        match self {
            Self::Natural => 1.into(),
            Self::Arctic => BigInt::zero(),
        }
    }

    fn add(&mut self, left: &BigInt, right: &BigInt) -> BigInt {
        match self {
            Self::Natural => left + right,
            Self::Arctic => left.max(right).clone(),
        }
    }

    fn multiply(&mut self, left: &BigInt, right: &BigInt) -> BigInt {
        match self {
            Self::Natural => left * right,
            Self::Arctic => left + right,
        }
    }
}

pub struct Evaluator {
    domain: Domain,
    algebra: Algebra<BigInt>,
}

impl Evaluator {
    /// None unless every meaning stays within the domain and obeys its symbol's laws.
    pub fn new(terms: &Terms, interpretation: &Interpretation) -> Option<Self> {
        let Interpretation { mut domain, dimension, ref meanings } = *interpretation;
        let algebra = Algebra::new(dimension, meanings.clone());
        for (&symbol, meaning) in meanings {
            if meaning.len() != dimension || !stays_within(domain, meaning)? {
                return None;
            }
            let holds = |[left, right]: [Vector<BigInt>; 2]| left == right;
            if terms.laws(symbol) != Laws::Free && !holds(algebra.commuted(&mut domain, symbol)?) {
                return None;
            }
            if terms.laws(symbol) == Laws::Ac && !holds(algebra.regrouped(&mut domain, symbol)?) {
                return None;
            }
        }
        Some(Self { domain, algebra })
    }
}

/// The first component of every value must be a natural number, or the order would not be well-founded.
fn stays_within(domain: Domain, meaning: &[Polynomial<BigInt>]) -> Option<bool> {
    let constant = meaning.first()?.get(&Monomial::new());
    Some(match domain {
        Domain::Natural => meaning.iter().flatten().all(|(_, coefficient)| coefficient.is_positive()),
        Domain::Arctic => constant.is_some_and(|constant| !constant.is_negative()),
    })
}

impl ReductionPair for Evaluator {
    fn compare(&mut self, terms: &mut Terms, pair: Pair, budget: &Budget) -> Limited<Decrease> {
        let left = self.algebra.value(&mut self.domain, terms, pair.lhs, budget)?;
        let right = self.algebra.value(&mut self.domain, terms, pair.rhs, budget)?;
        let (Some(left), Some(right)) = (left, right) else { return Ok(Decrease::NotShown) };

        // A missing coefficient is the semiring's zero, and `None` is below all others as that is.
        for (left, right) in left.iter().zip(right.iter()) {
            if right.iter().any(|(monomial, coefficient)| left.get(monomial) < Some(coefficient)) {
                return Ok(Decrease::NotShown);
            }
        }
        let is_greater = |monomial: &Monomial| left[0].get(monomial) > right[0].get(monomial);
        let is_strict = match self.domain {
            Domain::Natural => is_greater(&Monomial::new()),
            Domain::Arctic => right[0].keys().all(is_greater) && left[0].contains_key(&Monomial::new()),
        };
        Ok(if is_strict { Decrease::Strict } else { Decrease::Weak })
    }

    fn regards(&self, symbol: Symbol, place: usize) -> bool {
        !self.algebra.coefficients_of(symbol, place).is_empty()
    }

    fn is_monotone(&self, terms: &Terms) -> bool {
        let mut meanings = self.algebra.meanings.iter();
        self.domain == Domain::Natural
            && meanings.all(|(&symbol, meaning)| (0..terms.arity(symbol)).all(|x| meaning[0].contains_key(&leading(x))))
    }
}
