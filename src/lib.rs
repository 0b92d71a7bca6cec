//! A shell for looking inside folding variant narrowing.

mod budget;
mod matching;
mod narrow;
mod rewrite;
mod signature;
mod syntax;
mod term;
mod unify;
mod util;
