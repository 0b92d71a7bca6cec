//! Commands and units as they were written. Terms are still runs of tokens.

mod command;
mod unit;

pub use command::*;
pub use unit::*;

pub use crate::syntax::token::Name;

pub enum Item {
    Unit(Box<Unit>),
    Command(Command),
}
