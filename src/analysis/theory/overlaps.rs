//! Order-sorted critical pairs modulo the axioms (Jouannaud and Kirchner).
//!
//! Each left side, and each extension of one, is unified with each non-variable subterm of another. A step that raises a
//! sort also overlaps a variable, which may then stop matching.

use super::checker::{ByTop, Checker};
use super::error_terms::lower_to_proper_sorts;
use super::finding::Peak;
use super::rule::Rule;
use crate::budget::{Budget, Halt, Limited};
use crate::matching::Matcher;
use crate::rewrite::EquationId;
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::unify::{Coverage, Problem, may_unify, unify};
use crate::util::{Flow, Set, index_type};

/// A tower in a left side is entered this far.
const HIGHEST_TOWER: u32 = 64;

index_type! {
    /// A place in [`Rules::all`].
    struct RuleId(u32);
}

/// A subterm of a left side, at one of its positions.
struct Site {
    term: TermId,
    position: Vec<u32>,
}

impl Site {
    /// Those that are no variables, from the top down. Without termination, equal subterms can have different fates.
    fn all(store: &Store, lhs: TermId) -> Vec<Self> {
        let mut sites = vec![Self { term: lhs, position: Vec::new() }];
        let mut next = 0;
        while let Some(parent) = sites.get(next) {
            next += 1;
            let is_unordered = store.axioms(parent.term).comm;
            let arguments = store.args(parent.term);
            let above = parent.position.clone();
            for (place, &term) in (0..).zip(arguments) {
                let is_twin = is_unordered && arguments[..place as usize].last() == Some(&term);
                if !is_twin {
                    sites.push(Self { term, position: [&above[..], &[place]].concat() });
                }
            }
        }
        sites.retain(|site| !store.is_variable(site.term));
        sites
    }
}

/// Two steps that compete wherever the two terms of `equation` are equal.
pub struct Overlap {
    peak: Peak,
    equation: (TermId, TermId),
    /// Whether this overlap stands for all that it should.
    coverage: Coverage,
}

impl Overlap {
    /// `inner`, given by its sides, is applied at `site` of the left side of `outer`.
    fn new(store: &mut Store, outer: &Rule, site: &Site, inner: EquationId, mut sides: [TermId; 2]) -> Self {
        let taken = store.variables(&outer.sides());
        store.shift(&mut sides, store.index_bound(&taken));
        let rewritten = store.replace(outer.lhs, &site.position, sides[1], &[]);
        store.keep();
        let peak = Peak { term: outer.lhs, results: [outer.rhs, rewritten], equations: [outer.equation, inner] };
        Self { peak, equation: (site.term, sides[0]), coverage: Coverage::Complete }
    }

    pub fn equations(&self) -> [EquationId; 2] {
        self.peak.equations
    }

    /// Hands out the most general peaks whose two results differ.
    pub fn critical_pairs(
        &self,
        store: &mut Store,
        budget: &Budget,
        receiver: &mut dyn FnMut(&mut Store, Peak) -> Limited<Flow>,
    ) -> Limited<Coverage> {
        let Peak { term, results, equations } = self.peak;
        let mut terms = [term, results[0], results[1], self.equation.0, self.equation.1];
        let variables = store.renumber(&mut terms);
        let problem = Problem { equations: &[(terms[3], terms[4])], variables: &variables, guards: None };
        let coverage = unify(store, problem, budget, &mut |store, values| {
            let mut instances = [terms[0], terms[1], terms[2]].map(|term| store.apply(term, values));
            lower_to_proper_sorts(store, &mut instances);
            let [term, left, right] = instances;
            if left == right {
                return Ok(Flow::Continue(()));
            }
            receiver(store, Peak { term, results: [left, right], equations })
        });
        match coverage {
            Ok(Coverage::Complete) => Ok(self.coverage),
            Err(Halt::Unsupported(_)) => Ok(Coverage::Incomplete),
            other => other,
        }
    }
}

/// The equations in scope as written, and then their extensions.
struct Rules {
    all: Vec<Rule>,
    by_top: ByTop<RuleId>,
}

impl Rules {
    fn new(checker: &mut Checker, budget: &Budget) -> Limited<Self> {
        let mut all: Vec<Rule> = checker.scope.equations.iter().map(|&id| Rule::written(&checker.theory, id)).collect();
        let store = &mut checker.store;
        // Where a left side is an error term, the user cares about sums of those.
        let is_error = |lhs: TermId| store.signature().sorts.is_kind(store.sort(lhs));
        let partial: Set<OpId> = all.iter().filter(|rule| is_error(rule.lhs)).map(|rule| store.op(rule.lhs)).collect();
        for written in all.clone() {
            for form in written.clone().forms(&mut checker.store, budget)? {
                if !checker.store.axioms(form.lhs).assoc {
                    continue;
                }
                let mut sorts = checker.rest_sorts(form.lhs);
                if partial.contains(&checker.store.op(form.lhs)) {
                    sorts = [checker.store.kind(form.lhs)][..].into();
                }
                for extension in form.extensions(&mut checker.store, &sorts) {
                    if !Matcher::default().subsumes(&mut checker.store, &written.sides(), &extension.sides(), budget)? {
                        all.push(extension);
                    }
                }
            }
        }
        let by_top = ByTop::new(&checker.store, RuleId::enumerate(&all).map(|(id, rule)| (rule.lhs, id)));
        Ok(Self { all, by_top })
    }
}

/// The overlaps at non-variable subterms that involve an equation of the user's. Those of earlier and of unextended
/// equations come first, because their peaks are the easiest to read.
pub fn between_left_sides(checker: &mut Checker, budget: &Budget) -> Limited<Vec<Overlap>> {
    let rules = Rules::new(checker, budget)?;
    let store = &mut checker.store;
    let mut found: Vec<(RuleId, Overlap)> = Vec::new();
    for (outer_id, outer) in RuleId::enumerate(&rules.all) {
        // An extension has nothing new below its top.
        let mut sites = Site::all(store, outer.lhs);
        sites.retain(|site| outer.rest.is_empty() || site.position.is_empty());
        for site in sites {
            let subterm = site.term;
            for inner_id in rules.by_top.unifying(store, subterm) {
                budget.tick()?;
                let inner = &rules.all[inner_id];
                if [outer, inner].iter().all(|rule| !checker.scope.own.contains(&rule.equation)) {
                    continue;
                }
                let mut overlaps = inside_tower(store, outer, &site, inner);
                // Two rules meet at their tops in the same way whichever is the outer one.
                let is_mirrored = subterm == outer.lhs && inner_id > outer_id;
                if !is_mirrored && may_unify(store, subterm, inner.lhs) {
                    overlaps.push(Overlap::new(store, outer, &site, inner.equation, inner.sides()));
                }
                found.extend(overlaps.into_iter().map(|overlap| (outer_id.max(inner_id), overlap)));
            }
        }
    }
    found.sort_by_key(|&(later, _)| later);
    Ok(found.into_iter().map(|(_, overlap)| overlap).collect())
}

/// A tower is one node, so the overlaps at its inner levels are found by raising the inner rule to the top.
fn inside_tower(store: &mut Store, outer: &Rule, site: &Site, inner: &Rule) -> Vec<Overlap> {
    let tower = site.term;
    let mut overlaps = Vec::new();
    if !store.axioms(tower).iter {
        return overlaps;
    }
    let op = store.op(tower);
    let height = store.small_count(tower).unwrap_or(u32::MAX);
    for above in 1..height.min(HIGHEST_TOWER) {
        let sides = inner.sides().map(|side| store.iterate(op, above.into(), side));
        overlaps.push(Overlap::new(store, outer, site, inner.equation, sides));
    }
    if let Some(last) = overlaps.last_mut().filter(|_| height > HIGHEST_TOWER) {
        last.coverage = Coverage::Incomplete;
    }
    overlaps
}

/// The overlaps at variables whose sort a step can take away.
pub struct AtVariables {
    /// Those where the step is at the top of the variable's value.
    pub overlaps: Vec<Overlap>,
    /// An equation that raises a sort, and one with such a variable. Deeper steps are not listed, so a doubt stays.
    pub doubt: Option<[EquationId; 2]>,
}

pub fn at_variables(checker: &mut Checker, budget: &Budget) -> Limited<AtVariables> {
    let mut found = AtVariables { overlaps: Vec::new(), doubt: None };
    let Checker { store, losses, .. } = checker;
    let Some(any_ascent) = losses.ascents.first() else { return Ok(found) };
    for &id in &checker.scope.equations {
        let outer = Rule::written(&checker.theory, id);
        for variable in store.variables(&[outer.lhs]) {
            let sort = store.sort(variable);
            if !losses.is_losable(sort) {
                continue;
            }
            let site =
                Site { term: variable, position: store.position(outer.lhs, variable).unwrap_or_default().to_vec() };
            for ascent in losses.ascents.iter().filter(|ascent| ascent.sort == sort) {
                budget.tick()?;
                found.overlaps.push(Overlap::new(store, &outer, &site, ascent.equation, ascent.sides));
                found.doubt.get_or_insert([ascent.equation, id]);
            }
            found.doubt.get_or_insert([any_ascent.equation, id]);
        }
    }
    Ok(found)
}
