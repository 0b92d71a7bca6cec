//! How two variants relate: by renaming, by subsumption and by embedding.

use super::Embedding;
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::term::{Store, TermId};

/// In each pair, entry 0 is about the first variant over the second, and entry 1 the other way round.
pub struct Comparison {
    pub renamed: bool,
    /// The matcher, if it subsumes the other.
    pub subsumes: [Option<Vec<TermId>>; 2],
    pub embeds: [bool; 2],
}

/// A row is a term and then its bindings. Variants over different numbers of variables subsume nothing of each other.
pub fn compare(store: &mut Store, rows: [&[TermId]; 2], budget: &Budget) -> Limited<Comparison> {
    let (mut matcher, mut embedding) = (Matcher::default(), Embedding::default());
    let [first, second] = rows.map(|row| (store.size(row[0]), store.variables(&row[..1]).len()));
    // Under an identity, terms can subsume each other and still differ in their variables.
    let mut comparison = Comparison { renamed: first == second, subsumes: [None, None], embeds: [false; 2] };
    for (side, (own, other)) in [(rows[0], rows[1]), (rows[1], rows[0])].into_iter().enumerate() {
        comparison.renamed = comparison.renamed && matcher.subsumes(store, &own[..1], &other[..1], budget)?;
        if own.len() == other.len() {
            comparison.subsumes[side] = matcher.first(store, own, other, budget)?;
        }
        comparison.embeds[side] = embedding.embeds(store, own[0], other[0], budget)?;
    }
    Ok(comparison)
}
