//! Text to commands and terms, and terms back to text. Nothing here knows about the session.

mod token;

pub use token::{Diagnostic, Span, Token};
