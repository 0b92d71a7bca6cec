//! Finds the subterms of a tree's nodes that match a pattern with wildcards, modulo the axioms.

use std::rc::Rc;

use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Want};
use crate::narrow::{NodeId, Tree};
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, Set, Short, deep, stop_if};

/// Its variables are numbered in the order in which they were written.
pub struct Pattern {
    pub term: TermId,
    /// The variables whose values are wanted. Without any, the whole subterm is.
    pub reported: Vec<VarId>,
}

#[derive(Clone)]
pub struct Hit {
    pub node: NodeId,
    pub terms: Vec<TermId>,
}

/// One hit for each distinct subterm of each published node, or `all` its different hits.
pub fn query(tree: &mut Tree, patterns: &[Pattern], all: bool, budget: &Budget) -> Limited<Vec<Hit>> {
    let (mut hits, mut matcher) = (Vec::new(), Matcher::default());
    let mut known: Map<TermId, Rc<[Vec<TermId>]>> = Map::default();
    for node in tree.published().to_vec() {
        let (mut pending, mut seen, store) = (vec![tree.term(node)], Set::default(), &mut tree.store);
        while let Some(subterm) = pending.pop() {
            budget.tick()?;
            if !seen.insert(subterm) {
                continue;
            }
            pending.extend(store.ordered_args(subterm).iter().rev());
            if let std::collections::hash_map::Entry::Vacant(entry) = known.entry(subterm) {
                let mut found = Vec::new();
                for pattern in patterns {
                    if all || found.is_empty() {
                        pattern.collect(&mut matcher, store, subterm, all, &mut found, budget)?;
                    }
                    if let Some(foot) = pattern.foot(store, subterm).filter(|_| found.is_empty()) {
                        pattern.collect(&mut matcher, store, foot, all, &mut found, budget)?;
                    }
                }
                entry.insert(found.into());
            }
            hits.extend(known[&subterm].iter().map(|terms| Hit { node, terms: terms.clone() }));
        }
    }
    Ok(hits)
}

impl Pattern {
    /// A tower is one node, but its lower part that is as high as the pattern is a subterm too.
    fn foot(&self, store: &mut Store, tower: TermId) -> Option<TermId> {
        let op = store.op(tower);
        (store.axioms(tower).iter && store.op(self.term) == op && store.count(self.term) < store.count(tower))
            .then(|| store.iterate(op, store.count(self.term), store.arg(tower, 0)))
    }

    fn collect(
        &self,
        matcher: &mut Matcher,
        store: &mut Store,
        subject: TermId,
        all: bool,
        found: &mut Vec<Vec<TermId>>,
        budget: &Budget,
    ) -> Limited<()> {
        if store.kind(self.term) != store.kind(subject)
            || (store.is_rigid(self.term) && store.op(self.term) != store.op(subject))
        {
            return Ok(());
        }
        let (mut guess, mut seen) = (Vec::new(), Set::default());
        in_printed_order(store, self.term, subject, &mut guess);
        let want = if all && !self.reported.is_empty() { Want::All } else { Want::First };
        for (given, want) in [(&guess[..], Want::First), (&[], want)] {
            if want == Want::All || seen.is_empty() {
                let _ =
                    matcher.given(given).solve(store, (self.term, subject), want, budget, &mut |store, solution| {
                        let values = self.reported.iter().map(|&index| solution.bindings[index]);
                        let terms: Vec<TermId> =
                            if self.reported.is_empty() { vec![subject] } else { values.collect() };
                        if seen.insert(terms.clone()) {
                            store.keep();
                            found.push(terms);
                        }
                        Ok(stop_if(want == Want::First))
                    })?;
            }
        }
        Ok(())
    }
}

/// The bindings that the pattern would have if its arguments stood for the subject's as they are printed: one each, and
/// the last variable the rest. They may be no solution.
fn in_printed_order(store: &mut Store, pattern: TermId, subject: TermId, bindings: &mut Vec<TermId>) {
    if let Some(index) = store.as_variable(pattern).filter(|_| store.has_sort(subject, store.sort(pattern))) {
        bindings.resize(bindings.len().max(index.index() + 1), TermId::NONE);
        bindings[index] = subject;
    }
    if store.is_variable(pattern) || store.op(pattern) != store.op(subject) || store.axioms(pattern).iter {
        return;
    }
    let (mut patterns, mut subjects) = (Short::from_slice(store.args(pattern)), store.ordered_args(subject).to_vec());
    if store.axioms(pattern).comm {
        patterns.retain(|pattern| {
            subjects
                .iter()
                .position(|subject| subject == pattern)
                .filter(|_| store.is_ground(*pattern))
                .map(|at| subjects.remove(at))
                .is_none()
        });
        patterns.sort_by_key(|&pattern| store.variable_mask(pattern).trailing_zeros());
    }
    let Some(spare) = subjects.len().checked_sub(patterns.len()) else { return };
    if let Some(last) = patterns.iter().rposition(|&pattern| store.is_variable(pattern)).filter(|_| spare > 0) {
        let rest = store.make(store.op(pattern), &subjects[last..=last + spare]);
        subjects.splice(last..=last + spare, [rest]);
    }
    for (pattern, subject) in patterns.into_iter().zip(subjects) {
        deep(|| in_printed_order(store, pattern, subject, bindings));
    }
}
