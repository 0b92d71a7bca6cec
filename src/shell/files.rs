//! Reading files as people save them, and writing files so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::sources::{is_plain, printable};

pub const LARGEST_SOURCE: u64 = 64 << 20;
pub const LARGEST_SESSION: u64 = 2 << 30;

/// The reason, without the system's error number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

/// `~` is the home folder, and a relative path starts from `base`.
pub fn resolve(name: &str, base: &Path) -> PathBuf {
    let home =
        name.strip_prefix("~/").or((name == "~").then_some("")).and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    home.unwrap_or_else(|| base.join(name))
}

pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, String> {
    let (file, mut bytes) = (File::open(path).map_err(|error| reason(&error))?, Vec::new());
    let fits = file.metadata().is_ok_and(|metadata| metadata.len() <= limit);
    if fits {
        file.take(limit + 1).read_to_end(&mut bytes).map_err(|error| reason(&error))?;
    }
    if fits && bytes.len() as u64 <= limit {
        Ok(bytes)
    } else {
        Err(format!("it is too large: the limit is {} MiB", limit >> 20))
    }
}

/// UTF-16 without a mark shows in the zero bytes of its ASCII characters.
pub fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match *bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// UTF-8 or UTF-16, with or without a mark. A line that is not UTF-8 is Latin-1, so a mix of the two reads right.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = match (utf16(bytes), std::str::from_utf8(bytes)) {
        (Some(encoding), _) => encoding.decode_with_bom_removal(bytes).0,
        (_, Ok(text)) if is_plain(bytes) => return Ok(text.into()),
        (_, Ok(text)) => text.into(),
        _ => {
            let lines = bytes.split_inclusive(|&byte| byte == b'\n');
            lines
                .map(|line| {
                    std::str::from_utf8(line)
                        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Into::into)
                })
                .collect::<String>()
                .into()
        }
    };
    let controls = text.bytes().filter(|byte| matches!(byte, 1..=6 | 14..=25 | 28..=31)).count();
    if text.contains('\0') || (controls > 8 && controls * 50 > text.len()) {
        return Err("it is a binary file, not text".into());
    }
    Ok(printable(text.trim_start_matches('\u{feff}')))
}

pub fn read_text(path: &Path) -> Result<String, String> {
    decode(&read_bytes(path, LARGEST_SOURCE)?)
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
    let written = fill(&mut out).and_then(|()| {
        out.flush()?;
        old.map_or(Ok(()), |old| out.get_ref().set_permissions(old.permissions()))?;
        out.get_ref().sync_all()?;
        Ok(fs::rename(&draft, &target)?)
    });
    written.inspect_err(|_| drop(fs::remove_file(&draft)))
}
