//! The sieve against a scan of all rows with the matcher.

use super::{RowId, Sieve};
use crate::budget::Budget;
use crate::matching::Matcher;
use crate::term::TermId;
use crate::testing::{SIGNATURES, THEORIES, Terms};

const ROUNDS: usize = 8;
const ROWS: usize = 30;

/// Rows of small terms, and instances of them, in random order.
fn related_rows(terms: &mut Terms) -> Vec<Vec<TermId>> {
    let variables = terms.variables(4);
    let mut rows: Vec<Vec<TermId>> = Vec::new();
    for count in 0..ROWS {
        let mut row = if count % 6 == 0 {
            (0..3).map(|_| terms.any(1 + count % 4 / 2, &variables)).collect()
        } else {
            rows[count - count % 6 + terms.random.usize(..count % 6).min(1)].clone()
        };
        let substitution = terms.substitution(&variables, count % 2, &variables);
        terms.store.apply_all(&mut row, &substitution);
        rows.push(row);
    }
    terms.random.shuffle(&mut rows);
    rows
}

/// Gives the number of subsumptions among the rows that were sketched.
fn compare_with_scan(terms: &mut Terms, rows: &[Vec<TermId>]) -> usize {
    let budget = Budget::default();
    let mut matcher = Matcher::default();
    let mut sieve = Sieve::default();
    let mut generals = Vec::new();
    let mut instances = Vec::new();
    let mut stored: Vec<&[TermId]> = Vec::new();
    let mut subsumptions = 0;
    for row in rows {
        if sieve.look_at(&terms.store, row).is_err() {
            continue;
        }
        sieve.generals(&mut generals, &budget).unwrap();
        sieve.instances(&mut instances, &budget).unwrap();
        for (id, &other) in RowId::enumerate(&stored) {
            for (general, instance, found) in [(other, &row[..], &generals), (&row[..], other, &instances)] {
                if matcher.subsumes(&mut terms.store, general, instance, &budget).unwrap() {
                    assert!(found.contains(&id), "{} subsumes {}", terms.show(general), terms.show(instance));
                    subsumptions += 1;
                }
            }
        }
        sieve.insert(RowId::new(stored.len()));
        stored.push(row);
    }
    subsumptions
}

#[test]
fn no_subsumer_and_no_instance_is_sifted_out() {
    for (seed, signature) in SIGNATURES.iter().chain(THEORIES).enumerate() {
        let mut terms = Terms::new(signature, seed as u64);
        let mut subsumptions = 0;
        for _ in 0..ROUNDS {
            let rows = related_rows(&mut terms);
            subsumptions += compare_with_scan(&mut terms, &rows);
        }
        assert!(subsumptions > ROWS, "{signature}");
    }
}
