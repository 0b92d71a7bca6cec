//! Preregularity: every application must have a least sort.
//!
//! Argument sorts matter only through the declarations that still fit, so the search goes place by place over those sets.

use super::{Operator, SortId, Sorts};
use crate::budget::{Budget, Limited};
use crate::util::Map;

/// Argument sorts, and two sorts that the application has with nothing below both.
pub struct Irregularity {
    pub arguments: Vec<SortId>,
    pub sorts: [SortId; 2],
}

pub fn irregularity(operator: &Operator, sorts: &Sorts, budget: &Budget) -> Limited<Option<Irregularity>> {
    let mut profiles: Vec<(Vec<SortId>, SortId)> =
        operator.declarations.iter().map(|d| (d.domain.clone(), d.range)).collect();
    if profiles.iter().all(|a| profiles.iter().all(|b| sorts.leq(a.1, b.1) || sorts.leq(b.1, a.1))) {
        return Ok(None);
    }
    if operator.axioms.comm {
        profiles.extend(operator.declarations.iter().map(|d| (d.domain.iter().rev().copied().collect(), d.range)));
    }
    let mut states: Vec<(Vec<usize>, Vec<SortId>)> = vec![((0..profiles.len()).collect(), Vec::new())];
    for (place, &kind) in operator.domain.iter().enumerate() {
        let mut next: Map<Vec<usize>, Vec<SortId>> = Map::default();
        for (fitting, arguments) in &states {
            for sort in sorts.below(kind) {
                budget.spend(fitting.len())?;
                let still: Vec<usize> =
                    fitting.iter().copied().filter(|&index| sorts.leq(sort, profiles[index].0[place])).collect();
                if still.len() > 1 {
                    next.entry(still).or_insert_with(|| [&arguments[..], &[sort]].concat());
                }
            }
        }
        states = next.into_iter().collect();
        states.sort();
    }
    Ok(states.into_iter().find_map(|(fitting, arguments)| {
        let ranges = || fitting.iter().map(|&index| profiles[index].1);
        let is_minimal = |&sort: &SortId| ranges().all(|other| other == sort || !sorts.leq(other, sort));
        let first = ranges().find(is_minimal)?;
        Some(Irregularity { arguments, sorts: [first, ranges().filter(is_minimal).find(|&sort| sort != first)?] })
    }))
}
