//! A Knuth-Bendix order with unknown weights and precedence, as a circuit (Zankl, Hirokawa and Middeldorp). The cases
//! are those of `check::knuth_bendix`.

use std::collections::BTreeMap;

use super::circuit::{Circuit, Lit};
use super::encoding::{Comparison, Encoding, LARGEST_CIRCUIT};
use super::numbers::{Arithmetic, Binary, Naturals};
use super::precedence::Precedence;
use crate::budget::{Budget, Limited};
use crate::termination::check::{KnuthBendix, Order};
use crate::termination::terms::{Laws, Node, Pair, Symbol, Term, Terms, without};
use crate::util::{Map, deep};

const NUMBERS: Naturals = Naturals { width: 9 };
const HEAVIEST: u32 = 15;

pub struct UnknownKnuthBendix {
    precedence: Precedence,
    weights: BTreeMap<Symbol, Binary>,
    known: Map<Pair, Lit>,
}

/// A term that takes part in a comparison only if the literal holds.
type Member = (Lit, Term);

impl UnknownKnuthBendix {
    pub fn new(circuit: &mut Circuit, terms: &Terms, symbols: &[Symbol]) -> Self {
        let precedence = Precedence::new(circuit, symbols);
        let mut weights = BTreeMap::new();
        for &symbol in symbols {
            let weight = NUMBERS.unknown(circuit, HEAVIEST);
            let weighs = NUMBERS.is_nonzero(circuit, &weight);
            if terms.arity(symbol) == 0 || circuit.size() > LARGEST_CIRCUIT {
                circuit.require(&[weighs]);
            } else if terms.arity(symbol) == 1 {
                for &other in symbols.iter().filter(|&&other| other != symbol) {
                    let is_above = precedence.precedes(circuit, symbol, other);
                    circuit.require(&[weighs, is_above]);
                }
            }
            weights.insert(symbol, weight);
        }
        Self { precedence, weights, known: Map::default() }
    }

    fn greater(&mut self, circuit: &mut Circuit, terms: &Terms, pair: Pair, budget: &Budget) -> Limited<Lit> {
        if let Some(&known) = self.known.get(&pair) {
            return Ok(known);
        }
        let surplus = terms.surplus(pair, budget)?;
        let duplicates = surplus.variables.values().any(|&count| count < 0);
        if pair.lhs == pair.rhs || duplicates || circuit.size() > LARGEST_CIRCUIT {
            return Ok(circuit.constant(false));
        }

        // Only what the sides do not share is weighed.
        let mut left = NUMBERS.known(circuit, surplus.variables.values().sum::<i64>().unsigned_abs());
        let mut right = NUMBERS.zero(circuit);
        for (symbol, &count) in &surplus.symbols {
            let times = NUMBERS.known(circuit, count.unsigned_abs());
            let weight = NUMBERS.multiply(circuit, &times, &self.weights[symbol]);
            let side = if count > 0 { &mut left } else { &mut right };
            *side = NUMBERS.add(circuit, side, &weight);
        }
        let is_heavier = NUMBERS.greater(circuit, &left, &right);
        let is_as_heavy = NUMBERS.at_least(circuit, &left, &right);
        let wins_tie = deep(|| self.wins_tie(circuit, terms, pair, budget))?;
        let by_tie = circuit.and(is_as_heavy, wins_tie);
        let greater = circuit.or(is_heavier, by_tie);
        self.known.insert(pair, greater);
        Ok(greater)
    }

    fn wins_tie(&mut self, circuit: &mut Circuit, terms: &Terms, pair: Pair, budget: &Budget) -> Limited<Lit> {
        let always = circuit.constant(true);
        let Node::Application(top, own) = terms.node(pair.lhs) else { return Ok(!always) };
        let Node::Application(other_top, theirs) = terms.node(pair.rhs) else { return Ok(always) };
        if top != other_top {
            return Ok(self.precedence.precedes(circuit, top, other_top));
        }
        if terms.laws(top) == Laws::Free {
            let Some((&lhs, &rhs)) = own.iter().zip(theirs.iter()).find(|(a, b)| a != b) else { return Ok(!always) };
            return self.greater(circuit, terms, Pair { lhs, rhs }, budget);
        }
        let [own, theirs] = [without(&own, &theirs), without(&theirs, &own)];
        let [all_own, all_theirs] = [&own, &theirs].map(|side| side.iter().map(|&term| (always, term)).collect());
        if terms.laws(top) == Laws::Commutative {
            return self.dominate(circuit, terms, [all_own, all_theirs], budget);
        }

        // Summands with a top above the sum's count first, then the number of summands, and then all of them.
        let mut high = |term: Term, if_variable: Lit| match terms.root(term) {
            Some(root) => (self.precedence.precedes(circuit, root, top), term),
            None => (if_variable, term),
        };
        let own_high: Vec<Member> = own.iter().map(|&term| high(term, !always)).collect();
        let their_high: Vec<Member> = theirs.iter().map(|&term| high(term, always)).collect();
        let mut otherwise: Vec<Lit> = their_high.iter().map(|&(is_high, _)| !is_high).collect();
        let by_high = self.dominate(circuit, terms, [own_high, their_high], budget)?;
        if own.len() == theirs.len() {
            otherwise.push(self.dominate(circuit, terms, [all_own, all_theirs], budget)?);
        } else {
            otherwise.push(circuit.constant(own.len() > theirs.len()));
        }
        let by_rest = circuit.all(&otherwise);
        Ok(circuit.or(by_high, by_rest))
    }

    /// Whether `bigs` is not empty, and each of `smalls` is below one of them.
    fn dominate(
        &mut self,
        circuit: &mut Circuit,
        terms: &Terms,
        [bigs, smalls]: [Vec<Member>; 2],
        budget: &Budget,
    ) -> Limited<Lit> {
        let present: Vec<Lit> = bigs.iter().map(|&(is_present, _)| is_present).collect();
        let mut conditions = vec![circuit.any(&present)];
        for (counts, rhs) in smalls {
            let mut ways = vec![!counts];
            for &(is_present, lhs) in &bigs {
                let greater = self.greater(circuit, terms, Pair { lhs, rhs }, budget)?;
                ways.push(circuit.and(is_present, greater));
            }
            conditions.push(circuit.any(&ways));
        }
        Ok(circuit.all(&conditions))
    }
}

impl Encoding for UnknownKnuthBendix {
    fn compare(
        &mut self,
        circuit: &mut Circuit,
        terms: &mut Terms,
        pair: Pair,
        budget: &Budget,
    ) -> Limited<Comparison> {
        let strict = self.greater(circuit, terms, pair, budget)?;
        Ok(Comparison { strict, weak: circuit.or(strict, circuit.constant(pair.lhs == pair.rhs)) })
    }

    fn regards(&self, circuit: &mut Circuit, _: Symbol, _: usize) -> Lit {
        circuit.constant(true)
    }

    fn decode(&self, circuit: &Circuit) -> Order {
        let weight = |symbol: Symbol| NUMBERS.value(circuit, &self.weights[&symbol]).and_then(|n| n.try_into().ok());
        let symbols = self.precedence.decode(circuit).into_iter();
        Order::KnuthBendix(KnuthBendix(symbols.map(|symbol| (symbol, weight(symbol).unwrap_or(0))).collect()))
    }
}
