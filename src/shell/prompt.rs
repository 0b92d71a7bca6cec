//! The interactive prompt: line editing, history, completion and Ctrl-C.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use colored::Colorize;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::input::{Ending, Pending, feed};
use super::sources::printable;
use super::{Shell, console, help};
use crate::module::Namespace;
use crate::syntax::Diagnostic;

const HISTORY_LINES: usize = 2000;

#[derive(rustyline::Helper, rustyline::Hinter, rustyline::Validator)]
struct Assistant {
    files: FilenameCompleter,
    modules: Vec<String>,
    color: bool,
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, context: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = line[..cursor].rsplit('\n').next().unwrap_or_default();
        let prefix = before.rsplit([' ', '\t']).next().unwrap_or_default();
        let words: Vec<&str> = before[..before.len() - prefix.len()].split_whitespace().collect();
        let candidates: Vec<&str> = match words[..] {
            ["load" | "sload" | "in", ..] | ["save" | "restore", "session", ..] | ["export", .., "to"] => {
                return self.files.complete(line, cursor, context);
            }
            [.., "in" | "select" | "include" | "module" | "protecting" | "pr" | "including" | "inc" | "extending"]
            | ["show", "sorts" | "ops" | "eqs"] => {
                self.modules.iter().map(String::as_str).chain(help::next_words(&words)).collect()
            }
            ["help", ..] => help::next_words(&words[1..]),
            _ => help::next_words(&words),
        };
        let matching = candidates.into_iter().filter(|word| word.starts_with(prefix));
        let completions = matching.map(|word| Pair { display: word.into(), replacement: format!("{word} ") });
        Ok((cursor - prefix.len(), completions.collect()))
    }
}

impl Highlighter for Assistant {
    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        if self.color { prompt.bold().blue().to_string().into() } else { prompt.into() }
    }
}

fn history_file() -> Option<PathBuf> {
    let state = match std::env::var_os("XDG_STATE_HOME") {
        Some(path) if !path.is_empty() => PathBuf::from(path),
        _ => std::env::home_dir()?.join(".local/state"),
    };
    let folder = state.join("glints");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

/// The line editor and its history. A session works without a history, so errors of that file are passed over.
struct Keyboard {
    editor: Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
}

impl Keyboard {
    fn new() -> rustyline::Result<Self> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LINES)?.build();
        let mut editor = Editor::with_config(config)?;
        let history = history_file();
        if let Some(path) = &history {
            let _ = editor.load_history(path);
        }
        Ok(Self { editor, history })
    }

    fn read_line(&mut self, prompt: &str, assistant: Assistant) -> rustyline::Result<String> {
        self.editor.set_helper(Some(assistant));
        let line = self.editor.readline(prompt)?;
        let is_new = self.editor.add_history_entry(line.trim_end())?;
        if is_new && let Some(path) = &self.history {
            let _ = self.editor.append_history(path);
        }
        Ok(line)
    }
}

impl Shell {
    pub(super) fn catch_interrupts(&self) {
        let flag = self.interrupt.clone();
        // Without a handler Ctrl-C ends the program, which is still safe.
        let _ = ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed));
    }

    pub(super) fn prompt(&mut self) -> rustyline::Result<()> {
        let mut keyboard = Keyboard::new()?;
        let mut pending = Pending::default();
        self.console.separates_commands = false;
        self.at_prompt = true;
        while !self.finished {
            self.flush();
            let prompt = if pending.text.is_empty() { "glints> " } else { "      > " };
            match keyboard.read_line(prompt, self.assistant()) {
                Ok(line) => {
                    self.interrupt.store(false, Ordering::Relaxed);
                    self.console.style.width = console::width();
                    feed(self, "input", &mut pending, &(printable(&line) + "\n"), Ending::Typed);
                }
                Err(ReadlineError::Interrupted) => pending = Pending::default(),
                Err(ReadlineError::Eof) => {
                    feed(self, "input", &mut pending, "", Ending::File);
                    break;
                }
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                    self.report(Diagnostic::new("the line is not UTF-8 text").into(), None);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn assistant(&self) -> Assistant {
        let modules = self.state.catalog.names(Namespace::Modules).map(String::from).collect();
        Assistant { files: FilenameCompleter::new(), modules, color: self.console.style.color }
    }
}
