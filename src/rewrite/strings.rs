//! The built-in operations of `STRING` and `QID`, and the escapes of string literals.

use std::fmt::Write;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::builtin::Value;
use crate::budget::{Budget, Halt, Limited};
use crate::signature::Builtin;

const LONGEST_STRING: usize = 1 << 24;
const ESCAPES: [(u8, u8); 9] =
    [(b'a', 7), (b'b', 8), (b't', 9), (b'n', 10), (b'v', 11), (b'f', 12), (b'r', 13), (b'"', b'"'), (b'\\', b'\\')];

fn bytes(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

fn text(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

/// The contents of a string literal.
pub fn unquote(literal: &str) -> String {
    let (mut rest, mut result) = (&literal.as_bytes()[1..literal.len() - 1], Vec::new());
    while let Some((&byte, after)) = rest.split_first() {
        let digits = after.iter().take(3).take_while(|digit| (b'0'..b'8').contains(digit)).count();
        let (value, used) = match after.first() {
            Some(_) if byte == b'\\' && digits > 0 => {
                (after[..digits].iter().fold(0u8, |code, digit| code.wrapping_mul(8) + (digit - b'0')), digits)
            }
            Some(&letter) if byte == b'\\' => {
                (ESCAPES.iter().find(|escape| escape.0 == letter).map_or(letter, |escape| escape.1), 1)
            }
            _ => (byte, 0),
        };
        result.push(value);
        rest = &after[used..];
    }
    text(&result)
}

pub fn quote(contents: &str) -> String {
    let mut literal = String::from('"');
    for byte in bytes(contents) {
        let _ = match ESCAPES.iter().find(|escape| escape.1 == byte) {
            Some(&(letter, _)) => write!(literal, "\\{}", char::from(letter)),
            None if (b' '..=b'~').contains(&byte) => literal.write_char(byte.into()),
            None => write!(literal, "\\{byte:03o}"),
        };
    }
    literal + "\""
}

/// None where the operation is not defined.
pub(super) fn compute(builtin: Builtin, values: &[Value], budget: &Budget) -> Limited<Option<Value>> {
    use Value::{Number, Qid, Text};
    budget.spend(values.iter().map(|value| if let Text(text) = value { text.len() / 16 } else { 0 }).sum())?;
    if values.iter().any(|value| matches!(value, Number(number) if number.is_negative())) {
        return Ok(None);
    }
    let index = |number: &BigInt| number.to_usize().unwrap_or(usize::MAX);
    Ok(match (builtin, values) {
        (Builtin::Ascii, [Text(a)]) => <[u8; 1]>::try_from(bytes(a)).ok().map(|[code]| Number(code.into())),
        (Builtin::Char, [Number(code)]) => code.to_u8().map(|code| Text(text(&[code]))),
        (Builtin::Concatenate, [Text(a), Text(b)]) if a.len() + b.len() > LONGEST_STRING => return Err(Halt::TooLarge),
        (Builtin::Concatenate, [Text(a), Text(b)]) => Some(Text(format!("{a}{b}"))),
        (Builtin::Length, [Text(a)]) => Some(Number(a.chars().count().into())),
        (Builtin::Substring, [Text(a), Number(start), Number(length)]) => {
            Some(Text(a.chars().skip(index(start)).take(index(length)).collect()))
        }
        (Builtin::Find | Builtin::FindBack, [Text(a), Text(b), Number(start)]) => {
            let (haystack, needle) = (bytes(a), bytes(b));
            let mut places = (0..=haystack.len()).filter(|&at| haystack[at..].starts_with(&needle));
            let found = if builtin == Builtin::Find {
                places.find(|&at| at >= index(start))
            } else {
                places.rfind(|&at| at <= index(start))
            };
            Some(found.map_or(Value::NotFound, |at| Number(at.into())))
        }
        (Builtin::UpperCase, [Text(a)]) => Some(Text(a.to_ascii_uppercase())),
        (Builtin::LowerCase, [Text(a)]) => Some(Text(a.to_ascii_lowercase())),
        (Builtin::QidText, [Qid(name)]) => Some(Text(text(name.as_bytes()))),
        (Builtin::QidFromText, [Text(a)]) => identifier(a).map(Qid),
        _ => None,
    })
}

/// The text as one token, if it can be one: brackets and commas get a backquote, and one replaces blanks between words.
fn identifier(contents: &str) -> Option<String> {
    let contents = String::from_utf8(bytes(contents)).ok()?;
    let is_special = |character| "()[]{},".contains(character);
    let (mut name, mut gap) = (String::new(), false);
    for character in contents.chars() {
        if character.is_whitespace() || character == '`' {
            gap = !name.is_empty() && !name.ends_with(is_special);
            continue;
        }
        if is_special(character) || gap {
            name.push('`');
        }
        name.push(character);
        gap = false;
    }
    (name.matches('"').count() % 2 == 0 && !name.contains(char::is_control)).then_some(name)
}
