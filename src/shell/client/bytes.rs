//! To Maude a name is a run of bytes in no encoding, and a client expects its own bytes back. Tamarin sends `é` as the
//! one byte E9.
//!
//! The shell works on printable text. So each byte that is not part of such text is read as a character of Unicode's
//! private area that stands for it, and is written back as the byte.

use std::borrow::Cow;

use crate::shell::sources::{is_plain, printable};

/// The byte `b` is read as the character with this number plus `b`.
const FIRST_STAND_IN: u32 = 0xf700;
/// In UTF-8, every stand-in starts with this byte.
const LEADING_BYTE: u8 = 0xef;

fn stand_in(byte: u8) -> char {
    char::from_u32(FIRST_STAND_IN + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn stood_for(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(FIRST_STAND_IN)?).ok()
}

/// Whether the shell would take the character for a blank, or would not give it back as it is.
fn needs_stand_ins(character: char) -> bool {
    if character.is_ascii_whitespace() {
        return false;
    }
    let is_invisible = matches!(character, '\u{200b}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
    character.is_control() || character.is_whitespace() || is_invisible || stood_for(character).is_some()
}

/// The printable text for a client's bytes.
pub fn received(bytes: &[u8]) -> String {
    if is_plain(bytes) {
        return String::from_utf8_lossy(bytes).into();
    }
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if needs_stand_ins(character) {
                text.extend(character.to_string().bytes().map(stand_in));
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().iter().copied().map(stand_in));
    }
    printable(&text)
}

/// The shell's output, with the client's own bytes.
pub fn as_sent(output: &[u8]) -> Cow<'_, [u8]> {
    if !output.contains(&LEADING_BYTE) {
        return output.into();
    }
    let mut bytes = Vec::new();
    for character in String::from_utf8_lossy(output).chars() {
        match stood_for(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    bytes.into()
}

/// The shell's output for a person, with the client's bytes as Latin-1.
pub fn legible(output: &[u8]) -> String {
    let shown = |character| stood_for(character).map_or(character, char::from);
    printable(&String::from_utf8_lossy(output).chars().map(shown).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_one_word_and_comes_back_as_it_was() {
        let single_bytes = (0x80..=0xff).map(|byte| vec![b'a', byte, b'z']);
        let encoded = ["é", "a\u{a0}z", "\u{f7e9}", "\u{85}", "\u{1}"].map(|name| name.as_bytes().to_vec());
        for name in single_bytes.chain(encoded) {
            let text = received(&name);
            assert!(!text.contains(char::is_whitespace), "{text}");
            assert_eq!(as_sent(text.as_bytes()), name);
        }
    }
}
