//! Parses terms in the user's mixfix syntax, over kinds, and notices when there are two readings.

mod atoms;
mod follow;
mod forest;
mod parser;

pub use follow::FollowId;
pub use forest::{Origin, Parse, ParseId, Reading};
pub use parser::{DEEPEST_TERM, Mismatch, Overrun, Parser};
