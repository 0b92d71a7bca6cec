//! The families of orders that can be searched.

use super::circuit::Circuit;
use super::encoding::{Encoding, Monotonicity};
use super::interpretation::{Products, Shape, UnknownInterpretation};
use super::knuth_bendix::UnknownKnuthBendix;
use super::numbers::{Arctics, Naturals};
use super::path_order::UnknownPathOrder;
use crate::termination::terms::{Symbol, Terms};

#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// The recursive path order, which includes the lexicographic one.
    Path,
    KnuthBendix,
    Natural(Naturals, Shape),
    /// Never strictly monotone.
    Arctic(Arctics, Shape),
}

impl Family {
    /// Sums of some arguments and a small constant.
    pub const SUMS: Self = Self::natural(1, Products::None, [1, 3], 4);
    pub const LINEAR: Self = Self::natural(1, Products::None, [3, 3], 5);
    pub const WIDE_LINEAR: Self = Self::natural(1, Products::None, [15, 31], 10);
    /// An AC operator may multiply.
    pub const PRODUCTS: Self = Self::natural(1, Products::OfSums, [3, 3], 6);
    pub const MIXED: Self = Self::natural(1, Products::Mixed, [1, 3], 5);
    pub const QUADRATIC: Self = Self::natural(1, Products::All, [3, 3], 6);
    pub const SMALL_MATRICES: Self = Self::natural(2, Products::None, [1, 1], 3);
    pub const MATRICES: Self = Self::natural(2, Products::None, [3, 3], 4);
    pub const LARGE_MATRICES: Self = Self::natural(3, Products::None, [1, 1], 3);
    /// The maximum of arguments, each with an offset that may be negative.
    pub const MAXIMA: Self = Self::arctic(1, -1, 2);
    pub const ARCTIC_MATRICES: Self = Self::arctic(2, 0, 1);
    pub const LARGE_ARCTIC_MATRICES: Self = Self::arctic(3, 0, 1);

    const fn natural(dimension: usize, products: Products, largest: [u32; 2], width: usize) -> Self {
        let [largest_factor, largest_constant] = largest;
        Self::Natural(Naturals { width }, Shape { dimension, products, largest_factor, largest_constant })
    }

    const fn arctic(dimension: usize, least: i32, largest: u32) -> Self {
        let shape = Shape { dimension, products: Products::None, largest_factor: largest, largest_constant: largest };
        Self::Arctic(Arctics { least }, shape)
    }

    /// An unknown order of this family, on the terms over `symbols`.
    pub fn encode(
        self,
        circuit: &mut Circuit,
        terms: &Terms,
        symbols: &[Symbol],
        monotonicity: Monotonicity,
    ) -> Box<dyn Encoding> {
        match self {
            Self::Path => Box::new(UnknownPathOrder::new(circuit, terms, symbols, monotonicity)),
            Self::KnuthBendix => Box::new(UnknownKnuthBendix::new(circuit, terms, symbols)),
            Self::Natural(numbers, shape) => {
                Box::new(UnknownInterpretation::new(circuit, terms, symbols, (numbers, shape), monotonicity))
            }
            Self::Arctic(numbers, shape) => {
                Box::new(UnknownInterpretation::new(circuit, terms, symbols, (numbers, shape), monotonicity))
            }
        }
    }
}
