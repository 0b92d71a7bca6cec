//! Arithmetic in one machine word, which is what most programs need.
//!
//! An answer of `None` says nothing: the operation may be undefined, overflow, or be left to `arithmetic`.

use num_integer::Integer;

use crate::signature::Builtin;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Small {
    Truth(bool),
    Number(i64),
}

impl Small {
    #[inline]
    pub fn number(self) -> Option<i64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }
}

/// The operands are asked for one by one, and no further than the first that is missing.
#[inline]
pub fn compute(builtin: Builtin, mut operands: impl ExactSizeIterator<Item = Option<i64>>) -> Option<Small> {
    let first = operands.next()??;
    if operands.len() == 0 {
        return unary(builtin, first).map(Small::Number);
    }
    let mut result = Small::Number(first);
    for operand in operands {
        result = binary(builtin, result.number()?, operand?)?;
    }
    Some(result)
}

#[inline]
fn unary(builtin: Builtin, a: i64) -> Option<i64> {
    match builtin {
        Builtin::Minus => a.checked_neg(),
        Builtin::Absolute => a.checked_abs(),
        Builtin::BitNot => Some(!a),
        _ => None,
    }
}

#[inline]
fn binary(builtin: Builtin, a: i64, b: i64) -> Option<Small> {
    let truth = match builtin {
        Builtin::Less => a < b,
        Builtin::AtMost => a <= b,
        Builtin::Greater => a > b,
        Builtin::AtLeast => a >= b,
        Builtin::Divides => b.checked_rem(a)? == 0,
        _ => return combine(builtin, a, b).map(Small::Number),
    };
    Some(Small::Truth(truth))
}

#[inline]
fn combine(builtin: Builtin, a: i64, b: i64) -> Option<i64> {
    match builtin {
        Builtin::Add => a.checked_add(b),
        Builtin::Subtract => a.checked_sub(b),
        Builtin::Multiply => a.checked_mul(b),
        Builtin::Quotient => a.checked_div(b),
        Builtin::Remainder => a.checked_rem(b),
        Builtin::Min => Some(a.min(b)),
        Builtin::Max => Some(a.max(b)),
        Builtin::BitXor => Some(a ^ b),
        Builtin::BitAnd => Some(a & b),
        Builtin::BitOr => Some(a | b),
        Builtin::Distance if a >= 0 && b >= 0 => Some((a - b).abs()),
        Builtin::Gcd if a >= 0 && b >= 0 => Some(a.gcd(&b)),
        Builtin::Power => a.checked_pow(u32::try_from(b).ok()?),
        Builtin::ShiftRight => a.checked_shr(u32::try_from(b).ok()?),
        Builtin::ShiftLeft => a.checked_mul(2i64.checked_pow(u32::try_from(b).ok()?)?),
        _ => None,
    }
}

#[test]
fn every_answer_is_that_of_unbounded_arithmetic() {
    use Builtin::*;

    use super::value::Value;
    let edges = [i64::MIN, i64::MIN + 1, -(1 << 32), -7, -2, -1, 0, 1, 2, 3, 12, 62, 63, 64, 1 << 32, i64::MAX];
    let arithmetic = [Add, Subtract, Multiply, Quotient, Remainder, Min, Max, Distance, Gcd, Power];
    let others = [BitXor, BitAnd, BitOr, ShiftRight, ShiftLeft, Less, AtMost, Greater, AtLeast, Divides];
    let mut problems = Vec::new();
    for a in edges {
        problems.extend([Minus, Absolute, BitNot].map(|builtin| (builtin, vec![a])));
        for b in edges {
            problems.extend(arithmetic.iter().chain(&others).map(|&builtin| (builtin, vec![a, b])));
        }
    }
    for (builtin, operands) in problems {
        let answer = match compute(builtin, operands.iter().copied().map(Some)) {
            Some(Small::Truth(truth)) => Value::Truth(truth),
            Some(Small::Number(number)) => Value::Number(number.into()),
            None => continue,
        };
        let values: Vec<Value> = operands.iter().map(|&operand| Value::Number(operand.into())).collect();
        let expected = super::evaluate::compute(builtin, &values, &crate::budget::Budget::default());
        assert!(expected == Ok(Some(answer)), "{builtin:?} {operands:?}");
    }
}
