//! How two variants relate: by renaming, by subsumption and by embedding.

use super::Embedding;
use super::pairing::{is_renaming, pair_variables};
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::term::{Store, TermId};

/// In each pair, entry 0 is about the first variant over the second, and entry 1 the other way round.
pub struct Comparison {
    /// The terms are equal up to the names of their variables.
    pub renamed: bool,
    /// The matcher, if it subsumes the other.
    pub subsumes: [Option<Vec<TermId>>; 2],
    pub embeds: [bool; 2],
    /// Variables of the first and of the second that play the same part.
    pub pairs: Vec<(TermId, TermId)>,
}

/// A row is a term and then its bindings. Variants over different numbers of variables subsume nothing of each other.
pub fn compare(store: &mut Store, rows: [&[TermId]; 2], budget: &Budget) -> Limited<Comparison> {
    let [first, second] = rows;
    let mut matcher = Matcher::default();
    let renamed = is_renaming(&mut matcher, store, &first[..1], &second[..1], budget)?;

    let mut subsumes = [None, None];
    if first.len() == second.len() {
        subsumes = [matcher.first(store, first, second, budget)?, matcher.first(store, second, first, budget)?];
    }

    let mut embedding = Embedding::default();
    let first_embeds = embedding.embeds(store, first[0], second[0], budget)?;
    let second_embeds = embedding.embeds(store, second[0], first[0], budget)?;
    let pairs = pair_variables(store, rows, budget)?;
    Ok(Comparison { renamed, subsumes, embeds: [first_embeds, second_embeds], pairs })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_variant_subsumes_its_instance_which_embeds_it() {
        let mut example = Example::new("sort S . ops f g : S -> S .");
        let general = ["f(X:S)", "X:S"].map(|text| example.term(text));
        let special = ["f(g(X:S))", "g(X:S)"].map(|text| example.term(text));
        let comparison = compare(&mut example.store, [&general, &special], &Budget::default()).unwrap();
        assert!(!comparison.renamed);
        assert_eq!(comparison.subsumes.map(|matcher| matcher.is_some()), [true, false]);
        assert_eq!(comparison.embeds, [false, true]);
    }
}
