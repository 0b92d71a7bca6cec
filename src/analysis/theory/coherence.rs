//! Coherence: narrowing sees every step that rewriting can take.
//!
//! Rewriting applies an equation to a part of a sum or of a tower. Narrowing does not, so the extension of each form of
//! a variant equation must be an instance of some variant equation's left side.

use super::checker::{ByTop, Checker};
use super::finding::Finding;
use super::inventory::{Feature, Handled, Theorem};
use super::rule::Rule;
use super::scope::Subject;
use super::sorts::has_sorted_instance;
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::rewrite::EquationId;
use crate::term::{Store, TermId};

pub struct Coherent {
    /// The number of equations that need an extension.
    pub extended: usize,
    /// Not needed where there is nothing to extend.
    _handled: Option<Handled<Self>>,
}

impl Theorem for Coherent {
    const HANDLES: &[Feature] = &[
        Feature::Condition,
        Feature::Owise,
        Feature::Comparison,
        Feature::BuiltinOnLeft,
        Feature::BuiltinOnRight,
        Feature::OverloadedBuiltin,
        Feature::Strategy,
        Feature::RewrittenIdentity,
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

pub struct Incoherent {
    /// Rewriting takes these steps, and narrowing does not.
    pub missing: Vec<Rule>,
    pub remedy: Remedy,
    _handled: Handled<Coherent>,
}

pub enum Remedy {
    /// These equations cover the missing steps, and need no extension themselves.
    Add(Vec<Rule>),
    /// The extension of this equation calls for another, and so on.
    Endless(EquationId),
}

/// The equations that would make the theory coherent, as terms of `target`. There are none if no such set is known.
pub fn missing_extensions(subject: Subject, target: &mut Store, budget: &Budget) -> Limited<Vec<Rule>> {
    let mut checker = Checker::new(subject, budget)?;
    let Finding::No(Incoherent { remedy: Remedy::Add(mut rules), .. }) = check(&mut checker, budget)? else {
        return Ok(Vec::new());
    };
    for rule in &mut rules {
        let mut sides = rule.sides();
        target.import(&checker.store, &mut sides);
        [rule.lhs, rule.rhs] = sides;
    }
    Ok(rules)
}

pub(super) fn check(checker: &mut Checker, budget: &Budget) -> Limited<Finding<Coherent, Incoherent>> {
    let theory = checker.theory.clone();
    let present = theory.variant_equations().map(|id| (theory.equations[id].lhs, theory.equations[id].lhs));
    let mut cover = Cover { present: ByTop::new(&checker.store, present), added: Vec::new() };
    let mut extended = 0;
    let mut is_unstable = false;
    for id in theory.variant_equations() {
        let mut extensions = Vec::new();
        for form in Rule::written(&theory, id).forms(&mut checker.store, budget)? {
            extensions.extend(extensions_of(checker, &form, budget)?);
        }
        extended += usize::from(!extensions.is_empty());
        is_unstable |= !checker.store.is_stable(theory.equations[id].lhs);
        cover.add_uncovered(&mut checker.store, extensions, budget)?;
    }
    if extended == 0 && !is_unstable {
        return Ok(Finding::Yes(Coherent { extended, _handled: None }));
    }
    let handled = match checker.inventory.admit() {
        Ok(handled) => handled,
        Err(obstacle) => return Ok(obstacle.into()),
    };
    if cover.added.is_empty() {
        return Ok(Finding::Yes(Coherent { extended, _handled: Some(handled) }));
    }
    let missing = cover.added.clone();
    let remedy = remedy(checker, cover, budget)?;
    Ok(Finding::No(Incoherent { missing, remedy, _handled: handled }))
}

fn extensions_of(checker: &mut Checker, rule: &Rule, budget: &Budget) -> Limited<Vec<Rule>> {
    let axioms = checker.store.axioms(rule.lhs);
    if axioms.iter {
        return Ok(vec![rule.raised(&mut checker.store)]);
    }
    if !axioms.assoc {
        return Ok(Vec::new());
    }
    // An equation that is only about error terms is meant for sums of them.
    let mut sorts = checker.rest_sorts(rule.lhs);
    if !has_sorted_instance(&mut checker.store, rule.lhs, budget)? {
        sorts = [checker.store.kind(rule.lhs)][..].into();
    }
    Ok(rule.extensions(&mut checker.store, &sorts))
}

/// Advice must end, so the suggested equations are put to the same test.
fn remedy(checker: &mut Checker, mut cover: Cover, budget: &Budget) -> Limited<Remedy> {
    if first_open(checker, &cover, budget)?.is_none() {
        return Ok(Remedy::Add(cover.added));
    }

    // Two rests of one sort need not make a rest of that sort. They do make one of its kind.
    for rule in std::mem::take(&mut cover.added) {
        let widened = rule.with_rest_at_the_kind(&mut checker.store);
        cover.add_uncovered(&mut checker.store, vec![widened], budget)?;
    }
    Ok(match first_open(checker, &cover, budget)? {
        Some(equation) => Remedy::Endless(equation),
        None => Remedy::Add(cover.added),
    })
}

/// The equation of the first added rule that would need an extension of its own.
fn first_open(checker: &mut Checker, cover: &Cover, budget: &Budget) -> Limited<Option<EquationId>> {
    for rule in &cover.added {
        for form in rule.clone().forms(&mut checker.store, budget)? {
            for extension in extensions_of(checker, &form, budget)? {
                if !cover.covers(&mut checker.store, extension.lhs, budget)? {
                    return Ok(Some(rule.equation));
                }
            }
        }
    }
    Ok(None)
}

/// The left sides that narrowing has, and the extensions that it would need too.
struct Cover {
    present: ByTop<TermId>,
    added: Vec<Rule>,
}

impl Cover {
    fn covers(&self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<bool> {
        let mut matcher = Matcher::default();
        for lhs in self.present.matching(store, term).into_iter().chain(self.added.iter().map(|rule| rule.lhs)) {
            if store.kind(lhs) == store.kind(term) && matcher.subsumes(store, &[lhs], &[term], budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn add_uncovered(&mut self, store: &mut Store, extensions: Vec<Rule>, budget: &Budget) -> Limited<()> {
        for extension in extensions {
            if !self.covers(store, extension.lhs, budget)? {
                self.added.push(extension);
            }
        }
        Ok(())
    }
}
