//! `browse`: serves the page of the current tree, and carries out its actions until the user comes back.
//!
//! The server has a thread of its own, and passes on the requests that the gate admits. They are answered here, one at
//! a time, so the session never leaves the shell's thread.

mod actions;
mod browser;
mod gate;
mod keys;
mod server;

use std::io::Write;
use std::sync::atomic::Ordering;
use std::time::Duration;

pub use keys::Keys;

use super::failure::Outcome;
use super::{Shell, files};
use crate::syntax::Diagnostic;
use crate::view::counted;
use server::Server;

/// Between two looks at the keyboard.
const PAUSE: Duration = Duration::from_millis(40);

impl Shell {
    pub(super) fn browse(&mut self) -> Outcome {
        if self.keys == Keys::Absent {
            return Err(Diagnostic::new("`browse` is only for the glints program, at its prompt or in a script").into());
        }
        let number = self.state.exploration(None)?.number;
        let server = Server::start().map_err(|error| {
            Diagnostic::new(format!("cannot serve the page on 127.0.0.1: {}", files::reason(&error)))
        })?;
        self.catch_interrupts_while_browsing();
        let served = self.serve(&server, &format!("T{number}"));
        self.browsing.store(false, Ordering::Relaxed);
        // Ctrl-C has ended the browsing, and is not meant for the commands after it.
        self.interrupt.store(false, Ordering::Relaxed);
        drop(server);
        served?;

        let exploration = self.state.exploration(None)?;
        let nodes = counted(exploration.tree.published().len(), "node");
        Ok(writeln!(self.console, "The page is no longer served. T{} has {nodes}.", exploration.number)?)
    }

    fn serve(&mut self, server: &Server, tree: &str) -> Outcome {
        writeln!(self.console, "Serving {tree} at {}", server.address)?;
        writeln!(self.console, "Press Enter to stop.")?;
        self.console.flush()?;
        if let Err(error) = browser::open(&server.address) {
            let message = format!("cannot start a browser: {}", files::reason(&error));
            self.warn(&Diagnostic::new(message).note("open the address yourself, or set BROWSER"));
        }
        while !self.interrupt.load(Ordering::Relaxed) && !self.keys.ask_to_stop() {
            if let Some(job) = server.next_job(PAUSE) {
                let reply = self.reply_to(&job.task);
                job.answer(reply);
            }
        }
        Ok(())
    }

    /// Outside the prompt, Ctrl-C ends the program at any other time.
    fn catch_interrupts_while_browsing(&self) {
        self.browsing.store(true, Ordering::Relaxed);
        let browsing = self.browsing.clone();
        let interrupt = self.interrupt.clone();
        // This fails if there is a handler already: the prompt's, or this one.
        let _ = ctrlc::set_handler(move || {
            if !browsing.load(Ordering::Relaxed) {
                std::process::exit(130);
            }
            interrupt.store(true, Ordering::Relaxed);
        });
    }
}
