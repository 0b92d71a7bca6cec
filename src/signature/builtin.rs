//! The operations that the prelude's operators compute without equations.

/// What an operator means beyond its equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// The iterated successor, whose towers over zero are the numerals.
    Successor,
}
