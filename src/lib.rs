//! Folding variant narrowing for Maude's equational theories: variants, their trees, and the finite variant property.
//!
//! A [`Session`] runs the modules and commands that the `glints` shell runs, and gives normal forms, unifiers,
//! variants and verdicts as data.
//!
//! ```
//! let mut session = glints::Session::new();
//! session.run(
//!     "fmod XOR is
//!        sort Msg .  ops 0 a : -> Msg .  op _+_ : Msg Msg -> Msg [assoc comm] .
//!        vars X Y : Msg .
//!        eq X + 0 = X [variant] .
//!        eq X + X = 0 [variant] .
//!        eq X + X + Y = Y [variant] .
//!      endfm",
//! )?;
//!
//! let found = session.variants("X + a", None)?;
//! for variant in &found.variants {
//!     println!("{} with {:?}", variant.term, variant.substitution);
//! }
//! assert!(found.complete);
//! assert_eq!(found.variants.len(), 4);
//!
//! assert_eq!(session.check_fvp()?.verdict, glints::Verdict::Yes);
//! # Ok::<(), glints::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
mod answer;
mod api;
mod budget;
mod matching;
mod module;
mod narrow;
mod repair;
mod rewrite;
mod shell;
mod signature;
mod syntax;
mod tamarin;
mod term;
mod termination;
#[cfg(test)]
mod testing;
mod unify;
mod util;
mod view;

pub use api::{Error, FvpReport, Reduced, Session, TheoryReport, Unifier, Unifiers, Variant, Variants, Verdict};
#[doc(hidden)]
pub use shell::main;
