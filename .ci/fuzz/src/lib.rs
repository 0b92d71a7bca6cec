//! What the fuzz targets share. Any input may be refused; none may panic, hang or use up the memory.

use std::path::PathBuf;

use glints::Session;

/// A session with tight limits.
pub fn session() -> Session {
    let mut session = Session::new();
    session.run("set timeout 0.05 .\nset memory 200 .").expect("the limits are valid");
    session
}

/// The input as text, unless it could touch a file or lift a limit.
pub fn harmless(bytes: &[u8]) -> Option<&str> {
    let text = std::str::from_utf8(bytes).ok()?;
    let writes = text.contains("export") && text.split(|c: char| !c.is_ascii_alphanumeric()).any(|word| word == "to");
    let reads =
        text.lines().any(|line| line.trim_start_matches(['(', ' ']).starts_with("in ") && line.contains(['/', '~']));
    let risky = ["load", "save", "restore", "timeout", "memory"].iter().any(|word| text.contains(word));
    (!writes && !reads && !risky).then_some(text)
}

/// Writes the input to a file of this process in the temporary folder.
pub fn scratch_file(extension: &str, bytes: &[u8]) -> PathBuf {
    let path = std::env::temp_dir().join(format!("glints-fuzz-{}.{extension}", std::process::id()));
    std::fs::write(&path, bytes).expect("the temporary folder is writable");
    path
}
