//! Seeded property tests of the analyses.

mod embedding;
mod verdicts;
