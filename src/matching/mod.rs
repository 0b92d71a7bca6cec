//! Order-sorted matching modulo axioms: find substitutions that make each pattern equal to its subject.
//!
//! The subject's variables are constants, even where they have the same indices as the pattern's. `search` has the
//! method, and each theory has a file.

mod ac;
mod assoc;
mod binary;
mod decompose;
mod distribute;
mod goal;
mod matcher;
#[cfg(test)]
mod properties;
mod search;
mod share;
mod syntactic;
mod system;

pub use matcher::{Matcher, Receiver, Solution, Want};
pub use syntactic::{is_syntactic, match_syntactically};
