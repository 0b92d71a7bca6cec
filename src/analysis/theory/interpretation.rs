//! Termination by linear interpretations over the natural numbers (Lankford), of which size is the simplest.
//!
//! An operator means a constant plus a positive multiple of each argument. The axioms must keep the value: an
//! associative operator adds its arguments, a commutative one treats them alike, and an identity and its operator add
//! nothing. Every other constant is at least 1, and so is every variable that cannot be an identity.

use crate::budget::{Budget, Limited};
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Map, deep};

const LARGEST_PARAMETER: u64 = 8;
const TRIALS: usize = 20_000;

#[derive(Clone, PartialEq, Eq)]
pub struct Linear {
    pub factors: Vec<u64>,
    pub constant: u64,
}

type Meanings = Map<OpId, Linear>;

/// A constant, and a factor for each variable.
#[derive(Default)]
struct Form {
    constant: i128,
    factors: Map<TermId, i128>,
}

fn is_weightless(store: &Store, op: OpId) -> bool {
    store.identity(op).is_some() || store.units().iter().any(|&unit| store.op(unit) == op)
}

fn by_size(store: &Store, op: OpId) -> Linear {
    Linear { factors: vec![1; store.signature().op(op).arity()], constant: (!is_weightless(store, op)).into() }
}

/// Adds `scale` times the term's value. None if the numbers get too large.
fn add(store: &Store, meanings: &Meanings, term: TermId, mut scale: i128, form: &mut Form) -> Option<()> {
    if store.is_variable(term) {
        let factor = form.factors.entry(term).or_default();
        *factor = factor.checked_add(scale)?;
        return Some(());
    }
    let (op, axioms) = (store.op(term), store.axioms(term));
    let meaning = meanings.get(&op).cloned().unwrap_or_else(|| by_size(store, op));
    let times = if axioms.iter {
        store.small_count(term).filter(|&count| count <= 1000)? as usize
    } else if axioms.assoc {
        store.arity(term) - 1
    } else {
        1
    };
    for time in 1..=times {
        form.constant = form.constant.checked_add(scale.checked_mul(meaning.constant.into())?)?;
        if axioms.iter && time < times {
            scale = scale.checked_mul(meaning.factors[0].into())?;
        }
    }
    store.args(term).iter().enumerate().try_for_each(|(place, &argument)| {
        let factor = meaning.factors.get(place).copied().unwrap_or(1);
        deep(|| add(store, meanings, argument, scale.checked_mul(factor.into())?, form))
    })
}

/// How far the rule is from lowering the value in all its instances; 0 if it does.
fn shortfall(store: &Store, meanings: &Meanings, [lhs, rhs]: [TermId; 2]) -> u128 {
    let mut form = Form::default();
    if add(store, meanings, lhs, 1, &mut form).and_then(|()| add(store, meanings, rhs, -1, &mut form)).is_none() {
        return u64::MAX.into();
    }
    // With one two-sided identity, it is the only term of value 0.
    let signature = store.signature();
    let one_sided = signature.ops().any(|op| signature.op(op).axioms.left_id != signature.op(op).axioms.right_id);
    let is_positive = |variable: TermId| store.units().len() < 2 && !one_sided && !store.may_vanish(variable);
    let least = form
        .factors
        .iter()
        .filter(|&(&variable, &factor)| factor > 0 && is_positive(variable))
        .fold(form.constant, |sum, (_, &factor)| sum.saturating_add(factor));
    let gaps = form.factors.values().copied().chain([least.saturating_sub(1)]).map(|value| value.min(0).unsigned_abs());
    gaps.fold(0, u128::saturating_add)
}

/// Idempotence keeps no such value, and neither does an identity that has arguments.
fn is_applicable(store: &Store) -> bool {
    store.signature().ops().all(|op| !store.signature().op(op).axioms.idem)
        && store.units().iter().all(|&unit| store.arity(unit) == 0)
}

pub fn size_decreases(store: &Store, rules: &[[TermId; 2]]) -> bool {
    is_applicable(store) && rules.iter().all(|&rule| shortfall(store, &Meanings::default(), rule) == 0)
}

/// A random walk from size, with a fixed seed, that changes one parameter of a failing rule at a time.
pub fn search(store: &mut Store, rules: &[[TermId; 2]], budget: &Budget) -> Limited<Option<Vec<(OpId, Linear)>>> {
    let mut ops: Vec<Vec<OpId>> = Vec::new();
    for rule in rules {
        let used = store.subterms(rule).into_iter().filter(|&term| !store.is_variable(term)).map(|term| store.op(term));
        ops.push(used.filter(|&op| !is_weightless(store, op)).collect());
    }
    let (mut meanings, mut random) = (Meanings::default(), fastrand::Rng::with_seed(1));
    let cost = |meanings: &Meanings| rules.iter().map(|&rule| shortfall(store, meanings, rule)).collect::<Vec<u128>>();
    let badness = |gaps: &[u128]| gaps.iter().filter(|&&gap| gap > 0).map(|&gap| 4 + gap.ilog2()).sum::<u32>();
    let mut gaps = cost(&meanings);
    for _ in (0..TRIALS).take_while(|_| is_applicable(store)) {
        budget.spend(16 * rules.len())?;
        let failing: Vec<usize> = (0..rules.len()).filter(|&rule| gaps[rule] > 0).collect();
        let Some(&rule) = random.choice(&failing) else {
            let mut found: Vec<(OpId, Linear)> =
                meanings.into_iter().filter(|(op, meaning)| *meaning != by_size(store, *op)).collect();
            found.sort_by_key(|&(op, _)| op);
            return Ok(Some(found));
        };
        let Some(&op) = random.choice(&ops[rule]) else { break };
        let (mut next, axioms) = (meanings.clone(), store.signature().op(op).axioms);
        let meaning = next.entry(op).or_insert_with(|| by_size(store, op));
        let (place, value) = (
            random.usize(0..=meaning.factors.len()),
            random.u64(0..=LARGEST_PARAMETER).min(random.u64(1..=LARGEST_PARAMETER)),
        );
        match place.checked_sub(1).filter(|_| !axioms.assoc) {
            Some(_) if axioms.comm => meaning.factors.fill(value.max(1)),
            Some(place) => meaning.factors[place] = value.max(1),
            // With identities about, a constant of 0 would let another term have the value 0.
            None => meaning.constant = value.max((meaning.factors.is_empty() || !store.units().is_empty()).into()),
        }
        let next_gaps = cost(&next);
        if badness(&next_gaps) <= badness(&gaps) || random.u32(0..40) == 0 {
            (meanings, gaps) = (next, next_gaps);
        }
    }
    Ok(None)
}
