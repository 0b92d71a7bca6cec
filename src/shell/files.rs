//! Reading files as people save them, and writing files so that a failure leaves the old one whole.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::sources::{is_plain, printable};
use crate::syntax::Diagnostic;
use crate::syntax::ast::Name;

pub const LARGEST_SOURCE: u64 = 64 << 20;
pub const LARGEST_SESSION: u64 = 2 << 30;

/// The reason, without the system's error number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

pub fn cannot_write(file: &Name, error: &io::Error) -> Diagnostic {
    Diagnostic::at(file.span, format!("cannot write `{}`: {}", file.text, reason(error)))
}

/// `~` is the home folder, and a relative path starts from `base`.
pub fn resolve(name: &str, base: &Path) -> PathBuf {
    let below_home = if name == "~" { Some("") } else { name.strip_prefix("~/") };
    if let Some(rest) = below_home
        && let Some(home) = std::env::home_dir()
    {
        return home.join(rest);
    }
    base.join(name)
}

/// The error is the reason alone.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, String> {
    let too_large = || format!("it is too large: the limit is {} MiB", limit >> 20);
    let file = File::open(path).map_err(|error| reason(&error))?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > limit) {
        return Err(too_large());
    }
    // A pipe or a device does not tell its length.
    let mut bytes = Vec::new();
    file.take(limit + 1).read_to_end(&mut bytes).map_err(|error| reason(&error))?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

/// The file's printable text. The error is a whole message.
pub fn read_text(path: &Path) -> Result<String, String> {
    let text = read_bytes(path, LARGEST_SOURCE).and_then(|bytes| decode(&bytes));
    text.map_err(|reason| format!("cannot read `{}`: {reason}", path.display()))
}

/// UTF-16 without a mark shows in the zero bytes of its ASCII characters.
pub fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match *bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// UTF-8 or UTF-16, with or without a mark, or Latin-1.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = match (utf16(bytes), std::str::from_utf8(bytes)) {
        (Some(encoding), _) => encoding.decode_with_bom_removal(bytes).0,
        (None, Ok(text)) if is_plain(bytes) => return Ok(text.into()),
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => decode_by_line(bytes).into(),
    };
    if looks_binary(&text) {
        return Err("it is a binary file, not text".into());
    }
    Ok(printable(text.trim_start_matches('\u{feff}')))
}

/// A line that is not UTF-8 is Latin-1, so a mix of the two reads right.
fn decode_by_line(bytes: &[u8]) -> String {
    let mut text = String::new();
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match std::str::from_utf8(line) {
            Ok(line) => text += line,
            Err(_) => text += &WINDOWS_1252.decode_without_bom_handling(line).0,
        }
    }
    text
}

fn looks_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|byte| matches!(byte, 1..=6 | 14..=25 | 28..=31)).count();
    text.contains('\0') || (controls > 8 && controls * 50 > text.len())
}

/// Writes beside the target and then renames. What is no regular file, such as a pipe, is written directly.
pub fn write_whole<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        let mut out = BufWriter::new(File::options().write(true).open(path)?);
        fill(&mut out)?;
        return Ok(out.flush()?);
    }
    // A symbolic link stays one, and a file that may not be written is not replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    if old.is_some() {
        File::options().write(true).open(&target)?;
    }
    let draft = target.with_file_name(format!(".glints-{}.tmp", std::process::id()));
    let mut out = BufWriter::new(File::create(&draft)?);
    let written = fill(&mut out).and_then(|()| Ok(publish(&mut out, &draft, &target, old)?));
    if written.is_err() {
        let _ = fs::remove_file(&draft);
    }
    written
}

/// Puts the finished draft in the target's place, with the permissions of the old file.
fn publish(out: &mut BufWriter<File>, draft: &Path, target: &Path, old: Option<Metadata>) -> io::Result<()> {
    out.flush()?;
    if let Some(old) = old {
        out.get_ref().set_permissions(old.permissions())?;
    }
    out.get_ref().sync_all()?;
    fs::rename(draft, target)
}
