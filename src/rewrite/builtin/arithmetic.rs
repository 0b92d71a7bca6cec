//! The built-in operations of `NAT` and `INT`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::value::Value;
use crate::budget::{Budget, Halt, Limited};
use crate::signature::Builtin;

/// The largest number has this many bits. One operation on it cannot be interrupted, and still ends in about a second.
const MOST_BITS: u64 = 1 << 22;
/// A bound on the bit operations of a modular power or a greatest common divisor, for the same reason.
const MOST_WORK: u64 = 1 << 42;

fn within(amount: Option<u64>, limit: u64) -> Limited<()> {
    if amount.is_some_and(|amount| amount <= limit) { Ok(()) } else { Err(Halt::TooLarge) }
}

/// None where the operation is not defined.
pub fn compute(builtin: Builtin, numbers: &[&BigInt], budget: &Budget) -> Limited<Option<Value>> {
    let number = match (builtin, numbers) {
        (Builtin::Minus, [a]) => -*a,
        (Builtin::Absolute, [a]) => a.abs(),
        (Builtin::BitNot, [a]) => !*a,
        (Builtin::Divides, [a, b]) if !a.is_zero() => return Ok(Some(Value::Truth((*b % *a).is_zero()))),
        (Builtin::ModularPower, [base, exponent, modulus]) => {
            if base.is_negative() || exponent.is_negative() || !modulus.is_positive() {
                return Ok(None);
            }
            within(exponent.bits().checked_mul(modulus.bits().pow(2)), MOST_WORK)?;
            base.modpow(exponent, modulus)
        }
        (_, [first, rest @ ..]) if !rest.is_empty() => {
            let mut result = (*first).clone();
            for next in rest {
                budget.spend(((result.bits() + next.bits()) / 64) as usize)?;
                let Some(combined) = combine(builtin, &result, next)? else { return Ok(None) };
                within(Some(combined.bits()), MOST_BITS)?;
                result = combined;
            }
            result
        }
        _ => return Ok(None),
    };
    Ok(Some(Value::Number(number)))
}

fn combine(builtin: Builtin, a: &BigInt, b: &BigInt) -> Limited<Option<BigInt>> {
    Ok(Some(match builtin {
        Builtin::Add => a + b,
        Builtin::Subtract => a - b,
        Builtin::Distance if !a.is_negative() && !b.is_negative() => (a - b).abs(),
        Builtin::Multiply => a * b,
        Builtin::Quotient if !b.is_zero() => a / b,
        Builtin::Remainder if !b.is_zero() => a % b,
        Builtin::Gcd | Builtin::Lcm => {
            within(a.bits().max(b.bits()).checked_pow(2).map(|work| work * 64), MOST_WORK)?;
            if builtin == Builtin::Gcd { a.gcd(b) } else { a.lcm(b) }
        }
        Builtin::Min => a.min(b).clone(),
        Builtin::Max => a.max(b).clone(),
        Builtin::BitXor => a ^ b,
        Builtin::BitAnd => a & b,
        Builtin::BitOr => a | b,
        // Powers and shifts are left, and those take no negative count.
        _ if b.is_negative() => return Ok(None),
        // Powers of 0, 1 and -1 repeat, however large the exponent.
        Builtin::Power if a.bits() <= 1 && !b.is_zero() => a.pow(if b.is_odd() { 1 } else { 2 }),
        Builtin::Power => {
            within(b.to_u64().and_then(|exponent| exponent.checked_mul(a.bits().saturating_sub(1))), MOST_BITS)?;
            a.pow(b.to_u32().unwrap_or(0))
        }
        Builtin::ShiftRight => a >> b.to_u64().unwrap_or(u64::MAX).min(a.bits() + 1),
        Builtin::ShiftLeft if a.is_zero() => BigInt::ZERO,
        Builtin::ShiftLeft => {
            within(b.to_u64(), MOST_BITS)?;
            a << b.to_u64().unwrap_or(0)
        }
        _ => return Ok(None),
    }))
}

#[test]
fn an_operation_is_computed_or_undefined_or_too_large() {
    let result = |builtin, a: i64, b: i64| {
        let value = compute(builtin, &[&a.into(), &b.into()], &Budget::default())?;
        Ok(value.and_then(|value| value.number()?.to_i64()))
    };
    assert_eq!(result(Builtin::Power, -1, i64::MAX), Ok(Some(-1)));
    assert_eq!(result(Builtin::Power, 0, 0), Ok(Some(1)));
    assert_eq!(result(Builtin::Quotient, 1, 0), Ok(None));
    assert_eq!(result(Builtin::Power, 2, i64::MAX), Err(Halt::TooLarge));
}
