//! The checker of derivations. It alone says that a presentation proves exactly what the laws prove.
//!
//! It shares only the matcher with completion. A step is right if some instance of the cited fact, at some place in the
//! term, gives its result.

use std::collections::BTreeSet;

use super::fact::{Derivation, Fact, FactId, Sides, Source, reversed};
use super::laws::Laws;
use crate::budget::{Budget, Limited};
use crate::matching::{Matcher, Want};
use crate::term::{Store, TermId, VarId};
use crate::util::{deep, stop_if};

/// Each equation of a presentation follows from the laws, and each law from the presentation.
pub struct Equivalent {
    /// The number of steps that were replayed.
    pub steps: usize,
}

pub struct Replay<'a> {
    pub laws: &'a Laws<'a>,
    pub facts: &'a [Fact],
    pub store: &'a mut Store,
    pub budget: &'a Budget,
}

impl Replay<'_> {
    /// `joins` has a derivation for each law that `presentation` does not have as it is written.
    pub fn check(&mut self, presentation: &[FactId], joins: &[Derivation]) -> Limited<Option<Equivalent>> {
        let mut steps = 0;

        // The presentation follows from the laws, by induction on the age of facts.
        let mut unchecked = BTreeSet::from_iter(presentation.iter().copied());
        while let Some(id) = unchecked.pop_last() {
            let Fact { sides, derivation } = &self.facts[id];
            let is_proved = self.replays(derivation, |cited| cited < id)?
                && Matcher::default().subsumes(self.store, &derivation.ends(), sides, self.budget)?;
            if !is_proved {
                return Ok(None);
            }
            unchecked.extend(derivation.steps.iter().flatten().map(|step| step.by));
            steps += derivation.steps.iter().flatten().count();
        }

        // The laws follow from the presentation.
        for &law in &self.laws.all {
            if presentation.iter().any(|&id| self.facts[id].sides == self.laws.sides(law)) {
                continue;
            }
            let Some(join) = joins.iter().find(|join| join.source == Source::Law(law)) else { return Ok(None) };
            let [left, right] = join.ends();
            if left != right || !self.replays(join, |cited| presentation.contains(&cited))? {
                return Ok(None);
            }
            steps += join.steps.iter().flatten().count();
        }
        Ok(Some(Equivalent { steps }))
    }

    fn replays(&mut self, derivation: &Derivation, may_cite: impl Fn(FactId) -> bool) -> Limited<bool> {
        let premise = match derivation.source {
            Source::Law(id) => self.laws.sides(id),
            Source::Peak(peak) => [peak, peak],
        };
        if derivation.start != premise && derivation.start != reversed(premise) {
            return Ok(false);
        }
        for (mut term, steps) in derivation.start.into_iter().zip(&derivation.steps) {
            for step in steps {
                if !may_cite(step.by) {
                    return Ok(false);
                }
                let is_goal = &mut |_: &mut Store, result| result == step.result;
                if !self.rewrites(self.facts[step.by].sides, term, is_goal)? {
                    return Ok(false);
                }
                term = step.result;
            }
        }
        Ok(true)
    }

    /// Whether a step by the rule, anywhere in the term, has a result that `is_goal` accepts.
    fn rewrites(&mut self, rule: Sides, term: TermId, is_goal: &mut Goal) -> Limited<bool> {
        self.budget.tick()?;
        for place in 0..self.store.arity(term) {
            let in_context = &mut |store: &mut Store, result| {
                let whole = store.replace(term, &[place as u32], result, &[]);
                is_goal(store, whole)
            };
            let argument = self.store.arg(term, place);
            if deep(|| self.rewrites(rule, argument, in_context))? {
                return Ok(true);
            }
        }
        if self.store.kind(rule[0]) != self.store.kind(term) {
            return Ok(false);
        }
        for [lhs, rhs] in self.surrounded(rule, term) {
            let search =
                Matcher::default().solve(self.store, (lhs, term), Want::All, self.budget, &mut |store, found| {
                    let result = store.apply(rhs, found.bindings);
                    Ok(stop_if(is_goal(store, result)))
                })?;
            if search.is_break() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The rule, and if the term is a sum or a word, the rule beside new variables for the rest of that.
    fn surrounded(&mut self, rule: Sides, term: TermId) -> Vec<Sides> {
        let store = &mut *self.store;
        let axioms = store.axioms(term);
        let mut versions = vec![rule];
        if !axioms.assoc {
            return versions;
        }
        let op = store.op(term);
        let variables = store.variables(&rule);
        let unused = store.index_bound(&variables);
        let [before, after] = [unused, unused + 1].map(|index| store.variable(VarId::new(index), store.kind(term)));
        versions.push(rule.map(|side| store.make(op, &[side, after])));
        if !axioms.comm {
            versions.push(rule.map(|side| store.make(op, &[before, side])));
            versions.push(rule.map(|side| store.make(op, &[before, side, after])));
        }
        versions
    }
}

type Goal<'a> = dyn FnMut(&mut Store, TermId) -> bool + 'a;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::repair::fact::Step;
    use crate::testing::Example;

    /// Whether the law `f(f(X)) = g(X)` and `claim`, by these two steps from `f(f(f(X)))`, pass for the law alone.
    fn accepts(results: [&str; 2], claim: [&str; 2], presentation: &[usize]) -> bool {
        let mut example = Example::new("sort S . ops f g : S -> S . var X : S . eq f(f(X)) = g(X) .");
        let law = FactId::new(0);
        let steps = results.map(|text| vec![Step { by: law, result: example.term(text) }]);
        let derivation = Derivation::of_peak(example.term("f(f(f(X)))"), steps);
        let claim = Fact { sides: claim.map(|text| example.term(text)), derivation };
        let budget = &Budget::default();
        let laws = &Laws::of(example.module.subject(), &[], budget).unwrap().unwrap();
        let sides = laws.sides(laws.all[0]);
        let facts = &[Fact { sides, derivation: Derivation::of_law(laws.all[0], sides) }, claim];
        let presentation: Vec<FactId> = presentation.iter().map(|&index| FactId::new(index)).collect();
        Replay { laws, facts, store: &mut example.store, budget }.check(&presentation, &[]).unwrap().is_some()
    }

    #[test]
    fn a_wrong_step_a_wrong_conclusion_and_a_lost_law_are_refused() {
        let right = ["f(g(X))", "g(f(X))"];
        let wrong = ["f(g(X))", "g(g(X))"];
        assert!(accepts(right, right, &[0, 1]));
        assert!(!accepts(wrong, wrong, &[0, 1]));
        assert!(!accepts(right, wrong, &[0, 1]));
        assert!(!accepts(right, right, &[1]));
    }
}
