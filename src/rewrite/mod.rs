//! Equations, normal forms and built-in operators. Nothing here knows about narrowing.

mod arithmetic;
mod builtin;
mod normalize;
#[cfg(test)]
mod properties;
mod redex;
mod strings;
mod theory;
mod trace;

pub use builtin::Builtins;
pub use normalize::Rewriter;
pub use strings::{quote, unquote};
pub use theory::{Equation, EquationId, Fragment, Membership, Theory};
pub use trace::{Justification, TraceStep};
