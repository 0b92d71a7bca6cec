//! An unknown total precedence: each symbol has a binary rank, and between equal ranks the later symbol is the greater.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::circuit::{Circuit, Lit};
use crate::termination::terms::Symbol;

pub struct Precedence {
    ranks: BTreeMap<Symbol, Vec<Lit>>,
}

impl Precedence {
    pub fn new(circuit: &mut Circuit, symbols: &[Symbol]) -> Self {
        let width = symbols.len().max(1).ilog2() + 1;
        Self { ranks: symbols.iter().map(|&symbol| (symbol, (0..width).map(|_| circuit.fresh()).collect())).collect() }
    }

    pub fn precedes(&self, circuit: &mut Circuit, above: Symbol, below: Symbol) -> Lit {
        if above == below {
            circuit.constant(false)
        } else if above < below {
            !self.precedes(circuit, below, above)
        } else {
            circuit.exceeds(&self.ranks[&above], &self.ranks[&below], circuit.constant(true))
        }
    }

    /// The symbols in the last model, from the greatest down.
    pub fn decode(&self, circuit: &Circuit) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> = self.ranks.keys().copied().collect();
        symbols.sort_by_key(|&symbol| Reverse((circuit.number(&self.ranks[&symbol]), symbol)));
        symbols
    }
}
