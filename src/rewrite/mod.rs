//! Equations, normal forms and built-in operators. Nothing here knows about narrowing.

mod builtin;
mod normalize;
mod redex;
mod theory;
mod trace;

pub use builtin::Builtins;
pub use normalize::{Rewriter, Runaway};
pub use theory::{Equation, Fragment, Membership, Theory};
pub use trace::{Justification, TraceStep};
