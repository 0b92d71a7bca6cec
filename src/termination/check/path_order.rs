//! The recursive path order with status (Dershowitz; Kamin and Lévy), modulo AC (Rubio), after an argument filter.
//!
//! Sums are compared as in Yamada, Winkler, Hirokawa and Middeldorp's form of Rubio's order. The precedence is total.

use super::order::{Decrease, ReductionPair};
use crate::budget::{Budget, Limited};
use crate::termination::terms::{Laws, Node, Pair, Symbol, Term, Terms, without};
use crate::util::{Map, Short, deep};

/// How the arguments of two applications of one symbol are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    FromLeft,
    FromRight,
    Multiset,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Filter {
    /// Whether each argument stays.
    Keep(Vec<bool>),
    /// The application is replaced by this argument.
    Collapse(usize),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub symbol: Symbol,
    pub status: Status,
    pub filter: Filter,
}

/// The symbols, from the greatest down.
#[derive(Clone, Debug)]
pub struct PathOrder(pub Vec<Entry>);

pub struct Comparer<'a> {
    order: &'a PathOrder,
    places: Map<Symbol, usize>,
    known: Map<(Term, Term), bool>,
}

impl<'a> Comparer<'a> {
    /// None unless each status and filter respects its symbol's laws.
    pub fn new(terms: &Terms, order: &'a PathOrder) -> Option<Self> {
        let is_lawful = |Entry { symbol, status, filter }: &Entry| match (terms.laws(*symbol), filter) {
            (Laws::Free, Filter::Keep(kept)) => kept.len() == terms.arity(*symbol),
            (Laws::Free, &Filter::Collapse(place)) => place < terms.arity(*symbol),
            (_, Filter::Keep(kept)) => *status == Status::Multiset && (kept == &[true; 2] || kept == &[false; 2]),
            (_, Filter::Collapse(_)) => false,
        };
        let places: Map<Symbol, usize> = order.0.iter().map(|entry| entry.symbol).zip(0..).collect();
        let is_valid = places.len() == order.0.len() && order.0.iter().all(is_lawful);
        is_valid.then(|| Self { order, places, known: Map::default() })
    }

    fn entry(&self, symbol: Symbol) -> Option<&'a Entry> {
        Some(&self.order.0[*self.places.get(&symbol)?])
    }

    fn precedes(&self, above: Symbol, below: Symbol) -> bool {
        self.places[&above] < self.places[&below]
    }

    /// None if the order lacks a symbol.
    fn filtered(&self, terms: &mut Terms, term: Term) -> Option<Term> {
        let Node::Application(symbol, arguments) = terms.node(term) else { return Some(term) };
        let mut kept = Short::new();
        match &self.entry(symbol)?.filter {
            &Filter::Collapse(place) => return deep(|| self.filtered(terms, arguments[place])),
            Filter::Keep(stays) => {
                for (place, &argument) in arguments.iter().enumerate() {
                    if stays[place.min(stays.len() - 1)] {
                        kept.push(deep(|| self.filtered(terms, argument))?);
                    }
                }
            }
        }
        Some(terms.make(symbol, &kept))
    }

    fn greater(&mut self, terms: &mut Terms, big: Term, small: Term, budget: &Budget) -> Limited<bool> {
        if let Some(&known) = self.known.get(&(big, small)) {
            return Ok(known);
        }
        budget.spend(8)?;
        let greater = big != small && deep(|| self.decide(terms, big, small, budget))?;
        self.known.insert((big, small), greater);
        Ok(greater)
    }

    fn decide(&mut self, terms: &mut Terms, big: Term, small: Term, budget: &Budget) -> Limited<bool> {
        let Node::Application(top, own) = terms.node(big) else { return Ok(false) };
        if own.contains(&small) || self.dominate(terms, &own, &[small], budget)? {
            return Ok(true);
        }
        let Node::Application(other_top, theirs) = terms.node(small) else { return Ok(false) };
        if top != other_top {
            return Ok(self.precedes(top, other_top) && self.dominate(terms, &[big], &theirs, budget)?);
        }
        if terms.laws(top) == Laws::Ac {
            if self.greater_sum(terms, top, big, small, budget)? {
                return Ok(true);
            }
            let embedded = self.embedded(terms, top, big);
            return Ok(embedded.contains(&small) || self.dominate(terms, &embedded, &[small], budget)?);
        }
        let mut differences = own.iter().zip(theirs.iter()).filter(|(left, right)| left != right);
        let decisive = match self.order.0[self.places[&top]].status {
            Status::FromLeft => differences.next(),
            Status::FromRight => differences.next_back(),
            Status::Multiset => return self.dominate(terms, &without(&own, &theirs), &without(&theirs, &own), budget),
        };
        let Some((&left, &right)) = decisive else { return Ok(false) };
        Ok(self.greater(terms, left, right, budget)? && self.dominate(terms, &[big], &theirs, budget)?)
    }

    /// Whether `bigs` is not empty, and each of `smalls` is below one of them.
    fn dominate(&mut self, terms: &mut Terms, bigs: &[Term], smalls: &[Term], budget: &Budget) -> Limited<bool> {
        'smalls: for &small in smalls {
            for &big in bigs {
                if self.greater(terms, big, small, budget)? {
                    continue 'smalls;
                }
            }
            return Ok(false);
        }
        Ok(!bigs.is_empty())
    }

    fn greater_sum(
        &mut self,
        terms: &mut Terms,
        top: Symbol,
        big: Term,
        small: Term,
        budget: &Budget,
    ) -> Limited<bool> {
        let embedded = self.embedded(terms, top, small);
        if !self.dominate(terms, &[big], &embedded, budget)? {
            return Ok(false);
        }

        // Of the summands that the sums do not share, those with a top above the sum's count first.
        let own = without(terms.args(big), terms.args(small));
        let theirs = without(terms.args(small), terms.args(big));
        let is_high = |&term: &Term| terms.root(term).is_some_and(|root| self.precedes(root, top));
        let own_high: Vec<Term> = own.iter().copied().filter(is_high).collect();
        let may_be_high = |term: &Term| terms.is_variable(*term) || is_high(term);
        let their_high: Vec<Term> = theirs.iter().copied().filter(may_be_high).collect();
        if !own_high.is_empty() || !their_high.is_empty() {
            return self.dominate(terms, &own_high, &their_high, budget);
        }

        // Then their number, and then the summands themselves.
        Ok(own.len() > theirs.len() || (own.len() == theirs.len() && self.dominate(terms, &own, &theirs, budget)?))
    }

    /// The sums in which one summand with a top below the sum's is replaced by one of its arguments.
    fn embedded(&self, terms: &mut Terms, top: Symbol, sum: Term) -> Vec<Term> {
        let embeddings = terms.embeddings(sum).into_iter();
        embeddings.filter(|embedding| self.precedes(top, embedding.removed)).map(|embedding| embedding.sum).collect()
    }
}

impl ReductionPair for Comparer<'_> {
    fn compare(&mut self, terms: &mut Terms, pair: Pair, budget: &Budget) -> Limited<Decrease> {
        let Some(lhs) = self.filtered(terms, pair.lhs) else { return Ok(Decrease::NotShown) };
        let Some(rhs) = self.filtered(terms, pair.rhs) else { return Ok(Decrease::NotShown) };
        Ok(if lhs == rhs {
            Decrease::Weak
        } else if self.greater(terms, lhs, rhs, budget)? {
            Decrease::Strict
        } else {
            Decrease::NotShown
        })
    }

    fn regards(&self, symbol: Symbol, place: usize) -> bool {
        self.entry(symbol).is_none_or(|entry| match &entry.filter {
            Filter::Keep(stays) => stays[place],
            &Filter::Collapse(only) => only == place,
        })
    }

    fn is_monotone(&self, terms: &Terms) -> bool {
        self.order.0.iter().all(|entry| (0..terms.arity(entry.symbol)).all(|place| self.regards(entry.symbol, place)))
    }
}
