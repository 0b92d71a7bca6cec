//! Seeded property tests of the analyses.

pub mod brute_force;
mod embedding;
mod theories;
mod verdicts;
