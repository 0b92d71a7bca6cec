//! Preregularity: every application must have a least sort.
//!
//! Argument sorts matter only through the declarations that still fit, so the search goes place by place over those sets.

use std::collections::BTreeMap;

use super::operator::{Declaration, Operator};
use super::sorts::{SortId, Sorts};
use crate::budget::{Budget, Limited};

/// Argument sorts, and two sorts that the application has with nothing below both.
pub struct Irregularity {
    pub arguments: Vec<SortId>,
    pub sorts: [SortId; 2],
}

/// For each set of declarations, some sorts of the first arguments that just those fit.
type Prefixes = BTreeMap<Vec<usize>, Vec<SortId>>;

pub fn irregularity(operator: &Operator, sorts: &Sorts, budget: &Budget) -> Limited<Option<Irregularity>> {
    // Among results that form a chain, there is always a least.
    let mut declarations = operator.declarations.clone();
    let comparable = |a: &Declaration, b: &Declaration| sorts.leq(a.range, b.range) || sorts.leq(b.range, a.range);
    if declarations.iter().all(|a| declarations.iter().all(|b| comparable(a, b))) {
        return Ok(None);
    }
    if operator.axioms.comm {
        for mut swapped in operator.declarations.iter().cloned() {
            swapped.domain.reverse();
            declarations.push(swapped);
        }
    }

    // Follow the sets of two or more declarations that fit the arguments so far.
    let mut prefixes = Prefixes::from([((0..declarations.len()).collect(), Vec::new())]);
    for (place, &kind) in operator.domain.iter().enumerate() {
        for (fitting, arguments) in std::mem::take(&mut prefixes) {
            for sort in sorts.below(kind) {
                budget.spend(fitting.len())?;
                let mut still_fitting = fitting.clone();
                still_fitting.retain(|&index| sorts.leq(sort, declarations[index].domain[place]));
                if still_fitting.len() > 1 {
                    prefixes.entry(still_fitting).or_insert_with(|| [&arguments[..], &[sort]].concat());
                }
            }
        }
    }

    // Each set that is left must have a least result.
    for (fitting, arguments) in prefixes {
        let results: Vec<SortId> = fitting.iter().map(|&index| declarations[index].range).collect();
        if let Some(sorts) = two_minimal(&results, sorts) {
            return Ok(Some(Irregularity { arguments, sorts }));
        }
    }
    Ok(None)
}

fn two_minimal(results: &[SortId], sorts: &Sorts) -> Option<[SortId; 2]> {
    let is_minimal = |&sort: &SortId| results.iter().all(|&other| other == sort || !sorts.leq(other, sort));
    let mut minimal = results.iter().copied().filter(is_minimal);
    let first = minimal.next()?;
    let second = minimal.find(|&sort| sort != first)?;
    Some([first, second])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `f : A -> A` and `f : B -> B` both take a term of their common subsort `C`.
    #[test]
    fn two_declarations_that_meet_need_a_third() {
        let sorts = Sorts::new(["A", "B", "C"].map(String::from).into(), &[(2, 0), (2, 1)]).unwrap();
        let [a, b, c] = [0, 1, 2].map(SortId::new);
        let check = |declared: &[SortId]| {
            let declaration = |&sort: &SortId| Declaration { domain: vec![sort], range: sort, ctor: false };
            let operator = Operator::new("f".into(), declared.iter().map(declaration).collect(), &sorts);
            irregularity(&operator, &sorts, &Budget::default()).unwrap().map(|found| (found.arguments, found.sorts))
        };
        assert_eq!(check(&[a, b]), Some((vec![c], [a, b])));
        assert_eq!(check(&[a, b, c]), None);
    }
}
