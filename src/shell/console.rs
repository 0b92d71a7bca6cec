//! Where results, messages and the progress line go.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::view::Style;

pub const BUFFER: usize = 64 << 10;
const DEFAULT_WIDTH: usize = 80;
const PROGRESS_DELAY: Duration = Duration::from_millis(400);
const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

/// The terminal's width, or else that of `COLUMNS`.
pub fn width() -> usize {
    let terminal = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    let columns = || std::env::var("COLUMNS").ok()?.parse().ok();
    terminal.or_else(columns).unwrap_or(DEFAULT_WIDTH).clamp(40, 1000)
}

/// What a console in memory was given.
#[derive(Default)]
pub struct Transcript {
    pub results: Vec<u8>,
    pub messages: Vec<u8>,
}

enum Sink {
    Streams(BufWriter<Stdout>),
    Memory(Transcript),
}

pub struct Console {
    sink: Sink,
    pub style: Style,
    pub message_style: Style,
    /// Whether standard error is a terminal that a person watches.
    pub shows_progress: bool,
    /// Whether a line is drawn before each command, as Maude does in a script.
    pub separates_commands: bool,
}

impl Console {
    pub fn streams(style: Style, message_style: Style) -> Self {
        let sink = Sink::Streams(BufWriter::with_capacity(BUFFER, io::stdout()));
        Self { sink, style, message_style, shows_progress: false, separates_commands: true }
    }

    pub fn in_memory() -> Self {
        let style = Style { color: false, unicode: false, width: DEFAULT_WIDTH };
        let sink = Sink::Memory(Transcript::default());
        Self { sink, style, message_style: style, shows_progress: false, separates_commands: true }
    }

    /// What was collected in memory since the last call.
    pub fn take(&mut self) -> Transcript {
        match &mut self.sink {
            Sink::Memory(transcript) => std::mem::take(transcript),
            Sink::Streams(_) => Transcript::default(),
        }
    }

    pub fn message(&mut self, text: &[u8]) {
        match &mut self.sink {
            Sink::Memory(transcript) => transcript.messages.extend_from_slice(text),
            Sink::Streams(out) => {
                // Results come first, so that the two streams interleave as they were written.
                let _ = out.flush();
                let _ = io::stderr().write_all(text);
            }
        }
    }

    /// Shows what is going on, if that takes long, until the value is dropped. Nothing else may be written meanwhile.
    pub fn progress(&mut self, doing: &'static str, variants: Option<Arc<AtomicUsize>>) -> Option<Progress> {
        if !self.shows_progress {
            return None;
        }
        let _ = self.flush();
        let (stop, stopped) = mpsc::channel();
        let thread = std::thread::spawn(move || show_progress(doing, variants.as_deref(), &stopped));
        Some(Progress { stop, thread: Some(thread) })
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes)?;
        Ok(bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.sink {
            Sink::Streams(out) => out.write_all(bytes),
            Sink::Memory(transcript) => transcript.results.write_all(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Streams(out) => out.flush(),
            Sink::Memory(_) => Ok(()),
        }
    }
}

pub struct Progress {
    stop: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Drop for Progress {
    fn drop(&mut self) {
        let _ = self.stop.send(());
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

/// Redraws one line on standard error until it is stopped, and then erases it.
fn show_progress(doing: &str, variants: Option<&AtomicUsize>, stopped: &Receiver<()>) {
    let start = Instant::now();
    let goes_on_after = |pause| stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout);
    if !goes_on_after(PROGRESS_DELAY) {
        return;
    }
    loop {
        let seconds = start.elapsed().as_secs_f64();
        let found = variants.map_or(String::new(), |count| format!(", {} nodes", count.load(Ordering::Relaxed)));
        let _ = write!(io::stderr(), "\r{doing}: {seconds:.1} s{found} (Ctrl-C stops)\x1b[K");
        if !goes_on_after(PROGRESS_PERIOD) {
            break;
        }
    }
    let _ = write!(io::stderr(), "\r\x1b[K");
}
