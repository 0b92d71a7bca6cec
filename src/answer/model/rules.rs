//! How many variants each rule of a model has, which terms cause them, and how many a cure would leave.

use std::cmp::Reverse;
use std::rc::Rc;

use super::builder::{Builder, Side, Vocabulary};
use super::cure;
use crate::analysis::census::{Census, Count, Entry};
use crate::budget::{Budget, Limited};
use crate::module::{Module, with_extras};
use crate::syntax::{Diagnostic, Span};
use crate::tamarin::Model;
use crate::tamarin::tree::{Modulo, Rule, Word};
use crate::term::{Store, TermId, Variable};

/// From this many variants on, a rule is large.
const LARGE: u64 = 40;
/// No model can declare this name.
const JOIN: &str = "rule-terms";

pub struct RuleCount {
    pub name: Word,
    /// `left` or `right`, for a rule with two sides.
    pub side: Option<&'static str>,
    pub count: Count,
    pub variables: Vec<Variable>,
    /// The terms that have several variants alone, largest first.
    pub causes: Vec<(TermId, Count)>,
    /// Those that help a large rule.
    pub cures: Vec<Cure>,
}

/// With these variables fresh, a rule has so many variants.
pub struct Cure {
    pub variables: Vec<TermId>,
    pub count: Count,
}

impl RuleCount {
    pub fn is_large(&self) -> bool {
        is_large(self.count)
    }
}

fn is_large(count: Count) -> bool {
    !count.is_exact() || count.number() >= LARGE
}

pub struct RuleCounts {
    /// It has the rules' constants too.
    pub module: Rc<Module>,
    pub store: Store,
    /// Largest first.
    pub counted: Vec<RuleCount>,
    /// The rules whose terms could not be made, each with the reason.
    pub skipped: Vec<(Word, Diagnostic)>,
}

/// One side of a rule, while it is being counted.
struct Instance<'a> {
    rule: &'a Rule,
    side: Option<&'static str>,
    variables: Vec<Variable>,
    terms: Vec<TermId>,
    received: Vec<TermId>,
    has_diff: bool,
}

impl<'a> Instance<'a> {
    fn of(
        rule: &'a Rule,
        side: Side,
        vocabulary: &Vocabulary,
        store: &mut Store,
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        let mut builder = Builder::new(vocabulary, store, side, budget);
        let terms = builder.rule(side.of(rule))?;
        let received = builder.terms(side.of(rule).received())?;
        Ok(Self { rule, side: None, variables: builder.variables, terms, received, has_diff: builder.has_met_diff })
    }

    /// The rule, or its two sides.
    fn all_of(
        rule: &'a Rule,
        vocabulary: &Vocabulary,
        store: &mut Store,
        budget: &Budget,
    ) -> Result<Vec<Self>, Diagnostic> {
        let left = Self::of(rule, Side::Left, vocabulary, store, budget)?;
        if !left.has_diff && rule.sides.is_none() {
            return Ok(vec![left]);
        }
        let right = Self::of(rule, Side::Right, vocabulary, store, budget)?;
        Ok(vec![Self { side: Some("left"), ..left }, Self { side: Some("right"), ..right }])
    }
}

/// Only an interrupt is an error. A rule `(modulo AC)` is a variant already, and is left out.
pub fn count(plain: &Rc<Module>, model: &Model, budget: &Budget) -> Limited<RuleCounts> {
    let rules: Vec<&Rule> = model.rules.iter().filter(|rule| rule.modulo == Modulo::E).collect();
    let sides = rules.iter().flat_map(|rule| [Side::Left, Side::Right].map(|side| side.of(rule)));
    let mut extras = model.constants_for(sides.flat_map(Rule::written));
    extras.push((JOIN.into(), 2));
    let none_counted = |reason: Diagnostic| RuleCounts {
        module: plain.clone(),
        store: plain.theory.store.clone(),
        counted: Vec::new(),
        skipped: rules.iter().map(|rule| (rule.name.clone(), reason.clone())).collect(),
    };
    let module = match with_extras(plain, extras, budget) {
        Ok(module) => module,
        Err(reason) => return Ok(none_counted(reason)),
    };
    let Some(translation) = module.model() else { unreachable!("the module of a model keeps it") };
    let vocabulary = Vocabulary::new(&module, translation);
    let mut census = match vocabulary.op(JOIN, Span::NOWHERE) {
        Ok(join) => Census::new(module.theory.clone(), join),
        Err(reason) => return Ok(none_counted(reason)),
    };

    let mut instances = Vec::new();
    let mut skipped = Vec::new();
    for rule in &rules {
        match Instance::all_of(rule, &vocabulary, &mut census.store, &budget.share(4)) {
            Ok(found) => instances.extend(found),
            Err(reason) => skipped.push((rule.name.clone(), reason)),
        }
    }
    let counted = count_instances(&module, instances, &mut census, budget)?;
    Ok(RuleCounts { module: module.clone(), store: census.store, counted, skipped })
}

fn count_instances(
    module: &Module,
    instances: Vec<Instance>,
    census: &mut Census,
    budget: &Budget,
) -> Limited<Vec<RuleCount>> {
    // The rules have half the time to themselves. The cures of the large ones then take turns with what is unfinished.
    let first_half = budget.share(2);
    let entries: Vec<Entry> = instances.iter().map(|instance| census.enter(&instance.terms, &first_half)).collect();
    census.run(&first_half)?;
    let mut trials = Vec::new();
    for (instance, entry) in instances.iter().zip(&entries) {
        trials.push(enter_cures(module, instance, entry, census, budget));
    }
    census.run(budget)?;

    let mut counted = Vec::new();
    for ((instance, entry), trials) in instances.into_iter().zip(entries).zip(trials) {
        let count = census.count(&entry);
        let mut causes = census.calls_of(&entry);
        causes.retain(|&(_, alone)| alone != Count::Exactly(1));
        causes.sort_by_key(|(_, alone)| Reverse(alone.number()));
        let mut cures: Vec<Cure> =
            trials.into_iter().map(|(variables, entry)| Cure { variables, count: census.count(&entry) }).collect();
        cures.retain(|cure| cure.count.is_exact() && (cure.count.number() < count.number() || !count.is_exact()));
        cures.dedup_by_key(|cure| cure.count);
        let name = instance.rule.name.clone();
        counted.push(RuleCount { name, side: instance.side, count, variables: instance.variables, causes, cures });
    }
    counted.sort_by_key(|rule| Reverse(rule.count.number()));
    Ok(counted)
}

/// For a large rule: each set of variables to try, and the rule with those fresh.
fn enter_cures(
    module: &Module,
    instance: &Instance,
    entry: &Entry,
    census: &mut Census,
    budget: &Budget,
) -> Vec<(Vec<TermId>, Entry)> {
    let mut trials = Vec::new();
    if !is_large(census.count(entry)) {
        return trials;
    }
    let calls: Vec<TermId> = census.calls_of(entry).into_iter().map(|(call, _)| call).collect();
    for variables in cure::candidates(module, &mut census.store, &calls, &instance.received) {
        let cured = cure::with_fresh(module, &mut census.store, &calls, &variables);
        trials.push((variables, census.enter(&cured, budget)));
    }
    trials
}
