//! The operations that the prelude's operators compute without equations.

use strum::EnumString;

use super::sorts::SortId;

/// What an operator means beyond its equations. The prelude names these in kebab case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumString)]
#[strum(serialize_all = "kebab-case")]
pub enum Builtin {
    True,
    False,
    Branch,
    Equal,
    Unequal,
    #[strum(disabled)]
    HasSort(SortId),
    Zero,
    /// Its towers over zero are the numerals.
    Successor,
    Minus,
    Add,
    Subtract,
    Distance,
    Multiply,
    Quotient,
    Remainder,
    Power,
    ModularPower,
    Absolute,
    Gcd,
    Lcm,
    Min,
    Max,
    BitNot,
    BitXor,
    BitAnd,
    BitOr,
    ShiftRight,
    ShiftLeft,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Divides,
    Chars,
    Strings,
    Qids,
    NotFound,
    Ascii,
    Char,
    Concatenate,
    Length,
    Substring,
    Find,
    FindBack,
    UpperCase,
    LowerCase,
    QidText,
    QidFromText,
    /// Maude computes it and glints does not, so to evaluate it is an error.
    Missing,
}

impl Builtin {
    /// Whether the operator stands for a family of constants, and is never written by its name.
    pub fn is_literal(self) -> bool {
        matches!(self, Self::Chars | Self::Strings | Self::Qids)
    }
}
