//! Finds one step of a proof: states its premises as a circuit, and reads the step from a model.

use std::collections::BTreeMap;

use super::circuit::{Answer, Circuit, Lit};
use super::encoding::{Encoding, Monotonicity};
use super::family::Family;
use crate::budget::{Budget, Limited};
use crate::termination::check::{Cycle, Order, Projection, deletions, usable_rules};
use crate::termination::terms::{Laws, Pair, Symbol, Term, Terms};
use crate::util::{Map, deep};

const CONFLICTS_FOR_PROJECTION: usize = 2000;

/// A family to search, and for how long.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    pub family: Family,
    pub conflicts: usize,
}

impl Attempt {
    /// A conflict costs more in a larger circuit, so that gets fewer.
    fn conflicts_in(self, circuit: &Circuit) -> usize {
        const ORDINARY_SIZE: usize = 4000;
        self.conflicts * ORDINARY_SIZE / circuit.size().max(ORDINARY_SIZE)
    }
}

/// A monotone order in which no rule increases, and some decrease.
pub fn order_for_rules(terms: &mut Terms, rules: &[Pair], attempt: Attempt, budget: &Budget) -> Limited<Option<Order>> {
    let mut circuit = Circuit::new();
    let mut encoding = attempt.family.encode(&mut circuit, terms, &terms.symbols(rules), Monotonicity::Strict);
    let mut decreases = Vec::new();
    for &rule in rules {
        let comparison = encoding.compare(&mut circuit, terms, rule, budget)?;
        circuit.require(&[comparison.weak]);
        decreases.push(comparison.strict);
    }
    let answer = circuit.maximise(&decreases, attempt.conflicts_in(&circuit), budget)?;
    Ok((answer == Answer::Satisfiable).then(|| encoding.decode(&circuit)))
}

/// An order in which no pair and no usable rule increases, and some pairs decrease.
pub fn order_for_pairs(cycle: Cycle, attempt: Attempt, budget: &Budget) -> Limited<Option<Order>> {
    let Cycle { terms, definitions, pairs } = cycle;
    let rules = usable_rules(terms, definitions, pairs, |_, _| true);
    let mut circuit = Circuit::new();
    let symbols = terms.symbols(&[pairs, &rules].concat());
    let mut encoding = attempt.family.encode(&mut circuit, terms, &symbols, Monotonicity::Weak);

    // Which rules are usable depends on the arguments that the order regards.
    let defined = symbols.iter().filter(|symbol| definitions.contains_key(symbol));
    let mut calls = Calls { usable: defined.map(|&symbol| (symbol, circuit.fresh())).collect(), known: Map::default() };
    for &rule in &rules {
        let Some(root) = terms.root(rule.lhs) else { continue };
        let holds = encoding.compare(&mut circuit, terms, rule, budget)?.weak;
        let is_covered = calls.covered(&mut circuit, terms, &*encoding, rule.rhs);
        circuit.require(&[!calls.usable[&root], holds]);
        circuit.require(&[!calls.usable[&root], is_covered]);
    }
    for deletion in deletions(terms, pairs) {
        let holds = encoding.compare(&mut circuit, terms, deletion, budget)?.weak;
        circuit.require(&[holds]);
    }
    let mut decreases = Vec::new();
    for &pair in pairs {
        let comparison = encoding.compare(&mut circuit, terms, pair, budget)?;
        let is_covered = calls.covered(&mut circuit, terms, &*encoding, pair.rhs);
        circuit.require(&[comparison.weak]);
        circuit.require(&[is_covered]);
        decreases.push(comparison.strict);
    }
    let answer = circuit.maximise(&decreases, attempt.conflicts_in(&circuit), budget)?;
    Ok((answer == Answer::Satisfiable).then(|| encoding.decode(&circuit)))
}

struct Calls {
    /// For each defined symbol, whether its rules count as usable.
    usable: Map<Symbol, Lit>,
    known: Map<Term, Lit>,
}

impl Calls {
    /// Whether every defined symbol that the order regards in `term` is usable.
    fn covered(&mut self, circuit: &mut Circuit, terms: &Terms, encoding: &dyn Encoding, term: Term) -> Lit {
        let Some(root) = terms.root(term) else { return circuit.constant(true) };
        if let Some(&known) = self.known.get(&term) {
            return known;
        }
        let mut conditions: Vec<Lit> = self.usable.get(&root).copied().into_iter().collect();
        for (place, argument) in terms.placed_args(term) {
            let is_regarded = encoding.regards(circuit, root, place);
            let is_covered = deep(|| self.covered(circuit, terms, encoding, argument));
            conditions.push(circuit.implies(is_regarded, is_covered));
        }
        let covered = circuit.all(&conditions);
        self.known.insert(term, covered);
        covered
    }
}

/// A projection for the subterm criterion.
pub fn projection(Cycle { terms, pairs, .. }: Cycle, budget: &Budget) -> Limited<Option<Projection>> {
    let mut circuit = Circuit::new();
    let mut chosen: BTreeMap<Symbol, Vec<Lit>> = BTreeMap::new();
    for mark in terms.symbols(pairs).into_iter().filter(|symbol| symbol.marked) {
        if terms.laws(mark) != Laws::Free || terms.marks_sum(mark) {
            return Ok(None);
        }
        chosen.insert(mark, circuit.choice(terms.arity(mark)));
    }
    let options = |term: Term| terms.root(term).into_iter().flat_map(|mark| &chosen[&mark]).zip(terms.args(term));
    let mut decreases = Vec::new();
    for pair in pairs {
        let mut weak = Vec::new();
        let mut strict = Vec::new();
        for (&from, &whole) in options(pair.lhs) {
            for (&to, &part) in options(pair.rhs) {
                budget.spend(16)?;
                if terms.contains(whole, part) {
                    let both = circuit.and(from, to);
                    weak.push(both);
                    strict.extend((whole != part).then_some(both));
                }
            }
        }
        circuit.require(&weak);
        decreases.push(circuit.any(&strict));
    }
    if circuit.maximise(&decreases, CONFLICTS_FOR_PROJECTION, budget)? != Answer::Satisfiable {
        return Ok(None);
    }
    let place = |options: &[Lit]| options.iter().position(|&option| circuit.holds(option));
    Ok(chosen.iter().map(|(&mark, options)| Some((mark, place(options)?))).collect())
}
