//! Local confluence by order-sorted critical pairs modulo the axioms (Jouannaud and Kirchner).
//!
//! Each left side, and each extension of one, is unified with each non-variable subterm of another. The two results of
//! such an overlap must have one normal form. That is enough only if no step takes from a term the sort by which a
//! variable matches it, and if neither built-in operations nor memberships act inside a left side.

use std::ops::ControlFlow;
use std::time::Duration;

use super::{Ascent, Checker, Extension, Finding, Unsure};
use crate::budget::{Budget, Halt, Limited};
use crate::matching::Matcher;
use crate::rewrite::{EquationId, Rewriter};
use crate::term::{Store, TermId};
use crate::unify::{Coverage, Problem, may_unify, unify};
use crate::util::{Set, Short, stop_if};

/// For one normal form, when termination is not known.
const PATIENCE: Duration = Duration::from_millis(200);
/// A tower in a left side is entered this far.
const HIGHEST_TOWER: u32 = 64;

/// A term with two normal forms, which these two equations lead to.
pub struct Peak {
    pub term: TermId,
    pub normal_forms: [TermId; 2],
    pub equations: [EquationId; 2],
}

pub enum Doubt {
    /// Not all overlaps of these equations could be listed.
    Unlisted([EquationId; 2]),
    /// An overlap of these equations has no normal form.
    Endless([EquationId; 2]),
    /// The first equation raises a sort, and a variable of the second may then stop matching.
    LostSort([EquationId; 2]),
    /// Its normal forms differ, but they agree once each variable is taken to be the identity or not.
    JoinsByCases(Peak),
}

struct Survey {
    pairs: usize,
    smallest: Option<Peak>,
    doubt: Option<Unsure>,
    seen: Set<[TermId; 2]>,
    terminates: bool,
}

impl Checker {
    pub(super) fn confluent(
        &mut self,
        terminates: bool,
        ascents: &[Ascent],
        budget: &Budget,
    ) -> Limited<Finding<usize, Peak>> {
        let mut survey = Survey { pairs: 0, smallest: None, doubt: None, seen: Set::default(), terminates };
        let mut rules: Vec<Extension> = Vec::new();
        for equation in
            self.theory.equation_ids().filter(|&number| self.theory.equations[number].executable).collect::<Vec<_>>()
        {
            let plain = self.plain(equation);
            for extension in self.extensions(equation) {
                if !Matcher::default().subsumes(&mut self.store, &plain.sides, &extension.sides, budget)? {
                    rules.push(extension);
                }
            }
            rules.push(plain);
        }
        rules.sort_by_key(|rule| rule.rest.len());
        for (later, first) in rules.iter().enumerate() {
            for second in rules[..=later]
                .iter()
                .filter(|second| [first, second].iter().any(|rule| self.own.contains(&rule.equation)))
                .collect::<Vec<_>>()
            {
                self.overlap(first, second, true, &mut survey, budget)?;
                self.overlap(second, first, false, &mut survey, budget)?;
                if let Some(peak) = survey.smallest {
                    return Ok(Finding::No(peak));
                }
            }
        }
        let losable = self.losable_sorts(ascents, budget)?;
        for rule in rules.iter().filter(|rule| rule.rest.is_empty()) {
            for variable in self.store.variables(&rule.sides[..1]) {
                if losable.contains(&self.store.sort(variable)) {
                    self.overlap_variable(rule, variable, ascents, &mut survey, budget)?;
                }
                if let Some(peak) = survey.smallest {
                    return Ok(Finding::No(peak));
                }
            }
        }
        let computing = self.own.clone().into_iter().find(|&number| self.computes(self.theory.equations[number].lhs));
        let doubt = self.memberships_matter().then_some(Unsure::Memberships).or(computing.map(Unsure::Builtin));
        Ok(doubt.or(survey.doubt).map_or(Finding::Yes(survey.pairs), Finding::Unknown))
    }

    /// Puts in the place of `variable` the left sides that can lose its sort. Deeper steps are not tried, so doubt stays.
    fn overlap_variable(
        &mut self,
        outer: &Extension,
        variable: TermId,
        ascents: &[Ascent],
        survey: &mut Survey,
        budget: &Budget,
    ) -> Limited<()> {
        let ([lhs, rhs], sort) = (outer.sides, self.store.sort(variable));
        for &Ascent { equation, mut sides, .. } in ascents.iter().filter(|ascent| ascent.sort == sort) {
            let store = &mut self.store;
            let own = store.variables(&outer.sides);
            store.shift(&mut sides, store.index_bound(&own));
            let replaced = store.replace(lhs, &store.position(lhs, variable).unwrap_or_default(), sides[1], &[]);
            self.join_all([lhs, rhs, replaced, variable, sides[0]], [outer.equation, equation], survey, budget)?;
        }
        let cause = ascents.iter().find(|ascent| ascent.sort == sort).unwrap_or(&ascents[0]);
        survey.doubt.get_or_insert(Unsure::Pairs(Doubt::LostSort([cause.equation, outer.equation])));
        Ok(())
    }

    /// Overlaps `inner` on the subterms of `outer`. An extended `outer` adds nothing below its top.
    fn overlap(
        &mut self,
        outer: &Extension,
        inner: &Extension,
        at_top: bool,
        survey: &mut Survey,
        budget: &Budget,
    ) -> Limited<()> {
        let [lhs, rhs] = outer.sides;
        let equations = [outer.equation, inner.equation];
        let subterms = if outer.rest.is_empty() { self.store.subterms(&[lhs]) } else { vec![lhs] };
        for subterm in subterms.into_iter().filter(|&subterm| at_top || subterm != lhs) {
            let store = &mut self.store;
            budget.tick()?;
            let same_tower = store.axioms(subterm).iter && store.op(subterm) == store.op(inner.sides[0]);
            let height = if same_tower { store.small_count(subterm).unwrap_or(u32::MAX) } else { 1 };
            if height > HIGHEST_TOWER {
                survey.doubt = Some(Unsure::Pairs(Doubt::Unlisted(equations)));
            }
            for above in 0..height.min(HIGHEST_TOWER) {
                let store = &mut self.store;
                let mut sides = inner
                    .sides
                    .map(|side| if same_tower { store.iterate(store.op(subterm), above.into(), side) } else { side });
                if store.is_variable(subterm)
                    || store.kind(subterm) != store.kind(sides[0])
                    || !may_unify(store, subterm, sides[0])
                {
                    continue;
                }
                let own = store.variables(&outer.sides);
                store.shift(&mut sides, store.index_bound(&own));
                let replaced = store.replace(lhs, &store.position(lhs, subterm).unwrap_or_default(), sides[1], &[]);
                match self.join_all([lhs, rhs, replaced, subterm, sides[0]], equations, survey, budget) {
                    Err(Halt::Time) if survey.smallest.is_some() => return Ok(()),
                    outcome => outcome?,
                }
            }
        }
        Ok(())
    }

    /// `terms` are the outer left side, its two results, and the two terms to unify.
    fn join_all(
        &mut self,
        mut terms: [TermId; 5],
        equations: [EquationId; 2],
        survey: &mut Survey,
        budget: &Budget,
    ) -> Limited<()> {
        let variables = &self.store.renumber(&mut terms);
        let conditional = equations.into_iter().find(|&number| self.is_conditional(number));
        let (problem, rewriter) =
            (Problem { equations: &[(terms[3], terms[4])], variables, guards: None }, &mut self.rewriter);
        let coverage = unify(&mut self.store, problem, budget, &mut |store, values| {
            let mut peak = [terms[0], terms[1], terms[2]];
            store.apply_all(&mut peak, values);
            let [term, left, right] = peak;
            if left == right {
                return Ok(ControlFlow::Continue(()));
            }
            survey.pairs += 1;
            let budget = if survey.terminates { budget.clone() } else { budget.clone().within(PATIENCE) };
            let normal_forms = match normal_forms(rewriter, store, [left, right], &budget) {
                Ok([left, right]) if left == right => return Ok(ControlFlow::Continue(())),
                Ok(normal_forms) => normal_forms,
                Err(halt) if halt == Halt::Interrupt || survey.terminates => return Err(halt),
                Err(_) => {
                    survey.doubt = Some(Unsure::Pairs(Doubt::Endless(equations)));
                    return Ok(ControlFlow::Break(()));
                }
            };
            store.keep();
            let peak = Peak { term, normal_forms, equations };
            if let Some(number) = conditional {
                survey.doubt = Some(Unsure::Conditional(number));
            } else if !survey.seen.insert(normal_forms) {
            } else if joins_by_cases(rewriter, store, normal_forms, &budget)? {
                survey.doubt.get_or_insert(Unsure::Pairs(Doubt::JoinsByCases(peak)));
            } else if survey.smallest.as_ref().is_none_or(|known| store.size(term) < store.size(known.term)) {
                survey.smallest = Some(peak);
            }
            Ok(stop_if(conditional.is_some()))
        });
        if let Ok(Coverage::Incomplete) | Err(Halt::Unsupported(_)) = coverage {
            survey.doubt = Some(Unsure::Pairs(Doubt::Unlisted(equations)));
            return Ok(());
        }
        coverage.map(drop)
    }
}

fn normal_forms(
    rewriter: &mut Rewriter,
    store: &mut Store,
    [left, right]: [TermId; 2],
    budget: &Budget,
) -> Limited<[TermId; 2]> {
    Ok([rewriter.normalize(store, left, budget)?, rewriter.normalize(store, right, budget)?])
}

/// Splits one variable after another into its cases, until the two sides have one normal form.
fn joins_by_cases(rewriter: &mut Rewriter, store: &mut Store, sides: [TermId; 2], budget: &Budget) -> Limited<bool> {
    let sides = normal_forms(rewriter, store, sides, budget)?;
    if sides[0] == sides[1] {
        return Ok(true);
    }
    let split = store
        .variables(&sides)
        .into_iter()
        .find_map(|variable| Some((store.as_variable(variable)?, cases(store, variable)?)));
    let Some((index, cases)) = split else { return Ok(false) };
    for case in cases {
        let mut substitution = vec![TermId::NONE; index.index() + 1];
        substitution[index] = case;
        let instances = sides.map(|side| store.apply(side, &substitution));
        if !joins_by_cases(rewriter, store, instances, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// An identity, and the variable at lower sorts, if every ground term of the variable's sort is one or the other.
fn cases(store: &mut Store, variable: TermId) -> Option<Short<TermId>> {
    let (signature, sort, index) = (store.signature().clone(), store.sort(variable), store.as_variable(variable)?);
    let op = signature.ops().find(|&op| store.may_vanish_under(op, variable) && signature.op(op).axioms.is_ac())?;
    let identity =
        store.identity(op).filter(|&identity| store.arity(identity) == 0 && !signature.sorts.is_kind(sort))?;
    let solid = signature.sorts.maximal(signature.sorts.below(sort).filter(|&lower| !store.has_sort(identity, lower)));
    let is_solid = |sort| solid.iter().any(|&upper| signature.leq(sort, upper));
    let stays_solid = solid.iter().all(|&a| solid.iter().all(|&b| is_solid(signature.least_sort(op, &[a, b]))));
    let others = signature
        .ops()
        .filter(|&other| other != op && other != store.op(identity))
        .filter(|&other| signature.op(other).builtin.is_none());
    let covered = others
        .flat_map(|other| &signature.op(other).declarations)
        .all(|d| !signature.leq(d.range, sort) || is_solid(d.range));
    (stays_solid && covered)
        .then(|| solid.iter().map(|&lower| store.variable(index, lower)).chain([identity]).collect())
}
