//! Opens an address in the user's browser.

use std::io;
use std::process::{Command, Stdio};

const OPENER: &str = if cfg!(target_os = "macos") {
    "open"
} else if cfg!(windows) {
    "explorer"
} else {
    "xdg-open"
};

/// `BROWSER` lists commands as `PATH` lists folders, and the first that starts is taken.
pub fn open(address: &str) -> io::Result<()> {
    let choices = std::env::var_os("BROWSER").filter(|value| !value.is_empty()).unwrap_or(OPENER.into());
    let mut outcome = Ok(());
    for choice in std::env::split_paths(&choices) {
        let text = choice.to_string_lossy();
        // The name of a program may have blanks in it.
        let words = if choice.is_file() { vec![&*text] } else { text.split_whitespace().collect() };
        outcome = start(&with_address(&words, address));
        if outcome.is_ok() {
            break;
        }
    }
    outcome
}

/// The address takes the place of `%s`, or else comes last.
fn with_address(words: &[&str], address: &str) -> Vec<String> {
    let mut command: Vec<String> = words.iter().map(|word| word.replace("%s", address)).collect();
    if !words.iter().any(|word| word.contains("%s")) {
        command.push(address.into());
    }
    command
}

fn start(words: &[String]) -> io::Result<()> {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // In a group of its own, the browser outlives the Ctrl-C that stops `browse`.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child = command.spawn()?;
    std::thread::spawn(move || child.wait());
    Ok(())
}

#[test]
fn the_address_is_one_argument() {
    assert_eq!(with_address(&["firefox", "--new-tab"], "URL"), ["firefox", "--new-tab", "URL"]);
    assert_eq!(with_address(&["chromium", "--app=%s", "-x"], "URL"), ["chromium", "--app=URL", "-x"]);
}
