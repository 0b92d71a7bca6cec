//! Seeded property tests of the analyses.

mod brute_force;
mod embedding;
mod theories;
mod verdicts;
