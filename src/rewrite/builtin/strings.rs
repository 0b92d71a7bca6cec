//! The built-in operations of `STRING` and `QID`.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::escapes::{bytes, text};
use super::value::Value;
use crate::budget::{Budget, Halt, Limited};
use crate::signature::Builtin;

const LONGEST_STRING: usize = 1 << 24;

/// None where the operation is not defined.
pub fn compute(builtin: Builtin, values: &[Value], budget: &Budget) -> Limited<Option<Value>> {
    use Value::{Number, Qid, Text};
    for value in values {
        match value {
            Text(text) => budget.spend(text.len() / 16)?,
            Number(number) if number.is_negative() => return Ok(None),
            _ => {}
        }
    }
    let index = |number: &BigInt| number.to_usize().unwrap_or(usize::MAX);
    Ok(match (builtin, values) {
        (Builtin::Ascii, [Text(a)]) => <[u8; 1]>::try_from(bytes(a)).ok().map(|[code]| Number(code.into())),
        (Builtin::Char, [Number(code)]) => code.to_u8().map(|code| Text(text(&[code]))),
        (Builtin::Concatenate, [Text(a), Text(b)]) if a.len() + b.len() > LONGEST_STRING => return Err(Halt::TooLarge),
        (Builtin::Concatenate, [Text(a), Text(b)]) => Some(Text([a.as_str(), b].concat())),
        (Builtin::Length, [Text(a)]) => Some(Number(a.chars().count().into())),
        (Builtin::Substring, [Text(a), Number(start), Number(length)]) => {
            let (_, rest) = split(a, index(start));
            let (part, _) = split(rest, index(length));
            Some(Text(part.into()))
        }
        (Builtin::Find | Builtin::FindBack, [Text(a), Text(b), Number(start)]) => {
            let haystack = bytes(a);
            let needle = bytes(b);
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

/// The first `count` characters, or all, and the others.
fn split(text: &str, count: usize) -> (&str, &str) {
    let mut others = text.chars();
    if let Some(last) = count.checked_sub(1) {
        others.nth(last);
    }
    text.split_at(text.len() - others.as_str().len())
}

/// The text as one token, if it can be one: brackets and commas get a backquote, and one replaces blanks between words.
fn identifier(contents: &str) -> Option<String> {
    let contents = String::from_utf8(bytes(contents)).ok()?;
    let is_special = |character| "()[]{},".contains(character);
    let mut name = String::new();
    let mut gap = false;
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
    (name.matches('"').count().is_multiple_of(2) && !name.contains(char::is_control)).then_some(name)
}
