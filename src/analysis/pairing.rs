//! Which variable of one variant plays the part of which in another, so that a comparison can pass over their names.
//!
//! Variables that occur in the same components are paired. As many components as can be renamings of each other
//! together must come out as such: if they do not, a matcher pairs their variables first.

use std::cmp::Reverse;

use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::term::{Store, TermId};

/// Each of a variable of the first row and one of the second, of the same sort. No variable is in two.
type Pairs = Vec<(TermId, TermId)>;

pub fn pair_variables(store: &mut Store, rows: [&[TermId]; 2], budget: &Budget) -> Limited<Pairs> {
    let [left, right] = renamed_components(store, rows, budget)?;
    let guess = complete(store, rows, Vec::new(), budget)?;

    let (variables, partners): (Vec<TermId>, Vec<TermId>) = guess.iter().copied().unzip();
    let indices: Vec<_> = partners.iter().map(|&partner| store.var_id(partner)).collect();
    let renaming = store.renaming(&variables, indices);
    let mut renamed = left.clone();
    store.apply_all(&mut renamed, &renaming);
    if renamed == right && store.variables(&left).iter().all(|variable| variables.contains(variable)) {
        return Ok(guess);
    }
    let forced = matched_pairs(store, &left, &right, budget)?;
    complete(store, rows, forced, budget)
}

/// Ranks the other pairs by the components in which both variables occur, and adds the best first.
fn complete(store: &mut Store, rows: [&[TermId]; 2], mut pairs: Pairs, budget: &Budget) -> Limited<Pairs> {
    let [left, right] = rows.map(|row| occurrences(store, row));
    let mut candidates = Vec::new();
    for (one, places) in &left {
        for (other, other_places) in &right {
            budget.spend(places.len())?;
            let shared = places.iter().filter(|place| other_places.contains(place)).count();
            let unshared = places.len() + other_places.len() - 2 * shared;
            if shared > 0 && store.sort(*one) == store.sort(*other) {
                candidates.push((Reverse(shared), unshared, *one, *other));
            }
        }
    }
    candidates.sort_by_key(|&(shared, unshared, ..)| (shared, unshared));
    for (_, _, one, other) in candidates {
        budget.spend(pairs.len())?;
        if pairs.iter().all(|pair| pair.0 != one && pair.1 != other) {
            pairs.push((one, other));
        }
    }
    Ok(pairs)
}

/// The components that one renaming makes equal, tried from the first on.
fn renamed_components(store: &mut Store, rows: [&[TermId]; 2], budget: &Budget) -> Limited<[Vec<TermId>; 2]> {
    let mut matcher = Matcher::default();
    let mut left = Vec::new();
    let mut right = Vec::new();
    for (&one, &other) in rows[0].iter().zip(rows[1]) {
        left.push(one);
        right.push(other);
        if !is_renaming(&mut matcher, store, &left, &right, budget)? {
            left.pop();
            right.pop();
        }
    }
    Ok([left, right])
}

fn matched_pairs(store: &mut Store, left: &[TermId], right: &[TermId], budget: &Budget) -> Limited<Pairs> {
    let Some(renaming) = Matcher::default().first(store, left, right, budget)? else { return Ok(Vec::new()) };
    let mut pairs = Pairs::new();
    for variable in store.variables(left) {
        // Under an identity, a matcher between renamings need not be a renaming.
        let value = store.apply(variable, &renaming);
        let is_taken = pairs.iter().any(|pair| pair.1 == value);
        if store.is_variable(value) && store.sort(value) == store.sort(variable) && !is_taken {
            pairs.push((variable, value));
        }
    }
    Ok(pairs)
}

/// Whether one renaming of variables makes each term of `one` into that of `other`.
pub fn is_renaming(
    matcher: &mut Matcher,
    store: &mut Store,
    one: &[TermId],
    other: &[TermId],
    budget: &Budget,
) -> Limited<bool> {
    // Under an identity, terms can subsume each other and still differ in their variables.
    let has_same_sizes = one.iter().zip(other).all(|(&left, &right)| store.size(left) == store.size(right));
    if !has_same_sizes || store.variables(one).len() != store.variables(other).len() {
        return Ok(false);
    }
    Ok(matcher.subsumes(store, one, other, budget)? && matcher.subsumes(store, other, one, budget)?)
}

/// Each variable of the row, with the places of the components that have it.
fn occurrences(store: &mut Store, row: &[TermId]) -> Vec<(TermId, Vec<usize>)> {
    let components: Vec<Vec<TermId>> = row.iter().map(|&term| store.variables(&[term])).collect();
    let mut found = Vec::new();
    for variable in store.variables(row) {
        found.push((variable, (0..row.len()).filter(|&place| components[place].contains(&variable)).collect()));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn the_bindings_decide_how_the_arguments_of_a_sum_are_paired() {
        let mut example = Example::new("sort S . op f : S -> S . op _+_ : S S -> S [assoc comm] .");
        let [sum, a, b, of_a, of_b] = ["A:S + B:S", "A:S", "B:S", "f(A:S)", "f(B:S)"].map(|text| example.term(text));
        let mut pairs = pair_variables(&mut example.store, [&[sum, of_a], &[sum, of_b]], &Budget::default()).unwrap();
        pairs.sort_by_key(|pair| pair.0 != a);
        assert_eq!(pairs, [(a, b), (b, a)]);
    }
}
