//! The prelude's operators that compute without equations.

mod arithmetic;
mod escapes;
mod evaluate;
mod strings;
mod symbols;
mod value;

pub use escapes::{quote, unquote};
pub use symbols::Builtins;
