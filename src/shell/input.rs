//! Feeds text to the shell: whole files and scripts, or lines as they arrive.

use std::io::{BufRead, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::Ordering;

use super::failure::{Failure, Outcome};
use super::session::{Audience, Shell};
use super::{files, help};
use crate::module::is_library_file;
use crate::syntax::ast::{Command, Item, Name};
use crate::syntax::{Diagnostic, Next, Reader, quoted, spthy};
use crate::util::Map;

const DEEPEST_LOAD: usize = 100;
const CLIENT_PROMPT: &[u8] = b"Maude> ";

/// What the end of a text means for a command that has no period yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// It is a mistake.
    File,
    /// The command is whole.
    Argument,
    /// More lines may follow.
    Open,
    /// More lines may follow, unless the command is on one line and is whole.
    Typed,
}

/// The lines of an input that do not yet make a command or a unit.
#[derive(Default)]
pub struct Pending {
    pub text: String,
    lines_before: usize,
    /// The text is the start of a unit, so only a line that can end it is worth another look.
    in_unit: bool,
}

impl Shell {
    /// Runs the items of a text. Gives the length of the part that was used, and whether a unit points into it.
    pub(super) fn run(&mut self, source: u32, text: &str, ending: Ending) -> (usize, bool) {
        let (mut reader, mut declares) = (Reader::new(text, source, 0), false);
        let open = matches!(ending, Ending::Open | Ending::Typed);
        while !self.finished && !self.interrupt.load(Ordering::Relaxed) {
            let start = reader.offset();
            let one_line = ending == Ending::Typed && !text[start..].trim_end().contains('\n');
            let usage = |error: Diagnostic, word: &str| {
                Failure::from(help::usage(word).into_iter().fold(error, Diagnostic::note))
            };
            let (outcome, place) = match reader.read() {
                Next::End => break,
                Next::Item(Item::Command(Command::Eof), _) if !self.loading.is_empty() => break,
                Next::Item(Item::Command(command), place) => (self.execute(command, place), Some(place)),
                Next::Item(Item::Unit(unit), place) => {
                    declares = true;
                    (self.declare(*unit, true), Some(place))
                }
                Next::Error(error, _) if open && error.unfinished => return (start, declares),
                Next::Error(error, word) => (Err(usage(error, &word)), None),
                Next::Unended(Ok(command), place) if one_line || ending == Ending::Argument => {
                    match self.execute(command, place) {
                        Err(Failure::Errors(errors)) if one_line && errors.iter().any(|error| error.unfinished) => {
                            return (start, declares);
                        }
                        outcome => (outcome, Some(place)),
                    }
                }
                Next::Unended(Err(error), _) if !open || (one_line && !error.unfinished) => {
                    (Err(usage(error, text[start..].split_whitespace().next().unwrap_or_default())), None)
                }
                Next::Unended(..) if open => return (start, declares),
                Next::Unended(_, place) => {
                    (Err(Diagnostic::at(place, "a period is missing at the end of this command").into()), None)
                }
            };
            if let Err(failure) = outcome {
                self.report(failure, place);
            }
            if self.audience == Audience::Client && open && !self.finished {
                self.client_prompt();
            }
        }
        (text.len(), declares)
    }

    pub(super) fn client_prompt(&mut self) {
        if let Err(error) = self.console.write_all(CLIENT_PROMPT) {
            self.report(error.into(), None);
        }
    }

    /// The text is printable.
    pub(super) fn run_text(&mut self, name: &str, text: &str, ending: Ending) {
        let source = self.sources.add(name, text.into(), 0);
        if !self.run(source, text, ending).1 {
            self.sources.discard(source);
        }
    }

    /// Adds printable lines, and runs what is then whole.
    pub(super) fn feed(&mut self, name: &str, pending: &mut Pending, lines: &str, ending: Ending) {
        let waiting = !pending.text.is_empty() && ending != Ending::File;
        pending.text.push_str(lines);
        if waiting && !(lines.contains("end") || (!pending.in_unit && lines.contains(['.', ')']))) {
            return;
        }
        let text: Rc<str> = pending.text.as_str().into();
        let source = self.sources.add(name, text.clone(), pending.lines_before);
        let (used, declares) = self.run(source, &text, ending);
        if !declares {
            self.sources.discard(source);
        }
        pending.lines_before += text[..used].bytes().filter(|&byte| byte == b'\n').count();
        pending.text.drain(..used);
        pending.in_unit =
            matches!(pending.text.split_whitespace().next(), Some("fmod" | "mod" | "fth" | "th" | "view"))
                && ending != Ending::Typed;
    }

    /// Runs each command as soon as its last line arrives.
    pub(super) fn run_stream(&mut self, name: &str, mut input: std::io::BufReader<impl Read>) {
        let (mut pending, mut line) = (Pending::default(), Vec::new());
        let whole = input.fill_buf().is_ok_and(|start| files::utf16(start).is_some());
        while !self.finished {
            if !input.buffer().contains(&b'\n') {
                self.flush();
            }
            line.clear();
            let mut limited = (&mut input)
                .take(files::LARGEST_SOURCE + 1 - pending.text.len().min(files::LARGEST_SOURCE as usize) as u64);
            let read = if whole { limited.read_to_end(&mut line) } else { limited.read_until(b'\n', &mut line) };
            let text = match read {
                Ok(_) if limited.limit() == 0 => {
                    Err(format!("a command is too large: the limit is {} MiB", files::LARGEST_SOURCE >> 20))
                }
                Ok(0) => return self.feed(name, &mut pending, "", Ending::File),
                Ok(_) => files::decode(&line),
                Err(error) => Err(files::reason(&error)),
            };
            match text {
                Ok(text) => self.feed(name, &mut pending, &text, Ending::Open),
                Err(reason) => {
                    return self.report(Diagnostic::new(format!("cannot read {name}: {reason}")).into(), None);
                }
            }
        }
    }

    /// A path in a command is relative to the file that has the command.
    pub(super) fn locate(&self, name: &str) -> PathBuf {
        files::resolve(name, self.loading.last().and_then(|file| file.parent()).unwrap_or(Path::new("")))
    }

    pub(super) fn load(&mut self, name: &Name) -> Outcome {
        let candidates =
            ["", ".maude", ".glints", ".spthy"].map(|ending| self.locate(&format!("{}{ending}", name.text)));
        match candidates.iter().find(|path| path.exists() && !path.is_dir()) {
            None if is_library_file(&name.text) => {
                self.warn(&Diagnostic::at(
                    name.span,
                    format!(
                        "{} is a library of Maude's that glints does not support; it is not loaded",
                        quoted(&name.text)
                    ),
                ));
                Ok(())
            }
            found => self.load_file(found.unwrap_or(&candidates[0])),
        }
    }

    pub(super) fn load_file(&mut self, path: &Path) -> Outcome {
        let (name, real) = (path.display().to_string(), |path: &Path| path.canonicalize().ok());
        let text =
            files::read_text(path).map_err(|reason| Diagnostic::new(format!("cannot read `{name}`: {reason}")))?;
        if self.loading.len() >= DEEPEST_LOAD
            || self.loading.iter().any(|outer| real(outer).is_some() && real(outer) == real(path))
        {
            return Err(Diagnostic::new(format!("load cycle: `{name}` is already being loaded")).into());
        }
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("spthy")) {
            return self.load_model(path, text);
        }
        self.loading.push(path.into());
        self.run_text(&name, &text, Ending::File);
        self.loading.pop();
        Ok(())
    }

    fn load_model(&mut self, path: &Path, text: String) -> Outcome {
        let mut paths: Map<u32, PathBuf> = Map::default();
        let mut register = |paths: &mut Map<u32, PathBuf>, path: &Path, text: String| {
            let text: Rc<str> = text.into();
            let source = self.sources.add(&path.display().to_string(), text.clone(), 0);
            paths.insert(source, path.into());
            spthy::File { source, name: path.file_name().unwrap_or_default().to_string_lossy().into(), text }
        };
        let model = register(&mut paths, path, text);
        let module = spthy::translate(&model, &self.flags, &mut |including, name| {
            let path = files::resolve(
                name,
                paths.get(&including.source).and_then(|path| path.parent()).unwrap_or(Path::new("")),
            );
            let text =
                files::read_text(&path).map_err(|reason| format!("cannot read `{}`: {reason}", path.display()))?;
            Ok(register(&mut paths, &path, text))
        })?;
        let source = self.sources.add(&format!("the module of {}", path.display()), module.as_str().into(), 0);
        match Reader::new(&module, source, 0).read() {
            Next::Item(Item::Unit(unit), _) => self.declare(*unit, false),
            _ => Err(Diagnostic::new(
                "a name in this model is a keyword of Maude's, so it cannot be written as a module",
            )
            .into()),
        }
    }
}
