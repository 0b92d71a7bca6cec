//! The prelude's operators that compute without equations.

mod arithmetic;
mod escapes;
mod evaluate;
mod small;
mod strings;
mod symbols;
mod value;

pub use escapes::{quote, unquote};
pub use small::{Small, compute as compute_small};
pub use symbols::Builtins;
