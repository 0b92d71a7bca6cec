//! Local confluence, by the critical pair lemma: the two results of each overlap must have a common reduct.
//!
//! Each pair is normalised first. In a terminating theory that decides it. Otherwise two normal forms only refute
//! confluence, and the pair goes to a search (`join`).

use std::time::Duration;

use super::cases::joins_by_cases;
use super::checker::Checker;
use super::finding::{Finding, Peak, Unsure};
use super::inventory::{Feature, Handled, Inventory, Theorem};
use super::join::{Meeting, meet};
use super::overlaps::{self, Overlap};
use super::steps::Steps;
use super::termination::Terminating;
use crate::budget::{Budget, Halt, Limited};
use crate::rewrite::Rewriter;
use crate::term::{Store, TermId};
use crate::unify::Coverage;
use crate::util::{Flow, Set};

/// For the normal forms of one pair, when termination is not known.
const PATIENCE: Duration = Duration::from_millis(100);
/// The rounds of the search for a common reduct. Every pair gets each before any gets the next.
const ROUNDS: [usize; 3] = [30, 300, 3000];

/// No overlap gives two different terms, so it does not matter how those would be rewritten.
pub struct NoCriticalPair;

impl Theorem for NoCriticalPair {
    const HANDLES: &[Feature] = &[
        Feature::Comparison,
        Feature::BuiltinOnRight,
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

/// Each critical pair is joined, by steps that hold for its instances too.
pub struct AllJoined;

impl Theorem for AllJoined {
    const HANDLES: &[Feature] = &[
        Feature::BuiltinOnRight,
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

pub enum LocallyConfluent {
    NoCriticalPair { _handled: Handled<NoCriticalPair> },
    AllJoined { pairs: usize, _handled: Handled<AllJoined> },
}

/// The results of the peak are two normal forms.
pub struct NotConfluent {
    pub peak: Peak,
    _handled: Handled<Self>,
}

impl Theorem for NotConfluent {
    const HANDLES: &[Feature] = &[
        Feature::Membership,
        Feature::BuiltinOnLeft,
        Feature::BuiltinOnRight,
        Feature::OverloadedBuiltin,
        Feature::VariableLeftSide,
        Feature::CollapsingLeftSide,
        Feature::RaisedSort,
        Feature::ErrorTerms,
        Feature::PlainEquation,
        Feature::Associativity,
        Feature::Iteration,
    ];
}

/// The results of the peak have no common reduct, and [`Steps`] knows every step that they can take.
pub struct StaysApart;

impl Theorem for StaysApart {
    const HANDLES: &[Feature] =
        &[Feature::RaisedSort, Feature::ErrorTerms, Feature::PlainEquation, Feature::Associativity];
}

pub enum NotLocallyConfluent {
    /// The theory terminates (Newman's lemma), or each normal form is only one step from the peak.
    TwoNormalForms(NotConfluent),
    StaysApart {
        peak: Peak,
        _handled: Handled<StaysApart>,
    },
}

pub struct Confluence {
    pub local: Finding<LocallyConfluent, NotLocallyConfluent>,
    /// Two normal forms that do not refute local confluence.
    pub refuted: Option<NotConfluent>,
}

pub(super) fn check(checker: &mut Checker, terminating: Option<&Terminating>, budget: &Budget) -> Limited<Confluence> {
    // Without one of these premises, no critical pair could lead to a verdict.
    if let (Err(obstacle), Err(_)) =
        (checker.inventory.admit::<NoCriticalPair>(), checker.inventory.admit::<NotConfluent>())
    {
        return Ok(Confluence { local: obstacle.into(), refuted: None });
    }
    let mut survey = Survey::new(terminating);
    let outcome = survey.run(checker, budget);
    let local = Finding::settle(outcome)?;
    let handled = checker.inventory.admit().ok().filter(|_| !local.is_no());
    let refuted = survey.split.zip(handled).map(|(peak, handled)| NotConfluent { peak, _handled: handled });
    Ok(Confluence { local, refuted })
}

/// How the critical pairs are normalised.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Normalising {
    Ends,
    WithPatience,
    /// One try ran out of patience, and others would too.
    GivenUp,
}

struct Survey {
    normalising: Normalising,
    pairs: usize,
    seen: Set<[TermId; 2]>,
    /// The smallest peak with two normal forms that refute local confluence.
    fault: Option<Peak>,
    /// The smallest peak with two normal forms that may not.
    split: Option<Peak>,
    /// The pairs that normalising has not settled.
    unjoined: Vec<Peak>,
    doubt: Option<Unsure>,
}

impl Survey {
    fn new(terminating: Option<&Terminating>) -> Self {
        let normalising = if terminating.is_some() { Normalising::Ends } else { Normalising::WithPatience };
        Self {
            normalising,
            pairs: 0,
            seen: Set::default(),
            fault: None,
            split: None,
            unjoined: Vec::new(),
            doubt: None,
        }
    }

    fn run(
        &mut self,
        checker: &mut Checker,
        budget: &Budget,
    ) -> Limited<Finding<LocallyConfluent, NotLocallyConfluent>> {
        let mut overlaps = overlaps::between_left_sides(checker, budget)?;
        let at_variables = overlaps::at_variables(checker, budget)?;
        overlaps.extend(at_variables.overlaps);
        self.doubt = at_variables.doubt.map(Unsure::LostSort);

        for overlap in &overlaps {
            let outcome = self.normalize_all(checker, overlap, budget);
            if let Some(peak) = self.fault.filter(|_| outcome != Err(Halt::Interrupt)) {
                return Ok(two_normal_forms(&checker.inventory, peak));
            }
            outcome?;
        }
        if let Some(fault) = self.search(checker, budget)? {
            return Ok(Finding::No(fault));
        }
        Ok(self.conclude(&checker.inventory))
    }

    fn normalize_all(&mut self, checker: &mut Checker, overlap: &Overlap, budget: &Budget) -> Limited<()> {
        let Checker { store, rewriter, .. } = checker;
        let coverage = overlap.critical_pairs(store, budget, &mut |store, peak| {
            self.pairs += 1;
            self.normalize(rewriter, store, peak, budget)?;
            Ok(Flow::Continue(()))
        })?;
        if coverage == Coverage::Incomplete {
            self.doubt = Some(Unsure::Unlisted(overlap.equations()));
        }
        Ok(())
    }

    fn normalize(&mut self, rewriter: &mut Rewriter, store: &mut Store, peak: Peak, budget: &Budget) -> Limited<()> {
        let normal_forms = self.normal_forms(rewriter, store, peak.results, budget)?;
        if normal_forms.is_some_and(|[left, right]| left == right) {
            return Ok(());
        }
        store.keep();
        if !self.seen.insert(peak.results) {
            return Ok(());
        }
        let Some(results) = normal_forms else {
            self.unjoined.push(peak);
            return Ok(());
        };
        let normalised = Peak { results, ..peak };
        if self.patiently(budget, |budget| joins_by_cases(rewriter, store, results, budget))? == Some(true) {
            self.doubt = Some(Unsure::JoinsByCases(normalised));
        } else if self.normalising == Normalising::Ends || results == peak.results {
            keep_smaller(store, &mut self.fault, normalised);
        } else {
            keep_smaller(store, &mut self.split, normalised);
            self.unjoined.push(peak);
        }
        Ok(())
    }

    fn normal_forms(
        &mut self,
        rewriter: &mut Rewriter,
        store: &mut Store,
        [left, right]: [TermId; 2],
        budget: &Budget,
    ) -> Limited<Option<[TermId; 2]>> {
        self.patiently(budget, |budget| {
            Ok([rewriter.normalize(store, left, budget)?, rewriter.normalize(store, right, budget)?])
        })
    }

    /// Runs `work`, which normalises terms. There is no result if that does not seem to end.
    fn patiently<R>(&mut self, budget: &Budget, work: impl FnOnce(&Budget) -> Limited<R>) -> Limited<Option<R>> {
        let outcome = match self.normalising {
            Normalising::Ends => return work(budget).map(Some),
            Normalising::WithPatience => work(&budget.clone().within(PATIENCE)),
            Normalising::GivenUp => return Ok(None),
        };
        if outcome.as_ref().is_err_and(|&halt| halt != Halt::Loop) {
            budget.check()?;
            self.normalising = Normalising::GivenUp;
        }
        Ok(outcome.ok())
    }

    /// Takes the pairs that can be joined from `unjoined`, until one is found that cannot.
    fn search(&mut self, checker: &mut Checker, budget: &Budget) -> Limited<Option<NotLocallyConfluent>> {
        let mut steps = Steps::new(checker);
        self.unjoined.sort_by_key(|peak| checker.store.size(peak.term));
        for rounds in ROUNDS {
            for peak in std::mem::take(&mut self.unjoined) {
                match (meet(&mut steps, &mut checker.store, peak.results, rounds, budget)?, checker.inventory.admit()) {
                    (Meeting::Joined, _) => {}
                    (Meeting::Apart, Ok(handled)) => {
                        return Ok(Some(NotLocallyConfluent::StaysApart { peak, _handled: handled }));
                    }
                    _ => self.unjoined.push(peak),
                }
            }
        }
        Ok(None)
    }

    fn conclude(&mut self, inventory: &Inventory) -> Finding<LocallyConfluent, NotLocallyConfluent> {
        let proof = match self.pairs {
            0 => inventory.admit().map(|handled| LocallyConfluent::NoCriticalPair { _handled: handled }),
            pairs => inventory.admit().map(|handled| LocallyConfluent::AllJoined { pairs, _handled: handled }),
        };
        let doubt = self.unjoined.first().map(|&peak| Unsure::Unjoined(peak)).or(self.doubt.take());
        match (proof, doubt) {
            (Err(obstacle), _) => obstacle.into(),
            (Ok(_), Some(doubt)) => Finding::Unknown(doubt),
            (Ok(proof), None) => Finding::Yes(proof),
        }
    }
}

fn two_normal_forms(inventory: &Inventory, peak: Peak) -> Finding<LocallyConfluent, NotLocallyConfluent> {
    match inventory.admit() {
        Ok(handled) => Finding::No(NotLocallyConfluent::TwoNormalForms(NotConfluent { peak, _handled: handled })),
        Err(obstacle) => obstacle.into(),
    }
}

fn keep_smaller(store: &Store, smallest: &mut Option<Peak>, peak: Peak) {
    if smallest.is_none_or(|known| store.size(peak.term) < store.size(known.term)) {
        *smallest = Some(peak);
    }
}
