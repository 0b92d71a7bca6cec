//! Embedding against a search over deletions.

use crate::analysis::Embedding;
use crate::budget::Budget;
use crate::term::{Store, TermId, VarId};
use crate::testing::{SIGNATURES, Terms};
use crate::util::Set;

/// The terms that one deletion gives: an argument in the place of its parent, or a sum without one argument.
fn deletions(store: &mut Store, term: TermId) -> Vec<TermId> {
    let (arguments, axioms) = (store.args(term).to_vec(), store.axioms(term));
    let mut found = arguments.clone();
    if axioms.iter {
        found.push(store.iterate(store.op(term), store.count(term) - 1u32, arguments[0]));
    }
    for place in 0..arguments.len() {
        let with = |middle: &[TermId]| [&arguments[..place], middle, &arguments[place + 1..]].concat();
        found.extend(axioms.assoc.then(|| store.remake(term, &with(&[]))));
        for smaller in deletions(store, arguments[place]) {
            found.push(store.remake(term, &with(&[smaller])));
        }
    }
    // A term is equal to itself beside an identity, and can then be deleted.
    found.extend(store.units().iter().filter(|&&unit| unit != term));
    found
}

#[test]
fn embedding_agrees_with_a_search_over_deletions() {
    // With two identities a term can be padded without bound, which the search does not do.
    for (seed, signature) in SIGNATURES.iter().enumerate().filter(|&(seed, _)| seed != 4) {
        let (mut terms, mut embedding, mut outcomes) =
            (Terms::new(signature, seed as u64), Embedding::default(), [0; 2]);
        let kind = terms.store.signature().sorts.kinds().next().unwrap();
        for _ in 0..150 {
            let (variables, one) = (terms.variables(2), [terms.store.variable(VarId::new(9), kind); 2]);
            let big = terms.any(4, &variables);
            if terms.store.size(big) > 14 {
                continue;
            }
            let mut pending = vec![terms.store.apply(big, &one)];
            let mut reached = Set::from_iter(pending.clone());
            while let Some(term) = pending.pop() {
                pending
                    .extend(deletions(&mut terms.store, term).into_iter().filter(|&smaller| reached.insert(smaller)));
            }
            let candidates: Vec<TermId> = (0..30).map(|round| terms.any(1 + round % 3, &variables)).collect();
            for small in candidates
                .into_iter()
                .chain(reached.iter().copied().filter(|&term| terms.store.is_ground(term)).collect::<Vec<_>>())
            {
                let expected = reached.contains(&terms.store.apply(small, &one));
                assert_eq!(
                    embedding.embeds(&mut terms.store, big, small, &Budget::default()),
                    Ok(expected),
                    "{}",
                    terms.show(&[big, small])
                );
                outcomes[usize::from(expected)] += 1;
            }
        }
        assert!(outcomes.iter().all(|&count| count > 100));
    }
}
