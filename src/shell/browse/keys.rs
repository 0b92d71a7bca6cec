//! Sees Enter or the end of the input without waiting for it.
//!
//! A thread that waited in `read` would still be there after Ctrl-C, and take the next command from the prompt.

/// What standard input is to the shell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keys {
    /// It is not the shell's: a library's user has it, or a program that takes glints for Maude.
    Absent,
    /// The line that stops `browse` is dropped.
    Free,
    /// It is a script, whose next line stops `browse` and is then run.
    Script,
    /// The same, and the next line has been read already.
    ScriptAhead,
}

impl Keys {
    pub fn ask_to_stop(self) -> bool {
        match self {
            Self::Absent | Self::ScriptAhead => true,
            Self::Script => input::is_ready(),
            Self::Free => {
                // One byte at a time, so that nothing after the line is lost.
                while input::is_ready() {
                    if matches!(input::byte(), None | Some(b'\n')) {
                        return true;
                    }
                }
                false
            }
        }
    }
}

#[cfg(unix)]
mod input {
    use std::os::fd::AsFd;

    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

    /// Whether a read would return at once.
    pub fn is_ready() -> bool {
        let input = std::io::stdin();
        poll(&mut [PollFd::new(input.as_fd(), PollFlags::POLLIN)], PollTimeout::ZERO).is_ok_and(|ready| ready > 0)
    }

    /// None at the end of the input.
    pub fn byte() -> Option<u8> {
        let mut buffer = [0];
        (nix::unistd::read(std::io::stdin(), &mut buffer) == Ok(1)).then_some(buffer[0])
    }
}

/// Elsewhere only Ctrl-C stops `browse`.
#[cfg(not(unix))]
mod input {
    pub fn is_ready() -> bool {
        false
    }

    pub fn byte() -> Option<u8> {
        None
    }
}
