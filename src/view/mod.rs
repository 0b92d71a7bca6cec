//! Results as text, JSON, meta-terms, DOT and HTML. Nothing here knows how they were computed.

pub mod answers;
pub mod compare;
pub mod dot;
mod exploration;
pub mod fvp;
pub mod html;
pub mod json;
pub mod listing;
pub mod meta;
pub mod model;
pub mod module;
pub mod node;
pub mod repair;
pub mod report;
pub mod rules;
pub mod search;
mod style;
pub mod tamarin;
mod termination;
mod terms;
pub mod theory;
pub mod tree;

pub use exploration::Exploration;
pub use style::{Style, Switches, VariableSorts, counted};
pub use terms::{equation_name, equation_text};

use crate::budget::Halt;
use crate::syntax::TooLong;

/// Why a view could not be finished.
#[derive(Debug)]
pub enum Fault {
    Halted(Halt),
    TooLong,
    Io(std::io::Error),
}

pub type Shown<T = ()> = Result<T, Fault>;
pub type Out<'a> = &'a mut dyn std::io::Write;

impl From<Halt> for Fault {
    fn from(halt: Halt) -> Self {
        Self::Halted(halt)
    }
}

impl From<TooLong> for Fault {
    fn from(_: TooLong) -> Self {
        Self::TooLong
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}
