//! Questions about terms, trees and theories. The answers are data; nothing here is text.

pub mod census;
mod closedness;
mod compare;
mod embedding;
pub mod fvp;
mod marks;
mod pairing;
#[cfg(test)]
pub mod properties;
mod query;
pub mod theory;

pub use closedness::Closedness;
pub use compare::{Comparison, compare};
pub use embedding::Embedding;
pub use marks::{Marker, Marks};
pub use query::{Hit, Hits, Pattern, query};
