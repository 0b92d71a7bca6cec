//! Folding: keeps only the most general states.
//!
//! A new state is dropped if a kept one subsumes it. Otherwise it evicts the kept states that it subsumes, even its own
//! ancestors, with their other descendants. Only the states are compared, and not the substitutions that led to them.
//! Modulo the equations, a state subsumes what one of its variants subsumes modulo the axioms.

use super::solver::Home;
use super::{Fold, Searcher, is_disjunction};
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::narrow::folder::Folder;
use crate::narrow::node::NodeId;
use crate::narrow::nodes::Nodes;
use crate::term::{Store, TermId};

/// Terms that belong to nodes. One counts for as long as its node lives.
#[derive(Default)]
struct Index {
    folder: Folder,
    /// By row.
    owners: Vec<NodeId>,
}

impl Index {
    fn subsumer(&mut self, store: &mut Store, nodes: &Nodes, term: TermId, budget: &Budget) -> Limited<Option<NodeId>> {
        while let Some(row) = self.folder.subsumer(store, &[term], budget)? {
            if nodes.is_live(self.owners[row]) {
                return Ok(Some(self.owners[row]));
            }
            self.folder.set_alive(row, false);
        }
        Ok(None)
    }

    /// The living nodes that the term last given to [`Self::subsumer`] subsumes, if that found none.
    fn instances(&mut self, store: &mut Store, nodes: &Nodes, budget: &Budget) -> Limited<Vec<NodeId>> {
        let mut found = Vec::new();
        for row in self.folder.instances(store, budget)? {
            if nodes.is_live(self.owners[row]) {
                found.push(self.owners[row]);
            } else {
                self.folder.set_alive(row, false);
            }
        }
        Ok(found)
    }

    fn insert(&mut self, store: &mut Store, owner: NodeId, term: TermId) {
        self.folder.insert(store, &[term]);
        self.owners.push(owner);
    }
}

#[derive(Default)]
pub struct Kept {
    states: Index,
    /// Only if the folding is modulo the equations.
    variants: Index,
}

/// What a new state subsumes.
#[derive(Default)]
pub struct Cover {
    victims: Vec<NodeId>,
    variants: Vec<TermId>,
}

impl Searcher<'_> {
    /// A kept state that subsumes this one.
    pub(super) fn subsumer(&mut self, state: TermId, budget: &Budget) -> Limited<Option<NodeId>> {
        match self.search.options.fold {
            Fold::Never => Ok(None),
            Fold::Axioms => self.search.kept.states.subsumer(self.store, self.nodes, state, budget),
            Fold::Variants => self.search.kept.variants.subsumer(self.store, self.nodes, state, budget),
        }
    }

    /// For a successor of `parent` which [`Self::subsumer`] has just found to be new, up to renaming.
    pub(super) fn cover(&mut self, parent: NodeId, state: TermId, budget: &Budget) -> Limited<Cover> {
        let mut cover = Cover::default();
        match self.search.options.fold {
            Fold::Never => {}
            Fold::Axioms => cover.victims = self.search.kept.states.instances(self.store, self.nodes, budget)?,
            Fold::Variants => {
                let home = Home { store: self.store, narrower: self.narrower };
                cover.variants = self.search.solver.variants(home, state, parent, budget)?;
                for &variant in &cover.variants {
                    cover.victims.extend(self.instances_of(variant, budget)?);
                }
            }
        }
        cover.victims.sort_unstable();
        cover.victims.dedup();
        Ok(cover)
    }

    fn instances_of(&mut self, term: TermId, budget: &Budget) -> Limited<Vec<NodeId>> {
        let states = &mut self.search.kept.states;
        let Some(general) = states.subsumer(self.store, self.nodes, term, budget)? else {
            return states.instances(self.store, self.nodes, budget);
        };
        // No kept state subsumes another, so only that one can be an instance too.
        let is_equivalent = Matcher::default().subsumes(self.store, &[term], &self.nodes.row(general)[..1], budget)?;
        Ok(if is_equivalent { vec![general] } else { Vec::new() })
    }

    /// Lets a node evict what it covers, and fold later states.
    pub(super) fn keep(&mut self, id: NodeId, cover: Cover) {
        if self.search.options.fold == Fold::Never {
            return;
        }
        self.nodes.supersede(id, cover.victims);
        self.search.kept.states.insert(self.store, id, self.nodes.row(id)[0]);
        for variant in cover.variants {
            self.search.kept.variants.insert(self.store, id, variant);
        }
    }

    /// Lets a node that is known to be most general fold later states.
    pub fn index(&mut self, id: NodeId, budget: &Budget) -> Limited<()> {
        if !self.nodes.is_live(id) || is_disjunction(self.store, self.nodes, id) {
            return Ok(());
        }
        let mut cover = Cover::default();
        if self.search.options.fold == Fold::Variants {
            let home = Home { store: self.store, narrower: self.narrower };
            cover.variants = self.search.solver.variants(home, self.nodes.row(id)[0], id, budget)?;
        }
        self.keep(id, cover);
        Ok(())
    }

    /// A state that was evicted with an ancestor must have a living subsumer in the end. The oldest that has none is
    /// taken back, and returned.
    pub fn settle_orphans(&mut self, budget: &Budget) -> Limited<Option<NodeId>> {
        self.nodes.sort_orphans();
        while let Some(id) = self.nodes.oldest_orphan() {
            let state = self.nodes.row(id)[0];
            if let Some(subsumer) = self.subsumer(state, budget)? {
                self.nodes.settle_oldest_orphan(Some(subsumer));
                continue;
            }
            let cover = self.cover(id, state, budget)?;
            self.nodes.settle_oldest_orphan(None);
            self.keep(id, cover);
            self.publish();
            return Ok(Some(id));
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::narrow::{Goal, Options, Stop};
    use crate::testing::Example;

    #[test]
    fn a_more_general_state_evicts_its_ancestor_and_ends_the_search() {
        let mut example = Example::new(
            "sorts N S . op 0 : -> N . op s : N -> N . op c : N -> S . vars X Y : N .
             rl c(X) => c(s(X)) [narrowing] . rl c(s(0)) => c(Y) [narrowing nonexec] .",
        );
        let mut tree = example.search("c(0)", Options { fold: Fold::Axioms, ..Options::default() });
        assert_eq!(tree.grow(Goal::default(), &Budget::default()), Ok(Stop::Complete));
        let states: Vec<TermId> = tree.nodes.living().map(|id| tree.term(id)).collect();
        assert_eq!(example.show(&tree.store, &states), "c(#1:N)");
    }
}
