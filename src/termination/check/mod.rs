//! The checker. It holds what is left to prove, takes a step only if its premises hold, and alone makes a [`Proof`].
//!
//! First orders remove rules. Then the dependency pairs of the other rules are split into cycles, and steps remove
//! pairs from those until none is left. Nothing here searches.

mod graph;
mod interpretation;
mod knuth_bendix;
mod order;
mod pairs;
mod path_order;
#[cfg(test)]
mod properties;
mod size;

use std::collections::BTreeMap;

pub use interpretation::{Domain, Interpretation};
pub use knuth_bendix::KnuthBendix;
pub use pairs::{Definitions, definitions, deletions, usable_rules};
pub use path_order::{Entry, Filter, PathOrder, Status};

use self::graph::Graph;
use self::interpretation::Evaluator;
use self::knuth_bendix::Scales;
use self::order::{Decrease, ReductionPair};
use self::path_order::Comparer;
use super::system::{Sorting, Translator};
use super::terms::{Laws, Pair, Symbol, Term, Terms};
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId};

#[derive(Clone, Debug)]
pub enum Order {
    Path(PathOrder),
    KnuthBendix(KnuthBendix),
    Interpretation(Interpretation),
}

impl Order {
    /// Whether every instance of the left side, in every context, is greater than that of the right side.
    pub fn orients(&self, store: &Store, rule: [TermId; 2], budget: &Budget) -> Limited<bool> {
        let mut terms = Terms::new(store.signature().clone());
        let system = Translator::new(store, &mut terms, Sorting::ByDeclarations).system(&[rule], budget)?;
        let Some(instances) = system else { return Ok(false) };
        let Some(mut comparer) = comparer(&terms, self) else { return Ok(false) };
        for instance in instances {
            if comparer.compare(&mut terms, instance, budget)? != Decrease::Strict {
                return Ok(false);
            }
        }
        Ok(comparer.is_monotone(&terms))
    }
}

/// An argument of each marked symbol.
pub type Projection = BTreeMap<Symbol, usize>;

#[derive(Clone, Debug)]
pub enum Step {
    /// Every rule lowers the number of symbols, identities and their operators aside.
    Size,
    /// In a monotone order no rule increases, and so many decrease.
    Rules { order: Order, removed: usize },
    /// The rules have so many dependency pairs, of which so many are on cycles.
    Pairs { count: usize, cyclic: usize },
    /// In one cycle, each pair takes the projected argument to a subterm, and so many to a proper one.
    Subterm { projection: Projection, removed: usize },
    /// No pair of one cycle and no usable rule increases, and so many pairs decrease.
    Reduction { order: Order, removed: usize },
}

/// The rules that the checker was given terminate.
#[derive(Debug)]
pub struct Proof {
    steps: Vec<Step>,
}

impl Proof {
    /// There is none if there are no rules.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn by_size(store: &Store, rules: &[[TermId; 2]], sorting: Sorting) -> Option<Self> {
        if rules.is_empty() {
            return Some(Self { steps: Vec::new() });
        }
        size::decreases(store, rules, sorting).then(|| Self { steps: vec![Step::Size] })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Accepted,
    /// A premise fails, or the step removes nothing. The checker is as it was.
    Rejected,
}

/// The state before the dependency pairs are formed.
pub struct RuleChecker {
    /// Terms can only be added, so the search may share them.
    terms: Terms,
    rules: Vec<Pair>,
    steps: Vec<Step>,
}

impl RuleChecker {
    /// None if the rules' axioms are beyond the methods.
    pub fn new(store: &Store, rules: &[[TermId; 2]], sorting: Sorting, budget: &Budget) -> Limited<Option<Self>> {
        let mut terms = Terms::new(store.signature().clone());
        let system = Translator::new(store, &mut terms, sorting).system(rules, budget)?;
        Ok(system.map(|rules| Self { terms, rules, steps: Vec::new() }))
    }

    /// The rules that are left.
    pub fn goal(&mut self) -> (&mut Terms, &[Pair]) {
        (&mut self.terms, &self.rules)
    }

    pub fn remove_rules(&mut self, order: Order, budget: &Budget) -> Limited<Outcome> {
        let Some(mut comparer) = comparer(&self.terms, &order) else { return Ok(Outcome::Rejected) };
        if !comparer.is_monotone(&self.terms) {
            return Ok(Outcome::Rejected);
        }
        let left = survivors(&self.rules, |rule| comparer.compare(&mut self.terms, rule, budget))?;
        drop(comparer);
        let Some(left) = left else { return Ok(Outcome::Rejected) };
        self.steps.push(Step::Rules { order, removed: self.rules.len() - left.len() });
        self.rules = left;
        Ok(Outcome::Accepted)
    }

    pub fn into_pairs(self, budget: &Budget) -> Limited<PairChecker> {
        let Self { mut terms, rules, mut steps } = self;
        let pairs = pairs::dependency_pairs(&mut terms, &rules);
        let mut graph = Graph::new(&mut terms, &rules);
        let cycles = graph.cycles(&terms, &pairs, budget)?;
        if !rules.is_empty() {
            steps.push(Step::Pairs { count: pairs.len(), cyclic: cycles.iter().map(Vec::len).sum() });
        }
        Ok(PairChecker { definitions: definitions(&terms, &rules), terms, graph, cycles, steps })
    }
}

pub struct PairChecker {
    terms: Terms,
    definitions: Definitions,
    graph: Graph,
    /// Steps work on the last.
    cycles: Vec<Vec<Pair>>,
    steps: Vec<Step>,
}

/// A set of pairs that must be shown to have no infinite chain.
pub struct Cycle<'a> {
    pub terms: &'a mut Terms,
    pub definitions: &'a Definitions,
    pub pairs: &'a [Pair],
}

impl PairChecker {
    pub fn goal(&mut self) -> Option<Cycle<'_>> {
        Some(Cycle { terms: &mut self.terms, definitions: &self.definitions, pairs: self.cycles.last()? })
    }

    pub fn finish(self) -> Option<Proof> {
        self.cycles.is_empty().then_some(Proof { steps: self.steps })
    }

    /// The subterm criterion (Hirokawa and Middeldorp).
    pub fn project(&mut self, projection: Projection, budget: &Budget) -> Limited<Outcome> {
        let Some(Cycle { terms, pairs, .. }) = self.goal() else { return Ok(Outcome::Rejected) };

        // The arguments of a commutative symbol change places, and a marked sum need not terminate.
        let projected = |term: Term| {
            let root = terms.root(term).filter(|&root| terms.laws(root) == Laws::Free && !terms.marks_sum(root))?;
            terms.args(term).get(*projection.get(&root)?).copied()
        };
        let left = survivors(pairs, |pair| {
            Ok(match (projected(pair.lhs), projected(pair.rhs)) {
                (Some(whole), Some(part)) if whole == part => Decrease::Weak,
                (Some(whole), Some(part)) if terms.contains(whole, part) => Decrease::Strict,
                _ => Decrease::NotShown,
            })
        })?;
        let Some(left) = left else { return Ok(Outcome::Rejected) };
        let removed = pairs.len() - left.len();
        self.go_on(&left, Step::Subterm { projection, removed }, budget)
    }

    /// The reduction pair processor, with usable rules (Giesl, Thiemann, Schneider-Kamp and Falke).
    pub fn reduce(&mut self, order: Order, budget: &Budget) -> Limited<Outcome> {
        let Some(Cycle { terms, definitions, pairs }) = self.goal() else { return Ok(Outcome::Rejected) };
        let Some(mut comparer) = comparer(terms, &order) else { return Ok(Outcome::Rejected) };
        let mut between = usable_rules(terms, definitions, pairs, |symbol, place| comparer.regards(symbol, place));
        between.extend(deletions(terms, pairs));
        for rule in between {
            if comparer.compare(terms, rule, budget)? == Decrease::NotShown {
                return Ok(Outcome::Rejected);
            }
        }
        let left = survivors(pairs, |pair| comparer.compare(terms, pair, budget))?;
        drop(comparer);
        let Some(left) = left else { return Ok(Outcome::Rejected) };
        let removed = pairs.len() - left.len();
        self.go_on(&left, Step::Reduction { order, removed }, budget)
    }

    /// Replaces the present cycle by those among `pairs`.
    fn go_on(&mut self, pairs: &[Pair], step: Step, budget: &Budget) -> Limited<Outcome> {
        let cycles = self.graph.cycles(&self.terms, pairs, budget)?;
        self.cycles.pop();
        self.cycles.extend(cycles);
        self.steps.push(step);
        Ok(Outcome::Accepted)
    }
}

fn comparer<'a>(terms: &Terms, order: &'a Order) -> Option<Box<dyn ReductionPair + 'a>> {
    Some(match order {
        Order::Path(order) => Box::new(Comparer::new(terms, order)?),
        Order::KnuthBendix(order) => Box::new(Scales::new(terms, order)?),
        Order::Interpretation(interpretation) => Box::new(Evaluator::new(terms, interpretation)?),
    })
}

/// Those that decrease only weakly, provided that all the others, and at least one, decrease strictly.
fn survivors(pairs: &[Pair], mut compare: impl FnMut(Pair) -> Limited<Decrease>) -> Limited<Option<Vec<Pair>>> {
    let mut left = Vec::new();
    for &pair in pairs {
        match compare(pair)? {
            Decrease::NotShown => return Ok(None),
            Decrease::Weak => left.push(pair),
            Decrease::Strict => {}
        }
    }
    Ok((left.len() < pairs.len()).then_some(left))
}
