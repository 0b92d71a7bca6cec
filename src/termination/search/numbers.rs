//! Unknown numbers as circuits: natural ones in binary, and arctic ones in unary.

use num_bigint::BigInt;

use super::circuit::{Circuit, Lit};
use crate::termination::check::Domain;
use crate::util::Short;

/// The operations of a semiring on unknown numbers. Each test may fail for numbers that are too large to be held.
pub trait Arithmetic: Copy + 'static {
    type Number: Clone;
    const DOMAIN: Domain;

    /// A new unknown, no greater than `largest`.
    fn unknown(self, circuit: &mut Circuit, largest: u32) -> Self::Number;
    fn zero(self, circuit: &Circuit) -> Self::Number;
    fn one(self, circuit: &Circuit) -> Self::Number;
    fn add(self, circuit: &mut Circuit, left: &Self::Number, right: &Self::Number) -> Self::Number;
    fn multiply(self, circuit: &mut Circuit, left: &Self::Number, right: &Self::Number) -> Self::Number;
    fn at_least(self, circuit: &mut Circuit, left: &Self::Number, right: &Self::Number) -> Lit;
    fn greater(self, circuit: &mut Circuit, left: &Self::Number, right: &Self::Number) -> Lit;
    fn is_nonzero(self, circuit: &mut Circuit, number: &Self::Number) -> Lit;
    /// In the last model. None for the semiring's zero.
    fn value(self, circuit: &Circuit, number: &Self::Number) -> Option<BigInt>;
}

/// Natural numbers of at most `width` bits.
#[derive(Clone, Copy, Debug)]
pub struct Naturals {
    pub width: usize,
}

#[derive(Clone)]
pub struct Binary {
    /// Low bits first. They mean nothing if the number overflows.
    bits: Short<Lit>,
    overflows: Lit,
}

impl Naturals {
    pub fn known(self, circuit: &mut Circuit, value: u64) -> Binary {
        let bits = (0..u64::BITS - value.leading_zeros()).map(|place| circuit.constant(value >> place & 1 == 1));
        self.cut(circuit, bits.collect(), &[])
    }

    /// The number with these bits, which overflows for one of `reasons` or by a bit beyond the width.
    fn cut(self, circuit: &mut Circuit, mut bits: Short<Lit>, reasons: &[Lit]) -> Binary {
        let mut reasons = Short::from_slice(reasons);
        reasons.extend(bits.drain(self.width.min(bits.len())..));
        while bits.last() == Some(&circuit.constant(false)) {
            bits.pop();
        }
        Binary { bits, overflows: circuit.any(&reasons) }
    }

    fn exceeds(circuit: &mut Circuit, left: &Binary, right: &Binary, if_equal: bool) -> Lit {
        let by_bits = circuit.exceeds(&left.bits, &right.bits, circuit.constant(if_equal));
        let is_large = circuit.or(left.overflows, by_bits);
        circuit.and(is_large, !right.overflows)
    }
}

impl Arithmetic for Naturals {
    type Number = Binary;
    const DOMAIN: Domain = Domain::Natural;

    fn unknown(self, circuit: &mut Circuit, largest: u32) -> Binary {
        let bits: Short<Lit> = (0..=largest.ilog2()).map(|_| circuit.fresh()).collect();
        let bound: Short<Lit> = (0..bits.len()).map(|place| circuit.constant(largest >> place & 1 == 1)).collect();
        let fits = circuit.exceeds(&bound, &bits, circuit.constant(true));
        circuit.require(&[fits]);
        Binary { bits, overflows: circuit.constant(false) }
    }

    fn zero(self, circuit: &Circuit) -> Binary {
        Binary { bits: Short::new(), overflows: circuit.constant(false) }
    }

    fn one(self, circuit: &Circuit) -> Binary {
        Binary { bits: Short::from_elem(circuit.constant(true), 1), overflows: circuit.constant(false) }
    }

    fn add(self, circuit: &mut Circuit, left: &Binary, right: &Binary) -> Binary {
        let mut bits = Short::new();
        let mut carry = circuit.constant(false);
        for place in 0..left.bits.len().max(right.bits.len()) {
            let own = circuit.bit(&left.bits, place);
            let theirs = circuit.bit(&right.bits, place);
            let one = circuit.xor(own, theirs);
            let both = circuit.and(own, theirs);
            bits.push(circuit.xor(one, carry));
            let carried_on = circuit.and(one, carry);
            carry = circuit.or(both, carried_on);
        }
        bits.push(carry);
        self.cut(circuit, bits, &[left.overflows, right.overflows])
    }

    fn multiply(self, circuit: &mut Circuit, left: &Binary, right: &Binary) -> Binary {
        let mut product = self.zero(circuit);
        if left.overflows != circuit.constant(false) {
            let counts = self.is_nonzero(circuit, right);
            product.overflows = circuit.and(left.overflows, counts);
        }
        for (shift, &factor) in left.bits.iter().enumerate() {
            let mut bits = Short::from_elem(circuit.constant(false), shift);
            bits.extend(right.bits.iter().map(|&bit| circuit.and(factor, bit)));
            let overflows = circuit.and(factor, right.overflows);
            let row = self.cut(circuit, bits, &[overflows]);
            product = self.add(circuit, &product, &row);
        }
        product
    }

    fn at_least(self, circuit: &mut Circuit, left: &Binary, right: &Binary) -> Lit {
        Self::exceeds(circuit, left, right, true)
    }

    fn greater(self, circuit: &mut Circuit, left: &Binary, right: &Binary) -> Lit {
        Self::exceeds(circuit, left, right, false)
    }

    fn is_nonzero(self, circuit: &mut Circuit, number: &Binary) -> Lit {
        circuit.any(&[&number.bits[..], &[number.overflows]].concat())
    }

    fn value(self, circuit: &Circuit, number: &Binary) -> Option<BigInt> {
        Some(circuit.number(&number.bits)).filter(|&value| value > 0).map(BigInt::from)
    }
}

/// Arctic numbers. An unknown is minus infinity or at least `least`.
#[derive(Clone, Copy, Debug)]
pub struct Arctics {
    pub least: i32,
}

#[derive(Clone)]
pub struct Unary {
    least: i32,
    /// Entry `i` says that the number is at least `least + i`. If none holds, it is minus infinity.
    steps: Vec<Lit>,
}

impl Unary {
    fn range(&self) -> std::ops::Range<i32> {
        self.least..self.least + self.steps.len() as i32
    }

    fn reaches(&self, circuit: &Circuit, bound: i32) -> Lit {
        circuit.bit(&self.steps, usize::try_from(bound - self.least).unwrap_or(0))
    }

    /// Whether this is at least `other + margin`.
    fn leads(&self, circuit: &mut Circuit, other: &Self, margin: i32) -> Lit {
        let mut conditions = Vec::new();
        for bound in other.range() {
            conditions.push(circuit.implies(other.reaches(circuit, bound), self.reaches(circuit, bound + margin)));
        }
        circuit.all(&conditions)
    }
}

impl Arithmetic for Arctics {
    type Number = Unary;
    const DOMAIN: Domain = Domain::Arctic;

    fn unknown(self, circuit: &mut Circuit, largest: u32) -> Unary {
        let steps: Vec<Lit> = (self.least..=largest as i32).map(|_| circuit.fresh()).collect();
        for pair in steps.windows(2) {
            circuit.require(&[pair[0], !pair[1]]);
        }
        Unary { least: self.least, steps }
    }

    fn zero(self, _: &Circuit) -> Unary {
        Unary { least: 0, steps: Vec::new() }
    }

    fn one(self, circuit: &Circuit) -> Unary {
        Unary { least: 0, steps: vec![circuit.constant(true)] }
    }

    fn add(self, circuit: &mut Circuit, left: &Unary, right: &Unary) -> Unary {
        let least = left.least.min(right.least);
        let bounds = least..left.range().end.max(right.range().end);
        let steps = bounds.map(|bound| circuit.or(left.reaches(circuit, bound), right.reaches(circuit, bound)));
        Unary { least, steps: steps.collect() }
    }

    fn multiply(self, circuit: &mut Circuit, left: &Unary, right: &Unary) -> Unary {
        let least = left.least + right.least;
        let mut steps = Vec::new();
        for bound in least..left.range().end + right.range().end - 1 {
            let mut ways = Short::new();
            for part in left.range().filter(|part| right.range().contains(&(bound - part))) {
                ways.push(circuit.and(left.reaches(circuit, part), right.reaches(circuit, bound - part)));
            }
            steps.push(circuit.any(&ways));
        }
        Unary { least, steps }
    }

    fn at_least(self, circuit: &mut Circuit, left: &Unary, right: &Unary) -> Lit {
        left.leads(circuit, right, 0)
    }

    /// Minus infinity counts as greater than itself.
    fn greater(self, circuit: &mut Circuit, left: &Unary, right: &Unary) -> Lit {
        left.leads(circuit, right, 1)
    }

    fn is_nonzero(self, circuit: &mut Circuit, number: &Unary) -> Lit {
        circuit.bit(&number.steps, 0)
    }

    fn value(self, circuit: &Circuit, number: &Unary) -> Option<BigInt> {
        number.range().rfind(|&bound| circuit.holds(number.reaches(circuit, bound))).map(BigInt::from)
    }
}
