//! A path order with unknown precedence, status and argument filter, as a circuit (Codish, Giesl, Schneider-Kamp and
//! Thiemann). The cases are those of `check::path_order`.
//!
//! Two things are left out to keep it small. Multisets share only the elements that are equal before filtering. And
//! where there are sums no symbol collapses, since that would change what their summands are.

use std::collections::BTreeMap;

use super::circuit::{Circuit, Lit};
use super::encoding::{Comparison, Encoding, LARGEST_CIRCUIT, Monotonicity};
use super::precedence::Precedence;
use crate::budget::{Budget, Limited};
use crate::termination::check::{Entry, Filter, Order, PathOrder, Status};
use crate::termination::terms::{Laws, Node, Pair, Symbol, Term, Terms, without};
use crate::util::{Map, deep};

const MOST_COMPARISONS: usize = 100_000;
/// For one rule. A sum has exponentially many embeddings, and those beyond this count as not comparable.
const MOST_SUMS: usize = 400;

struct Choices {
    from_right: Lit,
    multiset: Lit,
    /// By place. A symbol that collapses keeps exactly one argument.
    keeps: Vec<Lit>,
    collapses: Lit,
}

pub struct UnknownPathOrder {
    precedence: Precedence,
    symbols: BTreeMap<Symbol, Choices>,
    known: Map<Pair, Comparison>,
}

impl UnknownPathOrder {
    pub fn new(circuit: &mut Circuit, terms: &Terms, symbols: &[Symbol], monotonicity: Monotonicity) -> Self {
        let precedence = Precedence::new(circuit, symbols);
        let has_sums = symbols.iter().any(|&symbol| terms.laws(symbol) == Laws::Ac);
        let filters = monotonicity == Monotonicity::Weak;
        let mut all = BTreeMap::new();
        for &symbol in symbols {
            let arity = terms.arity(symbol);
            let is_free = terms.laws(symbol) == Laws::Free;
            let mut open_if = |is_open, otherwise| if is_open { circuit.fresh() } else { circuit.constant(otherwise) };
            let mut choices = Choices {
                from_right: open_if(is_free && arity > 1, false),
                multiset: open_if(is_free && arity > 1, !is_free),
                keeps: (0..arity).map(|_| open_if(filters, true)).collect(),
                collapses: open_if(filters && is_free && arity > 0 && (symbol.marked || !has_sums), false),
            };
            if !is_free {
                choices.keeps[1] = choices.keeps[0];
            }
            circuit.require(&[&choices.keeps[..], &[!choices.collapses]].concat());
            for (place, &kept) in choices.keeps.iter().enumerate() {
                for &earlier in &choices.keeps[..place] {
                    circuit.require(&[!choices.collapses, !kept, !earlier]);
                }
            }
            all.insert(symbol, choices);
        }
        Self { precedence, symbols: all, known: Map::default() }
    }
}

impl Encoding for UnknownPathOrder {
    fn compare(
        &mut self,
        circuit: &mut Circuit,
        terms: &mut Terms,
        pair: Pair,
        budget: &Budget,
    ) -> Limited<Comparison> {
        let Self { precedence, symbols, known } = self;
        Builder { precedence, symbols, known, circuit, terms, budget, sums: 0 }.compare(pair.lhs, pair.rhs)
    }

    fn regards(&self, _: &mut Circuit, symbol: Symbol, place: usize) -> Lit {
        self.symbols[&symbol].keeps[place]
    }

    fn decode(&self, circuit: &Circuit) -> Order {
        let mut entries = Vec::new();
        for symbol in self.precedence.decode(circuit) {
            let choices = &self.symbols[&symbol];
            let kept: Vec<bool> = choices.keeps.iter().map(|&keeps| circuit.holds(keeps)).collect();
            let filter = match kept.iter().position(|&stays| stays) {
                Some(place) if circuit.holds(choices.collapses) => Filter::Collapse(place),
                _ => Filter::Keep(kept),
            };
            let status = if circuit.holds(choices.multiset) {
                Status::Multiset
            } else if circuit.holds(choices.from_right) {
                Status::FromRight
            } else {
                Status::FromLeft
            };
            entries.push(Entry { symbol, status, filter });
        }
        Order::Path(PathOrder(entries))
    }
}

/// A term that takes part in a comparison only if the literal holds.
type Member = (Lit, Term);

struct Builder<'a> {
    precedence: &'a Precedence,
    symbols: &'a BTreeMap<Symbol, Choices>,
    known: &'a mut Map<Pair, Comparison>,
    circuit: &'a mut Circuit,
    terms: &'a mut Terms,
    budget: &'a Budget,
    /// How many pairs of sums have been compared.
    sums: usize,
}

impl Builder<'_> {
    fn precedes(&mut self, above: Symbol, below: Symbol) -> Lit {
        self.precedence.precedes(self.circuit, above, below)
    }

    /// The arguments, each if the filter keeps it.
    fn arguments(&self, term: Term) -> Vec<Member> {
        let Some(root) = self.terms.root(term) else { return Vec::new() };
        let placed = self.terms.placed_args(term).into_iter();
        placed.map(|(place, argument)| (self.symbols[&root].keeps[place], argument)).collect()
    }

    fn collapses(&self, term: Term) -> Lit {
        self.terms.root(term).map_or(self.circuit.constant(false), |root| self.symbols[&root].collapses)
    }

    fn compare(&mut self, lhs: Term, rhs: Term) -> Limited<Comparison> {
        let never = self.circuit.constant(false);
        if lhs == rhs {
            return Ok(Comparison { strict: never, weak: !never });
        }
        if let Some(&known) = self.known.get(&Pair { lhs, rhs }) {
            return Ok(known);
        }
        if self.circuit.size() > LARGEST_CIRCUIT || self.known.len() > MOST_COMPARISONS {
            return Ok(Comparison { strict: never, weak: never });
        }
        self.budget.spend(64)?;
        let comparison = deep(|| self.compare_filtered(lhs, rhs))?;
        self.known.insert(Pair { lhs, rhs }, comparison);
        Ok(comparison)
    }

    fn compare_filtered(&mut self, lhs: Term, rhs: Term) -> Limited<Comparison> {
        let left_collapses = self.collapses(lhs);
        let right_collapses = self.collapses(rhs);
        let mut strict = Vec::new();
        let mut weak = Vec::new();

        // A side that collapses is its argument. A left side that stays is above whatever an argument reaches.
        if right_collapses != self.circuit.constant(false) {
            for (kept, argument) in self.arguments(rhs) {
                let inner = self.compare(lhs, argument)?;
                strict.push(self.circuit.all(&[right_collapses, kept, inner.strict]));
                weak.push(self.circuit.all(&[right_collapses, kept, inner.weak]));
            }
        }
        for (kept, argument) in self.arguments(lhs) {
            let inner = self.compare(argument, rhs)?;
            strict.push(self.circuit.all(&[left_collapses, kept, inner.strict]));
            strict.push(self.circuit.all(&[!left_collapses, kept, inner.weak]));
            weak.push(self.circuit.and(kept, inner.weak));
        }

        // Otherwise the top symbols decide.
        if let Some(top) = self.terms.root(lhs)
            && let Some(other_top) = self.terms.root(rhs)
        {
            let by_tops = if top == other_top {
                self.compare_arguments(top, lhs, rhs)?
            } else {
                let conditions = [self.precedes(top, other_top), self.above_each(lhs, &self.arguments(rhs))?];
                let greater = self.circuit.all(&conditions);
                Comparison { strict: greater, weak: greater }
            };
            strict.push(self.circuit.all(&[!left_collapses, !right_collapses, by_tops.strict]));
            weak.push(self.circuit.all(&[!left_collapses, !right_collapses, by_tops.weak]));
        }
        Ok(Comparison { strict: self.circuit.any(&strict), weak: self.circuit.any(&weak) })
    }

    fn above_each(&mut self, big: Term, smalls: &[Member]) -> Limited<Lit> {
        self.dominate(&[(self.circuit.constant(true), big)], smalls)
    }

    /// Whether `bigs` is not empty, and each of `smalls` is below one of them.
    fn dominate(&mut self, bigs: &[Member], smalls: &[Member]) -> Limited<Lit> {
        let present: Vec<Lit> = bigs.iter().map(|&(is_present, _)| is_present).collect();
        let mut conditions = vec![self.circuit.any(&present)];
        for &(counts, small) in smalls {
            let mut ways = vec![!counts];
            for &(is_present, big) in bigs {
                let greater = self.compare(big, small)?.strict;
                ways.push(self.circuit.and(is_present, greater));
            }
            conditions.push(self.circuit.any(&ways));
        }
        Ok(self.circuit.all(&conditions))
    }

    fn compare_arguments(&mut self, top: Symbol, lhs: Term, rhs: Term) -> Limited<Comparison> {
        let Choices { from_right, multiset, ref keeps, .. } = self.symbols[&top];
        if self.terms.laws(top) == Laws::Ac {
            let greater = self.greater_sum(top, lhs, rhs)?;
            return Ok(Comparison {
                strict: self.circuit.and(keeps[0], greater),
                weak: self.circuit.or(!keeps[0], greater),
            });
        }
        let own = self.arguments(lhs);
        let theirs = self.arguments(rhs);
        let mut places = Vec::new();
        for (&(kept, left), &(_, right)) in own.iter().zip(&theirs) {
            let Comparison { strict, weak } = self.compare(left, right)?;
            places.push(Comparison { strict: self.circuit.and(kept, strict), weak: self.circuit.implies(kept, weak) });
        }

        // If no argument grows, the status does not matter.
        let weak_places: Vec<Lit> = places.iter().map(|place| place.weak).collect();
        let strict_places: Vec<Lit> = places.iter().map(|place| place.strict).collect();
        let none_grows = self.circuit.all(&weak_places);
        let one_shrinks = self.circuit.any(&strict_places);
        let mut ways = vec![self.circuit.and(none_grows, one_shrinks)];
        if places.len() > 1 {
            let above_each = self.above_each(lhs, &theirs)?;
            let by_left = self.lexicographic(&places);
            places.reverse();
            let by_right = self.lexicographic(&places);
            let by_multiset = self.greater_multiset(own, theirs)?;
            ways.push(self.circuit.all(&[!multiset, !from_right, above_each, by_left]));
            ways.push(self.circuit.all(&[!multiset, from_right, above_each, by_right]));
            ways.push(self.circuit.and(multiset, by_multiset));
        }
        let strict = self.circuit.any(&ways);
        Ok(Comparison { strict, weak: self.circuit.or(strict, none_grows) })
    }

    fn lexicographic(&mut self, places: &[Comparison]) -> Lit {
        let mut by_later = self.circuit.constant(false);
        for place in places.iter().rev() {
            let passed_on = self.circuit.and(place.weak, by_later);
            by_later = self.circuit.or(place.strict, passed_on);
        }
        by_later
    }

    fn greater_multiset(&mut self, mut own: Vec<Member>, theirs: Vec<Member>) -> Limited<Lit> {
        let mut rest = Vec::new();
        for member in theirs {
            match own.iter().position(|&other| other == member) {
                Some(place) => drop(own.remove(place)),
                None => rest.push(member),
            }
        }
        self.dominate(&own, &rest)
    }

    fn greater_sum(&mut self, top: Symbol, lhs: Term, rhs: Term) -> Limited<Lit> {
        self.sums += 1;
        if self.sums > MOST_SUMS {
            return Ok(self.circuit.constant(false));
        }
        let mut ways = Vec::new();
        let embedded = self.embedded(top, rhs);
        let above_embedded = self.above_each(lhs, &embedded)?;

        // Of the summands that the sums do not share, those with a top above the sum's count first.
        let own = without(self.terms.args(lhs), self.terms.args(rhs));
        let theirs = without(self.terms.args(rhs), self.terms.args(lhs));
        let own_high: Vec<Member> = own.iter().map(|&term| (self.is_high(top, term, false), term)).collect();
        let their_high: Vec<Member> = theirs.iter().map(|&term| (self.is_high(top, term, true), term)).collect();
        let by_high = self.dominate(&own_high, &their_high)?;
        ways.push(self.circuit.and(above_embedded, by_high));

        // Then their number, and then the summands themselves.
        if own.len() >= theirs.len() {
            let mut conditions: Vec<Lit> = their_high.iter().map(|&(is_high, _)| !is_high).collect();
            conditions.push(above_embedded);
            if own.len() == theirs.len() {
                let always = self.circuit.constant(true);
                let members = |terms: Vec<Term>| terms.into_iter().map(|term| (always, term)).collect::<Vec<Member>>();
                conditions.push(self.dominate(&members(own), &members(theirs))?);
            }
            ways.push(self.circuit.all(&conditions));
        }

        // Or else a smaller sum inside the left one does it.
        for (is_embedded, sum) in self.embedded(top, lhs) {
            let reaches = self.compare(sum, rhs)?.weak;
            ways.push(self.circuit.and(is_embedded, reaches));
        }
        Ok(self.circuit.any(&ways))
    }

    fn is_high(&mut self, top: Symbol, summand: Term, if_variable: bool) -> Lit {
        match self.terms.node(summand) {
            Node::Variable(_) => self.circuit.constant(if_variable),
            Node::Application(root, _) => self.precedes(root, top),
        }
    }

    fn embedded(&mut self, top: Symbol, sum: Term) -> Vec<Member> {
        let mut found = Vec::new();
        for embedding in self.terms.embeddings(sum) {
            let is_low = self.precedes(top, embedding.removed);
            let is_kept = self.symbols[&embedding.removed].keeps[embedding.place];
            found.push((self.circuit.and(is_low, is_kept), embedding.sum));
        }
        found
    }
}
