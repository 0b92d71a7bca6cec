//! Equations, memberships, normal forms and built-in operators. Nothing here knows about narrowing.
//!
//! A `theory` holds `statement`s, each with a `pattern` that is prepared for matching. A `rewriter` works with one:
//! `normalize` walks a term, `step` chooses what to try at each place, `apply` tries one equation, `redex` finds where
//! it matches, `condition` checks the rest, and `membership` finds the sort of what remains.
//!
//! A rewriter for programs does more. It matches by a `plan` where it can (`planner`, `direct`). Once a reduction is
//! long, a `collector` frees its garbage (`roots`, `recall`), and `eager` builds less of it.

mod apply;
mod builtin;
mod collector;
mod condition;
mod context;
mod direct;
mod eager;
mod gains;
mod index;
mod membership;
mod normalize;
mod pattern;
mod plan;
mod planner;
#[cfg(test)]
mod properties;
mod provisional;
mod recall;
mod redex;
mod rewriter;
mod roots;
mod rule;
mod stack;
mod statement;
mod step;
mod theory;
mod trace;

pub use builtin::{Builtins, quote, unquote};
pub use collector::Schedule;
pub use rewriter::Rewriter;
pub use rule::{Premise, Rule, RuleId};
pub use statement::{Equation, EquationId, Fragment, Membership};
pub use theory::Theory;
pub use trace::{Justification, TraceStep};
