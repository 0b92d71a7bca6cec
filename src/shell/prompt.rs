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

use super::input::{Ending, Pending};
use super::session::{Audience, Shell};
use super::sources::printable;
use super::{cli, help};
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
        Ok((
            cursor - prefix.len(),
            matching.map(|word| Pair { display: word.into(), replacement: format!("{word} ") }).collect(),
        ))
    }
}

impl Highlighter for Assistant {
    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        if self.color { prompt.bold().blue().to_string().into() } else { prompt.into() }
    }
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("glints");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

impl Shell {
    pub(super) fn catch_interrupts(&self) {
        let flag = self.interrupt.clone();
        // Without a handler Ctrl-C ends the program, which is still safe.
        let _ = ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed));
    }

    pub(super) fn prompt(&mut self) -> rustyline::Result<()> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LINES)?.build();
        let (mut editor, history) = (Editor::<Assistant, FileHistory>::with_config(config)?, history_file());
        // A session works without its history.
        history.iter().for_each(|path| drop(editor.load_history(path)));
        self.audience = Audience::Prompt;
        let mut pending = Pending::default();
        while !self.finished {
            self.flush();
            let modules = self.state.library.names(crate::module::Namespace::Modules).map(String::from).collect();
            editor.set_helper(Some(Assistant {
                files: FilenameCompleter::new(),
                modules,
                color: self.console.style.color,
            }));
            match editor.readline(if pending.text.is_empty() { "glints> " } else { "      > " }) {
                Ok(line) => {
                    if editor.add_history_entry(line.trim_end())? {
                        history.iter().for_each(|path| drop(editor.append_history(path)));
                    }
                    self.interrupt.store(false, Ordering::Relaxed);
                    self.console.style.width = cli::width();
                    self.feed("input", &mut pending, &(printable(&line) + "\n"), Ending::Typed);
                }
                Err(ReadlineError::Interrupted) => pending = Pending::default(),
                Err(ReadlineError::Eof) => {
                    self.feed("input", &mut pending, "", Ending::File);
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
}
