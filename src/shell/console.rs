//! Where results, messages and the progress line go.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::view::Style;

const BUFFER: usize = 64 << 10;
const PROGRESS_DELAY: Duration = Duration::from_millis(400);
const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

enum Sink {
    Streams(BufWriter<Stdout>),
    Memory { results: Vec<u8>, messages: Vec<u8> },
}

pub struct Console {
    sink: Sink,
    pub style: Style,
    pub message_style: Style,
    /// Whether standard error is a terminal that a person watches.
    pub shows_progress: bool,
}

impl Console {
    pub fn streams(style: Style, message_style: Style, shows_progress: bool) -> Self {
        Self {
            sink: Sink::Streams(BufWriter::with_capacity(BUFFER, io::stdout())),
            style,
            message_style,
            shows_progress,
        }
    }

    pub fn in_memory() -> Self {
        let style = Style { color: false, unicode: false, width: 80 };
        Self {
            sink: Sink::Memory { results: Vec::new(), messages: Vec::new() },
            style,
            message_style: style,
            shows_progress: false,
        }
    }

    /// The results and the messages that were collected in memory.
    pub fn take(&mut self) -> [String; 2] {
        let Sink::Memory { results, messages } = &mut self.sink else { return Default::default() };
        [results, messages].map(|bytes| String::from_utf8_lossy(&std::mem::take(bytes)).into())
    }

    /// Results come first, so that the two streams interleave as they were written.
    pub fn message(&mut self, text: &[u8]) {
        match &mut self.sink {
            Sink::Memory { messages, .. } => messages.extend_from_slice(text),
            Sink::Streams(out) => drop((out.flush(), io::stderr().write_all(text))),
        }
    }

    /// Shows what is going on, if that takes long, until the value is dropped. Nothing else may be written meanwhile.
    pub fn progress(&mut self, doing: &'static str, variants: Option<Arc<AtomicUsize>>) -> Option<Progress> {
        self.shows_progress.then(|| {
            let _ = self.flush();
            let ((stop, stopped), start) = (mpsc::channel::<()>(), Instant::now());
            let thread = std::thread::spawn(move || {
                let mut pause = PROGRESS_DELAY;
                while stopped.recv_timeout(pause) == Err(mpsc::RecvTimeoutError::Timeout) {
                    let found = variants
                        .as_ref()
                        .map_or(String::new(), |count| format!(", {} variants", count.load(Ordering::Relaxed)));
                    let _ = write!(
                        io::stderr(),
                        "\r{doing}: {:.1} s{found} (Ctrl-C stops)\x1b[K",
                        start.elapsed().as_secs_f64()
                    );
                    pause = PROGRESS_PERIOD;
                }
                if pause == PROGRESS_PERIOD {
                    let _ = write!(io::stderr(), "\r\x1b[K");
                }
            });
            Progress(Some((stop, thread)))
        })
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.sink {
            Sink::Streams(out) => out.write_all(bytes),
            Sink::Memory { results, .. } => results.write_all(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Sink::Streams(out) = &mut self.sink { out.flush() } else { Ok(()) }
    }
}

pub struct Progress(Option<(mpsc::Sender<()>, JoinHandle<()>)>);

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}
