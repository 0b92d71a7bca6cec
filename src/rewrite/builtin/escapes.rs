//! String literals and their escapes. A string is of bytes, and each is kept as the character with its code.

/// The letter after a backslash, and the byte that the two stand for.
const ESCAPES: [(u8, u8); 9] =
    [(b'a', 7), (b'b', 8), (b't', 9), (b'n', 10), (b'v', 11), (b'f', 12), (b'r', 13), (b'"', b'"'), (b'\\', b'\\')];

pub fn bytes(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

pub fn text(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

/// The contents of a string literal.
pub fn unquote(literal: &str) -> String {
    let mut rest = &literal.as_bytes()[1..literal.len() - 1];
    let mut contents = Vec::new();
    while !rest.is_empty() {
        let (byte, length) = first_byte(rest);
        contents.push(byte);
        rest = &rest[length..];
    }
    text(&contents)
}

/// The byte that the start of a literal's inside stands for, and how many bytes spell it.
fn first_byte(spelled: &[u8]) -> (u8, usize) {
    let [b'\\', letter, ..] = *spelled else { return (spelled[0], 1) };
    let digits = spelled[1..].iter().take(3).take_while(|digit| (b'0'..b'8').contains(digit)).count();
    if digits > 0 {
        let code = spelled[1..=digits].iter().fold(0u8, |code, digit| code.wrapping_mul(8) + (digit - b'0'));
        return (code, 1 + digits);
    }
    let escape = ESCAPES.iter().find(|&&(own, _)| own == letter);
    (escape.map_or(letter, |&(_, byte)| byte), 2)
}

pub fn quote(contents: &str) -> String {
    let mut literal = String::from('"');
    for byte in bytes(contents) {
        match ESCAPES.iter().find(|&&(_, own)| own == byte) {
            Some(&(letter, _)) => literal.extend(['\\', letter.into()]),
            None if (b' '..=b'~').contains(&byte) => literal.push(byte.into()),
            None => literal += &format!("\\{byte:03o}"),
        }
    }
    literal + "\""
}

#[test]
fn a_byte_is_written_with_its_shortest_escape() {
    assert_eq!(unquote(r#""\101\n\q""#), "A\nq");
    assert_eq!(quote("A\n\u{1}"), r#""A\n\001""#);
}
