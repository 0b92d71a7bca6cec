//! Questions about a Tamarin model: the terms of commands in its syntax, and all that `check model` reports.

mod builder;
mod command;
mod cure;
mod line;
mod pattern;
mod report;
mod rules;

pub use command::read_problem;
pub use pattern::read_patterns;
pub use report::{ModelReport, TamarinFindings, check};
pub use rules::{RuleCount, RuleCounts};
