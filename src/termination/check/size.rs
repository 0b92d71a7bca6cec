//! The simplest measure: the number of symbols, not counting identities and their operators. It takes linear time.

use crate::term::{Store, TermId};
use crate::termination::system::Sorting;
use crate::util::Map;

/// The size of a term, as a constant and a multiple of each variable's size.
#[derive(Default)]
struct Size {
    symbols: i64,
    occurrences: Map<TermId, i64>,
}

/// Whether every instance of every rule lowers the size.
pub fn decreases(store: &Store, rules: &[[TermId; 2]], sorting: Sorting) -> bool {
    let signature = store.signature();
    let axioms = || signature.ops().map(|op| signature.op(op).axioms);

    // Idempotence does not keep the size, and neither does an identity that has arguments.
    if axioms().any(|axioms| axioms.idem) || store.units().iter().any(|&unit| store.arity(unit) > 0) {
        return false;
    }

    // If there is one identity and it is two-sided, no other term has the size 0.
    let only_identity_is_empty = store.units().len() < 2 && axioms().all(|axioms| axioms.left_id == axioms.right_id);
    let is_positive = |variable: TermId| {
        let may_vanish = |&unit: &TermId| match sorting {
            Sorting::ByDeclarations => store.fits(unit, store.sort(variable)),
            Sorting::Unknown => store.kind(unit) == store.kind(variable),
        };
        only_identity_is_empty && !store.units().iter().any(may_vanish)
    };
    rules.iter().all(|&[lhs, rhs]| {
        let mut difference = Size::default();
        if add(store, lhs, 1, &mut difference).is_none() || add(store, rhs, -1, &mut difference).is_none() {
            return false;
        }
        let surplus = difference.occurrences.iter().filter(|&(&variable, _)| is_positive(variable));
        let least = difference.symbols + surplus.map(|(_, count)| count).sum::<i64>();
        least > 0 && difference.occurrences.values().all(|&count| count >= 0)
    })
}

/// Adds the term's size, times `sign`. None if a tower is too high to count.
fn add(store: &Store, term: TermId, sign: i64, size: &mut Size) -> Option<()> {
    let mut waiting = vec![term];
    while let Some(term) = waiting.pop() {
        if store.is_variable(term) {
            *size.occurrences.entry(term).or_default() += sign;
            continue;
        }
        let axioms = store.axioms(term);
        let symbols = if axioms.has_identity() || store.units().contains(&term) {
            0
        } else if axioms.iter {
            i64::from(store.small_count(term)?)
        } else if axioms.assoc {
            i64::try_from(store.arity(term) - 1).ok()?
        } else {
            1
        };
        size.symbols += sign * symbols;
        waiting.extend(store.args(term));
    }
    Some(())
}
