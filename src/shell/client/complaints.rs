//! What is written to standard error beside a client.
//!
//! The client may never read that pipe, and writing to a full one would block. So each kind of message has an allowance
//! for the whole session, and together they stay under 16 KiB, which a pipe holds on Linux and on macOS.

use std::io::{self, Write};
use std::panic::PanicHookInfo;

use super::bytes::legible;

const WARNINGS: usize = 4 << 10;
const REFUTATIONS: usize = 6 << 10;
const REFUSAL: usize = 3 << 10;
const PANIC: usize = 1 << 10;

const ADVICE: &str = "\
glints: this request gets no reply, because the prover could take anything but a full answer for a result.
Stop the prover. To see what is wrong with the model's equations, run: glints model.spthy -e 'check fvp'
";

/// How many more bytes may be written.
struct Allowance(usize);

impl Allowance {
    /// The message that uses the allowance up is cut off, and later ones are left out.
    fn write(&mut self, text: &[u8]) {
        if self.0 == 0 {
            return;
        }
        let mut text = legible(text);
        if text.len() >= self.0 {
            let cut = (0..self.0).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            text.replace_range(cut.., "...\nglints: more is left out\n");
        }
        self.0 = self.0.saturating_sub(text.len());
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

pub struct Complaints {
    warnings: Allowance,
    refutations: Allowance,
}

impl Default for Complaints {
    fn default() -> Self {
        Self { warnings: Allowance(WARNINGS), refutations: Allowance(REFUTATIONS) }
    }
}

impl Complaints {
    pub fn warning(&mut self, text: &[u8]) {
        self.warnings.write(text);
    }

    pub fn refutation(&mut self, proof: &[u8]) {
        self.refutations
            .write(b"glints: the equations lack the finite variant property, so this request may never end.\n");
        self.refutations.write(proof);
    }

    /// There is at most one in a session.
    pub fn refusal(&mut self, cause: &[u8]) {
        Allowance(REFUSAL).write(cause);
        let _ = io::stderr().write_all(ADVICE.as_bytes());
    }
}

/// In place of Rust's own report, whose backtrace has no bound. A panic ends the conversation.
pub fn report_panic(panic: &PanicHookInfo) {
    Allowance(PANIC).write(format!("error: a fault in glints itself: {panic}\n").as_bytes());
}
