//! What built-in operations compute with.

use num_bigint::BigInt;

/// Strings are of bytes; each is kept as the character with its code.
#[derive(Clone, PartialEq, PartialOrd)]
pub enum Value {
    Truth(bool),
    Number(BigInt),
    Text(String),
    Qid(String),
    NotFound,
}

impl Value {
    pub fn number(&self) -> Option<&BigInt> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }
}
