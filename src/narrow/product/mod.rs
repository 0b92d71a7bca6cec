//! The most general variants of a term whose parts share no variable: each combination of those of the parts.
//!
//! Where no equation, axiom or membership acts on the frame around the parts (`split`), a substitution is irreducible
//! exactly if it is so on each part, and the normal form of the instance is the frame around those of the parts. One
//! combination subsumes another only if it does so in each part. So the product needs no search and no folding.

#[cfg(test)]
mod properties;
mod split;

use super::grow::Goal;
use super::node::NodeId;
use super::step::Purpose;
use super::tree::{Query, Tree};
use crate::budget::{Budget, Limited};
use crate::term::{Store, TermId, VarId};
use crate::util::Map;
use split::{Group, split};

/// The parts of a query, each with a tree for the tuple of its terms.
pub struct Factors {
    /// A copy, so that the query's own tree grows as it would without them.
    store: Store,
    frame: TermId,
    inputs: usize,
    holes: usize,
    factors: Vec<Factor>,
}

struct Factor {
    tree: Tree,
    /// What its terms, and then its variables, stand for in the whole.
    slots: Vec<VarId>,
}

impl Factors {
    /// None unless the tree is for the variants of a term with independent parts, and without constraints.
    pub fn of(tree: &Tree, budget: &Budget) -> Limited<Option<Self>> {
        if tree.query.purpose != Purpose::Variants || !tree.query.irreducible.is_empty() {
            return Ok(None);
        }
        let mut store = tree.theory().store.clone();
        let mut row = tree.row(NodeId::ROOT).to_vec();
        store.import(&tree.store, &mut row);
        let Some(split) = split(tree.theory(), &mut store, &row, budget)? else { return Ok(None) };
        let mut factors = Vec::new();
        for group in split.groups {
            budget.check()?;
            factors.push(Factor::new(tree, store.clone(), group, budget)?);
        }
        Ok(Some(Self { store, frame: split.frame, inputs: row.len() - 1, holes: split.holes, factors }))
    }

    /// Grows each part's tree to its end. After a halt it can be called again.
    pub fn grow(&mut self, budget: &Budget) -> Limited<()> {
        for factor in &mut self.factors {
            factor.tree.grow(Goal::default(), budget)?;
        }
        Ok(())
    }

    pub fn rewrites(&self) -> u64 {
        self.factors.iter().map(|factor| factor.tree.narrower.rewriter.rewrites).sum()
    }

    /// Once they are grown. None if some part may lack variants.
    pub fn multiply(mut self) -> Option<Product> {
        if self.factors.iter().any(|factor| factor.tree.may_miss_variants()) {
            return None;
        }
        let parts = self.factors.into_iter().map(|factor| Part::new(factor, &mut self.store)).collect();
        let values = vec![TermId::NONE; self.inputs + self.holes];
        Some(Product { store: self.store, frame: self.frame, inputs: self.inputs, values, parts, is_exhausted: false })
    }
}

impl Factor {
    fn new(whole: &Tree, mut store: Store, mut group: Group, budget: &Budget) -> Limited<Self> {
        let ids: Vec<VarId> = group.variables.iter().map(|&variable| store.var_id(variable)).collect();
        let variables = ids.iter().map(|&id| whole.query.variables[id].clone()).collect();
        let renaming = store.renaming(&group.variables, VarId::starting_at(0));
        store.apply_all(&mut group.terms, &renaming);
        let term = store.make(store.signature().problem_op(), &group.terms);

        let query = Query { term, variables, irreducible: Vec::new(), purpose: Purpose::Variants };
        let mut tree = Tree::new(whole.theory().clone(), store, query);
        tree.plant(budget)?;
        Ok(Self { tree, slots: [group.holes, ids].concat() })
    }
}

/// Gives the combinations one by one. The last part changes fastest.
pub struct Product {
    pub store: Store,
    frame: TermId,
    inputs: usize,
    /// For the input's variables and then the frame's holes, in the present combination.
    values: Vec<TermId>,
    parts: Vec<Part>,
    is_exhausted: bool,
}

struct Part {
    slots: Vec<VarId>,
    variants: Vec<Variant>,
    /// The index of its variant in the next combination.
    chosen: usize,
}

struct Variant {
    /// By slot, with the variables numbered from 0.
    values: Vec<TermId>,
    variables: usize,
    /// The same values, by the number from which the variables start.
    shifted: Map<usize, Vec<TermId>>,
}

impl Part {
    fn new(Factor { tree, slots }: Factor, store: &mut Store) -> Self {
        let mut variants = Vec::new();
        for &id in tree.published().iter().filter(|&&id| tree.is_live(id)) {
            let mut values = [tree.store.args(tree.term(id)), &tree.row(id)[1..]].concat();
            debug_assert_eq!(values.len(), slots.len());
            store.import(&tree.store, &mut values);
            let variables = store.renumber(&mut values).len();
            variants.push(Variant { values, variables, shifted: Map::default() });
        }
        Self { slots, variants, chosen: 0 }
    }
}

impl Variant {
    fn starting_at(&mut self, first: usize, store: &mut Store) -> &[TermId] {
        self.shifted.entry(first).or_insert_with(|| {
            let mut values = self.values.clone();
            store.shift(&mut values, first);
            values
        })
    }
}

impl Product {
    /// The number of all combinations, up to `usize::MAX`.
    pub fn size(&self) -> usize {
        self.parts.iter().fold(1, |size, part| size.saturating_mul(part.variants.len()))
    }

    /// The next variant: the term, and then the value of each variable of the input.
    pub fn next_row(&mut self) -> Option<Vec<TermId>> {
        if self.is_exhausted {
            return None;
        }
        // Each part's variables come after those of the parts before it.
        let mut first = 0;
        for part in &mut self.parts {
            let variant = &mut part.variants[part.chosen];
            for (&slot, &value) in part.slots.iter().zip(variant.starting_at(first, &mut self.store)) {
                self.values[slot] = value;
            }
            first += variant.variables;
        }
        self.choose_next();
        let term = self.store.apply(self.frame, &self.values);
        Some([&[term], &self.values[..self.inputs]].concat())
    }

    /// Counts up by one, with a digit for each part.
    fn choose_next(&mut self) {
        for part in self.parts.iter_mut().rev() {
            part.chosen += 1;
            if part.chosen < part.variants.len() {
                return;
            }
            part.chosen = 0;
        }
        self.is_exhausted = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn two_parts_with_two_variants_each_give_four() {
        let mut example =
            Example::new("sort S . ops f g : S -> S . op p : S S -> S . vars X Y : S . eq f(g(X)) = X [variant] .");
        let tree = example.tree("p(f(X), f(Y))");
        let mut factors = Factors::of(&tree, &Budget::default()).unwrap().unwrap();
        factors.grow(&Budget::default()).unwrap();
        let mut product = factors.multiply().unwrap();
        assert_eq!(product.size(), 4);
        let rows: Vec<Vec<TermId>> = std::iter::from_fn(|| product.next_row()).collect();
        assert_eq!(example.show(&product.store, &rows[1]), "p(f(#1:S), #2:S), #1:S, g(#2:S)");
    }
}
