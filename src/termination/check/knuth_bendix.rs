//! The Knuth-Bendix order, modulo AC (Yamada, Winkler, Hirokawa and Middeldorp's AC-KBO). The precedence is total.
//!
//! A term is greater if it has each variable at least as often, and weighs more. At equal weight the top symbols decide,
//! and then the arguments: from the left, or as a multiset under a commutative symbol.

use super::order::{Decrease, ReductionPair};
use crate::budget::{Budget, Limited};
use crate::termination::terms::{Laws, Node, Pair, Symbol, Term, Terms, without};
use crate::util::{Map, deep};

/// The symbols from the greatest down, with their weights. A variable weighs 1.
#[derive(Clone, Debug)]
pub struct KnuthBendix(pub Vec<(Symbol, u32)>);

pub struct Scales<'a> {
    order: &'a KnuthBendix,
    places: Map<Symbol, usize>,
}

impl<'a> Scales<'a> {
    /// None unless the weights are admissible: only the greatest symbol may be unary and weightless, and no constant is.
    pub fn new(terms: &Terms, order: &'a KnuthBendix) -> Option<Self> {
        let is_admissible = |(place, &(symbol, weight)): (usize, &(Symbol, u32))| match terms.arity(symbol) {
            0 => weight > 0,
            1 => weight > 0 || place == 0,
            _ => true,
        };
        let places: Map<Symbol, usize> = order.0.iter().map(|&(symbol, _)| symbol).zip(0..).collect();
        let is_valid = places.len() == order.0.len() && order.0.iter().enumerate().all(is_admissible);
        is_valid.then_some(Self { order, places })
    }

    fn greater(&self, terms: &Terms, big: Term, small: Term, budget: &Budget) -> Limited<bool> {
        let surplus = terms.surplus(Pair { lhs: big, rhs: small }, budget)?;
        if big == small || surplus.variables.values().any(|&count| count < 0) {
            return Ok(false);
        }
        let weight = |(symbol, &count): (&Symbol, &i64)| count * i64::from(self.order.0[self.places[symbol]].1);
        let lead = surplus.symbols.iter().map(weight).sum::<i64>() + surplus.variables.values().sum::<i64>();
        if lead != 0 {
            return Ok(lead > 0);
        }

        // What has a variable inside and weighs no more is a tower of the weightless symbol.
        let Node::Application(top, own) = terms.node(big) else { return Ok(false) };
        let Node::Application(other_top, theirs) = terms.node(small) else { return Ok(true) };
        if top != other_top {
            return Ok(self.places[&top] < self.places[&other_top]);
        }
        if terms.laws(top) == Laws::Free {
            let Some((&left, &right)) = own.iter().zip(theirs.iter()).find(|(a, b)| a != b) else { return Ok(false) };
            return deep(|| self.greater(terms, left, right, budget));
        }
        let [own, theirs] = [without(&own, &theirs), without(&theirs, &own)];
        if terms.laws(top) == Laws::Ac {
            // Summands with a top above the sum's count first, and then the number of summands.
            let is_high = |term: &Term| terms.root(*term).is_some_and(|root| self.places[&root] < self.places[&top]);
            let own_high: Vec<Term> = own.iter().copied().filter(is_high).collect();
            let may_be_high = |term: &Term| terms.is_variable(*term) || is_high(term);
            let their_high: Vec<Term> = theirs.iter().copied().filter(may_be_high).collect();
            if !own_high.is_empty() || !their_high.is_empty() {
                return self.dominate(terms, &own_high, &their_high, budget);
            }
            if own.len() != theirs.len() {
                return Ok(own.len() > theirs.len());
            }
        }
        self.dominate(terms, &own, &theirs, budget)
    }

    /// Whether `bigs` is not empty, and each of `smalls` is below one of them.
    fn dominate(&self, terms: &Terms, bigs: &[Term], smalls: &[Term], budget: &Budget) -> Limited<bool> {
        'smalls: for &small in smalls {
            for &big in bigs {
                if deep(|| self.greater(terms, big, small, budget))? {
                    continue 'smalls;
                }
            }
            return Ok(false);
        }
        Ok(!bigs.is_empty())
    }
}

impl ReductionPair for Scales<'_> {
    fn compare(&mut self, terms: &mut Terms, pair: Pair, budget: &Budget) -> Limited<Decrease> {
        let is_covered = terms.symbols(&[pair]).iter().all(|symbol| self.places.contains_key(symbol));
        Ok(if pair.lhs == pair.rhs {
            Decrease::Weak
        } else if is_covered && self.greater(terms, pair.lhs, pair.rhs, budget)? {
            Decrease::Strict
        } else {
            Decrease::NotShown
        })
    }

    fn regards(&self, _: Symbol, _: usize) -> bool {
        true
    }

    fn is_monotone(&self, _: &Terms) -> bool {
        true
    }
}
